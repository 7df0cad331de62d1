//! Annealing on transfers. A small case is melted, and a large one only improved on.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::{
    pricer::Pricer,
    state::{Rank, State},
    transfer::{Transfer, propose},
};
use crate::{parameters::recovery::*, problem::Problem};

/// The clock is read once in so many moves.
const BATCH: usize = 256;
/// For an open flight and for a breach, where nothing is melted.
const FORBIDDING: [f64; 2] = [1e13, 1e18];

struct Annealer<'a, 'b> {
    problem: &'a Problem,
    pricer: &'a mut Pricer<'b>,
    state: State,
    /// For an open flight that has no price, and for a breach.
    penalties: [f64; 2],
    /// Whether a move that does not lower the estimates is turned down for that.
    trusts_estimates: bool,
}

pub(super) fn improve(
    problem: &Problem,
    pricer: &mut Pricer,
    start: State,
    rng: &mut Xoshiro256PlusPlus,
    budget: &Budget,
) -> State {
    let (flights, mut best) = (problem.flights.len(), start.clone());
    let moves = (MOVES_FOR_A_FLIGHT * flights).clamp(FEWEST_MOVES, MOST_MOVES);
    let restarts = if flights <= FEW_FLIGHTS { RESTARTS } else { 0 };
    let scale = problem
        .dearest_lever()
        .max(start.rank.cost.amount() / flights as f64)
        .max(problem.check.fee)
        .max(1.0);
    let mut annealer = Annealer {
        problem,
        pricer,
        state: start,
        penalties: FORBIDDING,
        trusts_estimates: restarts == 0,
    };
    for left in (0..=restarts).rev() {
        // Prices lie far apart, so each run starts at another heat.
        let hottest =
            if left == 0 { 0.0 } else { scale * 2.0_f64.powi(left as i32 - restarts as i32 + 1) };
        annealer.state = best.clone();
        for made in (0..moves).step_by(BATCH) {
            if budget.spent() {
                budget.note_cut_short();
                return best;
            }
            let progress = made as f64 / moves as f64;
            let (temperature, penalty) = (
                hottest * COOLING.powf(progress),
                hottest * FIRST_PENALTY * PENALTY_GROWTH.powf(progress),
            );
            annealer.penalties = if left == 0 { FORBIDDING } else { [penalty, 2.0 * penalty] };
            for _ in 0..BATCH {
                let allowance = -temperature * (1.0 - rng.random::<f64>()).ln();
                let taken = propose(problem, &annealer.state, rng)
                    .and_then(|transfer| annealer.attempt(transfer, allowance));
                if taken.is_some() && annealer.state.rank < best.rank {
                    best = annealer.state.clone();
                }
            }
        }
    }
    best
}

impl Annealer<'_, '_> {
    fn added(&self, rank: Rank) -> f64 {
        let before = self.state.rank;
        (rank.cost - before.cost).amount()
            + self.penalties[0] * (rank.open - before.open) as f64
            + self.penalties[1] * (rank.breaches - before.breaches) as f64
    }

    /// Makes the move if it adds no more than `allowance`.
    fn attempt(&mut self, transfer: Transfer, allowance: f64) -> Option<()> {
        let mut rank = self.state.rank;
        rank.add_open(self.problem, &transfer.opened, 1);
        rank.add_open(self.problem, &transfer.taken_up, -1);
        let mut hoped = rank;
        for (aircraft, flights) in &transfer.lines {
            let old = &self.state.lines[*aircraft];
            let mendable = if old.waived.is_empty() { old.estimate } else { old.cost };
            hoped.cost += self.pricer.estimate(*aircraft, flights)? - mendable;
            hoped.breaches -= old.breaches as i64;
        }
        if self.trusts_estimates && self.added(hoped) > allowance {
            return None;
        }
        let mut lines = Vec::new();
        for (aircraft, flights) in transfer.lines {
            let line = self.pricer.price(aircraft, flights)?;
            rank.add_line(&self.state.lines[aircraft], -1);
            rank.add_line(&line, 1);
            lines.push((aircraft, line));
        }
        if self.added(rank) > allowance || rank.cost == Money::MAX {
            return None;
        }
        let state = &mut self.state;
        transfer.opened.iter().for_each(|&flight| state.holders[flight] = None);
        for (aircraft, line) in lines {
            line.flights.iter().for_each(|&flight| state.holders[flight] = Some(aircraft));
            state.lines[aircraft] = line;
        }
        state.open.retain(|flight| !transfer.taken_up.contains(flight));
        state.open.extend(transfer.opened);
        state.open.sort_unstable();
        state.rank = rank;
        Some(())
    }
}
