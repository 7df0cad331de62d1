//! A fixed flight is flown by no other tail.

use super::{Airline, Findings, Route};

pub(super) fn check(_: &Airline, route: &Route, findings: &mut Findings) {
    let tail = &route.aircraft.tail;
    for flight in route.flights.iter().map(|flight| flight.given) {
        if flight.fixed && flight.tail != *tail {
            let (name, owner) = (&flight.flight, &flight.tail);
            findings.commitment(
                owner,
                flight.break_cost,
                "fixed",
                format!("tail {tail:?} flies {name:?}, which is fixed to {owner:?}"),
            );
        }
    }
}
