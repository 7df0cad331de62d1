//! xlsx and xls: finds the sheet that holds the table.

use std::{
    fs::File,
    io::{BufReader, Read},
    path::Path,
};

use calamine::{Reader, SheetVisible, Sheets, Xls, XlsOptions, open_workbook};
use zip::ZipArchive;

use super::{
    Each, Record, Table,
    footer::Footer,
    header::{Header, Mismatch, SEARCH_ROWS},
    sheet::{Book, Kept, Sheet},
    spoilt, workbook_size,
};
use crate::source::unreadable;

/// One full sheet of the old format, which is read whole.
const MAX_OLD_CELLS: usize = 65_536 * 256;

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

/// Libraries that cannot calculate ask the spreadsheet to, which drops the request when it saves.
fn awaits_calculation(path: &Path) -> Option<bool> {
    let (mut archive, mut xml) = (ZipArchive::new(File::open(path).ok()?).ok()?, String::new());
    archive.by_name("xl/workbook.xml").ok()?.read_to_string(&mut xml).ok()?;
    let value = xml.split_once("fullCalcOnLoad=")?.1.get(1..)?;
    Some(value.starts_with('1') || value.starts_with("true"))
}

pub(super) fn has_own_sheet(table: &Table, old: bool) -> bool {
    let is_own = |name: &String| name.eq_ignore_ascii_case(table.field);
    open(table, old).is_ok_and(|book| book.sheet_names().iter().any(is_own))
}

/// Returns a note if rows were passed over.
pub(super) fn read(table: &Table, old: bool, each: Each) -> Result<Option<String>, String> {
    let mut book = open(table, old)?;
    let awaits_calculation = awaits_calculation(table.path).unwrap_or(false);
    let visible = book.sheets_metadata().iter().filter(|s| s.visible == SheetVisible::Visible);
    let mut names: Vec<String> = visible.map(|sheet| sheet.name.clone()).collect();
    if let Some(named) = names.iter().find(|name| name.eq_ignore_ascii_case(table.field)) {
        names = vec![named.clone()];
    }
    let (mut found, mut nearest, mut kept) = (Vec::new(), Mismatch::default(), Kept::default());
    for name in names {
        let sheet = Sheet::read(&mut book, &name, awaits_calculation, &mut kept)?;
        match Header::find(table, sheet.below(0).take(SEARCH_ROWS)) {
            Ok((line, header)) => {
                found.push((name, if table.has_header() { line } else { 0 }, header, sheet))
            }
            Err(mismatch) => nearest.keep_nearer(mismatch),
        }
    }
    match &mut found[..] {
        [] => Err(nearest.cause),
        [(_, header_line, header, sheet)] => {
            spoilt::require_calculated(&header.headings, *header_line)?;
            sheet.join_under(*header_line, &Vec::from_iter(header.known_places()));
            sheet.fill_across(*header_line, &mut kept)?;
            let mut footer = Footer::default();
            for (line, cells) in sheet.below(*header_line).filter(|row| header.is_data(&row.1)) {
                let record = Record { member: None, header, line, cells: &cells, flaw: None };
                footer.pass(record, each)?;
            }
            Ok(footer.note())
        }
        [first, second, ..] => Err(format!(
            "the sheets {:?} and {:?} could both be the table; name the right one {:?}",
            first.0, second.0, table.field
        )),
    }
}
