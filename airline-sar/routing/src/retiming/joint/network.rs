//! Who follows whom, and when, with no tails. Changes are made in place, and can be taken back.

use tailpact_shared_model::{Minute, Money};

use super::super::expected::Stay;
use crate::{
    kernel::{Connection, Ground, Kernel},
    problem::Problem,
    rotation::Routing,
    rows::Rows,
};

pub(super) const NONE: usize = usize::MAX;

#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub(super) departure: Minute,
    pub(super) arrival: Minute,
    pub(super) shift: i32,
    pub(super) stay: Stay,
    pub(super) previous: usize,
    pub(super) next: usize,
    inherited: Money,
}

enum Change {
    Link {
        stop: usize,
        next: usize,
        previous_of_next: (usize, usize),
    },
    Shift {
        flight: usize,
        minutes: i32,
    },
    /// Its row is the last that is saved.
    Landing {
        flight: usize,
        inherited: Money,
    },
}

pub(super) struct Network<'a> {
    pub(super) problem: &'a Problem,
    kernel: Kernel,
    pub(super) stops: Vec<Stop>,
    landed: Rows,
    log: Vec<Change>,
    saved: Rows,
    saved_rows: usize,
    /// The flights whose ground time before them has changed since delays were last carried on.
    stale: Vec<usize>,
    pub(super) delay_cost: Money,
    pub(super) minutes_moved: i64,
}

impl<'a> Network<'a> {
    pub(super) fn new(problem: &'a Problem, routing: &Routing, stays: &[Stay]) -> Self {
        let kernel = Kernel::of(problem);
        let stop = |stop: usize| {
            let (arrival, flight) = (problem.stop(stop).arrival, problem.flights.get(stop));
            let (departure, shift) =
                flight.map_or((arrival, 0), |flight| (flight.departure, flight.shift));
            Stop {
                departure,
                arrival,
                shift,
                stay: stays[stop],
                previous: NONE,
                next: NONE,
                inherited: Money::ZERO,
            }
        };
        let mut network = Self {
            problem,
            stops: (0..problem.stops()).map(stop).collect(),
            landed: Rows::new(kernel.lanes(), problem.stops()),
            log: Vec::new(),
            saved: Rows::new(kernel.lanes(), 0),
            kernel,
            saved_rows: 0,
            stale: Vec::new(),
            delay_cost: Money::ZERO,
            minutes_moved: problem.minutes_moved(),
        };
        for (aircraft, rotation) in routing.0.iter().enumerate() {
            let mut stop = problem.first_stop(aircraft);
            rotation
                .flights()
                .for_each(|flight| network.link(std::mem::replace(&mut stop, flight), flight));
            network.carry_on();
            network.keep();
        }
        network
    }

    /// The minutes that `flight` could leave sooner after `stop`.
    #[inline]
    pub(super) fn spare(&self, stop: usize, flight: usize) -> i32 {
        let (Some(from), Some(to)) = (self.stops.get(stop), self.stops.get(flight)) else {
            return i32::MAX;
        };
        to.departure - from.arrival - from.stay.least
    }

    #[inline]
    pub(super) fn link(&mut self, stop: usize, flight: usize) {
        let previous = self
            .stops
            .get_mut(flight)
            .map_or(NONE, |next| std::mem::replace(&mut next.previous, stop));
        let next = std::mem::replace(&mut self.stops[stop].next, flight);
        self.log.push(Change::Link { stop, next, previous_of_next: (flight, previous) });
        self.stale.push(flight);
    }

    #[inline]
    pub(super) fn shift(&mut self, flight: usize, minutes: i32) {
        self.move_by(flight, minutes);
        self.log.push(Change::Shift { flight, minutes });
        self.stale.extend([flight, self.stops[flight].next]);
    }

    #[inline]
    fn move_by(&mut self, flight: usize, minutes: i32) {
        let own = &mut self.stops[flight];
        self.minutes_moved += i64::from((own.shift + minutes).abs() - own.shift.abs());
        (own.departure, own.arrival, own.shift) =
            (own.departure + minutes, own.arrival + minutes, own.shift + minutes);
    }

    /// Brings the delays up to date.
    pub(super) fn carry_on(&mut self) {
        self.stale.retain(|&flight| flight != NONE && self.stops[flight].previous != NONE);
        self.stale.sort_unstable_by_key(|&flight| {
            (std::cmp::Reverse(self.stops[flight].departure), flight)
        });
        self.stale.dedup();
        while let Some(mut flight) = self.stale.pop() {
            while self.carry(flight) && self.stops[flight].next != NONE {
                flight = self.stops[flight].next;
                if let Some(at) = self.stale.iter().rposition(|&other| other == flight) {
                    self.stale.remove(at);
                }
            }
        }
    }

    /// Returns whether the flight lands otherwise than before.
    #[inline]
    fn carry(&mut self, flight: usize) -> bool {
        let Stop { previous, departure, inherited, .. } = self.stops[flight];
        let Stop { arrival, stay, .. } = self.stops[previous];
        let ground = match stay.turnaround {
            None => Ground::turn(departure - arrival - stay.least),
            Some(turnaround) => Ground::check(departure - arrival - turnaround),
        };
        self.saved.reserve(self.saved_rows + 1);
        self.saved.row_mut(self.saved_rows).copy_from_slice(self.landed.row(flight));
        let (inbound, landed) = self.landed.pair(previous, flight);
        let connection = Connection {
            inbound,
            ground,
            primary: self.problem.delays.row(flight),
            before: self.saved.row(self.saved_rows),
        };
        let carried = self.kernel.carry(connection, landed);
        self.saved_rows += 1;
        self.log.push(Change::Landing { flight, inherited });
        self.stops[flight].inherited = carried.cost;
        self.delay_cost += carried.cost - inherited;
        carried.changed
    }

    /// For `take_back`.
    #[inline]
    pub(super) fn mark(&self) -> usize {
        self.log.len()
    }

    /// Undoes the changes since `mark`.
    pub(super) fn take_back(&mut self, mark: usize) {
        while self.log.len() > mark {
            match self.log.pop() {
                Some(Change::Link { stop, next, previous_of_next: (flight, previous) }) => {
                    self.stops[stop].next = next;
                    self.stops.get_mut(flight).into_iter().for_each(|own| own.previous = previous);
                }
                Some(Change::Shift { flight, minutes }) => self.move_by(flight, -minutes),
                Some(Change::Landing { flight, inherited }) => {
                    self.saved_rows -= 1;
                    self.landed.row_mut(flight).copy_from_slice(self.saved.row(self.saved_rows));
                    self.delay_cost +=
                        inherited - std::mem::replace(&mut self.stops[flight].inherited, inherited);
                }
                None => {}
            }
        }
    }

    /// The delays must be up to date.
    #[inline]
    pub(super) fn keep(&mut self) {
        self.log.clear();
        self.stale.clear();
        self.saved_rows = 0;
    }

    /// With no checks.
    pub(super) fn routing(&self) -> Routing {
        let after = |&stop: &usize| Some(self.stops[stop].next).filter(|&next| next != NONE);
        let flights = |aircraft: usize| {
            std::iter::successors(after(&self.problem.first_stop(aircraft)), after).collect()
        };
        Routing::flying((0..self.problem.aircraft.len()).map(flights).collect())
    }
}
