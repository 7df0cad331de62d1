//! Which flights may be moved in time, and how far. Flights go by their stated numbers here.

use std::sync::Arc;

use tailpact_shared_model::Minute;

pub struct Retiming {
    pub cost_per_minute: f64,
    /// For the minutes of all flights together.
    pub(crate) budget: Option<i64>,
    /// The most by which moves can lengthen a ground time.
    pub(crate) widest: i32,
    pub(crate) step: i32,
    pub(crate) series: Vec<Series>,
    /// For each flight.
    pub(crate) series_of: Vec<usize>,
    pub(crate) transfers: Vec<Transfer>,
    /// It holds all stops, however flights are moved.
    pub horizon: (Minute, Minute),
}

/// Flights that move alike: one, or one on every day that it operates.
#[derive(Clone)]
pub struct Series {
    pub(crate) flights: Vec<usize>,
    /// The shifts that all of them allow, in rising order. Zero is among them.
    pub(crate) shifts: Arc<[i32]>,
}

#[derive(Clone, Copy)]
pub struct Transfer {
    pub(crate) inbound: usize,
    pub(crate) outbound: usize,
    /// From the one's arrival to the other's departure.
    pub(crate) minutes: i32,
}
