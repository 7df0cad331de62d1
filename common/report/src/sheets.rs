//! Writes the tables as CSV files and as one workbook. A name never becomes a formula.

use std::{io, path::Path};

use rust_xlsxwriter::{Format, Workbook, XlsxError};
use tailpact_input_files::{Output, guard_formula};
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};

use crate::{
    book, changes, payroll, programme, retiming,
    tables::{self, Cell, Table},
    workforce,
};

/// Adds each aircraft as `routing` leaves it, as a table that can be the next case's aircraft.csv.
pub fn add_next_aircraft(
    output: &mut Output,
    path: &Path,
    routing: &airline::Plan,
) -> io::Result<()> {
    output.add(path, &csv(&tables::next_aircraft(routing))?)
}

/// The same for the check types' counters, as the next case's counters.csv.
pub fn add_next_counters(
    output: &mut Output,
    path: &Path,
    routing: &airline::Plan,
) -> io::Result<()> {
    output.add(path, &csv(&programme::next_counters(routing))?)
}

/// The same for the tasks that are still open, as the next case's rules/tasks.csv.
pub fn add_next_tasks(output: &mut Output, path: &Path, routing: &airline::Plan) -> io::Result<()> {
    output.add(path, &csv(&programme::next_tasks(routing))?)
}

/// Adds rotations.csv, visits.csv and next-aircraft.csv for a routing, work.csv and shifts.csv for a staffing,
/// and plan.xlsx. A programme also gets due.csv, next-counters.csv and next-tasks.csv, moved flights moves.csv,
/// broken preferences broken.csv, and a re-plan changes.csv.
pub fn add_tables(
    output: &mut Output,
    folder: &Path,
    routing: Option<&airline::Plan>,
    staffing: Option<&provider::Plan>,
) -> io::Result<()> {
    let mut sheets = Vec::new();
    if let Some(routing) = routing {
        for (name, table) in [
            ("rotations", tables::rotations(routing)),
            ("visits", tables::visits(routing, staffing)),
        ] {
            output.add(&folder.join(format!("{name}.csv")), &csv(&table)?)?;
            sheets.push((name.to_owned(), table));
        }
        add_next_aircraft(output, &folder.join("next-aircraft.csv"), routing)?;
        let has_programme = tables::has_programme(routing);
        for (name, applies, is_sheet, table) in [
            ("due", has_programme, true, programme::due(routing)),
            ("next-tasks", has_programme, false, programme::next_tasks(routing)),
            (
                "next-counters",
                !routing.next_counters.is_empty(),
                false,
                programme::next_counters(routing),
            ),
            ("moves", !routing.moves.is_empty(), true, retiming::moves(routing)),
            ("broken", !routing.broken.is_empty(), true, changes::broken(routing)),
        ] {
            let sheet = add_if(applies, output, folder, name, table)?;
            sheets.extend(sheet.filter(|_| is_sheet));
        }
    }
    let table = changes::changes(routing, staffing);
    let applies = routing.is_some_and(|plan| plan.replan.is_some()) || !table.rows.is_empty();
    sheets.extend(add_if(applies, output, folder, "changes", table)?);
    if let Some(staffing) = staffing {
        output.add(&folder.join("work.csv"), &csv(&tables::work(staffing, &staffing.stations))?)?;
        for (station, number) in staffing.stations.iter().zip(1..) {
            // A sheet's name must be short, plain, and unlike the others in any letter case.
            let plain: String = format!("{} {}", station.station, station.provider)
                .chars()
                .filter(|c| c.is_ascii_alphanumeric() || *c == ' ')
                .take(20)
                .collect();
            sheets.push((
                format!("work {number} {plain}").trim().to_owned(),
                tables::work(staffing, [station]),
            ));
        }
        let shifts = programme::shifts(staffing);
        output.add(&folder.join("shifts.csv"), &csv(&shifts)?)?;
        sheets.push(("shifts".to_owned(), shifts));
        for (name, table) in [
            ("assignments", workforce::assignments(staffing)),
            ("heads", payroll::heads(staffing)),
            ("curves", payroll::curves(staffing)),
        ] {
            sheets.extend(add_if(!table.rows.is_empty(), output, folder, name, table)?);
        }
    }
    output.add(&folder.join("plan.xlsx"), &workbook(&sheets).map_err(io::Error::other)?)
}

/// Adds the provider's confirmed work, as book.csv and book.xlsx.
pub fn add_book(
    output: &mut Output,
    folder: &Path,
    bookings: &[provider::Booking],
) -> io::Result<()> {
    let table = book::book(bookings);
    output.add(&folder.join("book.csv"), &csv(&table)?)?;
    output.add(
        &folder.join("book.xlsx"),
        &workbook(&[("book".to_owned(), table)]).map_err(io::Error::other)?,
    )
}

/// Adds the book's work as work.xlsx and as promises.csv and customers.csv, and if it has stations as work.csv,
/// assignments.csv and restaffed.csv.
pub fn add_work(output: &mut Output, folder: &Path, work: &provider::Work) -> io::Result<()> {
    let (plan, mut sheets) = (work.plan.clone().unwrap_or_default(), Vec::new());
    for (name, applies, table) in [
        ("work", !plan.stations.is_empty(), tables::work(&plan, &plan.stations)),
        ("assignments", !plan.assignments.is_empty(), workforce::assignments(&plan)),
        ("restaffed", !work.changed.is_empty(), workforce::changed(work)),
        ("promises", true, workforce::promises(work)),
        ("customers", true, workforce::customers(&work.accounts)),
    ] {
        sheets.extend(add_if(applies, output, folder, name, table)?);
    }
    output.add(&folder.join("work.xlsx"), &workbook(&sheets).map_err(io::Error::other)?)
}

/// As CSV, or as a workbook if `path` ends in .xlsx.
pub fn add_roster(
    output: &mut Output,
    path: &Path,
    rows: &[provider::RosterRow],
) -> io::Result<()> {
    let table = workforce::roster(rows);
    match path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xlsx")) {
        true => {
            output.add(path, &workbook(&[("roster".to_owned(), table)]).map_err(io::Error::other)?)
        }
        false => output.add(path, &csv(&table)?),
    }
}

/// Adds NAME.csv if the table `applies`, and then returns its sheet. One that is left over is written anew too.
fn add_if(
    applies: bool,
    output: &mut Output,
    folder: &Path,
    name: &str,
    table: Table,
) -> io::Result<Option<(String, Table)>> {
    let path = folder.join(format!("{name}.csv"));
    if applies || is_left_over(&path, &table) {
        output.add(&path, &csv(&table)?)?;
    }
    Ok(applies.then(|| (name.to_owned(), table)))
}

/// Whether an earlier plan left such a table there. It must not pass for this plan's.
fn is_left_over(path: &Path, table: &Table) -> bool {
    let headings = || csv::Reader::from_path(path).and_then(|mut file| file.headers().cloned());
    path.is_file()
        && headings().is_ok_and(|found| {
            found.iter().take(table.headings.len()).eq(table.headings.iter().copied())
        })
}

fn csv(table: &Table) -> io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(&table.headings)?;
    for row in &table.rows {
        writer.write_record(row.iter().map(|cell| match cell {
            Cell::Text(text) => guard_formula(text),
            Cell::Number(number) => number.to_string(),
        }))?;
    }
    let bytes = writer.into_inner().map_err(|error| error.into_error())?;
    // Without the mark, Excel reads anything but ASCII in the local code page.
    Ok(if bytes.is_ascii() { bytes } else { ["\u{feff}".as_bytes(), &bytes].concat() })
}

fn workbook(sheets: &[(String, Table)]) -> Result<Vec<u8>, XlsxError> {
    let (mut workbook, bold) = (Workbook::new(), Format::new().set_bold());
    for (name, table) in sheets {
        let sheet = workbook.add_worksheet().set_name(name)?.set_freeze_panes(1, 0)?;
        sheet.write_row_with_format(0, 0, table.headings.iter().copied(), &bold)?;
        for (cells, row) in table.rows.iter().zip(1..) {
            for (cell, column) in cells.iter().zip(0..) {
                match cell {
                    Cell::Text(text) => sheet.write_string(row, column, text)?,
                    Cell::Number(number) => sheet.write_number(row, column, *number)?,
                };
            }
        }
        sheet.autofilter(0, 0, table.rows.len() as u32, table.headings.len() as u16 - 1)?.autofit();
    }
    workbook.save_to_buffer()
}
