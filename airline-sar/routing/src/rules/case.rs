//! The owned case, with a table for each rule, and the types of all its rows.

pub use super::{
    bans::Ban,
    connections::Connection,
    ends::{End, EndSettings},
    ferries::{FerrySettings, FerryTime},
    flying_costs::FlyingCost,
    outages::Outage,
    retiming::{Curfew, RetimingSettings, Transfer, Window},
    slots::Slot,
    substitutes::Substitute,
    turns::Turn,
};
pub use crate::rows::*;

/// An airline's whole input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Case {
    pub settings: Settings,
    pub flights: Vec<Flight>,
    pub aircraft: Vec<Aircraft>,
    /// One for each flight.
    pub delays: Vec<FlightDelays>,
    pub connections: Vec<Connection>,
    pub bans: Vec<Ban>,
    pub slots: Vec<Slot>,
    pub outages: Vec<Outage>,
    pub ends: Vec<End>,
    pub counters: Vec<Counter>,
    pub tasks: Vec<Task>,
    pub windows: Vec<Window>,
    pub curfews: Vec<Curfew>,
    pub transfers: Vec<Transfer>,
    pub costs: Vec<FlyingCost>,
    pub substitutes: Vec<Substitute>,
    pub ferry_times: Vec<FerryTime>,
    /// With one, only what is still to come is planned.
    pub replan: Option<Replan>,
    /// Only with `replan`.
    pub actuals: Vec<Actual>,
}

/// airline.toml.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    pub turn_minutes: Option<i32>,
    pub delay_cost: Vec<DelayTier>,
    pub check: Option<CheckSettings>,
    /// Empty if the scenarios are equally likely.
    pub scenario_weights: Vec<f64>,
    pub tolerance_percent: Option<f64>,
    /// Slack never absorbs inherited delay, as in the paper.
    pub accumulate_delay: bool,
    pub turns: Vec<Turn>,
    pub fleets: Vec<Fleet>,
    pub change_cost: Option<f64>,
    pub end: EndSettings,
    /// Flights may be left open.
    pub partial: bool,
    /// A programme, in place of `check` and `fleets`.
    pub check_types: Vec<CheckType>,
    pub margin_percent: Option<f64>,
    /// Without it, no flight moves in time.
    pub retiming: Option<RetimingSettings>,
    /// For each visit that is new in a re-plan.
    pub visit_change_cost: Option<f64>,
    /// Without it, only flights with a price of their own are cancelled.
    pub cancel_cost: Option<f64>,
    /// Without it, no aircraft is ferried.
    pub ferry: Option<FerrySettings>,
}
