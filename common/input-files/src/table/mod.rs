//! Tables, as CSV or a workbook, read as a stream and by column name.

mod conventions;
mod dates;
mod delimited;
mod footer;
mod header;
mod mapping;
mod numbers;
mod row;
mod rules;
mod scenarios;
mod sheet;
mod spoilt;
#[cfg(test)]
mod spreadsheet_tests;
mod survey;
#[cfg(test)]
mod tests;
mod workbook;
mod workbook_size;

use std::{
    cell::OnceCell,
    ffi::OsString,
    fs,
    path::{Path, PathBuf},
};

use csv::StringRecord;
use tailpact_shared_model::FaultKind;
use unicode_normalization::UnicodeNormalization;

use crate::{
    Reading,
    formulas::unguard_within,
    source::{Part, for_each_part},
};
pub use conventions::{Conventions, DateOrder, DecimalMark, TextEncoding, Zone};
pub use header::Column;
use header::{Header, Mismatch};
pub use mapping::ColumnMapping;
pub use row::Row;
pub use rules::RuleTables;
use survey::Survey;

/// Of a table that is kept in memory: the flights, the delays and the text that a case can have.
const MAX_ROWS: usize = 500_000;
const MAX_CELLS: usize = 110_000_000;
const MAX_BYTES: usize = 512 << 20;

/// Is shown a table's rows, and may refuse the table.
type Each<'a> = &'a mut dyn FnMut(Record) -> Result<(), String>;

/// A table whose rows become the repeated field `field` of a message.
pub struct Table<'a> {
    pub path: &'a Path,
    pub field: &'a str,
    pub columns: &'a [Column],
    pub conventions: &'a Conventions,
}

/// A row below the header that is not empty.
struct Record<'a> {
    member: Option<&'a str>,
    header: &'a Header,
    line: usize,
    cells: &'a StringRecord,
    /// Why its cells cannot be trusted.
    flaw: Option<String>,
}

impl Table<'_> {
    /// The file of `folder` that holds the table `name`: name.csv, or name.xlsx and the like.
    pub fn find(reading: &mut Reading, folder: &Path, name: &str) -> PathBuf {
        const ENDINGS: [&str; 6] = ["csv", "xlsx", "tsv", "csv.gz", "csv.bz2", "xls"];
        let wanted = ENDINGS.map(|ending| format!("{name}.{ending}"));
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let mut found: Vec<_> = (entries.map(|entry| entry.file_name()))
            .filter(|file| wanted.iter().any(|wanted| file.eq_ignore_ascii_case(wanted)))
            .collect();
        found.sort();
        // These two count only by themselves, as they are often what the table was converted from.
        let is_source =
            |file: &OsString| wanted[4..].iter().any(|wanted| file.eq_ignore_ascii_case(wanted));
        if !found.iter().all(is_source) {
            found.retain(|file| !is_source(file));
        }
        if let [first, second, ..] = &found[..] {
            let field = format!("?{name}");
            reading.open(&folder.join(first), &field);
            let cause = format!("{} holds the same table; keep one of them", second.display());
            reading.faults.add(FaultKind::Conflict, field, cause);
        }
        found.first().map_or_else(|| folder.join(&wanted[0]), |file| folder.join(file))
    }

    /// For an optional table among a workbook's others, one of which could be taken for it.
    #[doc(hidden)]
    pub fn has_own_sheet(&self) -> bool {
        workbook::has_own_sheet(
            self,
            self.path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xls")),
        )
    }

    /// One value for each row that is not empty. Faults that a validator finds later are traced to
    /// their lines.
    pub fn read<T>(&self, reading: &mut Reading, mut each: impl FnMut(&mut Row) -> T) -> Vec<T> {
        let mut values = Vec::new();
        self.rows(reading, true, &mut |row| values.push(each(row)));
        values
    }

    /// Shows `each` every sound row and keeps nothing, for files of any size.
    pub fn scan(&self, reading: &mut Reading, mut each: impl FnMut(&mut Row)) {
        self.rows(reading, false, &mut each);
    }

    fn rows(&self, reading: &mut Reading, traced: bool, each: &mut dyn FnMut(&mut Row)) {
        let mut file = reading.open(self.path, self.field);
        let (mut index, mut member) = (0, None);
        let (survey, mut first_row_notes) = (OnceCell::<Survey>::new(), Vec::new());
        let (mut cells, mut bytes) = (0, 0);
        let outcome = self.records(&mut |record| {
            (cells, bytes) = (
                cells + record.cells.len().max(record.header.others.len()),
                bytes + record.cells.as_slice().len(),
            );
            if traced && (index == MAX_ROWS || cells > MAX_CELLS || bytes > MAX_BYTES) {
                return Err(format!(
                    "is too large: a table may have {MAX_ROWS} rows, 100 million values and 512 \
                     MB of text"
                ));
            } else if reading.faults.is_cut_short() {
                return Err("has too many faults".to_owned());
            }
            if let Some(name) = record.member.filter(|&name| Some(name) != member.as_deref()) {
                file = reading.open_member(self.path, name);
                member = Some(name.to_owned());
            }
            let field = traced.then(|| format!("{}[{index}]", self.field));
            index += 1;
            if let Some(field) = &field {
                reading.mark(field.clone(), file, Some(record.line), String::new());
            }
            let unguarded = record
                .cells
                .as_slice()
                .contains('\'')
                .then(|| StringRecord::from_iter(record.cells.iter().map(unguard_within)));
            let record = Record { cells: unguarded.as_ref().unwrap_or(record.cells), ..record };
            let mut row =
                Row { reading, table: self, record: &record, survey: &survey, field, file };
            if let Some(flaw) = &record.flaw {
                row.fault("", flaw.clone());
            }
            let is_spoilt = row.refuse_spoilt_cells();
            if traced || !(is_spoilt || record.flaw.is_some()) {
                each(&mut row);
            }
            if let Some(scenarios) = record.header.scenarios.get().filter(|_| index == 1) {
                first_row_notes = scenarios.notes(&record.header.headings, |heading| {
                    survey.get().is_none_or(|survey| !survey.holds_no_number(heading))
                });
            }
            Ok(())
        });
        match outcome {
            Ok(notes) => {
                let passed_over = survey.get().and_then(Survey::note);
                for note in notes.into_iter().chain(passed_over).chain(first_row_notes) {
                    tracing::warn!("{}: {note}", self.path.display());
                }
            }
            Err(cause) => reading.faults.add(FaultKind::Unreadable, self.field, cause),
        }
    }

    /// Returns what the user should be told of how the file was read.
    fn records(&self, each: Each) -> Result<Vec<String>, String> {
        let (mut notes, mut tables, mut nearest) = (Vec::new(), 0, Mismatch::default());
        for_each_part(self.path, |part| {
            let Part::Text { member, stream } = part else {
                tables += 1;
                notes.extend(workbook::read(self, matches!(part, Part::OldWorkbook), each)?);
                return Ok(());
            };
            match delimited::Layout::find(self, &stream.head) {
                Ok(layout) => {
                    tables += 1;
                    notes.extend(layout.read(member, stream, each)?);
                }
                // An archive also holds manuals and other tables.
                Err(mismatch) => {
                    let is_csv = |name: &&str| name.to_ascii_lowercase().ends_with(".csv");
                    if let Some(name) = member.filter(is_csv) {
                        notes.push(format!("passed over {name}: {}", mismatch.cause));
                    }
                    nearest.keep_nearer(mismatch);
                }
            }
            Ok(())
        })?;
        if tables == 0 { Err(nearest.cause) } else { Ok(notes) }
    }
}

fn is_filled(cell: &str) -> bool {
    !trim(cell).is_empty()
}

/// Fixed-width exports pad with NUL, and joined files keep their byte-order marks.
#[inline]
fn trim(cell: &str) -> &str {
    // Nearly every cell has nothing to lose, and a table of delays has millions.
    if [cell.as_bytes().first(), cell.as_bytes().last()]
        .iter()
        .all(|end| end.is_some_and(u8::is_ascii_graphic))
    {
        return cell;
    }
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}' | '\u{200b}'))
}

/// Letter case, accents, spaces and punctuation do not matter in a header.
fn letters(heading: &str) -> String {
    heading.nfd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
