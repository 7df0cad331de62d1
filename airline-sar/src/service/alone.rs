//! The airline by itself, for the `solve` command and the `Solve` call alike.

use tailpact_proto::airline::v1 as wire;
use tailpact_routing::{
    Budget, Options,
    internal::{Attempt, Solution, Terms},
};
use tonic::Status;

use super::{
    PARTY,
    audit::audit,
    plan::{add_comparisons, decisions},
    status::{no_plan, withheld},
};
use crate::{candidate::Candidate, folder::Validated};

/// With a bound, the share of a time limit that goes to the search. The bound needs far more.
const SEARCH_TIME: f64 = 0.25;

const NOTHING_BETTER: &str = "the search found nothing cheaper than the current assignment, so every flight keeps its tail and its time";

pub(crate) fn solve_alone(
    problem: &Validated,
    options: Options,
    bound: bool,
    budget: &Budget,
) -> Result<(wire::Plan, Candidate), Status> {
    if bound && problem.retiming.is_some() {
        return Err(Status::unimplemented(
            "the lower bound does not cover retiming; leave one of them out",
        ));
    }
    let for_search = budget.share(if bound { SEARCH_TIME } else { 1.0 });
    let candidate =
        Candidate::alone(problem, &Terms::default(), Attempt::new(options, &for_search))
            .map_err(no_plan)?;
    let mut plan = decisions(problem, &candidate);
    if let Some(costs) = plan.costs.as_mut().filter(|_| bound) {
        costs.lower_bound = Some(candidate.solution.lower_bound(problem, budget).to_the_cent());
    }
    audit(problem, &plan, &candidate).map_err(withheld)?;
    add_comparisons(problem, &candidate, &mut plan);
    if problem.history.is_none() && keeps_the_current_assignment(problem, &candidate.solution) {
        tracing::warn!(party = PARTY, "{NOTHING_BETTER}");
        plan.notes.push(NOTHING_BETTER.to_owned());
    }
    plan.bound_keeps_levers = bound && problem.has_levers();
    Ok((plan, candidate))
}

fn keeps_the_current_assignment(problem: &Validated, solution: &Solution) -> bool {
    Solution::as_assigned(problem).is_some_and(|current| {
        current
            .rotations
            .iter()
            .zip(&solution.rotations)
            .all(|(current, found)| current.legs == found.legs)
    })
}
