//! Annealing's moves, one to a file, and how often each is drawn. Teams change the most often, and
//! often two at once, since one job's workers come from another's.

mod change_handover;
pub(crate) mod change_heads;
mod change_start;
mod change_team;
#[cfg(test)]
mod tests;
mod toggle_extra;

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{pricing::Entry, subproblem::Subproblem};
use change_handover::change_handover;
use change_start::change_start;
use change_team::change_team;
use toggle_extra::toggle_extra;

pub(super) fn vary(
    subproblem: &Subproblem,
    wishes: &mut [Entry],
    others: &[Entry],
    rng: &mut Xoshiro256PlusPlus,
) {
    let (one, other) = (rng.random_range(0..wishes.len()), rng.random_range(0..wishes.len()));
    // These two come on top of another move, since they are seldom of use by themselves.
    if subproblem.roster.pauses {
        match rng.random_range(0..8) {
            0 => toggle_extra(subproblem, &mut wishes[one]),
            1 => change_handover(subproblem, &mut wishes[one], rng),
            _ => {}
        }
    }
    match rng.random_range(0..12) {
        0..3 => change_team(subproblem, &mut wishes[one], rng),
        3..7 => {
            change_team(subproblem, &mut wishes[one], rng);
            change_team(subproblem, &mut wishes[other], rng);
        }
        7 => wishes.swap(one, other),
        8 => {
            change_start(subproblem, &mut wishes[one], others, rng);
            change_team(subproblem, &mut wishes[one], rng);
        }
        9 => {
            change_start(subproblem, &mut wishes[one], others, rng);
            wishes[other].1.start = subproblem.jobs[wishes[other].0].earliest;
        }
        _ => change_start(subproblem, &mut wishes[one], others, rng),
    }
}
