//! Where a rotation's checks are, and what they cost.

use tailpact_shared_model::Money;

use super::crowding::{Booking, Crowding};

/// A rotation's checks.
#[derive(Clone, Default)]
pub(super) struct Placement {
    /// The position of the node before each, and its booking.
    pub(super) checks: Vec<(u32, Booking)>,
    /// Charges, added delay, what the rules cost, and the penalty for any breach.
    pub(super) cost: Money,
    /// The part of the cost that fades with the temperature.
    pub(super) nudges: Money,
    /// What its bookings cost when they were made.
    pub(super) crowding: Money,
    /// Or it breaks another rule.
    pub(super) over_limit: bool,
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
