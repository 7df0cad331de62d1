//! A run of jobs that get in each other's way, such as one night's, searched apart from the rest.

use std::ops::Range;

use tailpact_shared_model::Money;

use crate::{
    parameters::{MOST_JOBS, REACH},
    pricing::Entry,
    subproblem::Subproblem,
};

#[derive(Clone)]
pub(super) struct Block {
    /// The block's own jobs, then its neighbours, which stay as they are.
    pub(super) entries: Vec<Entry>,
    pub(super) free: usize,
}

impl Block {
    pub(super) fn new(subproblem: &Subproblem, plan: &[Entry], free: Range<usize>) -> Self {
        let mut entries = plan[free.clone()].to_vec();
        let from = subproblem.jobs[entries[0].0].earliest - REACH;
        let until = entries.iter().map(|entry| entry.1.end()).max().unwrap_or(from) + 2 * REACH;
        let others = plan[..free.start].iter().chain(&plan[free.end..]);
        entries.extend(others.filter(|entry| entry.1.end() > from && entry.1.start < until));
        Self { entries, free: free.len() }
    }

    /// No assignment of the block's own jobs costs less.
    pub(super) fn lower_bound(&self, subproblem: &Subproblem) -> Money {
        let (free, neighbours) = self.entries.split_at(self.free);
        let free = free.iter().map(|&(job, _)| (job, subproblem.ideal(job)));
        let all = free.chain(neighbours.iter().copied());
        all.map(|(job, assigned)| subproblem.cost_alone(job, assigned)).sum()
    }
}

/// Cuts a plan, which is in the order of arrival, where few jobs are under way.
pub(super) fn cut(subproblem: &Subproblem, plan: &[Entry]) -> Vec<Range<usize>> {
    let mut blocks = Vec::new();
    let mut pending = Vec::from_iter((!plan.is_empty()).then_some(0..plan.len()));
    while let Some(run) = pending.pop() {
        let arrival = |at: usize| subproblem.jobs[plan[at].0].earliest;
        let under_way = |at: usize| {
            let recent = &plan[run.start.max(at.saturating_sub(2 * MOST_JOBS))..at];
            recent.iter().filter(|entry| entry.1.end() + REACH / 5 > arrival(at)).count()
        };
        let middle = run.start + run.len() / 2;
        // A cut near an end would leave the run nearly as long.
        let margin = if run.len() > MOST_JOBS { run.len() / 5 } else { 1 };
        let inner = run.start + margin..=run.end - margin;
        match inner.min_by_key(|&at| (under_way(at), at.abs_diff(middle))) {
            Some(at)
                if run.len() > MOST_JOBS || (run.len() > MOST_JOBS / 3 && under_way(at) == 0) =>
            {
                pending.extend([at..run.end, run.start..at]);
            }
            _ => blocks.push(run),
        }
    }
    blocks
}
