//! The provider's validated, immutable problem.

use std::collections::BTreeMap;

use jiff::{
    civil::{Date, Time},
    tz::TimeZone,
};
use serde::{Deserialize, Serialize};
use tailpact_shared_model::Minute;

pub(crate) struct Problem {
    pub(crate) handover: i32,
    pub(crate) late_cost_per_minute: f64,
    /// By size.
    pub(crate) teams: Vec<Team>,
    /// The workload that a team's cost is stated for.
    pub(crate) team_cost_hours: f64,
    /// By airport.
    pub(crate) stations: Vec<Station>,
    pub(crate) tolerance_percent: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Team {
    pub(crate) size: i32,
    pub(crate) cost: f64,
}

pub(crate) struct Station {
    pub(crate) airport: String,
    pub(crate) zone: TimeZone,
    pub(crate) bays: i32,
    /// Workers limit the sum of the teams that begin in a shift, as in the paper.
    pub(crate) capacity_by_shift: bool,
    pub(crate) calendar: Calendar,
    /// By start.
    pub(crate) booked: Vec<Booked>,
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
pub(crate) struct Booked {
    pub(crate) start: Minute,
    pub(crate) end: Minute,
    pub(crate) workers: i32,
    pub(crate) bays: i32,
}

/// On the teams at work in a shift.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TeamLimits {
    pub(crate) smallest: i32,
    pub(crate) largest: i32,
    pub(crate) at_once: i32,
}

#[derive(Clone, Copy)]
pub(crate) struct Shift {
    pub(crate) start: Time,
    pub(crate) workers: i32,
    pub(crate) cost_factor: f64,
    pub(crate) teams: TeamLimits,
}

/// One way to do a check.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Crew {
    pub(crate) team: i32,
    pub(crate) minutes: i32,
    /// Before the shift's cost factor.
    pub(crate) labour: f64,
}

/// No check may take longer than two weeks.
const MAX_WORK_MINUTES: f64 = 20_160.0;

impl Problem {
    /// The teams that are `possible` for a check, by size.
    pub(crate) fn crews(&self, workload_hours: f64, possible: impl Fn(Crew) -> bool) -> Vec<Crew> {
        let crew = |team: &Team| {
            let minutes = (60.0 * workload_hours / f64::from(team.size)).ceil();
            let crew = Crew {
                team: team.size,
                minutes: minutes as i32,
                labour: team.cost * (workload_hours / self.team_cost_hours),
            };
            (minutes <= MAX_WORK_MINUTES && possible(crew)).then_some(crew)
        };
        self.teams.iter().filter_map(crew).collect()
    }
}

impl Calendar {
    pub(crate) fn on(&self, date: Date) -> &[Shift] {
        let weekday = self.weekdays[date.weekday().to_monday_zero_offset() as usize];
        &self.rosters[self.dates.get(&date).copied().unwrap_or(weekday)]
    }
}

impl TeamLimits {
    pub(crate) const NONE: Self = Self { smallest: 0, largest: i32::MAX, at_once: i32::MAX };

    #[inline]
    pub(crate) fn admit(&self, team: i32) -> bool {
        self.smallest <= team && team <= self.largest
    }
}
