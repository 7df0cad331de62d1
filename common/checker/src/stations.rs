//! A station's shifts, bays and booked work, and whether a job fits beside others.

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
    min_team: Option<i32>,
    max_team: Option<i32>,
    max_teams: Option<i32>,
    licences: Rc<BTreeMap<String, i32>>,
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
    given: provider::Station,
    capacity_by_shift: bool,
    zone: TimeZone,
    booked: Vec<Booked>,
    /// By the start of a UTC day: the shifts of the days around it, in order.
    calendar: RefCell<HashMap<Minute, Rc<[Shift]>>>,
}

impl Station {
    pub(super) fn new(given: &provider::Station, case: &provider::Case) -> Self {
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
            replan.visits.iter().filter(|own| minute(own.start) < minute(replan.now))
        });
        let begun = begun.filter(|own| same_airport(&own.station, &given.airport)).map(|own| {
            let (hangar, licences) = own
                .work
                .as_ref()
                .map_or((true, BTreeMap::new()), |work| (work.hangar, by_key(&work.licences)));
            Booked {
                begin: minute(own.start),
                end: minute(own.end),
                team: own.team,
                needs: Needs { bays: hangar.into(), licences, max_team: None },
            }
        });
        Self {
            given: given.clone(),
            booked: booked.chain(begun).collect(),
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

    /// When the shift or the booked work next changes.
    pub(super) fn next_change(&self, moment: Minute) -> Minute {
        let booked = self.booked.iter().flat_map(|work| [work.begin, work.end]);
        booked.filter(|&time| time > moment).fold(self.shift_at(moment).1, Ord::min)
    }

    pub(super) fn is_booked(&self, moment: Minute) -> bool {
        self.booked.iter().any(|work| work.begin <= moment && moment < work.end)
    }

    /// The rules that `job` would break beside jobs that began no later, each with its first moment.
    pub(super) fn shortages(&self, job: Job, others: &[Job]) -> BTreeMap<&'static str, Minute> {
        let (mut broken, mut moment) = (BTreeMap::new(), job.begin);
        while moment < job.end {
            for (rule, _) in self.rules_at(moment, job, others).into_iter().filter(|rule| rule.1) {
                broken.entry(rule).or_insert(moment);
            }
            moment = self.next_change(moment);
        }
        broken
    }

    /// Each rule, and whether it is broken.
    fn rules_at(&self, moment: Minute, job: Job, others: &[Job]) -> [(&'static str, bool); 5] {
        let (shift, shift_end) = self.shift_at(moment);
        let all = || others.iter().copied().chain(self.booked.iter().map(Booked::job));
        let at_work = || all().filter(|other| other.begin <= moment && moment < other.end);
        let workers: i32 = match self.capacity_by_shift {
            true if moment > job.begin => -job.team,
            true => all()
                .filter(|other| (shift.start..shift_end).contains(&other.begin))
                .map(|other| other.team)
                .sum(),
            false => at_work().map(|other| other.team).sum(),
        };
        let lacks = |(licence, heads): (&String, &i32)| {
            heads + at_work().filter_map(|other| other.licences.get(licence)).sum::<i32>()
                > *shift.licences.get(licence).unwrap_or(&0)
        };
        let too_small =
            [shift.min_team, self.given.min_team].iter().flatten().any(|&least| job.team < least);
        let too_large =
            [shift.max_team, self.given.max_team].iter().flatten().any(|&most| job.team > most);
        [
            (
                "bays",
                self.given.bays.is_some_and(|bays| {
                    job.bays > 0 && at_work().map(|work| work.bays).sum::<i32>() >= bays
                }),
            ),
            ("licences", job.licences.iter().any(lacks)),
            ("workers", workers + job.team > shift.workers),
            ("max_teams", shift.max_teams.is_some_and(|most| at_work().count() >= most as usize)),
            ("team_limit", too_small || too_large),
        ]
    }
}
