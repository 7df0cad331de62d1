//! What a maintenance provider states: its costs, stations, shifts and other customers' work.
//!
//! Fields have the names, meanings and defaults of provider.toml, as docs/files.md and docs/rules.md
//! give them. Nothing is checked until [`Problem::new`](crate::Problem::new), which lists every
//! fault at once.

use std::collections::BTreeMap;

use tailpact_shared_model::Minute;

/// A provider's whole input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Case<'a> {
    pub handover_minutes: Option<i32>,
    pub late_cost_per_minute: Option<f64>,
    /// By team size, for a workload of `team_cost_hours`.
    pub team_cost: BTreeMap<i32, f64>,
    pub team_cost_hours: Option<f64>,
    pub stations: Vec<Station<'a>>,
    pub tolerance_percent: Option<f64>,
    /// Workers limit the sum of the teams that begin in a shift, as in the paper.
    pub capacity_by_shift: bool,
    pub booked: Vec<BookedWork<'a>>,
    #[doc(hidden)]
    pub replan: Option<Replan<'a>>,
    #[doc(hidden)]
    pub change_cost: Option<f64>,
    #[doc(hidden)]
    pub workforce: Workforce<'a>,
    #[doc(hidden)]
    pub payroll: Option<Payroll>,
}

#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Payroll {
    pub per_hour: Option<f64>,
    pub licences: BTreeMap<String, f64>,
    pub by_day: bool,
}

/// What may be chosen for a shift.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct ShiftChoice<'a> {
    pub min_workers: Option<i32>,
    pub max_workers: Option<i32>,
    pub starts: &'a [String],
    pub hours: &'a [f64],
}

/// Everything that docs/workforce.md adds.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Workforce<'a> {
    pub people: Vec<Person<'a>>,
    pub roster: Vec<RosterRow<'a>>,
    pub absences: Vec<Absence<'a>>,
    /// For everybody who has none of their own.
    pub overtime_hours: Option<f64>,
    pub overtime_per_hour: Option<f64>,
    pub rest_hours: Option<f64>,
    pub pauses: bool,
    pub resize_teams: bool,
    pub findings: Vec<Findings<'a>>,
    pub past_jobs: Vec<PastJob<'a>>,
    pub promise_ready_minutes: Option<f64>,
    pub promise_late_minutes: Option<f64>,
}

#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Person<'a> {
    pub name: &'a str,
    pub station: &'a str,
    pub licences: &'a [String],
    pub pattern: &'a [String],
    pub pattern_start: &'a str,
    pub contractor_per_hour: Option<f64>,
    pub overtime_hours: Option<f64>,
    pub overtime_per_hour: Option<f64>,
    pub rest_hours: Option<f64>,
}

#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct RosterRow<'a> {
    pub name: &'a str,
    pub date: &'a str,
    pub shift: &'a str,
    pub overtime: bool,
}

#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Absence<'a> {
    pub name: &'a str,
    pub date: &'a str,
    pub last_date: &'a str,
    pub start: Option<Minute>,
    pub end: Option<Minute>,
}

#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Findings<'a> {
    pub work: &'a str,
    /// Each percentage of more work, and its chance.
    pub overruns: Vec<(Option<f64>, Option<f64>)>,
}

#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct PastJob<'a> {
    pub work: &'a str,
    pub planned_hours: Option<f64>,
    pub actual_hours: Option<f64>,
}

/// The earlier staffing, and the time from which it may change.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Replan<'a> {
    pub now: Option<Minute>,
    pub visits: Vec<EarlierWork<'a>>,
}

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct EarlierWork<'a> {
    pub tail: &'a str,
    pub station: &'a str,
    pub arrival: Option<Minute>,
    pub team: i32,
    pub handover_team: Option<i32>,
    pub extra: bool,
    pub start: Option<Minute>,
    pub end: Option<Minute>,
    pub hangar: bool,
    pub licences: BTreeMap<String, i32>,
}

/// An airport where the provider works.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Station<'a> {
    pub airport: &'a str,
    /// An IANA name; empty for UTC.
    pub time_zone: &'a str,
    pub bays: Option<i32>,
    /// Of an ordinary day.
    pub shifts: Vec<Shift<'a>>,
    pub rosters: Vec<Roster<'a>>,
    pub min_team: Option<i32>,
    pub max_team: Option<i32>,
}

/// Shifts that replace the ordinary ones on some days.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Roster<'a> {
    /// Such as "sat".
    pub days: Vec<&'a str>,
    /// Such as "2027-01-25".
    pub dates: Vec<&'a str>,
    pub shifts: Vec<Shift<'a>>,
}

/// It lasts until the next one starts.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Shift<'a> {
    /// A local time such as "06:00".
    pub start: &'a str,
    pub workers: Option<i32>,
    pub cost_factor: Option<f64>,
    pub min_team: Option<i32>,
    pub max_team: Option<i32>,
    pub max_teams: Option<i32>,
    /// How many of its workers hold each licence.
    pub licences: BTreeMap<String, i32>,
    #[doc(hidden)]
    pub name: &'a str,
    #[doc(hidden)]
    pub end: &'a str,
    /// Each one's local time and minutes.
    #[doc(hidden)]
    pub breaks: Vec<(&'a str, Option<i32>)>,
    #[doc(hidden)]
    pub choice: ShiftChoice<'a>,
}

/// One team at work for another customer.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct BookedWork<'a> {
    pub station: &'a str,
    pub start: Option<Minute>,
    pub end: Option<Minute>,
    pub workers: Option<i32>,
    pub bays: Option<i32>,
}
