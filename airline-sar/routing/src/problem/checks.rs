//! What a check takes, and how long an aircraft may go without one.

use tailpact_shared_model::Minute;

#[derive(Clone)]
pub struct CheckRules {
    pub fee: f64,
    /// For every aircraft.
    pub min_visits: usize,
    pub ready_by_departure: bool,
    /// Those of a fleet that has none of its own.
    pub general: FleetChecks,
    pub fleets: Vec<FleetChecks>,
    /// The distinct ones, in hours, the general one first.
    pub workloads: Vec<f64>,
}

#[derive(Clone)]
pub struct FleetChecks {
    /// For each airport, whether it is a station.
    pub stations: Vec<bool>,
    /// An index into [`CheckRules::workloads`].
    pub workload: usize,
    pub standard_minutes: i32,
    pub shortest_minutes: i32,
    pub limits: Limits,
}

/// What an aircraft has used since its last check.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counters {
    pub flying: i32,
    pub takeoffs: i32,
    pub since: Minute,
}

#[derive(Clone, Copy, Default)]
pub struct Limits {
    pub flying: i32,
    pub takeoffs: i32,
    /// In minutes.
    pub age: i32,
}
