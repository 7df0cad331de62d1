//! How much of the time each of the airline's searches gets.

use tailpact_routing::Budget;

use super::parameters::SEARCH_TIME;

/// What a budget's time limit covers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Covers {
    Call,
    Negotiation,
}

impl Covers {
    /// For a search of `length`, when others of the length `ahead` are sure to follow it. Each gets
    /// time by its default effort, so none is starved for the sake of an earlier one.
    pub(super) fn share(self, budget: &Budget, length: f64, ahead: f64) -> Budget {
        budget.share(match self {
            Self::Call => SEARCH_TIME,
            Self::Negotiation => length / (length + ahead),
        })
    }
}
