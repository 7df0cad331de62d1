//! Maintenance programmes, for the cases beside this file.

use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};

use crate::{at, provider_at, settings};

/// With no limit, no licence and no bay.
pub fn check_type(
    name: &str,
    stations: &[&str],
    hours: f64,
    minutes: i32,
    fee: f64,
) -> airline::CheckType {
    airline::CheckType {
        name: name.into(),
        stations: stations.iter().map(|&station| station.into()).collect(),
        workload_hours: Some(hours),
        standard_minutes: Some(minutes),
        fee: Some(fee),
        ..Default::default()
    }
}

/// At HUB: an hour's work, in 90 minutes.
pub fn task(tail: &str, name: &str, due: i32) -> airline::Task {
    airline::Task {
        tail: tail.into(),
        task: name.into(),
        stations: vec!["HUB".into()],
        workload_hours: Some(1.0),
        standard_minutes: Some(90),
        due: Some(at(due).into()),
        ..Default::default()
    }
}

/// Puts `types` in the place of `[check]`. Every counter starts from the aircraft's own.
pub fn set_programme(case: &mut airline::Case, types: Vec<airline::CheckType>) {
    for aircraft in &case.aircraft {
        case.counters.extend(types.iter().map(|check| airline::Counter {
            tail: aircraft.tail.clone(),
            check: check.name.clone(),
            flying_minutes: Some(aircraft.flying_minutes),
            takeoffs: Some(aircraft.takeoffs),
            last_check: aircraft.last_check,
        }));
    }
    (settings(case).check, settings(case).check_types) = (None, types);
}

/// For `shuttles`: a daily check, a weekly one that needs a B1, and an A check in a hangar.
pub fn nested_checks(weekly_days: f64, takeoffs: i32) -> Vec<airline::CheckType> {
    let stations = &["HUB", "BASE"];
    let heads = |all: &[(&str, i32)]| {
        all.iter().map(|&(licence, heads)| (licence.to_owned(), heads)).collect()
    };
    vec![
        airline::CheckType {
            max_days: Some(2.0),
            max_team: Some(2),
            ..check_type("daily", stations, 2.0, 120, 150.0)
        },
        airline::CheckType {
            max_days: Some(weekly_days),
            includes: vec!["daily".into()],
            max_team: Some(4),
            licences: heads(&[("B1", 1)]),
            ..check_type("weekly", stations, 10.0, 300, 600.0)
        },
        airline::CheckType {
            max_takeoffs: Some(takeoffs),
            includes: vec!["weekly".into()],
            hangar: true,
            licences: heads(&[("B1", 2), ("B2", 1)]),
            ..check_type("A", stations, 40.0, 420, 3000.0)
        },
    ]
}

/// At HUB and BASE, with one bay each, and small teams too.
pub fn licensed_provider(workers: i32, b1: i32, b2: i32) -> provider::Case {
    let mut case = provider_at(&["HUB", "BASE"], workers);
    case.team_cost.extend([(1, 500.0), (2, 540.0), (4, 620.0)]);
    for station in &mut case.stations {
        station.bays = Some(1);
        station.shifts[0].licences = [("B1".to_owned(), b1), ("b2".to_owned(), b2)].into();
    }
    case
}
