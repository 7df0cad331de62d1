//! What a re-plan does not plan, and what it is compared with.

use std::collections::{BTreeMap, HashMap};

use tailpact_shared_model::Minute;

use crate::input::{EarlierVisit, Flight};

/// What has happened by the time of a re-plan, and what the earlier plan had still to do.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct History {
    /// By tail, the legs that have left.
    pub flown: BTreeMap<String, Vec<FlownLeg>>,
    /// The visits that have begun, each with the start and the end of its work.
    pub begun: Vec<EarlierVisit>,
    /// The flights that the actuals cancel, and those that lapsed for want of an aircraft.
    pub cancelled: Vec<String>,
    /// The minutes that the earlier plan moved flights by. They keep those times.
    pub retimed: BTreeMap<String, i32>,
    /// The minutes by which flights that have left did so late.
    pub left_late: BTreeMap<String, i32>,
    /// The minutes that the earlier plan held the others for.
    pub held: BTreeMap<String, i32>,
    /// The slots that are out of reach, each with its tail and what that must do for it.
    pub lost_slots: Vec<(String, String)>,
    /// The earlier plan's ferries that have not left.
    pub ferries: Vec<Flight>,
    /// The flights that it had still to fly, and that the actuals cancel.
    pub called_off: Vec<Flight>,
    /// Its visits that have not begun.
    pub visits: Vec<EarlierVisit>,
    /// Those of them that were to be done, and were not.
    pub not_done: Vec<EarlierVisit>,
    /// Its tail for each flight that is still to come.
    pub tails: HashMap<String, String>,
}

/// A flight or a ferry as it was flown. One that is in the air has its expected arrival.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FlownLeg {
    pub flight: String,
    pub origin: String,
    pub destination: String,
    pub departure: Minute,
    pub arrival: Minute,
    pub is_ferry: bool,
    /// Against the limits on flying hours.
    pub(super) counted_minutes: i32,
}
