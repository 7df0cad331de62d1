//! On-time records, from BTS or a plain table: what was scheduled, and how late it ran.

pub(super) mod clock;
mod columns;
mod row;
#[cfg(test)]
mod tests;

use std::{
    collections::{BTreeSet, HashSet},
    ops::RangeInclusive,
    path::PathBuf,
};

use jiff::civil::Date;
use tailpact_airline_case::Zones;
use tailpact_input_files::{Conventions, Reading, Table};
use tailpact_shared_model::Minute;

use crate::summary::{some_of, tally};
use row::RowReader;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Operation {
    /// Empty if the file does not say, like `number` and `tail`.
    pub(super) carrier: String,
    pub(super) number: String,
    pub(super) tail: String,
    pub(super) origin: String,
    pub(super) destination: String,
    /// The local date that the flight is filed under.
    pub(super) date: Date,
    pub(super) departure: Minute,
    pub(super) arrival: Minute,
    pub(super) cancelled: bool,
    pub(super) departure_delay: Option<i32>,
    /// Nothing if the flight did not reach its destination.
    pub(super) arrival_delay: Option<i32>,
    /// The part of the delay that the airline puts down to the aircraft's previous flight.
    pub(super) late_aircraft_delay: Option<i32>,
}

pub(super) struct Selection<'a> {
    pub(super) carrier: &'a dyn Fn(&str) -> bool,
    pub(super) dates: RangeInclusive<Date>,
}

/// The rows that were selected, and an account of the others.
#[derive(Default)]
pub(super) struct Records {
    /// By departure, whatever the order of rows and files.
    pub(super) operations: Vec<Operation>,
    rows: usize,
    other_carriers: BTreeSet<String>,
    of_other_carriers: usize,
    /// The first and last date of the carrier's rows.
    span: Option<(Date, Date)>,
    on_other_dates: usize,
    repeated: usize,
    /// Rows whose scheduled times and scheduled length disagree.
    inconsistent: usize,
}

impl Records {
    /// Streams the files, and keeps only what is selected.
    pub(super) fn read(
        reading: &mut Reading,
        files: &[PathBuf],
        (conventions, zones): (&Conventions, &Zones),
        selection: &Selection,
    ) -> Self {
        let mut records = Self::default();
        let mut reader = RowReader {
            conventions,
            zones,
            selection,
            records: &mut records,
            said: HashSet::new(),
        };
        for (index, path) in files.iter().enumerate() {
            let field = &if index == 0 { "history".to_owned() } else { format!("history{index}") };
            let table = Table { path, field, columns: columns::COLUMNS, conventions };
            table.scan(reading, |row| reader.take(row));
        }
        // Of two rows for one flight, the one that says more comes first and stays.
        let detail = |o: &Operation| (o.arrival_delay.is_none(), o.arrival_delay, o.arrival);
        let all = &mut records.operations;
        all.sort_by(|a, b| (a.identity(), detail(a)).cmp(&(b.identity(), detail(b))));
        let before = all.len();
        all.dedup_by(|a, b| a.identity() == b.identity());
        records.repeated = before - all.len();
        records
    }

    /// Says what became of every row.
    pub(super) fn account(&self) -> String {
        let read = format!("Read {} rows and kept {}.", self.rows, self.operations.len());
        read + &tally(&[
            (
                &format!("Of other carriers ({})", some_of(&self.other_carriers)),
                self.of_other_carriers,
            ),
            ("On other dates", self.on_other_dates),
            ("Repeating another row's flight", self.repeated),
            ("Kept, though their scheduled times and length disagree", self.inconsistent),
        ])
    }

    /// What the files hold, for when nothing was selected.
    pub(super) fn on_offer(&self) -> String {
        match self.span {
            Some((first, last)) => format!("the carrier's rows run from {first} to {last}"),
            None if self.rows == 0 => "the files have no rows".to_owned(),
            None => format!("choose a --carrier from {}", some_of(&self.other_carriers)),
        }
    }
}

impl Operation {
    /// A flight number covers several legs, and may be absent: then the tail tells flights apart.
    fn identity(&self) -> (Minute, [&str; 5]) {
        let tail = if self.number.is_empty() { &self.tail } else { "" };
        (self.departure, [&self.origin, &self.destination, &self.carrier, &self.number, tail])
    }
}
