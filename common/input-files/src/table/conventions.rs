//! What a table cannot say about itself, from the `[tables]` settings or from flags.

use std::str::FromStr;

use encoding_rs::Encoding;
use jiff::tz::TimeZone;
use tailpact_shared_model::FaultKind;

use super::ColumnMapping;
use crate::{Reading, Section};

/// With the default, whatever is ambiguous is a fault.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Conventions {
    pub time_zone: Option<Zone>,
    pub date_order: Option<DateOrder>,
    pub decimal_mark: Option<DecimalMark>,
    pub encoding: Option<TextEncoding>,
    /// Whether messages name flags, such as `--date-order`, and not keys.
    pub from_flags: bool,
    pub columns: Vec<ColumnMapping>,
}

impl Conventions {
    pub fn read(tables: &mut Section) -> Self {
        Self {
            time_zone: tables.parsed("time_zone"),
            date_order: tables.parsed("date_order"),
            decimal_mark: tables.parsed("decimal_mark"),
            encoding: tables.parsed("encoding"),
            from_flags: false,
            columns: tables
                .section("columns", |columns| ColumnMapping::read(columns, ""))
                .unwrap_or_default(),
        }
    }

    /// After the last table: a mapping that none of them took is a fault.
    pub fn require_columns_applied(&self, reading: &mut Reading) {
        // A table that could not be read takes none, and says why itself.
        if reading.faults.list().iter().any(|fault| fault.kind == FaultKind::Unreadable) {
            return;
        }
        for mapping in &self.columns {
            let field = if self.from_flags {
                format!("--column {}", mapping.column)
            } else {
                mapping.field.clone()
            };
            mapping
                .idleness()
                .into_iter()
                .for_each(|cause| reading.faults.add(FaultKind::Unknown, &field, cause));
        }
    }

    /// How the user gives the heading of a table's column.
    pub fn naming(&self, table: &str, column: &str) -> String {
        if self.from_flags {
            format!("add --column {column}=HEADING")
        } else {
            format!("add {column} = \"HEADING\" under [tables.columns.{table}]")
        }
    }

    /// How the user sets `key`.
    pub fn setting(&self, key: &str) -> String {
        if self.from_flags {
            format!("--{}", key.replace('_', "-"))
        } else {
            format!("{key} under [tables]")
        }
    }
}

/// The zone of times that state none.
#[derive(Clone)]
#[non_exhaustive]
pub enum Zone {
    /// That of the airport where the time is taken.
    Local,
    Named(TimeZone),
}

impl FromStr for Zone {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.eq_ignore_ascii_case("local") {
            return Ok(Self::Local);
        }
        TimeZone::get(text).map(Self::Named).map_err(|_| {
            format!("{text:?} is not \"UTC\", \"local\" or an IANA zone such as \"America/Denver\"")
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl FromStr for DateOrder {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "day-first" => Ok(Self::DayFirst),
            "month-first" => Ok(Self::MonthFirst),
            _ => Err(format!("{text:?} is not \"day-first\" or \"month-first\"")),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    Point,
    Comma,
}

impl FromStr for DecimalMark {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "." => Ok(Self::Point),
            "," => Ok(Self::Comma),
            _ => Err(format!("{text:?} is not \".\" or \",\"")),
        }
    }
}

/// The code page of text that is not Unicode.
#[derive(Clone, Copy)]
pub struct TextEncoding(pub(super) &'static Encoding);

impl FromStr for TextEncoding {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = Encoding::for_label_no_replacement(text.as_bytes());
        // UTF-16 is always recognised, and has become UTF-8 by the time that cells are decoded.
        found.map(|encoding| Self(encoding.output_encoding())).ok_or_else(|| {
            format!("{text:?} is not an encoding such as \"windows-1252\" or \"shift_jis\"")
        })
    }
}
