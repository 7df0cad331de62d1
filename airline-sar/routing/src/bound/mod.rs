//! A proven lower bound on what the airline alone can pay.
//!
//! Delay, each maintenance limit and the tails' constraints are each a view of one network, in which
//! cheapest paths are easy to find. Multipliers tie the views to each other and to the flights.

mod ascent;
mod counters;
mod delay;
mod delay_states;
mod lanes;
mod levers;
mod multipliers;
mod network;
mod paths;
mod programme;
mod soft;
mod tails;
#[cfg(test)]
mod tests;
mod view;

use rayon::prelude::*;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use crate::{
    feasibility::empties,
    problem::Problem,
    rotation::Routing,
    simulation::{Releases, simulate_alone, simulate_watching},
};
use network::Network;

pub(crate) use ascent::Stage;

/// No plan that flies the same flights as `routing` costs less. Running out of time only weakens it.
pub fn lower_bound(problem: &Problem, routing: &Routing, budget: &Budget) -> Money {
    if let Some(own) = &problem.programme {
        let flights = Routing::flying(
            routing.0.iter().map(|rotation| rotation.flights().collect()).collect(),
        );
        return lower_bound(&programme::left_aside(problem), &flights, budget)
            + programme::certain_fees(problem, own);
    }
    let mut open = vec![false; problem.flights.len()];
    routing.open_flights(problem).into_iter().for_each(|flight| open[flight] = true);
    let empties = empties(problem, &open);
    let mut latest = vec![0; problem.flights.len()];
    simulate_watching(problem, routing, Releases::NoChecks, |flight, landed| {
        latest[flight] = landed.iter().copied().max().unwrap_or(0);
    });
    let networks: Vec<_> = (0..problem.fleets.len())
        .map(|fleet| Network::new(problem, fleet, &open, &empties, &latest))
        .collect();
    let certain = levers::certain_costs(problem, routing);
    let cost = simulate_alone(problem, routing).cost() - certain;
    let scale = cost.amount() / problem.flights.len() as f64;
    if cost == Money::ZERO {
        return certain;
    }
    let bounds: Vec<f64> = match budget.remaining() {
        // In turn, so that no fleet finds the time gone.
        Some(_) => {
            let mut edges: usize = networks.iter().map(|network| network.edges.len()).sum();
            let in_turn = |network: &Network| {
                let budget = budget.share(network.edges.len() as f64 / edges.max(1) as f64);
                edges -= network.edges.len();
                ascent::bound(problem, network, scale, &budget)
            };
            networks.iter().map(in_turn).collect()
        }
        None => networks
            .par_iter()
            .with_max_len(1)
            .map(|network| ascent::bound(problem, network, scale, budget))
            .collect(),
    };
    Money::new(((bounds.iter().sum::<f64>() + certain.amount()) * 100.0).floor() / 100.0)
}
