//! Gives a job another size of team after the handover, or the same as before it.

use rand::{RngExt, seq::IteratorRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{pricing::Entry, subproblem::Subproblem, team::Makeup};

pub(super) fn change_handover(
    subproblem: &Subproblem,
    (job, wish): &mut Entry,
    rng: &mut Xoshiro256PlusPlus,
) {
    let (job, present) = (&subproblem.jobs[*job], wish.team.makeup());
    let next = match present.handover_team().is_some() && rng.random() {
        true => job.team(Makeup { handover_size: present.size, ..present }),
        false => job
            .teams
            .iter()
            .copied()
            .filter(|team| (team.size, team.extra) == (present.size, present.extra))
            .choose(rng),
    };
    wish.team = next.unwrap_or(wish.team);
}
