//! Turn times by airport and fleet.

use std::collections::{HashMap, HashSet};

use tailpact_shared_model::{FaultKind, MINUTES_PER_DAY, airport_key, name_key};

use super::{super::names::among, Rulebook};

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
            .then(|| book.any_airport(turn.airport, &format!("{at}.airport")));
        let fleet = (!turn.fleet.is_empty()).then(|| {
            among(
                book.problem.fleet(turn.fleet),
                book.problem.fleets.len(),
                turn.fleet,
                "fleets",
                &format!("{at}.fleet"),
                book.faults,
            )
        });
        if (airport, fleet) == (None, None) {
            book.faults.add(FaultKind::Missing, at, "needs an airport, a fleet or both");
        } else if !seen.insert((airport_key(turn.airport), name_key(turn.fleet))) {
            book.faults.add(FaultKind::Duplicate, at, "repeats the airport and fleet of another");
        }
        minutes.insert((airport, fleet), turn_minutes);
    }
    for flight in &mut book.problem.flights {
        let (airport, fleet) = (Some(Some(flight.destination)), Some(Some(flight.fleet)));
        let either = || minutes.get(&(airport, None)).max(minutes.get(&(None, fleet)));
        flight.turn = *minutes.get(&(airport, fleet)).or_else(either).unwrap_or(&general);
    }
}
