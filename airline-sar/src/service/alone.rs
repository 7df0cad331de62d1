//! The airline by itself, for the `solve` command and the `Solve` call alike.

use tailpact_proto::airline::v1 as wire;
use tailpact_routing::{
    Budget, NoPlan, Options, Problem,
    internal::{Attempt, Terms, lower_bound},
};

use super::plan::plan;
use crate::candidate::Candidate;

/// With a bound, the share of a time limit that goes to the search. The bound needs far more.
const SEARCH_TIME: f64 = 0.25;

pub(crate) fn solve_alone(
    problem: &Problem,
    options: Options,
    bound: bool,
    budget: &Budget,
) -> Result<(wire::Plan, Candidate), NoPlan> {
    let for_search = budget.share(if bound { SEARCH_TIME } else { 1.0 });
    let candidate =
        Candidate::alone(problem, &Terms::standard(problem), Attempt::new(options, &for_search))?;
    let mut plan = plan(problem, &candidate);
    if let Some(costs) = plan.costs.as_mut().filter(|_| bound) {
        costs.lower_bound = Some(lower_bound(problem, &candidate.routing, budget).to_the_cent());
    }
    Ok((plan, candidate))
}
