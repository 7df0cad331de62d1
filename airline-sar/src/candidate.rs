//! A solution with its due times, as it is proposed, and what it costs.

use tailpact_routing::{
    CostKind, Figures, NoPlan, Problem,
    internal::{Attempt, Effort, PlannedVisit, Releases, Solution, Terms},
};
use tailpact_shared_model::{
    Answer, Enquiry, MAX_ENQUIRIES, Money, Payment, PlannedDays, Proposal, Visit, WorkOrder,
};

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
    pub(crate) fn standard(problem: &Problem, visit: PlannedVisit) -> Self {
        let turnaround = visit.standard_minutes(problem);
        Self { due: if visit.slot.is_some() { visit.window } else { turnaround }, turnaround }
    }

    /// In the first round of a re-plan: as it was agreed, and otherwise at the next departure.
    pub(crate) fn resumed(problem: &Problem, terms: &Terms, visit: PlannedVisit) -> Self {
        let standard = Self::standard(problem, visit).due;
        let agreed = problem.agreed(visit.landing).filter(|_| visit.slot.is_none());
        let due = agreed.map(|agreed| agreed.due).or(visit.departure.map(|_| visit.window));
        Self {
            due: due.map_or(standard, |due| due.clamp(standard, visit.window.max(standard))),
            turnaround: terms.turnaround(problem, visit),
        }
    }

    /// At the next departure, or sooner if that gets every job done faster.
    pub(crate) fn on(problem: &Problem, terms: &Terms, visit: PlannedVisit) -> Self {
        let dues =
            terms.jobs(problem, visit).map(|(_, offer)| offer.sooner.unwrap_or(visit.window));
        let due = dues.max().map_or(visit.window, |due| due.min(visit.window));
        Self { due, turnaround: terms.turnaround(problem, visit) }
    }
}

/// What goes with a proposal that was answered.
#[derive(Clone, Default)]
pub(crate) struct Deal {
    /// What the providers say that they gain.
    pub(crate) gain: Money,
    pub(crate) payments: Vec<Payment>,
}

#[derive(Clone)]
pub(crate) struct Candidate {
    /// Planned as if every visit took the standard time.
    pub(crate) alone: bool,
    pub(crate) solution: Solution,
    /// For each visit of the solution.
    pub(crate) asks: Vec<Ask>,
    pub(crate) proposal: WorkOrder,
    pub(crate) answer: Option<Answer>,
    /// With the answer's ready times if it has them all, and otherwise with those expected.
    pub(crate) totals: Figures,
    /// Of the search that found it.
    pub(crate) convergence: Vec<f64>,
    /// Once it has been reviewed.
    pub(crate) deal: Deal,
}

/// The kinds of work that a provider can be asked to quote. Any others are expected to take their standard time.
pub(crate) fn quotable_kinds(problem: &Problem) -> &[Enquiry] {
    &problem.programme.kinds[..problem.programme.useful_kinds.min(MAX_ENQUIRIES)]
}

impl Candidate {
    pub(crate) fn new(problem: &Problem, solution: Solution, asks: Vec<Ask>) -> Self {
        let turnarounds: Vec<i32> = asks.iter().map(|ask| ask.turnaround).collect();
        let simulation = solution.simulate(problem, Releases::Turnarounds(&turnarounds));
        let (mut visits, mut packages) = (Vec::new(), Vec::new());
        for ((planned, ask), landed) in solution.visits().zip(&asks).zip(simulation.landed) {
            let Enquiry { workload_hours, work, .. } = planned.work(problem);
            packages.extend(problem.programme.names_work.then_some(Some(work)));
            visits.push(Visit {
                tail: problem.aircraft[planned.aircraft].tail.clone(),
                station: problem.airports[planned.station].clone(),
                arrival: planned.arrival,
                due: planned.arrival + ask.due,
                workload_hours,
                landed,
                deadline: planned.deadline(problem),
            });
        }
        // The provider's outlook must cover the same half hours in every round.
        let horizon = problem
            .retiming
            .as_ref()
            .map_or_else(|| problem.horizon(), |retiming| retiming.horizon);
        let mut proposal =
            WorkOrder::from(Proposal { visits, scenarios: problem.scenarios.clone(), horizon });
        proposal.packages = packages;
        proposal.planned_days = Some(PlannedDays::spanning(problem.horizon()));
        // Every provider quotes plain checks by their workload.
        if !problem.programme.is_one_check {
            proposal.enquiries = quotable_kinds(problem).to_vec();
        }
        Self {
            alone: false,
            deal: Deal::default(),
            convergence: Vec::new(),
            solution,
            asks,
            proposal,
            answer: None,
            totals: simulation.figures,
        }
    }

    /// The best that `attempt` finds on `terms`, with the due times that `ask` gives its visits.
    pub(crate) fn search(
        problem: &Problem,
        terms: &Terms,
        attempt: Attempt,
        start: Option<&Solution>,
        effort: Effort,
        ask: fn(&Problem, &Terms, PlannedVisit) -> Ask,
    ) -> Result<Self, NoPlan> {
        let found = attempt.search(problem, terms, start, effort)?;
        let asks = found.solution.visits().map(|visit| ask(problem, terms, visit)).collect();
        Ok(Self { convergence: found.convergence, ..Self::new(problem, found.solution, asks) })
    }

    /// The airline's best plan on `terms`, with every visit due after its standard time.
    pub(crate) fn alone(
        problem: &Problem,
        terms: &Terms,
        attempt: Attempt,
    ) -> Result<Self, NoPlan> {
        let ask = |problem: &Problem, _: &Terms, visit| Ask::standard(problem, visit);
        Ok(Self { alone: true, ..Self::search(problem, terms, attempt, None, Effort::FULL, ask)? })
    }

    /// Fewer broken commitments come first, then fewer open flights, and fewer visits last.
    /// What the providers say that they gain counts as a saving. In a re-plan, a change must save something.
    pub(crate) fn is_better_than(&self, other: &Self, problem: &Problem) -> bool {
        let rank = |Self { solution, totals, deal, .. }: &Self| {
            (
                solution.broken_commitments(problem),
                solution.unpriced_open(problem),
                totals.cost() - deal.gain + solution.least_saving(problem),
                totals.visits,
            )
        };
        rank(self) < rank(other)
    }

    /// Flies the solution with the answer's ready times. Returns whether the arrivals stay as the
    /// provider was told them.
    pub(crate) fn retime(&mut self, problem: &Problem, answer: Answer) -> bool {
        let mut settled = true;
        if let Some(ready) = answer.ready_times() {
            let mut simulation = self.solution.simulate(problem, Releases::Answered(&ready));
            *simulation.figures.of_mut(CostKind::Price) = self.totals.of(CostKind::Price);
            self.totals = simulation.figures;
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
        self.solution == other.solution
            && self.proposal.late_price == other.proposal.late_price
            && self.proposal.same_requests(&other.proposal)
    }
}
