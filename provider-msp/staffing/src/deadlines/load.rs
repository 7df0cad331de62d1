//! The work that has been placed at a station, and where more fits.

use tailpact_shared_model::Minute;

use crate::{
    roster::{Covers, Crewing, Roster},
    subproblem::Assignment,
    team::TeamOption,
};

pub(super) struct Load<'a> {
    pub(super) roster: &'a Roster,
    pub(super) placed: Vec<Assignment>,
    pub(super) covers: Covers,
}

impl<'a> Load<'a> {
    pub(super) fn new(roster: &'a Roster) -> Self {
        Self { roster, placed: Vec::new(), covers: Covers::default() }
    }

    /// The first start from `from` on at which `team` has room until it is done, if that is by `until`.
    pub(super) fn earliest(
        &self,
        team: TeamOption,
        from: Minute,
        until: Minute,
    ) -> Option<Assignment> {
        if self.roster.pauses {
            return self.earliest_in_stints(team, from, until);
        }
        let mut wish = Assignment { team, start: from };
        while wish.end() <= until {
            match self.obstacle(wish) {
                Some(past_it) => wish.start = past_it,
                None => return Some(wish),
            }
        }
        None
    }

    /// The same, where work may pause.
    fn earliest_in_stints(
        &self,
        mut team: TeamOption,
        mut start: Minute,
        until: Minute,
    ) -> Option<Assignment> {
        let roster = self.roster;
        while start + team.least_minutes <= until {
            let first = roster.index_at(start);
            let (crewing, next_duty) =
                (Crewing::new(&team, &roster.duties[first]), roster.duties[first + 1].start);
            start =
                match roster.end_of(crewing, (first, start), team.work).filter(|&end| end <= until)
                {
                    Some(end) => match self.relief(crewing, start, end) {
                        // In the next shift a team that changes size takes other room.
                        Some(relief) if team.is_resized() => relief.min(next_duty),
                        Some(relief) => relief,
                        None => {
                            team.minutes = end - start;
                            return Some(Assignment { team, start });
                        }
                    },
                    None => next_duty,
                };
        }
        None
    }

    /// If a job has no room at some moment from `start` to `end`, when that may next change.
    fn relief(&self, crewing: Crewing, start: Minute, end: Minute) -> Option<Minute> {
        let (roster, mut moment, mut shares) = (self.roster, start, Vec::new());
        while moment < end {
            let duty = roster.index_at(moment);
            let in_work =
                self.placed.iter().filter(|other| other.start <= moment && moment < other.end());
            shares.clear();
            shares.extend(in_work.clone().map(|other| {
                roster.share(duty, Crewing::new(&other.team, roster.at(other.start)))
            }));
            let next_duty = roster.duties[duty + 1].start;
            if !roster.admits(duty, roster.share(duty, crewing), &shares, &self.covers) {
                return Some(in_work.map(Assignment::end).fold(next_duty, Ord::min));
            }
            moment = self
                .placed
                .iter()
                .map(|other| other.start)
                .filter(|&next| next > moment)
                .fold(next_duty, Ord::min);
        }
        None
    }

    /// If `wish` does not fit, the next start that might.
    fn obstacle(&self, wish: Assignment) -> Option<Minute> {
        let (duties, first) = (&self.roster.duties, self.roster.index_at(wish.start));
        let by_shift = self.roster.capacity_by_shift;
        if by_shift && self.begun_in_shift(first) + wish.team.size > duties[first].workers {
            return Some(duties[first + 1].start);
        }
        // Room shrinks only as a duty or a job begins, and grows only as one ends.
        let mut moment = wish.start;
        let mut duty = first;
        while moment < wish.end() {
            let (mut busy, mut jobs, mut relief, mut next) =
                (0, 0, duties[duty + 1].start, duties[duty + 1].start);
            for other in &self.placed {
                if other.start > moment {
                    next = next.min(other.start);
                } else if other.end() > moment {
                    (busy, jobs, relief) =
                        (busy + other.team.size, jobs + 1, relief.min(other.end()));
                }
            }
            let present = &duties[duty];
            let staffed = by_shift || busy + wish.team.size <= present.workers;
            let in_work =
                self.placed.iter().filter(|other| other.start <= moment && moment < other.end());
            let has_place = match self.roster.needs.is_empty() {
                true => jobs < present.places(),
                false => self.roster.has_place(
                    present,
                    wish.team.needs,
                    in_work.map(|other| other.team.needs),
                ),
            };
            if !staffed || !has_place || !present.teams.admit(wish.team.size) {
                return Some(relief);
            }
            duty += usize::from(next == duties[duty + 1].start);
            moment = next;
        }
        None
    }

    fn begun_in_shift(&self, duty: usize) -> i32 {
        let duties = &self.roster.duties;
        let opened =
            duties[..=duty].iter().rfind(|duty| duty.opens_shift).unwrap_or(&duties[0]).start;
        let closed = duties[duty + 1..]
            .iter()
            .find(|duty| duty.opens_shift)
            .map_or(Minute::NEVER, |next| next.start);
        self.placed
            .iter()
            .filter(|other| (opened..closed).contains(&other.start))
            .map(|other| other.team.size)
            .sum()
    }

    /// The minutes of work that workers could still do between two times.
    pub(super) fn free_minutes(&self, from: Minute, until: Minute) -> i64 {
        let within = |start: Minute, end: Minute, workers: i32| {
            i64::from((end.min(until) - start.max(from)).max(0)) * i64::from(workers.max(0))
        };
        let duties = self.roster.duties[self.roster.index_at(from)..]
            .windows(2)
            .take_while(|pair| pair[0].start < until);
        let on_duty: i64 =
            duties.map(|pair| within(pair[0].start, pair[1].start, pair[0].workers)).sum();
        on_duty
            - self
                .placed
                .iter()
                .map(|other| within(other.start, other.end(), other.team.size))
                .sum::<i64>()
    }
}
