//! A routing: who flies what, and where the checks fall.

use serde::{Deserialize, Serialize};
use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

use crate::problem::{AirportId, Counters, Problem};

/// The window of a check after an aircraft's last flight: as long as any check may need.
pub(crate) const OPEN_WINDOW: i32 = 7 * MINUTES_PER_DAY;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Rotation {
    pub(crate) flights: Vec<usize>,
    /// For each check, in order, how many of the flights come before it.
    pub(crate) checks: Vec<usize>,
}

/// A rotation for each aircraft.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Routing(pub(crate) Vec<Rotation>);

/// The ground time that a check falls in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Check {
    pub(crate) aircraft: usize,
    pub(crate) stop: usize,
    pub(crate) station: AirportId,
    pub(crate) arrival: Minute,
    /// Minutes until the next departure.
    pub(crate) window: i32,
    /// None after the last flight.
    pub(crate) departure: Option<Minute>,
}

impl Rotation {
    /// The stop that follows the first `flown` flights.
    pub(crate) fn stop(&self, problem: &Problem, aircraft: usize, flown: usize) -> usize {
        match flown {
            0 => problem.first_stop(aircraft),
            _ => self.flights[flown - 1],
        }
    }

    pub(crate) fn checks(&self, problem: &Problem, aircraft: usize) -> impl Iterator<Item = Check> {
        self.checks.iter().map(move |&flown| {
            let stop = self.stop(problem, aircraft, flown);
            let ground = problem.stop(stop);
            let departure = self.flights.get(flown).map(|&next| problem.flights[next].departure);
            Check {
                aircraft,
                stop,
                station: ground.airport,
                arrival: ground.arrival,
                window: departure.map_or(OPEN_WINDOW, |departure| departure - ground.arrival),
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
        self.flights.iter().enumerate().map(move |(flown, &flight)| {
            if self.checks.contains(&flown) {
                counters = Counters::after_check(
                    problem.stop(self.stop(problem, aircraft, flown)).arrival,
                );
            }
            counters = counters.after(&problem.flights[flight]);
            (flight, counters)
        })
    }

    fn breach(&self, problem: &Problem, aircraft: usize) -> Option<String> {
        let tail = &problem.aircraft[aircraft].tail;
        for (flight, counters) in self.landings(problem, aircraft) {
            let leg = &problem.flights[flight];
            if let Some(limit) = problem.check.limits.exceeded(counters, leg.arrival) {
                return Some(format!("tail {tail:?} lands over {limit} on flight {:?}", leg.name));
            }
        }
        let visits = self.checks.len();
        (visits < problem.check.min_visits)
            .then(|| format!("tail {tail:?} has {visits} visits, which is under min_visits"))
    }
}

impl Routing {
    /// By aircraft, then in time. Proposals list their visits in this order.
    pub(crate) fn checks(&self, problem: &Problem) -> impl Iterator<Item = Check> {
        let rotations = self.0.iter().enumerate();
        rotations.flat_map(move |(aircraft, rotation)| rotation.checks(problem, aircraft))
    }

    /// The first breach of each rotation that has one.
    pub(crate) fn breaches(&self, problem: &Problem) -> Vec<String> {
        let rotations = self.0.iter().enumerate();
        rotations.filter_map(|(aircraft, rotation)| rotation.breach(problem, aircraft)).collect()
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
        let connects = |(aircraft, rotation): (usize, &Rotation)| {
            rotation.flights.iter().enumerate().all(|(flown, &flight)| {
                let (stop, flight) = (
                    problem.stop(rotation.stop(problem, aircraft, flown)),
                    &problem.flights[flight],
                );
                (stop.airport, stop.fleet) == (flight.origin, flight.fleet)
                    && stop.ready <= flight.departure
            })
        };
        Self::as_assigned(problem).filter(|routing| routing.0.iter().enumerate().all(connects))
    }
}
