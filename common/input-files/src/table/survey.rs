//! A look at a whole table, taken only when one cell cannot be read without the others.

use std::collections::BTreeMap;

use super::{DateOrder, Table, dates, trim};

#[derive(Default)]
pub(super) struct Survey {
    /// The first line with a date that can only be read in that order.
    pub(super) day_first: Option<usize>,
    pub(super) month_first: Option<usize>,
    /// By heading, whether a column that was not asked for holds any number.
    numeric: BTreeMap<String, bool>,
    /// Whether a column of words was left out where numbers were wanted.
    pub(super) passed_over: std::cell::Cell<bool>,
}

impl Survey {
    pub(super) fn of(table: &Table) -> Self {
        let mut survey = Self::default();
        // A pipe cannot be read twice.
        if !table.path.is_file() {
            return survey;
        }
        // Whatever is wrong with the file, the reading that asked for this reports it.
        let _ = table.records(&mut |record| {
            let cell = |at| trim(record.cells.get(at).unwrap_or(""));
            for text in record.header.known_places().map(cell).filter(|text| text.len() >= 6) {
                let first = match dates::parse(text).and_then(|spelled| spelled.day.proves()) {
                    Some(DateOrder::DayFirst) => &mut survey.day_first,
                    Some(DateOrder::MonthFirst) => &mut survey.month_first,
                    None => continue,
                };
                first.get_or_insert(record.line);
            }
            for &at in &record.header.others {
                let (text, heading) = (cell(at), record.header.heading(at));
                let numeric = text.contains(|c: char| c.is_ascii_digit())
                    && !text.contains(|c: char| c.is_alphabetic() || c == ':' || c == '/');
                match survey.numeric.get_mut(heading) {
                    Some(known) => *known |= numeric,
                    None => drop(survey.numeric.insert(heading.to_owned(), numeric)),
                }
            }
            Ok(())
        });
        survey
    }

    pub(super) fn holds_no_number(&self, heading: &str) -> bool {
        self.numeric.get(heading) == Some(&false)
    }

    pub(super) fn note(&self) -> Option<String> {
        let headings: Vec<_> = self.numeric.keys().filter(|h| self.holds_no_number(h)).collect();
        let note = || format!("passed over the columns {headings:?}, which hold no numbers");
        self.passed_over.get().then(note)
    }
}
