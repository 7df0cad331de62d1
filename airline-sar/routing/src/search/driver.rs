//! A whole search: its start, its annealing runs, and the best of those.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::{
    anneal::Annealer,
    conflict::conflict,
    context::Context,
    cooling::{Cooling, Effort},
    exchange::Exchange,
    found::{Found, Standing},
    group::{Group, Prices},
};
use crate::{
    feasibility::first_routing,
    no_plan::{NoPlan, Reason},
    parameters::{
        cooling::{CROWDING_IN_SCALE, FLIGHTS_FOR_A_CHARGE, SMALLEST_GROUP},
        effort::*,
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
        let found = self.improve(&first, start.is_none(), effort, seed, budget);
        if found.breaches > 0
            && start.is_none()
            && let Some(causes) = conflict(self, &found, seed, budget)
        {
            return Err(NoPlan { conflict: true, ..NoPlan::new(Reason::NotFound, causes) });
        }
        self.within_limits(found)
    }

    /// The result may break limits and rules. If it does, a search `from_nothing` tries once more.
    pub(crate) fn improve(
        &self,
        first: &Routing,
        from_nothing: bool,
        effort: Effort,
        seed: u64,
        budget: &Budget,
    ) -> Found {
        let scale = self.cost_of_a_flight(first);
        // Crowding comes in a few large steps. A search that may be short needs their heat to get over them.
        let crowding = budget.remaining().map_or(0.0, |_| {
            self.crowding(first).total().amount() / self.problem.flights.len() as f64
        });
        let cooling = |effort| {
            Cooling::new(self.problem, scale, effort, budget)
                .hotter((CROWDING_IN_SCALE * crowding / scale).max(1.0))
        };
        let (runs, effort) =
            if from_nothing { self.for_constraints(first, effort) } else { (1, effort) };
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut best = self.with_best_checks(first);
        let first = best.routing.clone();
        for left in (1..=runs).rev() {
            best = self.anneal_from(
                &first,
                best,
                cooling(effort),
                &mut rng,
                &budget.share(1.0 / left as f64),
            );
        }
        // Where flights may be left open, that search comes next, and keeps more of an earlier plan.
        let has_a_sequel = self.problem.is_large_replan() && self.problem.rules.partial;
        if best.breaches > 0 && from_nothing && !has_a_sequel {
            let heat =
                effort.heat.max(if self.change_cost > Money::ZERO { 1.0 } else { RETRY_HEAT });
            let mut again = cooling(Effort { heat, length: RETRY_LENGTH });
            again.melts = true;
            best = self.anneal(best, again, &mut rng, budget);
        }
        let current = Routing::current(self.problem).map(|routing| self.with_best_checks(&routing));
        current.inspect(|current| self.keep_best(&mut best, &current.routing, &current.standings));
        best
    }

    /// How many times to anneal, and how hard, in place of once with `effort`.
    fn for_constraints(&self, first: &Routing, effort: Effort) -> (usize, Effort) {
        let (flights, aircraft) = (self.problem.flights.len(), self.problem.aircraft.len());
        // Where changes have a price, what has melted does not find its way back.
        let (runs, heat, length) =
            if self.waypoints.constraints() == 0 || self.change_cost > Money::ZERO {
                (1, 1.0, 1.0)
            } else if !self.uses_waypoints() {
                let astray =
                    first.trips(self.problem).filter(|trip| trip.unmet(self.open).next().is_some());
                (1, 1.0 + ASTRAY_HEAT * astray.count() as f64 / aircraft as f64, 1.0)
            } else if (SMALLEST_GROUP..LARGE_FLEET).contains(&aircraft)
                && flights < SHORT_ROTATION * aircraft
            {
                (RESTARTS, RESTART_HEAT, RESTART_LENGTH)
            } else {
                (1, CONSTRAINED_HEAT, CONSTRAINED_LENGTH)
            };
        (runs, Effort { heat: effort.heat * heat, length: effort.length * length })
    }

    pub(super) fn anneal(
        &self,
        start: Found,
        cooling: Cooling,
        rng: &mut Xoshiro256PlusPlus,
        budget: &Budget,
    ) -> Found {
        self.anneal_from(&start.routing.clone(), start, cooling, rng, budget)
    }

    fn anneal_from(
        &self,
        start: &Routing,
        mut best: Found,
        cooling: Cooling,
        rng: &mut Xoshiro256PlusPlus,
        budget: &Budget,
    ) -> Found {
        let seeds: Vec<u64> = (0..cooling.runs).map(|_| rng.random()).collect();
        let run =
            |&seed: &u64| Annealer::new(self, (start, best.clone()), cooling, seed).run(budget);
        let results: Vec<Found> = seeds.par_iter().map(run).collect();
        for found in results {
            self.keep_best(&mut best, &found.routing, &found.standings);
            best.moves += found.moves;
        }
        best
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
            &Prices {
                temperature: 0.0,
                weights: &weights,
                crowding: &self.crowding(routing),
                waypoints: None,
            },
        );
        let mut routing = routing.clone();
        group.store(&mut routing);
        let mut standings = vec![Standing::default(); everyone.len()];
        group.store_standings(&routing, &mut standings);
        self.found(routing, standings)
    }

    pub(crate) fn within_limits(&self, found: Found) -> Result<Found, NoPlan> {
        match found.breaches {
            0 => Ok(found),
            _ => Err(NoPlan {
                reason: Reason::NotFound,
                causes: found.routing.breaches(self.problem, self.open),
                partial: self.problem.rules.partial,
                conflict: false,
                retimed: false,
            }),
        }
    }
}
