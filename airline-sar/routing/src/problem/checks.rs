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
    /// Less any margin.
    pub limits: Limits,
    pub full_limits: Limits,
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

impl Limits {
    /// Beyond any counter or limit, with room left for sums.
    pub const FAR: i32 = i32::MAX / 4;
    pub const NONE: Self = Self { flying: Self::FAR, takeoffs: Self::FAR, age: Self::FAR };

    pub fn min(self, other: Self) -> Self {
        Self {
            flying: self.flying.min(other.flying),
            takeoffs: self.takeoffs.min(other.takeoffs),
            age: self.age.min(other.age),
        }
    }

    pub(crate) fn less_percent(self, margin: f64) -> Self {
        let less = |limit: i32| {
            if limit == Self::FAR {
                limit
            } else {
                (f64::from(limit) * (1.0 - margin / 100.0) + 1e-6) as i32
            }
        };
        Self { flying: less(self.flying), takeoffs: less(self.takeoffs), age: less(self.age) }
    }

    /// How much of each `counters` have used by `time`. It is 0 where there is no limit.
    #[inline]
    pub fn shares(&self, counters: Counters, time: Minute) -> [f64; 3] {
        [
            (counters.flying, self.flying),
            (counters.takeoffs, self.takeoffs),
            (time - counters.since, self.age),
        ]
        .map(
            |(used, limit)| {
                if limit == Self::FAR { 0.0 } else { f64::from(used) / f64::from(limit) }
            },
        )
    }
}
