//! One station's staffing, carried over to another roster and priced there with its wages.

use tailpact_shared_model::{MINUTES_PER_DAY, Money, WorkOrder, same_airport};
use tailpact_solver_options::Budget;

use super::Staffing;
use crate::{
    parameters::{LICENCE_PRICE, MOVES_AS_PLANNED},
    payroll::{ChosenShift, span},
    problem::{Problem, Station},
    search::Search,
    subproblem::{Assignment, Job, Subproblem},
};

/// What stays the same from one roster to the next.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) order: &'a WorkOrder,
    pub(crate) seed: u64,
    pub(crate) budget: &'a Budget,
}

/// Less is better, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Merit {
    /// Heads that booked work lacks, and booked visits that are worse off for the roster alone.
    pub(crate) uncovered: i32,
    /// Visits that are left out, or past their deadline.
    pub(crate) unstaffed: usize,
    pub(crate) cost: Money,
}

impl Merit {
    pub(crate) fn has_faults(self) -> bool {
        self.uncovered > 0 || self.unstaffed > 0
    }
}

#[derive(Clone)]
pub(crate) struct Trial {
    /// By the index of the visit.
    pub(crate) plan: Vec<(usize, Assignment)>,
    pub(crate) wages: Money,
    /// What the work costs above the least that it could.
    pub(crate) crowding: Money,
    pub(crate) merit: Merit,
}

/// A station with nothing left to choose.
pub(crate) struct Rostered {
    pub(crate) subproblem: Subproblem,
    pub(crate) wages: Money,
    uncovered: i32,
    visits: usize,
}

impl Trial {
    pub(crate) fn unpriced(plan: Vec<(usize, Assignment)>) -> Self {
        let merit = Merit { uncovered: 0, unstaffed: 0, cost: Money::MAX };
        Self { plan, wages: Money::ZERO, crowding: Money::ZERO, merit }
    }

    /// For each job of `subproblem`, its team and start here if it may have those.
    pub(crate) fn known(&self, subproblem: &Subproblem) -> Vec<Option<Assignment>> {
        let known = |job: &Job| {
            let at = self.plan.binary_search_by_key(&job.visit, |&(visit, _)| visit).ok()?;
            subproblem.again(job, self.plan[at].1)
        };
        subproblem.jobs.iter().map(known).collect()
    }
}

impl Setting<'_> {
    pub(crate) fn with_shifts(self, station: &Station, shifts: &[ChosenShift]) -> Rostered {
        let station = station.with_shifts(self.order.days(), shifts, &self.problem.kept_shifts);
        let holders: i32 = shifts.iter().flat_map(|shift| shift.licences.values()).sum();
        let heads: i32 = shifts.iter().map(|shift| shift.workers).sum();
        let mut rostered = self.rostered(&station);
        rostered.wages += Money::new(LICENCE_PRICE * f64::from(holders + heads));
        rostered
    }

    pub(crate) fn rostered(self, station: &Station) -> Rostered {
        let Self { problem, order, .. } = self;
        let subproblem = Subproblem::new(problem, station, order);
        let is_here = |name: &&String| same_airport(name, &station.airport);
        let booked =
            problem.book.iter().map(|booked| &booked.visit.station).filter(is_here).count();
        let is_kept = |&&(job, assigned): &&(usize, Assignment)| {
            let job = &subproblem.jobs[job];
            let limit = problem.book[job.visit - order.visits.len()]
                .promise
                .plus(problem.promise_tolerance);
            !job.is_changed_by(assigned)
                && job.promise.is_some_and(|promise| promise.is_within(limit))
        };
        let (first, last) = span(order.days());
        let lacking = subproblem
            .roster
            .lacking(first.max(problem.now.unwrap_or(first))..last + MINUTES_PER_DAY / 2);
        Rostered {
            uncovered: lacking + (booked - subproblem.booked.iter().filter(is_kept).count()) as i32,
            visits: booked
                + order.visits.iter().map(|visit| &visit.station).filter(is_here).count(),
            wages: problem.wages(station, order.days()),
            subproblem,
        }
    }

    /// `from`, mended for `rostered` with `moves` for each job. It gives up early on what is unlikely to beat `rival`.
    /// The roster has changed around the jobs that are `touched`.
    pub(crate) fn carry_over(
        self,
        from: &Trial,
        mut rostered: Rostered,
        touched: impl Fn(&Job) -> bool,
        (moves, rival): (usize, Option<Merit>),
    ) -> Trial {
        let is_hopeless = |trial: &Trial, room: Money| {
            rival.is_some_and(|rival| {
                trial.merit.uncovered > rival.uncovered
                    || (!rival.has_faults() && trial.merit.cost - room >= rival.cost)
            })
        };
        let is_decided = |trial: &Trial, room| {
            is_hopeless(trial, room) || rival.is_some_and(|rival| trial.merit < rival)
        };
        let search = self.search(from, &rostered.subproblem, &[]);
        let (first, jobs) = (rostered.trial(&search), &rostered.subproblem.jobs);
        let unsettled = Vec::from_iter(
            search.unsettled.iter().zip(jobs).map(|(&moved, job)| moved || touched(job)),
        );
        if is_decided(&first, first.crowding) {
            return first;
        }
        // Most rosters fail even as planned, which is quick to find out.
        rostered.subproblem.plays_scenarios = false;
        let mut search = self.search(&first, &rostered.subproblem, &unsettled);
        search.anneal(moves * MOVES_AS_PLANNED, self.budget);
        let as_planned = rostered.trial(&search);
        if is_hopeless(&as_planned, Money::ZERO) {
            return first;
        }
        rostered.subproblem.plays_scenarios = true;
        let mut search = self.search(&as_planned, &rostered.subproblem, &unsettled);
        if rival.is_none_or(|rival| rostered.trial(&search).merit >= rival) {
            search.anneal(moves, self.budget);
        }
        let mended = rostered.trial(&search);
        if mended.merit < first.merit { mended } else { first }
    }

    pub(crate) fn search<'a>(
        self,
        from: &Trial,
        subproblem: &'a Subproblem,
        unsettled: &[bool],
    ) -> Search<'a> {
        let mut search = Search::new(subproblem, &from.known(subproblem), self.seed);
        search.unsettled.iter_mut().zip(unsettled).for_each(|(own, &also)| *own |= also);
        search
    }
}

impl Rostered {
    pub(crate) fn trial(&self, search: &Search) -> Trial {
        let subproblem = &self.subproblem;
        let mut plan = Vec::from_iter(
            search.plan.iter().map(|&(job, assigned)| (subproblem.jobs[job].visit, assigned)),
        );
        plan.sort_by_key(|&(visit, _)| visit);
        let in_time = search.plan.iter().filter(|entry| search.overrun(entry) <= 0).count();
        Trial {
            plan,
            wages: self.wages,
            crowding: search.cost - search.lower_bound(),
            merit: Merit {
                uncovered: self.uncovered,
                unstaffed: self.visits - in_time,
                cost: search.cost + self.wages,
            },
        }
    }
}

impl Staffing {
    /// Whether its heads cover the booked work of `problem` as well as that of the one that they were chosen for.
    pub fn covers_as_much(&self, problem: &Problem, chosen_for: &Problem) -> bool {
        let uncovered = |problem: &Problem| -> i32 {
            let (rostered, budget) = (problem.as_rostered(self), Budget::default());
            let setting =
                Setting { problem: &rostered, order: &self.proposal, seed: 0, budget: &budget };
            let is_chosen = |station: &&Station| {
                self.shifts.iter().flatten().any(|shift| shift.station == station.airport)
            };
            rostered
                .stations
                .iter()
                .filter(is_chosen)
                .map(|station| setting.rostered(station).uncovered)
                .sum()
        };
        uncovered(problem) <= uncovered(chosen_for)
    }
}
