//! The paper's upper-level ant colony (section 5.1): an ant for each aircraft, and a routing in
//! each iteration. Of the default search it uses only the pricing of a finished routing.

mod dead_ends;
mod walk;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_ant_colony::{Colony, Parameters, Walk};
use tailpact_solver_options::Budget;

use crate::{
    evaluation::Context,
    model::Problem,
    no_plan::{NoPlan, Reason},
    search::Found,
    solution::Solution,
};
use walk::Arc;

/// `start`, if given, is the best routing so far.
pub(crate) fn search(
    context: &Context,
    start: Option<&Solution>,
    parameters: Parameters,
    seed: u64,
    budget: &Budget,
) -> Result<Found, NoPlan> {
    let problem = context.problem;
    let rules = unsupported(problem);
    if !rules.is_empty() {
        return Err(NoPlan::new(
            Reason::Unsupported,
            rules.iter().map(|&rule| rule.to_owned()).collect(),
        ));
    }
    problem.seek_proof_of_no_plan(context.terms)?;
    let priced = |solution: &Solution| {
        let found = context.with_best_work(solution.clone());
        Walk {
            arcs: arcs(problem, solution),
            faults: found.breaches,
            cost: found.cost.amount(),
            solution: found,
        }
    };
    let (timetable, mut rng) =
        (walk::Timetable::new(problem), Xoshiro256PlusPlus::seed_from_u64(!seed));
    let mut cheapest = f64::INFINITY;
    let iteration = |colony: &mut Colony<Arc>| {
        let mut legs = timetable.walk(context, colony);
        dead_ends::escape(context, &mut legs, &mut rng, budget);
        let walk = priced(&Solution::flying(problem, legs));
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
    let best = best.unwrap_or_else(|| priced(&Solution::first_in_first_out(problem))).solution;
    match best.is_a_plan(problem) {
        true => Ok(Found { convergence, ..best }),
        false => Err(context.explain(&best, None, budget)),
    }
}

/// An ant picks its next flight by delay alone, and cannot steer a tail anywhere.
fn unsupported(problem: &Problem) -> Vec<&'static str> {
    let (rules, programme) = (&problem.rules, &problem.programme);
    let constraints = || rules.tails.iter().flat_map(|tail| &tail.constraints);
    let mut names = Vec::from_iter(constraints().map(|constraint| constraint.rule));
    let has_prices = constraints().any(|constraint| constraint.break_cost.is_some())
        || !rules.preferred_inbounds.is_empty()
        || rules.tails.iter().any(|tail| !tail.flying_rates.is_empty());
    let others = [
        (rules.tails.iter().any(|tail| tail.reserve.is_some()), "end_counters"),
        (rules.change_cost > 0.0, "change_cost"),
        (problem.replan.is_some(), "replan"),
        (rules.partial, "partial"),
        (problem.retiming.is_some(), "retiming"),
        (problem.may_hold(), "holding"),
        (!rules.closures.0.is_empty(), "closure"),
        (!rules.balances.is_empty(), "balance"),
        (
            has_prices
                || problem.has_priced_levers()
                || rules.tails.iter().any(|tail| {
                    tail.reserve.as_ref().is_some_and(|reserve| reserve.break_cost.is_some())
                }),
            "ferry, substitutes, costs, cancel_cost or break_cost",
        ),
        (programme.names_work && programme.from_shorthand, "task, or slot with its own work"),
        (!programme.from_shorthand, "check_type"),
    ];
    names.extend(others.into_iter().filter_map(|(is_used, name)| is_used.then_some(name)));
    names.sort_unstable();
    names.dedup();
    names
}

fn arcs(problem: &Problem, solution: &Solution) -> Vec<Arc> {
    let arcs = solution.trips(problem).flat_map(|trip| {
        let stop = move |flown: usize| {
            trip.inbound(flown).flight.unwrap_or(problem.flights.len() + trip.aircraft)
        };
        (0..=trip.legs.len())
            .map(move |flown| (stop(flown), trip.legs.get(flown).and_then(|leg| leg.flight)))
    });
    arcs.collect()
}
