//! Lets a job draw on overtime and contractors, or no longer.

use crate::{pricing::Entry, subproblem::Subproblem, team::Makeup};

pub(super) fn toggle_extra(subproblem: &Subproblem, (job, wish): &mut Entry) {
    let toggled = Makeup { extra: !wish.team.extra, ..wish.team.makeup() };
    wish.team = subproblem.jobs[*job].team(toggled).unwrap_or(wish.team);
}
