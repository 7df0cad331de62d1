//! One annealing run. In each epoch the aircraft are dealt into groups, which are searched side by
//! side. The deal and each group's dice depend on the seed alone, never on the threads.

use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::{
    context::Context,
    cooling::{Clock, Cooling},
    found::{Found, Standing},
    group::Prices,
    moves::{
        detour::take_detours,
        ejection_chain::{EjectionChain, Epoch},
    },
    penalty_weights::{ConstraintWeights, PenaltyWeights},
    sweep::Sweeper,
    waypoints::Holders,
};
use crate::{parameters::waypoints::MELT_TIME, rotation::Routing, trip::Trip};

pub(super) struct Annealer<'a> {
    context: &'a Context<'a>,
    cooling: Cooling,
    sweepers: Vec<Sweeper<'a>>,
    rng: Xoshiro256PlusPlus,
    routing: Routing,
    holders: Holders,
    ejection_chain: EjectionChain,
    /// Within limits if any routing so far was.
    best: Found,
}

/// What an epoch ends with.
struct Breaches {
    /// For each aircraft, whether it breaks anything that its own weight is for.
    aircraft: Vec<bool>,
    /// For each constraint, whether it is missed, where waypoints are in use.
    constraints: Vec<bool>,
}

impl<'a> Annealer<'a> {
    pub(super) fn new(
        context: &'a Context<'a>,
        (start, best): (&Routing, Found),
        cooling: Cooling,
        seed: u64,
    ) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self {
            context,
            cooling,
            sweepers: (0..cooling.groups)
                .map(|_| Sweeper::new(context, cooling.offered_one_in, rng.random()))
                .collect(),
            rng,
            routing: start.clone(),
            holders: vec![None; context.waypoints.all.len()],
            ejection_chain: EjectionChain::new(start.0.len()),
            best,
        }
    }

    pub(super) fn run(mut self, budget: &Budget) -> Found {
        let context = self.context;
        let constraints =
            if context.uses_waypoints() { context.waypoints.constraints() } else { 0 };
        let mut constraint_weights =
            ConstraintWeights::new(self.cooling.hottest, constraints, context.takes_detours());
        let melted = self.melt(&mut constraint_weights, &budget.share(MELT_TIME));
        let mut penalties = PenaltyWeights::new(self.cooling.hottest, self.routing.0.len());
        let mut clock = Clock::new(self.cooling.epochs, budget);
        let mut next_detours = 0.0;
        while clock.progress < 1.0
            && !budget.spent()
            && !(context.any_plan && self.best.breaches == 0)
        {
            let progress = clock.progress;
            let (temperature, weights) =
                (self.cooling.temperature(progress, melted), penalties.weights(progress));
            let breaches =
                self.epoch(temperature, &weights, &constraint_weights.prices(temperature));
            // What stand-ins cost is nothing that anyone would pay.
            if self.best.breaches == 0 && !context.stand_ins {
                budget.note_best(self.best.cost.amount());
            }
            if context.ruled && !context.uses_waypoints() && !context.stand_ins {
                let epoch = Epoch { in_breach: &breaches.aircraft, temperature, weights: &weights };
                let Sweeper { group, exchange, .. } = &mut self.sweepers[0];
                self.ejection_chain.attempt(
                    &mut self.routing,
                    epoch,
                    (group, exchange),
                    &mut self.rng,
                );
            }
            let is_due = context.takes_detours() && progress >= next_detours;
            let switches = (is_due && breaches.constraints.contains(&true)).then(|| {
                let prices = constraint_weights.prices(temperature);
                self.take_detours(temperature, &weights, &prices, budget)
            });
            let step = clock.tick();
            if let Some(switches) = switches {
                // Under a time limit, swaps get at least as long as the detours took.
                next_detours = clock.progress + self.cooling.between_detours(switches).max(step);
            }
            penalties.update(&breaches.aircraft, clock.progress, step);
            constraint_weights.cool(
                &breaches.constraints,
                clock.progress,
                step,
                self.best.breaches == 0,
            );
        }
        if clock.is_behind() && !context.any_plan {
            budget.note_cut_short();
        }
        self.best.moves = self.sweepers.iter().map(|sweeper| sweeper.moves).sum();
        self.best
    }

    /// If the start misses constraints, searches so hot that only those count, until all are met.
    /// Returns whether it did.
    fn melt(&mut self, constraint_weights: &mut ConstraintWeights, budget: &Budget) -> bool {
        let context = self.context;
        let misses = |trip: Trip| trip.unmet(false).next().is_some();
        if !context.uses_waypoints()
            || context.takes_detours()
            || !self.cooling.melts
            || !self.routing.trips(context.problem).any(misses)
        {
            return false;
        }
        let temperature = self.cooling.melting();
        let weights = PenaltyWeights::new(self.cooling.hottest, self.routing.0.len()).weights(0.0);
        let mut clock = Clock::new(self.cooling.melting_epochs, budget);
        while clock.progress < 1.0 && !budget.spent() {
            let missed = self
                .epoch(temperature, &weights, &constraint_weights.prices(temperature))
                .constraints;
            if !missed.contains(&true) {
                break;
            }
            clock.tick();
            constraint_weights.melt(&missed, self.cooling.share_of_full_search);
        }
        true
    }

    /// Returns how many switches were priced.
    fn take_detours(
        &mut self,
        temperature: f64,
        weights: &[f64],
        constraint_prices: &[Money],
        budget: &Budget,
    ) -> usize {
        let context = self.context;
        let (waypoints, crowding) =
            (Some((&self.holders, constraint_prices)), &context.crowding(&self.routing));
        let everyone = Vec::from_iter(0..weights.len());
        let Sweeper { group, exchange, .. } = &mut self.sweepers[0];
        exchange.load(
            group,
            &self.routing,
            &everyone,
            &Prices { temperature, weights, crowding, waypoints },
        );
        let switches = take_detours(group, exchange, temperature, &mut self.rng, budget);
        group.store(&mut self.routing);
        group.store_holders(&mut self.holders);
        switches
    }

    /// With no `constraint_prices`, waypoints are not used.
    fn epoch(
        &mut self,
        temperature: f64,
        weights: &[f64],
        constraint_prices: &[Money],
    ) -> Breaches {
        let (context, groups) = (self.context, self.deal());
        let by_waypoints = !constraint_prices.is_empty();
        if by_waypoints {
            context.waypoints.hand_over(
                context.problem,
                &context.legs,
                &self.routing,
                &mut self.holders,
            );
        }
        let waypoints = by_waypoints.then_some((&self.holders, constraint_prices));
        let prices =
            Prices { temperature, weights, crowding: &context.crowding(&self.routing), waypoints };

        let (routing, moves) = (&self.routing, self.cooling.moves_in_epoch);
        self.sweepers.par_iter_mut().zip(&groups).for_each(|(sweeper, members)| {
            sweeper.load(routing, members, &prices);
            let total = |sweeper: &Sweeper| sweeper.group.cost() + sweeper.group.crowding.total();
            let before = cfg!(self_checks).then(|| total(sweeper));
            let change = sweeper.search(moves, temperature);
            assert!(
                before.is_none_or(|before| is_absurd(before) || before + change == total(sweeper))
            );
        });
        let mut standings = vec![Standing::default(); weights.len()];
        let mut found = Breaches {
            aircraft: vec![false; weights.len()],
            constraints: vec![false; constraint_prices.len()],
        };
        for Sweeper { group, .. } in &self.sweepers {
            group.store(&mut self.routing);
            group.store_holders(&mut self.holders);
            group.store_standings(&self.routing, &mut standings);
            for route in &group.routes {
                let placement = &route.placement;
                found.aircraft[route.aircraft] =
                    if by_waypoints { placement.over_limit } else { placement.in_breach };
                route.missed.iter().for_each(|&missed| found.constraints[missed] = true);
            }
        }
        context.keep_best(&mut self.best, &self.routing, &standings);
        let Found { routing, breaches, cost, .. } = &self.best;
        if cfg!(self_checks) {
            assert!(*breaches > 0 || is_absurd(*cost) || *cost == context.price(routing));
        }
        found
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
