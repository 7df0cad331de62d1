//! What a check type or a task takes.

use tailpact_shared_model::{
    Enquiry, FaultKind, Faults, MAX_WORKLOAD_HOURS, Money, WorkPackage, filled,
};

use crate::{
    input,
    model::{Item, Limits},
    rules::Rulebook,
};

/// A heavy check takes weeks.
const MAX_MINUTES: i32 = 60 * 1440;

/// Its limits and what it covers are yet to be filled in.
pub(super) fn item(name: &str, given: &input::Work, at: &str, book: &mut Rulebook) -> Item {
    let field = |key: &str| format!("{at}.{key}");
    let mut stations = vec![false; book.problem.airports.len()];
    for (index, station) in given.stations.iter().enumerate() {
        let airport = book.any_airport(station, &field(&format!("stations[{index}]")));
        airport.inspect(|&airport| stations[airport] = true);
    }
    let (programme, faults) = (&mut book.problem.programme, &mut *book.faults);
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
        ..Item::default()
    }
}

/// A limit in units of so many `minutes`, rounded down. In binary, 4.1 days come to a hair under their 5,904 minutes.
pub(super) fn limit_in_minutes(limit: Option<f64>, minutes: i32) -> i32 {
    limit.map_or(Limits::FAR, |limit| (limit * f64::from(minutes) + 1e-6) as i32)
}

/// Lists of names are written with these between them.
pub(super) fn check_name(name: &str, field: &str, faults: &mut Faults) {
    if faults.name(field, name) && name.contains([',', ';']) {
        faults.add(FaultKind::Malformed, field, format!("{name:?} may hold no comma or semicolon"));
    }
}
