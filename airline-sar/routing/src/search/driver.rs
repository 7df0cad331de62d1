//! A whole search: its start, its annealing runs, and the best of those.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::{
    anneal::Annealer,
    context::Context,
    cooling::{Cooling, Effort},
    exchange::Exchange,
    found::Found,
    group::{Group, Prices},
};
use crate::{
    feasibility::first_routing,
    no_plan::{NoPlan, Reason},
    parameters::{
        cooling::FLIGHTS_FOR_A_CHARGE,
        effort::{ASTRAY_HEAT, RETRY_HEAT, RETRY_LENGTH},
        penalty::FORBIDDING,
    },
    rotation::{Rotation, Routing},
};

impl Context<'_> {
    /// Searches from `start`, or from nothing. The result is never worse than `start`, nor than the
    /// current assignment.
    pub(crate) fn search(
        &self,
        start: Option<&Routing>,
        effort: Effort,
        seed: u64,
        budget: &Budget,
    ) -> Result<Found, NoPlan> {
        let first = match start {
            Some(start) => start.clone(),
            None => first_routing(self.problem, self.terms)?,
        };
        self.within_limits(self.improve(&first, start.is_none(), effort, seed, budget))
    }

    /// The result may break limits and rules. If it does, a `persistent` search tries once more.
    pub(super) fn improve(
        &self,
        first: &Routing,
        persistent: bool,
        effort: Effort,
        seed: u64,
        budget: &Budget,
    ) -> Found {
        let scale = self.cost_of_a_flight(first);
        let cooling = |effort| Cooling::new(self.problem, scale, effort, budget);

        let astray =
            first.trips(self.problem).filter(|trip| trip.unmet(self.open).next().is_some());
        let astray = astray.count() as f64 / first.0.len() as f64;
        let effort = Effort { heat: effort.heat * (1.0 + ASTRAY_HEAT * astray), ..effort };
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut best = self.anneal(self.with_best_checks(first), cooling(effort), &mut rng, budget);
        if best.breaches > 0 && persistent {
            // Where changes have a price, what has melted does not find its way back.
            let heat =
                effort.heat.max(if self.change_cost > Money::ZERO { 1.0 } else { RETRY_HEAT });
            best =
                self.anneal(best, cooling(Effort { heat, length: RETRY_LENGTH }), &mut rng, budget);
        }
        let current = Routing::current(self.problem).map(|routing| self.with_best_checks(&routing));
        Found { moves: best.moves, ..current.into_iter().fold(best, Found::or_better) }
    }

    pub(super) fn anneal(
        &self,
        start: Found,
        cooling: Cooling,
        rng: &mut Xoshiro256PlusPlus,
        budget: &Budget,
    ) -> Found {
        let seeds: Vec<u64> = (0..cooling.runs).map(|_| rng.random()).collect();
        let run = |&seed: &u64| Annealer::new(self, start.clone(), cooling, seed).run(budget);
        let results: Vec<Found> = seeds.par_iter().map(run).collect();
        let moves = start.moves + results.iter().map(|found| found.moves).sum::<u64>();
        Found { moves, ..results.into_iter().fold(start, Found::or_better) }
    }

    /// The size of a typical change in cost. Temperatures and penalties are multiples of it.
    pub(super) fn cost_of_a_flight(&self, routing: &Routing) -> f64 {
        let unchecked = |(aircraft, rotation): (usize, &Rotation)| {
            self.delay(aircraft, &Rotation::flying(rotation.flights()))
        };
        let delay: Money = routing.0.iter().enumerate().map(unchecked).sum();
        let delay = delay.amount() / self.problem.flights.len() as f64;
        delay.max(self.fee.amount().max(self.problem.tariff.top_rate()) / FLIGHTS_FOR_A_CHARGE)
    }

    /// The routing with its checks placed anew, within limits wherever its flights allow that.
    pub(crate) fn with_best_checks(&self, routing: &Routing) -> Found {
        let everyone: Vec<usize> = (0..self.problem.aircraft.len()).collect();
        let weights = vec![self.cost_of_a_flight(routing) * FORBIDDING; everyone.len()];
        let mut group = Group::new(self);
        Exchange::new(self.kernel.lanes()).load(
            &mut group,
            routing,
            &everyone,
            &Prices { temperature: 0.0, weights: &weights, crowding: &self.crowding(routing) },
        );
        let mut routing = routing.clone();
        group.store(&mut routing);
        Found {
            routing,
            cost: group.cost() + group.crowding.total(),
            breaches: group.breaches(),
            moves: 0,
            convergence: Vec::new(),
        }
    }

    pub(crate) fn within_limits(&self, found: Found) -> Result<Found, NoPlan> {
        match found.breaches {
            0 => Ok(found),
            _ => Err(NoPlan {
                reason: Reason::NotFound,
                causes: found.routing.breaches(self.problem, self.open),
                partial: self.problem.rules.partial,
            }),
        }
    }
}
