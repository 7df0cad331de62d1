//! The subproblem of which tail an aircraft is: its constraints, and the price of changes.

use super::{
    buckets::ResourceBuckets,
    network::{Network, Vertex},
    soft::NEVER,
};

/// Up to `most` tails have a state of their own, those with the most constraints first. State 0
/// is for all others, and may do whatever any of them may.
pub(super) fn subproblem<'a>(network: &'a Network, most: usize) -> Option<ResourceBuckets<'a>> {
    let (settled, problem) = (network.settled, network.settled.problem);
    let rules = &problem.rules;
    let constraints = |tail: usize| &settled.tails[tail].constraints;
    let has_prices =
        rules.change_cost > 0.0 || rules.tails.iter().any(|tail| !tail.flying_rates.is_empty());
    let mut tails = Vec::from_iter(
        settled.tails_of(network.fleet).filter(|&tail| has_prices || !constraints(tail).is_empty()),
    );
    tails.sort_by_key(|&tail| usize::MAX - constraints(tail).len());
    tails.truncate(most);
    tails.first()?;
    let state = |tail: usize| tails.iter().position(|&other| other == tail).map_or(0, |at| at + 1);
    let mut buckets = ResourceBuckets::new(network, tails.len() + 1);
    for (extension, &vertex) in buckets.extensions.iter_mut().zip(&network.vertices) {
        let owner = match vertex {
            Vertex::Leg(leg) => leg.flight.and_then(|flight| problem.flights[flight].owner),
            Vertex::Slot { tail, .. } => Some(tail),
            _ => continue,
        };
        let cost = |tail: usize| match vertex {
            Vertex::Leg(leg) if constraints(tail).iter().any(|kind| kind.forbids(&leg)) => NEVER,
            Vertex::Leg(leg) => {
                let is_moved =
                    leg.flight.is_some_and(|flight| problem.flights[flight].is_moved_to(tail));
                let above_least = rules.tails[tail].flying_cost(&leg)
                    - settled.least_flying_cost(&leg, network.fleet);
                ((rules.change_cost * f64::from(is_moved) + above_least.amount()) as f32)
                    .next_down()
                    .max(0.0)
            }
            _ => 0.0,
        };
        extension.costs = [0.0].into_iter().chain(tails.iter().map(|&tail| cost(tail))).collect();
        if let Some(only) = owner.map(state) {
            extension
                .costs
                .iter_mut()
                .enumerate()
                .filter(|&(state, _)| state != only)
                .for_each(|(_, cost)| *cost = NEVER);
        }
    }
    let stands =
        tails.iter().flat_map(|&tail| constraints(tail).iter().map(move |kind| (tail, kind)));
    let stands: Vec<_> =
        stands.filter_map(|(tail, kind)| Some((state(tail), kind.stand()?))).collect();
    for (edge, reset) in network.edges.iter().zip(&mut buckets.resets) {
        if let Vertex::Aircraft(aircraft) = network.vertices[edge.to] {
            *reset = Some(state(aircraft));
        }
        let elsewhere = stands.iter().filter(|(_, stand)| {
            edge.time.contains(&stand.from) && stand.airport.is_some_and(|at| at != edge.airport)
        });
        buckets.barred.push(elsewhere.map(|&(state, _)| state).collect());
    }
    Some(buckets)
}
