//! Takes a search up from an earlier staffing.

use std::collections::HashMap;

use tailpact_shared_model::{Proposal, same_airport};

use super::Staffing;
use crate::{
    search::Search,
    subproblem::{Assignment, Job, Subproblem},
};

/// A search that keeps the earlier assignment of each ground time that is asked for again, whichever
/// tail now has it, and looks again only where something differs.
pub(crate) fn resume<'a>(
    subproblem: &'a Subproblem,
    proposal: &Proposal,
    earlier: Option<&Staffing>,
    seed: u64,
) -> Search<'a> {
    let station =
        subproblem.jobs.iter().find_map(|job| Some(&proposal.visits.get(job.visit)?.station));
    let mut before: HashMap<_, Vec<_>> = HashMap::new();
    for (visit, assigned) in
        earlier.iter().flat_map(|earlier| earlier.proposal.visits.iter().zip(&earlier.assignments))
    {
        if let Some(assigned) = assigned
            .filter(|_| station.is_some_and(|airport| same_airport(airport, &visit.station)))
        {
            before.entry((visit.arrival, visit.due)).or_default().push((visit, assigned));
        }
    }
    // Where it has no visits left, the book goes back to how it was.
    let restaffed =
        earlier.filter(|_| station.is_some()).map_or(&[][..], |earlier| &earlier.restaffed);
    let mut as_booked = subproblem.booked.iter();
    let recall = |job: &Job| {
        let Some(visit) = proposal.visits.get(job.visit) else {
            let changed =
                restaffed.iter().find(|(booked, _)| booked + proposal.visits.len() == job.visit);
            let as_booked = as_booked.next().map(|entry| entry.1);
            return (
                changed.and_then(|&(_, assigned)| subproblem.again(job, assigned)).or(as_booked),
                true,
            );
        };
        let alike = before.entry((visit.arrival, visit.due)).or_default();
        let fitting =
            (0..alike.len()).filter(|&at| alike[at].0.workload_hours == visit.workload_hours);
        let found =
            fitting.max_by_key(|&at| alike[at].0.tail == visit.tail).map(|at| alike.remove(at));
        // The same hours may now be for other work, which that team cannot do.
        (
            found
                .and_then(|(_, assigned)| subproblem.again(job, assigned))
                .or_else(|| subproblem.as_before(job)),
            found.is_some_and(|found| found.0.landed == visit.landed),
        )
    };
    let (known, same): (Vec<_>, Vec<_>) = subproblem.jobs.iter().map(recall).unzip();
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
