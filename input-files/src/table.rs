//! CSV tables: finds the separator and the header, and reads cells by column name.

use std::path::Path;

use csv::{ReaderBuilder, StringRecord};
use tailpact_shared_model::{FaultKind, Minute};

use crate::{
    Reading,
    text::{Lines, read_text},
};

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// How far down a header may be, under titles and notes.
const HEADER_SEARCH_ROWS: usize = 20;

#[derive(Clone, Copy)]
pub struct Column {
    name: &'static str,
    required: bool,
}

impl Column {
    pub const fn required(name: &'static str) -> Self {
        Self { name, required: true }
    }

    pub const fn optional(name: &'static str) -> Self {
        Self { name, required: false }
    }

    /// Letter case, spaces and punctuation do not matter in a header.
    fn is(&self, heading: &str) -> bool {
        let letters = |text| str::chars(text).filter(|c| c.is_alphanumeric());
        letters(self.name).eq(letters(heading).map(|c| c.to_ascii_lowercase()))
    }
}

/// A table whose rows become the repeated field `field` of a message.
pub struct Table<'a> {
    pub path: &'a Path,
    pub field: &'a str,
    pub columns: &'a [Column],
}

pub struct Row<'a> {
    reading: &'a mut Reading,
    header: &'a Header,
    record: &'a StringRecord,
    /// Such as `flights[3]`.
    field: String,
    file: usize,
    line: usize,
}

struct Header {
    known: Vec<(&'static str, usize)>,
    others: Vec<(String, usize)>,
    width: usize,
}

impl Table<'_> {
    /// One value for each row that is not empty. None at all if the table cannot be read.
    pub fn read<T>(&self, reading: &mut Reading, mut each: impl FnMut(&mut Row) -> T) -> Vec<T> {
        let file = reading.open(self.path, self.field);
        let found = read_text(self.path).and_then(|text| Ok((self.find_header(&text)?, text)));
        let ((separator, header_row, header), text) = match found {
            Ok(found) => found,
            Err(cause) => {
                reading.faults.add(FaultKind::Unreadable, self.field, cause);
                return Vec::new();
            }
        };
        let lines = Lines::of(&text);
        let mut values = Vec::new();
        for record in records(&text, separator).skip(header_row + 1) {
            let field = format!("{}[{}]", self.field, values.len());
            // A record's position is before the empty lines that precede it.
            let from = record.position().map_or(0, |at| at.byte() as usize);
            let skipped = text.bytes().skip(from).take_while(|&byte| byte == b'\n');
            let line = lines.at(from + skipped.count());
            reading.mark(field.clone(), file, Some(line), String::new());
            if record.iter().skip(header.width).any(is_filled) {
                let (cells, width) = (record.len(), header.width);
                let message = format!("the row has {cells} cells, but the header has {width}");
                reading.faults.add(FaultKind::Malformed, &field, message);
            }
            values.push(each(&mut Row {
                reading,
                header: &header,
                record: &record,
                field,
                file,
                line,
            }));
        }
        values
    }

    /// The separator and the row that name the most columns.
    fn find_header(&self, text: &str) -> Result<(u8, usize, Header), String> {
        let mut best = (0, b',', 0, StringRecord::new());
        for separator in SEPARATORS {
            for (row, record) in records(text, separator).take(HEADER_SEARCH_ROWS).enumerate() {
                let named = |column: &&Column| record.iter().any(|heading| column.is(heading));
                let count = self.columns.iter().filter(named).count();
                if count > best.0 {
                    best = (count, separator, row, record);
                }
            }
        }
        let (_, separator, row, record) = best;
        let mut header = Header { known: Vec::new(), others: Vec::new(), width: record.len() };
        for (at, heading) in record.iter().enumerate() {
            match self.columns.iter().find(|column| column.is(heading)) {
                Some(column) if header.position(column.name).is_some() => {
                    return Err(format!("the header has two columns {:?}", column.name));
                }
                Some(column) => header.known.push((column.name, at)),
                None => header.others.push((heading.trim().to_owned(), at)),
            }
        }
        let lacks = |column: &&Column| column.required && header.position(column.name).is_none();
        let missing: Vec<_> = self.columns.iter().filter(lacks).map(|c| c.name).collect();
        if missing.is_empty() {
            Ok((separator, row, header))
        } else {
            Err(format!("the header has no column {}", missing.join(", ")))
        }
    }
}

impl Header {
    fn position(&self, column: &str) -> Option<usize> {
        let known = self.known.iter().find(|(name, _)| *name == column);
        known.map(|&(_, at)| at)
    }
}

fn is_filled(cell: &str) -> bool {
    !cell.trim().is_empty()
}

fn records(text: &str, separator: u8) -> impl Iterator<Item = StringRecord> {
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(separator);
    // A flexible reader of text in memory has no way to fail.
    let records = builder.from_reader(text.as_bytes()).into_records();
    records.flatten().filter(|row| row.iter().any(is_filled))
}

impl<'a> Row<'a> {
    /// Empty if the cell or its column is.
    pub fn text(&self, column: &str) -> &'a str {
        let at = self.header.position(column);
        at.and_then(|at| self.record.get(at)).unwrap_or("").trim()
    }

    pub fn integer(&mut self, column: &str) -> Option<i32> {
        self.parse(column, whole_number)
    }

    pub fn time(&mut self, column: &str) -> Option<Minute> {
        self.parse(column, str::parse)
    }

    /// Every column that was not asked for by name, as the repeated field `field`.
    pub fn other_integers(&mut self, field: &str) -> Vec<i32> {
        let mut values = Vec::with_capacity(self.header.others.len());
        for (heading, at) in &self.header.others {
            let cell = self.record.get(*at).unwrap_or("").trim();
            // A column with no heading is a row number or the trace of a trailing separator.
            if heading.is_empty() {
                continue;
            }
            let value = whole_number(cell).unwrap_or_else(|cause| {
                let field = format!("{}.{field}[{}]", self.field, values.len());
                self.reading.faults.add(FaultKind::Malformed, &field, cause);
                (self.reading).mark(field, self.file, Some(self.line), heading.clone());
                0
            });
            values.push(value);
        }
        values
    }

    fn parse<T>(&mut self, column: &str, parse: fn(&str) -> Result<T, String>) -> Option<T> {
        let parsed = parse(self.text(column));
        let fault = |cause| {
            let (kind, cause) = match self.text(column) {
                "" => (FaultKind::Missing, "is empty".to_owned()),
                _ => (FaultKind::Malformed, cause),
            };
            let field = format_args!("{}.{column}", self.field);
            self.reading.faults.add(kind, field, cause);
        };
        parsed.map_err(fault).ok()
    }
}

/// Spreadsheets write 12 as "12.0" or "12,00". "1.000" could be a thousand, and is refused.
fn whole_number(cell: &str) -> Result<i32, String> {
    cell.parse().or_else(|_| {
        let digits = match cell.split_once(['.', ',']) {
            Some((digits, "0" | "00")) => digits,
            _ => cell,
        };
        (digits.replace('\u{2212}', "-").parse()).map_err(|_| match cell {
            "" => "is empty".to_owned(),
            _ => format!("{cell:?} is not a whole number written in plain digits"),
        })
    })
}
