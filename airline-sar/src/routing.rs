//! A routing: who flies what, and where the checks fall.

use tailpact_shared_model::Minute;

use crate::problem::{AirportId, Counters, Problem};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Rotation {
    pub(crate) flights: Vec<usize>,
    /// For each check, in order, how many of the flights come before it.
    pub(crate) checks: Vec<usize>,
}

/// A rotation for each aircraft.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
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
}

/// A flight that lands over a limit.
pub(crate) struct Breach {
    pub(crate) aircraft: usize,
    pub(crate) flight: usize,
    pub(crate) limit: &'static str,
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
            Check {
                aircraft,
                stop,
                station: ground.airport,
                arrival: ground.arrival,
                window: problem.flights[self.flights[flown]].departure - ground.arrival,
            }
        })
    }

    fn breach(&self, problem: &Problem, aircraft: usize) -> Option<Breach> {
        let mut counters = problem.aircraft[aircraft].counters;
        self.flights.iter().enumerate().find_map(|(flown, &flight)| {
            if self.checks.contains(&flown) {
                let stop = self.stop(problem, aircraft, flown);
                counters = Counters::after_check(problem.stop(stop).arrival);
            }
            let leg = &problem.flights[flight];
            counters = counters.after(leg);
            Some(Breach {
                aircraft,
                flight,
                limit: problem.check.limits.exceeded(counters, leg.arrival)?,
            })
        })
    }
}

impl Routing {
    /// By aircraft, then in time. Proposals list their visits in this order.
    pub(crate) fn checks(&self, problem: &Problem) -> impl Iterator<Item = Check> {
        let rotations = self.0.iter().enumerate();
        rotations.flat_map(move |(aircraft, rotation)| rotation.checks(problem, aircraft))
    }

    /// The first breach of each rotation that has one.
    pub(crate) fn breaches(&self, problem: &Problem) -> Vec<Breach> {
        let rotations = self.0.iter().enumerate();
        rotations.filter_map(|(aircraft, rotation)| rotation.breach(problem, aircraft)).collect()
    }

    /// The assignment in the case's `tail` column, with no checks, if it is whole and connects.
    pub(crate) fn current(problem: &Problem) -> Option<Self> {
        let mut rotations = vec![Rotation::default(); problem.aircraft.len()];
        for (index, flight) in problem.flights.iter().enumerate() {
            let aircraft = flight.current?;
            let rotation = &mut rotations[aircraft];
            let stop = problem.stop(rotation.stop(problem, aircraft, rotation.flights.len()));
            if (stop.airport, stop.fleet) != (flight.origin, flight.fleet)
                || stop.ready > flight.departure
            {
                return None;
            }
            rotation.flights.push(index);
        }
        Some(Self(rotations))
    }
}
