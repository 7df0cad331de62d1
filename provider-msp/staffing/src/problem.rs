//! The provider's validated, immutable problem.

use std::collections::BTreeMap;

use jiff::{
    civil::{Date, Time},
    tz::TimeZone,
};
use tailpact_shared_model::{Minute, Visit, WorkPackage, same_airport};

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
    pub(crate) calendar: Calendar,
    /// By start.
    pub booked: Vec<Booked>,
    /// The licensed heads that are in that work, where it is confirmed or has begun.
    pub(crate) licensed: Vec<(Booked, BTreeMap<String, i32>)>,
    /// By tail and arrival, the team and the start of that plan's other visits.
    pub(crate) earlier: BTreeMap<(String, Minute), (i32, Minute)>,
}

/// Which shifts start on which day.
#[derive(Clone, Default)]
pub(crate) struct Calendar {
    /// Each by start, and none empty. The first is that of an ordinary day.
    pub(crate) rosters: Vec<Vec<Shift>>,
    /// Indices into `rosters`. Weekdays count from Monday.
    pub(crate) weekdays: [usize; 7],
    pub(crate) dates: BTreeMap<Date, usize>,
    /// For each shift, by its number: how many hold each licence.
    pub(crate) licences: Vec<BTreeMap<String, i32>>,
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
pub(crate) struct Shift {
    /// Among all of its station's.
    pub(crate) number: u16,
    pub(crate) start: Time,
    pub workers: i32,
    pub(crate) cost_factor: f64,
    pub(crate) teams: TeamLimits,
}

/// One way to do a check.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TeamOption {
    pub size: i32,
    pub minutes: i32,
    /// Before the shift's cost factor.
    pub labour: f64,
    /// An index into its roster's needs; 0 for a plain check.
    pub needs: u16,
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
}

impl Workload<'_> {
    pub(crate) fn plain(hours: f64) -> Self {
        Self { hours, package: None, needs: 0, booked_minutes: 0 }
    }
}

impl Problem {
    /// The team and the start that `visit` had in the earlier plan.
    #[doc(hidden)]
    pub fn earlier(&self, visit: &Visit) -> Option<(i32, Minute)> {
        let station = self.stations.iter().find(|station| {
            !station.earlier.is_empty() && same_airport(&station.airport, &visit.station)
        })?;
        station.earlier.get(&(visit.tail.clone(), visit.arrival)).copied()
    }

    /// What `station` never has for `work`, in words that give away no roster.
    pub(crate) fn lack(&self, station: &Station, work: &WorkPackage) -> Option<String> {
        let is_held = |licence: &String, heads: i32| {
            station.calendar.licences.iter().any(|shift| shift.get(licence) >= Some(&heads))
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

    /// The teams that are `possible` for a check, by size.
    pub(crate) fn team_options(
        &self,
        work: Workload,
        possible: impl Fn(TeamOption) -> bool,
    ) -> Vec<TeamOption> {
        // One engineer may hold every licence.
        let smallest =
            work.package.and_then(|package| package.licences.values().copied().max()).unwrap_or(0);
        let largest = work.package.and_then(|package| package.max_team).unwrap_or(i32::MAX);
        let option = |team: &Team| {
            // In binary, 8.3 hours come to a hair over their 498 minutes.
            let minutes = (60.0 * work.hours / f64::from(team.size) - 1e-9).ceil() as i32;
            let labour = team.cost * (work.hours / self.team_cost_hours);
            let option = TeamOption { size: team.size, minutes, labour, needs: work.needs };
            (minutes <= MAX_WORK_MINUTES.max(work.booked_minutes) && possible(option))
                .then_some(option)
        };
        self.teams
            .iter()
            .filter(|team| (smallest..=largest).contains(&team.size))
            .filter_map(option)
            .collect()
    }
}

impl Calendar {
    pub(crate) fn on(&self, date: Date) -> &[Shift] {
        let weekday = self.weekdays[date.weekday().to_monday_zero_offset() as usize];
        &self.rosters[self.dates.get(&date).copied().unwrap_or(weekday)]
    }
}

impl TeamLimits {
    pub const NONE: Self = Self { smallest: 0, largest: i32::MAX, at_once: i32::MAX };

    #[inline]
    pub(crate) fn admit(&self, team: i32) -> bool {
        self.smallest <= team && team <= self.largest
    }
}
