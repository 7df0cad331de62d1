//! What a check type or a task takes.

use tailpact_shared_model::{
    Enquiry, FaultKind, Faults, MAX_WORKLOAD_HOURS, Money, WorkPackage, filled,
};

use crate::{
    input,
    model::{Counters, Item, Limits, Problem, Programme},
};

/// A heavy check takes weeks.
const MAX_MINUTES: i32 = 60 * 1440;

/// As yet it has no limits, and covers nothing.
pub(super) fn item(
    name: &str,
    given: &input::Work,
    at: &str,
    (problem, programme): (&Problem, &mut Programme),
    faults: &mut Faults,
) -> Item {
    let field = |key: &str| format!("{at}.{key}");
    // A station that this schedule does not touch is no fault: a programme outlives schedules.
    let mut stations = vec![false; problem.airports.len()];
    for (index, station) in given.stations.iter().enumerate() {
        faults.name(field(&format!("stations[{index}]")), station);
        problem.airport(station).into_iter().for_each(|airport| stations[airport] = true);
    }
    if given.stations.is_empty() {
        faults.add(FaultKind::Missing, field("stations"), "is required, and may not be empty");
    }
    let standard_minutes =
        faults.number(field("standard_minutes"), given.standard_minutes, 1..=MAX_MINUTES);
    let longest = if given.standard_minutes == Some(standard_minutes) {
        standard_minutes
    } else {
        MAX_MINUTES
    };
    let needs = filled!(WorkPackage {
        max_team: given.max_team,
        licences: given.licences.clone(),
        hangar: given.hangar
    });
    let workload_hours =
        faults.number(field("workload_hours"), given.workload_hours, 0.01..=MAX_WORKLOAD_HOURS);
    let fee = faults.number(field("fee"), given.fee.or(Some(0.0)), 0.0..=Money::MAX_RATE);
    Item {
        name: name.into(),
        is_task: false,
        stations: stations.into(),
        station_names: given.stations.clone().into(),
        kind: programme
            .number(filled!(Enquiry { workload_hours, work: needs.checked(at, faults) })),
        standard_minutes,
        shortest_minutes: faults.number(
            field("shortest_minutes"),
            given.shortest_minutes.or(Some(standard_minutes)),
            1..=longest,
        ),
        fee,
        fee_share: Money::new(fee),
        covers: 0,
        covered_by: 0,
        counters: Counters::default(),
        limits: Limits::NONE,
        full_limits: Limits::NONE,
        earliest: None,
        early_cost: 0.0,
        end_cost: 0.0,
    }
}

/// Lists of names are written with these between them.
pub(super) fn check_name(name: &str, field: &str, faults: &mut Faults) {
    if faults.name(field, name) && name.contains([',', ';']) {
        faults.add(FaultKind::Malformed, field, format!("{name:?} may hold no comma or semicolon"));
    }
}
