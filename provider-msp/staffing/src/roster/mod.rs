//! A station's shifts, laid out along the calendar, less what other customers have booked.

mod booked;
mod needs;

use jiff::ToSpan;
use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

use crate::problem::{Station, TeamLimits, TeamOption};
use needs::Needs;

/// A shift on one day, or a part of one in which the booked work stays the same.
#[derive(Clone, Copy, Debug)]
pub struct Duty {
    pub start: Minute,
    pub opens_shift: bool,
    /// Its number among the station's shifts.
    pub shift: u16,
    pub workers: i32,
    pub bays: i32,
    pub teams: TeamLimits,
    pub cost_factor: f64,
}

impl Duty {
    /// How many visits may be in work at once.
    #[inline]
    pub fn places(&self) -> i32 {
        self.bays.min(self.teams.at_once)
    }

    pub fn unlimited(start: Minute) -> Self {
        let (workers, bays, teams) = (i32::MAX, i32::MAX, TeamLimits::NONE);
        Self { start, opens_shift: true, shift: u16::MAX, workers, bays, teams, cost_factor: 1.0 }
    }
}

pub struct Roster {
    /// By start. The last but one is unlimited, so that any queue ends, and the last never starts.
    pub duties: Vec<Duty>,
    pub capacity_by_shift: bool,
    /// The kinds of work other than plain checks, from index 1 on.
    pub(crate) needs: Vec<Needs>,
}

impl Roster {
    pub fn new(station: &Station, first: Minute, last: Minute) -> Self {
        let mut roster = Self::of_shifts(station, first, last);
        booked::subtract(&mut roster, &station.booked);
        roster
    }

    /// With nothing booked. A shift whose local start is skipped when the clocks go forward starts
    /// as much later as they jump. One whose start comes twice starts the first time.
    pub fn of_shifts(station: &Station, first: Minute, last: Minute) -> Self {
        let first_day = station.zone.to_datetime((first - 2 * MINUTES_PER_DAY).timestamp()).date();
        let days = first_day.series(1.day()).take(((last - first) / MINUTES_PER_DAY + 5) as usize);
        let mut duties: Vec<Duty> = days
            .flat_map(|day| station.calendar.on(day).iter().map(move |shift| (day, shift)))
            .filter_map(|(day, shift)| {
                let start = station.zone.to_ambiguous_timestamp(day.to_datetime(shift.start));
                Some(Duty {
                    start: Minute::containing(start.compatible().ok()?),
                    opens_shift: true,
                    shift: shift.number,
                    workers: shift.workers,
                    bays: station.bays,
                    teams: shift.teams,
                    cost_factor: shift.cost_factor,
                })
            })
            .collect();
        duties.sort_by_key(|duty| duty.start);
        let end = duties.last().map_or(first, |duty| duty.start + 1);
        duties.extend([end, Minute::NEVER].map(Duty::unlimited));
        Self { duties, capacity_by_shift: station.capacity_by_shift, needs: Vec::new() }
    }

    /// Where the real shifts stop.
    pub fn end(&self) -> Minute {
        self.duties[self.duties.len() - 2].start
    }

    /// Whether a team that has the station to itself could begin between two times, and finish.
    pub fn can_keep(&self, team: TeamOption, from: Minute, until: Minute) -> bool {
        let begins = (self.index_at(from)..).map(|at| (at, self.duties[at].start.max(from)));
        begins.take_while(|begin| begin.1 <= until).any(|(first, begin)| {
            let spanned =
                self.duties[first..].iter().take_while(|d| d.start < begin + team.minutes);
            spanned.enumerate().all(|(nth, duty)| {
                let staffed = duty.workers >= team.size || (self.capacity_by_shift && nth > 0);
                staffed
                    && self.has_place(duty, team.needs, std::iter::empty())
                    && duty.teams.admit(team.size)
            })
        })
    }

    /// The index of the duty that holds `moment`.
    pub fn index_at(&self, moment: Minute) -> usize {
        self.duties.partition_point(|duty| duty.start <= moment).saturating_sub(1)
    }

    pub fn at(&self, moment: Minute) -> &Duty {
        &self.duties[self.index_at(moment)]
    }
}

#[cfg(test)]
mod tests {
    use jiff::{civil::time, tz::TimeZone};

    use super::*;
    use crate::problem::{Calendar, Shift};

    fn shift_holding(moment: &str, hour: i8) -> String {
        let teams = TeamLimits::NONE;
        let shift =
            Shift { number: 0, start: time(hour, 30, 0, 0), workers: 1, cost_factor: 1.0, teams };
        let station = Station {
            licensed: Default::default(),
            earlier: Default::default(),
            airport: "DEN".to_owned(),
            zone: TimeZone::get("America/Denver").unwrap(),
            bays: 1,
            capacity_by_shift: false,
            calendar: Calendar { rosters: vec![vec![shift]], ..Calendar::default() },
            booked: Vec::new(),
        };
        let moment = moment.parse().unwrap();
        Roster::new(&station, moment, moment).at(moment).start.to_string()
    }

    #[test]
    fn shifts_follow_the_local_clock_when_it_changes() {
        assert_eq!(shift_holding("2008-03-08T20:00Z", 8), "2008-03-08T15:30:00Z");
        assert_eq!(shift_holding("2008-03-09T20:00Z", 8), "2008-03-09T14:30:00Z");
    }

    #[test]
    fn a_skipped_start_moves_forward_and_a_repeated_one_is_taken_the_first_time() {
        assert_eq!(shift_holding("2008-03-09T20:00Z", 2), "2008-03-09T09:30:00Z");
        assert_eq!(shift_holding("2008-11-02T20:00Z", 1), "2008-11-02T07:30:00Z");
    }
}
