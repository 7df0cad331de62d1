//! Has a job wish to start at once, with a shift, by another job, or at a time nearby.

use rand::{RngExt, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{parameters::SHIFT_MINUTES, pricing::Entry, subproblem::Subproblem};

pub(super) fn change_start(
    subproblem: &Subproblem,
    (job, wish): &mut Entry,
    others: &[Entry],
    rng: &mut Xoshiro256PlusPlus,
) {
    let earliest = subproblem.jobs[*job].earliest;
    let other = others.choose(rng).map_or(*wish, |entry| entry.1);
    let start = match rng.random_range(0..8) {
        0..3 => earliest,
        3 => subproblem.natural_starts(*job).nth(rng.random_range(1..4)).unwrap_or(earliest),
        4 => other.end(),
        5 => other.start + rng.random_range(-1..=1),
        6 => wish.start + rng.random_range(-SHIFT_MINUTES..=SHIFT_MINUTES),
        _ => earliest + rng.random_range(0..wish.team.minutes),
    };
    wish.start = start.max(earliest);
}
