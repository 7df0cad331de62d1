//! An aircraft with the flights that it is to fly, and what its tail's constraints make of those.

use std::borrow::Cow;

use tailpact_shared_model::Minute;

use crate::problem::{Constraint, Kind, Problem, Stop, TailRules};

pub struct Trip<'a> {
    pub problem: &'a Problem,
    pub aircraft: usize,
    /// In order. Flights are numbered by departure, so these are sorted.
    pub flights: Cow<'a, [usize]>,
}

impl<'a> Trip<'a> {
    /// The stop that follows the first `flown` flights.
    pub(crate) fn stop(&self, flown: usize) -> usize {
        match flown {
            0 => self.problem.first_stop(self.aircraft),
            _ => self.flights[flown - 1],
        }
    }

    pub fn ground(&self, flown: usize) -> Stop {
        self.problem.stop(self.stop(flown))
    }

    /// How many flights have landed by `time`.
    pub(crate) fn flown_by(&self, time: Minute) -> usize {
        self.flights.partition_point(|&flight| self.problem.flights[flight].arrival <= time)
    }

    pub(crate) fn rules(&self) -> &'a TailRules {
        &self.problem.rules.tails[self.aircraft]
    }

    /// The first flight that the aircraft is not at hand for.
    pub(crate) fn missed_connection(&self) -> Option<usize> {
        let misses = |&(flown, flight): &(usize, usize)| {
            let (stop, flight) = (self.ground(flown), &self.problem.flights[flight]);
            stop.node != flight.from || stop.ready > flight.departure
        };
        self.flights.iter().copied().enumerate().find(misses).map(|missed| missed.1)
    }

    /// The flights that it takes from another tail.
    pub(crate) fn changes(&self) -> usize {
        let flights = self.flights.iter().map(|&flight| &self.problem.flights[flight]);
        flights.filter(|flight| flight.is_moved_to(self.aircraft)).count()
    }

    /// How far it is from meeting a constraint, in steps that a search can take one by one.
    pub(crate) fn shortfall(&self, kind: Kind) -> usize {
        let flights = &self.problem.flights;
        match kind {
            Kind::Fly(flight) => usize::from(self.flights.binary_search(&flight).is_err()),
            Kind::Avoid(_) => {
                self.flights.iter().filter(|&&own| kind.forbids(&flights[own])).count()
            }
            Kind::Stand(stand) | Kind::Visit(stand) => {
                let flown = self.flown_by(stand.from);
                let later = self.flights[flown..].iter();
                let in_the_way = later.take_while(|&&next| flights[next].departure < stand.until);
                let elsewhere = stand.airport.is_some_and(|at| at != self.ground(flown).airport);
                in_the_way.count() + usize::from(elsewhere)
            }
        }
    }

    /// The slots that it keeps: how many flights come before each, and which of its slots it is.
    /// Without a programme a ground time holds only one visit, so a second slot in it is not kept.
    pub(crate) fn slots(&self) -> impl Iterator<Item = (usize, usize)> {
        let mut taken = None;
        self.rules().slots.iter().enumerate().filter_map(move |(index, &slot)| {
            let flown = self.flown_by(slot.from);
            let kept = self.shortfall(Kind::Visit(slot)) == 0
                && (taken.replace(flown) != Some(flown) || self.problem.programme.is_some());
            kept.then_some((flown, index))
        })
    }

    /// Its unmet constraints, each with its shortfall. Where flights may be `open`, a fixed one may be.
    pub(crate) fn unmet(&self, open: bool) -> impl Iterator<Item = (&'a Constraint, usize)> {
        let shortfall = move |constraint: &Constraint| match constraint.kind {
            Kind::Fly(_) if open => 0,
            Kind::Visit(slot) => {
                let kept = self.slots().any(|(_, kept)| self.rules().slots[kept].from == slot.from);
                self.shortfall(constraint.kind).max(usize::from(!kept))
            }
            kind => self.shortfall(kind),
        };
        let all = self.rules().constraints.iter().map(move |own| (own, shortfall(own)));
        all.filter(|unmet| unmet.1 > 0)
    }

    /// Its flights that are fixed to another tail.
    pub(crate) fn trespasses(&self) -> impl Iterator<Item = usize> {
        self.flights.iter().copied().filter(move |&flight| {
            self.problem.flights[flight].owner.is_some_and(|owner| owner != self.aircraft)
        })
    }
}
