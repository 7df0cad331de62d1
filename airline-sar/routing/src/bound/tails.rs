//! A view of which tail an aircraft is: its constraints, and the price of changes.

use super::{
    lanes::Lanes,
    levers,
    network::{Network, Vertex},
    soft::NEVER,
};
use crate::{activity::Activity, problem::Problem};

/// Up to `most` tails have a state of their own, those with the most constraints first. State 0
/// is for all others, and may do whatever any of them may.
pub(super) fn view(problem: &Problem, network: &Network, most: usize) -> Option<Lanes> {
    let constraints = |tail: usize| &problem.rules.tails[tail].constraints;
    let mut tails: Vec<usize> = (0..problem.aircraft.len())
        .filter(|&tail| problem.aircraft[tail].fleet == network.fleet)
        .filter(|&tail| {
            problem.rules.change_cost > 0.0
                || problem.levers.is_some()
                || !constraints(tail).is_empty()
        })
        .collect();
    tails.sort_by_key(|&tail| usize::MAX - constraints(tail).len());
    tails.truncate(most);
    tails.first()?;
    let state = |tail: usize| tails.iter().position(|&own| own == tail).map_or(0, |at| at + 1);
    let mut lanes = Lanes::new(network, tails.len() + 1);
    for (passage, &vertex) in lanes.passages.iter_mut().zip(&network.vertices) {
        let owner = match vertex {
            Vertex::Flight(flight) => problem.flights[flight].owner,
            Vertex::Slot { tail, .. } => Some(tail),
            _ => continue,
        };
        let toll = |tail: usize| match vertex {
            Vertex::Flight(flight)
                if constraints(tail)
                    .iter()
                    .any(|own| own.kind.forbids(&problem.flights[flight])) =>
            {
                NEVER
            }
            Vertex::Flight(flight) => ((Activity::Flight(flight).charge(problem, tail)
                + levers::above_least(problem, flight, tail))
                as f32)
                .next_down()
                .max(0.0),
            _ => 0.0,
        };
        passage.tolls = [0.0].into_iter().chain(tails.iter().map(|&tail| toll(tail))).collect();
        if let Some(only) = owner.map(state) {
            passage
                .tolls
                .iter_mut()
                .enumerate()
                .filter(|own| own.0 != only)
                .for_each(|own| *own.1 = NEVER);
        }
    }
    let stands =
        tails.iter().flat_map(|&tail| constraints(tail).iter().map(move |own| (tail, own.kind)));
    let stands: Vec<_> =
        stands.filter_map(|(tail, kind)| Some((state(tail), kind.stand()?))).collect();
    for (edge, restart) in network.edges.iter().zip(&mut lanes.restarts) {
        if let Vertex::Aircraft(aircraft) = network.vertices[edge.to] {
            *restart = Some(state(aircraft));
        }
        let elsewhere = stands.iter().filter(|(_, stand)| {
            edge.time.contains(&stand.from) && stand.airport.is_some_and(|at| at != edge.airport)
        });
        lanes.barred.push(elsewhere.map(|stand| stand.0).collect());
    }
    Some(lanes)
}
