//! flights.csv and aircraft.csv.

use std::collections::HashSet;

use tailpact_shared_model::{FaultKind, Faults, MINUTES_PER_DAY};

use crate::{
    input,
    model::{
        Aircraft, Counters, Flight, MAX_BLOCK_MINUTES,
        names::{Names, tail},
    },
};

pub(super) const MAX_COUNTER: i32 = 100_000_000;

/// Their own counters are read if they are `counted` here.
pub(super) fn aircraft(
    case: &input::Case,
    airports: &Names,
    fleets: &Names,
    counted: bool,
    faults: &mut Faults,
) -> Vec<Aircraft> {
    if case.aircraft.is_empty() {
        faults.add(FaultKind::Missing, "aircraft", "there are no aircraft");
    }
    let mut seen = HashSet::new();
    let mut all = Vec::new();
    for (row, given) in case.aircraft.iter().enumerate() {
        let field = |name: &str| format!("aircraft[{row}].{name}");
        if faults.name(field("tail"), &given.tail) && !seen.insert(&given.tail) {
            faults.add(
                FaultKind::Duplicate,
                field("tail"),
                format!("{:?} is listed twice", given.tail),
            );
        }
        let available = faults.moment(field("available"), given.available);
        let last_check =
            if counted { faults.moment(field("last_check"), given.last_check) } else { available };
        if let Some((available, last_check)) =
            available.zip(last_check).filter(|(available, checked)| checked > available)
        {
            let message =
                format!("{last_check} is after the aircraft is available, at {available}");
            faults.add(FaultKind::Conflict, field("last_check"), message);
        }
        all.push(Aircraft {
            tail: given.tail.to_owned(),
            fleet: fleets.number(&given.fleet, format_args!("aircraft[{row}].fleet"), faults),
            airport: airports.number(
                &given.airport,
                format_args!("aircraft[{row}].airport"),
                faults,
            ),
            available: available.unwrap_or_default(),
            turn: faults.number(
                field("turn_minutes"),
                Some(given.turn_minutes),
                0..=MINUTES_PER_DAY,
            ),
            counters: Counters {
                flying: faults.number(
                    field("flying_minutes"),
                    Some(given.flying_minutes * i32::from(counted)),
                    0..=MAX_COUNTER,
                ),
                takeoffs: faults.number(
                    field("takeoffs"),
                    Some(given.takeoffs * i32::from(counted)),
                    0..=MAX_COUNTER,
                ),
                since: last_check.unwrap_or_default(),
            },
        });
    }
    all.sort_by(|a, b| a.tail.cmp(&b.tail));
    all
}

pub(super) fn flights(
    case: &input::Case,
    airports: &Names,
    fleets: &Names,
    aircraft: &[Aircraft],
    faults: &mut Faults,
) -> Vec<Flight> {
    if case.flights.is_empty() {
        faults.add(FaultKind::Missing, "flights", "there are no flights");
    }
    let mut seen = HashSet::new();
    let mut all = Vec::new();
    for (row, given) in case.flights.iter().enumerate() {
        let name = &given.flight;
        if faults.name(format_args!("flights[{row}].flight"), name) && !seen.insert(name) {
            let message = format!("{name:?} is listed twice; each leg needs a name of its own");
            faults.add(FaultKind::Duplicate, format_args!("flights[{row}].flight"), message);
        }
        let departure = faults.moment(format_args!("flights[{row}].departure"), given.departure);
        let arrival = faults.moment(format_args!("flights[{row}].arrival"), given.arrival);
        if let Some((departure, arrival)) = departure.zip(arrival)
            && !(1..=MAX_BLOCK_MINUTES).contains(&(arrival - departure))
        {
            let message = format!(
                "{arrival} must be after the departure at {departure}, by 48 hours at most"
            );
            faults.add(FaultKind::Conflict, format_args!("flights[{row}].arrival"), message);
        }
        let current = Some(&given.tail)
            .filter(|name| !name.is_empty())
            .and_then(|name| tail(aircraft, name, &format!("flights[{row}].tail"), faults));
        all.push(Flight {
            name: name.to_owned(),
            origin: airports.number(&given.origin, format_args!("flights[{row}].origin"), faults),
            destination: airports.number(
                &given.destination,
                format_args!("flights[{row}].destination"),
                faults,
            ),
            departure: departure.unwrap_or_default(),
            arrival: arrival.unwrap_or_default(),
            fleet: fleets.number(&given.fleet, format_args!("flights[{row}].fleet"), faults),
            current,
            // The rules fill in the rest.
            ..Flight::default()
        });
    }
    all.sort_by(|a, b| (a.departure, &a.name).cmp(&(b.departure, &b.name)));
    all
}
