//! A routing: who flies what, and where the checks fall.

use serde::{Deserialize, Serialize};
use tailpact_shared_model::Minute;

use crate::problem::{AirportId, Counters, Problem, Trip};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Rotation {
    pub(crate) flights: Vec<usize>,
    /// For each check, in order, how many of the flights come before it.
    pub(crate) checks: Vec<usize>,
}

/// A rotation for each aircraft. A flight that is in none is open.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Routing(pub(crate) Vec<Rotation>);

/// The ground time that a check falls in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Check {
    pub(crate) aircraft: usize,
    /// How many flights come before it.
    pub(crate) flown: usize,
    pub(crate) stop: usize,
    /// Which of the tail's slots it is, if it is booked.
    pub(crate) slot: Option<usize>,
    pub(crate) station: AirportId,
    /// The landing, or the start of its slot.
    pub(crate) arrival: Minute,
    /// Minutes until the next departure, or the end of its slot.
    pub(crate) window: i32,
    /// After the last flight, when the next plan takes over, if that is known.
    pub(crate) departure: Option<Minute>,
}

impl Check {
    /// The latest that the work may be planned to end.
    pub(crate) fn deadline(&self, problem: &Problem) -> Option<Minute> {
        let slot_end = self.slot.map(|_| self.arrival + self.window);
        slot_end.or(self.departure.filter(|_| problem.check.ready_by_departure))
    }

    /// From its arrival to ready, when the airline plans alone.
    pub(crate) fn standard_minutes(&self, problem: &Problem) -> i32 {
        problem.checks_of(self.aircraft).standard_minutes.min(self.window)
    }
}

impl Rotation {
    pub(crate) fn trip<'a>(&'a self, problem: &'a Problem, aircraft: usize) -> Trip<'a> {
        Trip { problem, aircraft, flights: &self.flights }
    }

    /// The stop that follows the first `flown` flights.
    pub(crate) fn stop(&self, problem: &Problem, aircraft: usize, flown: usize) -> usize {
        self.trip(problem, aircraft).stop(flown)
    }

    pub(crate) fn checks(&self, problem: &Problem, aircraft: usize) -> impl Iterator<Item = Check> {
        self.checks.iter().map(move |&flown| {
            let trip = self.trip(problem, aircraft);
            let (stop, ground) = (trip.stop(flown), trip.ground(flown));
            let next = self.flights.get(flown).map(|&next| problem.flights[next].departure);
            let slot = trip.slots().find(|kept| kept.0 == flown).map(|kept| kept.1);
            let (arrival, window, departure) = match (slot.map(|at| trip.rules().slots[at]), next) {
                (Some(slot), _) => (slot.from, slot.until - slot.from, next),
                (None, Some(departure)) => (ground.arrival, departure - ground.arrival, next),
                (None, None) => (ground.arrival, problem.last_window(stop), problem.rules.end),
            };
            Check {
                aircraft,
                flown,
                stop,
                slot,
                station: ground.airport,
                arrival,
                window,
                departure,
            }
        })
    }

    /// Each flight, with the counters on its landing.
    pub(crate) fn landings(
        &self,
        problem: &Problem,
        aircraft: usize,
    ) -> impl Iterator<Item = (usize, Counters)> {
        let mut counters = problem.aircraft[aircraft].counters;
        let mut checks = self.checks(problem, aircraft).peekable();
        self.flights.iter().enumerate().map(move |(flown, &flight)| {
            if let Some(check) = checks.next_if(|check| check.flown == flown) {
                counters = Counters::after_check(check.arrival);
            }
            counters = counters.after(&problem.flights[flight]);
            (flight, counters)
        })
    }

    pub(crate) fn last_counters(&self, problem: &Problem, aircraft: usize) -> Counters {
        match self.checks(problem, aircraft).find(|check| check.flown == self.flights.len()) {
            Some(check) => Counters::after_check(check.arrival),
            None => (self.landings(problem, aircraft).last())
                .map_or(problem.aircraft[aircraft].counters, |landing| landing.1),
        }
    }

    /// All that it breaks, in words. Where flights may be `open`, a fixed one may be.
    pub(crate) fn breaches(&self, problem: &Problem, aircraft: usize, open: bool) -> Vec<String> {
        let (trip, limits) = (self.trip(problem, aircraft), problem.checks_of(aircraft).limits);
        let over = self.landings(problem, aircraft).find_map(|(flight, counters)| {
            let leg = &problem.flights[flight];
            let limit = limits.exceeded(counters, leg.arrival)?;
            Some(format!("lands over {limit} on flight {:?}", leg.name))
        });
        let mut breaches = Vec::from_iter(over);
        if self.checks.len() < problem.check.min_visits {
            breaches.push(format!("has {} visits, which is under min_visits", self.checks.len()));
        }
        for (demand, _) in trip.unmet(open) {
            breaches.push(format!("does not {} ({})", demand.words, demand.rule));
        }
        for flight in trip.trespasses().filter(|_| open) {
            let name = &problem.flights[flight].name;
            breaches.push(format!("flies {name:?}, which is another tail's (fixed)"));
        }
        if let Some(reserve) = &trip.rules().reserve {
            let landed = self.flights.last().map(|&last| problem.flights[last].arrival);
            let (counters, time) = reserve.flown(self.last_counters(problem, aircraft), landed);
            if limits.exceeded(counters, time).is_some() {
                breaches.push(format!("does not {} (end_counters)", reserve.words));
            }
        }
        let tail = &problem.aircraft[aircraft].tail;
        breaches.into_iter().map(|breach| format!("tail {tail:?} {breach}")).collect()
    }
}

impl Routing {
    /// By aircraft, then in time. Proposals list their visits in this order.
    pub(crate) fn checks(&self, problem: &Problem) -> impl Iterator<Item = Check> {
        let rotations = self.0.iter().enumerate();
        rotations.flat_map(move |(aircraft, rotation)| rotation.checks(problem, aircraft))
    }

    pub(crate) fn trips<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = Trip<'a>> {
        self.0.iter().enumerate().map(move |(aircraft, rotation)| rotation.trip(problem, aircraft))
    }

    pub(crate) fn breaches(&self, problem: &Problem, open: bool) -> Vec<String> {
        let rotations = self.0.iter().enumerate();
        rotations.flat_map(|(index, rotation)| rotation.breaches(problem, index, open)).collect()
    }

    /// By departure.
    pub(crate) fn open_flights(&self, problem: &Problem) -> Vec<usize> {
        let mut open = vec![true; problem.flights.len()];
        self.0.iter().flat_map(|rotation| &rotation.flights).for_each(|&flown| open[flown] = false);
        (0..open.len()).filter(|&flight| open[flight]).collect()
    }

    /// The assignment in the case's `tail` column, with no checks, if it is whole.
    pub(crate) fn as_assigned(problem: &Problem) -> Option<Self> {
        let mut rotations = vec![Rotation::default(); problem.aircraft.len()];
        for (index, flight) in problem.flights.iter().enumerate() {
            rotations[flight.current?].flights.push(index);
        }
        Some(Self(rotations))
    }

    /// The same, if it also connects.
    pub(crate) fn current(problem: &Problem) -> Option<Self> {
        let connects = |trip: Trip| {
            trip.flights.iter().enumerate().all(|(flown, &flight)| {
                let (stop, flight) = (trip.ground(flown), &problem.flights[flight]);
                stop.apron == flight.from && stop.ready <= flight.departure
            })
        };
        Self::as_assigned(problem).filter(|routing| routing.trips(problem).all(connects))
    }
}
