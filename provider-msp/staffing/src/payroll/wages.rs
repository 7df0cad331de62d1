//! What a station's rostered hours cost.

use tailpact_shared_model::{Money, PlannedDays};

use super::{PaidDates, Payroll, span};
use crate::{
    people::{Person, Rostered},
    problem::{Problem, Station},
    roster::{DatedShift, dated_shifts},
};

impl DatedShift {
    /// Its length times its cost factor.
    pub(crate) fn paid_hours(&self) -> f64 {
        f64::from(self.end - self.start) / 60.0 * self.shift.cost_factor
    }
}

impl Payroll {
    fn premium(&self, licence: &String) -> f64 {
        self.licences.get(licence).copied().unwrap_or(0.0)
    }

    /// For all who are rostered. Absent people are paid too, and contractors and overtime only when they work.
    fn for_an_hour(&self, station: &Station, dated: &DatedShift) -> f64 {
        if station.people.is_empty() {
            let held = station.calendar.licences[usize::from(dated.shift.number)].iter();
            let premiums = held.map(|(licence, &heads)| self.premium(licence) * f64::from(heads));
            return self.per_hour * f64::from(dated.shift.workers) + premiums.sum::<f64>();
        }
        let rostered = dated.shift.name.map(|shift| Rostered { shift, overtime: false });
        let works = |person: &&Person| {
            person.contractor_per_hour.is_none()
                && person.shifts_on(dated.date).any(|shift| Some(shift) == rostered)
        };
        let wage = |person: &Person| {
            self.per_hour + person.licences.iter().map(|licence| self.premium(licence)).sum::<f64>()
        };
        station.people.iter().filter(works).map(wage).sum()
    }
}

impl Station {
    pub(crate) fn paid_shifts(
        &self,
        days: PlannedDays,
    ) -> impl Iterator<Item = DatedShift> + use<> {
        let (paid, (first, last)) = (PaidDates::at(self, days), span(days));
        dated_shifts(self, first, last).into_iter().filter(move |dated| paid.contains(dated.date))
    }
}

impl Problem {
    /// Of a `station` with nothing left to choose.
    pub(crate) fn wages(&self, station: &Station, days: PlannedDays) -> Money {
        let Some(payroll) = &self.payroll else { return Money::ZERO };
        let each = station
            .paid_shifts(days)
            .map(|dated| dated.paid_hours() * payroll.for_an_hour(station, &dated));
        Money::new(each.sum())
    }

    /// What one more worker in the shift of that number adds to them, or one more holder of a licence.
    pub(crate) fn wage_of_one(
        &self,
        station: &Station,
        (shift, licence): (u16, Option<&String>),
        days: PlannedDays,
    ) -> Money {
        let Some(payroll) = &self.payroll else { return Money::ZERO };
        let hours: f64 = station
            .paid_shifts(days)
            .filter(|dated| dated.shift.number == shift)
            .map(|dated| dated.paid_hours())
            .sum();
        // Among named people, a licence comes with one more person.
        let wage =
            if licence.is_none() || !station.people.is_empty() { payroll.per_hour } else { 0.0 };
        Money::new(hours * (wage + licence.map_or(0.0, |licence| payroll.premium(licence))))
    }
}
