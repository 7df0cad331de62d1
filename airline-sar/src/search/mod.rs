//! The default routing search: simulated annealing on swaps between rotations.

mod anneal;
mod context;
mod crowding;
mod draft;
mod group;
mod partial;
mod penalty;
mod placement;
mod pressure;
mod reroute;
mod rescue;
mod ruling;
mod schedule;
mod spots;
mod swap;
mod sweep;
mod terms;
mod upkeep;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use tailpact_service_runtime::Budget;
use tailpact_shared_model::Money;

use crate::{
    flyability::{NoPlan, first_routing},
    routing::{Rotation, Routing},
};
use anneal::Annealer;
pub(crate) use context::Context;
pub(crate) use crowding::{Booking, Crowding, Slot, WHOLE_CHECK};
use group::Prices;
pub(crate) use partial::search_partial;
pub(crate) use schedule::Effort;
use schedule::Schedule;
use sweep::Sweeper;
pub(crate) use terms::{Offer, Step, Terms};

/// The heat that is added if every tail starts with a demand unmet.
const ASTRAY_HEAT: f64 = 4.0;

#[derive(Clone)]
pub(crate) struct Found {
    pub(crate) routing: Routing,
    /// As the terms have it.
    pub(crate) cost: Money,
    /// How many rotations break a limit or a rule.
    pub(crate) over_limits: usize,
    /// How many swaps were priced.
    pub(crate) moves: u64,
    /// The ants' best cost after each iteration.
    pub(crate) convergence: Vec<f64>,
}

impl Found {
    fn or_better(self, other: Self) -> Self {
        if (other.over_limits, other.cost) < (self.over_limits, self.cost) { other } else { self }
    }
}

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
    fn improve(
        &self,
        first: &Routing,
        persistent: bool,
        effort: Effort,
        seed: u64,
        budget: &Budget,
    ) -> Found {
        let scale = self.cost_of_a_flight(first);
        let schedule = |effort| Schedule::new(self.problem, scale, effort, budget);
        // Bringing many tails to what is demanded of them takes more heat than sparing delay does.
        let astray =
            first.trips(self.problem).filter(|trip| trip.unmet(self.open).next().is_some());
        let astray = astray.count() as f64 / first.0.len() as f64;
        let effort = Effort { heat: effort.heat * (1.0 + ASTRAY_HEAT * astray), ..effort };
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut best =
            self.anneal(self.with_best_checks(first), schedule(effort), &mut rng, budget);
        if best.over_limits > 0 && persistent {
            // Where changes have a price, what has melted does not find its way back.
            let heat = effort.heat.max(if self.change_cost > Money::ZERO { 1.0 } else { 4.0 });
            best = self.anneal(best, schedule(Effort { heat, length: 2.0 }), &mut rng, budget);
        }
        let current = Routing::current(self.problem).map(|routing| self.with_best_checks(&routing));
        Found { moves: best.moves, ..current.into_iter().fold(best, Found::or_better) }
    }

    fn anneal(
        &self,
        start: Found,
        schedule: Schedule,
        rng: &mut Xoshiro256PlusPlus,
        budget: &Budget,
    ) -> Found {
        let seeds: Vec<u64> = (0..schedule.runs).map(|_| rng.random()).collect();
        let run = |&seed: &u64| Annealer::new(self, start.clone(), schedule, seed).run(budget);
        let results: Vec<Found> = seeds.par_iter().map(run).collect();
        let moves = start.moves + results.iter().map(|found| found.moves).sum::<u64>();
        Found { moves, ..results.into_iter().fold(start, Found::or_better) }
    }

    /// The size of a typical change in cost. Temperatures and penalties are multiples of it.
    fn cost_of_a_flight(&self, routing: &Routing) -> f64 {
        let unchecked = |(aircraft, rotation): (usize, &Rotation)| {
            self.delay(aircraft, &Rotation { checks: Vec::new(), ..rotation.clone() })
        };
        let delay: Money = routing.0.iter().enumerate().map(unchecked).sum();
        let delay = delay.amount() / self.problem.flights.len() as f64;
        // With hardly any delay to pass on, the checks are what matters.
        delay.max(self.fee.amount() / 10.0).max(self.problem.tariff.top_rate() / 10.0)
    }

    /// The routing with its checks placed anew, within limits wherever its flights allow that.
    pub(crate) fn with_best_checks(&self, routing: &Routing) -> Found {
        let everyone: Vec<usize> = (0..self.problem.aircraft.len()).collect();
        let weights = vec![self.cost_of_a_flight(routing) * 1e7; everyone.len()];
        let mut sweeper = Sweeper::new(self, 0);
        sweeper.load(
            routing,
            &everyone,
            &Prices { temperature: 0.0, weights: &weights, crowding: &self.crowding(routing) },
        );
        let mut routing = routing.clone();
        sweeper.group.store(&mut routing);
        Found {
            routing,
            cost: sweeper.group.cost() + sweeper.group.crowding.total(),
            over_limits: sweeper.group.over_limits(),
            moves: 0,
            convergence: Vec::new(),
        }
    }

    pub(crate) fn within_limits(&self, found: Found) -> Result<Found, NoPlan> {
        match found.over_limits {
            0 => Ok(found),
            _ => Err(NoPlan::Found(
                found.routing.breaches(self.problem, self.open),
                self.problem.rules.partial,
            )),
        }
    }
}
