//! What a problem states of wages and of the shifts whose heads are chosen, and what is chosen for one.

use std::collections::BTreeMap;

use jiff::civil::{Date, Time};

#[derive(Clone)]
pub(crate) struct Payroll {
    pub(crate) per_hour: f64,
    /// By key, what a holder gets on top.
    pub(crate) licences: BTreeMap<String, f64>,
    pub(crate) by_day: bool,
}

/// A shift's local start, and its end unless it lasts until the next starts.
pub type Times = (Time, Option<Time>);

/// What may be chosen for one of a calendar's shifts.
#[derive(Clone)]
pub(crate) struct ShiftChoice {
    pub(crate) roster: usize,
    pub(crate) number: u16,
    pub(crate) least: i32,
    pub(crate) most: i32,
    /// Never empty. No other shift of its roster may have any of them.
    pub(crate) times: Vec<Times>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ChosenShift {
    pub station: String,
    /// None if it holds on every day.
    pub date: Option<Date>,
    /// 0 for the station's ordinary shifts.
    pub roster: usize,
    pub times: Times,
    pub workers: i32,
    /// By key.
    pub licences: BTreeMap<String, i32>,
}
