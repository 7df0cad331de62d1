//! Windows of a flight's own, and an airport's limit on those of all its flights.

use std::collections::HashSet;

use tailpact_shared_model::{FaultKind, airport_key};

use crate::rules::Rulebook;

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
pub(super) fn read(book: &mut Rulebook, general: [i32; 2]) -> Vec<[i32; 2]> {
    let mut windows = vec![general; book.problem.flights.len()];
    let mut caps = vec![[MAX_SHIFT; 2]; book.problem.airports.len()];
    let mut seen = HashSet::new();
    for (row, given) in book.case.windows.iter().enumerate() {
        let at = format!("windows[{row}]");
        let stated =
            [("earlier_minutes", given.earlier_minutes), ("later_minutes", given.later_minutes)]
                .map(|(key, minutes)| book.optional(format!("{at}.{key}"), minutes, 0..=MAX_SHIFT));
        let window = if given.flight.is_empty() == given.airport.is_empty() {
            book.conflict(&at, "needs a flight or an airport, and not both".to_owned());
            continue;
        } else if stated == [None; 2] {
            book.faults.add(
                FaultKind::Missing,
                at,
                "needs earlier_minutes, later_minutes or both; 0 and 0 keep a flight in place",
            );
            continue;
        } else if !seen.insert((&given.flight, airport_key(&given.airport))) {
            book.faults.add(
                FaultKind::Duplicate,
                at,
                format!("{:?} is listed twice", (&given.flight).max(&given.airport)),
            );
            continue;
        } else if given.flight.is_empty() {
            book.problem.airport(&given.airport).map(|airport| &mut caps[airport])
        } else {
            book.flight(&given.flight, &format!("{at}.flight")).map(|flight| &mut windows[flight])
        };
        if let Some(window) = window {
            *window = [0, 1].map(|side| stated[side].unwrap_or(window[side]));
        }
    }
    for (window, flight) in windows.iter_mut().zip(&book.problem.flights) {
        *window = [0, 1].map(|side| {
            window[side].min(caps[flight.origin][side]).min(caps[flight.destination][side])
        });
    }
    windows
}
