//! The people of a station, and the shifts that they work.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::{Range, RangeInclusive},
};

use jiff::civil::Date;
use tailpact_shared_model::Minute;

#[derive(Clone, Default)]
pub struct Person {
    /// Their position among all of the case's people.
    pub row: usize,
    pub name: String,
    /// By key.
    pub licences: BTreeSet<String>,
    pub(crate) days: BTreeMap<Date, Listed>,
    /// The shift of each day of a cycle, and a date on which the cycle starts.
    pub pattern: Option<(Vec<Option<u16>>, Date)>,
    /// They work no shift that starts on these dates, and no minute of these times.
    pub absent_dates: Vec<RangeInclusive<Date>>,
    pub absent_times: Vec<Range<Minute>>,
    pub contractor_per_hour: Option<f64>,
    /// How long they may stay on after a shift.
    pub(crate) overtime_minutes: i32,
    pub(crate) overtime_per_hour: f64,
    /// Between two shifts. Staying on leaves that too.
    pub rest_minutes: i32,
}

/// The roster's rows of one date.
#[derive(Clone, Default)]
pub(crate) struct Listed {
    pub(crate) rostered: Vec<Rostered>,
    /// Any row does but an offer of overtime.
    pub(crate) replaces_pattern: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Rostered {
    /// An index into the station's names of shifts.
    pub shift: u16,
    /// They come in only if they are needed, at the price of overtime.
    pub overtime: bool,
}

impl Person {
    /// The daily rest of the EU's Working Time Directive.
    pub(crate) const USUAL_REST_MINUTES: i32 = 11 * 60;

    /// As rostered, whether or not they are absent.
    pub fn shifts_on(&self, date: Date) -> impl Iterator<Item = Rostered> {
        let listed = self.days.get(&date);
        let of_pattern = self
            .pattern
            .as_ref()
            .filter(|_| listed.is_none_or(|listed| !listed.replaces_pattern))
            .and_then(|(cycle, start)| {
                let days = date.duration_since(*start).as_hours() / 24;
                cycle[days.rem_euclid(cycle.len() as i64) as usize]
            });
        let of_pattern = of_pattern.map(|shift| Rostered { shift, overtime: false });
        listed.into_iter().flat_map(|listed| &listed.rostered).copied().chain(of_pattern)
    }

    pub fn is_absent_on(&self, date: Date) -> bool {
        self.absent_dates.iter().any(|dates| dates.contains(&date))
    }

    /// Whether they are ever there at a price.
    pub(crate) fn is_ever_extra(&self) -> bool {
        self.contractor_per_hour.is_some()
            || self.overtime_minutes > 0
            || self
                .days
                .values()
                .flat_map(|listed| &listed.rostered)
                .any(|rostered| rostered.overtime)
    }
}
