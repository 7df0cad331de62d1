//! xlsx: finds the sheet, and gives its cells as the text that a CSV would hold.

use std::{collections::BTreeMap, fs::File, io::BufReader};

use calamine::{Data, ExcelDateTime, Reader, SheetVisible, Xlsx, XlsxError, open_workbook};
use csv::StringRecord;
use jiff::{SignedDuration, civil::DateTime};

use super::{
    Record, Table,
    header::{Header, Mismatch, SEARCH_ROWS},
    is_filled,
};
use crate::{source::unreadable, text::composed};

type Book = Xlsx<BufReader<File>>;

/// Excel's own limit.
const MAX_COLUMNS: u32 = 16_384;

pub(super) fn read(table: &Table, each: &mut dyn FnMut(Record)) -> Result<(), String> {
    let mut book: Book = open_workbook(table.path).map_err(unreadable)?;
    let visible = book.sheets_metadata().iter().filter(|s| s.visible == SheetVisible::Visible);
    let mut names: Vec<String> = visible.map(|sheet| sheet.name.clone()).collect();
    if let Some(named) = names.iter().find(|name| name.eq_ignore_ascii_case(table.field)) {
        names = vec![named.clone()];
    }
    let (mut found, mut nearest) = (Vec::new(), Mismatch::default());
    for name in names {
        let rows = rows(&mut book, &name).map_err(unreadable)?;
        let top = rows.iter().take(SEARCH_ROWS).map(|(&line, cells)| (line, record(cells)));
        match Header::find(table.columns, top) {
            Ok((line, header)) => found.push((name, line, header, rows)),
            Err(mismatch) => nearest.keep_nearer(mismatch),
        }
    }
    match &found[..] {
        [] => Err(nearest.cause),
        [(_, header_line, header, rows)] => {
            for (&line, cells) in rows.range(header_line + 1..) {
                let cells = &record(cells);
                if header.is_data(cells) {
                    each(Record { member: None, header, line, cells, flaw: None });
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
fn rows(book: &mut Book, sheet: &str) -> Result<BTreeMap<usize, Vec<(u32, String)>>, XlsxError> {
    let mut rows: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    let mut cells = match book.worksheet_cells_reader(sheet) {
        Err(XlsxError::NotAWorksheet(_)) => return Ok(rows),
        cells => cells?,
    };
    while let Some(cell) = cells.next_cell()? {
        let (row, column) = cell.get_position();
        let text = match Data::from(cell.get_value().clone()) {
            Data::DateTime(time) => time_text(time),
            value => composed(&value.to_string()),
        };
        if is_filled(&text) && column < MAX_COLUMNS {
            rows.entry(row as usize + 1).or_default().push((column, text));
        }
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
