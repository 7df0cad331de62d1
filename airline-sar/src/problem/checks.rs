//! What a check takes, and how long an aircraft may go without one.

use tailpact_shared_model::Minute;

use super::Flight;

#[derive(Clone)]
pub(crate) struct CheckRules {
    pub(crate) fee: f64,
    /// For every aircraft.
    pub(crate) min_visits: usize,
    pub(crate) ready_by_departure: bool,
    /// Those of a fleet that has none of its own.
    pub(crate) general: FleetChecks,
    pub(crate) fleets: Vec<FleetChecks>,
    /// The distinct ones, in hours, the general one first.
    pub(crate) workloads: Vec<f64>,
}

#[derive(Clone)]
pub(crate) struct FleetChecks {
    /// For each airport, whether it is a station.
    pub(crate) stations: Vec<bool>,
    /// An index into [`CheckRules::workloads`].
    pub(crate) workload: usize,
    pub(crate) standard_minutes: i32,
    pub(crate) shortest_minutes: i32,
    pub(crate) limits: Limits,
}

/// What an aircraft has used since its last check.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counters {
    pub(crate) flying: i32,
    pub(crate) takeoffs: i32,
    pub(crate) since: Minute,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Limits {
    pub(crate) flying: i32,
    pub(crate) takeoffs: i32,
    /// In minutes.
    pub(crate) age: i32,
}

impl Counters {
    pub(crate) fn after_check(arrival: Minute) -> Self {
        Self { since: arrival, ..Self::default() }
    }

    pub(crate) fn after(self, flight: &Flight) -> Self {
        Self {
            flying: self.flying + (flight.arrival - flight.departure),
            takeoffs: self.takeoffs + 1,
            since: self.since,
        }
    }
}

impl Limits {
    /// The setting that `counters` exceed on landing at `arrival`.
    pub(crate) fn exceeded(&self, counters: Counters, arrival: Minute) -> Option<&'static str> {
        if counters.flying > self.flying {
            Some("max_flying_hours")
        } else if counters.takeoffs > self.takeoffs {
            Some("max_takeoffs")
        } else if arrival - counters.since > self.age {
            Some("max_days")
        } else {
            None
        }
    }
}
