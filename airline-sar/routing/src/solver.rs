//! The choice between the two searches.

use tailpact_solver_options::{Budget, Options, Solver};

use crate::{
    ants,
    kernel::Instructions,
    no_plan::NoPlan,
    problem::Problem,
    rotation::Routing,
    search::{Context, Effort, Found, search_partial},
    terms::Terms,
};

#[derive(Clone, Copy)]
pub struct Attempt<'a> {
    pub solver: Solver,
    pub seed: u64,
    pub budget: &'a Budget,
}

impl<'a> Attempt<'a> {
    pub fn new(options: impl Into<Options>, budget: &'a Budget) -> Self {
        let Options { solver, seed, .. } = options.into();
        Self { solver, seed, budget }
    }

    /// The result is never worse than `start`, and leaves no other flight open. The ants have their
    /// own stopping rule, and pay no heed to `effort`.
    pub fn route(
        self,
        problem: &Problem,
        terms: &Terms,
        start: Option<&Routing>,
        effort: Effort,
    ) -> Result<Found, NoPlan> {
        let context = Context::new(problem, terms, Instructions::detect());
        let effort = effort.for_problem(problem);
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
