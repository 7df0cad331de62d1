//! Headings that the user gives for columns, where a table has its own.

use std::{
    str::FromStr,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use super::letters;
use crate::Section;

/// No spreadsheet has more columns.
const MAX_POSITION: usize = 16_384;

#[derive(Clone, PartialEq)]
pub(super) enum Source {
    Heading(String),
    /// From 0. The table then has no header.
    Position(usize),
}

/// Such as `origin=ADEP`, `slots.start=From` or `origin=3`.
#[derive(Clone)]
pub struct ColumnMapping {
    /// Empty for any table that has both the column and the heading.
    table: String,
    pub(super) column: String,
    pub(super) source: Source,
    /// Where it stands in a settings file.
    pub(super) field: String,
    applied: Arc<AtomicBool>,
}

impl FromStr for ColumnMapping {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, source) = text
            .split_once('=')
            .ok_or("must be like origin=ADEP, or origin=3 where there is no header")?;
        let (table, column) = name.split_once('.').unwrap_or(("", name));
        Self::new(table, column, source.trim())
    }
}

impl ColumnMapping {
    fn new(table: &str, column: &str, source: &str) -> Result<Self, String> {
        let source = match source.parse::<usize>() {
            Ok(position @ 1..=MAX_POSITION) => Source::Position(position - 1),
            Ok(_) => return Err(format!("a position counts from 1 to {MAX_POSITION}")),
            Err(_) if source.is_empty() => return Err("needs a heading or a position".to_owned()),
            Err(_) => Source::Heading(source.to_owned()),
        };
        Ok(Self {
            table: letters(table),
            column: column.trim().to_owned(),
            source,
            field: String::new(),
            applied: Arc::default(),
        })
    }

    /// A position that names no table is for this one.
    pub fn with_main_table(mut self, table: &str) -> Self {
        if self.table.is_empty() && matches!(self.source, Source::Position(_)) {
            self.table = table.to_owned();
        }
        self
    }

    /// From `[tables.columns]`, and from a table of its own for each file.
    pub(super) fn read(section: &mut Section, table: &str) -> Vec<Self> {
        let mut all = Vec::new();
        for (key, is_table) in section.keys() {
            if is_table && table.is_empty() {
                all.extend(
                    section.section(&key, |inner| Self::read(inner, &key)).into_iter().flatten(),
                );
            } else if let Some((source, field)) = section.text_or_integer(&key) {
                match Self::new(table, &key, &source) {
                    Ok(Self { source: Source::Position(_), .. }) if table.is_empty() => {
                        section.fault(
                            &field,
                            "a position needs its table, as under [tables.columns.flights]"
                                .to_owned(),
                        );
                    }
                    Ok(mapping) => all.push(Self { field, ..mapping }),
                    Err(cause) => section.fault(&field, cause),
                }
            }
        }
        all
    }

    /// Several files of one table are told apart by a number after its name.
    pub(super) fn is_for(&self, table: &str) -> bool {
        self.table.is_empty() || self.table == table.trim_end_matches(|c: char| c.is_ascii_digit())
    }

    pub(super) fn is_for_any_table(&self) -> bool {
        self.table.is_empty()
    }

    pub(super) fn note_applied(&self) {
        self.applied.store(true, Ordering::Relaxed);
    }

    /// Why it was of no use, if so.
    pub(super) fn idleness(&self) -> Option<String> {
        let table = if self.table.is_empty() {
            "table".to_owned()
        } else {
            format!("table {:?}", self.table)
        };
        let heading = match &self.source {
            Source::Heading(heading) => format!(" and has the heading {heading:?}"),
            Source::Position(_) => String::new(),
        };
        let cause = format!(
            "cannot be applied: no {table} was read that takes a column {:?}{heading}",
            self.column
        );
        (!self.applied.load(Ordering::Relaxed)).then_some(cause)
    }
}
