//! A station's shifts and bays, and whether a job fits beside others.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use jiff::{ToSpan, tz::TimeZone};
use tailpact_proto::provider::v1 as provider;
use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

#[derive(Clone, Copy)]
pub(super) struct Shift {
    pub(super) start: Minute,
    pub(super) workers: i32,
    pub(super) cost_factor: f64,
}

/// A job that has begun.
#[derive(Clone, Copy)]
pub(super) struct Job {
    pub(super) begin: Minute,
    pub(super) end: Minute,
    pub(super) team: i32,
}

pub(super) struct Station {
    given: provider::Station,
    capacity_by_shift: bool,
    zone: TimeZone,
    /// By the start of a UTC day: the shifts of the days around it, in order.
    calendar: RefCell<HashMap<Minute, Rc<[Shift]>>>,
}

impl Station {
    pub(super) fn new(given: &provider::Station, capacity_by_shift: bool) -> Self {
        Self {
            given: given.clone(),
            capacity_by_shift,
            zone: TimeZone::get(&given.time_zone).unwrap_or(TimeZone::UTC),
            calendar: RefCell::default(),
        }
    }

    /// The shift that holds `moment`, and when the next begins.
    pub(super) fn shift_at(&self, moment: Minute) -> (Shift, Minute) {
        let day = moment.floor(MINUTES_PER_DAY);
        let shifts =
            self.calendar.borrow_mut().entry(day).or_insert_with(|| self.around(day)).clone();
        let next = shifts.partition_point(|shift| shift.start <= moment);
        (shifts[next - 1], shifts[next].start)
    }

    fn around(&self, day: Minute) -> Rc<[Shift]> {
        let date = TimeZone::UTC.to_datetime(day.timestamp()).date();
        let mut shifts = Vec::new();
        for date in (-3..=3).map(|days: i32| date.saturating_add(days.days())) {
            for shift in &self.given.shifts {
                let mut clock = shift.start.split(':').map(|part| part.trim().parse().unwrap_or(0));
                let local = date.at(clock.next().unwrap_or(0), clock.next().unwrap_or(0), 0, 0);
                shifts.extend(self.zone.to_timestamp(local).map(|start| Shift {
                    start: Minute::containing(start),
                    workers: shift.workers(),
                    cost_factor: shift.cost_factor.unwrap_or(1.0),
                }));
            }
        }
        shifts.sort_by_key(|shift| shift.start);
        shifts.into()
    }

    /// What `job` would run short of beside jobs that began no later.
    pub(super) fn shortage(&self, job: Job, others: &[Job]) -> Option<(&'static str, Minute)> {
        let now = job.begin;
        let at_work = |moment: Minute| others.iter().filter(move |other| other.end > moment);
        if self.given.bays.is_some_and(|bays| at_work(now).count() >= bays as usize) {
            return Some(("bays", now));
        }
        if self.capacity_by_shift {
            let (shift, _) = self.shift_at(now);
            let begun: i32 = others
                .iter()
                .filter(|other| other.begin >= shift.start)
                .map(|other| other.team)
                .sum();
            return (begun + job.team > shift.workers).then_some(("workers", now));
        }
        let mut moment = now;
        while moment < job.end {
            let (shift, next) = self.shift_at(moment);
            if job.team + at_work(moment).map(|other| other.team).sum::<i32>() > shift.workers {
                return Some(("workers", moment));
            }
            moment = next;
        }
        None
    }
}
