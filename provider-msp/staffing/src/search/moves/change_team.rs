//! Gives a job the next smaller or larger team, or now and then any.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{pricing::Entry, subproblem::Subproblem};

pub(super) fn change_team(
    subproblem: &Subproblem,
    (job, wish): &mut Entry,
    rng: &mut Xoshiro256PlusPlus,
) {
    let teams = &subproblem.jobs[*job].teams;
    let present = teams.iter().position(|team| *team == wish.team).unwrap_or(0);
    wish.team = teams[match rng.random_range(0..5) {
        0 | 1 => present.saturating_sub(1),
        2 | 3 => (present + 1).min(teams.len() - 1),
        _ => rng.random_range(0..teams.len()),
    }];
}
