//! A tail does not land at an airport that it is barred from.

use tailpact_shared_model::same_airport;

use super::{Airline, Findings, Route};

pub(super) fn check(airline: &Airline, route: &Route, findings: &mut Findings) {
    let tail = &route.aircraft.tail;
    for flight in route.flights.iter().map(|flight| flight.given) {
        let (name, airport) = (&flight.flight, &flight.destination);
        if airline
            .given
            .bans
            .iter()
            .any(|ban| ban.tail == *tail && same_airport(&ban.airport, airport))
        {
            findings.breach(
                "ban",
                format!("tail {tail:?} is barred from {airport:?}, but lands {name:?} there"),
            );
        }
    }
}
