//! A routing with its due times, as it is proposed, and what it costs.

use tailpact_routing::{
    Figures, NoPlan, Problem,
    internal::{Amendments, Attempt, Check, Found, Releases, Routing, Terms, Timed, simulate},
};
use tailpact_shared_model::{Answer, Enquiry, MAX_ENQUIRIES, Proposal, Visit, WorkOrder};

/// What the airline asks for in a ground time, and what it expects to get.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ask {
    /// Minutes after the scheduled arrival.
    pub(crate) due: i32,
    /// Minutes after landing.
    pub(crate) turnaround: i32,
}

impl Ask {
    /// When the airline plans alone. A slot is due at its end.
    pub(crate) fn standard(problem: &Problem, check: Check) -> Self {
        let turnaround = check.standard_minutes(problem);
        Self { due: if check.slot.is_some() { check.window } else { turnaround }, turnaround }
    }

    /// In the first round of a re-plan: as it was agreed, and otherwise at the next departure.
    pub(crate) fn resumed(problem: &Problem, terms: &Terms, check: Check) -> Self {
        let standard = Self::standard(problem, check);
        let agreed = problem
            .agreed(check.stop)
            .map(|own| own.due)
            .filter(|_| check.slot.is_none() && problem.programme.is_none());
        let due = agreed
            .or(check.departure.map(|_| check.window))
            .map_or(standard.due, |due| due.clamp(standard.due, check.window.max(standard.due)));
        Self { due, turnaround: terms.turnaround(problem, check) }
    }
}

#[derive(Clone)]
pub(crate) struct Candidate {
    /// Planned as if every check took the standard time.
    pub(crate) alone: bool,
    /// By each flight's stated number. Empty if none is moved.
    pub(crate) shifts: Vec<i32>,
    /// Of the problem at those times.
    pub(crate) routing: Routing,
    /// For each check of the routing.
    pub(crate) asks: Vec<Ask>,
    pub(crate) proposal: WorkOrder,
    pub(crate) answer: Option<Answer>,
    /// With the answer's ready times if it has them all, and otherwise with those expected.
    pub(crate) figures: Figures,
    /// Of the search that found it.
    pub(crate) convergence: Vec<f64>,
}

/// The kinds of work that the provider is asked to quote. Any others are expected to take their standard time.
pub(crate) fn enquiries(problem: &Problem) -> &[Enquiry] {
    problem
        .programme
        .as_ref()
        .map_or(&[], |programme| &programme.kinds[..programme.kinds.len().min(MAX_ENQUIRIES)])
}

impl Candidate {
    /// `problem` is at the times that are proposed.
    pub(crate) fn new(problem: &Problem, routing: Routing, asks: Vec<Ask>) -> Self {
        let turnarounds: Vec<i32> = asks.iter().map(|ask| ask.turnaround).collect();
        let simulation = simulate(problem, &routing, Releases::Turnarounds(&turnarounds));
        let work = Vec::from_iter(routing.checks(problem).filter_map(|check| check.work(problem)));
        let visit = |(index, ((check, ask), landed)): (usize, ((Check, &Ask), _))| Visit {
            tail: problem.aircraft[check.aircraft].tail.clone(),
            station: problem.airports[check.station].clone(),
            arrival: check.arrival,
            due: check.arrival + ask.due,
            workload_hours: work.get(index).map_or_else(
                || problem.check.workloads[problem.checks_of(check.aircraft).workload],
                |own| own.workload_hours,
            ),
            landed,
            deadline: check.deadline(problem),
        };
        let mut proposal = WorkOrder::from(Proposal {
            visits: routing
                .checks(problem)
                .zip(&asks)
                .zip(simulation.landed)
                .enumerate()
                .map(visit)
                .collect(),
            scenarios: problem.scenarios.clone(),
            // The provider's outlook must cover the same half hours in every round.
            horizon: problem.retiming.as_ref().map_or_else(|| problem.horizon(), |own| own.horizon),
        });
        proposal.packages = work.into_iter().map(|own| Some(own.work)).collect();
        proposal.enquiries = enquiries(problem).to_vec();
        Self {
            alone: false,
            convergence: Vec::new(),
            shifts: problem.shifts(),
            routing,
            asks,
            proposal,
            answer: None,
            figures: simulation.figures,
        }
    }

    /// The airline's best plan on its terms in which every check takes the standard time. It is of the problem
    /// as amended.
    pub(crate) fn alone(
        problem: &Problem,
        terms_of: &dyn Fn(&Problem) -> Terms,
        attempt: Attempt,
    ) -> Result<(Amendments, Self), NoPlan> {
        let (amendments, timed) = attempt.plan(problem, terms_of)?;
        let candidate = Self::standard(&problem.amended(&amendments), timed);
        Ok((amendments, candidate))
    }

    pub(crate) fn standard(problem: &Problem, timed: Timed) -> Self {
        let Timed { found: Found { routing, convergence, .. }, shifts } = timed;
        let problem = &*problem.retimed(&shifts);
        let asks = routing.checks(problem).map(|check| Ask::standard(problem, check)).collect();
        Self { alone: true, convergence, ..Self::new(problem, routing, asks) }
    }

    /// The same rotations, as the first proposal after a plan that was agreed.
    pub(crate) fn resumed(self, problem: &Problem, terms_of: &dyn Fn(&Problem) -> Terms) -> Self {
        let problem = &*problem.retimed(&self.shifts);
        let terms = terms_of(problem);
        let asks = self
            .routing
            .checks(problem)
            .map(|check| Ask::resumed(problem, &terms, check))
            .collect();
        Self::new(problem, self.routing, asks)
    }

    /// Of two that cost the same, the one with fewer visits is better. In a re-plan, a change counts against it.
    pub(crate) fn is_better_than(&self, other: &Self, problem: &Problem) -> bool {
        let rank = |own: &Self| {
            let reluctance = problem
                .replan
                .as_ref()
                .map(|_| own.routing.reluctance(&problem.retimed(&own.shifts)));
            (own.figures.cost() + reluctance.unwrap_or_default(), own.figures.visits)
        };
        rank(self) < rank(other)
    }

    /// Flies the routing with the answer's ready times. Returns whether the arrivals stay as the
    /// provider was told them.
    pub(crate) fn retime(&mut self, problem: &Problem, answer: Answer) -> bool {
        let mut settled = true;
        if let Some(ready) = answer.ready_times() {
            let simulation =
                simulate(&problem.retimed(&self.shifts), &self.routing, Releases::Answered(&ready));
            let price_cost = self.figures.price_cost;
            self.figures = simulation.figures;
            self.figures.price_cost = price_cost;
            for (visit, landed) in self.proposal.proposal.visits.iter_mut().zip(simulation.landed) {
                settled &= visit.landed == landed;
                visit.landed = landed;
            }
        }
        self.answer = Some(answer);
        settled
    }

    pub(crate) fn ready_times(&self) -> Option<Vec<&[i32]>> {
        self.answer.as_ref()?.ready_times()
    }

    pub(crate) fn same_plan(&self, other: &Self) -> bool {
        (&self.routing, &self.shifts) == (&other.routing, &other.shifts)
            && self.proposal.same_requests(&other.proposal)
    }
}
