//! Simulated annealing on a block's teams, order and wished starts. Planned starts follow from
//! those, so that one change can move a whole queue.

use rand::{RngExt, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_service_runtime::Budget;
use tailpact_shared_model::Money;

use super::block::Block;
use crate::{
    pricing::{Entry, Pricer},
    workshop::{LONGEST_WAIT, Workshop},
};

/// The first and the last temperature, against the cost of an average job.
pub(super) const HOT: f64 = 0.15;
const COLD: f64 = 0.002;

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
    let mut wishes = wishes(pricer, block);
    let (mut tried, mut plan, mut standing) = (Vec::new(), Vec::new(), Vec::new());
    let mut best = cost;
    for step in 0..moves {
        if step % 16 == 0 && budget.spent() {
            break;
        }
        tried.clone_from(&wishes);
        vary(pricer.workshop, &mut tried, &block.entries, rng);
        plan.clear();
        plan.extend(neighbours.iter().chain(&tried));
        pricer.make_fit(&mut plan);
        let too_late = |&(job, assigned): &Entry| {
            assigned.start > pricer.workshop.jobs[job].due + LONGEST_WAIT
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
fn wishes(pricer: &mut Pricer, block: &Block) -> Vec<Entry> {
    let mut present = block.entries.clone();
    present[..block.free].sort_by_key(|&(job, assigned)| (assigned.start, job));
    present.rotate_left(block.free);
    let fixed = present.len() - block.free;
    let mut wishes = present.clone();
    for at in fixed..wishes.len() {
        let mut eager = wishes.clone();
        eager[at].1.start = pricer.workshop.jobs[eager[at].0].earliest;
        let mut plan = eager.clone();
        pricer.make_fit(&mut plan);
        if plan == present {
            wishes = eager;
        }
    }
    wishes.split_off(fixed)
}

fn vary(workshop: &Workshop, wishes: &mut [Entry], others: &[Entry], rng: &mut Xoshiro256PlusPlus) {
    let (one, other) = (rng.random_range(0..wishes.len()), rng.random_range(0..wishes.len()));
    match rng.random_range(0..12) {
        0..3 => change_team(workshop, &mut wishes[one], rng),
        3..7 => {
            change_team(workshop, &mut wishes[one], rng);
            change_team(workshop, &mut wishes[other], rng);
        }
        7 => wishes.swap(one, other),
        8 => {
            change_start(workshop, &mut wishes[one], others, rng);
            change_team(workshop, &mut wishes[one], rng);
        }
        9 => {
            change_start(workshop, &mut wishes[one], others, rng);
            wishes[other].1.start = workshop.jobs[wishes[other].0].earliest;
        }
        _ => change_start(workshop, &mut wishes[one], others, rng),
    }
}

fn change_team(workshop: &Workshop, (job, wish): &mut Entry, rng: &mut Xoshiro256PlusPlus) {
    let crews = &workshop.jobs[*job].crews;
    let present = crews.iter().position(|crew| *crew == wish.crew).unwrap_or(0);
    wish.crew = crews[match rng.random_range(0..5) {
        0 | 1 => present.saturating_sub(1),
        2 | 3 => (present + 1).min(crews.len() - 1),
        _ => rng.random_range(0..crews.len()),
    }];
}

fn change_start(
    workshop: &Workshop,
    (job, wish): &mut Entry,
    others: &[Entry],
    rng: &mut Xoshiro256PlusPlus,
) {
    let earliest = workshop.jobs[*job].earliest;
    let other = others.choose(rng).map_or(*wish, |entry| entry.1);
    let start = match rng.random_range(0..8) {
        0..3 => earliest,
        3 => workshop.natural_starts(*job).nth(rng.random_range(1..4)).unwrap_or(earliest),
        4 => other.end(),
        5 => other.start + rng.random_range(-1..=1),
        6 => wish.start + rng.random_range(-30..=30),
        _ => earliest + rng.random_range(0..wish.crew.minutes),
    };
    wish.start = start.max(earliest);
}
