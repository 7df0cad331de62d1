//! Staffs a whole proposal, station by station, and works out the answer and the costs.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;
use tailpact_shared_model::{Answer, Minute, Money, Proposal, Reply, WorkOrder, same_airport};
use tailpact_solver_options::{Budget, Options, Solver};

use crate::{
    parameters::{CHEAPENING_MOVES, LONGEST_PASS, MOVES, MOVES_FOR_A_VISIT, ROUGH_PASSES},
    pricing::{Entry, Pricer},
    problem::Problem,
    search::Search,
    subproblem::{Assignment, Subproblem},
};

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
}

impl Costs {
    pub fn total(&self) -> Money {
        self.labour + self.late + self.change
    }
}

/// A proposal with all that the provider makes of it.
pub struct Staffing {
    pub proposal: WorkOrder,
    /// For each visit; none for one that is refused.
    pub assignments: Vec<Option<Assignment>>,
    pub answer: Answer,
    pub costs: Costs,
    /// The ants' best cost after each iteration.
    pub convergence: Vec<f64>,
}

/// Annealing moves for each visit.
pub(crate) fn moves_for(proposal: &Proposal) -> usize {
    (MOVES / proposal.visits.len().max(1))
        .clamp(*MOVES_FOR_A_VISIT.start(), *MOVES_FOR_A_VISIT.end())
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
        let subproblems: Vec<_> = (problem.stations.iter())
            .map(|station| Subproblem::new(problem, station, &proposal))
            .collect();
        let mut searches: Vec<_> = subproblems
            .iter()
            .map(|subproblem| resume(subproblem, &proposal, earlier, options.seed))
            .collect();
        let moves = moves_for(&proposal);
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
        let (plans, refused): (Vec<_>, Vec<_>) =
            searches.into_iter().map(|search| (search.plan, search.refused)).unzip();
        let (assignments, mut answer, costs) = answer(problem, &proposal, &subproblems, &plans);
        for (subproblem, refused) in subproblems.iter().zip(refused) {
            for (job, _) in refused.into_iter().filter(|&(_, proved)| proved) {
                answer.0[subproblem.jobs[job].visit] =
                    Reply::proved_refusal("the station has no room by the deadline");
            }
        }
        Self { proposal, assignments, answer, costs, convergence }
    }

    pub fn refuses(&self) -> bool {
        self.assignments.contains(&None)
    }

    /// For each visit, its labour and its expected lateness. A refused one costs nothing.
    pub fn visit_costs(&self, problem: &Problem) -> Vec<Money> {
        let mut costs = vec![Money::ZERO; self.assignments.len()];
        for station in &problem.stations {
            let subproblem = Subproblem::new(problem, station, &self.proposal);
            for job in &subproblem.jobs {
                let visit = &self.proposal.visits[job.visit];
                if let (Some(assigned), Reply::Ready(ready)) =
                    (self.assignments[job.visit], &self.answer.0[job.visit])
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

    /// How many visits have a team or a start that they did not have `before`.
    pub fn changes_since(&self, before: Option<&Self>) -> usize {
        let earlier: HashSet<_> = before.iter().flat_map(|before| before.work()).collect();
        self.work().filter(|work| !earlier.contains(work)).count()
    }

    fn work(&self) -> impl Iterator<Item = (&str, &str, Option<(i32, Minute)>)> {
        let visits = self.proposal.visits.iter().zip(&self.assignments);
        visits.map(|(visit, assigned)| {
            (&*visit.tail, &*visit.station, assigned.map(|a| (a.team.size, a.start)))
        })
    }

    /// Whether both give the same visits the same teams and starts.
    pub fn same_plan(&self, other: &Self) -> bool {
        self.work().eq(other.work())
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

/// `plans` has one for each station.
pub(crate) fn answer(
    problem: &Problem,
    proposal: &WorkOrder,
    subproblems: &[Subproblem],
    plans: &[Vec<Entry>],
) -> (Vec<Option<Assignment>>, Answer, Costs) {
    let visits = &proposal.visits;
    let mut assignments = vec![None; visits.len()];
    let mut replies =
        vec![Reply::proved_refusal("the provider has no station there"); visits.len()];
    let (mut labour, mut late, mut changes) = (0.0, 0.0, 0);
    for ((station, subproblem), plan) in problem.stations.iter().zip(subproblems).zip(plans) {
        for (index, (visit, reply)) in visits.iter().zip(&mut replies).enumerate() {
            if same_airport(&visit.station, &station.airport) {
                let lack = proposal.package(index).and_then(|work| problem.lack(station, work));
                *reply = Reply::proved_refusal(
                    lack.as_deref()
                        .unwrap_or("the station cannot do a check of this workload then"),
                );
            }
        }
        for job in &subproblem.jobs {
            let by =
                if job.deadline == Minute::NEVER { "within 14 days" } else { "by the deadline" };
            replies[job.visit] =
                Reply::Refused(format!("no room was found {by}, though there may be some"));
        }
        let ready = Pricer::new(subproblem).ready_times(plan);
        for &(job, assigned) in plan {
            let index = subproblem.jobs[job].visit;
            let (visit, ready) = (&visits[index], ready[job].iter());
            labour += subproblem.labour(assigned);
            changes += i64::from(subproblem.jobs[job].is_changed_by(assigned));
            late += proposal.scenarios.mean(ready.clone().map(|&at| (at - visit.due).max(0)));
            assignments[index] = Some(assigned);
            replies[index] = Reply::Ready(ready.map(|&at| at - visit.arrival).collect());
        }
    }
    let costs = Costs {
        labour: Money::new(labour),
        late: Money::new(late * problem.late_cost_per_minute),
        change: Money::new(problem.change_cost) * changes,
    };
    (assignments, Answer(replies), costs)
}

/// A search that keeps the earlier assignment of each ground time that is asked for again, whichever
/// tail now has it, and looks again only where something differs.
pub(crate) fn resume<'a>(
    subproblem: &'a Subproblem<'a>,
    proposal: &Proposal,
    earlier: Option<&Staffing>,
    seed: u64,
) -> Search<'a> {
    let visits = subproblem.jobs.iter().map(|job| &proposal.visits[job.visit]);
    let station = visits.clone().next().map(|visit| &visit.station);
    let mut before: HashMap<_, Vec<_>> = HashMap::new();
    for (visit, assigned) in
        earlier.iter().flat_map(|e| e.proposal.visits.iter().zip(&e.assignments))
    {
        if let Some(assigned) = assigned
            .filter(|_| station.is_some_and(|airport| same_airport(airport, &visit.station)))
        {
            before.entry((visit.arrival, visit.due)).or_default().push((visit, assigned));
        }
    }
    let (known, same): (Vec<_>, Vec<_>) = visits
        .zip(&subproblem.jobs)
        .map(|(visit, job)| {
            let alike = before.entry((visit.arrival, visit.due)).or_default();
            let fitting =
                (0..alike.len()).filter(|&at| alike[at].0.workload_hours == visit.workload_hours);
            let found =
                fitting.max_by_key(|&at| alike[at].0.tail == visit.tail).map(|at| alike.remove(at));
            // The same hours may now be for other work, which that team cannot do.
            let kept = found.and_then(|(_, Assignment { team, start })| {
                Some(Assignment {
                    team: *job.teams.iter().find(|offered| offered.size == team.size)?,
                    start,
                })
            });
            (
                kept.or_else(|| job.as_before()),
                found.is_some_and(|found| found.0.landed == visit.landed),
            )
        })
        .unzip();
    let dropped: Vec<Assignment> = before.into_values().flatten().map(|left| left.1).collect();
    let mut search = Search::new(subproblem, &known, seed);
    for &(job, assigned) in &search.plan {
        let from = subproblem.jobs[job].earliest;
        let relieved =
            dropped.iter().any(|gone| gone.end() >= from && gone.start <= assigned.end());
        search.unsettled[job] |= !same[job] || relieved;
    }
    search
}
