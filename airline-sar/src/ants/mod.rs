//! The paper's upper-level ant colony (section 5.1): an ant for each aircraft, and a routing in
//! each iteration. Of the default search it uses only the pricing of a finished routing.

mod dead_ends;
mod walk;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_service_runtime::{Budget, Colony, Parameters, Walk};

use crate::{
    flyability::{NoPlan, first_routing},
    problem::Problem,
    routing::Routing,
    search::{Context, Found},
};

/// From a stop to the flight that follows it, or to staying on the ground.
type Arc = (usize, Option<usize>);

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
    if let rules @ [_, ..] = &problem.rules.names()[..] {
        return Err(NoPlan::Unsupported(rules.iter().map(|&rule| rule.to_owned()).collect()));
    }
    let covering = first_routing(problem, context.terms)?;
    let priced = |routing: &Routing| {
        let found = context.with_best_checks(routing);
        Walk {
            arcs: arcs(problem, routing),
            faults: found.over_limits,
            cost: found.cost.amount(),
            solution: found,
        }
    };
    let (timetable, mut rng) =
        (walk::Timetable::new(problem), Xoshiro256PlusPlus::seed_from_u64(!seed));
    let mut cheapest = f64::INFINITY;
    let iteration = |colony: &mut Colony<Arc>| {
        let mut routing = timetable.walk(context, colony);
        dead_ends::escape(context, &mut routing, &mut rng, budget);
        let walk = priced(&routing);
        if walk.faults == 0 && walk.cost < cheapest {
            cheapest = walk.cost;
            budget.note_best(cheapest);
        }
        Some(walk)
    };
    let (best, convergence) =
        Colony::new(parameters, seed).run(start.map(priced), iteration, || budget.spent());
    let best = best.unwrap_or_else(|| priced(&covering)).solution;
    context.within_limits(Found { convergence, ..best })
}

fn arcs(problem: &Problem, routing: &Routing) -> Vec<Arc> {
    let rotations = routing.0.iter().enumerate();
    let arcs = rotations.flat_map(|(aircraft, rotation)| {
        (0..=rotation.flights.len()).map(move |flown| {
            (rotation.stop(problem, aircraft, flown), rotation.flights.get(flown).copied())
        })
    });
    arcs.collect()
}
