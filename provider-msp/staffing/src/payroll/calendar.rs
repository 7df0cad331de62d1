//! A station with its chosen heads in the place of the most that it could have.

use std::{borrow::Cow, collections::BTreeMap, sync::Arc};

use jiff::{ToSpan, civil::Date};
use tailpact_shared_model::{MINUTES_PER_DAY, PlannedDays, same_airport};

use super::{ChosenShift, PaidDates, ShiftChoice};
use crate::{
    problem::{Calendar, Problem, Station},
    subproblem::LONGEST_WAIT,
};

/// Heads that differ by day repeat for as long before and after the plan as a roster is laid out.
const REPEATED_DAYS: [i32; 2] = [7, 7 + 5 * LONGEST_WAIT / MINUTES_PER_DAY];

#[doc(hidden)]
impl Problem {
    /// With the heads that are `chosen` for `days`, and on other dates those that it keeps.
    pub fn with_shifts(&self, days: PlannedDays, chosen: &[ChosenShift]) -> Cow<'_, Self> {
        if self.stations.iter().all(|station| station.calendar.choices.is_empty()) {
            return Cow::Borrowed(self);
        }
        let rostered = |station: &Station| station.with_shifts(days, chosen, &self.kept_shifts);
        Cow::Owned(Self { stations: self.stations.iter().map(rostered).collect(), ..self.clone() })
    }
}

impl Station {
    /// Its people come before any choice of heads, once one of them is rostered on a paid date.
    pub(crate) fn chooses_heads(&self, days: PlannedDays) -> bool {
        let paid = PaidDates::at(self, days);
        let mut staff = self.people.iter().filter(|person| person.contractor_per_hour.is_none());
        !self.calendar.choices.is_empty()
            && !staff.any(|person| paid.each().any(|date| person.shifts_on(date).next().is_some()))
    }

    /// Whether its people work a shift whose times the case leaves open.
    pub fn has_unsettled_times(&self, days: PlannedDays) -> bool {
        !self.chooses_heads(days)
            && self.calendar.choices.iter().any(|choice| choice.times.len() > 1)
    }

    /// Both lists may hold other stations' shifts.
    pub(crate) fn with_shifts(
        &self,
        days: PlannedDays,
        chosen: &[ChosenShift],
        kept: &[ChosenShift],
    ) -> Self {
        let mut station = self.clone();
        if self.chooses_heads(days) {
            (station.people, station.pauses) = (Arc::default(), self.pauses_without_people);
            station.calendar = self.calendar_with(days, chosen, kept);
        }
        station.calendar.choices.clear();
        station
    }

    /// Whether it has people, and such a shift for them.
    pub fn offers(&self, shift: &ChosenShift) -> bool {
        same_airport(&shift.station, &self.airport)
            && !self.people.is_empty()
            && self.calendar.choice_of(shift).is_some()
    }

    /// The same with its people, for whom those heads are what a roster is to cover.
    pub fn to_cover(&self, shifts: &[ChosenShift]) -> Self {
        let (alike, dated): (Vec<_>, Vec<_>) =
            shifts.iter().cloned().partition(|shift| shift.date.is_none());
        let mut station = self.clone();
        // A shift that nothing was chosen for needs its least.
        for choice in &self.calendar.choices {
            let least = ChosenShift { workers: choice.least, ..choice.at_most(self, None) };
            station.calendar.set(
                choice.roster,
                choice.number,
                &ChosenShift { licences: BTreeMap::new(), ..least },
            );
        }
        let any_day = PlannedDays { start: Default::default(), count: 1 };
        station.calendar = station.calendar_with(any_day, &alike, &dated);
        station
    }

    fn calendar_with(
        &self,
        days: PlannedDays,
        chosen: &[ChosenShift],
        kept: &[ChosenShift],
    ) -> Calendar {
        let (paid, mut calendar) = (PaidDates::at(self, days), self.calendar.clone());
        let is_here = |shift: &&ChosenShift| same_airport(&shift.station, &self.airport);
        let mut by_date = BTreeMap::<Date, Vec<&ChosenShift>>::new();
        for shift in chosen.iter().filter(is_here) {
            match (shift.date, self.calendar.choice_of(shift)) {
                (Some(date), _) => by_date.entry(date).or_default().push(shift),
                (None, Some(choice)) => calendar.set(choice.roster, choice.number, shift),
                (None, None) => {}
            }
        }
        let copies = BTreeMap::from_iter(
            by_date
                .iter()
                .map(|(&date, shifts)| (date, calendar.copy_for(date, shifts, &self.calendar))),
        );
        let first = paid.first.saturating_sub(REPEATED_DAYS[0].days());
        let repeated =
            first.series(1.day()).take((paid.count + REPEATED_DAYS[0] + REPEATED_DAYS[1]) as usize);
        for date in repeated.filter(|_| !copies.is_empty()) {
            let model = paid.standing_for(date);
            let copy = copies
                .get(&model)
                .filter(|_| self.calendar.roster_on(date) == self.calendar.roster_on(model));
            calendar.dates.extend(copy.map(|&copy| (date, copy)));
        }
        let chooses = chosen.iter().any(|shift| is_here(&shift));
        by_date.clear();
        for shift in kept.iter().filter(is_here) {
            if let Some(date) = shift.date.filter(|&date| !chooses || !paid.contains(date)) {
                by_date.entry(date).or_default().push(shift);
            }
        }
        for (&date, shifts) in &by_date {
            let copy = calendar.copy_for(date, shifts, &self.calendar);
            calendar.dates.insert(date, copy);
        }
        calendar
    }
}

impl Calendar {
    /// None if the case has changed since, and offers no such shift.
    pub(crate) fn choice_of(&self, shift: &ChosenShift) -> Option<&ShiftChoice> {
        let roster = shift.date.map_or(shift.roster, |date| self.roster_on(date));
        self.choices
            .iter()
            .find(|choice| choice.roster == roster && choice.times.contains(&shift.times))
    }

    fn set(&mut self, roster: usize, number: u16, chosen: &ChosenShift) {
        for shift in self.rosters[roster].iter_mut().filter(|shift| shift.number == number) {
            ((shift.start, shift.end), shift.workers) = (chosen.times, chosen.workers);
        }
        self.licences[usize::from(number)].clone_from(&chosen.licences);
        self.rosters[roster].sort_by_key(|shift| shift.start);
    }

    /// Adds a roster like the one that `stated` has on `date`, but for `shifts`. Returns its index.
    fn copy_for(&mut self, date: Date, shifts: &[&ChosenShift], stated: &Self) -> usize {
        let (original, copy) = (stated.roster_on(date), self.rosters.len());
        let mut numbers = BTreeMap::new();
        let mut roster = self.rosters[original].clone();
        for shift in &mut roster {
            let (old, new) = (usize::from(shift.number), self.licences.len() as u16);
            self.licences.push(self.licences[old].clone());
            self.breaks.push(self.breaks[old].clone());
            numbers.insert(std::mem::replace(&mut shift.number, new), new);
        }
        self.rosters.push(roster);
        self.copies.insert(copy, (original, date));
        for &shift in shifts {
            if let Some(choice) = stated.choice_of(shift) {
                // The case may allow fewer than it did.
                let workers = shift.workers.min(choice.most);
                self.set(copy, numbers[&choice.number], &ChosenShift { workers, ..shift.clone() });
            }
        }
        copy
    }
}
