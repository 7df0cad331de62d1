//! Checks and tasks.

use std::collections::BTreeMap;

use tailpact_shared_model::Minute;

/// What a check takes, and how long an aircraft may go without one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckSettings {
    pub stations: Vec<String>,
    pub workload_hours: Option<f64>,
    pub standard_minutes: Option<i32>,
    pub shortest_minutes: Option<i32>,
    pub fee: Option<f64>,
    pub max_flying_hours: Option<f64>,
    pub max_takeoffs: Option<i32>,
    pub max_days: Option<f64>,
    pub min_visits: i32,
    /// The provider may not plan work to end after the next departure.
    pub ready_by_departure: bool,
}

impl CheckSettings {
    /// The check of a `fleet`, which takes what it does not state from these settings.
    pub(crate) fn as_type(&self, fleet: &Fleet) -> CheckType {
        let stations = if fleet.stations.is_empty() { &self.stations } else { &fleet.stations };
        CheckType {
            name: "check".to_owned(),
            work: Work {
                stations: stations.clone(),
                workload_hours: fleet.workload_hours.or(self.workload_hours),
                standard_minutes: fleet.standard_minutes.or(self.standard_minutes),
                shortest_minutes: (fleet.shortest_minutes.or(fleet.standard_minutes))
                    .or(self.shortest_minutes),
                fee: self.fee,
                hangar: true,
                ..Default::default()
            },
            max_flying_hours: fleet.max_flying_hours.or(self.max_flying_hours),
            max_takeoffs: fleet.max_takeoffs.or(self.max_takeoffs),
            max_days: fleet.max_days.or(self.max_days),
            ..Default::default()
        }
    }
}

/// Where a fleet's checks differ from the general ones.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Fleet {
    pub name: String,
    pub stations: Vec<String>,
    pub workload_hours: Option<f64>,
    pub standard_minutes: Option<i32>,
    pub shortest_minutes: Option<i32>,
    pub max_flying_hours: Option<f64>,
    pub max_takeoffs: Option<i32>,
    pub max_days: Option<f64>,
}

/// What a check type or a task takes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Work {
    pub stations: Vec<String>,
    pub workload_hours: Option<f64>,
    pub standard_minutes: Option<i32>,
    pub shortest_minutes: Option<i32>,
    pub fee: Option<f64>,
    pub max_team: Option<i32>,
    pub licences: BTreeMap<String, i32>,
    pub hangar: bool,
}

/// One kind of check in a programme.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckType {
    pub name: String,
    pub work: Work,
    pub max_flying_hours: Option<f64>,
    pub max_takeoffs: Option<i32>,
    pub max_days: Option<f64>,
    /// Empty for all.
    pub fleets: Vec<String>,
    pub includes: Vec<String>,
    pub early_cost: Option<f64>,
    pub end_cost: Option<f64>,
    /// In a re-plan, for each one in a ground time where the earlier plan did not have it.
    pub change_cost: Option<f64>,
    /// Its days count from the release to service, and not from the visit's arrival.
    pub from_release: bool,
}

/// What a tail has used since its last check of one type.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Counter {
    pub tail: String,
    pub check: String,
    pub flying_minutes: Option<i32>,
    pub takeoffs: Option<i32>,
    pub last_check: Option<Minute>,
}

/// One-off work on a tail.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Task {
    pub tail: String,
    pub task: String,
    pub work: Work,
    pub earliest: Option<Minute>,
    pub due: Option<Minute>,
    pub flying_hours_left: Option<f64>,
    pub takeoffs_left: Option<i32>,
    /// When the hours and take-offs begin to count. By default, when its tail is available.
    pub raised: Option<Minute>,
}
