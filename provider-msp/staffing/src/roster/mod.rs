//! A station's shifts, laid out along the calendar, less what other customers have booked.

mod attendance;
mod booked;
mod dated;
mod duty;
mod needs;
mod room;
mod stints;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use tailpact_shared_model::Minute;

use crate::{
    people::Person,
    problem::{Licensed, Station},
    team::TeamOption,
};
pub use attendance::{Presence, presences};
pub use dated::{DatedShift, dated_shifts, unpaused_gap};
use duty::Crew;
pub use duty::Duty;
pub(crate) use duty::Member;
use needs::Needs;
pub(crate) use room::Covers;
pub use stints::Stint;
pub(crate) use stints::{Crewing, Share};

pub struct Roster {
    /// By start. The last but one is unlimited, so that any queue ends, and the last never starts.
    pub duties: Vec<Duty>,
    pub capacity_by_shift: bool,
    /// The kinds of work other than plain checks, from index 1 on.
    pub(crate) needs: Vec<Needs>,
    pub(crate) crews: Vec<Crew>,
    pub(crate) people: Arc<[Person]>,
    /// The licensed work that cannot be moved.
    pub(crate) fixed: Vec<Licensed>,
    /// Work stands still while its team cannot be there.
    pub(crate) pauses: bool,
}

impl Roster {
    pub fn new(station: &Station, first: Minute, last: Minute) -> Self {
        let mut roster = Self::of_shifts(station, first, last);
        booked::subtract(&mut roster, &station.booked);
        roster
    }

    /// With nothing booked.
    pub fn of_shifts(station: &Station, first: Minute, last: Minute) -> Self {
        let shifts = dated_shifts(station, first, last);
        let (mut duties, crews) = attendance::lay_out(station, &shifts);
        let end = shifts.last().map_or(first, |shift| shift.start + 1);
        duties.retain(|duty| duty.start < end);
        duties.extend([end, Minute::NEVER].map(Duty::unlimited));
        let during = |fixed: &&Licensed| fixed.work.end > duties[0].start && fixed.work.start < end;
        Self {
            fixed: station.licensed.iter().filter(during).cloned().collect(),
            duties,
            capacity_by_shift: station.capacity_by_shift,
            needs: Vec::new(),
            crews,
            people: station.people.clone(),
            pauses: station.pauses,
        }
    }

    /// Where the real shifts stop.
    pub fn end(&self) -> Minute {
        self.duties[self.duties.len() - 2].start
    }

    /// Whether a team that has the station to itself could begin between two times, and finish.
    pub(crate) fn can_keep(&self, team: TeamOption, from: Minute, until: Minute) -> bool {
        let begins = (self.index_at(from)..).map(|at| (at, self.duties[at].start.max(from)));
        let covers = Covers::default();
        begins.take_while(|begin| begin.1 <= until).any(|(first, begin)| {
            if self.pauses {
                let crewing = Crewing::new(&team, &self.duties[first]);
                let has_room = |duty| self.admits(duty, self.share(duty, crewing), &[], &covers);
                return self.end_of(crewing, (first, begin), team.work).is_some_and(|end| {
                    (first..).take_while(|&duty| self.duties[duty].start < end).all(has_room)
                });
            }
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
