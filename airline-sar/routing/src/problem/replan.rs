//! What a problem knows of the plan that it mends. Flights and aircraft go by their `id` here.

use std::collections::HashMap;

use tailpact_shared_model::Minute;

#[derive(Clone)]
pub struct Replan {
    pub now: Option<Minute>,
    /// For each visit that its tail did not have in that ground time.
    pub visit_cost: f64,
    /// The visits that have not begun, by the landing before them.
    pub(crate) visits: HashMap<Landing, Agreed>,
    /// Those that follow a ferry, by its name. A ferry has no id until a plan flies it again.
    pub(crate) after_ferries: HashMap<String, Agreed>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Landing {
    Of(usize),
    /// Before this aircraft's first flight.
    Start(usize),
}

/// A visit of the earlier plan. Its times are in minutes after its arrival.
#[derive(Clone, Copy)]
pub struct Agreed {
    pub(crate) aircraft: usize,
    pub due: i32,
    /// If a provider has answered for it.
    pub ready: Option<i32>,
}

impl Replan {
    /// Whether a provider answered for the earlier plan's visits.
    pub fn was_negotiated(&self) -> bool {
        self.visits.values().chain(self.after_ferries.values()).any(|visit| visit.ready.is_some())
    }
}
