//! A solution: who flies what and when, where the work is done, and what stays open.

mod balance;
mod breaches;
mod broken;
mod costs;
mod intervals;
mod rotation;
mod simulation;
mod visits;

use std::collections::{BTreeMap, HashSet};

pub(crate) use balance::Ending;
pub use costs::Figures;
pub use rotation::{PlannedVisit, Rotation, Trip};
pub use simulation::Releases;
pub(crate) use visits::{Hold, at_the_end, wait};

use crate::model::{FlightId, Leg, Problem};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Solution {
    /// For each aircraft.
    pub rotations: Vec<Rotation>,
    /// The flights that nobody flies, by id.
    pub open: Vec<Leg>,
}

impl Solution {
    /// Each aircraft flies its `legs` with no visits. All other flights are open, at their stated times.
    pub fn flying(problem: &Problem, legs: Vec<Vec<Leg>>) -> Self {
        let mut is_open = vec![true; problem.flights.len()];
        legs.iter()
            .flatten()
            .filter_map(|leg| leg.flight)
            .for_each(|flight| is_open[flight] = false);
        let open = (0..is_open.len()).filter(|&flight| is_open[flight]);
        Self {
            rotations: legs.into_iter().map(|legs| Rotation { legs, visits: Vec::new() }).collect(),
            open: open.map(|flight| problem.stated_leg(flight)).collect(),
        }
    }

    /// The case's `tail` column, whether or not it connects, if every flight has a tail.
    pub fn as_assigned(problem: &Problem) -> Option<Self> {
        let mut legs = vec![Vec::new(); problem.aircraft.len()];
        for (flight, stated) in problem.flights.iter().enumerate() {
            legs[stated.current?].push(problem.stated_leg(flight));
        }
        Some(Self::flying(problem, legs))
    }

    /// The same, if it also connects.
    pub fn current(problem: &Problem) -> Option<Self> {
        let connects = |trip: Trip| trip.missed_connection().is_none();
        Self::as_assigned(problem).filter(|solution| solution.trips(problem).all(connects))
    }

    pub fn trips<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = Trip<'a>> {
        let rotations = self.rotations.iter().enumerate();
        rotations.map(move |(aircraft, rotation)| rotation.on(problem, aircraft))
    }

    /// By aircraft, then in time. Proposals list their visits in this order.
    pub fn visits(&self) -> impl Iterator<Item = PlannedVisit> + Clone {
        self.rotations.iter().flat_map(|rotation| &rotation.visits).copied()
    }

    /// Flown or open.
    pub fn legs(&self) -> impl Iterator<Item = &Leg> + Clone {
        self.rotations.iter().flat_map(|rotation| &rotation.legs).chain(&self.open)
    }

    /// The flights that are not at their stated times, each with its minutes.
    pub fn shifts<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = (FlightId, i32)> {
        let shifts = self.legs().filter_map(|leg| Some((leg.flight?, problem.shift(leg))));
        shifts.filter(|&(_, minutes)| minutes != 0)
    }

    /// The same by name.
    pub fn named_shifts(&self, problem: &Problem) -> BTreeMap<String, i32> {
        let named =
            |(flight, minutes): (FlightId, i32)| (problem.flights[flight].name.clone(), minutes);
        self.shifts(problem).map(named).collect()
    }

    /// The flights that wait, each with its minutes.
    pub fn holds(&self) -> impl Iterator<Item = (FlightId, i32)> {
        self.legs().filter(|leg| leg.held != 0).filter_map(|leg| Some((leg.flight?, leg.held)))
    }

    /// The same by name.
    pub fn named_holds(&self, problem: &Problem) -> BTreeMap<String, i32> {
        self.holds()
            .map(|(flight, minutes)| (problem.flights[flight].name.clone(), minutes))
            .collect()
    }

    /// For each aircraft, a name for each leg. No ferry shares its name with another leg.
    pub fn leg_names(&self, problem: &Problem) -> Vec<Vec<String>> {
        let mut ferries = HashSet::new();
        let mut name = |leg: &Leg| {
            let mut name = problem.name(leg);
            let is_a_flight = |name: &str| problem.flights.iter().any(|flight| flight.name == name);
            while leg.flight.is_none() && (is_a_flight(&name) || !ferries.insert(name.clone())) {
                name.push('+');
            }
            name
        };
        self.rotations
            .iter()
            .map(|rotation| rotation.legs.iter().map(&mut name).collect())
            .collect()
    }

    /// Over all flights, either way.
    pub(crate) fn minutes_moved(&self, problem: &Problem) -> i64 {
        self.shifts(problem).map(|(_, minutes)| i64::from(minutes.abs())).sum()
    }

    pub(crate) fn frozen_open(&self, problem: &Problem) -> usize {
        self.open
            .iter()
            .filter_map(|leg| leg.flight)
            .filter(|&flight| problem.flights[flight].is_frozen)
            .count()
    }

    /// How many open flights have no `cancel_cost`. Fewer is better at any cost.
    pub fn unpriced_open(&self, problem: &Problem) -> usize {
        let open = self.open.iter().filter_map(|leg| leg.flight);
        open.filter(|&flight| problem.flights[flight].cancel_cost.is_none()).count()
    }
}
