//! Gives every flight to an aircraft that stands ready for it.

use std::collections::VecDeque;

use crate::{
    problem::Problem,
    rotation::Routing,
    timeline::{Event, events},
};

pub(super) struct Cover {
    pub(super) routing: Routing,
    /// The flights that find no aircraft on their node.
    pub(super) stranded: Vec<usize>,
    /// For each flight, whether it takes the last aircraft from its node.
    pub(super) empties: Vec<bool>,
}

/// First in, first out, but for the `open` flights. Where tails matter, a flight's own tail comes
/// first, and one that may not fly it last. Whether flights can be covered is a matter of counting
/// aircraft on each node, so if this strands one, everything does.
pub(super) fn cover(problem: &Problem, open: &[bool]) -> Cover {
    let tails_matter = !problem.rules.names().iter().all(|&name| name == "partial");
    let mut rotations = vec![Vec::new(); problem.aircraft.len()];
    let mut flown_by: Vec<Option<usize>> = vec![None; problem.flights.len()];
    flown_by.extend((0..problem.aircraft.len()).map(Some));
    let mut waiting = vec![VecDeque::<usize>::new(); problem.nodes];
    let (mut stranded, mut empties) = (Vec::new(), vec![false; problem.flights.len()]);
    for event in events(problem, &problem.stops_by_readiness()).filter(|e| !e.is_open(open)) {
        match event {
            Event::Ready { stop, node } => waiting[node].push_back(stop),
            Event::Departure { flight, node } => {
                let leg = &problem.flights[flight];
                let unwilling = |&at: &usize| {
                    let aircraft = flown_by[waiting[node][at]];
                    let mut constraints =
                        aircraft.iter().flat_map(|&a| &problem.rules.tails[a].constraints);
                    (
                        constraints.any(|constraint| constraint.kind.forbids(leg)),
                        aircraft != leg.owner.or(leg.current),
                    )
                };
                let choice = if tails_matter { waiting[node].len() } else { 0 };
                let chosen = (0..choice).min_by_key(unwilling).unwrap_or(0);
                // An open flight still counts as landing, so that it alone is blamed.
                match waiting[node].remove(chosen) {
                    Some(stop) => flown_by[flight] = flown_by[stop],
                    None => stranded.push(flight),
                }
                if let Some(aircraft) = flown_by[flight] {
                    rotations[aircraft].push(flight);
                }
                empties[flight] = waiting[node].is_empty();
            }
        }
    }
    Cover { routing: Routing::flying(rotations), stranded, empties }
}
