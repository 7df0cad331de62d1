//! The shifts that a plan for some days has to choose heads for.

use jiff::civil::Date;
use tailpact_shared_model::{PlannedDays, same_airport};

use super::{ChosenShift, PaidDates, ShiftChoice, Times};
use crate::problem::{Problem, Station};

pub(crate) struct OpenShift {
    /// In the station's stated calendar. Where heads differ by day, several have the same.
    pub(crate) number: u16,
    pub(crate) least: ChosenShift,
    pub(crate) most: ChosenShift,
    pub(crate) times: Vec<Times>,
}

impl ShiftChoice {
    pub(super) fn at_most(&self, station: &Station, date: Option<Date>) -> ChosenShift {
        ChosenShift {
            station: station.airport.clone(),
            date,
            roster: self.roster,
            times: self.times[0],
            workers: self.most,
            licences: station.calendar.licences[usize::from(self.number)].clone(),
        }
    }
}

impl OpenShift {
    pub(crate) fn is(&self, shift: &ChosenShift) -> bool {
        same_airport(&shift.station, &self.most.station)
            && (shift.date, shift.roster) == (self.most.date, self.most.roster)
            && self.times.contains(&shift.times)
    }

    /// With `workers` as far as it may have them, and no more holders of a licence than that.
    pub(crate) fn staffed(&self, shift: &ChosenShift, workers: i32) -> ChosenShift {
        let workers = workers.clamp(self.least.workers, self.most.workers);
        let holders = |(licence, &most): (&String, &i32)| {
            let [had, least] =
                [shift, &self.least].map(|shift| shift.licences.get(licence).copied().unwrap_or(0));
            // Where all held it, so do those who are added.
            let wanted = if had >= shift.workers { most } else { had };
            (licence.clone(), wanted.max(least).min(most).min(workers))
        };
        ChosenShift {
            workers,
            times: shift.times,
            licences: self.most.licences.iter().map(holders).collect(),
            ..self.most.clone()
        }
    }

    /// People who are rostered already keep their shift.
    fn keep(&mut self, kept: &ChosenShift) {
        self.times = vec![kept.times];
        (self.least.times, self.most.times) = (kept.times, kept.times);
        self.least.workers = self.least.workers.max(kept.workers).min(self.most.workers);
        for (licence, &most) in &self.most.licences {
            let least = self.least.licences.entry(licence.clone()).or_default();
            *least = kept.licences.get(licence).map_or(*least, |&held| held.max(*least)).min(most);
        }
    }
}

impl Station {
    /// By date and start.
    pub(crate) fn open_shifts(&self, problem: &Problem, days: PlannedDays) -> Vec<OpenShift> {
        let Some(payroll) = problem.payroll.as_ref().filter(|_| self.chooses_heads(days)) else {
            return Vec::new();
        };
        let (paid, mut all) = (PaidDates::at(self, days), Vec::new());
        for choice in &self.calendar.choices {
            let worked = paid.each().filter(|&date| self.calendar.roster_on(date) == choice.roster);
            for date in worked.take(if payroll.by_day { usize::MAX } else { 1 }) {
                let most = choice.at_most(self, payroll.by_day.then_some(date));
                let least = ChosenShift {
                    workers: choice.least,
                    licences: Default::default(),
                    ..most.clone()
                };
                let mut open =
                    OpenShift { number: choice.number, least, most, times: choice.times.clone() };
                let is_kept = |kept: &&ChosenShift| {
                    same_airport(&kept.station, &self.airport)
                        && self
                            .calendar
                            .choice_of(kept)
                            .is_some_and(|its| its.number == choice.number)
                        && kept.date.is_none_or(|its| {
                            if payroll.by_day { its == date } else { paid.contains(its) }
                        })
                };
                let kept = problem.kept_shifts.iter().filter(|_| problem.now.is_some());
                kept.filter(is_kept).for_each(|kept| open.keep(kept));
                all.push(open);
            }
        }
        all.sort_by_key(|open| (open.most.date, open.most.roster, open.most.times));
        all
    }
}

#[doc(hidden)]
impl Problem {
    /// Each of `shifts` once for every paid date that it holds on.
    pub fn dated(&self, shifts: &[ChosenShift], days: PlannedDays) -> Vec<ChosenShift> {
        let mut all = Vec::new();
        for station in &self.stations {
            let here =
                || shifts.iter().filter(|shift| same_airport(&shift.station, &station.airport));
            for date in PaidDates::at(station, days).each() {
                let holds = |shift: &&ChosenShift| {
                    shift
                        .date
                        .map_or(shift.roster == station.calendar.roster_on(date), |its| its == date)
                };
                all.extend(
                    here()
                        .filter(holds)
                        .map(|shift| ChosenShift { date: Some(date), ..shift.clone() }),
                );
            }
        }
        all
    }

    /// That of the shift which `chosen` is for. Empty if it has none.
    pub fn name_of(&self, chosen: &ChosenShift) -> &str {
        let name = || {
            let station = self
                .stations
                .iter()
                .find(|station| same_airport(&station.airport, &chosen.station))?;
            let (calendar, choice) = (&station.calendar, station.calendar.choice_of(chosen)?);
            let shift = calendar.rosters[choice.roster]
                .iter()
                .find(|shift| shift.number == choice.number)?;
            Some(calendar.names[usize::from(shift.name?)].as_str())
        };
        name().unwrap_or_default()
    }
}
