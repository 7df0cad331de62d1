//! One annealing run. In each epoch the aircraft are dealt into groups, which are searched side by
//! side. The deal and each group's dice depend on the seed alone, never on the threads.

use std::time::Instant;

use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use tailpact_service_runtime::Budget;
use tailpact_shared_model::Money;

use super::{
    Context, Found,
    group::Prices,
    pressure::Pressure,
    rescue::{Epoch, Rescue},
    schedule::Schedule,
    sweep::Sweeper,
};
use crate::routing::Routing;

pub(super) struct Annealer<'a> {
    context: &'a Context<'a>,
    schedule: Schedule,
    sweepers: Vec<Sweeper<'a>>,
    rng: Xoshiro256PlusPlus,
    routing: Routing,
    rescue: Rescue,
    /// Within limits if any routing so far was.
    best: Found,
}

impl<'a> Annealer<'a> {
    pub(super) fn new(
        context: &'a Context<'a>,
        start: Found,
        schedule: Schedule,
        seed: u64,
    ) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self {
            context,
            schedule,
            sweepers: (0..schedule.groups).map(|_| Sweeper::new(context, rng.random())).collect(),
            rng,
            routing: start.routing.clone(),
            rescue: Rescue::new(start.routing.0.len()),
            best: start,
        }
    }

    pub(super) fn run(mut self, budget: &Budget) -> Found {
        let (began, allowed) = (Instant::now(), budget.remaining());
        let mut pressure = Pressure::new(self.schedule.hottest, self.routing.0.len());
        let (mut epochs, mut progress) = (0, 0.0);
        while progress < 1.0 && !budget.spent() {
            let (temperature, weights) =
                (self.schedule.temperature(progress), pressure.weights(progress));
            let over_limit = self.epoch(temperature, &weights);
            // What stand-ins cost is nothing that anyone would pay.
            if self.best.over_limits == 0 && !self.context.stand_ins {
                budget.note_best(self.best.cost.amount());
            }
            if self.context.ruled && !self.context.stand_ins {
                let epoch = Epoch { over_limit: &over_limit, temperature, weights: &weights };
                self.rescue.attempt(&mut self.routing, epoch, &mut self.sweepers[0], &mut self.rng);
            }
            epochs += 1;
            let reached = match allowed {
                Some(allowed) => began.elapsed().as_secs_f64() / allowed.as_secs_f64(),
                None => epochs as f64 / self.schedule.epochs as f64,
            };
            pressure.update(&over_limit, reached, reached - progress);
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
        let (routing, moves) = (&self.routing, self.schedule.moves_in_epoch);
        self.sweepers.par_iter_mut().zip(&groups).for_each(|(sweeper, members)| {
            sweeper.load(routing, members, &prices);
            let total = |sweeper: &Sweeper| sweeper.group.cost() + sweeper.group.crowding.total();
            let before = cfg!(debug_assertions).then(|| total(sweeper));
            let change = sweeper.search(moves, temperature);
            debug_assert!(
                before.is_none_or(|before| is_absurd(before) || before + change == total(sweeper))
            );
        });
        let (mut cost, mut over_limit) = (Money::ZERO, vec![false; weights.len()]);
        for Sweeper { group, .. } in &self.sweepers {
            group.store(&mut self.routing);
            cost += group.cost();
            for track in &group.tracks {
                over_limit[track.aircraft] = track.placement.over_limit;
                cost -= track.placement.nudges;
            }
        }
        cost += context.crowding(&self.routing).total();
        let over_limits = over_limit.iter().filter(|&&over| over).count();
        debug_assert!(over_limits > 0 || is_absurd(cost) || cost == context.price(&self.routing));
        if (over_limits, cost) < (self.best.over_limits, self.best.cost) {
            self.best.routing.clone_from(&self.routing);
            (self.best.over_limits, self.best.cost) = (over_limits, cost);
        }
        over_limit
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
            let stops = self.routing.0[aircraft].flights.len() + 1;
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
