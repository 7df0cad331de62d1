//! A station's shifts on each date.

use std::ops::Range;

use jiff::{
    ToSpan,
    civil::{Date, DateTime, Time},
};
use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

use crate::problem::{Shift, Station};

#[derive(Clone, Copy)]
pub struct DatedShift {
    /// The local one on which it starts.
    pub date: Date,
    pub start: Minute,
    pub end: Minute,
    pub shift: Shift,
}

/// By start, from two days before `first` to two days after `last`.
pub fn dated_shifts(station: &Station, first: Minute, last: Minute) -> Vec<DatedShift> {
    let first_day = station.zone.to_datetime((first - 2 * MINUTES_PER_DAY).timestamp()).date();
    let days = first_day.series(1.day()).take(((last - first) / MINUTES_PER_DAY + 5) as usize);
    let dated = |(date, &shift): (Date, &Shift)| {
        let start = moment(station, date.to_datetime(shift.start))?;
        Some(DatedShift { date, start, end: start + MINUTES_PER_DAY, shift })
    };
    let each = days.flat_map(|day| station.calendar.on(day).iter().map(move |shift| (day, shift)));
    let mut shifts = Vec::from_iter(each.filter_map(dated));
    shifts.sort_by_key(|shift| shift.start);
    for at in 0..shifts.len() {
        let DatedShift { start, end, shift, .. } = shifts[at];
        let next_start = || shifts[at..].iter().map(|next| next.start).find(|&next| next > start);
        let stated = shift.end.and_then(|time| shifts[at].after_its_start(station, time));
        shifts[at].end = stated.or_else(next_start).unwrap_or(end).max(start);
    }
    shifts
}

/// A local time that is skipped when the clocks go forward comes as much later as they jump. One that comes twice
/// means the first.
fn moment(station: &Station, local: DateTime) -> Option<Minute> {
    station.zone.to_ambiguous_timestamp(local).compatible().ok().map(Minute::containing)
}

impl DatedShift {
    /// When the local clock next shows `time`.
    fn after_its_start(&self, station: &Station, time: Time) -> Option<Minute> {
        let date = if time > self.shift.start { self.date } else { self.date.tomorrow().ok()? };
        moment(station, date.to_datetime(time))
    }

    pub fn breaks(&self, station: &Station) -> impl Iterator<Item = Range<Minute>> {
        let breaks = station.calendar.breaks[usize::from(self.shift.number)].iter();
        breaks.filter_map(move |&(time, minutes)| {
            let start = self.after_its_start(station, time)?;
            (start < self.end).then(|| start..self.end.min(start + minutes))
        })
    }
}

/// The start of a shift with no workers that parts the staffed ones of `time`, where work could pause but may not.
pub fn unpaused_gap(station: &Station, time: Range<Minute>) -> Option<Minute> {
    if station.pauses || station.capacity_by_shift {
        return None;
    }
    let mut shifts = dated_shifts(station, time.start, time.end);
    shifts.retain(|dated| dated.start < time.end && time.start < dated.end);
    let is_staffed = |dated: &DatedShift| dated.shift.workers > 0;
    let between =
        &shifts[shifts.iter().position(is_staffed)?..shifts.iter().rposition(is_staffed)?];
    between.iter().find(|dated| !is_staffed(dated)).map(|dated| dated.start)
}
