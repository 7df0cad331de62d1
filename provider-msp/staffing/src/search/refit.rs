//! A first plan that keeps every promise: the book, and then each new job where it does no harm.

use tailpact_shared_model::{Minute, Money};

use crate::{
    parameters::{REACH, SLACK_MINUTES},
    pricing::{Entry, Pricer},
    subproblem::{Assignment, LONGEST_WAIT, Subproblem},
};

/// In the order of the jobs, without those that find no room. One that `is_known` keeps its wish if it can, and
/// otherwise starts later, so that exchanges of times come to an end.
pub(super) fn around_the_book(
    pricer: &mut Pricer,
    wishes: &[Entry],
    is_known: impl Fn(usize) -> bool,
    within_deadlines: bool,
) -> Vec<Entry> {
    let subproblem = pricer.subproblem;
    let (mut plan, new): (Vec<Entry>, Vec<Entry>) =
        wishes.iter().partition(|entry| subproblem.jobs[entry.0].is_booked());
    if plan.len() < subproblem.booked.len() || pricer.price(&plan, Money::MAX).is_none() {
        plan.clone_from(&subproblem.booked);
    }
    for (job, wish) in new {
        let mut fits = |&option: &Assignment| {
            let is_near = |entry: &&Entry| {
                entry.1.end() + 2 * REACH > option.start && entry.1.start < option.end() + 2 * REACH
            };
            let with_it = |others: &mut dyn Iterator<Item = &Entry>| {
                Vec::from_iter(others.copied().chain([(job, option)]))
            };
            (!within_deadlines || option.end() <= subproblem.jobs[job].deadline)
                && pricer.price(&with_it(&mut plan.iter().filter(is_near)), Money::MAX).is_some()
                && pricer.price(&with_it(&mut plan.iter()), Money::MAX).is_some()
        };
        let kept = Some(wish).filter(|wish| is_known(job) && fits(wish));
        let from = if is_known(job) { wish.start } else { subproblem.jobs[job].earliest };
        let found =
            kept.or_else(|| options(subproblem, &plan, job, from).into_iter().find(&mut fits));
        plan.extend(found.map(|assigned| (job, assigned)));
    }
    plan.sort_by_key(|entry| entry.0);
    plan
}

/// The cheapest first.
fn options(subproblem: &Subproblem, plan: &[Entry], index: usize, from: Minute) -> Vec<Assignment> {
    let job = &subproblem.jobs[index];
    let after_others =
        plan.iter().flat_map(|entry| SLACK_MINUTES.map(|slack| entry.1.end() + slack));
    let starts =
        subproblem.roster.duties.iter().map(|duty| duty.start).chain(after_others).chain([from]);
    let mut starts =
        Vec::from_iter(starts.filter(|start| (from..=job.due + LONGEST_WAIT).contains(start)));
    starts.sort_unstable();
    starts.dedup();
    let teams = || job.teams.iter().filter(|team| !team.is_resized() || job.teams[0].is_resized());
    let mut options = Vec::from_iter(
        starts
            .into_iter()
            .flat_map(|start| teams().map(move |&team| subproblem.place(team, start))),
    );
    options.sort_by_cached_key(|&option| subproblem.cost_alone(index, option));
    options
}
