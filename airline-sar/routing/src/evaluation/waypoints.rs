//! Constraints that tie a tail to a place at a time: fixed flights, slots, and outages.
//!
//! A swap on Monday would put all of both tails' later waypoints at stake, and would nearly always be turned
//! down. So any aircraft may meet a waypoint during the search, and stands in for the waypoint's tail from there
//! on. What is priced is each place where an aircraft changes from one tail into another. Once there is no such
//! place, every tail meets its own waypoints.

use tailpact_shared_model::{Minute, Money};

use super::{corridors::Corridors, prices::MissPrice};
use crate::model::{Kind, Leg, Problem};

#[derive(Clone, Copy)]
pub(crate) struct Waypoint {
    pub(crate) tail: usize,
    pub(crate) kind: Kind,
    /// When it begins, at the stated times.
    pub(crate) time: Minute,
    /// Its number among all tails' constraints.
    pub(crate) constraint: usize,
    has_price: bool,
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

/// A waypoint that a route answers for. That of an open flight is on no route.
#[derive(Clone, Copy)]
pub(crate) struct Held {
    pub(crate) waypoint: u32,
    /// Of its flight, or of the last leg that leaves before it.
    pub(crate) position: u32,
    pub(crate) is_met: bool,
}

pub(crate) struct Waypoints {
    /// In the order of time.
    pub(crate) all: Vec<Waypoint>,
    /// For each flight, its own. Empty if no flight is fixed.
    pub(super) of_flights: Vec<Vec<u32>>,
    /// For each tail, the constraints that are judged on its own legs, each with its number.
    pub(crate) others: Vec<Vec<(usize, Kind)>>,
    /// For each tail, how many of its waypoints keep it on the ground.
    pub(super) stands: Vec<usize>,
    /// For each constraint: what a plan pays to miss it, and whether that is the price of a commitment.
    pub(crate) break_costs: Vec<Option<f64>>,
    pub(crate) are_commitments: Vec<bool>,
    /// For each tail.
    pub(super) first_goals: Vec<Option<Goal>>,
    pub(super) corridors: Corridors,
    /// The most that a flight can be shifted and held.
    leeway: i32,
}

/// What the waypoints so far make of an aircraft.
#[derive(Clone, Copy)]
pub(super) struct Role {
    /// The tail that it stands in for, and until when it stays on the ground for that one.
    pub(super) tail: usize,
    until: Minute,
}

impl Role {
    pub(super) fn of(tail: usize) -> Self {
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
    #[inline]
    pub(super) fn may_be_missed(&self, misses: &[MissPrice]) -> bool {
        self.has_price || matches!(misses[self.constraint], MissPrice::Paid(_))
    }

    /// Whether `aircraft` is of the fleet that could stand in for its tail.
    #[inline]
    pub(super) fn suits(&self, problem: &Problem, aircraft: usize) -> bool {
        problem.aircraft[aircraft].fleet == problem.aircraft[self.tail].fleet
    }
}

impl Waypoints {
    pub(super) fn new(problem: &Problem, commitment_cost: Money) -> Self {
        let tails = problem.aircraft.len();
        let mut waypoints = Self {
            all: Vec::new(),
            of_flights: Vec::new(),
            others: vec![Vec::new(); tails],
            stands: vec![0; tails],
            break_costs: Vec::new(),
            are_commitments: Vec::new(),
            first_goals: Vec::new(),
            corridors: Corridors::default(),
            leeway: problem.retiming.as_ref().map_or(0, |retiming| retiming.widest)
                + problem.rules.longest_hold,
        };
        let end = problem.horizon().1;
        let stages = Vec::from_iter((0..tails).map(|tail| waypoints.add(problem, tail, end)));
        waypoints.corridors = Corridors::new(problem, &stages);
        let constraints = problem.rules.tails.iter().flat_map(|rules| &rules.constraints);
        for (constraint, break_cost) in constraints.zip(&mut waypoints.break_costs) {
            let is_commitment = constraint.is_commitment && break_cost.is_none();
            *break_cost = break_cost.or(is_commitment.then_some(commitment_cost.amount()));
            waypoints.are_commitments.push(is_commitment);
        }
        waypoints.all.sort_by_key(|waypoint| waypoint.time);
        for (number, waypoint) in (0..).zip(&waypoints.all) {
            if let Kind::Fly(flight) = waypoint.kind {
                waypoints.of_flights.resize(problem.flights.len(), Vec::new());
                waypoints.of_flights[flight].push(number);
            } else {
                waypoints.stands[waypoint.tail] += 1;
            }
        }
        waypoints
    }

    /// Adds the constraints of `tail`. Returns those that tie it to a place, in order.
    fn add(&mut self, problem: &Problem, tail: usize, end: Minute) -> Vec<Kind> {
        let mut goals = Vec::new();
        for rule in &problem.rules.tails[tail].constraints {
            let (constraint, kind) = (self.break_costs.len(), rule.kind);
            let is_anywhere = kind.stand().is_some_and(|stand| stand.airport.is_none());
            let time = match kind {
                Kind::Fly(flight) => Some(problem.flights[flight].departure),
                _ if is_anywhere && rule.break_cost.is_some() => None,
                _ => kind.stand().map(|stand| stand.from),
            };
            self.break_costs.push(rule.break_cost);
            goals.extend(time.map(|time| Goal { constraint, kind, time }));
            // A tail that may stand anywhere is also charged for its own legs, since it may never reach its stand-in.
            let is_own = is_anywhere || time.is_none_or(|time| time == Minute::NEVER);
            self.others[tail].extend(is_own.then_some((constraint, kind)));
        }
        goals.sort_by_key(|goal| goal.time);
        let goal = |at: usize| goals.get(at).map(|&goal| Goal { time: goal.time.min(end), ..goal });
        let mut previous = problem.aircraft[tail].available;
        for (at, &Goal { constraint, kind, time }) in
            goals.iter().enumerate().filter(|(_, goal)| goal.time < Minute::NEVER)
        {
            let has_price = self.break_costs[constraint].is_some();
            self.all.push(Waypoint {
                tail,
                kind,
                time,
                constraint,
                has_price,
                previous,
                next: goal(at + 1),
            });
            previous = time;
        }
        self.first_goals.push(goal(0));
        goals.iter().map(|goal| goal.kind).collect()
    }

    /// How `aircraft` would hold a waypoint if it flew `legs`.
    #[inline]
    pub(super) fn hold(
        &self,
        problem: &Problem,
        number: u32,
        aircraft: usize,
        legs: &[impl AsRef<Leg>],
    ) -> Held {
        let waypoint = &self.all[number as usize];
        let leaving_before =
            |time: Minute| legs.partition_point(|leg| leg.as_ref().departure < time);
        let Some(stand) = waypoint.kind.stand() else {
            let first = leaving_before(waypoint.time - self.leeway);
            let mut near = legs[first..]
                .iter()
                .map(AsRef::as_ref)
                .take_while(|leg| leg.departure <= waypoint.time + self.leeway);
            let found = near.position(
                |leg| matches!(waypoint.kind, Kind::Fly(flight) if leg.flight == Some(flight)),
            );
            let position = (first + found.map_or(0, |further| further + 1)) as u32;
            return Held { waypoint: number, position, is_met: found.is_some() };
        };
        let flown = leaving_before(waypoint.time);
        let inbound =
            legs[..flown].last().map_or_else(|| problem.start(aircraft), |leg| *leg.as_ref());
        // An outage may have begun before its own tail is available.
        let is_met = (inbound.arrival <= waypoint.time || (flown, aircraft) == (0, waypoint.tail))
            && stand.allows(inbound.destination)
            && legs.get(flown).is_none_or(|next| next.as_ref().departure >= stand.until)
            && waypoint.suits(problem, aircraft);
        Held { waypoint: number, position: flown as u32, is_met }
    }
}
