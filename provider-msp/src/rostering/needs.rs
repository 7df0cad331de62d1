//! What one station's shifts are to have: by their own head counts, by needs.csv, and by the book.

use std::collections::{BTreeMap, BTreeSet};

use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{FaultKind, Faults, Minute, name_key, same_airport};
use tailpact_staffing::internal::required_date;

use super::{
    days::Days,
    limits::{Prices, price},
};
use crate::message::minute;

/// The day, the shift, and the licences of which one is needed. None are where anybody counts.
pub(super) type Key = (usize, u16, BTreeSet<String>);

#[derive(Clone, Copy)]
pub(super) struct Need {
    pub(super) heads: i32,
    pub(super) short_cost: f64,
    pub(super) over_cost: f64,
}

pub(super) struct Needs<'a> {
    days: &'a Days<'a>,
    prices: &'a Prices,
    pub(super) all: BTreeMap<Key, Need>,
}

impl<'a> Needs<'a> {
    pub(super) fn of_shifts(days: &'a Days, prices: &'a Prices) -> Self {
        let mut needs = Self { days, prices, all: BTreeMap::new() };
        for dated in &days.shifts {
            let Some((day, shift)) = days.dates.day(dated.date).zip(dated.shift.name) else {
                continue;
            };
            needs.raise((day, shift, BTreeSet::new()), dated.shift.workers);
            for (licence, &heads) in
                &days.station.calendar.licences[usize::from(dated.shift.number)]
            {
                needs.raise((day, shift, [licence.clone()].into()), heads);
            }
        }
        needs
    }

    fn usual(&self, licences: &BTreeSet<String>) -> Need {
        Need {
            heads: 0,
            short_cost: self.prices.short,
            over_cost: if licences.is_empty() { self.prices.over } else { 0.0 },
        }
    }

    fn raise(&mut self, key: Key, heads: i32) {
        let usual = self.usual(&key.2);
        let need = self.all.entry(key).or_insert(usual);
        need.heads = need.heads.max(heads);
    }

    /// A row with a date goes before one without. Returns how many are of other dates.
    pub(super) fn add_stated(
        &mut self,
        mut rows: Vec<(usize, &wire::Need)>,
        faults: &mut Faults,
    ) -> usize {
        rows.sort_by_key(|(_, given)| !given.date.is_empty());
        let (days, mut seen, mut passed_over) = (self.days, BTreeSet::new(), 0);
        for (row, given) in rows {
            let field = |key: &str| format!("needs[{row}].{key}");
            let licences = BTreeSet::from_iter(
                given.licences.iter().map(|licence| name_key(licence).into_owned()),
            );
            let need = Need {
                heads: faults.number(field("heads"), given.heads, 0..=10_000),
                short_cost: price(field("short_cost"), given.short_cost, self.prices.short, faults),
                over_cost: price(
                    field("over_cost"),
                    given.over_cost,
                    self.usual(&licences).over_cost,
                    faults,
                ),
            };
            let date =
                (!given.date.is_empty()).then(|| required_date(&given.date, field("date"), faults));
            let Some(shift) = days
                .shift_named(&given.shift, field("shift"), faults)
                .filter(|_| date != Some(None))
            else {
                continue;
            };
            if !seen.insert((date, shift, licences.clone())) {
                faults.add(
                    FaultKind::Duplicate,
                    field("shift"),
                    "an earlier row has this date, shift and licences",
                );
            }
            let is_worked = |day: &usize| days.time(days.dates.date(*day as i64), shift).is_some();
            match date.flatten().map(|date| days.dates.day(date)) {
                None => self.all.extend(
                    (0..days.dates.count())
                        .filter(is_worked)
                        .map(|day| ((day, shift, licences.clone()), need)),
                ),
                Some(None) => passed_over += 1,
                Some(Some(day)) if is_worked(&day) => {
                    self.all.extend([((day, shift, licences), need)])
                }
                Some(Some(_)) => faults.add(
                    FaultKind::Conflict,
                    field("shift"),
                    format!("there is no shift {:?} on {}", given.shift, given.date),
                ),
            }
        }
        passed_over
    }

    /// The most that are at work at once. A minute counts for the last shift to have started that holds it.
    pub(super) fn add_booked(&mut self, visits: &[wire::StaffedVisit]) {
        let (days, time) = (self.days, |time| minute(time).unwrap_or_default());
        let mut changes = BTreeMap::<Minute, Vec<(i32, i32, &wire::StaffedVisit)>>::new();
        for visit in
            visits.iter().filter(|visit| same_airport(&visit.station, &days.station.airport))
        {
            for stint in visit.worked_stints() {
                changes.entry(time(stint.start)).or_default().push((1, stint.team, visit));
                changes.entry(time(stint.end)).or_default().push((-1, stint.team, visit));
            }
        }
        changes.extend(Vec::from_iter(
            days.shifts
                .iter()
                .flat_map(|dated| [dated.start, dated.end])
                .filter(|moment| !changes.contains_key(moment))
                .map(|moment| (moment, Vec::new())),
        ));
        // The licensed heads of a team may all be different people, or one with every licence.
        let (mut heads, mut licensed, mut by_licence) = (0, 0, BTreeMap::<String, i32>::new());
        for (moment, changes) in changes {
            for (sign, team, visit) in changes {
                let licences = || visit.work.iter().flat_map(|work| &work.licences);
                heads += sign * team;
                licensed += sign * licences().map(|(_, &heads)| heads).max().unwrap_or(0);
                licences().for_each(|(licence, heads)| {
                    *by_licence.entry(name_key(licence).into_owned()).or_default() += sign * heads
                });
            }
            by_licence.retain(|_, heads| *heads > 0);
            let begun = &days.shifts[..days.shifts.partition_point(|dated| dated.start <= moment)];
            let open = begun.iter().rev().take(48).find(|dated| moment < dated.end);
            let Some((day, shift)) =
                open.and_then(|dated| days.dates.day(dated.date).zip(dated.shift.name))
            else {
                continue;
            };
            self.raise((day, shift, BTreeSet::new()), heads);
            by_licence.iter().for_each(|(licence, &heads)| {
                self.raise((day, shift, [licence.clone()].into()), heads)
            });
            if by_licence.len() > 1 {
                self.raise((day, shift, by_licence.keys().cloned().collect()), licensed);
            }
        }
    }
}
