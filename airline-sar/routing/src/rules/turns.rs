//! Turn times by airport and fleet.

use std::collections::{HashMap, HashSet};

use tailpact_shared_model::{FaultKind, MINUTES_PER_DAY, airport_key, name_key};

use super::Rulebook;

/// The least ground time at an airport, for a fleet, or both.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Turn {
    pub airport: String,
    pub fleet: String,
    pub minutes: Option<i32>,
}

pub(super) fn read(book: &mut Rulebook) {
    let settings = book.settings;
    let general =
        book.faults.number("settings.turn_minutes", settings.turn_minutes, 0..=MINUTES_PER_DAY);
    let (mut minutes, mut seen) = (HashMap::new(), HashSet::new());
    for (index, turn) in settings.turns.iter().enumerate() {
        let at = format!("settings.turns[{index}]");
        let turn_minutes =
            book.faults.number(format_args!("{at}.minutes"), turn.minutes, 0..=MINUTES_PER_DAY);
        // The outer None is for any, and the inner one for a name that the schedule does not have.
        let airport = (!turn.airport.is_empty())
            .then(|| book.any_airport(&turn.airport, &format!("{at}.airport")));
        let fleet =
            (!turn.fleet.is_empty()).then(|| book.fleet(&turn.fleet, &format!("{at}.fleet")));
        if (airport, fleet) == (None, None) {
            book.faults.add(FaultKind::Missing, at, "needs an airport, a fleet or both");
        } else if !seen.insert((airport_key(&turn.airport), name_key(&turn.fleet))) {
            book.faults.add(FaultKind::Duplicate, at, "repeats the airport and fleet of another");
        }
        minutes.insert((airport, fleet), turn_minutes);
    }
    let turn = |fleet: usize, airport: usize| {
        let (airport, fleet) = (Some(Some(airport)), Some(Some(fleet)));
        let either = || minutes.get(&(airport, None)).max(minutes.get(&(None, fleet)));
        *minutes.get(&(airport, fleet)).or_else(either).unwrap_or(&general)
    };
    let (fleets, airports) = (book.problem.fleets.len(), book.problem.airports.len());
    book.problem.turns =
        (0..fleets * airports).map(|node| turn(node / airports, node % airports)).collect();
}
