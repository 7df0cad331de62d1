//! Staffs a whole proposal, station by station, and works out the answer and the costs.

mod answer;
mod heads;
mod resume;
mod rostered;
pub(crate) mod trial;

use std::collections::HashSet;

use rayon::prelude::*;
use tailpact_shared_model::{Answer, Minute, Money, Reply, WorkOrder};
use tailpact_solver_options::{Budget, Options, Solver};

use crate::{
    parameters::{
        AFTER_TRIALS, CHEAPENING_MOVES, LONGEST_PASS, MOVES, MOVES_FOR_A_VISIT, ROUGH_PASSES,
    },
    payroll::ChosenShift,
    problem::Problem,
    search::Search,
    subproblem::{Assignment, Job, Subproblem},
    team::Makeup,
};
use heads::choose_heads;
pub(crate) use resume::resume;
use trial::{Setting, Trial};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Effort {
    /// Keep the earlier staffing, and only play it.
    Hold,
    /// Make single changes where the arrivals have changed.
    Polish,
    /// Search wherever the visits have changed. A time limit only cuts this short.
    Search,
    /// Search, and go on for as long as the time limit allows.
    Exhaust,
}

/// What a staffing costs the provider.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Costs {
    pub labour: Money,
    /// As expected over the scenarios.
    pub late: Money,
    /// For the visits that a re-plan staffs otherwise.
    #[doc(hidden)]
    pub change: Money,
    /// For overtime and contractors, as expected.
    #[doc(hidden)]
    pub extra: Money,
    /// What booked visits cost more in labour and lateness, for making room.
    #[doc(hidden)]
    pub book: Money,
    /// For rostered hours.
    #[doc(hidden)]
    pub payroll: Money,
}

impl Costs {
    pub fn total(&self) -> Money {
        self.labour + self.late + self.change + self.extra + self.book + self.payroll
    }
}

/// A proposal with all that the provider makes of it.
#[derive(Clone)]
pub struct Staffing {
    pub proposal: WorkOrder,
    /// For each visit; none for one that is refused.
    pub assignments: Vec<Option<Assignment>>,
    /// The book's visits that get another team or start, by their positions there.
    pub restaffed: Vec<(usize, Assignment)>,
    /// What was chosen. None if it pays for no roster.
    pub shifts: Option<Vec<ChosenShift>>,
    pub answer: Answer,
    pub costs: Costs,
    /// The ants' best cost after each iteration.
    pub convergence: Vec<f64>,
}

/// Annealing moves for each visit.
pub(crate) fn moves_for(visits: usize) -> usize {
    (MOVES / visits.max(1)).clamp(*MOVES_FOR_A_VISIT.start(), *MOVES_FOR_A_VISIT.end())
}

impl Staffing {
    /// Starts from `earlier` where the visits are the same.
    pub fn find(
        problem: &Problem,
        proposal: WorkOrder,
        earlier: Option<&Self>,
        effort: Effort,
        options: Options,
        budget: &Budget,
    ) -> Self {
        let setting = Setting { problem, order: &proposal, seed: options.seed, budget };
        let stations = problem.stations.par_iter().with_max_len(1);
        let (shifts, trials): (Vec<_>, Vec<_>) =
            stations.map(|station| choose_heads(setting, station, earlier, effort)).unzip();
        let (stated, shifts) = (problem, shifts.concat());
        let problem = &*stated.with_shifts(proposal.days(), &shifts);
        let subproblems: Vec<_> = (problem.stations.iter())
            .map(|station| Subproblem::new(problem, station, &proposal))
            .collect();
        let start = |(subproblem, trial): (_, Option<Trial>)| match trial {
            None => resume(subproblem, &proposal, earlier, options.seed),
            Some(trial) => {
                let mut search = Search::new(subproblem, &trial.known(subproblem), options.seed);
                search.unsettled.fill(true);
                search
            }
        };
        let mut searches = Vec::from_iter(subproblems.iter().zip(trials).map(start));
        let moves = moves_for(proposal.visits.len())
            / if shifts.is_empty() || earlier.is_none() { 1 } else { AFTER_TRIALS };
        let searches_in_full =
            matches!(effort, Effort::Search | Effort::Exhaust) && options.solver == Solver::Anneal;
        if searches_in_full && budget.remaining().is_some() {
            rough_out(&mut searches, moves, budget);
        }
        let improve = |search: &mut Search| {
            let touched = search.unsettled.clone();
            let convergence = match options.solver {
                _ if effort == Effort::Hold => Vec::new(),
                Solver::Ants(parameters) => search.send_ants(parameters, budget),
                _ => {
                    search.improve(if effort == Effort::Polish { 0 } else { moves }, budget);
                    Vec::new()
                }
            };
            while search.settle_an_overrun(budget) {
                if options.solver == Solver::Anneal {
                    search.improve(0, budget);
                }
            }
            if searches_in_full {
                search.cheapen_within_deadlines(&touched, moves * CHEAPENING_MOVES, budget);
            }
            convergence
        };
        let convergence =
            sum_by_iteration(searches.par_iter_mut().with_max_len(1).map(improve).collect());
        if effort != Effort::Hold && budget.spent() {
            budget.note_cut_short();
        }
        if effort == Effort::Exhaust
            && options.solver == Solver::Anneal
            && budget.remaining().is_some()
        {
            use_up(&mut searches, moves, budget);
        }
        searches.iter_mut().for_each(Search::keep_promises);
        let (plans, refused): (Vec<_>, Vec<_>) =
            searches.into_iter().map(|search| (search.plan, search.refused)).unzip();
        let mut staffing =
            Self { convergence, ..Self::of_plans(problem, proposal, &subproblems, &plans) }
                .paying(problem, shifts);
        for (subproblem, refused) in subproblems.iter().zip(refused) {
            for (job, _) in refused.into_iter().filter(|&(_, proved)| proved) {
                staffing.answer.0[subproblem.jobs[job].visit] =
                    Reply::proved_refusal("the station has no room by the deadline");
            }
        }
        staffing.withdraw_proofs(stated);
        staffing
    }

    /// The book alone, staffed anew. `nothing` has no visits, and the span to be staffed.
    pub fn of_book(
        problem: &Problem,
        nothing: WorkOrder,
        effort: Effort,
        options: Options,
        budget: &Budget,
    ) -> Self {
        let problem = &*problem.with_shifts(nothing.days(), &[]);
        let subproblems = Vec::from_iter(
            problem
                .stations
                .iter()
                .map(|station| Subproblem::to_restaff(problem, station, &nothing)),
        );
        let mut searches = Vec::from_iter(
            subproblems.iter().map(|subproblem| resume(subproblem, &nothing, None, options.seed)),
        );
        if effort != Effort::Hold {
            let moves = moves_for(problem.book.len());
            searches.par_iter_mut().with_max_len(1).for_each(|search| {
                search.unsettled.fill(true);
                search.improve(moves, budget);
            });
            if effort == Effort::Exhaust && budget.remaining().is_some() {
                use_up(&mut searches, moves, budget);
            }
        }
        let plans = Vec::from_iter(searches.into_iter().map(|search| search.plan));
        Self::of_plans(problem, nothing, &subproblems, &plans)
    }

    pub fn refuses(&self) -> bool {
        self.assignments.contains(&None)
    }

    /// For each visit, its labour and its expected lateness. A refused one costs nothing.
    pub fn visit_costs(&self, problem: &Problem) -> Vec<Money> {
        let mut costs = vec![Money::ZERO; self.assignments.len()];
        for station in &problem.as_rostered(self).stations {
            let subproblem = Subproblem::of_visits(problem, station, &self.proposal);
            for job in subproblem.jobs.iter().filter(|job| !job.is_booked()) {
                let visit = &self.proposal.visits[job.visit];
                if let (Some(assigned), Reply::Ready(ready)) =
                    (self.assignment(&subproblem, job), &self.answer.0[job.visit])
                {
                    let late = self.proposal.scenarios.mean(
                        ready.iter().map(|&minutes| (visit.arrival + minutes - visit.due).max(0)),
                    );
                    costs[job.visit] = Money::new(
                        subproblem.labour(assigned) + late * problem.late_cost_per_minute,
                    );
                }
            }
        }
        costs
    }

    /// What it gives a job of `subproblem`, if that may have it. None for a booked one that it leaves alone.
    pub(crate) fn assignment(&self, subproblem: &Subproblem, job: &Job) -> Option<Assignment> {
        let assigned = match job.visit.checked_sub(self.assignments.len()) {
            Some(booked) => self.restaffed.iter().find(|restaffed| restaffed.0 == booked)?.1,
            None => self.assignments[job.visit]?,
        };
        subproblem.again(job, assigned)
    }

    /// How many visits have a team or a start that they did not have `before`.
    pub fn changes_since(&self, before: Option<&Self>) -> usize {
        let earlier: HashSet<_> = before.iter().flat_map(|before| before.work()).collect();
        self.work().filter(|work| !earlier.contains(work)).count()
    }

    fn work(&self) -> impl Iterator<Item = (&str, &str, Option<(Makeup, Minute)>)> {
        let visits = self.proposal.visits.iter().zip(&self.assignments);
        visits.map(|(visit, assigned)| {
            (
                &*visit.tail,
                &*visit.station,
                assigned.map(|assigned| (assigned.team.makeup(), assigned.start)),
            )
        })
    }

    /// Whether both give the same visits the same teams and starts, with the same heads.
    pub fn same_plan(&self, other: &Self) -> bool {
        self.work().eq(other.work()) && self.shifts == other.shifts
    }
}

/// Short passes over every station, so that none is left as it began if the time runs out.
fn rough_out(searches: &mut [Search], moves: usize, budget: &Budget) {
    for fewer in ROUGH_PASSES {
        searches.par_iter_mut().with_max_len(1).for_each(|search| {
            let unsettled = search.unsettled.clone();
            search.improve(moves / fewer, budget);
            search.unsettled = unsettled;
        });
    }
}

/// Searches ever longer, until the time is up or nothing can be gained.
fn use_up(searches: &mut [Search], mut moves: usize, budget: &Budget) {
    while !budget.spent() && !searches.iter().all(Search::is_ideal) {
        moves = (moves + moves / 2).min(LONGEST_PASS);
        searches.par_iter_mut().with_max_len(1).for_each(|search| {
            search.unsettled.fill(true);
            search.improve(moves, budget);
            while search.settle_an_overrun(budget) {}
        });
        budget.note_best(searches.iter().map(|search| search.cost.amount()).sum());
    }
}

/// A station whose colony has stopped keeps its last cost.
fn sum_by_iteration(stations: Vec<Vec<f64>>) -> Vec<f64> {
    let longest = stations.iter().map(Vec::len).max().unwrap_or(0);
    (0..longest)
        .map(|at| stations.iter().filter_map(|costs| costs.get(at).or(costs.last())).sum())
        .collect()
}
