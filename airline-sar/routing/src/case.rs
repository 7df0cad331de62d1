//! What an airline states: its settings, flights, aircraft, delays and rules.
//!
//! Fields have the names, meanings and defaults of airline.toml and the tables beside it, as
//! docs/files.md and docs/rules.md give them. An empty name is one that is not given. Nothing is
//! checked until [`Problem::new`](crate::Problem::new), which lists every fault at once.

use std::collections::BTreeMap;

use tailpact_shared_model::Minute;

/// An airline's whole input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Case<'a> {
    pub settings: Option<Settings<'a>>,
    pub flights: Vec<Flight<'a>>,
    pub aircraft: Vec<Aircraft<'a>>,
    /// One for each flight.
    pub delays: Vec<FlightDelays<'a>>,
    pub connections: Vec<Connection<'a>>,
    pub bans: Vec<Ban<'a>>,
    pub slots: Vec<Slot<'a>>,
    pub outages: Vec<Outage<'a>>,
    pub ends: Vec<End<'a>>,
    pub counters: Vec<Counter<'a>>,
    pub tasks: Vec<Task<'a>>,
    pub windows: Vec<Window<'a>>,
    pub curfews: Vec<Curfew<'a>>,
    pub transfers: Vec<Transfer<'a>>,
    #[doc(hidden)]
    pub costs: Vec<FlyingCost<'a>>,
    #[doc(hidden)]
    pub substitutes: Vec<Substitute<'a>>,
    #[doc(hidden)]
    pub ferry_times: Vec<FerryTime<'a>>,
    #[doc(hidden)]
    pub replan: Option<Replan<'a>>,
}

/// airline.toml.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings<'a> {
    pub turn_minutes: Option<i32>,
    pub delay_cost: Vec<DelayTier>,
    pub check: Option<CheckSettings<'a>>,
    /// Empty if the scenarios are equally likely.
    pub scenario_weights: &'a [f64],
    pub tolerance_percent: Option<f64>,
    /// Slack never absorbs inherited delay, as in the paper.
    pub accumulate_delay: bool,
    pub turns: Vec<Turn<'a>>,
    pub fleets: Vec<Fleet<'a>>,
    pub change_cost: Option<f64>,
    pub end: EndSettings,
    /// Flights may be left open.
    pub partial: bool,
    /// A programme, in place of `check` and `fleets`.
    pub check_types: Vec<CheckType<'a>>,
    pub margin_percent: Option<f64>,
    /// Without it, no flight moves in time.
    pub retiming: Option<RetimingSettings>,
    #[doc(hidden)]
    pub visit_change_cost: Option<f64>,
    #[doc(hidden)]
    pub cancel_cost: Option<f64>,
    /// The price of a ferry flight, and of each of its hours.
    #[doc(hidden)]
    pub ferry: Option<[Option<f64>; 2]>,
}

/// How far flights may be moved in time, and at what price.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct RetimingSettings {
    pub earlier_minutes: Option<i32>,
    pub later_minutes: Option<i32>,
    pub step_minutes: Option<i32>,
    pub cost_per_minute: Option<f64>,
    /// For all flights together.
    pub budget_minutes: Option<i32>,
    pub same_every_day: bool,
    /// No flight is moved from or to an earlier departure.
    pub not_before: Option<Minute>,
}

/// How far one flight may be moved, or at most those that leave or land at an airport.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Window<'a> {
    pub flight: &'a str,
    pub airport: &'a str,
    pub earlier_minutes: Option<i32>,
    pub later_minutes: Option<i32>,
}

/// Hours of every day in which no moved flight leaves or lands at an airport.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Curfew<'a> {
    pub airport: &'a str,
    /// Times of day, such as "23:00".
    pub start: &'a str,
    pub end: &'a str,
    pub time_zone: &'a str,
}

/// The least time from one flight's arrival to another's departure, for passengers or a crew.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Transfer<'a> {
    pub inbound: &'a str,
    pub outbound: &'a str,
    pub minutes: Option<i32>,
}

/// A flight's whole propagated delay is charged at the rate of the first tier that holds it.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct DelayTier {
    /// None in the last tier.
    pub up_to_minutes: Option<i32>,
    pub per_minute: Option<f64>,
}

/// What a check takes, and how long an aircraft may go without one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckSettings<'a> {
    pub stations: Vec<&'a str>,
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

/// What a check type or a task takes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Work<'a> {
    pub stations: Vec<&'a str>,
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
pub struct CheckType<'a> {
    pub name: &'a str,
    pub work: Work<'a>,
    pub max_flying_hours: Option<f64>,
    pub max_takeoffs: Option<i32>,
    pub max_days: Option<f64>,
    /// Empty for all.
    pub fleets: Vec<&'a str>,
    pub includes: Vec<&'a str>,
    pub early_cost: Option<f64>,
    pub end_cost: Option<f64>,
}

/// What a tail has used since its last check of one type.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Counter<'a> {
    pub tail: &'a str,
    pub check: &'a str,
    pub flying_minutes: Option<i32>,
    pub takeoffs: Option<i32>,
    pub last_check: Option<Minute>,
}

/// One-off work on a tail.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Task<'a> {
    pub tail: &'a str,
    pub task: &'a str,
    pub work: Work<'a>,
    pub earliest: Option<Minute>,
    pub due: Option<Minute>,
    pub flying_hours_left: Option<f64>,
    pub takeoffs_left: Option<i32>,
}

/// Where a fleet's checks differ from the general ones.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Fleet<'a> {
    pub name: &'a str,
    pub stations: Vec<&'a str>,
    pub workload_hours: Option<f64>,
    pub standard_minutes: Option<i32>,
    pub shortest_minutes: Option<i32>,
    pub max_flying_hours: Option<f64>,
    pub max_takeoffs: Option<i32>,
    pub max_days: Option<f64>,
}

/// The least ground time at an airport, for a fleet, or both.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Turn<'a> {
    pub airport: &'a str,
    pub fleet: &'a str,
    pub minutes: Option<i32>,
}

/// When the next plan takes over, and what every tail must have left by then.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct EndSettings {
    pub time: Option<Minute>,
    pub flying_hours_left: Option<f64>,
    pub takeoffs_left: Option<i32>,
    pub days_left: Option<f64>,
}

/// One leg.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Flight<'a> {
    /// A name that no other leg has.
    pub flight: &'a str,
    pub origin: &'a str,
    pub destination: &'a str,
    pub departure: Option<Minute>,
    pub arrival: Option<Minute>,
    pub fleet: &'a str,
    /// Its current assignment.
    pub tail: &'a str,
    /// Only `tail` may fly it.
    pub fixed: bool,
    #[doc(hidden)]
    pub cancel_cost: Option<f64>,
    #[doc(hidden)]
    pub break_cost: Option<f64>,
}

/// An aircraft as the plan finds it.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Aircraft<'a> {
    pub tail: &'a str,
    pub fleet: &'a str,
    pub airport: &'a str,
    pub available: Option<Minute>,
    /// Since `last_check`, as are the take-offs.
    pub flying_minutes: i32,
    pub takeoffs: i32,
    pub last_check: Option<Minute>,
    #[doc(hidden)]
    pub turn_minutes: i32,
    #[doc(hidden)]
    pub late_minutes: &'a [i32],
}

/// A flight's primary delay in each scenario; negative where it gains time.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct FlightDelays<'a> {
    pub flight: &'a str,
    pub minutes: &'a [i32],
}

/// The aircraft that flies one flight flies the other next.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Connection<'a> {
    pub inbound: &'a str,
    pub outbound: &'a str,
    #[doc(hidden)]
    pub break_cost: Option<f64>,
}

/// A tail never lands at an airport.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Ban<'a> {
    pub tail: &'a str,
    pub airport: &'a str,
    #[doc(hidden)]
    pub break_cost: Option<f64>,
}

/// A visit that is already booked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Slot<'a> {
    pub tail: &'a str,
    pub station: &'a str,
    pub start: Option<Minute>,
    pub end: Option<Minute>,
    /// The check types and tasks that it is for.
    pub checks: Vec<&'a str>,
    pub workload_hours: Option<f64>,
    pub hangar: bool,
    #[doc(hidden)]
    pub break_cost: Option<f64>,
}

/// A tail stays on the ground, at the airport if one is named.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Outage<'a> {
    pub tail: &'a str,
    pub start: Option<Minute>,
    pub end: Option<Minute>,
    pub airport: &'a str,
    #[doc(hidden)]
    pub break_cost: Option<f64>,
}

/// Where one tail must end, and what it must have left.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct End<'a> {
    pub tail: &'a str,
    pub airport: &'a str,
    #[doc(hidden)]
    pub break_cost: Option<f64>,
    pub flying_hours_left: Option<f64>,
    pub takeoffs_left: Option<i32>,
    pub days_left: Option<f64>,
}

/// What flying costs. An empty name is for any.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct FlyingCost<'a> {
    pub tail: &'a str,
    pub fleet: &'a str,
    pub origin: &'a str,
    pub destination: &'a str,
    pub cost_per_hour: Option<f64>,
    pub cost_per_flight: Option<f64>,
}

/// A flight, or any of a fleet, may be flown `by` another fleet.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Substitute<'a> {
    pub fleet: &'a str,
    pub flight: &'a str,
    pub by: &'a str,
    pub cost: Option<f64>,
}

/// Between two airports that have none, no aircraft is ferried.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct FerryTime<'a> {
    pub origin: &'a str,
    pub destination: &'a str,
    pub minutes: Option<i32>,
}

/// The case is what is left of an earlier plan, whose tails its flights have.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Replan<'a> {
    pub now: Option<Minute>,
    pub visits: Vec<EarlierVisit<'a>>,
    /// Those that have not left.
    pub ferries: Vec<Flight<'a>>,
}

/// One that has not begun.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct EarlierVisit<'a> {
    pub tail: &'a str,
    /// Empty before the tail's first flight.
    pub after: &'a str,
    pub arrival: Minute,
    pub due: Minute,
    /// Of the work, if a provider has answered for it.
    pub end: Option<Minute>,
}
