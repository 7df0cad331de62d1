//! A rotation as the search holds it.

use tailpact_shared_model::{Minute, Money};

use super::waypoints::Held;
use crate::{
    kernel::Ground,
    model::{Leg, Scope, Usage},
    solution::Hold,
    terms::{Booking, Crowding, Load},
};

/// Stands for a row that a leg does not have.
pub(crate) const NO_ROW: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
pub(crate) struct RouteLeg {
    pub(crate) leg: Leg,
    /// The nodes that it leaves from and lands on.
    pub(crate) from: u32,
    pub(crate) to: u32,
    /// No departure before this leaves time for a visit after it.
    pub(super) checked_by: Minute,
    /// Its row in the group, which stays the same whoever flies it. A new ferry has none yet.
    pub(crate) row: u32,

    /// The minutes of flying up to its landing.
    pub(super) flown: i32,
    /// The expected cost of the delay that it inherits.
    pub(super) inherited: Money,
    /// Whether it is a ferry, or a flight of another fleet.
    pub(crate) pulls_lever: bool,
    /// How many minutes it is off any time at which it may fly.
    pub(super) amiss: i16,
    /// For that lever, a shift or a hold.
    pub(super) charge: Money,
    /// The sum of those two over the route, up to its landing.
    pub(super) spent: Money,
}

#[derive(Default)]
pub(crate) struct Route {
    pub(crate) aircraft: usize,
    pub(super) penalty: Penalty,
    /// The aircraft's start, then its flights and ferries.
    pub(crate) legs: Vec<RouteLeg>,
    /// The stay after each of those, kept side by side for finding where two aircraft meet.
    pub(crate) stays: Vec<Stay>,
    /// The positions of the legs that are followed by time for some work, and then by another leg.
    pub(super) openings: Vec<usize>,
    /// The position of the last flight that waits, or 0.
    pub(crate) last_waiting: usize,
    /// In the order of time.
    pub(crate) held: Vec<Held>,
    pub(crate) rules: RuleCosts,
    pub(crate) placement: Placement,
}

/// An aircraft's time on a node, from being ready until it leaves.
#[derive(Clone, Copy)]
pub(crate) struct Stay {
    pub(crate) node: u32,
    pub(crate) ready: Minute,
    pub(crate) leaves: Minute,
}

impl Stay {
    /// Whether each aircraft could take the other's departure.
    #[inline]
    pub(crate) fn meets(self, other: Self) -> bool {
        (self.node == other.node) & (self.ready <= other.leaves) & (other.ready <= self.leaves)
    }
}

/// What it costs a route to be over a limit.
#[derive(Clone, Copy, Default)]
pub(super) struct Penalty {
    /// For any breach, however small.
    pub(super) least: Money,
    /// For each minute of flying, take-off and minute of age over the limit.
    pub(super) slopes: [Money; 3],
}

/// What the rules make of a route, wherever its work goes.
#[derive(Default)]
pub(crate) struct RuleCosts {
    pub(super) cost: Money,
    /// The constraints that it is charged for.
    pub(crate) missed: Vec<usize>,
    /// Whether a plan could not pay for one of those.
    pub(super) in_breach: bool,
    /// How many of those are commitments that a re-plan does without.
    pub(super) given_up: usize,
    /// Whether a ground time is shorter than its turn, or a leg flies when it may not.
    pub(crate) has_short_turn: bool,
    pub(super) slots: Vec<KeptSlot>,
    /// The fees of those that no plan can do without, once the route has been given them.
    pub(super) booked_fees: Money,
    /// The tail that its aircraft ends up standing in for, or its own.
    pub(super) last_tail: usize,
}

/// A slot that a route stands at the station for.
#[derive(Clone, Copy)]
pub(super) struct KeptSlot {
    /// Of the leg that lands before it.
    pub(super) position: usize,
    pub(super) tail: usize,
    /// Which of that tail's it is.
    pub(super) slot: usize,
}

/// A route's work.
#[derive(Clone, Default)]
pub(crate) struct Placement {
    /// In the order of time. They leave out the slots of other tails.
    pub(super) visits: Vec<PlacedVisit>,
    pub(super) bookings: Vec<Booking>,
    /// The delays that were worked out on the way, which later moves can use again.
    pub(super) known: Vec<KnownDelay>,
    /// Charges, added delay, what is waived, and the penalty for any breach.
    pub(super) cost: Money,
    /// The part of the cost that fades with the temperature.
    pub(super) nudges: Money,
    /// What its bookings cost when they were made.
    pub(super) crowding: Money,
    pub(crate) over_limit: bool,
    /// Whether it does without a slot that it could have had.
    pub(super) waives_slot: bool,
    /// How many commitments on the end of its plan it does without.
    pub(super) given_up: usize,
}

#[derive(Clone, Copy)]
pub(super) struct PlacedVisit {
    /// Of the leg that lands before it.
    pub(super) position: usize,
    pub(super) scope: Scope,
    pub(super) slot: Option<usize>,
    pub(super) arrival: Minute,
}

/// What holding an aircraft in one ground time adds to the delay, and the last position that lands later for it.
#[derive(Clone, Copy)]
pub(super) struct KnownDelay {
    pub(super) position: usize,
    pub(super) hold: Hold,
    pub(super) delay: Money,
    pub(super) reach: usize,
}

/// What one check would cost in a ground time, as far as that is the same for every tail.
#[derive(Clone, Copy)]
pub(super) struct CheckOption {
    pub(super) load: Load,
    pub(super) ground: Ground,
    /// The fee, the price, the surcharges and the nudge.
    pub(super) charges: Money,
    pub(super) nudge: Money,
    /// The delay that it adds to the next leg, and whether any is left for those after it.
    pub(super) next_leg: Money,
    pub(super) spills: bool,
}

/// What is remembered of the ground time after a leg.
#[derive(Clone, Copy)]
pub(super) enum Remembered {
    Nothing,
    Check(Option<CheckOption>),
}

impl AsRef<Leg> for RouteLeg {
    #[inline]
    fn as_ref(&self) -> &Leg {
        &self.leg
    }
}

impl RouteLeg {
    /// Of its route up to its landing, if it stands at `position`.
    #[inline]
    pub(super) fn usage(&self, position: usize) -> Usage {
        Usage { flying: self.flown, takeoffs: position as i32 }
    }
}

impl Route {
    /// All but crowding.
    #[inline]
    pub(super) fn cost(&self) -> Money {
        self.legs[self.legs.len() - 1].spent + self.rules.cost + self.placement.cost
    }

    /// Whether it breaks a limit or a turn time.
    pub(crate) fn is_penalised(&self) -> bool {
        self.placement.over_limit || self.rules.has_short_turn
    }

    pub(crate) fn in_breach(&self) -> bool {
        self.is_penalised() || self.rules.in_breach
    }

    /// Whether the leg after the one at `position` waits.
    #[inline]
    pub(crate) fn holds_next(&self, position: usize) -> bool {
        position < self.last_waiting && self.legs[position + 1].leg.held != 0
    }

    /// Its work that is no slot, each after the leg at some position.
    pub(crate) fn work(&self) -> impl Iterator<Item = (usize, Scope)> {
        let unbooked = self.placement.visits.iter().filter(|visit| visit.slot.is_none());
        unbooked.map(|visit| (visit.position, visit.scope))
    }

    /// When its aircraft leaves after the leg at `position`.
    #[inline]
    pub(crate) fn leaves(&self, position: usize) -> Minute {
        self.stays[position].leaves
    }
}

impl Placement {
    pub(super) fn clear(&mut self) {
        self.visits.clear();
        self.bookings.clear();
        self.known.clear();
        (self.cost, self.nudges) = (Money::ZERO, Money::ZERO);
        (self.over_limit, self.waives_slot, self.given_up) = (false, false, 0);
    }

    /// What the bookings would add to the cost of crowding, each by itself.
    pub(super) fn crowding_in(&self, crowding: &Crowding) -> Money {
        self.bookings.iter().map(|&booking| crowding.cost_of(booking)).sum()
    }

    /// Returns what the bookings add to the cost of crowding.
    #[inline]
    pub(super) fn book(&mut self, crowding: &mut Crowding) -> Money {
        self.crowding = self.bookings.iter().map(|&booking| crowding.book(booking)).sum();
        self.crowding
    }

    #[inline]
    pub(super) fn cancel(&self, crowding: &mut Crowding) -> Money {
        self.bookings.iter().map(|&booking| crowding.cancel(booking)).sum()
    }
}
