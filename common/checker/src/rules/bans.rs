//! A tail does not land at an airport that it is barred from.

use tailpact_proto::airline::v1::Flight;
use tailpact_shared_model::same_airport;

use super::{Airline, Findings, Route};

pub(super) fn check(airline: &Airline, route: &Route, findings: &mut Findings) {
    let tail = &route.aircraft.tail;
    let bans = || airline.given.bans.iter().filter(|ban| ban.tail == *tail);
    let words = |flight: &Flight| {
        format!(
            "tail {tail:?} is barred from {:?}, but lands {:?} there",
            flight.destination, flight.flight
        )
    };
    let flights = || route.flights.iter().map(|flight| flight.given);
    for flight in flights().filter(|flight| {
        bans()
            .any(|ban| ban.break_cost.is_none() && same_airport(&ban.airport, &flight.destination))
    }) {
        findings.breach("ban", words(flight));
    }
    // Its price is paid once, however often the tail lands there.
    for ban in bans().filter(|ban| ban.break_cost.is_some()) {
        if let Some(flight) =
            flights().find(|flight| same_airport(&ban.airport, &flight.destination))
        {
            findings.broken(ban.break_cost, "ban", words(flight));
        }
    }
}
