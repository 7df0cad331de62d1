//! One annealing run. In each epoch the aircraft are dealt into groups, which are searched side by
//! side. The deal and each group's dice depend on the seed alone, never on the threads.

use std::time::Instant;

use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::{
    context::Context,
    cooling::Cooling,
    found::Found,
    group::Prices,
    moves::ejection_chain::{EjectionChain, Epoch},
    penalty_weights::PenaltyWeights,
    sweep::Sweeper,
};
use crate::rotation::Routing;

pub(super) struct Annealer<'a> {
    context: &'a Context<'a>,
    cooling: Cooling,
    sweepers: Vec<Sweeper<'a>>,
    rng: Xoshiro256PlusPlus,
    routing: Routing,
    ejection_chain: EjectionChain,
    /// Within limits if any routing so far was.
    best: Found,
}

impl<'a> Annealer<'a> {
    pub(super) fn new(context: &'a Context<'a>, start: Found, cooling: Cooling, seed: u64) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self {
            context,
            cooling,
            sweepers: (0..cooling.groups).map(|_| Sweeper::new(context, rng.random())).collect(),
            rng,
            routing: start.routing.clone(),
            ejection_chain: EjectionChain::new(start.routing.0.len()),
            best: start,
        }
    }

    pub(super) fn run(mut self, budget: &Budget) -> Found {
        let (began, allowed) = (Instant::now(), budget.remaining());
        let mut penalties = PenaltyWeights::new(self.cooling.hottest, self.routing.0.len());
        let (mut epochs, mut progress) = (0, 0.0);
        while progress < 1.0 && !budget.spent() {
            let (temperature, weights) =
                (self.cooling.temperature(progress), penalties.weights(progress));
            let in_breach = self.epoch(temperature, &weights);
            // What stand-ins cost is nothing that anyone would pay.
            if self.best.breaches == 0 && !self.context.stand_ins {
                budget.note_best(self.best.cost.amount());
            }
            if self.context.ruled && !self.context.stand_ins {
                let epoch = Epoch { in_breach: &in_breach, temperature, weights: &weights };
                let Sweeper { group, exchange, .. } = &mut self.sweepers[0];
                self.ejection_chain.attempt(
                    &mut self.routing,
                    epoch,
                    (group, exchange),
                    &mut self.rng,
                );
            }
            epochs += 1;
            let reached = match allowed {
                Some(allowed) => began.elapsed().as_secs_f64() / allowed.as_secs_f64(),
                None => epochs as f64 / self.cooling.epochs as f64,
            };
            penalties.update(&in_breach, reached, reached - progress);
            progress = reached;
        }
        self.best.moves = self.sweepers.iter().map(|sweeper| sweeper.moves).sum();
        self.best
    }

    /// Returns, for each aircraft, whether it ends over a limit.
    fn epoch(&mut self, temperature: f64, weights: &[f64]) -> Vec<bool> {
        let context = self.context;
        let prices = Prices { temperature, weights, crowding: &context.crowding(&self.routing) };
        let groups = self.deal();
        let (routing, moves) = (&self.routing, self.cooling.moves_in_epoch);
        self.sweepers.par_iter_mut().zip(&groups).for_each(|(sweeper, members)| {
            sweeper.load(routing, members, &prices);
            let total = |sweeper: &Sweeper| sweeper.group.cost() + sweeper.group.crowding.total();
            let before = cfg!(debug_assertions).then(|| total(sweeper));
            let change = sweeper.search(moves, temperature);
            debug_assert!(
                before.is_none_or(|before| is_absurd(before) || before + change == total(sweeper))
            );
        });
        let (mut cost, mut in_breach) = (Money::ZERO, vec![false; weights.len()]);
        for Sweeper { group, .. } in &self.sweepers {
            group.store(&mut self.routing);
            cost += group.cost();
            for route in &group.routes {
                in_breach[route.aircraft] = route.placement.in_breach;
                cost -= route.placement.nudges;
            }
        }
        cost += context.crowding(&self.routing).total();
        let breaches = in_breach.iter().filter(|&&over| over).count();
        debug_assert!(breaches > 0 || is_absurd(cost) || cost == context.price(&self.routing));
        if (breaches, cost) < (self.best.breaches, self.best.cost) {
            self.best.routing.clone_from(&self.routing);
            (self.best.breaches, self.best.cost) = (breaches, cost);
        }
        in_breach
    }

    /// Groups of about as many flights. Fleets stay together as far as they can, since aircraft of
    /// different fleets have nothing to swap.
    fn deal(&mut self) -> Vec<Vec<usize>> {
        let problem = self.context.problem;
        let fleet_order: Vec<u32> = problem.fleets.iter().map(|_| self.rng.random()).collect();
        let mut aircraft: Vec<usize> = (0..problem.aircraft.len()).collect();
        aircraft.shuffle(&mut self.rng);
        aircraft.sort_by_key(|&aircraft| fleet_order[problem.aircraft[aircraft].fleet]);
        let mut groups = vec![Vec::new(); self.sweepers.len()];
        let mut dealt = 0;
        for aircraft in aircraft {
            let stops = self.routing.0[aircraft].flights().count() + 1;
            groups[(dealt + stops / 2) * self.sweepers.len() / problem.stops()].push(aircraft);
            dealt += stops;
        }
        groups
    }
}

/// Near saturation, sums stop being exact.
fn is_absurd(cost: Money) -> bool {
    cost * 1000 == Money::MAX
}
