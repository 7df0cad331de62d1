//! The choice between the two searches.

use tailpact_service_runtime::{Budget, Solver, Solving};

use crate::{
    ants,
    flyability::NoPlan,
    kernel::Instructions,
    problem::Problem,
    routing::Routing,
    search::{Context, Effort, Found, Terms},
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

    /// The result is never worse than `start`. The ants have their own stopping rule, and pay no
    /// heed to `effort`.
    pub(crate) fn route(
        self,
        problem: &Problem,
        terms: &Terms,
        start: Option<&Routing>,
        effort: Effort,
    ) -> Result<Found, NoPlan> {
        let context = Context::new(problem, terms, Instructions::detect());
        match self.solver {
            Solver::Ants(parameters) => {
                ants::search(&context, start, parameters, self.seed, self.budget)
            }
            _ => context.search(start, effort, self.seed, self.budget),
        }
    }
}
