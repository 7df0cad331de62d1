//! A plan from the tables that tailpact writes, which a planner may have edited.

use std::{
    collections::{BTreeMap, HashMap},
    path::{Path, PathBuf},
};

use airline_sar::Folder;
use jiff::tz::TimeZone;
use tailpact_input_files::{
    Column, Conventions, InputError, PlanFerry, PlanFile, PlanRoute, PlanShift, PlanVisit, Reading,
    Row, Table, split_licences, split_names,
};

use tailpact_proto::provider::v1::Assignment;
use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

const ROTATIONS: &[Column] = &[
    Column::required("tail"),
    Column::required("flight"),
    Column::optional("open"),
    Column::optional("moved_minutes"),
    Column::optional("held_minutes"),
    Column::optional("departure"),
    Column::optional("arrival"),
    Column::optional("origin"),
    Column::optional("destination"),
    Column::optional("ferry"),
    Column::optional("past"),
];
const VISITS: &[Column] = &[
    Column::required("tail"),
    Column::required("station"),
    Column::required("after"),
    Column::required("due"),
    Column::optional("team"),
    Column::optional("handover_team"),
    Column::optional("extra"),
    Column::optional("start"),
    Column::optional("arrival"),
    Column::optional("checks"),
    Column::optional("tasks"),
    Column::optional("provider"),
    Column::optional("past"),
];

const ASSIGNMENTS: &[Column] = &[
    Column::required("name"),
    Column::required("tail"),
    Column::required("start"),
    Column::required("end"),
    Column::optional("provider"),
];

const HEADS: &[Column] = &[
    Column::required("station"),
    Column::required("start"),
    Column::required("workers"),
    Column::optional("end"),
    Column::optional("date"),
    Column::optional("roster"),
    Column::optional("licences"),
    Column::optional("name"),
    Column::optional("provider"),
];
const BROKEN: &[Column] =
    &[Column::required("rule"), Column::required("tail"), Column::optional("commitment")];

pub(super) fn is_table(path: &Path) -> bool {
    path.extension().is_some_and(|ending| {
        ["csv", "tsv", "xlsx", "xls"].iter().any(|table| ending.eq_ignore_ascii_case(table))
    })
}

/// Whether its rotations have the column `held_minutes`.
pub(super) fn has_holds(path: &Path) -> bool {
    let table = Table {
        path,
        field: "rotations",
        columns: ROTATIONS,
        conventions: &Conventions::default(),
    };
    table.read(&mut Reading::default(), |row| row.has("held_minutes")).contains(&true)
}

/// The table `name` of the plan whose rotations are at `path`.
fn beside(path: &Path, name: &str, reading: &mut Reading) -> PathBuf {
    let is_workbook = path.extension().is_some_and(|ending| {
        ending.eq_ignore_ascii_case("xlsx") || ending.eq_ignore_ascii_case("xls")
    });
    let folder = path.parent().filter(|folder| folder.is_dir()).unwrap_or(Path::new("."));
    if is_workbook { path.to_owned() } else { Table::find(reading, folder, name) }
}

/// `path` is a workbook with both tables, or rotations with the table `visits` beside them.
pub(super) fn read(path: &Path, airline: Option<&Folder>) -> Result<PlanFile, InputError> {
    let case = airline.map(Folder::case);
    let (mut reading, conventions) = (Reading::default(), &Conventions::default());
    // Only where flights may move are the table's times more than a reminder.
    let may_move = case.and_then(|case| case.settings.as_ref()?.retiming).is_some();
    let has_more = case.is_some_and(|case| {
        case.replan.is_some()
            || case.settings.as_ref().is_some_and(|settings| settings.ferry.is_some())
    });
    let columns = if has_more { ROTATIONS } else { &ROTATIONS[..5 + usize::from(may_move)] };
    let mut own_times = HashMap::new();
    let rotations = Table { path, field: "rotations", columns, conventions };
    let mut routes: BTreeMap<String, Vec<String>> = BTreeMap::new();
    let mut plan = PlanFile::default();
    rotations.scan(&mut reading, |row| {
        let (flight, minutes) =
            (row.text("flight"), row.if_filled("moved_minutes", Row::integer).unwrap_or(0));
        plan.retimed.extend((minutes != 0).then(|| (flight.to_owned(), minutes)));
        let held = row.if_filled("held_minutes", Row::integer).unwrap_or(0);
        if row.has("held_minutes") {
            plan.held
                .get_or_insert_default()
                .extend((held != 0).then(|| (flight.to_owned(), held)));
        }
        let later =
            minutes.clamp(-MINUTES_PER_DAY, MINUTES_PER_DAY) + held.clamp(0, 14 * MINUTES_PER_DAY);
        if may_move
            && !row.flag("past")
            && let Some(departure) =
                row.if_filled("departure", |row, column| row.time(column, || Ok(TimeZone::UTC)))
        {
            plan.stated_departures.insert(flight.to_owned(), departure - later);
        }
        if row.flag("ferry") || row.flag("past") {
            let [departure, arrival] = ["departure", "arrival"]
                .map(|column| row.time(column, || Ok(TimeZone::UTC)).unwrap_or_default());
            own_times.insert(flight.to_owned(), (!row.flag("past"), departure));
            if row.flag("ferry") {
                let ferry = plan.ferries.push_mut(PlanFerry::default());
                [ferry.flight, ferry.origin, ferry.destination] =
                    ["flight", "origin", "destination"].map(|column| row.text(column).to_owned());
                (ferry.departure, ferry.arrival) = (departure, arrival);
            }
        }
        // A flight with no tail is left for the checker to name.
        if !row.text("tail").is_empty() && !row.flag("open") {
            routes
                .entry(row.text("tail").to_owned())
                .or_default()
                .push(row.text("flight").to_owned());
        }
    });
    // A plan need not have this table, and gives up nothing without it.
    let broken = &beside(path, "broken", &mut Reading::default());
    Table { path: broken, field: "broken", columns: BROKEN, conventions }.scan(
        &mut Reading::default(),
        |row| {
            if row.flag("commitment") {
                plan.give_up(row.text("rule"), row.text("tail"));
            }
        },
    );
    // Only a plan with chosen heads has this one.
    let heads = Table {
        path: &beside(path, "heads", &mut Reading::default()),
        field: "heads",
        columns: HEADS,
        conventions,
    };
    if (heads.path != path && heads.path.exists()) || (heads.path == path && heads.has_own_sheet())
    {
        plan.shifts = heads.read(&mut reading, shift);
    }
    let visits = beside(path, "visits", &mut reading);
    plan.visits = Table { path: &visits, field: "visits", columns: VISITS, conventions }
        .read(&mut reading, visit);
    for visit in &plan.visits {
        routes.entry(visit.tail.clone()).or_default();
    }
    // Rows may be in any order, and the times that count are the case's, with any move and hold. History comes first.
    // What is left to plan also has the legs on from diversions.
    let cases = airline.iter().flat_map(|airline| [airline.planned(), airline.case()]);
    let flights = cases.flat_map(|case| &case.flights);
    let departures: HashMap<_, _> = flights
        .map(|flight| {
            let moved = plan
                .retimed
                .get(&flight.flight)
                .map_or(0, |&minutes| minutes.clamp(-MINUTES_PER_DAY, MINUTES_PER_DAY));
            let held = plan.held.as_ref().and_then(|held| held.get(&flight.flight));
            let moved = moved + held.map_or(0, |&minutes| minutes.clamp(0, 14 * MINUTES_PER_DAY));
            let stated =
                flight.departure.and_then(|time| Minute::try_from(time).ok()).unwrap_or_default();
            (&flight.flight, (true, stated + moved))
        })
        .chain(own_times.iter().map(|(name, &time)| (name, time)))
        .collect();
    for (tail, mut flights) in routes {
        flights.sort_by_key(|flight| departures.get(flight));
        let route = plan.routes.push_mut(PlanRoute::default());
        (route.tail, route.flights) = (tail, flights);
    }
    reading.finish(Ok(plan))
}

fn visit(row: &mut Row) -> PlanVisit {
    let mut visit = PlanVisit::default();
    (visit.tail, visit.station) = (row.text("tail").to_owned(), row.text("station").to_owned());
    visit.after = row.if_filled("after", |row, column| Some(row.text(column).to_owned()));
    visit.due = row.time("due", || Ok(TimeZone::UTC)).unwrap_or_default();
    [visit.checks, visit.tasks] = ["checks", "tasks"].map(|column| split_names(row.text(column)));
    visit.arrival = row.if_filled("arrival", |row, column| row.time(column, || Ok(TimeZone::UTC)));
    visit.past = row.flag("past");
    visit.provider = row.text("provider").to_owned();
    visit.team = row.if_filled("team", Row::integer);
    (visit.handover_team, visit.extra) =
        (row.if_filled("handover_team", Row::integer), row.flag("extra"));
    visit.start = row.if_filled("start", |row, column| row.time(column, || Ok(TimeZone::UTC)));
    visit
}

fn shift(row: &mut Row) -> PlanShift {
    let [station, start, end, date, name, provider] =
        ["station", "start", "end", "date", "name", "provider"]
            .map(|column| row.text(column).to_owned());
    PlanShift {
        workers: row.integer("workers").unwrap_or(0),
        roster: row.if_filled("roster", Row::integer).map(|roster| roster as u32),
        licences: split_licences(row.text("licences"))
            .map_err(|cause| row.fault("licences", cause))
            .unwrap_or_default(),
        station,
        start,
        end,
        date,
        name,
        provider,
    }
}

pub(super) fn read_assignments(path: &Path) -> Result<Vec<Assignment>, InputError> {
    let mut reading = Reading::default();
    let table = Table {
        path,
        field: "assignments",
        columns: ASSIGNMENTS,
        conventions: &Conventions::default(),
    };
    let rows = table.read(&mut reading, |row| {
        let [start, end] =
            ["start", "end"].map(|column| row.time(column, || Ok(TimeZone::UTC)).map(Into::into));
        let [name, tail, provider] =
            ["name", "tail", "provider"].map(|column| row.text(column).to_owned());
        Assignment { name, tail, start, end, provider, ..Default::default() }
    });
    reading.finish(Ok(rows))
}
