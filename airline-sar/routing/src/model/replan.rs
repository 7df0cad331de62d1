//! What a problem knows of the plan that it mends. The flights' current tails are that plan's.

use std::collections::HashMap;

use tailpact_shared_model::Minute;

use super::{
    leg::{Landing, Leg},
    programme::Scope,
};

#[derive(Clone)]
pub struct Replan {
    pub now: Option<Minute>,
    /// For each visit that its tail did not have in that ground time.
    pub visit_cost: f64,
    /// The visits that have not begun, by the landing before them.
    pub visits: HashMap<Landing, Agreed>,
    /// The ferries that have not left, each with its aircraft.
    pub(crate) ferries: Vec<(usize, Leg)>,
    /// For each flight, the minutes that it was held.
    pub(crate) held: Vec<i32>,
}

/// A visit of the earlier plan.
#[derive(Clone, Copy)]
pub struct Agreed {
    pub aircraft: usize,
    /// In minutes after its arrival.
    pub due: i32,
    /// From a late landing to ready, if a provider has answered for it.
    pub turnaround: Option<i32>,
    /// What all the visits of its ground time were for.
    pub(crate) scope: Scope,
}

impl Replan {
    /// Whether a provider answered for the earlier plan's visits.
    pub fn was_negotiated(&self) -> bool {
        self.visits.values().any(|visit| visit.turnaround.is_some())
    }
}
