//! Annealing on the order and the teams of more jobs than can be decided exactly. Only the minutes past
//! deadlines count, so no scenario is played.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_solver_options::Budget;

use super::load::Load;
use crate::{
    parameters::{REORDER_COLD, REORDER_HOT},
    pricing::Entry,
    subproblem::Subproblem,
};

/// A staffing of the jobs of `start` that meets their deadlines, if it finds one.
pub(super) fn reorder(
    subproblem: &Subproblem,
    start: &[Entry],
    moves: usize,
    rng: &mut Xoshiro256PlusPlus,
    budget: &Budget,
) -> Option<Vec<Entry>> {
    let (mut load, mut present) = (Load::new(&subproblem.roster), start.to_vec());
    present.sort_by_key(|entry| entry.1.start);
    let mut overrun = place(subproblem, &mut present, &mut load, f64::MAX)?;
    for step in 0..moves {
        if overrun == 0.0 || (step % 256 == 255 && budget.spent()) {
            break;
        }
        let mut tried = present.clone();
        let one = rng.random_range(0..tried.len());
        let near = rng.random_range(one.saturating_sub(NEAR)..tried.len().min(one + NEAR + 1));
        let kind = rng.random_range(0..4);
        for &at in &[one, near][..[1, 2, 1, 0][kind]] {
            let teams = &subproblem.jobs[tried[at].0].teams;
            tried[at].1.team = teams[rng.random_range(0..teams.len())];
        }
        if kind >= 2 {
            let moved = tried.remove(one);
            tried.insert(near, moved);
        }
        let temperature =
            REORDER_HOT * (REORDER_COLD / REORDER_HOT).powf(step as f64 / moves as f64);
        let most = overrun - temperature * (1.0 - rng.random::<f64>()).ln();
        if let Some(found) = place(subproblem, &mut tried, &mut load, most) {
            (present, overrun) = (tried, found);
        }
    }
    (overrun == 0.0).then_some(present)
}

/// Jobs further apart in the order seldom meet.
const NEAR: usize = 8;

/// Starts each job as soon as those before it allow. Returns the overrun, unless it is above `most`.
fn place(subproblem: &Subproblem, order: &mut [Entry], load: &mut Load, most: f64) -> Option<f64> {
    load.placed.clear();
    let mut overrun = 0.0;
    for (index, assigned) in order {
        let job = &subproblem.jobs[*index];
        *assigned = load.earliest(assigned.team, job.earliest, subproblem.roster.end())?;
        overrun += f64::from((assigned.end() - job.deadline).max(0));
        if overrun > most {
            return None;
        }
        load.placed.push(*assigned);
    }
    Some(overrun)
}
