//! A rotation as the search holds it: its legs, where it could be checked, and where it is.

use tailpact_shared_model::{Minute, Money};

use super::penalty::Penalty;
use crate::{
    kernel::Ground,
    problem::{Counters, Scope},
    terms::{Booking, Crowding},
    visits::Hold,
};

/// A stop, with the flight that ends there. The group's aircraft come first, then its flights by
/// departure.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub(super) stop: u32,
    pub(super) departure: Minute,
    pub(super) arrival: Minute,
    pub(super) ready: Minute,
    /// The earliest departure that leaves time for a check here.
    pub(super) checked_by: Minute,
    /// Where it lands.
    pub(super) airport: u32,
    /// Nodes.
    pub(super) from: u32,
    pub(super) to: u32,
    /// Where it is now: which route, how far along, and after how many minutes of flying.
    pub(super) route: u32,
    pub(super) position: u32,
    pub(super) flown: i32,
    /// The expected cost of the delay that the flight inherits.
    pub(super) inherited: Money,
}

impl Leg {
    #[inline]
    pub(super) fn flown_before(&self) -> i32 {
        self.flown - (self.arrival - self.departure)
    }
}

/// An aircraft's time on a node, from being ready until it leaves.
#[derive(Clone, Copy)]
pub(super) struct Stay {
    pub(super) node: u32,
    pub(super) ready: Minute,
    pub(super) leaves: Minute,
}

/// A waypoint on a route: the position of its flight, or of the landing before it.
#[derive(Clone, Copy)]
pub(super) struct Held {
    pub(super) waypoint: u32,
    pub(super) position: u32,
}

/// A rotation under search.
#[derive(Default)]
pub(super) struct Route {
    pub(super) aircraft: usize,
    pub(super) counters: Counters,
    pub(super) penalty: Penalty,
    /// The aircraft's own leg, then its flights.
    pub(super) legs: Vec<u32>,
    /// The stay after each leg, kept side by side for finding where two aircraft meet.
    pub(super) stays: Vec<Stay>,
    /// Every ground time that could hold a check.
    pub(super) opportunities: Vec<Opportunity>,
    pub(super) placement: Placement,
    /// In the order of time.
    pub(super) held: Vec<Held>,
    /// The constraints that it is charged for, where waypoints are in use.
    pub(super) missed: Vec<usize>,
}

/// A ground time that could hold a check.
#[derive(Clone, Copy)]
pub(super) struct Opportunity {
    /// Of the leg that lands there.
    pub(super) position: u32,
    pub(super) flown: i32,
    pub(super) arrival: Minute,
    /// In a slot, which must be used, the minutes from landing to its start.
    pub(super) booked: Option<i32>,
    pub(super) ground: Ground,
    pub(super) booking: Booking,
    /// The fee, the surcharge and the nudge.
    pub(super) charges: Money,
    pub(super) nudge: Money,
    /// The part of the charges that is for a re-plan's new visit.
    pub(super) change: Money,
    /// The delay that a check adds to the next flight, and whether any is left for those after it.
    pub(super) next_flight: Money,
    pub(super) spills: bool,
}

/// What holding an aircraft in one ground time adds to the delay, and the last position that lands later for it.
#[derive(Clone, Copy)]
pub(super) struct KnownDelay {
    pub(super) position: usize,
    pub(super) hold: Hold,
    pub(super) delay: Money,
    pub(super) reach: usize,
}

/// A rotation's checks.
#[derive(Clone, Default)]
pub(super) struct Placement {
    /// The position of the leg before each, and its booking. A programme's visit may have any number.
    pub(super) checks: Vec<(u32, Booking)>,
    /// Under a programme: the position of the leg before each visit that is no slot, and what it is for.
    pub(super) work: Vec<(usize, Scope)>,
    /// And the delays that were worked out on the way, which later moves can use again.
    pub(super) known: Vec<KnownDelay>,
    /// Charges, added delay, what the rules cost, and the penalty for any breach.
    pub(super) cost: Money,
    /// The part of the cost that fades with the temperature.
    pub(super) nudges: Money,
    /// What its bookings cost when they were made.
    pub(super) crowding: Money,
    pub(super) over_limit: bool,
    /// Of a limit or a constraint.
    pub(super) in_breach: bool,
}

impl Placement {
    /// Returns what the bookings add to the cost of crowding.
    #[inline]
    pub(super) fn book(&mut self, crowding: &mut Crowding) -> Money {
        self.crowding = self.checks.iter().map(|check| crowding.book(check.1)).sum();
        self.crowding
    }

    #[inline]
    pub(super) fn cancel(&self, crowding: &mut Crowding) -> Money {
        self.checks.iter().map(|check| crowding.cancel(check.1)).sum()
    }
}
