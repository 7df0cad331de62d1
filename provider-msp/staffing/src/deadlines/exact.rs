//! Branch and bound over the active schedules: those in which no job could start sooner by itself. If
//! any staffing meets the deadlines, one of those does.

use tailpact_shared_model::Minute;

use super::{Verdict, load::Load};
use crate::{
    pricing::Entry,
    subproblem::{Assignment, Subproblem},
};

struct Tree<'a> {
    subproblem: &'a Subproblem,
    load: Load<'a>,
    /// The jobs in `load`, and the others by deadline.
    order: Vec<usize>,
    waiting: Vec<usize>,
    steps_left: usize,
}

/// Gives up after `steps` tries to place a team.
pub(super) fn decide(subproblem: &Subproblem, jobs: &[usize], steps: usize) -> Verdict {
    let mut waiting = jobs.to_vec();
    waiting.sort_by_key(|&job| subproblem.jobs[job].deadline);
    let mut tree = Tree {
        subproblem,
        load: Load::new(&subproblem.roster),
        order: Vec::new(),
        waiting,
        steps_left: steps,
    };
    // A team that changes size may end sooner for starting later, so the active schedules are then not enough.
    let is_proof = jobs.len() == 1
        || jobs.iter().flat_map(|&job| &subproblem.jobs[job].teams).all(|team| !team.is_resized());
    match tree.complete() {
        Some(true) => Verdict::Met(tree.order.into_iter().zip(tree.load.placed).collect()),
        Some(false) if is_proof && !tree.load.covers.gave_up.get() => Verdict::Impossible,
        _ => Verdict::Unknown,
    }
}

impl Tree<'_> {
    /// Whether the waiting jobs can follow those that are placed. Nothing if the steps ran out.
    fn complete(&mut self) -> Option<bool> {
        if self.waiting.is_empty() {
            return Some(true);
        }
        for (job, assigned) in self.branches()? {
            let at = self.waiting.iter().position(|&waiting| waiting == job)?;
            self.order.push(self.waiting.remove(at));
            self.load.placed.push(assigned);
            if self.complete()? {
                return Some(true);
            }
            self.load.placed.pop();
            self.order.pop();
            self.waiting.insert(at, job);
        }
        Some(false)
    }

    /// Jobs are placed in the order of their starts, and then of their numbers.
    fn branches(&mut self) -> Option<Vec<Entry>> {
        let last = self.load.placed.last().map(|last| last.start).zip(self.order.last().copied());
        let now = last.map(|last| last.0);
        let by_shift = self.load.roster.capacity_by_shift;
        let (mut branches, mut first_end) = (Vec::new(), Minute::NEVER);
        let (mut work, mut from) = (0, Minute::NEVER);
        for &index in &self.waiting {
            let job = &self.subproblem.jobs[index];
            self.steps_left = self.steps_left.checked_sub(job.teams.len())?;
            let start = now.map_or(job.earliest, |now| now.max(job.earliest));
            let mut least_work = None::<i64>;
            for &team in &job.teams {
                let Some(soonest) = self.load.earliest(team, job.earliest, job.deadline) else {
                    continue;
                };
                first_end = first_end.min(soonest.end());
                if Some((soonest.start, index)) > last {
                    branches.push((index, soonest));
                }
                if soonest.start >= start || self.load.earliest(team, start, job.deadline).is_some()
                {
                    let work = i64::from(team.size) * i64::from(team.minutes);
                    least_work = Some(least_work.map_or(work, |least| least.min(work)));
                }
            }
            let Some(least_work) = least_work else { return Some(Vec::new()) };
            (work, from) = (work + least_work, from.min(start));
            if !by_shift
                && !self.load.roster.pauses
                && work > self.load.free_minutes(from, job.deadline)
            {
                return Some(Vec::new());
            }
        }
        // A job that could be over before another starts loses nothing by going first. By shift it
        // would take that shift's workers all the same.
        branches.retain(|(_, assigned)| by_shift || assigned.start < first_end);
        branches.sort_by_key(|&(job, Assignment { start, team })| {
            (start, self.subproblem.jobs[job].deadline, team.size)
        });
        Some(branches)
    }
}
