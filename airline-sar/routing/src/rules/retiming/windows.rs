//! Windows of a flight's own, and an airport's limit on those of all its flights.

use std::collections::{HashMap, HashSet};

use tailpact_shared_model::{FaultKind, Faults, airport_key};

use crate::model::{Problem, names::among};

/// Further off, a flight would meet other weather and traffic than its delays were learnt from.
pub(super) const MAX_SHIFT: i32 = 180;

/// How far one flight may be moved, or at most those that leave or land at an airport.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Window {
    pub flight: String,
    pub airport: String,
    pub earlier_minutes: Option<i32>,
    pub later_minutes: Option<i32>,
}

/// For each flight, how much earlier and later it may be.
pub(super) fn read(
    rows: &[Window],
    general: [i32; 2],
    problem: &Problem,
    numbers: &HashMap<&str, usize>,
    faults: &mut Faults,
) -> Vec<[i32; 2]> {
    let (mut windows, mut caps) =
        (vec![general; problem.flights.len()], vec![[MAX_SHIFT; 2]; problem.airports.len()]);
    let mut seen = HashSet::new();
    for (row, given) in rows.iter().enumerate() {
        let at = format!("windows[{row}]");
        let stated =
            [("earlier_minutes", given.earlier_minutes), ("later_minutes", given.later_minutes)]
                .map(|(key, minutes)| {
                    minutes
                        .map(|_| faults.number(format_args!("{at}.{key}"), minutes, 0..=MAX_SHIFT))
                });
        let window = if given.flight.is_empty() == given.airport.is_empty() {
            faults.add(FaultKind::Conflict, at, "needs a flight or an airport, and not both");
            continue;
        } else if stated == [None; 2] {
            faults.add(
                FaultKind::Missing,
                at,
                "needs earlier_minutes, later_minutes or both; 0 and 0 keep a flight in place",
            );
            continue;
        } else if !seen.insert((&given.flight, airport_key(&given.airport))) {
            faults.add(
                FaultKind::Duplicate,
                at,
                format!("{:?} is listed twice", (&given.flight).max(&given.airport)),
            );
            continue;
        } else if given.flight.is_empty() {
            problem.airport(&given.airport).map(|airport| &mut caps[airport])
        } else {
            let found = numbers.get(&*given.flight).copied();
            among(found, numbers.len(), &given.flight, "flights", &format!("{at}.flight"), faults)
                .map(|flight| &mut windows[flight])
        };
        if let Some(window) = window {
            *window = [0, 1].map(|side| stated[side].unwrap_or(window[side]));
        }
    }
    for (window, flight) in windows.iter_mut().zip(&problem.flights) {
        *window = [0, 1].map(|side| {
            window[side].min(caps[flight.origin][side]).min(caps[flight.destination][side])
        });
    }
    windows
}
