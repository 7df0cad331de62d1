//! The choice between the two searches.

use tailpact_service_runtime::{Budget, Solver, Solving};

use crate::{
    ants,
    flyability::NoPlan,
    kernel::Instructions,
    problem::Problem,
    routing::Routing,
    search::{Context, Effort, Found, Terms, search_partial},
};

#[derive(Clone, Copy)]
pub(crate) struct Attempt<'a> {
    pub(crate) solver: Solver,
    pub(crate) seed: u64,
    pub(crate) budget: &'a Budget,
}

impl<'a> Attempt<'a> {
    pub(crate) fn new(solving: Solving, budget: &'a Budget) -> Self {
        Self { solver: solving.solver, seed: solving.seed, budget }
    }

    /// The result is never worse than `start`, and leaves no other flight open. The ants have their
    /// own stopping rule, and pay no heed to `effort`.
    pub(crate) fn route(
        self,
        problem: &Problem,
        terms: &Terms,
        start: Option<&Routing>,
        effort: Effort,
    ) -> Result<Found, NoPlan> {
        let context = Context::new(problem, terms, Instructions::detect());
        match (self.solver, start) {
            (Solver::Ants(parameters), _) => {
                ants::search(&context, start, parameters, self.seed, self.budget)
            }
            (_, None) if problem.rules.partial => {
                search_partial(context, effort, self.seed, self.budget)
            }
            (_, Some(partial)) if !partial.open_flights(problem).is_empty() => {
                context.leaving_open().search(start, effort, self.seed, self.budget)
            }
            _ => context.search(start, effort, self.seed, self.budget),
        }
    }
}
