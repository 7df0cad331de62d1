//! The result of a search.

use tailpact_shared_model::Money;

use crate::rotation::Routing;

#[derive(Clone)]
pub struct Found {
    pub routing: Routing,
    /// As the terms have it.
    pub cost: Money,
    /// How many rotations break a limit or a rule.
    pub breaches: usize,
    /// How many swaps were priced.
    pub moves: u64,
    /// The ants' best cost after each iteration.
    pub convergence: Vec<f64>,
}

impl Found {
    pub(super) fn or_better(self, other: Self) -> Self {
        if (other.breaches, other.cost) < (self.breaches, self.cost) { other } else { self }
    }
}
