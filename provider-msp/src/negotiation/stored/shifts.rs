//! The heads that were chosen for a shift.

use std::collections::BTreeMap;

use jiff::civil::{Date, Time};
use serde::{Deserialize, Serialize};
use tailpact_staffing::internal::ChosenShift;

#[derive(Serialize, Deserialize)]
pub(super) struct Shift {
    station: String,
    /// Year, month and day.
    date: Option<(i16, i8, i8)>,
    roster: usize,
    /// Hour and minute.
    start: (i8, i8),
    end: Option<(i8, i8)>,
    workers: i32,
    licences: BTreeMap<String, i32>,
}

impl From<&ChosenShift> for Shift {
    fn from(live: &ChosenShift) -> Self {
        let clock = |time: Time| (time.hour(), time.minute());
        Self {
            station: live.station.clone(),
            date: live.date.map(|date| (date.year(), date.month(), date.day())),
            roster: live.roster,
            start: clock(live.times.0),
            end: live.times.1.map(clock),
            workers: live.workers,
            licences: live.licences.clone(),
        }
    }
}

impl From<Shift> for ChosenShift {
    fn from(Shift { station, date, roster, start, end, workers, licences }: Shift) -> Self {
        let time = |(hour, minute)| Time::new(hour, minute, 0, 0).unwrap_or_default();
        let date = date.and_then(|(year, month, day)| Date::new(year, month, day).ok());
        Self { station, date, roster, times: (time(start), end.map(time)), workers, licences }
    }
}
