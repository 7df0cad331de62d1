//! Turns a case into a [`Problem`], or says all that is wrong with it.

mod booked;
mod findings;
mod payroll;
mod people;
mod replan;
mod rosters;
mod team_limits;
mod time_of_day;

use std::sync::Arc;

use jiff::tz::TimeZone;
use tailpact_shared_model::{
    FaultKind, Faults, MAX_WORKLOAD_HOURS, MINUTES_PER_DAY, Money, same_airport,
};

use crate::{
    book::Readiness,
    case,
    problem::{Problem, Station, Team},
};

pub use people::required_date;
pub use rosters::{date, is_day_off, weekday};
pub use time_of_day::clock;

const MAX_TEAM_SIZES: usize = 64;
const MAX_STATIONS: usize = 500;
const MAX_WORKERS: i32 = 10_000;

impl Problem {
    /// Checks `case`, and lists all that is wrong with it, each fault with the path of its field.
    pub fn new(case: &case::Case) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        check_count(&mut faults, "team_cost", "team sizes", case.team_cost.len(), MAX_TEAM_SIZES);
        let teams: Vec<Team> = (case.team_cost.iter().take(MAX_TEAM_SIZES))
            .map(|(&size, &cost)| Team {
                size: faults.number(format_args!("team_cost.{size}"), Some(size), 1..=MAX_WORKERS),
                cost: faults.number(
                    format_args!("team_cost.{size}"),
                    Some(cost),
                    0.0..=Money::MAX_RATE,
                ),
            })
            .collect();
        check_count(&mut faults, "stations", "stations", case.stations.len(), MAX_STATIONS);

        let (mut stations, mut sound) = (Vec::<Station>::new(), Vec::new());
        for (index, given) in case.stations.iter().enumerate().take(MAX_STATIONS) {
            let (at, earlier_faults) = (format!("stations[{index}]"), faults.list().len());
            let field = format!("{at}.airport");
            if faults.name(&field, given.airport)
                && stations.iter().any(|s| same_airport(&s.airport, given.airport))
            {
                faults.add(
                    FaultKind::Duplicate,
                    field,
                    format!("{:?} is listed twice", given.airport),
                );
            }
            stations.push(station(given, case, &teams, &at, &mut faults));
            sound.push(faults.list().len() == earlier_faults && !faults.is_cut_short());
        }
        people::read(&case.workforce, &mut stations, &sound, &mut faults);
        booked::read(&case.booked, &mut stations, &sound, &mut faults);
        stations.sort_by(|a, b| a.airport.cmp(&b.airport));
        let mut problem = Self {
            now: None,
            change_cost: 0.0,
            reluctance: 0.0,
            resize_teams: case.workforce.resize_teams,
            findings: Arc::new(findings::read(&case.workforce, &mut faults)),
            book: Arc::default(),
            promise_tolerance: promise_tolerance(&case.workforce, &mut faults),
            payroll: case.payroll.as_ref().map(|given| payroll::read(given, &mut faults)),
            kept_shifts: Vec::new(),
            handover: faults.number("handover_minutes", case.handover_minutes, 0..=MINUTES_PER_DAY),
            late_cost_per_minute: faults.number(
                "late_cost_per_minute",
                case.late_cost_per_minute,
                0.0..=Money::MAX_RATE,
            ),
            teams,
            team_cost_hours: faults.number(
                "team_cost_hours",
                case.team_cost_hours.or(Some(50.0)),
                0.01..=MAX_WORKLOAD_HOURS,
            ),
            stations,
            tolerance_percent: faults.number(
                "tolerance_percent",
                case.tolerance_percent.or(Some(0.1)),
                0.0..=1000.0,
            ),
        };
        replan::read(case, &mut problem, &mut faults);
        if case.capacity_by_shift
            && (problem.stations.iter().any(|station| station.pauses)
                || !problem.findings.0.is_empty())
        {
            let message = "by shift counts no minutes, so it cannot go with people, breaks, ends of shifts, pauses, \
                           resize_teams or findings";
            faults.add(FaultKind::Conflict, "capacity", message);
        }
        faults.or(problem)
    }
}

fn promise_tolerance(given: &case::Workforce, faults: &mut Faults) -> Readiness {
    let most = f64::from(400 * MINUTES_PER_DAY);
    let mut minutes = |key: &str, given: Option<f64>, default| {
        faults.number(format_args!("promises.{key}"), given.or(Some(default)), 0.0..=most)
    };
    Readiness {
        ready_minutes: minutes("ready_minutes", given.promise_ready_minutes, most),
        late_minutes: minutes("late_minutes", given.promise_late_minutes, 1.0),
    }
}

fn check_count(faults: &mut Faults, field: &str, what: &str, count: usize, most: usize) {
    if count == 0 {
        faults.add(FaultKind::Missing, field, "is required, and may not be empty");
    } else if count > most {
        faults.add(
            FaultKind::OutOfRange,
            field,
            format!("there are {count} {what}; the limit is {most}"),
        );
    }
}

fn station(
    given: &case::Station,
    case: &case::Case,
    teams: &[Team],
    at: &str,
    faults: &mut Faults,
) -> Station {
    let zone = match given.time_zone {
        "" => Some(TimeZone::UTC),
        name => TimeZone::get(name).ok().filter(|zone| !zone.is_unknown()),
    };
    if zone.is_none() {
        let message =
            format!("{:?} is not an IANA time zone such as \"America/Denver\"", given.time_zone);
        faults.add(FaultKind::Unknown, format_args!("{at}.time_zone"), message);
    }
    let bays = given
        .bays
        .map(|bays| faults.number(format_args!("{at}.bays"), Some(bays), 0..=MAX_WORKERS));
    let workforce = &case.workforce;
    let has_people =
        workforce.people.iter().any(|person| same_airport(person.station, given.airport));
    let calendar = rosters::read(
        given,
        rosters::Setting { teams, has_people, has_payroll: case.payroll.is_some() },
        at,
        faults,
    );
    let has_gaps = calendar.rosters.iter().flatten().any(|shift| shift.end.is_some())
        || calendar.breaks.iter().any(|breaks| !breaks.is_empty());
    Station {
        airport: given.airport.to_owned(),
        zone: zone.unwrap_or(TimeZone::UTC),
        bays: bays.unwrap_or(i32::MAX),
        capacity_by_shift: case.capacity_by_shift,
        calendar,
        people: Arc::default(),
        pauses: has_people || has_gaps || workforce.pauses || workforce.resize_teams,
        pauses_without_people: has_gaps || workforce.pauses || workforce.resize_teams,
        booked: Vec::new(),
        licensed: Vec::new(),
        earlier: Default::default(),
    }
}
