//! The default routing search: simulated annealing on swaps between rotations.

mod anneal;
mod crowding;
mod draft;
mod group;
mod penalty;
mod pressure;
mod schedule;
mod swap;
mod sweep;
mod terms;
mod upkeep;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use tailpact_service_runtime::Budget;
use tailpact_shared_model::{Minute, Money};

use crate::{
    flyability::{NoPlan, first_routing},
    kernel::{Connection, Ground, Instructions, Kernel, Rows},
    problem::Problem,
    routing::{Check, Routing},
};
use anneal::Annealer;
pub(crate) use crowding::{Booking, Crowding, Slot, WHOLE_CHECK};
use group::{Node, Prices};
pub(crate) use schedule::Effort;
use schedule::Schedule;
use sweep::Sweeper;
pub(crate) use terms::{Offer, Step, Terms};

/// Makes the routing with fewer visits the better of two that cost the same.
const VISIT_TIE_BREAK: f64 = 0.001;

#[derive(Clone)]
pub(crate) struct Found {
    pub(crate) routing: Routing,
    /// As the terms have it.
    pub(crate) cost: Money,
    over_limits: usize,
    /// How many swaps were priced.
    pub(crate) moves: u64,
}

impl Found {
    fn or_better(self, other: Self) -> Self {
        if (other.over_limits, other.cost) < (self.over_limits, self.cost) { other } else { self }
    }
}

/// What every part of a search reads and none changes.
pub(crate) struct Context<'a> {
    problem: &'a Problem,
    terms: &'a Terms,
    kernel: Kernel,
    fee: Money,
    /// One for each stop, not yet on any track.
    nodes: Vec<Node>,
    by_readiness: Vec<usize>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(problem: &'a Problem, terms: &'a Terms, instructions: Instructions) -> Self {
        let node = |stop: usize| {
            let ground = problem.stop(stop);
            let flight = problem.flights.get(stop);
            let window = terms.shortest_window(stop);
            Node {
                stop: stop as u32,
                departure: flight.map_or(ground.arrival, |flight| flight.departure),
                arrival: ground.arrival,
                ready: ground.ready,
                checked_by: window.map_or(Minute::NEVER, |window| ground.arrival + window),
                from: flight.map_or(0, |flight| problem.apron(flight.fleet, flight.origin)) as u32,
                to: problem.apron(ground.fleet, ground.airport) as u32,
                track: 0,
                position: 0,
                flown: 0,
                inherited: Money::ZERO,
            }
        };
        Self {
            problem,
            terms,
            kernel: Kernel::new(&problem.tariff, &problem.scenarios, instructions),
            fee: Money::new(problem.check.fee + VISIT_TIE_BREAK),
            nodes: (0..problem.stops()).map(node).collect(),
            by_readiness: problem.stops_by_readiness(),
        }
    }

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
        let scale = self.cost_of_a_flight(&first);
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut anneal = |start: Found, effort| {
            let schedule = Schedule::new(self.problem, scale, effort, budget);
            let seeds: Vec<u64> = (0..schedule.runs).map(|_| rng.random()).collect();
            let run = |&seed: &u64| Annealer::new(self, start.clone(), schedule, seed).run(budget);
            let results: Vec<Found> = seeds.par_iter().map(run).collect();
            let moves = start.moves + results.iter().map(|found| found.moves).sum::<u64>();
            Found { moves, ..results.into_iter().fold(start, Found::or_better) }
        };
        let mut best = anneal(self.with_best_checks(&first), effort);
        if best.over_limits > 0 && start.is_none() {
            best = anneal(best, Effort { heat: 4.0, length: 2.0 });
        }
        let current = Routing::current(self.problem).map(|routing| self.with_best_checks(&routing));
        let best = Found { moves: best.moves, ..current.into_iter().fold(best, Found::or_better) };
        if best.over_limits > 0 {
            return Err(self.describe_breaches(&best.routing));
        }
        Ok(best)
    }

    /// The size of a typical change in cost. Temperatures and penalties are multiples of it.
    fn cost_of_a_flight(&self, routing: &Routing) -> f64 {
        let mut unchecked = routing.clone();
        unchecked.0.iter_mut().for_each(|rotation| rotation.checks.clear());
        let delay = self.price(&unchecked).amount() / self.problem.flights.len() as f64;
        // With hardly any delay to pass on, the checks are what matters.
        delay.max(self.fee.amount() / 10.0).max(self.problem.tariff.top_rate() / 10.0)
    }

    /// The routing with its checks placed anew, within limits wherever its flights allow that.
    fn with_best_checks(&self, routing: &Routing) -> Found {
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
        }
    }

    fn describe_breaches(&self, routing: &Routing) -> NoPlan {
        let problem = self.problem;
        let causes = routing.breaches(problem).into_iter().map(|breach| {
            let (tail, flight) =
                (&problem.aircraft[breach.aircraft].tail, &problem.flights[breach.flight].name);
            format!("tail {tail:?} lands over {} on flight {flight:?}", breach.limit)
        });
        NoPlan::Found(causes.collect())
    }

    fn booking(&self, check: Check) -> Booking {
        let offer = self.terms.offer(check.stop, check.window);
        offer.unwrap_or_default().booking
    }

    /// The stations' room with the checks of `routing` booked.
    fn crowding(&self, routing: &Routing) -> Crowding {
        let mut crowding = self.terms.crowding.clone();
        if !crowding.0.is_empty() {
            for check in routing.checks(self.problem) {
                crowding.book(self.booking(check));
            }
        }
        crowding
    }

    /// What a routing costs on these terms, priced from end to end with none of the search's
    /// shortcuts.
    pub(crate) fn price(&self, routing: &Routing) -> Money {
        let problem = self.problem;
        let mut cost = self.crowding(routing).total();
        let mut rows = Rows::new(problem.scenarios.count(), 2);
        for (aircraft, rotation) in routing.0.iter().enumerate() {
            rows.row_mut(0).fill(Default::default());
            for (flown, &flight) in rotation.flights.iter().enumerate() {
                let stop = rotation.stop(problem, aircraft, flown);
                let (from, departure) = (problem.stop(stop), problem.flights[flight].departure);
                let mut ground = Ground::turn(departure - from.ready);
                if rotation.checks.contains(&flown) {
                    let window = departure - from.arrival;
                    let offer = self.terms.offer(stop, window).unwrap_or_default();
                    cost += self.fee + offer.surcharge;
                    ground = Ground::check(window - offer.turnaround);
                }
                let primary = problem.delays.row(flight);
                let (inbound, landed) = rows.pair(flown % 2, 1 - flown % 2);
                cost += self
                    .kernel
                    .carry(Connection { inbound, ground, primary, before: primary }, landed)
                    .cost;
            }
        }
        cost
    }
}
