//! Chooses which levers to pull: ferries, other fleets, cancellations, and slots or reserves to do without.
//!
//! The usual search knows none of them. It gives first plans, a slower search that knows them all improves on
//! the best, and the usual one then goes on with the problem as amended.

mod anneal;
mod itinerary;
mod pricer;
mod starts;
mod state;
mod transfer;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_solver_options::Solver;

use crate::{
    amendments::Amendments,
    feasibility::first_routing,
    kernel::Instructions,
    no_plan::{NoPlan, Reason},
    parameters::recovery::{LAST_HEAT, LAST_LENGTH, LEVER_TIME, START_TIME},
    problem::Problem,
    retiming::Timed,
    rotation::Routing,
    search::{Context, Effort},
    solver::Attempt,
    terms::Terms,
};
use pricer::Pricer;
use starts::{all_waived, as_assigned, hardened};
use state::State;

impl Problem {
    /// Whether a plan may be of the problem as amended, or cancel a flight.
    #[doc(hidden)]
    pub fn has_levers_to_pull(&self) -> bool {
        self.may_change_flights() || !all_waived(self).waived.is_empty()
    }

    /// Whether a lever may fly a flight that could otherwise not be flown, or leave one open.
    fn may_change_flights(&self) -> bool {
        self.levers.as_ref().is_some_and(|levers| {
            levers.ferry.is_some()
                || levers
                    .flights
                    .iter()
                    .any(|own| own.cancel_cost.is_some() || !own.substitutes.is_empty())
        })
    }
}

impl Attempt<'_> {
    /// The best plan from nothing. It is of the problem as amended.
    pub fn plan(
        self,
        problem: &Problem,
        terms_of: &dyn Fn(&Problem) -> Terms,
    ) -> Result<(Amendments, Timed), NoPlan> {
        let hard = hardened(problem);
        if self.solver != Solver::Anneal || !(problem.may_change_flights() || hard.is_some()) {
            return Ok((
                Amendments::default(),
                self.route_and_time(problem, terms_of, None, Effort::FULL)?,
            ));
        }
        let (amendments, routing) = self.pull_levers(problem, hard, terms_of)?;
        let effort = Effort { heat: LAST_HEAT, length: LAST_LENGTH };
        let timed =
            self.route_and_time(&problem.amended(&amendments), terms_of, Some(&routing), effort)?;
        Ok((amendments, timed))
    }

    fn pull_levers(
        self,
        problem: &Problem,
        hard: Option<Problem>,
        terms_of: &dyn Fn(&Problem) -> Terms,
    ) -> Result<(Amendments, Routing), NoPlan> {
        let eased = problem.amended(&all_waived(problem));
        let may_be_whole = match first_routing(&eased, &terms_of(&eased)) {
            Err(proof)
                if !(problem.rules.partial
                    || problem.may_change_flights()
                    || problem.retiming.is_some()) =>
            {
                return Err(proof);
            }
            first => first.is_ok(),
        };
        let mut pricer = Pricer::new(problem, terms_of);
        let mut starts = Vec::from_iter(State::new(problem, &mut pricer, as_assigned(problem)));
        let budget = || self.budget.share(START_TIME);
        let ferried = Attempt { budget: &budget(), ..self }
            .ferries_by_counting(problem)
            .map(|own| problem.amended(&own));
        let wanted = [
            hard.filter(|_| may_be_whole).and_then(|hard| {
                Attempt { budget: &budget(), ..self }.whole_start(&hard, terms_of)
            }),
            ferried
                .as_ref()
                .map(|own| Attempt { budget: &budget(), ..self }.partial_start(own, terms_of)),
            (may_be_whole || ferried.is_none())
                .then(|| Attempt { budget: &budget(), ..self }.partial_start(&eased, terms_of)),
        ];
        starts.extend(
            wanted
                .into_iter()
                .flatten()
                .filter_map(|wanted| State::new(problem, &mut pricer, wanted)),
        );
        let start = starts
            .into_iter()
            .min_by_key(|start| start.rank)
            .ok_or_else(|| NoPlan::new(Reason::NotFound, Vec::new()))?;
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let best =
            anneal::improve(problem, &mut pricer, start, &mut rng, &self.budget.share(LEVER_TIME));
        let (amendments, routing) = best.amendments(problem);
        let mut causes = Vec::new();
        if best.rank.breaches > 0 {
            let amended = problem.amended(&amendments);
            let terms = terms_of(&amended);
            let context = Context::new(&amended, &terms, Instructions::detect()).leaving_open();
            causes = context.with_best_checks(&routing).routing.breaches(&amended, true);
        }
        let unflown = best
            .open
            .iter()
            .filter(|&&flight| !problem.rules.partial && problem.cancel_cost(flight).is_none());
        causes.extend(
            unflown.map(|&flight| format!("nobody flies {:?}", problem.flights[flight].name)),
        );
        match causes.is_empty() {
            true => Ok((amendments, routing)),
            false => Err(NoPlan {
                partial: problem.rules.partial,
                ..NoPlan::new(Reason::NotFound, causes)
            }),
        }
    }
}
