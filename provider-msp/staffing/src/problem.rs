//! The provider's validated, immutable problem.

use std::collections::BTreeMap;

use jiff::{
    civil::{Date, Time},
    tz::TimeZone,
};
use tailpact_shared_model::Minute;

/// A [`Case`](crate::case::Case) that has been found valid.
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
}

#[derive(Clone, Copy)]
pub(crate) struct Team {
    pub size: i32,
    pub(crate) cost: f64,
}

pub struct Station {
    pub airport: String,
    pub zone: TimeZone,
    pub bays: i32,
    /// Workers limit the sum of the teams that begin in a shift, as in the paper.
    pub(crate) capacity_by_shift: bool,
    pub(crate) calendar: Calendar,
    /// By start.
    pub booked: Vec<Booked>,
}

/// Which shifts start on which day.
#[derive(Default)]
pub(crate) struct Calendar {
    /// Each by start, and none empty. The first is that of an ordinary day.
    pub(crate) rosters: Vec<Vec<Shift>>,
    /// Indices into `rosters`. Weekdays count from Monday.
    pub(crate) weekdays: [usize; 7],
    pub(crate) dates: BTreeMap<Date, usize>,
}

/// Another customer's work.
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
}

/// No check may take longer than two weeks.
const MAX_WORK_MINUTES: f64 = 20_160.0;

impl Problem {
    /// The teams that are `possible` for a check, by size.
    pub(crate) fn team_options(
        &self,
        workload_hours: f64,
        possible: impl Fn(TeamOption) -> bool,
    ) -> Vec<TeamOption> {
        let option = |team: &Team| {
            // In binary, 8.3 hours come to a hair over their 498 minutes.
            let minutes = (60.0 * workload_hours / f64::from(team.size) - 1e-9).ceil();
            let option = TeamOption {
                size: team.size,
                minutes: minutes as i32,
                labour: team.cost * (workload_hours / self.team_cost_hours),
            };
            (minutes <= MAX_WORK_MINUTES && possible(option)).then_some(option)
        };
        self.teams.iter().filter_map(option).collect()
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
