//! Staffs a whole proposal, station by station, and works out the answer and the costs.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use tailpact_service_runtime::{Budget, Solver, Solving};
use tailpact_shared_model::{Answer, Minute, Money, Proposal, Reply};

use crate::{
    pricing::Pricer,
    problem::Problem,
    search::Search,
    workshop::{Assignment, Workshop},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Effort {
    /// Keep the earlier staffing, and only play it.
    Hold,
    /// Make single changes where the arrivals have changed.
    Polish,
    /// Search wherever the visits have changed. A time limit only cuts this short.
    Search,
    /// Search, and go on for as long as the time limit allows.
    Exhaust,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Costs {
    pub(crate) labour: Money,
    pub(crate) late: Money,
}

impl Costs {
    pub(crate) fn total(&self) -> Money {
        self.labour + self.late
    }
}

/// A proposal with all that the provider makes of it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Staffing {
    pub(crate) proposal: Proposal,
    /// For each visit; none for one that is refused.
    pub(crate) assignments: Vec<Option<Assignment>>,
    pub(crate) answer: Answer,
    pub(crate) costs: Costs,
    /// The ants' best cost after each iteration.
    pub(crate) convergence: Vec<f64>,
}

/// Annealing moves for each visit: many in a small case, and fewer as the case grows.
fn moves_for(proposal: &Proposal) -> usize {
    (40_000 / proposal.visits.len().max(1)).clamp(150, 1500)
}

impl Staffing {
    /// Starts from `earlier` where the visits are the same.
    pub(crate) fn find(
        problem: &Problem,
        proposal: Proposal,
        earlier: Option<&Self>,
        effort: Effort,
        solving: Solving,
        budget: &Budget,
    ) -> Self {
        let workshops: Vec<_> = (problem.stations.iter())
            .map(|station| Workshop::new(problem, station, &proposal))
            .collect();
        let mut searches: Vec<_> = workshops
            .iter()
            .map(|workshop| resume(workshop, &proposal, earlier, solving.seed))
            .collect();
        let moves = moves_for(&proposal);
        let improve = |search: &mut Search| {
            let convergence = match solving.solver {
                _ if effort == Effort::Hold => Vec::new(),
                Solver::Ants(parameters) => search.send_ants(parameters, budget),
                _ => {
                    search.improve(if effort == Effort::Polish { 0 } else { moves }, budget);
                    Vec::new()
                }
            };
            while search.drop_overrun() {
                if solving.solver == Solver::Anneal {
                    search.improve(0, budget);
                }
            }
            convergence
        };
        let convergence =
            sum_by_iteration(searches.par_iter_mut().with_max_len(1).map(improve).collect());
        if effort == Effort::Exhaust
            && solving.solver == Solver::Anneal
            && budget.remaining().is_some()
        {
            use_up(&mut searches, moves, budget);
        }
        let (assignments, answer, costs) = answer(problem, &proposal, &workshops, &searches);
        Self { proposal, assignments, answer, costs, convergence }
    }

    pub(crate) fn refuses(&self) -> bool {
        self.assignments.contains(&None)
    }

    /// How many visits have a team or a start that they did not have `before`.
    pub(crate) fn changes_since(&self, before: Option<&Self>) -> usize {
        let earlier: HashSet<_> = before.iter().flat_map(|before| before.work()).collect();
        self.work().filter(|work| !earlier.contains(work)).count()
    }

    fn work(&self) -> impl Iterator<Item = (&str, &str, Option<(i32, Minute)>)> {
        let visits = self.proposal.visits.iter().zip(&self.assignments);
        visits.map(|(visit, assigned)| {
            (&*visit.tail, &*visit.station, assigned.map(|a| (a.crew.team, a.start)))
        })
    }

    /// Whether both give the same visits the same teams and starts.
    pub(crate) fn same_plan(&self, other: &Self) -> bool {
        self.work().eq(other.work())
    }
}

/// Searches ever longer, until the time is up or nothing can be gained.
fn use_up(searches: &mut [Search], mut moves: usize, budget: &Budget) {
    while !budget.spent() && !searches.iter().all(Search::is_ideal) {
        moves = (moves + moves / 2).min(100_000);
        searches.par_iter_mut().with_max_len(1).for_each(|search| {
            search.unsettled.fill(true);
            search.improve(moves, budget);
            while search.drop_overrun() {}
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

fn answer(
    problem: &Problem,
    proposal: &Proposal,
    workshops: &[Workshop],
    searches: &[Search],
) -> (Vec<Option<Assignment>>, Answer, Costs) {
    let visits = &proposal.visits;
    let mut assignments = vec![None; visits.len()];
    let mut replies =
        vec![Reply::Refused("the provider has no station there".to_owned()); visits.len()];
    let (mut labour, mut late) = (0.0, 0.0);
    for ((station, workshop), search) in problem.stations.iter().zip(workshops).zip(searches) {
        for (visit, reply) in visits.iter().zip(&mut replies) {
            if visit.station == station.airport {
                *reply = Reply::Refused(
                    "the station cannot do a check of this workload then".to_owned(),
                );
            }
        }
        for job in &workshop.jobs {
            let by =
                if job.deadline == Minute::NEVER { "within 14 days" } else { "by the deadline" };
            replies[job.visit] = Reply::Refused(format!("the station has no room {by}"));
        }
        let ready = Pricer::new(workshop).ready_times(&search.plan);
        for &(job, assigned) in &search.plan {
            let index = workshop.jobs[job].visit;
            let (visit, ready) = (&visits[index], ready[job].iter());
            labour += workshop.labour(assigned);
            late += proposal.scenarios.mean(ready.clone().map(|&at| (at - visit.due).max(0)));
            assignments[index] = Some(assigned);
            replies[index] = Reply::Ready(ready.map(|&at| at - visit.arrival).collect());
        }
    }
    let costs =
        Costs { labour: Money::new(labour), late: Money::new(late * problem.late_cost_per_minute) };
    (assignments, Answer(replies), costs)
}

/// A search that keeps the earlier assignment of each ground time that is asked for again, whichever
/// tail now has it, and looks again only where something differs.
fn resume<'a>(
    workshop: &'a Workshop<'a>,
    proposal: &Proposal,
    earlier: Option<&Staffing>,
    seed: u64,
) -> Search<'a> {
    let visits = workshop.jobs.iter().map(|job| &proposal.visits[job.visit]);
    let station = visits.clone().next().map(|visit| &visit.station);
    let mut before: HashMap<_, Vec<_>> = HashMap::new();
    for (visit, assigned) in
        earlier.iter().flat_map(|e| e.proposal.visits.iter().zip(&e.assignments))
    {
        if let Some(assigned) = assigned.filter(|_| Some(&visit.station) == station) {
            before.entry((visit.arrival, visit.due)).or_default().push((visit, assigned));
        }
    }
    let (known, same): (Vec<_>, Vec<_>) = visits
        .map(|visit| {
            let alike = before.entry((visit.arrival, visit.due)).or_default();
            let fitting =
                (0..alike.len()).filter(|&at| alike[at].0.workload_hours == visit.workload_hours);
            let found =
                fitting.max_by_key(|&at| alike[at].0.tail == visit.tail).map(|at| alike.remove(at));
            (found.map(|found| found.1), found.is_some_and(|found| found.0.landed == visit.landed))
        })
        .unzip();
    let dropped: Vec<Assignment> = before.into_values().flatten().map(|left| left.1).collect();
    let mut search = Search::new(workshop, &known, seed);
    for &(job, assigned) in &search.plan {
        let from = workshop.jobs[job].earliest;
        let relieved =
            dropped.iter().any(|gone| gone.end() >= from && gone.start <= assigned.end());
        search.unsettled[job] |= !same[job] || relieved;
    }
    search
}
