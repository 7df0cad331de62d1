//! Wages for rostered hours, and the shifts whose heads are chosen.

mod calendar;
mod open;
mod wages;
mod widest;

use jiff::{ToSpan, civil::Date};
use tailpact_shared_model::{MINUTES_PER_DAY, Minute, PlannedDays};

use crate::problem::Station;
pub use crate::shift_choice::{ChosenShift, Times};
pub(crate) use crate::shift_choice::{Payroll, ShiftChoice};
pub(crate) use open::OpenShift;
pub(crate) use widest::widest_times;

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
