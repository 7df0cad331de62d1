//! The three maintenance limits, and the least number of visits.

use tailpact_shared_model::Minute;

use super::{Findings, case::Airline, minute, routes::Route};

/// The rule, the unit of its counter, and the limit less any margin.
pub(super) fn limits(airline: &Airline, route: &Route) -> [(&'static str, &'static str, f64); 3] {
    let check = airline.check_of(route.aircraft);
    // In binary, 4.1 days come to a hair under their 5,904 minutes.
    let whole = |minutes: f64| (minutes + 1e-6).floor();
    [
        ("max_flying_hours", "minutes of flying", whole(check.max_flying_hours() * 60.0)),
        ("max_takeoffs", "take-offs", f64::from(check.max_takeoffs())),
        ("max_days", "minutes", whole(check.max_days() * 1440.0)),
    ]
    .map(|(rule, unit, limit)| (rule, unit, airline.less_margin(limit)))
}

/// The counters at `time`, after `flown` flights and the visits before the position `until`.
pub(super) fn counters(route: &Route, flown: usize, until: usize, time: Minute) -> [f64; 3] {
    let aircraft = route.aircraft;
    let (from, flying, takeoffs, since) =
        match route.visits.iter().rfind(|visit| visit.flown < until) {
            Some(visit) => (visit.flown, 0, 0, visit.arrival),
            None => (0, aircraft.flying_minutes, aircraft.takeoffs, minute(aircraft.last_check)),
        };
    let flights = &route.flights[from..flown];
    let block: f64 =
        flights.iter().map(|flight| f64::from(flight.arrival - flight.departure)).sum();
    [f64::from(flying) + block, f64::from(takeoffs) + flights.len() as f64, f64::from(time - since)]
}

pub(super) fn check(airline: &Airline, routes: &[Route], findings: &mut Findings) {
    for route in routes {
        let (tail, visits, least) =
            (&route.aircraft.tail, route.visits.len(), airline.check.min_visits);
        if visits < least as usize {
            findings.breach(
                "min_visits",
                format!("tail {tail:?} has {visits} visits, and needs {least}"),
            );
        }
        // Once over a limit, every flight until the next check is. The first says it all.
        let mut reported = [false; 3];
        for (flown, flight) in route.flights.iter().enumerate() {
            if !route.visits_after(flown).is_empty() {
                reported = [false; 3];
            }
            let counters = counters(route, flown + 1, flown + 1, flight.arrival);
            for (((rule, unit, limit), counter), reported) in
                limits(airline, route).into_iter().zip(counters).zip(&mut reported)
            {
                if counter > limit && !std::mem::replace(reported, true) {
                    let name = &flight.given.flight;
                    findings.breach(
                        rule,
                        format!(
                            "tail {tail:?} lands {name:?} with {counter} {unit} since its check; \
                             the limit is {limit:.0}{}",
                            airline.margin_words()
                        ),
                    );
                }
            }
        }
    }
}
