//! Constraints that tie a tail to a place at a time: fixed flights, slots, and outages at an airport.
//!
//! Any aircraft may hold a waypoint during the search, and is taken for the waypoint's tail from
//! there on. A breach is then a waypoint that is held by an aircraft taken for another tail. So a
//! swap puts only the next waypoint of each aircraft at stake, and not all that follow. Where there
//! is no such breach, every aircraft is taken for itself throughout.

use tailpact_shared_model::Minute;

use super::{corridors::Corridors, route::Leg};
use crate::{
    problem::{Constraint, Kind, Problem},
    rotation::Routing,
    trip::Trip,
};

#[derive(Clone, Copy)]
pub(super) struct Waypoint {
    pub(super) tail: usize,
    pub(super) kind: Kind,
    /// When it begins.
    pub(super) time: Minute,
    /// Its number among all tails' constraints.
    pub(super) constraint: usize,
    /// Which of the tail's slots it is.
    pub(super) slot: Option<usize>,
    /// When the tail's waypoint before it begins, or the tail is available.
    pub(super) previous: Minute,
    pub(super) next: Option<Goal>,
}

/// What a tail is headed for: a waypoint, or its end airport.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub(super) constraint: usize,
    pub(super) kind: Kind,
    /// For an end airport, the last landing of all.
    pub(super) time: Minute,
}

pub(super) struct Waypoints {
    /// In the order of time.
    pub(super) all: Vec<Waypoint>,
    /// The number of each tail's first constraint, and one past the last tail's last.
    pub(super) first_constraint: Vec<usize>,
    /// For each tail.
    pub(super) first_goal: Vec<Option<Goal>>,
    pub(super) corridors: Corridors,
}

/// For each waypoint, the stop that holds it, if any does.
pub(super) type Holders = Vec<Option<usize>>;

/// What the waypoints so far make of an aircraft.
#[derive(Clone, Copy)]
pub(super) struct Role {
    /// The tail that it is taken for, and until when it stands for that one.
    pub(super) tail: usize,
    until: Minute,
}

impl Role {
    pub(super) fn own(tail: usize) -> Self {
        Self { tail, until: Minute::default() }
    }

    /// An aircraft never stands for two tails at once. That would free another, which no single swap
    /// could ground again.
    #[inline]
    pub(super) fn is_free_for(&self, waypoint: &Waypoint) -> bool {
        self.tail == waypoint.tail || self.until <= waypoint.time
    }

    #[inline]
    pub(super) fn take(&mut self, waypoint: &Waypoint) {
        let until = waypoint.kind.stand().map_or(self.until, |stand| stand.until.max(self.until));
        *self = Self { tail: waypoint.tail, until };
    }
}

impl Waypoint {
    /// The position at which `trip` could hold it, given how many of its flights leave earlier.
    #[inline]
    pub(super) fn position_after(&self, trip: &Trip, legs: &[Leg], flown: usize) -> Option<usize> {
        let next = trip.flights.get(flown).copied();
        let Some(stand) = self.kind.stand() else {
            return next
                .filter(|&next| matches!(self.kind, Kind::Fly(own) if own == next))
                .map(|_| flown + 1);
        };
        if next.is_some_and(|next| legs[next].departure < stand.until) {
            return None;
        }
        let ground = trip.ground(flown);
        // An outage may have begun before its own tail is available.
        let there = ground.arrival <= self.time || (flown, trip.aircraft) == (0, self.tail);
        let like = ground.fleet == trip.problem.aircraft[self.tail].fleet;
        (there && like && stand.airport == Some(ground.airport)).then_some(flown)
    }
}

impl Waypoints {
    pub(super) fn new(problem: &Problem) -> Self {
        let (mut all, mut first_constraint) = (Vec::new(), vec![0]);
        let (mut first_goal, mut stages) = (Vec::new(), Vec::new());
        let end = problem.horizon().1;
        for (tail, rules) in problem.rules.tails.iter().enumerate() {
            let timed = |(constraint, own): (usize, &Constraint)| match own.kind {
                Kind::Fly(flight) => {
                    Some((problem.flights[flight].departure, constraint, own.kind))
                }
                kind => kind
                    .stand()
                    .filter(|stand| stand.airport.is_some())
                    .map(|stand| (stand.from, constraint, kind)),
            };
            let mut own: Vec<_> =
                (first_constraint[tail]..).zip(&rules.constraints).filter_map(timed).collect();
            own.sort_by_key(|stage| stage.0);
            let goal = |at: usize| {
                own.get(at).map(|&(time, constraint, kind)| Goal {
                    constraint,
                    kind,
                    time: time.min(end),
                })
            };
            for (at, &(time, constraint, kind)) in
                own.iter().enumerate().filter(|(_, stage)| stage.0 < Minute::NEVER)
            {
                let slot = rules
                    .slots
                    .iter()
                    .position(|slot| slot.from == time)
                    .filter(|_| matches!(kind, Kind::Visit(_)));
                let previous =
                    own[..at].last().map_or(problem.aircraft[tail].available, |before| before.0);
                all.push(Waypoint {
                    tail,
                    kind,
                    time,
                    constraint,
                    slot,
                    previous,
                    next: goal(at + 1),
                });
            }
            first_goal.push(goal(0));
            stages.push(own.into_iter().map(|stage| stage.2).collect());
            first_constraint.push(first_constraint[tail] + rules.constraints.len());
        }
        all.sort_by_key(|waypoint| waypoint.time);
        Self { all, first_constraint, first_goal, corridors: Corridors::new(problem, &stages) }
    }

    pub(super) fn constraints(&self) -> usize {
        self.first_constraint.last().copied().unwrap_or(0)
    }

    /// Hands each waypoint to an aircraft that is taken for its tail, wherever one could hold it.
    /// Otherwise it stays where it is, or goes to any aircraft that could.
    pub(super) fn hand_over(
        &self,
        problem: &Problem,
        legs: &[Leg],
        routing: &Routing,
        holders: &mut Holders,
    ) {
        if self.all.is_empty() {
            return;
        }
        let trips: Vec<Trip> = routing.trips(problem).collect();
        let mut flown_by = vec![0; problem.flights.len()];
        flown_by.extend(0..trips.len());
        for trip in &trips {
            trip.flights.iter().for_each(|&flight| flown_by[flight] = trip.aircraft);
        }
        let mut roles: Vec<Role> = (0..trips.len()).map(Role::own).collect();
        for (waypoint, holder) in self.all.iter().zip(holders) {
            let holds = |aircraft: usize| {
                let flown = trips[aircraft]
                    .flights
                    .partition_point(|&own| legs[own].departure < waypoint.time);
                Some((aircraft, waypoint.position_after(&trips[aircraft], legs, flown)?))
            };
            let (present, everyone) = (holder.map(|stop| flown_by[stop]), 0..trips.len());
            let rightful = present.into_iter().chain(everyone.clone());
            let rightful = rightful.filter(|&aircraft| roles[aircraft].tail == waypoint.tail);
            let candidates = rightful.chain(present).chain(everyone);
            let found = candidates
                .filter(|&aircraft| roles[aircraft].is_free_for(waypoint))
                .find_map(holds);
            *holder = found.map(|(aircraft, position)| trips[aircraft].stop(position));
            found.inspect(|found| roles[found.0].take(waypoint));
        }
    }
}
