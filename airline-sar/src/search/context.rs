//! What every part of a search reads and none changes, and the plain price of a routing.

use tailpact_shared_model::{Minute, Money};

use super::{Booking, Crowding, Terms, group::Node};
use crate::{
    kernel::{Connection, Ground, Instructions, Kernel, Rows},
    problem::Problem,
    routing::{Check, Routing},
};

/// Makes the routing with fewer visits the better of two that cost the same.
const VISIT_TIE_BREAK: f64 = 0.001;

pub(crate) struct Context<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) terms: &'a Terms,
    pub(crate) kernel: Kernel,
    pub(super) fee: Money,
    /// One for each stop, not yet on any track.
    pub(super) nodes: Vec<Node>,
    pub(super) by_readiness: Vec<usize>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(problem: &'a Problem, terms: &'a Terms, instructions: Instructions) -> Self {
        let instructions =
            if problem.accumulate_delay { Instructions::Accumulating } else { instructions };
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

    pub(super) fn booking(&self, check: Check) -> Booking {
        let offer = self.terms.offer(check.stop, check.window);
        offer.unwrap_or_default().booking
    }

    /// The stations' room with the checks of `routing` booked.
    pub(super) fn crowding(&self, routing: &Routing) -> Crowding {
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
        for check in routing.checks(problem) {
            cost +=
                self.fee + self.terms.offer(check.stop, check.window).unwrap_or_default().surcharge;
        }
        let mut rows = Rows::new(self.kernel.lanes(), 2);
        for (aircraft, rotation) in routing.0.iter().enumerate() {
            rows.row_mut(0).fill(Default::default());
            for (flown, &flight) in rotation.flights.iter().enumerate() {
                let stop = rotation.stop(problem, aircraft, flown);
                let (from, departure) = (problem.stop(stop), problem.flights[flight].departure);
                let mut ground = Ground::turn(departure - from.ready);
                if rotation.checks.contains(&flown) {
                    let window = departure - from.arrival;
                    let offer = self.terms.offer(stop, window).unwrap_or_default();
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
