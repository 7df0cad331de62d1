//! The prices that steer a search, and that no plan pays. They hold for one epoch.

use tailpact_shared_model::Money;

#[derive(Clone)]
pub(crate) struct Prices {
    pub(crate) temperature: f64,
    /// For each aircraft: of the smallest breach of a limit or of a turn time.
    pub(crate) breaches: Vec<Money>,
    /// For each constraint.
    pub(crate) misses: Vec<MissPrice>,
    /// Of an open flight that has no `cancel_cost`.
    pub(crate) open_flight: Money,
    /// For each minute that a flight is shifted, on top of its price. It keeps the shifts within their budget.
    pub(crate) minute_premium: Money,
}

/// What it costs to miss a constraint.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum MissPrice {
    /// Another aircraft may stand in for its tail.
    Penalty(Money),
    /// None may.
    Forbidding(Money),
    /// The `break_cost` of a preference. A plan may pay it.
    Paid(Money),
}

impl MissPrice {
    #[inline]
    pub(crate) fn amount(self) -> Money {
        let (Self::Penalty(amount) | Self::Forbidding(amount) | Self::Paid(amount)) = self;
        amount
    }

    #[inline]
    pub(crate) fn allows_stand_in(self) -> bool {
        matches!(self, Self::Penalty(_))
    }
}
