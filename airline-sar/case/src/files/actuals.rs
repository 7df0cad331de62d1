//! actuals.csv and check_actuals.csv. They are read only for a re-plan, as an earlier case may have files of those
//! names for its own ends.

use std::{collections::HashMap, path::Path};

use tailpact_input_files::{Column, Conventions, Reading, Row, Table, split_names};
use tailpact_proto::airline::v1 as wire;

use super::{FLIGHT, Tables};
use crate::{headings::TAIL, zones::Zones};

const ACTUALS: &[Column] = &[
    FLIGHT,
    Column::optional("departure").or(&["actual_departure", "expected_departure", "atd", "etd"]),
    Column::optional("arrival").or(&["actual_arrival", "expected_arrival", "ata", "eta"]),
    Column::optional("cancelled").or(&["canceled"]),
    Column::optional("diverted_to").or(&["diverted", "diversion"]),
    Column::optional("tail").or(TAIL),
    Column::optional("estimated"),
];
const CHECK_ACTUALS: &[Column] = &[
    Column::required("tail").or(TAIL),
    Column::optional("arrival"),
    Column::optional("checks").or(&["check", "check_type"]),
    Column::optional("tasks").or(&["task"]),
    Column::optional("status"),
    Column::optional("start"),
    Column::optional("end"),
    Column::optional("workload_hours"),
    Column::optional("station").or(&["airport"]),
];

pub const ACTUALS_HEADINGS: [&str; 7] =
    ["flight", "departure", "arrival", "cancelled", "diverted_to", "tail", "estimated"];

/// A row of actuals.csv as it was typed, in the order of those headings.
pub type ActualCells = [String; 7];

/// For writing the table again. Any other column is a fault, as it would be lost.
pub fn read_actual_cells(path: &Path, reading: &mut Reading) -> Vec<ActualCells> {
    let (conventions, mut is_first) = (&Conventions::default(), true);
    Table { path, field: "actuals", columns: ACTUALS, conventions }.read(reading, |row| {
        let others = Vec::from_iter(row.unread_headings());
        if std::mem::take(&mut is_first) && !others.is_empty() {
            row.fault(
                "flight",
                format!(
                    "the columns {others:?} would be lost; remove them, or write to another file"
                ),
            );
        }
        ACTUALS_HEADINGS.map(|column| row.text(column).to_owned())
    })
}

pub(super) fn read(folder: &Path, tables: &Tables, reading: &mut Reading, case: &mut wire::Case) {
    let ferries = case.replan.iter().flat_map(|replan| &replan.ferries);
    let airports = ferries
        .chain(&case.flights)
        .map(|leg| (leg.flight.clone(), [leg.origin.clone(), leg.destination.clone()]));
    let (is_replan, zones) = (case.replan.is_some(), &tables.zones);
    let mut airports = HashMap::from_iter(airports.take_while(|_| is_replan));
    let mut folder = Folder { folder, tables, reading, is_replan };
    case.actuals = folder.rows("actuals", ACTUALS, |row| actual(row, &mut airports, zones));
    case.check_actuals =
        folder.rows("check_actuals", CHECK_ACTUALS, |row| check_actual(row, zones));
}

struct Folder<'a> {
    folder: &'a Path,
    tables: &'a Tables,
    reading: &'a mut Reading,
    is_replan: bool,
}

impl Folder<'_> {
    fn rows<T>(
        &mut self,
        field: &str,
        columns: &[Column],
        mut each: impl FnMut(&mut Row) -> T,
    ) -> Vec<T> {
        if !self.is_replan {
            let stray = Table::find(&mut Reading::default(), self.folder, field);
            if stray.exists() {
                tracing::warn!("{stray:?} is not read without --now or --previous");
            }
            return Vec::new();
        }
        let path = &Table::find(self.reading, self.folder, field);
        if path.symlink_metadata().is_err() {
            let stray = Table::find(&mut Reading::default(), &self.folder.join("rules"), field);
            if stray.exists() {
                tracing::warn!("{stray:?} is not read; move it to {path:?}");
            }
            return Vec::new();
        }
        let mut unread = None;
        let table = Table { path, field, columns, conventions: &self.tables.conventions };
        let rows = table.read(self.reading, |row| {
            unread.get_or_insert_with(|| Vec::from_iter(row.unread_headings().map(str::to_owned)));
            each(row)
        });
        if let Some(unread) = unread.filter(|headings| !headings.is_empty()) {
            let names = Column::listed(columns);
            tracing::warn!("{path:?}: {unread:?} is not read; the columns are {names}");
        }
        rows
    }
}

/// `airports` are those of each flight, and gain those of the leg on from a diversion.
fn actual(
    row: &mut Row,
    airports: &mut HashMap<String, [String; 2]>,
    zones: &Zones,
) -> wire::Actual {
    let (flight, diverted_to) = (row.text("flight"), row.text("diverted_to"));
    let is_flag = ["true", "false", "yes", "no", "x", "y", "n", "0", "1"]
        .iter()
        .any(|word| diverted_to.eq_ignore_ascii_case(word));
    let is_diverted = !diverted_to.is_empty() && (!is_flag || row.flag("diverted_to"));
    if is_flag && is_diverted {
        row.fault("diverted_to", "needs the airport where the flight landed".to_owned());
    }
    let mut ends = airports.get(flight).cloned();
    if let Some([_, landed]) = ends.as_mut().filter(|_| is_diverted) {
        let destination = std::mem::replace(landed, diverted_to.to_owned());
        airports.entry(format!("{flight}-onward")).or_insert([landed.clone(), destination]);
    }
    let [departure, arrival] = [("departure", 0), ("arrival", 1)].map(|(column, end)| {
        let zone = || {
            zones.require(
                &ends.as_ref().ok_or("a local time needs a flight that is among the flights")?[end],
            )
        };
        row.if_filled(column, |row, column| row.time(column, zone)).map(Into::into)
    });
    wire::Actual {
        flight: flight.to_owned(),
        departure,
        arrival,
        cancelled: row.flag("cancelled"),
        diverted_to: if is_diverted { diverted_to } else { "" }.to_owned(),
        tail: row.text("tail").to_owned(),
        estimated: row.flag("estimated"),
    }
}

fn check_actual(row: &mut Row, zones: &Zones) -> wire::CheckActual {
    let station = row.text("station");
    let zone = || match station {
        "" => Err("a local time needs a station; name one, or give the time a zone".to_owned()),
        _ => zones.require(station),
    };
    let [arrival, start, end] = ["arrival", "start", "end"]
        .map(|column| row.if_filled(column, |row, column| row.time(column, zone)).map(Into::into));
    wire::CheckActual {
        tail: row.text("tail").to_owned(),
        arrival,
        checks: ["checks", "tasks"]
            .iter()
            .flat_map(|column| split_names(row.text(column)))
            .collect(),
        status: row.text("status").to_owned(),
        start,
        end,
        workload_hours: row.if_filled("workload_hours", Row::number),
    }
}
