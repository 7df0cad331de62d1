//! Places a station's booked visits as they stand, and turns what they were promised into limits for a search.

use tailpact_shared_model::{Minute, WorkOrder};

use crate::{
    parameters::REACH,
    pricing::{Entry, Pricer},
    problem::{Problem, Station},
    subproblem::{LONGEST_WAIT, Subproblem},
};

impl Subproblem {
    /// No booked visit may be made worse than its promise allows, or than it is already.
    pub(crate) fn new(problem: &Problem, station: &Station, proposal: &WorkOrder) -> Self {
        let mut subproblem = Self::with_book(problem, station, proposal);
        subproblem.bind_promises(problem, proposal);
        subproblem
    }

    /// For the book alone. Promises have a price around one that is broken as it stands, and bind elsewhere.
    pub(crate) fn to_restaff(problem: &Problem, station: &Station, nothing: &WorkOrder) -> Self {
        let mut subproblem = Self::with_book(problem, station, nothing);
        let played = Pricer::new(&subproblem).play_all(&subproblem.booked);
        let is_broken = |&&(job, _): &&Entry| {
            subproblem.jobs[job]
                .promise
                .is_some_and(|limit| !played.readiness(&subproblem, job).is_within(limit))
        };
        let span = |&(job, assigned): &Entry| subproblem.jobs[job].earliest..assigned.end();
        let broken = Vec::from_iter(subproblem.booked.iter().filter(is_broken).map(span));
        for &(job, assigned) in &subproblem.booked {
            let job = &mut subproblem.jobs[job];
            if broken.iter().any(|other| {
                other.start < assigned.end() + REACH && job.earliest < other.end + REACH
            }) {
                (job.promise_binds, job.deadline) = (false, Minute::NEVER);
            }
        }
        subproblem.bind_promises(problem, nothing);
        subproblem
    }

    /// A booked visit that no longer fits waits until it does. One that never would is left out.
    fn with_book(problem: &Problem, station: &Station, proposal: &WorkOrder) -> Self {
        let mut subproblem = Self::of_visits(problem, station, proposal);
        loop {
            let booked = subproblem.jobs.iter().enumerate().filter(|(_, job)| job.is_booked());
            let mut plan = Vec::from_iter(booked.map(|(index, job)| {
                (index, subproblem.as_before(job).unwrap_or_else(|| subproblem.ideal(index)))
            }));
            plan.sort_by_key(|&(job, assigned)| (assigned.start, job));
            Pricer::new(&subproblem).make_fit(&mut plan);
            plan.sort_by_key(|entry| entry.0);
            let is_lost = |&&(job, assigned): &&Entry| {
                assigned.start > subproblem.jobs[job].due + LONGEST_WAIT
            };
            let lost = Vec::from_iter(
                plan.iter().filter(is_lost).map(|&(job, _)| subproblem.jobs[job].visit),
            );
            if lost.is_empty() {
                return Self { booked: plan, ..subproblem };
            }
            subproblem.jobs.retain(|job| !lost.contains(&job.visit));
        }
    }

    fn bind_promises(&mut self, problem: &Problem, proposal: &WorkOrder) {
        if self.booked.is_empty() {
            return;
        }
        let played = Pricer::new(self).play_all(&self.booked);
        for &(index, assigned) in &self.booked {
            let standing = played.readiness(self, index);
            let job = &mut self.jobs[index];
            if !job.promise_binds {
                continue;
            }
            let limit = job.promise.insert(job.promise.unwrap_or_default().max(standing));
            // It is never ready before its planned end, so this follows from the promise, and a proof may rest on it.
            let latest = job.arrival + (limit.ready_minutes + 1e-6) as i32;
            job.deadline = job
                .deadline
                .min(latest)
                .min(job.due + (limit.late_minutes + 1e-6) as i32)
                .max(assigned.end());
        }
        self.pin(problem, proposal);
    }

    fn pin(&mut self, problem: &Problem, proposal: &WorkOrder) {
        for &(index, assigned) in &self.booked {
            let job = &mut self.jobs[index];
            if problem.book[job.visit - proposal.visits.len()].is_pinned {
                job.teams.retain(|team| team.makeup() == assigned.team.makeup());
                (job.earliest, job.deadline) = (assigned.start, assigned.end());
            }
        }
    }
}
