//! Gives a job the next smaller or larger team, or now and then any.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{pricing::Entry, subproblem::Subproblem};

pub(super) fn change_team(
    subproblem: &Subproblem,
    (job, wish): &mut Entry,
    rng: &mut Xoshiro256PlusPlus,
) {
    let (teams, present) = (&subproblem.jobs[*job].teams, wish.team.makeup());
    // Only the size changes, and with it a size after the handover that was the same.
    let alike = || {
        teams.iter().filter(|team| {
            team.extra == present.extra && team.makeup().handover_team() == present.handover_team()
        })
    };
    let next = match rng.random_range(0..5) {
        0 | 1 => alike().rfind(|team| team.size < present.size),
        2 | 3 => alike().find(|team| team.size > present.size),
        _ => teams.get(rng.random_range(0..teams.len())),
    };
    wish.team = next.copied().unwrap_or(wish.team);
}
