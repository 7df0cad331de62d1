//! Wages for rostered hours, and the shifts whose heads are chosen.

mod calendar;
mod open;
mod wages;
mod widest;

use std::collections::BTreeMap;

use jiff::{
    ToSpan,
    civil::{Date, Time},
};
use tailpact_shared_model::{MINUTES_PER_DAY, Minute, PlannedDays};

use crate::problem::Station;
pub(crate) use open::OpenShift;
pub(crate) use widest::widest_times;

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

/// The local dates whose shifts a plan pays for.
#[derive(Clone, Copy)]
pub(crate) struct PaidDates {
    first: Date,
    count: i32,
}

impl PaidDates {
    /// A plan that starts in the last quarter of a date is one for the days after it.
    pub(crate) fn at(station: &Station, days: PlannedDays) -> Self {
        let first = station.zone.to_datetime((days.start + MINUTES_PER_DAY / 4).timestamp()).date();
        Self { first, count: days.count }
    }

    pub(crate) fn each(self) -> impl Iterator<Item = Date> + Clone {
        self.first.series(1.day()).take(self.count as usize)
    }

    pub(crate) fn contains(self, date: Date) -> bool {
        self.standing_for(date) == date
    }

    /// The one whose heads `date` has, since a roster repeats before and after the plan.
    pub(crate) fn standing_for(self, date: Date) -> Date {
        let days = date.duration_since(self.first).as_hours() / 24;
        self.first.saturating_add(days.rem_euclid(self.count.into()).days())
    }
}

/// Holds the start of every shift of `days`, in any time zone.
pub(crate) fn span(days: PlannedDays) -> (Minute, Minute) {
    (days.start, days.start + days.count * MINUTES_PER_DAY)
}
