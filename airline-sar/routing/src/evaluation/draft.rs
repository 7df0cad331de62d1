//! A solution between two epochs, with what the search adds to it.

use tailpact_shared_model::Money;

use super::{
    context::Context,
    prices::Prices,
    waypoints::{Held, Role},
};
use crate::{
    model::Kind,
    solution::Solution,
    terms::{Booking, Crowding},
};

/// Each list has an entry for each aircraft.
#[derive(Clone)]
pub(crate) struct Draft {
    pub(crate) solution: Solution,
    pub(crate) standings: Vec<Standing>,
    pub(super) held: Vec<Vec<Held>>,
    pub(super) bookings: Vec<Vec<Booking>>,
}

/// How one rotation does, crowding aside.
#[derive(Clone, Copy, Default)]
pub(crate) struct Standing {
    pub(crate) in_breach: bool,
    /// How many commitments it does without.
    pub(crate) given_up: usize,
    /// What a plan would pay for it, with the price of those, if it is not in breach.
    pub(crate) cost: Money,
}

impl Draft {
    /// Its standings are not known until a group has stored them.
    pub(crate) fn new(context: &Context, solution: Solution) -> Self {
        let bookings = solution.rotations.iter().map(|rotation| {
            let visits = rotation.visits.iter();
            visits.flat_map(|&visit| context.terms.bookings(context.problem, visit)).collect()
        });
        let (bookings, count) = (bookings.collect(), solution.rotations.len());
        Self {
            solution,
            standings: vec![Standing::default(); count],
            held: vec![Vec::new(); count],
            bookings,
        }
    }

    pub(crate) fn crowding(&self, context: &Context) -> Crowding {
        context.terms.crowding.with(self.bookings.iter().flatten().copied())
    }

    /// Gives each waypoint to an aircraft that meets it in its tail's place. Failing that it goes to any that
    /// could stand in, and otherwise stays with its tail, unmet.
    pub(crate) fn hand_over_waypoints(&mut self, context: &Context, prices: &Prices) {
        let (problem, waypoints, rotations) =
            (context.problem, &context.waypoints, &self.solution.rotations);
        if waypoints.all.is_empty() {
            return;
        }
        let mut holders = vec![None; waypoints.all.len()];
        for (aircraft, held) in self.held.iter_mut().enumerate() {
            let stands = held
                .drain(..)
                .filter(|held| waypoints.all[held.waypoint as usize].kind.stand().is_some());
            let flights = rotations[aircraft]
                .legs
                .iter()
                .filter_map(|leg| waypoints.of_flights.get(leg.flight?));
            for waypoint in stands.map(|held| held.waypoint).chain(flights.flatten().copied()) {
                holders[waypoint as usize] = Some(aircraft);
            }
        }
        let mut roles = Vec::from_iter((0..rotations.len()).map(Role::of));
        for ((number, waypoint), holder) in (0..).zip(&waypoints.all).zip(holders) {
            let hold = |aircraft: usize| {
                (aircraft, waypoints.hold(problem, number, aircraft, &rotations[aircraft].legs))
            };
            let allows_stand_in = prices.misses[waypoint.constraint].allows_stand_in();
            let (aircraft, held) = if let Kind::Fly(_) = waypoint.kind {
                let Some(aircraft) = holder else { continue };
                hold(aircraft)
            } else {
                let candidates =
                    || holder.into_iter().chain([waypoint.tail]).chain(0..rotations.len());
                let rightful =
                    || candidates().filter(|&aircraft| roles[aircraft].tail == waypoint.tail);
                let others = candidates()
                    .take_while(|_| allows_stand_in)
                    .filter(|&aircraft| roles[aircraft].is_free_for(waypoint));
                rightful().chain(others).map(hold).find(|(_, held)| held.is_met).unwrap_or_else(
                    || {
                        let (aircraft, held) = hold(rightful().next().unwrap_or(waypoint.tail));
                        (aircraft, Held { is_met: false, ..held })
                    },
                )
            };
            let may_stand_in = allows_stand_in && waypoint.suits(problem, aircraft);
            if held.is_met && (may_stand_in || roles[aircraft].tail == waypoint.tail) {
                roles[aircraft].take(waypoint);
            }
            self.held[aircraft].push(held);
        }
    }
}
