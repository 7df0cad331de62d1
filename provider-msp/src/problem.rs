//! The provider's validated, immutable problem.

use jiff::{civil::Time, tz::TimeZone};
use serde::{Deserialize, Serialize};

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
    pub(crate) bays: usize,
    /// Workers limit the sum of the teams that begin in a shift, as in the paper.
    pub(crate) capacity_by_shift: bool,
    /// By start; there is at least one.
    pub(crate) shifts: Vec<Shift>,
}

#[derive(Clone, Copy)]
pub(crate) struct Shift {
    pub(crate) start: Time,
    pub(crate) workers: i32,
    pub(crate) cost_factor: f64,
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
    /// The teams that `station` can keep at work for a whole check, by size.
    pub(crate) fn crews(&self, station: &Station, workload_hours: f64) -> Vec<Crew> {
        let crew = |team: &Team| {
            let minutes = (60.0 * workload_hours / f64::from(team.size)).ceil();
            let crew = Crew {
                team: team.size,
                minutes: minutes as i32,
                labour: team.cost * (workload_hours / self.team_cost_hours),
            };
            (minutes <= MAX_WORK_MINUTES && station.can_keep(crew)).then_some(crew)
        };
        self.teams.iter().filter_map(crew).collect()
    }
}

impl Station {
    /// Whether, on an ordinary day, enough workers are on duty for long enough without a break.
    fn can_keep(&self, crew: Crew) -> bool {
        let staffed = |shift: &Shift| shift.workers >= crew.team;
        let minute =
            |shift: &Shift| i32::from(shift.start.hour()) * 60 + i32::from(shift.start.minute());
        let two_days = || self.shifts.iter().chain(&self.shifts);
        let mut stretch = 0;
        let long_enough = two_days().zip(two_days().skip(1)).any(|(shift, next)| {
            let length = (minute(next) - minute(shift)).rem_euclid(1440);
            stretch = if staffed(shift) { stretch + length } else { 0 };
            stretch >= crew.minutes
        });
        let any_will_do = self.capacity_by_shift && self.shifts.iter().any(staffed);
        self.bays > 0 && (long_enough || any_will_do || self.shifts.iter().all(staffed))
    }
}
