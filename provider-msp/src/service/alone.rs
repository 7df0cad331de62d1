//! The provider by itself, for the `solve` command and the `Solve` call alike.

use tailpact_proto::provider::v1 as wire;
use tailpact_staffing::{
    Budget, Options, WorkOrder,
    internal::{Effort, Staffing},
};

use super::plan::plan;
use crate::folder::Validated;

/// With the shifts' values, the share of a time limit that goes to the staffing. They take many searches.
const SEARCH_TIME: f64 = 0.25;

pub(crate) fn solve_alone(
    problem: &Validated,
    order: WorkOrder,
    options: Options,
    shift_values: bool,
    budget: &Budget,
) -> (wire::Plan, Staffing) {
    let for_search = budget.share(if shift_values { SEARCH_TIME } else { 1.0 });
    let staffing = Staffing::find(problem, order, None, Effort::Exhaust, options, &for_search);
    (plan(problem, &staffing, problem.income(&staffing), shift_values.then_some(budget)), staffing)
}
