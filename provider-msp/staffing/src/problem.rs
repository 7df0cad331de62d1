//! The provider's validated, immutable problem.

use std::{collections::BTreeMap, sync::Arc};

use jiff::{
    civil::{Date, Time},
    tz::TimeZone,
};
use tailpact_shared_model::{Minute, Visit, WorkPackage, name_key, same_airport};

use crate::{
    book::{BookedVisit, Readiness},
    findings::{Distribution, Findings},
    people::Person,
    shift_choice::{ChosenShift, Payroll, ShiftChoice},
    team::{Makeup, TeamOption, minutes_for},
};

/// A [`Case`](crate::case::Case) that has been found valid.
#[derive(Clone)]
pub struct Problem {
    pub(crate) handover: i32,
    #[doc(hidden)]
    pub late_cost_per_minute: f64,
    /// By size.
    pub(crate) teams: Vec<Team>,
    /// The workload that a team's cost is stated for.
    pub(crate) team_cost_hours: f64,
    /// By airport.
    #[doc(hidden)]
    pub stations: Vec<Station>,
    #[doc(hidden)]
    pub tolerance_percent: f64,
    /// No work starts before then.
    #[doc(hidden)]
    pub now: Option<Minute>,
    /// For each visit that gets another team or start than it had.
    pub(crate) change_cost: f64,
    /// What a search, but no plan, pays on top for that.
    pub(crate) reluctance: f64,
    pub(crate) resize_teams: bool,
    pub(crate) findings: Arc<Findings>,
    /// The oldest first.
    #[doc(hidden)]
    pub book: Arc<[BookedVisit]>,
    /// How much worse than it was promised a booked visit may be made.
    #[doc(hidden)]
    pub promise_tolerance: Readiness,
    pub(crate) payroll: Option<Payroll>,
    /// What an earlier plan or the book has chosen already.
    #[doc(hidden)]
    pub kept_shifts: Vec<ChosenShift>,
}

#[derive(Clone, Copy)]
pub(crate) struct Team {
    pub size: i32,
    pub(crate) cost: f64,
}

#[derive(Clone)]
pub struct Station {
    pub airport: String,
    pub zone: TimeZone,
    pub bays: i32,
    /// Workers limit the sum of the teams that begin in a shift, as in the paper.
    pub(crate) capacity_by_shift: bool,
    pub calendar: Calendar,
    /// If there are any, its teams are made of them.
    pub people: Arc<[Person]>,
    /// Work stands still while its team cannot be there.
    pub pauses: bool,
    /// The same, if it is planned by head counts although it has people.
    pub(crate) pauses_without_people: bool,
    /// By start.
    pub booked: Vec<Booked>,
    /// What else is known of that work, where it is confirmed or has begun.
    pub(crate) licensed: Vec<Licensed>,
    /// By tail and arrival, the team and the start of that plan's other visits.
    pub(crate) earlier: BTreeMap<(String, Minute), (Makeup, Minute)>,
}

/// Work that cannot be moved, with the licensed heads that are in it.
#[derive(Clone)]
pub(crate) struct Licensed {
    pub(crate) work: Booked,
    /// Empty if its people are not to be listed.
    pub(crate) tail: String,
    pub(crate) licences: BTreeMap<String, i32>,
}

/// Which shifts start on which day.
#[derive(Clone, Default)]
pub struct Calendar {
    /// Each by start, and none empty. The first is that of an ordinary day.
    pub(crate) rosters: Vec<Vec<Shift>>,
    /// Indices into `rosters`. Weekdays count from Monday.
    pub(crate) weekdays: [usize; 7],
    pub(crate) dates: BTreeMap<Date, usize>,
    /// For each shift, by its number: how many hold each licence.
    pub licences: Vec<BTreeMap<String, i32>>,
    /// And each of its breaks' local time and minutes.
    pub(crate) breaks: Vec<Vec<(Time, i32)>>,
    /// Of the shifts that have one, as they were first spelt.
    pub names: Vec<String>,
    /// The shifts whose heads are still to be chosen. Until then they have their most, and their first times.
    pub(crate) choices: Vec<ShiftChoice>,
    /// For each roster that is one date's copy of a stated one, by its index: that one's index, and the date.
    pub(crate) copies: BTreeMap<usize, (usize, Date)>,
}

/// Another customer's work, or in a re-plan work that has begun.
#[derive(Clone, Copy)]
pub struct Booked {
    pub start: Minute,
    pub end: Minute,
    pub workers: i32,
    pub bays: i32,
}

/// On the teams at work in a shift.
#[derive(Clone, Copy, Debug)]
pub struct TeamLimits {
    pub smallest: i32,
    pub largest: i32,
    pub at_once: i32,
}

#[derive(Clone, Copy)]
pub struct Shift {
    /// Among all of its station's.
    pub number: u16,
    /// An index into the calendar's names.
    pub name: Option<u16>,
    pub(crate) start: Time,
    /// Without one, it lasts until the next starts.
    pub(crate) end: Option<Time>,
    /// Where the station has people, only what a roster is to cover.
    pub workers: i32,
    pub(crate) cost_factor: f64,
    pub teams: TeamLimits,
}

/// No check may take longer than two weeks, unless it is booked for longer.
const MAX_WORK_MINUTES: i32 = 20_160;

/// What a job is, for choosing its team.
#[derive(Clone, Copy)]
pub(crate) struct Workload<'a> {
    pub(crate) hours: f64,
    pub(crate) package: Option<&'a WorkPackage>,
    /// What [`Roster::note_needs`](crate::roster::Roster::note_needs) made of the package.
    pub(crate) needs: u16,
    pub(crate) booked_minutes: i32,
    /// Worker-minutes that are behind it.
    pub(crate) done: i32,
}

impl Workload<'_> {
    pub(crate) fn plain(hours: f64) -> Self {
        Self { hours, package: None, needs: 0, booked_minutes: 0, done: 0 }
    }
}

impl Problem {
    /// The team and the start that `visit` had in the earlier plan.
    #[doc(hidden)]
    pub fn earlier(&self, visit: &Visit) -> Option<(Makeup, Minute)> {
        let station = self.stations.iter().find(|station| {
            !station.earlier.is_empty() && same_airport(&station.airport, &visit.station)
        })?;
        station.earlier.get(&(visit.tail.clone(), visit.arrival)).copied()
    }

    /// What `station` never has for `work`, in words that give away no roster.
    pub(crate) fn lack(&self, station: &Station, work: &WorkPackage) -> Option<String> {
        let is_held = |licence: &String, heads: i32| {
            let holders = station.people.iter().filter(|person| person.licences.contains(licence));
            match station.people.is_empty() {
                true => {
                    station.calendar.licences.iter().any(|shift| shift.get(licence) >= Some(&heads))
                }
                false => holders.count() as i32 >= heads,
            }
        };
        let (smallest, largest) =
            (work.licences.values().copied().max().unwrap_or(1), work.max_team.unwrap_or(i32::MAX));
        if let Some((licence, heads)) =
            work.licences.iter().find(|(licence, heads)| !is_held(licence, **heads))
        {
            Some(format!("no shift at the station has {heads} with the licence {licence:?}"))
        } else if work.hangar && station.bays == 0 {
            Some("the station has no bay".to_owned())
        } else if !self.teams.iter().any(|team| (smallest..=largest).contains(&team.size)) {
            Some(
                "the provider offers no team size that suits the work's licences and max_team"
                    .to_owned(),
            )
        } else {
            None
        }
    }

    /// The teams that are `possible` for a check at `station`, by size. Of one size, the simplest comes first.
    pub(crate) fn team_options(
        &self,
        station: &Station,
        work: Workload,
        possible: impl Fn(TeamOption) -> bool,
    ) -> Vec<TeamOption> {
        // One engineer may hold every licence.
        let smallest =
            work.package.and_then(|package| package.licences.values().copied().max()).unwrap_or(0);
        let largest = work.package.and_then(|package| package.max_team).unwrap_or(i32::MAX);
        let sizes = || self.teams.iter().filter(|team| (smallest..=largest).contains(&team.size));
        // In binary, 8.3 hours come to a hair over their 498 minutes.
        let worker_minutes = ((60.0 * work.hours - 1e-8).ceil() as i32 - work.done).max(1);
        let with_findings = 1.0 + self.findings.of(work.package).map_or(0.0, Distribution::mean);
        let labour = |team: &Team| team.cost * (work.hours / self.team_cost_hours) * with_findings;
        let has_extras = station.people.iter().any(Person::is_ever_extra);
        let resizes = self.resize_teams && station.calendar.has_handovers();
        let mut options = Vec::new();
        for team in sizes() {
            let others = sizes().filter(|other| resizes && other.size != team.size);
            for handed_to in [team].into_iter().chain(others) {
                let minutes = minutes_for(worker_minutes, team.size.max(handed_to.size));
                let option = |extra| TeamOption {
                    size: team.size,
                    handover_size: handed_to.size,
                    extra,
                    needs: work.needs,
                    work: worker_minutes,
                    least_minutes: minutes,
                    minutes,
                    labour: labour(team),
                    handover_labour: labour(handed_to),
                };
                let slowest = minutes_for(worker_minutes, team.size.min(handed_to.size));
                if slowest <= MAX_WORK_MINUTES.max(work.booked_minutes) {
                    let each = [false].into_iter().chain(has_extras.then_some(true)).map(option);
                    options.extend(each.filter(|&option| possible(option)));
                }
            }
        }
        options
    }
}

impl Calendar {
    /// An index into `names`. Letter case and spaces do not count.
    pub fn shift_named(&self, name: &str) -> Option<u16> {
        self.names
            .iter()
            .position(|known| name_key(known) == name_key(name))
            .map(|index| index as u16)
    }

    /// Whether any shift states heads.
    pub fn counts_heads(&self) -> bool {
        let is_stated =
            |shift: &&Shift| self.choices.iter().all(|choice| choice.number != shift.number);
        self.rosters
            .iter()
            .flatten()
            .filter(is_stated)
            .any(|shift| shift.workers > 0 || !self.licences[usize::from(shift.number)].is_empty())
    }

    fn has_handovers(&self) -> bool {
        self.rosters.iter().flatten().any(|shift| shift.start != self.rosters[0][0].start)
    }

    pub fn on(&self, date: Date) -> &[Shift] {
        &self.rosters[self.roster_on(date)]
    }

    pub(crate) fn roster_on(&self, date: Date) -> usize {
        let weekday = self.weekdays[date.weekday().to_monday_zero_offset() as usize];
        self.dates.get(&date).copied().unwrap_or(weekday)
    }
}

impl TeamLimits {
    pub const NONE: Self = Self { smallest: 0, largest: i32::MAX, at_once: i32::MAX };

    #[inline]
    pub(crate) fn admit(&self, team: i32) -> bool {
        self.smallest <= team && team <= self.largest
    }
}
