//! A station's shifts and booked work.

use std::{
    cell::RefCell,
    collections::{BTreeMap, HashMap},
    rc::Rc,
};

use jiff::{ToSpan, civil::Date, tz::TimeZone};
use tailpact_proto::provider::v1 as provider;
use tailpact_shared_model::{MINUTES_PER_DAY, Minute, name_key, same_airport};

use super::minute;

#[derive(Clone)]
pub(super) struct Shift {
    pub(super) start: Minute,
    pub(super) workers: i32,
    pub(super) cost_factor: f64,
    pub(super) min_team: Option<i32>,
    pub(super) max_team: Option<i32>,
    pub(super) max_teams: Option<i32>,
    pub(super) licences: Rc<BTreeMap<String, i32>>,
}

/// What a job takes beside its team. Licences go by their keys.
#[derive(Clone, Default)]
pub(super) struct Needs {
    pub(super) bays: i32,
    pub(super) licences: BTreeMap<String, i32>,
    pub(super) max_team: Option<i32>,
}

pub(super) fn by_key(licences: &BTreeMap<String, i32>) -> BTreeMap<String, i32> {
    licences.iter().map(|(name, &heads)| (name_key(name).into_owned(), heads)).collect()
}

/// A job that has begun.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub(super) begin: Minute,
    pub(super) end: Minute,
    pub(super) team: i32,
    pub(super) bays: i32,
    pub(super) licences: &'a BTreeMap<String, i32>,
}

/// Another customer's work, or in a re-plan work that has begun.
struct Booked {
    begin: Minute,
    end: Minute,
    team: i32,
    needs: Needs,
}

impl Booked {
    fn job(&self) -> Job<'_> {
        Job {
            begin: self.begin,
            end: self.end,
            team: self.team,
            bays: self.needs.bays,
            licences: &self.needs.licences,
        }
    }
}

pub(super) struct Station {
    pub(super) given: provider::Station,
    pub(super) capacity_by_shift: bool,
    zone: TimeZone,
    /// By start.
    booked: Vec<Booked>,
    longest_booking: i32,
    /// By the start of a UTC day: the shifts of the days around it, in order.
    calendar: RefCell<HashMap<Minute, Rc<[Shift]>>>,
}

impl Station {
    pub(super) fn new(
        given: &provider::Station,
        case: &provider::Case,
        confirmed: &[provider::EarlierWork],
    ) -> Self {
        let booked =
            case.booked.iter().filter(|work| same_airport(&work.station, &given.airport)).map(
                |work| Booked {
                    begin: minute(work.start),
                    end: minute(work.end),
                    team: work.workers(),
                    needs: Needs { bays: work.bays.unwrap_or(1), ..Needs::default() },
                },
            );
        let begun = case.replan.iter().flat_map(|replan| {
            replan.visits.iter().filter(|earlier| minute(earlier.start) < minute(replan.now))
        });
        let begun = begun
            .chain(confirmed)
            .filter(|earlier| same_airport(&earlier.station, &given.airport))
            .map(|earlier| {
                let (hangar, licences) = earlier
                    .work
                    .as_ref()
                    .map_or((true, BTreeMap::new()), |work| (work.hangar, by_key(&work.licences)));
                Booked {
                    begin: minute(earlier.start),
                    end: minute(earlier.end),
                    team: earlier.team,
                    needs: Needs { bays: hangar.into(), licences, max_team: None },
                }
            });
        let mut booked = Vec::from_iter(booked.chain(begun));
        booked.sort_by_key(|work| work.begin);
        Self {
            given: given.clone(),
            longest_booking: booked.iter().map(|work| work.end - work.begin).max().unwrap_or(0),
            booked,
            capacity_by_shift: case.capacity() == provider::Capacity::Shift,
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
        (shifts[next - 1].clone(), shifts[next].start)
    }

    fn around(&self, day: Minute) -> Rc<[Shift]> {
        let date = TimeZone::UTC.to_datetime(day.timestamp()).date();
        let mut shifts = Vec::new();
        for date in (-3..=3).map(|days: i32| date.saturating_add(days.days())) {
            for shift in self.shifts_on(date) {
                let mut clock = shift.start.split(':').map(|part| part.trim().parse().unwrap_or(0));
                let local = date.at(clock.next().unwrap_or(0), clock.next().unwrap_or(0), 0, 0);
                shifts.extend(self.zone.to_timestamp(local).map(|start| Shift {
                    start: Minute::containing(start),
                    workers: shift.workers(),
                    cost_factor: shift.cost_factor.unwrap_or(1.0),
                    min_team: shift.min_team,
                    max_team: shift.max_team,
                    max_teams: shift.max_teams,
                    licences: by_key(&shift.licences).into(),
                }));
            }
        }
        shifts.sort_by_key(|shift| shift.start);
        shifts.into()
    }

    fn shifts_on(&self, date: Date) -> &[provider::Shift] {
        let weekday = date.strftime("%a").to_string().to_lowercase();
        let on_date = |text: &String| Date::strptime("%Y-%m-%d", text).is_ok_and(|day| day == date);
        let on_day = |day: &String| day.to_lowercase().starts_with(&weekday);
        let rosters = || self.given.rosters.iter();
        (rosters().find(|roster| roster.dates.iter().any(on_date)))
            .or_else(|| rosters().find(|roster| roster.days.iter().any(on_day)))
            .map_or(&self.given.shifts, |roster| &roster.shifts)
    }

    /// The booked work that begins before `until` and may not have ended before `from`.
    pub(super) fn booked_around(
        &self,
        from: Minute,
        until: Minute,
    ) -> impl Iterator<Item = Job<'_>> + Clone {
        let [first, end] = [from - self.longest_booking, until]
            .map(|time| self.booked.partition_point(|work| work.begin < time));
        self.booked[first..end].iter().map(Booked::job)
    }

    pub(super) fn is_booked(&self, moment: Minute) -> bool {
        self.booked_around(moment, moment + 1).any(|work| moment < work.end)
    }
}
