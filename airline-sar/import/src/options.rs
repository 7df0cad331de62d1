//! Flags that several commands share.

use std::{ops::RangeInclusive, path::PathBuf};

use clap::Args;
use jiff::{Span, civil::Date};
use tailpact_airline_case::{IanaZone, Zones};
use tailpact_input_files::{
    ColumnMapping, Conventions, DateOrder, DecimalMark, TextEncoding, Zone,
};

#[derive(Args)]
pub(super) struct Period {
    /// The first date, by the clock of the airport that a flight leaves
    #[arg(long, value_name = "DATE", value_parser = date)]
    from: Date,
    /// How many days
    #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(i32).range(1..=366))]
    days: i32,
}

impl Period {
    pub(super) fn dates(&self) -> RangeInclusive<Date> {
        self.from..=days_after(self.from, self.days - 1)
    }
}

pub(super) const ALL_DATES: RangeInclusive<Date> =
    Date::constant(1970, 1, 2)..=Date::constant(2199, 1, 1);

pub(super) fn days_after(date: Date, days: i32) -> Date {
    date.saturating_add(Span::new().days(days))
}

/// Counts days from 1970-01-01.
pub(super) fn day_number(date: Date) -> i32 {
    (date.duration_since(Date::constant(1970, 1, 1)).as_hours() / 24) as i32
}

pub(super) fn date(text: &str) -> Result<Date, String> {
    let date = text.parse().ok().filter(|date: &Date| (1971..=2197).contains(&date.year()));
    date.ok_or_else(|| "must be a date such as 2008-03-24, in the years 1971 to 2197".to_owned())
}

#[derive(Args)]
pub(super) struct ZoneArgs {
    /// An airport's time zone, where it is not known or is wrong; may be repeated
    #[arg(long, value_name = "AIRPORT=ZONE", value_parser = airport_zone)]
    airport_zone: Vec<(String, IanaZone)>,
}

impl ZoneArgs {
    pub(super) fn zones(&self) -> Zones {
        self.airport_zone.iter().cloned().collect()
    }
}

fn airport_zone(text: &str) -> Result<(String, IanaZone), String> {
    let (airport, zone) = text.split_once('=').ok_or("must be like ISN=America/Chicago")?;
    Ok((airport.to_owned(), zone.parse()?))
}

#[derive(Args)]
#[command(next_help_heading = "Where a file is ambiguous")]
pub(super) struct TableArgs {
    #[command(flatten)]
    pub(super) airports: ZoneArgs,
    /// The zone of times that state none: UTC, an IANA name, or local for each airport's own
    #[arg(long, value_name = "ZONE")]
    time_zone: Option<Zone>,
    /// How to read 01/09/2009: day-first or month-first
    #[arg(long, value_name = "ORDER")]
    date_order: Option<DateOrder>,
    /// How to read 1.250: "." or ","
    #[arg(long, value_name = "MARK")]
    decimal_mark: Option<DecimalMark>,
    /// The code page of text that is not Unicode, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<TextEncoding>,
    /// The heading of a column, such as origin=ADEP, or its position if there is no header; may be repeated
    #[arg(long, value_name = "NAME=HEADING")]
    column: Vec<ColumnMapping>,
    /// A table with the columns id and airport, for records that give airports as numbers
    #[arg(long, value_name = "FILE")]
    pub(super) airport_ids: Option<PathBuf>,
}

impl TableArgs {
    /// A position that names no table is for `main_table`.
    pub(super) fn conventions(&self, main_table: &str) -> Conventions {
        let mut conventions = Conventions::default();
        conventions.time_zone.clone_from(&self.time_zone);
        conventions.date_order = self.date_order;
        conventions.decimal_mark = self.decimal_mark;
        conventions.encoding = self.encoding;
        conventions.from_flags = true;
        conventions
            .columns
            .extend(self.column.iter().map(|mapping| mapping.clone().with_main_table(main_table)));
        conventions
    }
}
