//! One station with the visits that it is asked to do. Stations are staffed independently.

use tailpact_shared_model::{MINUTES_PER_DAY, Minute, Money, WorkOrder, same_airport};

use crate::{
    parameters::{OVERRUN_JOBS, OVERRUN_LATE_MINUTES, OVERRUN_STEP},
    problem::{Problem, Station, TeamOption, Workload},
    roster::Roster,
};

/// A visit that cannot be planned to start within this long of its due time is refused.
pub(crate) const LONGEST_WAIT: i32 = 14 * MINUTES_PER_DAY;

pub(crate) struct Job<'a> {
    /// Its index in the proposal.
    pub(crate) visit: usize,
    /// The earliest planned start.
    pub(crate) earliest: Minute,
    /// When work can begin after a punctual landing. In a re-plan that may be past.
    pub(crate) handed_over: Minute,
    /// The team and the start that it had in the earlier plan.
    pub(crate) earlier: Option<(i32, Minute)>,
    pub(crate) due: Minute,
    /// The latest planned end.
    pub(crate) deadline: Minute,
    pub(crate) landed: &'a [i32],
    /// Minutes late and probability of each scenario in which it lands late, the latest first.
    late_landings: Vec<(i32, f64)>,
    /// Never empty.
    pub(crate) teams: Vec<TeamOption>,
}

/// What the provider decides for a visit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Assignment {
    pub team: TeamOption,
    pub start: Minute,
}

impl Assignment {
    pub fn end(&self) -> Minute {
        self.start + self.team.minutes
    }
}

impl Job<'_> {
    #[inline]
    pub(crate) fn is_changed_by(&self, assignment: Assignment) -> bool {
        self.earlier.is_some_and(|earlier| earlier != (assignment.team.size, assignment.start))
    }

    /// As near to the earlier plan's as it may be.
    pub(crate) fn as_before(&self) -> Option<Assignment> {
        let (size, start) = self.earlier?;
        Some(Assignment {
            team: *self.teams.iter().find(|team| team.size == size)?,
            start: start.max(self.earliest),
        })
    }
}

pub(crate) struct Subproblem<'a> {
    pub(crate) roster: Roster,
    /// Its weeks differ, so a team that is free once may never be free again.
    pub(crate) irregular: bool,
    /// By scheduled arrival, then tail: the order that breaks ties between planned starts.
    pub(crate) jobs: Vec<Job<'a>>,
    pub(crate) probabilities: Vec<f64>,
    pub(crate) late_cost_per_minute: f64,
    /// What a search pays for a job that is not as it was in the earlier plan.
    change_price: f64,
}

impl<'a> Subproblem<'a> {
    /// Leaves out the visits that no team of this station could do.
    pub(crate) fn new(problem: &Problem, station: &Station, proposal: &'a WorkOrder) -> Self {
        let probabilities: Vec<f64> = proposal.scenarios.probabilities().collect();
        let mut visits: Vec<_> = proposal.visits.iter().enumerate().collect();
        visits.retain(|(_, visit)| same_airport(&visit.station, &station.airport));
        visits.sort_by_key(|(_, visit)| (visit.arrival, &visit.tail));
        let latest = visits.iter().flat_map(|(_, visit)| &visit.landed).max();
        let (first, last) = proposal.horizon;
        let mut roster =
            Roster::new(station, first, last + *latest.unwrap_or(&0) + 5 * LONGEST_WAIT);
        let needs =
            roster.note_needs(station, visits.iter().map(|&(visit, _)| proposal.package(visit)));
        let mut jobs = Vec::new();
        for ((index, visit), needs) in visits.into_iter().zip(needs) {
            let landings = visit.landed.iter().copied().zip(probabilities.iter().copied());
            let mut late_landings: Vec<_> = landings.filter(|landing| landing.0 > 0).collect();
            late_landings.sort_by_key(|landing| -landing.0);
            let handed_over = visit.arrival + problem.handover;
            // In a re-plan, a lateness that all scenarios share is a fact.
            let is_known = |now| {
                visit.landed.windows(2).all(|pair| pair[0] == pair[1])
                    && (visit.landed.len() > 1 || visit.arrival <= now)
            };
            let known_late =
                |now| visit.landed.first().copied().filter(|_| is_known(now)).unwrap_or(0);
            let earliest =
                problem.now.map_or(handed_over, |now| now.max(handed_over + known_late(now)));
            let possible = |team| roster.can_keep(team, earliest, visit.due + LONGEST_WAIT);
            let work = Workload {
                hours: visit.workload_hours,
                package: proposal.package(index),
                needs,
                booked_minutes: visit.deadline.map_or(0, |end| end.min(visit.due) - visit.arrival),
            };
            jobs.push(Job {
                visit: index,
                earliest,
                handed_over,
                earlier: problem.earlier(visit),
                due: visit.due,
                deadline: visit.deadline.unwrap_or(Minute::NEVER),
                landed: &visit.landed,
                late_landings,
                teams: problem.team_options(work, possible),
            });
        }
        jobs.retain(|job| !job.teams.is_empty());
        Self {
            roster,
            irregular: !station.calendar.dates.is_empty() || !station.booked.is_empty(),
            jobs,
            probabilities,
            late_cost_per_minute: problem.late_cost_per_minute,
            change_price: problem.change_cost + problem.reluctance,
        }
    }

    pub(crate) fn labour(&self, assignment: Assignment) -> f64 {
        assignment.team.labour * self.roster.at(assignment.start).cost_factor
    }

    /// What a job costs if it never has to wait for another. In company it costs no less.
    pub(crate) fn cost_alone(&self, job: usize, assignment: Assignment) -> Money {
        let alone = &self.jobs[job];
        // The search may overrun a deadline on its way, at a price that no saving makes up for.
        let overrun = f64::from((assignment.end() - alone.deadline).max(0));
        let dear = || {
            alone.teams[alone.teams.len() - 1].labour
                + OVERRUN_LATE_MINUTES * self.late_cost_per_minute
                + 1.0
        };
        let penalty =
            if overrun > 0.0 { dear() * (OVERRUN_JOBS + overrun / OVERRUN_STEP) } else { 0.0 };
        let change = if alone.is_changed_by(assignment) { self.change_price } else { 0.0 };
        Money::new(
            self.labour(assignment) + self.late_cost_alone(job, assignment) + penalty + change,
        )
    }

    pub(crate) fn late_cost_alone(&self, job: usize, assignment: Assignment) -> f64 {
        let job = &self.jobs[job];
        let planned_late = (assignment.end() - job.due).max(0);
        let harmless = job.due.max(assignment.end()) - job.handed_over - assignment.team.minutes;
        let harmful = job.late_landings.iter().take_while(|landing| landing.0 > harmless);
        let further: f64 = harmful.map(|&(late, p)| f64::from(late - harmless) * p).sum();
        self.late_cost_per_minute * (f64::from(planned_late) + further)
    }

    /// The times worth starting at with nobody else about: at once, as it did, or as a shift begins.
    pub(crate) fn natural_starts(&self, job: usize) -> impl Iterator<Item = Minute> {
        let Job { earliest, due, earlier, .. } = self.jobs[job];
        // A day more than the window shows every usual shift, and waiting longer is seldom of use.
        let last = due.clamp(earliest, earliest + LONGEST_WAIT / 2) + MINUTES_PER_DAY;
        let later = self.roster.duties[self.roster.index_at(earliest) + 1..].iter();
        let starts = later.map(|duty| duty.start).take_while(move |&start| start <= last);
        [earliest]
            .into_iter()
            .chain(earlier.map(|(_, start)| start).filter(|&start| start > earliest))
            .chain(starts)
    }

    /// The cheapest way to do a job with the station to itself and workers enough.
    pub(crate) fn ideal(&self, job: usize) -> Assignment {
        let teams = &self.jobs[job].teams;
        let options = (self.natural_starts(job))
            .flat_map(|start| teams.iter().map(move |&team| Assignment { team, start }));
        let first = Assignment { team: teams[0], start: self.jobs[job].earliest };
        options.min_by_key(|&option| self.cost_alone(job, option)).unwrap_or(first)
    }
}
