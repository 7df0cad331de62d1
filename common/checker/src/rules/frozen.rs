//! In a re-plan's frozen hours, a flight keeps its tail.

use super::{Airline, Findings, Route};
use crate::minute;

pub(super) fn check(airline: &Airline, route: &Route, findings: &mut Findings) {
    let (hours, now) = (
        airline.settings.frozen_hours(),
        airline.given.replan.as_ref().and_then(|replan| replan.now),
    );
    let (tail, end) = (&route.aircraft.tail, minute(now) + (hours * 60.0).round() as i32);
    for flight in
        route.flights.iter().map(|flight| flight.given).take_while(|_| hours > 0.0 && now.is_some())
    {
        if minute(flight.departure) < end && !flight.fixed && ![tail, ""].contains(&&*flight.tail) {
            let (name, owner) = (&flight.flight, &flight.tail);
            let message = format!("tail {tail:?} flies {name:?}, which is frozen on {owner:?}");
            findings.commitment(owner, None, "frozen", message);
        }
    }
}
