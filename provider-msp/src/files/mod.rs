//! A provider folder, read into the message that a planning tool would send.

mod tables;
mod workforce;

use std::path::Path;

use jiff::tz::TimeZone;
use tailpact_input_files::{Column, Conventions, InputError, Reading, Row, RuleTables, Section};
use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{Faults, same_airport};
use tailpact_staffing::Problem;

use crate::message::{CAPACITY, prices};
pub(crate) use tables::TABLES;

const BOOKED: &[Column] = &[
    Column::required("station").or(&["airport"]),
    Column::required("start").or(&["from", "start_time"]),
    Column::required("end").or(&["to", "until", "end_time"]),
    Column::required("workers").or(&["team"]),
    Column::optional("bays"),
];

pub(crate) fn read(
    folder: &Path,
    name: Option<&str>,
    replan: Option<wire::Replan>,
    validate: fn(&wire::Case) -> Result<Problem, Faults>,
) -> Result<(wire::Case, Problem), InputError> {
    let mut reading = Reading::default();
    let read = |file: &mut Section| (case(file), file.section("tables", Conventions::read));
    let (mut case, conventions) =
        reading.settings(&folder.join("provider.toml"), "", read).unwrap_or_default();
    let conventions = conventions.unwrap_or_default();
    case.booked = RuleTables::within(folder, &conventions, &mut reading, |rules| {
        rules.rows("booked", BOOKED, |row| booked(row, &case.stations))
    });
    tables::read(folder, &conventions, &mut reading, &mut case);
    tables::warn_of_unread(folder, !case.people.is_empty());
    case.replan = replan;
    conventions.require_columns_applied(&mut reading);
    let problem = reading.finish(validate(&case))?;
    let if_any = |count: usize| Some(count).filter(|&count| count > 0);
    let (stations, booked) = (case.stations.len(), if_any(case.booked.len()));
    let rosters = if_any(case.stations.iter().map(|station| station.rosters.len()).sum());
    tracing::info!(
        party = "provider",
        provider = name,
        stations,
        team_sizes = case.team_cost.len(),
        rosters,
        priced_stations = if_any(prices(&case, &mut Faults::default()).0.len()),
        booked,
        people = if_any(case.people.len()),
        roster_rows = if_any(case.roster.len()),
        absences = if_any(case.absences.len()),
        past_jobs = if_any(case.past_jobs.len()),
        "read"
    );
    workforce::warn_of_idle_input(&case, &problem);
    Ok((case, problem))
}

fn case(file: &mut Section) -> wire::Case {
    let payroll = file.section("payroll", |table| wire::Payroll {
        per_hour: table.number("per_hour"),
        licences: table.numbers_by_name("licences").into_iter().collect(),
        by_day: table.flag("by_day").unwrap_or_default(),
        silent: table.flag("silent").unwrap_or_default(),
    });
    // Where wages are paid by the roster, a team need have no cost of its own.
    let is_list = file.is_list("team_cost");
    if is_list && payroll.is_none() {
        file.fault(
            "team_cost",
            "a list of sizes needs [payroll]; otherwise give each size its cost, as in { 5 = 670 }"
                .to_owned(),
        );
    }
    let team_cost = match is_list {
        true => file.integers("team_cost").into_iter().map(|size| (size, 0.0)).collect(),
        false => file.numbers_by_integer("team_cost").into_iter().collect(),
    };
    wire::Case {
        payroll,
        payments: file.payment_terms(),
        name: file.text("name").unwrap_or_default(),
        currency: file.text("currency").unwrap_or_default(),
        handover_minutes: file.integer("handover_minutes"),
        late_cost_per_minute: file.number("late_cost_per_minute"),
        team_cost,
        team_cost_hours: file.number("team_cost_hours"),
        stations: file.sections("station", "stations", station),
        capacity: CAPACITY.number(file.text("capacity")),
        tolerance_percent: file.number("tolerance_percent"),
        change_cost: file.number("change_cost"),
        ..workforce::settings(file)
    }
}

fn station(table: &mut Section) -> wire::Station {
    wire::Station {
        airport: table.text("airport").unwrap_or_default(),
        time_zone: table.text("time_zone").unwrap_or_default(),
        bays: table.integer("bays"),
        min_team: table.integer("min_team"),
        max_team: table.integer("max_team"),
        price: table.number("price"),
        prices: table.numbers_by_name("prices").into_iter().collect(),
        price_per_hour: table.number("price_per_hour"),
        shifts: table.sections("shifts", "shifts", shift),
        rosters: table.sections("roster", "rosters", |roster| wire::Roster {
            days: roster.texts("days"),
            dates: roster.texts("dates"),
            shifts: roster.sections("shifts", "shifts", shift),
        }),
    }
}

fn shift(shift: &mut Section) -> wire::Shift {
    wire::Shift {
        name: shift.text("name").unwrap_or_default(),
        start: shift.text("start").unwrap_or_default(),
        end: shift.text("end").unwrap_or_default(),
        breaks: shift.sections("breaks", "breaks", |pause| wire::Break {
            start: pause.text("start").unwrap_or_default(),
            minutes: pause.integer("minutes"),
        }),
        workers: shift.integer("workers"),
        min_workers: shift.integer("min_workers"),
        max_workers: shift.integer("max_workers"),
        starts: shift.some_texts("starts"),
        hours: shift.numbers("hours"),
        cost_factor: shift.number("cost_factor"),
        min_team: shift.integer("min_team"),
        max_team: shift.integer("max_team"),
        max_teams: shift.integer("max_teams"),
        licences: shift.integers_by_name("licences").into_iter().collect(),
    }
}

fn booked(row: &mut Row, stations: &[wire::Station]) -> wire::BookedWork {
    let station = row.text("station");
    // An unknown station or zone is a fault of its own.
    let known = stations.iter().find(|known| same_airport(&known.airport, station));
    let zone =
        || Ok(known.and_then(|at| TimeZone::get(&at.time_zone).ok()).unwrap_or(TimeZone::UTC));
    wire::BookedWork {
        station: station.to_owned(),
        start: row.time("start", zone).map(Into::into),
        end: row.end_time("end", zone).map(Into::into),
        workers: row.integer("workers"),
        bays: row.if_filled("bays", Row::integer),
    }
}
