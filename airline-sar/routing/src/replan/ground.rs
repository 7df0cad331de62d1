//! What keeps an aircraft on the ground, by the names that the case uses.

use tailpact_shared_model::{Minute, name_key, same_airport};

use crate::input::{Case, Closure};

pub(super) fn turn(case: &Case, fleet: &str, airport: &str) -> i32 {
    let settings = &case.settings;
    let stated = |airport: &str, fleet: &str| {
        let mut turns = settings.turns.iter();
        turns
            .find(|turn| {
                same_airport(&turn.airport, airport) && name_key(&turn.fleet) == name_key(fleet)
            })?
            .minutes
    };
    stated(airport, fleet)
        .or(stated(airport, "").max(stated("", fleet)))
        .or(settings.turn_minutes)
        .unwrap_or(0)
}

/// The first time from `time` on at which `airport` is open, by the closures that have begun at `known_at`.
pub(super) fn opens(case: &Case, airport: &str, mut time: Minute, known_at: Minute) -> Minute {
    let holds = |closure: &Closure, time: Minute| {
        closure.start <= Some(time.min(known_at))
            && Some(time) < closure.end
            && same_airport(&closure.airport, airport)
    };
    while let Some(end) =
        case.closures.iter().find(|closure| holds(closure, time)).and_then(|closure| closure.end)
    {
        time = end;
    }
    time
}
