//! A tail that is out of service stays on the ground, at the airport if one is named.

use tailpact_shared_model::same_airport;

use super::{Airline, Findings, Route};
use crate::minute;

pub(super) fn check(airline: &Airline, route: &Route, findings: &mut Findings) {
    let tail = &route.aircraft.tail;
    for outage in airline.given.outages.iter().filter(|outage| outage.tail == *tail) {
        let (start, end) = (minute(outage.start), minute(outage.end));
        let flown =
            route.flights.iter().find(|flight| flight.departure < end && start < flight.arrival);
        if airline.is_beyond(route.aircraft, start, end)
            && flown.is_none_or(|flight| flight.held == 0)
        {
            continue;
        }
        let airport = route.ground_time(start, end).map_or("", |flown| route.after(flown).0);
        let cause = match flown {
            Some(flight) => format!("flies {:?}", flight.given.flight),
            None if outage.airport.is_empty() || same_airport(&outage.airport, airport) => continue,
            None => format!("is at {airport:?}, not {:?}", outage.airport),
        };
        let message = format!("tail {tail:?} is out of service from {start} to {end}, but {cause}");
        match flown {
            Some(_) => findings.broken(outage.break_cost, "outage", message),
            None => findings.commitment(tail, outage.break_cost, "outage", message),
        }
    }
}
