//! One station's shifts on the dates that are rostered, and on some before and after.

use std::{collections::HashMap, ops::Range};

use jiff::civil::{Date, Weekday};
use tailpact_rostering::{Choice, Day, Weekend};
use tailpact_shared_model::{FaultKind, Faults, MINUTES_PER_DAY, Minute};
use tailpact_staffing::internal::{DatedShift, Person, Station, dated_shifts};

use super::dates::Dates;

pub(super) struct Days<'a> {
    pub(super) station: &'a Station,
    pub(super) dates: Dates,
    /// By start.
    pub(super) shifts: Vec<DatedShift>,
    times: HashMap<(Date, u16), Range<Minute>>,
}

/// Of the shift with this index among the station's names.
pub(super) fn choice(shift: u16) -> Choice {
    shift as Choice + 1
}

impl<'a> Days<'a> {
    pub(super) fn new(station: &'a Station, dates: Dates) -> Self {
        let (first, last) = dates.around();
        let shifts = dated_shifts(station, first - MINUTES_PER_DAY, last + MINUTES_PER_DAY);
        let times = shifts
            .iter()
            .filter_map(|dated| Some(((dated.date, dated.shift.name?), dated.start..dated.end)))
            .collect();
        Self { station, dates, shifts, times }
    }

    pub(super) fn time(&self, date: Date, shift: u16) -> Option<Range<Minute>> {
        self.times.get(&(date, shift)).cloned()
    }

    pub(super) fn all_shifts(&self) -> Range<u16> {
        0..self.station.calendar.names.len() as u16
    }

    /// Whether nothing keeps `person` from all of a shift.
    pub(super) fn is_free(&self, person: &Person, date: Date, shift: u16) -> bool {
        let is_away = |time: Range<Minute>| {
            person.absent_times.iter().any(|away| away.start < time.end && time.start < away.end)
        };
        !person.is_absent_on(date) && self.time(date, shift).is_some_and(|time| !is_away(time))
    }

    /// The shift that `name` stands for, with a fault if there is none.
    pub(super) fn shift_named(
        &self,
        name: &str,
        field: String,
        faults: &mut Faults,
    ) -> Option<u16> {
        let (found, Station { airport, calendar, .. }) =
            (self.station.calendar.shift_named(name), self.station);
        if faults.name(&field, name) && found.is_none() {
            faults.add(
                FaultKind::Unknown,
                field,
                format!("{name:?} is not a shift at {airport:?}, which has {:?}", calendar.names),
            );
        }
        found
    }

    pub(super) fn for_search(&self, weekend_starts: Weekday) -> Vec<Day> {
        let day = |date: Date| {
            let minutes =
                |time: Range<Minute>| time.start - Minute::default()..time.end - Minute::default();
            Day {
                times: [None]
                    .into_iter()
                    .chain(self.all_shifts().map(|shift| self.time(date, shift).map(minutes)))
                    .collect(),
                weekend: [Weekend::FirstDay, Weekend::SecondDay]
                    .get(date.weekday().since(weekend_starts) as usize)
                    .copied(),
            }
        };
        (0..self.dates.count() as i64).map(|index| day(self.dates.date(index))).collect()
    }
}
