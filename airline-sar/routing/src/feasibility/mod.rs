//! A first routing that covers every flight, and proofs that no routing exists.

mod constraints;
mod counters;
mod cover;
mod fewest_open;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use crate::{
    no_plan::{NoPlan, Reason},
    problem::{Flight, Problem},
    rotation::Routing,
    terms::Terms,
};
use cover::{Cover, cover};

pub(crate) use constraints::unmeetable;
pub(crate) use fewest_open::{fewest_open, needed_ferries};

/// Covers every flight, with no checks yet, unless it can be shown that no plan exists.
pub fn first_routing(problem: &Problem, terms: &Terms) -> Result<Routing, NoPlan> {
    let Cover { routing, stranded, empties } = cover(problem, &[]);
    let mut causes = unmeetable(problem, Some(&empties[..]).filter(|_| stranded.is_empty()));
    let kept = problem.flights.iter().filter(|leg| problem.is_private(leg.from));
    let kept = kept.map(|leg| (leg.fleet, leg.origin)).collect();
    causes.extend(
        stranded.iter().map(|&flight| no_aircraft(problem, &problem.flights[flight], &kept)),
    );
    if stranded.is_empty() {
        causes.extend(constraints::without_room(problem, &routing));
        causes.extend(counters::over_limits(problem, terms, empties));
    }
    if causes.is_empty() { Ok(routing) } else { Err(NoPlan::new(Reason::Impossible, causes)) }
}

/// With no heed to limits or rules. None if there are too few aircraft.
pub(crate) fn covering(problem: &Problem) -> Option<Routing> {
    Some(cover(problem, &[])).filter(|own| own.stranded.is_empty()).map(|own| own.routing)
}

/// For each flight, whether it takes the last aircraft from its node when the `open` ones are not flown.
pub(crate) fn empties(problem: &Problem, open: &[bool]) -> Vec<bool> {
    cover(problem, open).empties
}

/// `kept` are the places where a connection is kept.
fn no_aircraft(problem: &Problem, flight: &Flight, kept: &HashSet<(usize, usize)>) -> String {
    format!(
        "flight {:?} leaves {:?} at {}, but no aircraft of fleet {:?} is at that airport by then{}",
        flight.name,
        problem.airports[flight.origin],
        flight.departure,
        problem.fleets[flight.fleet],
        if kept.contains(&(flight.fleet, flight.origin)) {
            " and free of a kept connection"
        } else {
            ""
        }
    )
}
