//! The levers' part of the bound. Preferences that were not waived are left out, which only lowers it.

use tailpact_shared_model::Money;

use crate::{problem::Problem, rotation::Routing};

fn flying_cost(problem: &Problem, flight: usize, tail: usize) -> f64 {
    problem.levers.as_ref().map_or(0.0, |levers| {
        Money::new(levers.tails[tail].flying_cost(&problem.flights[flight])).amount()
    })
}

/// Of the cheapest tail in its fleet.
fn least(problem: &Problem, flight: usize) -> f64 {
    let able = (0..problem.aircraft.len())
        .filter(|&tail| problem.aircraft[tail].fleet == problem.flights[flight].fleet);
    able.map(|tail| flying_cost(problem, flight, tail)).reduce(f64::min).unwrap_or(0.0)
}

pub(super) fn above_least(problem: &Problem, flight: usize, tail: usize) -> f64 {
    problem
        .levers
        .as_ref()
        .map_or(0.0, |_| flying_cost(problem, flight, tail) - least(problem, flight))
}

/// What every plan pays that flies the same flights as `routing`.
pub(super) fn certain_costs(problem: &Problem, routing: &Routing) -> Money {
    if problem.levers.is_none() {
        return Money::ZERO;
    }
    let (costs, flown) =
        (routing.lever_costs(problem), routing.0.iter().flat_map(|rotation| rotation.flights()));
    let others =
        flown.map(|flight| least(problem, flight)).chain(problem.waived.iter().map(|own| own.cost));
    costs.ferry + costs.fleet + costs.cancel + others.map(Money::new).sum()
}
