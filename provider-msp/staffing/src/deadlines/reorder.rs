//! Annealing on the order and the teams of jobs with deadlines. It plays no scenario, so it makes far more
//! moves than the usual search, and it may pass through plans that overrun.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_solver_options::Budget;

use super::load::Load;
use crate::{
    parameters::{CHEAPENING_HEAT, JOB_IN_OVERRUN_MINUTES, MANY_JOBS, REORDER_HEAT, REORDER_REACH},
    pricing::Entry,
    subproblem::{Assignment, Subproblem},
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    AnyInTime,
    Cheapest,
}

/// The best staffing that it finds of the jobs of `start` that meets their deadlines.
pub(super) fn reorder(
    subproblem: &Subproblem,
    start: &[Entry],
    (goal, moves): (Goal, usize),
    rng: &mut Xoshiro256PlusPlus,
    budget: &Budget,
) -> Option<Vec<Entry>> {
    let (mut load, mut present) = (Load::new(&subproblem.roster), start.to_vec());
    present.sort_by_key(|entry| entry.1.start);
    let labour: f64 = start.iter().map(|entry| entry.1.team.labour).sum();
    let weight = if goal == Goal::Cheapest {
        JOB_IN_OVERRUN_MINUTES * start.len() as f64 / labour.max(1.0)
    } else {
        0.0
    };
    let (mut score, in_time) =
        place(subproblem, &mut present, &mut load, weight, f64::MAX, budget)?;
    let mut best = in_time.then(|| (score, present.clone()));
    let [hot, cold] = if goal == Goal::Cheapest { CHEAPENING_HEAT } else { REORDER_HEAT };
    for step in 0..moves {
        if (goal == Goal::AnyInTime && best.is_some()) || (step % 256 == 255 && budget.spent()) {
            break;
        }
        let mut tried = present.clone();
        let one = rng.random_range(0..tried.len());
        let near = rng.random_range(
            one.saturating_sub(REORDER_REACH)..tried.len().min(one + REORDER_REACH + 1),
        );
        let kind = rng.random_range(0..4);
        for &at in &[one, near][..[1, 2, 1, 0][kind]] {
            let teams = &subproblem.jobs[tried[at].0].teams;
            tried[at].1.team = teams[rng.random_range(0..teams.len())];
        }
        if kind >= 2 {
            let moved = tried.remove(one);
            tried.insert(near, moved);
        }
        let temperature = hot * (cold / hot).powf(step as f64 / moves as f64);
        let most = score - temperature * (1.0 - rng.random::<f64>()).ln();
        if let Some((found, in_time)) =
            place(subproblem, &mut tried, &mut load, weight, most, budget)
        {
            (present, score) = (tried, found);
            if in_time && best.as_ref().is_none_or(|best| score < best.0) {
                best = Some((score, present.clone()));
            }
        }
    }
    best.map(|best| best.1)
}

/// Starts each job as soon as those before it allow. The score is the minutes of overrun, plus the cost
/// at `weight`. Returns it and whether all are in time, unless it is above `most`, or time runs out on many jobs.
fn place(
    subproblem: &Subproblem,
    order: &mut [Entry],
    load: &mut Load,
    weight: f64,
    most: f64,
    budget: &Budget,
) -> Option<(f64, bool)> {
    load.placed.clear();
    let (mut score, mut in_time) = (0.0, true);
    let is_large = order.len() > MANY_JOBS;
    for (index, assigned) in order {
        if is_large && budget.spent() {
            return None;
        }
        let job = &subproblem.jobs[*index];
        *assigned = load.earliest(assigned.team, job.earliest, subproblem.roster.end())?;
        let overrun = (assigned.end() - job.deadline).max(0);
        (score, in_time) = (score + f64::from(overrun), in_time && overrun == 0);
        if weight > 0.0 {
            let as_if_in_time = Assignment { start: assigned.start - overrun, ..*assigned };
            score += weight
                * (subproblem.labour(*assigned)
                    + subproblem.late_cost_alone(*index, as_if_in_time));
        }
        if score > most {
            return None;
        }
        load.placed.push(*assigned);
    }
    Some((score, in_time))
}
