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
    /// For each rotation.
    pub(crate) standings: Vec<Standing>,
    /// How many swaps were priced.
    pub moves: u64,
    /// The ants' best cost after each iteration.
    pub convergence: Vec<f64>,
}

/// How one rotation does, crowding aside.
#[derive(Clone, Copy, Default)]
pub(crate) struct Standing {
    pub(super) in_breach: bool,
    pub(super) cost: Money,
}
