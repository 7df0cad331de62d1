//! A station's shifts and booked work.

use std::{
    cell::RefCell,
    collections::{BTreeMap, BTreeSet, HashMap},
    rc::Rc,
};

use jiff::{
    ToSpan,
    civil::{Date, Time},
    tz::TimeZone,
};
use tailpact_proto::provider::v1 as provider;
use tailpact_shared_model::{MINUTES_PER_DAY, Minute, name_key, same_airport};

use super::{
    attendance::{Dated, Person, people_at},
    minute,
};

/// Where work may pause, it is a part of a shift in which the same people are there.
#[derive(Clone)]
pub(super) struct Shift {
    pub(super) start: Minute,
    /// The local time at which the last shift began.
    pub(super) clock: Time,
    pub(super) is_break: bool,
    /// By their positions at the station, each with their price for an hour if they are extra.
    pub(super) people: Rc<[(usize, Option<f64>)]>,
    /// Without the extras.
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
    /// The local start of the shift that has `team`, and the team of all others.
    pub(super) handover: Option<(Time, i32)>,
    pub(super) extra: bool,
    /// It is another customer's or has begun, and takes its workers whatever happens.
    pub(super) is_fixed: bool,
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

pub(super) fn clock(text: &str) -> Time {
    let mut parts = text.split(':').map(|part| part.trim().parse().unwrap_or(0));
    Time::new(parts.next().unwrap_or(0), parts.next().unwrap_or(0), 0, 0).unwrap_or_default()
}

impl Shift {
    fn whole(&Dated { given, start, .. }: &Dated) -> Self {
        Self {
            start,
            clock: clock(&given.start),
            is_break: false,
            people: Rc::default(),
            workers: given.workers(),
            cost_factor: given.cost_factor.unwrap_or(1.0),
            min_team: given.min_team,
            max_team: given.max_team,
            max_teams: given.max_teams,
            licences: by_key(&given.licences).into(),
        }
    }
}

impl Booked {
    fn job(&self) -> Job<'_> {
        Job {
            begin: self.begin,
            end: self.end,
            team: self.team,
            handover: None,
            extra: false,
            is_fixed: true,
            bays: self.needs.bays,
            licences: &self.needs.licences,
        }
    }
}

pub(super) struct Station {
    pub(super) given: provider::Station,
    pub(super) capacity_by_shift: bool,
    pub(super) people: Vec<Person>,
    pub(super) pauses: bool,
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
                    team: earlier.team.max(earlier.handover_team()),
                    needs: Needs { bays: hangar.into(), licences, max_team: None },
                }
            });
        let mut booked = Vec::from_iter(booked.chain(begun));
        booked.sort_by_key(|work| work.begin);
        let (people, rosters) = (people_at(&given.airport, case), given.rosters.iter());
        let mut shifts = given.shifts.iter().chain(rosters.flat_map(|roster| &roster.shifts));
        let has_gaps = shifts.any(|shift| !shift.end.is_empty() || !shift.breaks.is_empty());
        Self {
            pauses: case.pauses || case.resize_teams || has_gaps || !people.is_empty(),
            people,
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
        let dated = self.dated_around(TimeZone::UTC.to_datetime(day.timestamp()).date());
        match self.pauses {
            true => self.parts(&dated, day).into(),
            false => dated.iter().map(Shift::whole).collect(),
        }
    }

    pub(super) fn dated_on(&self, date: Date) -> impl Iterator<Item = Dated<'_>> {
        self.dated_around(date).into_iter().filter(move |shift| shift.date == date)
    }

    /// By start.
    fn dated_around(&self, date: Date) -> Vec<Dated<'_>> {
        let mut dated = Vec::new();
        for date in (-4..=4).map(|days: i32| date.saturating_add(days.days())) {
            for given in self.shifts_on(date) {
                let start = self
                    .zone
                    .to_timestamp(date.to_datetime(clock(&given.start)))
                    .map(Minute::containing);
                dated.extend(start.map(|start| Dated { given, date, start, end: start }));
            }
        }
        dated.sort_by_key(|shift| shift.start);
        let starts = Vec::from_iter(dated.iter().map(|shift| shift.start));
        for shift in &mut dated {
            shift.end = match &*shift.given.end {
                "" => {
                    starts.iter().copied().find(|&next| next > shift.start).unwrap_or(shift.start)
                }
                end => self.next_at(shift, end),
            };
        }
        dated
    }

    /// When the local clock first shows `time` after the start of `shift`.
    fn next_at(&self, shift: &Dated, time: &str) -> Minute {
        let date =
            shift.date.saturating_add(i32::from(clock(time) <= clock(&shift.given.start)).days());
        self.zone
            .to_timestamp(date.to_datetime(clock(time)))
            .map_or(shift.start, Minute::containing)
    }

    /// Of `day`, with one before and one after it.
    fn parts(&self, shifts: &[Dated], day: Minute) -> Vec<Shift> {
        let breaks = Vec::from_iter(shifts.iter().flat_map(|shift| {
            shift.given.breaks.iter().map(|pause| {
                let start = self.next_at(shift, &pause.start);
                [start, shift.end.min(start + pause.minutes())]
            })
        }));
        let spells = Vec::from_iter(self.people.iter().map(|person| person.spells(shifts)));
        let times =
            (shifts.iter().map(|shift| [shift.start, shift.end]).chain(breaks.iter().copied()))
                .chain(spells.iter().flatten().map(|spell| [spell.0, spell.1]))
                .chain(self.people.iter().flat_map(Person::times_away));
        let cuts = Vec::from_iter(BTreeSet::from_iter(times.flatten()));
        let [first, last] =
            [day, day + MINUTES_PER_DAY].map(|time| cuts.partition_point(|&cut| cut <= time));
        let part = |&start: &Minute| {
            let holds = |[from, until]: [Minute; 2]| (from..until).contains(&start);
            let open = shifts.iter().filter(|shift| holds([shift.start, shift.end]));
            let there = |at: usize| {
                let prices = spells[at]
                    .iter()
                    .filter(|spell| holds([spell.0, spell.1]))
                    .map(|spell| spell.2);
                let price = prices.reduce(|one, other| one.and(other))?;
                (!self.people[at].times_away().any(holds)).then_some((at, price))
            };
            let people: Rc<[_]> = (0..self.people.len()).filter_map(there).collect();
            let (mut workers, mut licences) =
                (people.iter().filter(|person| person.1.is_none()).count() as i32, BTreeMap::new());
            for shift in open.filter(|_| self.people.is_empty()) {
                workers += shift.given.workers();
                by_key(&shift.given.licences)
                    .into_iter()
                    .for_each(|(licence, heads)| *licences.entry(licence).or_default() += heads);
            }
            let begun = shifts.iter().rfind(|shift| shift.start <= start).unwrap_or(&shifts[0]);
            Shift {
                start,
                is_break: breaks.iter().copied().any(holds),
                people,
                workers,
                licences: licences.into(),
                ..Shift::whole(begun)
            }
        };
        cuts[first - 1..=last].iter().map(part).collect()
    }

    /// The heads that work on `job` in `shift`. None do in a break, or while there are too few for it.
    pub(super) fn heads(&self, job: &Job, shift: &Shift) -> i32 {
        let team = job
            .handover
            .filter(|&(clock, _)| clock != shift.clock)
            .map_or(job.team, |(_, team)| team);
        if !self.pauses || job.is_fixed {
            return team;
        }
        let callable = || shift.people.iter().filter(|person| job.extra || person.1.is_none());
        let is_held = |(licence, &heads): (&String, &i32)| {
            let holders =
                callable().filter(|person| self.people[person.0].licences.contains(licence));
            heads <= holders.count() as i32 + shift.licences.get(licence).unwrap_or(&0)
        };
        let is_there = team <= shift.workers.max(callable().count() as i32)
            && job.licences.iter().all(is_held);
        if is_there && !shift.is_break { team } else { 0 }
    }

    /// Each part of a shift in which `job` is worked on, with its heads, until `work` is done in worker-minutes. None if
    /// it begins with a pause, or pauses for over 14 days.
    pub(super) fn stints(&self, job: &Job, mut work: i32) -> Option<Vec<(Minute, Minute, i32)>> {
        let (mut stints, mut now, mut paused) = (Vec::new(), job.begin, 0);
        while work > 0 {
            let (shift, next) = self.shift_at(now);
            let heads = self.heads(job, &shift);
            paused += if heads == 0 { next - now } else { 0 };
            if heads > 0 {
                stints.push((now, next.min(now + (work + heads - 1) / heads), heads));
            } else if now == job.begin || paused > 14 * MINUTES_PER_DAY {
                return None;
            }
            (work, now) = (work - heads * (next - now), next);
        }
        Some(stints)
    }

    fn shifts_on(&self, date: Date) -> &[provider::Shift] {
        roster_on(&self.given, date)
            .checked_sub(1)
            .map_or(&self.given.shifts, |at| &self.given.rosters[at].shifts)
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

/// 0 for the ordinary shifts; otherwise which of its rosters, from 1.
pub(super) fn roster_on(station: &provider::Station, date: Date) -> usize {
    let weekday = date.strftime("%a").to_string().to_lowercase();
    let on_date = |text: &String| Date::strptime("%Y-%m-%d", text).is_ok_and(|day| day == date);
    let on_day = |day: &String| day.to_lowercase().starts_with(&weekday);
    (station.rosters.iter().position(|roster| roster.dates.iter().any(on_date)))
        .or_else(|| station.rosters.iter().position(|roster| roster.days.iter().any(on_day)))
        .map_or(0, |at| at + 1)
}
