//! A proven lower bound on what the airline alone can pay.
//!
//! Lagrangian decomposition: delay, each maintenance limit and the tails' constraints are each a shortest path
//! subproblem on one network. Lagrange multipliers make the subproblems agree, and cover each flight once.

mod ascent;
mod buckets;
mod counters;
mod delay;
mod delay_states;
mod multipliers;
mod network;
mod paths;
mod settled;
mod soft;
mod subproblem;
mod tails;
#[cfg(test)]
mod tests;

use rayon::prelude::*;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use crate::{
    model::Problem,
    solution::{Releases, Solution},
};
use network::Network;
use settled::Settled;

impl Solution {
    /// No plan that flies the same legs at the same times as this one costs less. Running out of time only weakens it.
    pub fn lower_bound(&self, problem: &Problem, budget: &Budget) -> Money {
        let settled = &Settled::new(problem, self);
        let (empties, mut latest) = (settled.schedule.empties(), vec![0; problem.flights.len()]);
        let unchecked = self.simulate_watching(problem, Releases::NoVisits, |leg, landed| {
            leg.flight
                .inspect(|&flight| latest[flight] = landed.iter().copied().max().unwrap_or(0));
        });
        let networks = Vec::from_iter(
            (0..problem.fleets.len()).map(|fleet| Network::new(settled, fleet, &empties, &latest)),
        );
        let (certain, figures) = (settled.certain, self.simulate_alone(problem));
        let uncertain = match problem.programme.names_work {
            true => unchecked.figures.delay_cost + figures.change_cost,
            false => figures.cost() - certain,
        };
        let scale = uncertain.amount() / problem.flights.len() as f64;
        let bounds: Vec<f64> = match budget.remaining() {
            _ if uncertain <= Money::ZERO => Vec::new(),
            // In turn, so that each fleet gets its share of the time.
            Some(_) => {
                let mut edges: usize = networks.iter().map(|network| network.edges.len()).sum();
                let in_turn = |network: &Network| {
                    let budget = budget.share(network.edges.len() as f64 / edges.max(1) as f64);
                    edges -= network.edges.len();
                    ascent::bound(network, scale, &budget)
                };
                networks.iter().map(in_turn).collect()
            }
            None => networks
                .par_iter()
                .with_max_len(1)
                .map(|network| ascent::bound(network, scale, budget))
                .collect(),
        };
        Money::new(((bounds.iter().sum::<f64>() + certain.amount()) * 100.0).floor() / 100.0)
    }
}
