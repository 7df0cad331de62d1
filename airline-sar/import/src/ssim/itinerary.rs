//! The legs that one flight number flies in a row, with their segment data, and what a plan's moves make of them.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use jiff::civil::Date;
use tailpact_shared_model::Minute;

use super::{edits::Line, record::LegRecord};
use crate::options::days_after;

/// The minutes that the plan moves the leg of a record with this departure and arrival, if it has that leg.
pub(super) type ShiftOf<'a> = &'a mut dyn FnMut(&LegRecord, Minute, Minute) -> Option<i32>;

#[derive(Default)]
pub(super) struct Itinerary<'a> {
    pub(super) lines: Vec<Line<'a>>,
    /// Each with the index of its line. With none, the lines are other records.
    pub(super) legs: Vec<(usize, LegRecord)>,
    /// Its later legs repeat the first one's period.
    pub(super) repeats_period: bool,
}

/// The flight's weekdays, Monday first, on which its legs move alike, and by how much each does.
pub(super) struct Variant {
    weekdays: [bool; 7],
    pub(super) shifts: Vec<i32>,
}

impl<'a> Itinerary<'a> {
    pub(super) fn goes_on_with(&self, next: &LegRecord) -> bool {
        self.legs.last().is_some_and(|(_, last)| {
            (&last.designator, &last.itinerary) == (&next.designator, &next.itinerary)
                && last.sequence < next.sequence
        })
    }

    /// How many days a leg's period is after the flight's.
    fn lag(&self, leg: &LegRecord) -> i32 {
        if self.repeats_period { 0 } else { leg.days_into_flight }
    }

    /// On a weekday that `days` do not have, a leg moves as on the others if those agree, and otherwise stays.
    pub(super) fn variants(&self, days: &[Date], shift_of: ShiftOf) -> Result<Vec<Variant>> {
        let (mut by_weekday, mut operates) = ([(); 7].map(|()| Vec::new()), [false; 7]);
        for (_, leg) in &self.legs {
            let mut known = [None; 7];
            for &day in days {
                let begins = days_after(day, -leg.days_into_flight);
                let (_, departure, arrival) = leg.leaving(day);
                let flown =
                    leg.operates_on(days_after(begins, self.lag(leg))) && leg.is_valid_on(day);
                let Some(shift) = flown.then(|| shift_of(leg, departure, arrival)).flatten() else {
                    continue;
                };
                ensure!(
                    *known[begins.weekday().to_monday_zero_offset() as usize].get_or_insert(shift)
                        == shift,
                    "{} from {} moves otherwise on {day} than a week before, which one timetable cannot say; plan with same_every_day = true",
                    leg.designator,
                    leg.origin
                );
            }
            let usual = known
                .iter()
                .flatten()
                .next()
                .filter(|&first| known.iter().flatten().all(|other| other == first));
            for (weekday, shifts) in by_weekday.iter_mut().enumerate() {
                shifts.push(known[weekday].or(usual.copied()).unwrap_or(0));
                operates[weekday] |=
                    leg.weekdays[(weekday as i32 + self.lag(leg)).rem_euclid(7) as usize];
            }
        }
        let mut alike: BTreeMap<Vec<i32>, [bool; 7]> = BTreeMap::new();
        for (weekday, shifts) in
            by_weekday.into_iter().enumerate().filter(|&(weekday, _)| operates[weekday])
        {
            alike.entry(shifts).or_default()[weekday] = true;
        }
        let mut variants = Vec::from_iter(
            alike.into_iter().map(|(shifts, weekdays)| Variant { weekdays, shifts }),
        );
        variants.sort_by_key(|variant| std::cmp::Reverse(variant.weekdays));
        Ok(variants)
    }

    /// Its lines on the weekdays of `variant`. A copy has a `number` of its own, and no padding.
    pub(super) fn moved(&self, variant: &Variant, number: Option<u32>) -> Result<Vec<Line<'a>>> {
        let (mut lines, mut first_days) = (self.lines.clone(), None);
        let name = || &self.legs[0].1.designator;
        for ((at, leg), &shift) in self.legs.iter().zip(&variant.shifts) {
            let days = lines[*at].move_times(shift);
            let first_days = *first_days.get_or_insert(if leg.sequence == 1 { days[0] } else { 0 });
            lines[*at].move_variations(days.map(|day| day - first_days)).with_context(|| {
                format!("the dates of {} would vary by more than the format allows", name())
            })?;
            let operates = |weekday: usize| {
                leg.weekdays[weekday]
                    && variant.weekdays[(weekday as i32 - self.lag(leg)).rem_euclid(7) as usize]
            };
            let (weekdays, days) = (
                std::array::from_fn(operates),
                if self.repeats_period { first_days } else { days[0] },
            );
            ensure!(
                weekdays.contains(&true),
                "the legs of {} operate on different days, so it cannot be split by weekday; plan with same_every_day = true",
                name()
            );
            if (weekdays, days) != (leg.weekdays, 0) {
                lines[*at].set_dates(weekdays, days);
            }
        }
        if let Some(number) = number {
            lines.retain(|line| line.kind() != b'0');
            lines
                .iter_mut()
                .try_for_each(|line| line.set_itinerary(number))
                .with_context(|| format!("{} has no itinerary number left", name()))?;
        }
        Ok(lines)
    }
}
