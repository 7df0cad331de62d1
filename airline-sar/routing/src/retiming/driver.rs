//! Rotations and times together: each is searched in turn, on what the other has found.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::{
    descent::Bar,
    expected::{Expected, stays},
    joint::Annealer,
    timing::Timing,
};
use crate::{
    feasibility::first_routing,
    kernel::Instructions,
    no_plan::{NoPlan, Reason},
    parameters::retiming::*,
    problem::{Problem, Retiming},
    rotation::Routing,
    search::{Context, Effort, Found},
    solver::Attempt,
    terms::Terms,
};

/// A routing of the problem at these times.
pub struct Timed {
    pub found: Found,
    /// As [`Problem::retimed`] takes them.
    pub shifts: Vec<i32>,
}

/// The terms for the problem at any times.
type TermsOf<'a> = &'a dyn Fn(&Problem) -> Terms;

#[derive(Clone)]
struct Solution {
    problem: Problem,
    found: Found,
}

struct Search<'a> {
    attempt: Attempt<'a>,
    retiming: &'a Retiming,
    terms_of: TermsOf<'a>,
    rng: Xoshiro256PlusPlus,
    best: Option<Solution>,
    /// As the last descent found it.
    bar: Option<Bar>,
}

impl Attempt<'_> {
    /// As `route`, but flights may also be moved from their times in `problem`, if it allows that.
    pub fn route_and_time(
        self,
        problem: &Problem,
        terms_of: TermsOf,
        start: Option<&Routing>,
        effort: Effort,
    ) -> Result<Timed, NoPlan> {
        let Some(retiming) = &problem.retiming else {
            return Ok(Timed {
                found: self.route(problem, &terms_of(problem), start, effort)?,
                shifts: Vec::new(),
            });
        };
        let budget = &self.budget.share(if start.is_some() { WARM_TIME } else { FIRST_TIME });
        let first = Attempt { budget, ..self }.route(problem, &terms_of(problem), start, effort);
        let mut search = Search {
            attempt: self,
            retiming,
            terms_of,
            rng: Xoshiro256PlusPlus::seed_from_u64(self.seed),
            best: None,
            bar: None,
        };
        let failure = match first {
            Err(no_plan) if no_plan.reason == Reason::Unsupported => return Err(no_plan),
            Err(no_plan) => Some(no_plan),
            Ok(found) => {
                search.offer(Solution { problem: problem.clone(), found });
                None
            }
        };
        if start.is_none() {
            search.make_room(problem, effort);
        }
        let restarts = (RESTARTS_BY_FLIGHTS / problem.flights.len().pow(2)).min(MOST_RESTARTS)
            / if start.is_some() { WARM_RESTARTS_ONE_IN } else { 1 };
        // A plan that has been proposed keeps its open flights.
        if start.is_none() || search.is_whole() {
            search.restart(problem, restarts);
        }
        if let Some(best) = search.best.clone() {
            search.time(&best.problem, &best.found.routing);
        }
        if start.is_none() {
            search.turn(None, SECOND, effort, SECOND_TIME);
            let joint = search.anneal_jointly(effort);
            search.turn(joint, LAST, effort, LAST_TIME);
        }
        search.polish(restarts * SHAKES_FOR_A_RESTART);
        match (search.best, failure) {
            (Some(best), _) => Ok(Timed { shifts: best.problem.shifts(), found: best.found }),
            (None, failure) => Err(unproved(failure)),
        }
    }
}

/// What is proved at some times says nothing of others.
fn unproved(failure: Option<NoPlan>) -> NoPlan {
    let mut no_plan = failure.unwrap_or_else(|| NoPlan::new(Reason::NotFound, Vec::new()));
    (no_plan.reason, no_plan.retimed) = (Reason::NotFound, true);
    no_plan
}

impl Solution {
    fn rank(&self) -> (usize, Money, i64) {
        let open = self.found.routing.open_flights(&self.problem).len();
        (open, self.found.cost + self.problem.retiming_cost(), self.problem.minutes_moved())
    }
}

impl Search<'_> {
    fn offer(&mut self, solution: Solution) {
        if self.best.as_ref().is_none_or(|best| solution.rank() < best.rank()) {
            self.best = Some(solution);
        }
    }

    fn route(
        &mut self,
        problem: &Problem,
        start: Option<&Routing>,
        effort: Effort,
        budget: &Budget,
    ) -> Option<Found> {
        let attempt = Attempt { seed: self.rng.random(), budget, ..self.attempt };
        attempt.route(problem, &(self.terms_of)(problem), start, effort).ok()
    }

    /// From nothing, but with no second try and no search for the causes of a failure.
    fn route_afresh(
        &mut self,
        problem: &Problem,
        effort: Effort,
        budget: &Budget,
    ) -> Option<Found> {
        let first = first_routing(problem, &(self.terms_of)(problem))
            .ok()
            .filter(|_| !problem.rules.partial);
        (first.is_some() || problem.rules.partial)
            .then(|| self.route(problem, first.as_ref(), effort, budget))?
    }

    /// Offers `routing` at its best times, with its checks placed anew, if it can be flown at those.
    fn time(&mut self, problem: &Problem, routing: &Routing) {
        self.time_by(problem, routing, |search, timing| {
            search.bar = Some(timing.descend(search.retiming, search.attempt.budget))
        });
    }

    fn time_by(
        &mut self,
        problem: &Problem,
        routing: &Routing,
        choose: impl FnOnce(&mut Self, &mut Timing),
    ) -> Option<Solution> {
        let terms = (self.terms_of)(problem);
        let expect = |problem: &Problem, check, _| Expected::on(&terms, problem, check);
        let mut timing = Timing::new(problem, self.retiming, routing, &expect);
        choose(self, &mut timing);
        let moved = problem.retimed(&timing.problem.shifts()).into_owned();
        let routing = routing.renumbered(problem, &moved);
        if routing.trips(&moved).any(|trip| trip.missed_connection().is_some()) {
            return None;
        }
        let terms = (self.terms_of)(&moved);
        let context = Context::new(&moved, &terms, Instructions::detect());
        let context =
            if routing.open_flights(&moved).is_empty() { context } else { context.leaving_open() };
        let found = context.with_best_checks(&routing);
        (found.breaches == 0)
            .then_some(Solution { problem: moved, found })
            .inspect(|solution| self.offer(solution.clone()))
    }

    fn is_whole(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.rank().0 == 0)
    }

    /// Where the stated times leave no plan or flights open: plans as if ground times were longer, and then
    /// moves flights to make them so.
    fn make_room(&mut self, problem: &Problem, effort: Effort) {
        let (step, widest) = (self.retiming.step, self.retiming.widest);
        let mut tries = [step, (widest / 2 / step).max(1) * step, widest].to_vec();
        tries.dedup();
        for minutes in tries.into_iter().filter(|&minutes| minutes <= widest) {
            for turn_minutes in [0, minutes] {
                if self.is_whole() || self.attempt.budget.spent() {
                    return;
                }
                let eased =
                    problem.clone().with_shorter_checks(minutes).with_shorter_turns(turn_minutes);
                let effort = Effort { length: effort.length * EASED_LENGTH, ..effort };
                if let Some(found) =
                    self.route_afresh(&eased, effort, &self.attempt.budget.share(EASED_TIME))
                {
                    self.time(problem, &found.routing);
                }
            }
        }
    }

    /// A small case starts again from other times, since its best plan may need several moves that are each of
    /// no use alone.
    fn restart(&mut self, problem: &Problem, restarts: usize) {
        for left in (1..=restarts).rev() {
            if self.attempt.budget.spent() {
                return self.attempt.budget.note_cut_short();
            }
            let budget = self.attempt.budget.share(RESTART_TIME / left as f64);
            let (nobody, expect) = (Routing::default(), |_: &Problem, _, _| Expected::default());
            let mut timing = Timing::new(problem, self.retiming, &nobody, &expect);
            timing.shake(self.retiming, self.rng.random_range(0.0..2.0), &mut self.rng);
            let shaken = problem.retimed(&timing.problem.shifts());
            let minutes = self.rng.random_range(0..=self.retiming.widest) * (left % 2) as i32;
            let eased =
                Problem::clone(&shaken).with_shorter_checks(minutes).with_shorter_turns(minutes);
            if let Some(found) = self.route_afresh(&eased, RESTART, &budget) {
                self.time(&shaken, &found.routing);
            }
        }
    }

    /// The same for the best rotations' times alone.
    fn polish(&mut self, shakes: usize) {
        for _ in 0..shakes {
            let Some(best) = self.best.clone().filter(|_| !self.attempt.budget.spent()) else {
                return;
            };
            // Other times may put the checks elsewhere.
            let shaken = self.time_by(&best.problem, &best.found.routing, |search, timing| {
                timing.shake(search.retiming, search.rng.random(), &mut search.rng)
            });
            if let Some(Solution { problem, found }) = shaken {
                self.time_by(&problem, &found.routing, |search, timing| {
                    timing.settle(search.retiming, Bar::of(search.retiming), search.attempt.budget);
                });
            }
        }
    }

    /// Searches for rotations at the best times so far, from a `start` of its own if it has one, and times those.
    fn turn(&mut self, start: Option<(Problem, Routing)>, turn: Effort, effort: Effort, time: f64) {
        let best = || self.best.clone().map(|best| (best.problem, best.found.routing));
        let Some((problem, routing)) = start.or_else(best) else { return };
        let effort = Effort { heat: turn.heat * effort.heat, length: turn.length * effort.length };
        if let Some(found) =
            self.route(&problem, Some(&routing), effort, &self.attempt.budget.share(time))
        {
            self.time(&problem, &found.routing);
        }
    }

    /// Other times and connections, found together. None where it matters which tail flies what.
    fn anneal_jointly(&mut self, effort: Effort) -> Option<(Problem, Routing)> {
        let Solution { problem, found } = self.best.as_ref().filter(|_| self.is_whole())?;
        if problem.rules.change_price() > 0.0
            || problem.levers.is_some()
            || problem.rules.tails.iter().any(|tail| !tail.constraints.is_empty())
        {
            return None;
        }
        let stays = stays(problem, &(self.terms_of)(problem), &found.routing);
        let annealer = Annealer::new(
            problem,
            self.retiming,
            (&found.routing, &stays),
            self.bar?,
            self.rng.random(),
        );
        let (shifts, routing) = annealer.run(effort.length, &self.attempt.budget.share(JOINT_TIME));
        let moved = problem.retimed(&shifts).into_owned();
        let routing = routing.renumbered(problem, &moved);
        Some((moved, routing))
    }
}
