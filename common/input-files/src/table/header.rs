//! Finds the row that names the columns.

use csv::StringRecord;

use super::{is_filled, trim};

/// How far down a header may be, under titles and notes.
pub(super) const SEARCH_ROWS: usize = 20;

#[derive(Clone, Copy)]
pub struct Column {
    pub(super) name: &'static str,
    synonyms: &'static [&'static str],
    required: bool,
}

impl Column {
    pub const fn required(name: &'static str) -> Self {
        Self { name, synonyms: &[], required: true }
    }

    pub const fn optional(name: &'static str) -> Self {
        Self { name, synonyms: &[], required: false }
    }

    /// Other headings for it. If a header has several, the name or the earliest of these counts.
    pub const fn or(self, synonyms: &'static [&'static str]) -> Self {
        Self { synonyms, ..self }
    }

    pub(super) fn resembles(&self, heading: &str) -> bool {
        strsim::normalized_damerau_levenshtein(&letters(self.name), &letters(heading)) > 0.6
    }

    /// Where its best heading stands among `headings`, as often as it does.
    fn places(&self, headings: &[String]) -> Vec<usize> {
        let places = |name: &&str| {
            let name = letters(name);
            (0..headings.len()).filter(|&at| headings[at] == name).collect::<Vec<_>>()
        };
        let mut found = [self.name].iter().chain(self.synonyms).map(places).collect::<Vec<_>>();
        found.retain(|places| !places.is_empty());
        found.into_iter().next().unwrap_or_default()
    }
}

/// Letter case, spaces and punctuation do not matter in a header.
fn letters(heading: &str) -> String {
    heading.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(super) struct Header {
    known: Vec<(&'static str, usize)>,
    /// The places of the other columns that have a heading.
    pub(super) others: Vec<usize>,
    pub(super) headings: StringRecord,
}

/// Why rows hold no header.
pub(super) struct Mismatch {
    /// How many columns the best of them named.
    named: usize,
    pub(super) cause: String,
}

impl Default for Mismatch {
    fn default() -> Self {
        Self { named: 0, cause: "is empty".to_owned() }
    }
}

impl Mismatch {
    pub(super) fn keep_nearer(&mut self, other: Self) {
        if other.named >= self.named {
            *self = other;
        }
    }
}

impl Header {
    /// The first of the `rows` that name the most columns, with the label that it came with.
    pub(super) fn find<T>(
        columns: &[Column],
        rows: impl Iterator<Item = (T, StringRecord)>,
    ) -> Result<(T, Self), Mismatch> {
        let candidate = |(label, row): (T, StringRecord)| {
            let headings: Vec<String> = row.iter().map(letters).collect();
            let places: Vec<_> = columns.iter().map(|column| column.places(&headings)).collect();
            let named = places.iter().filter(|places| !places.is_empty()).count();
            // A title may be the name of a column, but is narrower than the header.
            let rank = (named, row.iter().filter(|cell| is_filled(cell)).count());
            (rank, label, row, places)
        };
        let best = rows.map(candidate).min_by_key(|found| std::cmp::Reverse(found.0));
        let ((named, _), label, headings, places) = best.ok_or_else(Mismatch::default)?;
        let (mut known, mut missing) = (Vec::new(), Vec::new());
        for (column, places) in columns.iter().zip(places) {
            match places[..] {
                [] if column.required => missing.push(column.name),
                [] => {}
                [at] => known.push((column.name, at)),
                _ => {
                    let cause = format!("the header has two columns {:?}", column.name);
                    return Err(Mismatch { named, cause });
                }
            }
        }
        if !missing.is_empty() {
            let cause = format!("the header has no column {}", missing.join(", "));
            return Err(Mismatch { named, cause });
        }
        // A column with no heading is a row number or the trace of a trailing separator.
        let is_other = |&at: &usize| is_filled(&headings[at]) && known.iter().all(|k| k.1 != at);
        let others = (0..headings.len()).filter(is_other).collect();
        Ok((label, Self { known, others, headings }))
    }

    pub(super) fn position(&self, column: &str) -> Option<usize> {
        let known = self.known.iter().find(|(name, _)| *name == column);
        known.map(|&(_, at)| at)
    }

    pub(super) fn known_places(&self) -> impl Iterator<Item = usize> {
        self.known.iter().map(|&(_, at)| at)
    }

    pub(super) fn heading(&self, at: usize) -> &str {
        trim(&self.headings[at])
    }

    /// Whether a row holds data. Files that were joined repeat their header.
    pub(super) fn is_data(&self, cells: &StringRecord) -> bool {
        cells.iter().any(is_filled) && !cells.iter().map(trim).eq(self.headings.iter().map(trim))
    }
}
