//! A run of local dates.

use jiff::{ToSpan, civil::Date, tz::TimeZone};
use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{Faults, MINUTES_PER_DAY, Minute};
use tailpact_staffing::internal::required_date;

#[derive(Clone, Copy)]
pub(crate) struct Dates {
    pub(crate) first: Date,
    pub(crate) last: Date,
}

impl Dates {
    pub(super) const MAX_DAYS: i32 = 400;

    pub(crate) fn read(given: Option<&wire::Days>) -> Result<Option<Self>, Faults> {
        let Some(given) = given else { return Ok(None) };
        let mut faults = Faults::default();
        let days = faults.number("days.days", given.days.or(Some(1)), 1..=Self::MAX_DAYS);
        let first = required_date(&given.first_date, "days.first_date".to_owned(), &mut faults);
        faults.number("days.first_date", Some(first.map_or(2000, Date::year)), 1970..=2198);
        faults.or(first.map(|first| Self { first, last: first.saturating_add((days - 1).days()) }))
    }

    pub(super) fn count(self) -> usize {
        self.index(self.last) as usize + 1
    }

    /// Below zero for a date before the first.
    pub(super) fn index(self, date: Date) -> i64 {
        date.duration_since(self.first).as_hours() / 24
    }

    pub(super) fn day(self, date: Date) -> Option<usize> {
        (self.first..=self.last).contains(&date).then(|| self.index(date) as usize)
    }

    pub(super) fn date(self, index: i64) -> Date {
        self.first.saturating_add(index.days())
    }

    /// Holds every shift of these dates, in any time zone.
    pub(crate) fn around(self) -> (Minute, Minute) {
        let midnight = |date: Date| {
            TimeZone::UTC.to_timestamp(date.into()).map(Minute::containing).unwrap_or_default()
        };
        (midnight(self.first) - MINUTES_PER_DAY, midnight(self.last) + 3 * MINUTES_PER_DAY)
    }
}
