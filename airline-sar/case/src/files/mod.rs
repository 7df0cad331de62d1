//! An airline folder, read into the message that a planning tool would send.

pub(crate) mod actuals;
mod levers;
mod programme;
mod retiming;
pub(crate) mod rules;
mod settings;

use std::{collections::BTreeSet, path::Path};

use tailpact_input_files::{Column, Conventions, InputError, Reading, Row, Section, Table};
use tailpact_proto::airline::v1 as wire;
use tailpact_routing::Problem;
use tailpact_shared_model::{Faults, Minute};

use crate::{
    headings::{DESTINATION, FLEET, ORIGIN, TAIL},
    planned::{Planned, problem},
    zones::Zones,
};

const FLIGHT: Column = Column::required("flight").or(&[
    "flight_id",
    "leg",
    "leg_id",
    "flight_number",
    "flight_no",
    "flight_num",
    "flt",
    "flt_no",
]);

const FLIGHTS: &[Column] = &[
    FLIGHT,
    Column::required("origin").or(ORIGIN),
    Column::required("destination").or(DESTINATION),
    Column::required("departure").or(&[
        "scheduled_departure",
        "std",
        "departure_time",
        "dep_time",
        "dep",
    ]),
    Column::required("arrival").or(&[
        "scheduled_arrival",
        "sta",
        "arrival_time",
        "arr_time",
        "arr",
    ]),
    Column::required("fleet").or(FLEET),
    Column::optional("tail").or(TAIL),
    Column::optional("fixed"),
    Column::optional("cancel_cost"),
    levers::BREAK_COST,
];

const AIRCRAFT: &[Column] = &[
    Column::required("tail").or(TAIL),
    Column::required("fleet").or(FLEET),
    Column::required("airport").or(&["station", "location", "start_airport"]),
    Column::required("available").or(&["available_from", "available_at", "ready"]),
    Column::required("flying_minutes").or(&["flight_minutes", "block_minutes"]),
    Column::required("takeoffs").or(&["cycles", "landings"]),
    Column::required("last_check").or(&["last_check_at", "last_maintenance"]),
];

/// Beside check types, whose counters have a table of their own.
const UNCOUNTED_AIRCRAFT: &[Column] = AIRCRAFT.split_at(4).0;
/// Every other column of numbers is a scenario.
const DELAYS: &[Column] = &[FLIGHT];

/// The `[tables]` section of airline.toml.
#[derive(Default)]
struct Tables {
    conventions: Conventions,
    zones: Zones,
}

/// A valid folder whose scenarios were not read: it has one, with no delays.
pub struct Schedule {
    pub case: wire::Case,
    pub problem: Problem,
    pub zones: Zones,
    /// How many `scenario_weights` the settings list.
    pub weights: usize,
}

/// Reads and validates `folder`. `delays` takes the place of its scenarios, and of their weights.
pub fn read(folder: &Path, delays: Option<&Path>) -> Result<(wire::Case, Problem), InputError> {
    read_from(folder, delays, None, false).map(|(case, planned)| (case, planned.problem))
}

/// The same, for a re-plan if there is one. If it is `as_scheduled`, no flight may be held unless the folder says so.
pub fn read_from(
    folder: &Path,
    delays: Option<&Path>,
    replan: Option<wire::Replan>,
    as_scheduled: bool,
) -> Result<(wire::Case, Planned), InputError> {
    let mut reading = Reading::default();
    let (mut case, tables) = without_delays(folder, replan, &mut reading);
    actuals::read(folder, &tables, &mut reading, &mut case);
    if let Some(settings) =
        case.settings.as_mut().filter(|settings| as_scheduled && settings.holding.is_none())
    {
        settings.holding = Some(wire::HoldingSettings { max_minutes: Some(0) });
    }
    if let (Some(settings), Some(_)) = (&mut case.settings, delays) {
        settings.scenario_weights.clear();
    }
    let path = &delays.map_or_else(|| Table::find(&mut reading, folder, "delays"), Path::to_owned);
    let table = Table { path, field: "delays", columns: DELAYS, conventions: &tables.conventions };
    case.delays = table.read(&mut reading, flight_delays);
    tables.conventions.require_columns_applied(&mut reading);
    let planned = reading.finish(Planned::of(&case))?;
    rules::log_what_was_read(&case, Some(planned.problem.scenarios.count()));
    rules::warn_of_idle_rules(&case, &planned.problem);
    planned.notes.iter().for_each(|note| tracing::warn!("{note}"));
    Ok((case, planned))
}

pub fn read_schedule(folder: &Path) -> Result<Schedule, InputError> {
    let mut reading = Reading::default();
    let (mut case, Tables { zones, .. }) = without_delays(folder, None, &mut reading);
    let weights = case.settings.iter_mut().flat_map(|s| s.scenario_weights.drain(..)).count();
    // Whatever is wrong with a name is said of flights.csv alone.
    let names: BTreeSet<_> = case.flights.iter().map(|f| &f.flight).collect();
    let on_time = |name: &String| wire::FlightDelays { flight: name.clone(), minutes: vec![0] };
    case.delays = names.into_iter().map(on_time).collect();
    let validated = problem(&case).map_err(|all| {
        let mut faults = Faults::default();
        for fault in all.list().iter().filter(|fault| !fault.field.starts_with("delays")) {
            faults.add(fault.kind, &fault.field, &fault.message);
        }
        faults
    });
    let problem = reading.finish(validated)?;
    rules::log_what_was_read(&case, None);
    Ok(Schedule { problem, case, zones, weights })
}

/// Whether the file holds scenarios, whatever flights they are for.
pub fn holds_scenarios(path: &Path) -> bool {
    let (mut reading, conventions) = (Reading::default(), &Conventions::default());
    let columns = &[FLIGHT, Column::optional("origin").or(ORIGIN)];
    let table = Table { path, field: "delays", columns, conventions };
    let rows = table.read(&mut reading, |row| !row.has("origin"));
    reading.finish(Ok(rows.iter().all(|&fits| fits))).unwrap_or(false)
}

fn without_delays(
    folder: &Path,
    replan: Option<wire::Replan>,
    reading: &mut Reading,
) -> (wire::Case, Tables) {
    let read = |file: &mut Section| (settings::read(file), file.section("tables", tables));
    let (settings, tables) =
        reading.settings(&folder.join("airline.toml"), "settings", read).unzip();
    let tables = tables.flatten().unwrap_or_default();
    let Tables { conventions, zones } = &tables;
    let path = &Table::find(reading, folder, "flights");
    let table = Table { path, field: "flights", columns: FLIGHTS, conventions };
    let (mut nearly_fixed, mut were_moved) = (None, false);
    let may_move = settings.as_ref().is_some_and(|settings| settings.retiming.is_some());
    let flights = table.read(reading, |row| {
        if nearly_fixed.is_none() && !row.has("fixed") {
            nearly_fixed = row
                .unread_headings()
                .find(|heading| rules::is_meant_as_fixed(heading))
                .map(str::to_owned);
        }
        were_moved |= may_move && row.unread_headings().any(|heading| heading == "moved_minutes");
        flight(row, zones)
    });
    if were_moved {
        tracing::warn!(
            "{path:?} has a plan's new times, and [retiming] now counts from those, so flights may move further"
        );
    }
    if let Some(heading) = nearly_fixed {
        tracing::warn!(
            "{path:?}: {heading:?} is not read; to fix flights to their tails, name it \"fixed\""
        );
    }
    let path = &Table::find(reading, folder, "aircraft");
    let counted = settings.as_ref().is_some_and(|settings| settings.check_types.is_empty());
    let table = Table {
        path,
        field: "aircraft",
        columns: if counted { AIRCRAFT } else { UNCOUNTED_AIRCRAFT },
        conventions,
    };
    let mut stray_counters = false;
    let aircraft = table.read(reading, |row| {
        stray_counters |= !counted
            && row.unread_headings().any(|heading| ["takeoffs", "last_check"].contains(&heading));
        aircraft(row, zones, counted)
    });
    if stray_counters && settings.is_some() {
        tracing::warn!(
            "{path:?}: its counters are not read; beside [[check_type]], they stand in \
             counters.csv"
        );
    }
    let mut case = wire::Case { settings, flights, aircraft, replan, ..wire::Case::default() };
    case.counters = programme::counters(folder, &tables, reading, &case);
    rules::read(folder, &tables, reading, &mut case);
    (case, tables)
}

fn tables(section: &mut Section) -> Tables {
    Tables {
        conventions: Conventions::read(section),
        zones: section.parsed_by_name("airport_zones").into_iter().collect(),
    }
}

/// The time in `column`, which is taken at the airport in the column `airport`.
fn time_at(row: &mut Row, column: &str, airport: &str, zones: &Zones) -> Option<Minute> {
    let airport = row.text(airport);
    row.time(column, || zones.require(airport))
}

fn flight(row: &mut Row, zones: &Zones) -> wire::Flight {
    wire::Flight {
        flight: row.text("flight").to_owned(),
        origin: row.text("origin").to_owned(),
        destination: row.text("destination").to_owned(),
        departure: time_at(row, "departure", "origin", zones).map(Into::into),
        arrival: time_at(row, "arrival", "destination", zones).map(Into::into),
        fleet: row.text("fleet").to_owned(),
        tail: row.text("tail").to_owned(),
        fixed: row.flag("fixed"),
        cancel_cost: row.if_filled("cancel_cost", Row::number),
        break_cost: levers::break_cost(row),
        not_before: None,
    }
}

fn aircraft(row: &mut Row, zones: &Zones, counted: bool) -> wire::Aircraft {
    let mut aircraft = wire::Aircraft {
        tail: row.text("tail").to_owned(),
        fleet: row.text("fleet").to_owned(),
        airport: row.text("airport").to_owned(),
        available: time_at(row, "available", "airport", zones).map(Into::into),
        ..wire::Aircraft::default()
    };
    if counted {
        aircraft.flying_minutes = row.integer("flying_minutes").unwrap_or_default();
        aircraft.takeoffs = row.integer("takeoffs").unwrap_or_default();
        aircraft.last_check = time_at(row, "last_check", "airport", zones).map(Into::into);
    }
    aircraft
}

fn flight_delays(row: &mut Row) -> wire::FlightDelays {
    wire::FlightDelays {
        flight: row.text("flight").to_owned(),
        minutes: row.other_integers("minutes"),
    }
}
