//! The work that has been placed at a station, and where more fits.

use tailpact_shared_model::Minute;

use crate::{problem::TeamOption, roster::Roster, subproblem::Assignment};

pub(super) struct Load<'a> {
    pub(super) roster: &'a Roster,
    pub(super) placed: Vec<Assignment>,
}

impl<'a> Load<'a> {
    pub(super) fn new(roster: &'a Roster) -> Self {
        Self { roster, placed: Vec::new() }
    }

    /// The first start from `from` on at which `team` has room until it is done, if that is by `until`.
    pub(super) fn earliest(
        &self,
        team: TeamOption,
        from: Minute,
        until: Minute,
    ) -> Option<Assignment> {
        let mut wish = Assignment { team, start: from };
        while wish.end() <= until {
            match self.obstacle(wish) {
                Some(past_it) => wish.start = past_it,
                None => return Some(wish),
            }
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
