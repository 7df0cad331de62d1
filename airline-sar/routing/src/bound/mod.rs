//! A proven lower bound on what the airline alone can pay.
//!
//! Delay, each maintenance limit and the tails' constraints are each a view of one network, in which
//! cheapest paths are easy to find. Multipliers tie the views to each other and to the flights.

mod counters;
mod delay;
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

use std::time::Instant;

use rayon::prelude::*;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use crate::{
    feasibility::empties, parameters::bound::*, problem::Problem, rotation::Routing,
    search::Effort, simulation::simulate_alone,
};
use delay::{Delay, Kept};
use multipliers::Multipliers;
use network::Network;
use paths::{Paths, PathsIn};
use view::View;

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
    let networks: Vec<_> = (0..problem.fleets.len())
        .map(|fleet| Network::new(problem, fleet, &open, &empties))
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
                of_fleet(problem, network, scale, &budget)
            };
            networks.iter().map(in_turn).collect()
        }
        None => networks
            .par_iter()
            .with_max_len(1)
            .map(|network| of_fleet(problem, network, scale, budget))
            .collect(),
    };
    Money::new(((bounds.iter().sum::<f64>() + certain.amount()) * 100.0).floor() / 100.0)
}

/// `scale` is the cost of an average flight.
fn of_fleet(problem: &Problem, network: &Network, scale: f64, budget: &Budget) -> f64 {
    let (began, allowed, edges) = (Instant::now(), budget.remaining(), network.edges.len().max(1));
    let lanes = (LANES_FOR_ALL_EDGES / edges).clamp(*LANES.start(), *LANES.end());
    let more_states =
        (STATES_FOR_ALL_EDGES / edges).clamp(*MORE_STATES.start(), *MORE_STATES.end());
    let mut kept = Kept::default();
    let delay = Delay::refined(problem, network, &mut kept, 0, |_| Some(0.0));
    let mut views: Vec<Box<dyn Paths>> = vec![Box::new(PathsIn::new(network, delay))];
    let mut work = WORK_FOR_A_VIEW + WORK_FOR_A_STATE * more_states * REFINEMENTS;
    for view in counters::views(problem, network, lanes)
        .into_iter()
        .chain(tails::view(problem, network, lanes))
    {
        work += WORK_FOR_A_VIEW + view.width(0);
        views.push(Box::new(PathsIn::new(network, view)));
    }
    let sweeps = (WORK_FOR_A_MOVE * Effort::full_moves(problem) / (work * edges) as f64)
        .min(MOST_SWEEPS.min(SWEEPS_FOR_A_VERTEX * network.vertices.len() as f64));
    let Some(mut multipliers) = Multipliers::new(network, views, budget) else {
        return 0.0;
    };
    let (mut swept, mut progress, mut refinements, mut undisturbed) = (0.0, 0.0, 0, 0.0);
    // The bound is worked out several times, in case the last sweeps go astray.
    let (mut best, mut next_bound) = (0.0_f64, FIRST_BOUND);
    while progress < 1.0 && !budget.spent() {
        if refinements < REFINEMENTS && progress >= refinements as f64 * REFINE_EVERY {
            let delay = Delay::refined(problem, network, &mut kept, more_states, |edge| {
                multipliers.toll(edge)
            });
            multipliers.views[0] = Box::new(PathsIn::new(network, delay));
            (refinements, undisturbed) = (refinements + 1, -SETTLING_SWEEPS);
        }
        let run_up = f64::max(undisturbed, 0.0);
        multipliers.coast((run_up / (run_up + 3.0)).min(MOMENTUM) as f32);
        multipliers.sweep(scale * HOT * (COLD / HOT).powf(progress));
        (swept, undisturbed) = (swept + 1.0, undisturbed + 1.0);
        progress = allowed.map_or(swept / sweeps, |allowed| {
            began.elapsed().div_duration_f64(allowed) / SWEEPING_TIME
        });
        if progress >= next_bound && progress < 1.0 {
            (best, next_bound) =
                (best.max(multipliers.bound()), progress.midpoint(1.0) + BOUND_EVERY);
        }
    }
    best.max(multipliers.bound())
}
