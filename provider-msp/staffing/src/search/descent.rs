//! Changes one job at a time, for as long as that is cheaper.

use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::block::Block;
use crate::{
    parameters::{LEAST_GAIN, MANY_JOBS, NUDGES},
    pricing::Pricer,
    subproblem::{Assignment, LONGEST_WAIT},
    team::TeamOption,
};

pub(super) fn descend(pricer: &mut Pricer, block: &mut Block, mut cost: Money, budget: &Budget) {
    let mut unchanged = 0;
    for at in (0..block.free).cycle() {
        if unchanged == block.free || budget.spent() {
            return;
        }
        unchanged += 1;
        let mut best = block.entries[at].1;
        let is_large = block.entries.len() > MANY_JOBS;
        for option in
            options(pricer, block, at).into_iter().take_while(|_| !(is_large && budget.spent()))
        {
            block.entries[at].1 = option;
            if let Some(cheaper) = pricer.price(&block.entries, cost - Money::new(LEAST_GAIN)) {
                (best, cost, unchanged) = (option, cheaper, 0);
            }
        }
        block.entries[at].1 = best;
    }
}

/// Any team at the present start or a natural one, and the present team at a start near the
/// present one or as another job ends.
fn options(pricer: &Pricer, block: &Block, at: usize) -> Vec<Assignment> {
    let (index, present) = block.entries[at];
    let job = &pricer.subproblem.jobs[index];
    let starts = pricer.subproblem.natural_starts(index).chain([present.start]);
    // Where teams may change size, there are too many to try each at every start.
    let is_tried = |team: &&TeamOption, start| {
        !team.is_resized() || team.makeup() == present.team.makeup() || start == present.start
    };
    let any_team = starts.flat_map(|start| {
        job.teams.iter().filter(move |team| is_tried(team, start)).map(move |&team| (team, start))
    });
    let ends = block.entries.iter().map(|entry| entry.1.end());
    let starts = NUDGES.iter().map(|&nudge| present.start + nudge).chain(ends);
    let allowed = job.earliest..=job.due + LONGEST_WAIT;
    let options = any_team.chain(starts.map(|start| (present.team, start)));
    let mut options =
        Vec::from_iter(options.map(|(team, start)| pricer.subproblem.place(team, start)));
    options.retain(|option| *option != present && allowed.contains(&option.start));
    options.sort_by_key(|option| (option.start, option.team.size));
    options.dedup();
    options
}
