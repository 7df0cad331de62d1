//! The three maintenance limits, and the least number of visits.

use super::{
    Findings,
    case::{Airline, minute},
    routes::Route,
};

pub(super) fn check(airline: &Airline, routes: &[Route], findings: &mut Findings) {
    let check = &airline.check;
    let limits = [
        ("max_flying_hours", "minutes of flying", check.max_flying_hours() * 60.0),
        ("max_takeoffs", "take-offs", f64::from(check.max_takeoffs())),
        ("max_days", "minutes", check.max_days() * 1440.0),
    ];
    for tail in airline.aircraft.keys() {
        let visits = routes
            .iter()
            .find(|route| route.aircraft.tail == *tail)
            .map_or(0, |route| route.visits.len());
        if visits < check.min_visits as usize {
            findings.breach(
                "min_visits",
                format!("tail {tail:?} has {visits} visits, and needs {}", check.min_visits),
            );
        }
    }
    for route in routes {
        let aircraft = route.aircraft;
        let (mut flying, mut takeoffs) =
            (f64::from(aircraft.flying_minutes), f64::from(aircraft.takeoffs));
        let mut since = minute(aircraft.last_check);
        // Once over a limit, every flight until the next check is. The first says it all.
        let mut reported = [false; 3];
        for (flown, flight) in route.flights.iter().enumerate() {
            if let Some(visit) = route.visits.get(&flown) {
                (flying, takeoffs, since, reported) = (0.0, 0.0, visit.arrival, [false; 3]);
            }
            flying += f64::from(flight.arrival - flight.departure);
            takeoffs += 1.0;
            let counters = [flying, takeoffs, f64::from(flight.arrival - since)];
            for (((rule, unit, limit), counter), reported) in
                limits.into_iter().zip(counters).zip(&mut reported)
            {
                if counter > limit && !std::mem::replace(reported, true) {
                    let (tail, name) = (&aircraft.tail, &flight.given.flight);
                    findings.breach(rule, format!("tail {tail:?} lands {name:?} with {counter} {unit} since its check; the limit is {limit:.0}"));
                }
            }
        }
    }
}
