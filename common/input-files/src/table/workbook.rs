//! xlsx and xls: finds the sheet, and gives its cells as the text that a CSV would hold.

use std::{collections::BTreeMap, fs::File, io::BufReader};

use calamine::{
    Data, ExcelDateTime, Reader, SheetVisible, Sheets, Xls, XlsOptions, XlsxError, open_workbook,
};
use csv::StringRecord;
use jiff::{SignedDuration, civil::DateTime};

use super::{
    Each, Record, Table,
    header::{Header, Mismatch, SEARCH_ROWS},
    is_filled, workbook_size,
};
use crate::{source::unreadable, text::composed};

type Book = Sheets<BufReader<File>>;

/// Excel's own limit.
const MAX_COLUMNS: u32 = 16_384;
/// One full sheet of the old format, which is read whole.
const MAX_OLD_CELLS: usize = 65_536 * 256;
/// For the cells that are kept, each with about so many bytes beside its text.
const MAX_KEPT_BYTES: usize = 800 << 20;
const BYTES_FOR_A_CELL: usize = 64;

fn open(table: &Table, old: bool) -> Result<Book, String> {
    if !old {
        workbook_size::check(table.path)?;
        return open_workbook(table.path).map(Sheets::Xlsx).map_err(unreadable);
    }
    let (file, mut options) =
        (BufReader::new(File::open(table.path).map_err(unreadable)?), XlsOptions::default());
    options.max_cells = MAX_OLD_CELLS;
    let refusal = |cause| {
        format!("is encrypted, damaged or not a workbook ({cause}); save it as xlsx or CSV")
    };
    Xls::new_with_options(file, options).map(Sheets::Xls).map_err(refusal)
}

pub(super) fn read(table: &Table, old: bool, each: Each) -> Result<(), String> {
    let mut book = open(table, old)?;
    let visible = book.sheets_metadata().iter().filter(|s| s.visible == SheetVisible::Visible);
    let mut names: Vec<String> = visible.map(|sheet| sheet.name.clone()).collect();
    if let Some(named) = names.iter().find(|name| name.eq_ignore_ascii_case(table.field)) {
        names = vec![named.clone()];
    }
    let (mut found, mut nearest, mut kept_bytes) = (Vec::new(), Mismatch::default(), 0);
    for name in names {
        let rows = rows(&mut book, &name, &mut kept_bytes)?;
        let top = rows.iter().take(SEARCH_ROWS).map(|(&line, cells)| (line, record(cells)));
        match Header::find(table, top) {
            Ok((line, header)) => {
                found.push((name, if table.has_header() { line } else { 0 }, header, rows))
            }
            Err(mismatch) => nearest.keep_nearer(mismatch),
        }
    }
    match &found[..] {
        [] => Err(nearest.cause),
        [(_, header_line, header, rows)] => {
            for (&line, cells) in rows.range(header_line + 1..) {
                let cells = &record(cells);
                if header.is_data(cells) {
                    each(Record { member: None, header, line, cells, flaw: None })?;
                }
            }
            Ok(())
        }
        [first, second, ..] => Err(format!(
            "the sheets {:?} and {:?} could both be the table; name the right one {:?}",
            first.0, second.0, table.field
        )),
    }
}

/// The filled cells of each row with their columns, by row number. A stray cell far away costs
/// nothing this way.
fn rows(
    book: &mut Book,
    sheet: &str,
    kept_bytes: &mut usize,
) -> Result<BTreeMap<usize, Vec<(u32, String)>>, String> {
    let mut rows: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    let mut keep = |(row, column): (u32, u32), value: &Data| {
        let text = match value {
            Data::DateTime(time) => time_text(*time),
            value => composed(&value.to_string()),
        };
        *kept_bytes += text.len();
        if is_filled(&text) && column < MAX_COLUMNS {
            let cells = rows.entry(row as usize + 1).or_default();
            // The gap before a cell is filled in when its row is read.
            *kept_bytes += BYTES_FOR_A_CELL
                + column.abs_diff(cells.last().map_or(0, |last: &(u32, _)| last.0)) as usize;
            cells.push((column, text));
        }
        (*kept_bytes <= MAX_KEPT_BYTES)
            .then_some(())
            .ok_or("is too large as a workbook; save the table as CSV")
    };
    if let Sheets::Xlsx(book) = book {
        let mut cells = match book.worksheet_cells_reader(sheet) {
            Err(XlsxError::NotAWorksheet(_)) => return Ok(BTreeMap::new()),
            cells => cells.map_err(unreadable)?,
        };
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            keep(cell.get_position(), &cell.get_value().clone().into())?;
        }
    } else {
        let range = book.worksheet_range(sheet).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        range.used_cells().try_for_each(|(row, column, value)| {
            keep((top + row as u32, left + column as u32), value)
        })?;
    }
    Ok(rows)
}

fn record(cells: &[(u32, String)]) -> StringRecord {
    let width = cells.iter().map(|cell| cell.0 as usize + 1).max().unwrap_or(0);
    let mut texts = vec![""; width];
    for (column, text) in cells {
        texts[*column as usize] = text;
    }
    StringRecord::from(texts)
}

/// Excel counts days in floating point, so times are rounded to the second.
fn time_text(time: ExcelDateTime) -> String {
    let days = time.as_f64();
    if !(0.0..3e6).contains(&days) {
        return format!("{days} days");
    } else if time.is_duration() || days < 1.0 {
        let seconds = (days * 86_400.0).round() as i64;
        return format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    let seconds = i64::from(hour) * 3600 + i64::from(minute) * 60 + i64::from(second);
    let since_midnight = SignedDuration::from_secs(seconds + i64::from(milli >= 500));
    let exact = DateTime::new(year as i16, month as i8, day as i8, 0, 0, 0, 0)
        .and_then(|midnight| midnight.checked_add(since_midnight));
    exact.map_or_else(|_| format!("{days} days"), |exact| exact.to_string())
}
