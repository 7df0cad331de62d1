//! Simulated annealing on a block's teams, order and wished starts. Planned starts follow from
//! those, so that one change can move a whole queue.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::{block::Block, moves::vary};
use crate::{
    parameters::COLD,
    pricing::{Entry, Pricer},
    subproblem::LONGEST_WAIT,
};

/// Leaves the best plan that it finds in `block`, and returns its cost.
pub(super) fn anneal(
    pricer: &mut Pricer,
    block: &mut Block,
    mut cost: Money,
    (moves, hot): (usize, f64),
    rng: &mut Xoshiro256PlusPlus,
    budget: &Budget,
) -> Money {
    let neighbours = block.entries[block.free..].to_vec();
    let fixed = neighbours.len();
    let mut wishes = wishes(pricer, block, budget);
    let (mut tried, mut plan, mut standing) = (Vec::new(), Vec::new(), Vec::new());
    let mut best = cost;
    for step in 0..moves {
        if budget.spent() {
            break;
        }
        tried.clone_from(&wishes);
        vary(pricer.subproblem, &mut tried, &block.entries, rng);
        plan.clear();
        plan.extend(neighbours.iter().chain(&tried));
        pricer.make_fit(&mut plan);
        let too_late = |&(job, assigned): &Entry| {
            assigned.start > pricer.subproblem.jobs[job].due + LONGEST_WAIT
        };
        if plan[..fixed] != neighbours || plan.iter().any(too_late) {
            continue;
        }
        plan[fixed..].sort_unstable_by_key(|entry| entry.0);
        if plan != standing {
            let average = best.amount() / plan.len() as f64;
            let temperature = average * hot * (COLD / hot).powf(step as f64 / moves as f64);
            let allowance = Money::new(-temperature * (1.0 - rng.random::<f64>()).ln());
            let Some(priced) = pricer.price(&plan, cost + allowance) else {
                continue;
            };
            cost = priced;
            standing.clone_from(&plan);
        }
        wishes.clone_from(&tried);
        if cost < best {
            best = cost;
            block.entries[..block.free].copy_from_slice(&plan[fixed..]);
        }
    }
    best
}

/// Wishes that lead to the block's present plan. A job that only waits for its team wishes to start
/// at once, and so moves up when the queue does.
fn wishes(pricer: &mut Pricer, block: &Block, budget: &Budget) -> Vec<Entry> {
    let mut present = block.entries.clone();
    present[..block.free].sort_by_key(|&(job, assigned)| (assigned.start, job));
    present.rotate_left(block.free);
    let fixed = present.len() - block.free;
    let mut wishes = present.clone();
    for at in (fixed..wishes.len()).take_while(|_| !budget.spent()) {
        let mut eager = wishes.clone();
        eager[at].1.start = pricer.subproblem.jobs[eager[at].0].earliest;
        let mut plan = eager.clone();
        pricer.make_fit(&mut plan);
        if plan == present {
            wishes = eager;
        }
    }
    wishes.split_off(fixed)
}
