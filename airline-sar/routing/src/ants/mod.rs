//! The paper's upper-level ant colony (section 5.1): an ant for each aircraft, and a routing in
//! each iteration. Of the default search it uses only the pricing of a finished routing.

mod dead_ends;
mod walk;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_ant_colony::{Colony, Parameters, Walk};
use tailpact_solver_options::Budget;

use crate::{
    feasibility::first_routing,
    no_plan::{NoPlan, Reason},
    problem::Problem,
    rotation::Routing,
    search::{Context, Found},
};
use walk::Arc;

/// `start`, if given, is the best routing so far.
pub(crate) fn search(
    context: &Context,
    start: Option<&Routing>,
    parameters: Parameters,
    seed: u64,
    budget: &Budget,
) -> Result<Found, NoPlan> {
    let problem = context.problem;
    // An ant picks its next flight by delay alone, and cannot steer a tail anywhere.
    let mut rules = problem.rules.names();
    rules.extend(problem.retiming.as_ref().map(|_| "retiming"));
    rules.extend(
        problem.levers.as_ref().map(|_| "ferry, substitutes, costs, cancel_cost or break_cost"),
    );
    rules.extend(problem.programme.as_ref().map(|own| {
        if own.of_one_check { "task, or slot with its own work" } else { "check_type" }
    }));
    if !rules.is_empty() {
        return Err(NoPlan::new(
            Reason::Unsupported,
            rules.iter().map(|&rule| rule.to_owned()).collect(),
        ));
    }
    let covering = first_routing(problem, context.terms)?;
    let priced = |routing: &Routing| {
        let found = context.with_best_checks(routing);
        Walk {
            arcs: arcs(problem, routing),
            faults: found.breaches,
            cost: found.cost.amount(),
            solution: found,
        }
    };
    let (timetable, mut rng) =
        (walk::Timetable::new(problem), Xoshiro256PlusPlus::seed_from_u64(!seed));
    let mut cheapest = f64::INFINITY;
    let iteration = |colony: &mut Colony<Arc>| {
        let mut flights = timetable.walk(context, colony);
        dead_ends::escape(context, &mut flights, &mut rng, budget);
        let walk = priced(&Routing::flying(flights));
        if walk.faults == 0 && walk.cost < cheapest {
            cheapest = walk.cost;
            budget.note_best(cheapest);
        }
        Some(walk)
    };
    let (best, convergence) =
        Colony::new(parameters, seed).run(start.map(priced), iteration, || budget.spent());
    if budget.spent() {
        budget.note_cut_short();
    }
    let best = best.unwrap_or_else(|| priced(&covering)).solution;
    context.within_limits(Found { convergence, ..best })
}

fn arcs(problem: &Problem, routing: &Routing) -> Vec<Arc> {
    let arcs = routing.trips(problem).flat_map(|trip| {
        (0..=trip.flights.len())
            .map(move |flown| (trip.stop(flown), trip.flights.get(flown).copied()))
    });
    arcs.collect()
}
