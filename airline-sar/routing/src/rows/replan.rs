//! An earlier plan, and what has happened since.

use std::collections::BTreeMap;

use tailpact_shared_model::Minute;

use super::schedule::Flight;

/// The plan that a re-plan starts from. [`Prepared::replan`](crate::Prepared::replan) makes one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Replan {
    /// What began before this is history. Without it, nothing has begun.
    pub now: Option<Minute>,
    /// If there are none, the flights' own tails count.
    pub routes: Vec<EarlierRoute>,
    pub visits: Vec<EarlierVisit>,
    /// The minutes that it moved each flight by.
    pub retimed: BTreeMap<String, i32>,
    /// The minutes that it held each flight for.
    pub held: BTreeMap<String, i32>,
    pub ferries: Vec<Flight>,
    /// The least time from a landing until a provider starts work.
    pub handover_minutes: Option<i32>,
}

/// What the earlier plan has a tail fly, ferries included.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EarlierRoute {
    pub tail: String,
    pub flights: Vec<String>,
}

/// A visit of the earlier plan.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EarlierVisit {
    pub tail: String,
    pub station: String,
    /// The leg before it. Empty before the tail's first.
    pub after: String,
    /// By default, when that leg lands.
    pub arrival: Option<Minute>,
    pub due: Option<Minute>,
    pub checks: Vec<String>,
    pub tasks: Vec<String>,
    /// Of the work, if a provider has answered for it.
    pub start: Option<Minute>,
    pub end: Option<Minute>,
    pub provider: String,
    /// What the time from `start` to `end` was planned for.
    pub workload_hours: Option<f64>,
}

/// What has happened to a flight, or is expected to.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Actual {
    pub flight: String,
    pub departure: Option<Minute>,
    pub arrival: Option<Minute>,
    pub cancelled: bool,
    pub diverted_to: String,
    /// If not that of the earlier plan.
    pub tail: String,
    /// The departure is expected, and does not become actual when its time has passed.
    pub estimated: bool,
}

/// What has become of a visit. It is known by its `arrival`, or else by the other times.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckActual {
    pub tail: String,
    /// As the earlier plan has it.
    pub arrival: Option<Minute>,
    /// The check types and tasks that it is for.
    pub checks: Vec<String>,
    /// "begun", "done" or "not_done". If it is empty, the times tell.
    pub status: String,
    /// Of the work: actual if before now, and otherwise expected.
    pub start: Option<Minute>,
    pub end: Option<Minute>,
    /// Of the whole work, as it is now known.
    pub workload_hours: Option<f64>,
}
