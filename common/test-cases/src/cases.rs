//! Small cases, written out or generated from a seed.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_input_files::{PlanFile, PlanRoute, PlanVisit};
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::Minute;

pub fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

/// Minutes after a Monday's midnight in UTC.
pub fn at(minutes: i32) -> Minute {
    "2027-01-11T00:00Z".parse::<Minute>().unwrap() + minutes
}

/// The paper's costs, with one station, HUB.
pub fn empty_airline() -> airline::Case {
    let tier = |up_to_minutes, rate| airline::DelayTier { up_to_minutes, per_minute: Some(rate) };
    let check = airline::CheckSettings {
        stations: vec!["HUB".into()],
        workload_hours: Some(50.0),
        standard_minutes: Some(480),
        shortest_minutes: Some(360),
        fee: Some(0.0),
        max_flying_hours: Some(40.0),
        max_takeoffs: Some(10),
        max_days: Some(4.0),
        ..Default::default()
    };
    let settings = airline::Settings {
        turn_minutes: Some(30),
        delay_cost: vec![tier(Some(15), 75.0), tier(None, 125.0)],
        check: Some(check),
        ..Default::default()
    };
    airline::Case { settings: Some(settings), ..Default::default() }
}

pub fn settings(case: &mut airline::Case) -> &mut airline::Settings {
    case.settings.as_mut().unwrap()
}

pub fn check(case: &mut airline::Case) -> &mut airline::CheckSettings {
    settings(case).check.as_mut().unwrap()
}

pub fn add_aircraft<'a>(
    case: &'a mut airline::Case,
    tail: &str,
    airport: &str,
) -> &'a mut airline::Aircraft {
    case.aircraft.push_mut(airline::Aircraft {
        tail: tail.into(),
        fleet: "A320".into(),
        airport: airport.into(),
        available: Some(at(0).into()),
        last_check: Some(at(0).into()),
        ..Default::default()
    })
}

pub fn add_flight<'a>(
    case: &'a mut airline::Case,
    name: &str,
    (origin, departure): (&str, i32),
    (destination, arrival): (&str, i32),
    delays: &[i32],
) -> &'a mut airline::Flight {
    case.delays.push(airline::FlightDelays { flight: name.into(), minutes: delays.to_vec() });
    case.flights.push_mut(airline::Flight {
        flight: name.into(),
        origin: origin.into(),
        destination: destination.into(),
        departure: Some(at(departure).into()),
        arrival: Some(at(arrival).into()),
        fleet: "A320".into(),
        ..Default::default()
    })
}

pub fn turn(airport: &str, fleet: &str, minutes: i32) -> airline::Turn {
    airline::Turn { airport: airport.into(), fleet: fleet.into(), minutes: Some(minutes) }
}

pub fn connection(inbound: &str, outbound: &str) -> airline::Connection {
    airline::Connection { break_cost: None, inbound: inbound.into(), outbound: outbound.into() }
}

pub fn ban(tail: &str, airport: &str) -> airline::Ban {
    airline::Ban { break_cost: None, tail: tail.into(), airport: airport.into() }
}

pub fn slot(tail: &str, station: &str, start: i32, end: i32) -> airline::Slot {
    let (start, end) = (Some(at(start).into()), Some(at(end).into()));
    airline::Slot { tail: tail.into(), station: station.into(), start, end, ..Default::default() }
}

pub fn outage(tail: &str, airport: &str, start: i32, end: i32) -> airline::Outage {
    let (start, end) = (Some(at(start).into()), Some(at(end).into()));
    airline::Outage { break_cost: None, tail: tail.into(), airport: airport.into(), start, end }
}

/// At HUB, in one bay.
pub fn booked(workers: i32, start: i32, end: i32) -> provider::BookedWork {
    let (start, end) = (Some(at(start).into()), Some(at(end).into()));
    provider::BookedWork { station: "HUB".into(), start, end, workers: Some(workers), bays: None }
}

/// `when` is a weekday or a date.
pub fn roster(when: &str, shifts: Vec<provider::Shift>) -> provider::Roster {
    let (dates, days) = [when.to_owned()].into_iter().partition(|when| when.contains('-'));
    provider::Roster { days, dates, shifts }
}

pub fn shift(start: &str, workers: i32) -> provider::Shift {
    provider::Shift { start: start.into(), workers: Some(workers), ..Default::default() }
}

/// The paper's teams and costs.
pub fn provider_at(airports: &[&str], workers: i32) -> provider::Case {
    let station = |airport: &&str| provider::Station {
        airport: (*airport).into(),
        shifts: vec![shift("00:00", workers)],
        ..Default::default()
    };
    provider::Case {
        handover_minutes: Some(45),
        late_cost_per_minute: Some(100.0),
        team_cost: (5..).zip([670.0, 730.0, 800.0, 870.0, 950.0, 1020.0]).collect(),
        stations: airports.iter().map(station).collect(),
        ..Default::default()
    }
}

/// It pays for rostered hours alone, and its heads are chosen for a day and a night, up to those that it had.
pub fn paying(per_hour: f64, mut case: provider::Case) -> provider::Case {
    for station in &mut case.stations {
        let max_workers = station.shifts[0].workers;
        let open = |start: &str| provider::Shift {
            start: start.into(),
            max_workers,
            ..Default::default()
        };
        station.shifts = vec![open("08:00"), open("20:00")];
    }
    case.team_cost.values_mut().for_each(|cost| *cost = 0.0);
    case.payroll = Some(provider::Payroll { per_hour: Some(per_hour), ..Default::default() });
    case
}

/// Aircraft that fly out and back from the stations HUB and BASE for three days, and need about
/// two checks each.
pub fn shuttles(seed: u64, aircraft: usize, scenarios: usize) -> airline::Case {
    shuttles_on(0..3, seed, aircraft, scenarios)
}

/// The same on other days.
pub fn shuttles_on(
    days: std::ops::Range<i32>,
    seed: u64,
    aircraft: usize,
    scenarios: usize,
) -> airline::Case {
    let (mut rng, mut case) = (rng(seed), empty_airline());
    check(&mut case).stations.push("BASE".into());
    check(&mut case).max_takeoffs = Some(8);
    for index in 0..aircraft {
        let home = if index % 3 == 2 { "BASE" } else { "HUB" };
        add_aircraft(&mut case, &format!("T{index}"), home).takeoffs = rng.random_range(0..=4);
        for day in days.clone() {
            let mut clock = day * 1440 + rng.random_range(300..400);
            for _ in 0..2 {
                let away = ["FARAWAY", "OUTPOST"][rng.random_range(0..2)];
                for (from, to) in [(home, away), (away, home)] {
                    let arrival = clock + rng.random_range(150..190);
                    let delays: Vec<i32> = (0..scenarios)
                        .map(|_| rng.random_range(-8..10) + rng.random_range(-100..60).max(0))
                        .collect();
                    let name =
                        format!("SECRET{}", case.flights.len() + 10_000 * days.start as usize);
                    add_flight(&mut case, &name, (from, clock), (to, arrival), &delays);
                    clock = arrival + rng.random_range(30..60);
                }
            }
        }
    }
    case
}

pub fn plan(routes: &[(&str, &[&str])], visits: Vec<PlanVisit>) -> PlanFile {
    let mut plan = PlanFile::default();
    for (tail, flights) in routes {
        let route = plan.routes.push_mut(PlanRoute::default());
        route.tail = (*tail).into();
        route.flights = flights.iter().map(|&flight| flight.into()).collect();
    }
    plan.visits = visits;
    plan
}

/// `work` is the team and the planned start.
pub fn visit(
    tail: &str,
    station: &str,
    after: Option<&str>,
    due: i32,
    work: Option<(i32, i32)>,
) -> PlanVisit {
    let mut visit = PlanVisit::default();
    (visit.tail, visit.station, visit.after, visit.due) =
        (tail.into(), station.into(), after.map(Into::into), at(due));
    (visit.team, visit.start) = work.map(|(team, start)| (team, at(start))).unzip();
    visit
}
