//! Looks for any staffing that meets the deadlines, whatever it costs, before a visit is refused. A job
//! with no deadline can always wait, so only the others count.

mod exact;
mod load;
mod reorder;
#[cfg(test)]
mod tests;

use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_shared_model::{MINUTES_PER_DAY, Minute};
use tailpact_solver_options::Budget;

use crate::{
    parameters::{AFTER_A_REFUSAL, EXACT_JOBS, EXACT_STEPS, REORDER_MOVES, REORDER_RUNS},
    pricing::Entry,
    subproblem::{LONGEST_WAIT, Subproblem},
};
use load::Load;
use reorder::Goal;

pub(crate) enum Verdict {
    Met(Vec<Entry>),
    /// It is proved that no staffing meets them all.
    Impossible,
    Unknown,
}

/// The entries of `plan` that `job` competes with, directly or through others, and its own.
pub(crate) fn rivals(subproblem: &Subproblem, plan: &[Entry], job: usize) -> Vec<Entry> {
    // Teams that begin in one shift compete even if their hours are apart.
    let reach = if subproblem.roster.capacity_by_shift { MINUTES_PER_DAY } else { 0 };
    let (mut run, mut until) = (Vec::<Entry>::new(), Minute::default());
    for entry in plan.iter().filter(|entry| subproblem.jobs[entry.0].deadline < Minute::NEVER) {
        let next = &subproblem.jobs[entry.0];
        if next.earliest >= until {
            if run.iter().any(|entry| entry.0 == job) {
                break;
            }
            run.clear();
        }
        run.push(*entry);
        until = until.max(next.deadline + reach);
    }
    run
}

/// Whether the `rivals` of the job `late` can all be in time. Where one of them has been refused
/// already, the search is shorter.
pub(crate) fn decide(
    subproblem: &Subproblem,
    (late, rivals): (usize, &[Entry]),
    after_a_refusal: bool,
    rng: &mut Xoshiro256PlusPlus,
    budget: &Budget,
) -> Verdict {
    let less = if after_a_refusal || budget.spent() { AFTER_A_REFUSAL } else { 1 };
    let mut nearest = Vec::from_iter(rivals.iter().map(|entry| entry.0));
    let middle = |job: usize| {
        subproblem.jobs[job].earliest
            + (subproblem.jobs[job].deadline - subproblem.jobs[job].earliest) / 2
    };
    nearest.sort_by_key(|&job| (job != late, (middle(job) - middle(late)).abs()));
    // If a few of them cannot be in time, then neither can all.
    for count in [1, EXACT_JOBS / 2, EXACT_JOBS].map(|count| count.min(nearest.len())) {
        match exact::decide(subproblem, &nearest[..count], EXACT_STEPS / less) {
            Verdict::Impossible => return Verdict::Impossible,
            Verdict::Met(all) if count == nearest.len() => return Verdict::Met(all),
            Verdict::Unknown => break,
            Verdict::Met(_) => {}
        }
    }
    let moves = REORDER_MOVES * rivals.len().min(2 * EXACT_JOBS) / less;
    let runs = if after_a_refusal { 1 } else { REORDER_RUNS };
    (0..runs)
        .find_map(|_| reorder::reorder(subproblem, rivals, (Goal::AnyInTime, moves), rng, budget))
        .map_or(Verdict::Unknown, Verdict::Met)
}

/// The cheapest staffing that it finds for `rivals` that are in time, as if no late landing held up another.
pub(crate) fn cheapen(
    subproblem: &Subproblem,
    rivals: &[Entry],
    moves: usize,
    rng: &mut Xoshiro256PlusPlus,
    budget: &Budget,
) -> Option<Vec<Entry>> {
    reorder::reorder(subproblem, rivals, (Goal::Cheapest, moves * rivals.len()), rng, budget)
}

/// `plan` with the entries of `met`. The other jobs wait where they must, those with deadlines least.
pub(crate) fn around(subproblem: &Subproblem, plan: &[Entry], met: Vec<Entry>) -> Vec<Entry> {
    let mut others =
        Vec::from_iter(plan.iter().filter(|entry| met.iter().all(|&(job, _)| job != entry.0)));
    let jobs = &subproblem.jobs;
    others.sort_by_key(|&&(job, assigned)| {
        (jobs[job].deadline == Minute::NEVER, assigned.end() > jobs[job].deadline, assigned.start)
    });
    let (mut load, mut whole) = (Load::new(&subproblem.roster), met);
    load.placed.extend(whole.iter().map(|entry| entry.1));
    for &(job, wish) in others {
        let fitted = load.earliest(
            wish.team,
            wish.start,
            jobs[job].due + LONGEST_WAIT + wish.team.least_minutes,
        );
        load.placed.extend(fitted);
        whole.extend(fitted.map(|fitted| (job, fitted)));
    }
    whole.sort_by_key(|entry| entry.0);
    whole
}
