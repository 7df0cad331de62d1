//! What a re-plan pays for the work that it moves.

use tailpact_shared_model::name_key;

use super::{case::Airline, routes::Route};

/// For the visits, slots aside, that a re-plan has and the earlier plan did not.
pub(super) fn visit_change_cost(airline: &Airline, routes: &[Route]) -> Option<f64> {
    let (each, replan) = airline.settings.visit_change_cost.zip(airline.given.replan.as_ref())?;
    let new = routes.iter().flat_map(|route| {
        route.visits.iter().filter(|visit| {
            let after =
                visit.flown.checked_sub(1).map_or("", |last| &route.flights[last].given.flight);
            !visit.is_slot
                && !replan
                    .visits
                    .iter()
                    .any(|earlier| earlier.tail == route.aircraft.tail && earlier.after == after)
        })
    });
    Some(each * new.count() as f64)
}

/// For the checks, slots aside, that a re-plan has in a ground time where the earlier plan did not.
pub(super) fn check_change_cost(airline: &Airline, routes: &[Route]) -> Option<f64> {
    let (types, replan) = (&airline.settings.check_types, airline.given.replan.as_ref()?);
    let mut cost = types.iter().find_map(|check| check.change_cost).map(|_| 0.0)?;
    for route in routes {
        let (tail, fleet) = (&route.aircraft.tail, name_key(&route.aircraft.fleet));
        let types = types.iter().filter(|check| {
            check.fleets.is_empty() || check.fleets.iter().any(|name| name_key(name) == fleet)
        });
        for visit in route.visits.iter().filter(|visit| !visit.is_slot) {
            let after =
                visit.flown.checked_sub(1).map_or("", |last| &route.flights[last].given.flight);
            let was_there = |name: &String| {
                replan.visits.iter().any(|earlier| {
                    earlier.tail == *tail && earlier.after == after && earlier.checks.contains(name)
                })
            };
            let moved = types
                .clone()
                .filter(|check| visit.jobs.contains(&check.name) && !was_there(&check.name));
            cost += moved.map(|check| check.change_cost()).sum::<f64>();
        }
    }
    Some(cost)
}
