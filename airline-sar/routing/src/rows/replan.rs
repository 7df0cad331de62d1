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
}
