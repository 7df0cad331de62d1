//! How a job goes on from duty to duty, where work may pause and teams may change size.

use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

use super::{Duty, Roster};
use crate::team::{Makeup, TeamOption, minutes_for};

/// A job may stand still for so long in all.
const LONGEST_PAUSE: i32 = 14 * MINUTES_PER_DAY;

/// All that decides what a job takes of each duty.
#[derive(Clone, Copy)]
pub(crate) struct Crewing {
    team: Makeup,
    needs: u16,
    /// That of the shift in which it is planned to start.
    clock: i16,
}

/// What a job takes of one duty. While it pauses it has no heads, and keeps only its bay.
#[derive(Clone, Copy)]
pub(crate) struct Share {
    pub(crate) heads: i32,
    pub(crate) needs: u16,
    pub(crate) extra: bool,
}

/// A time in which a job is worked on, by a team of one size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stint {
    pub start: Minute,
    pub end: Minute,
    pub team: i32,
}

impl Crewing {
    pub(crate) fn new(team: &TeamOption, planned_in: &Duty) -> Self {
        Self { team: team.makeup(), needs: team.needs, clock: planned_in.clock }
    }
}

impl Roster {
    /// A job pauses in a break, and while the station has too few for its team or its licences.
    #[inline]
    pub(crate) fn share(&self, duty: usize, Crewing { team, needs, clock }: Crewing) -> Share {
        let duty = &self.duties[duty];
        let size = if duty.clock == clock { team.size } else { team.handover_size };
        let is_there = || {
            !duty.is_break
                && size <= duty.heads + if team.extra { duty.extras } else { 0 }
                && self
                    .needs
                    .get(usize::from(needs))
                    .is_none_or(|needs| needs.are_held(duty, team.extra))
        };
        Share { heads: if !self.pauses || is_there() { size } else { 0 }, needs, extra: team.extra }
    }

    /// When `work` is done if it begins at `begin`, in the duty `first`. None if it would begin with a pause, or pause
    /// for too long.
    pub(crate) fn end_of(
        &self,
        crewing: Crewing,
        (first, begin): (usize, Minute),
        mut work: i32,
    ) -> Option<Minute> {
        let (mut from, mut paused) = (begin, 0);
        for duty in first.. {
            let (heads, until) = (self.share(duty, crewing).heads, self.duties[duty + 1].start);
            if heads == 0 {
                paused += until - from;
                if duty == first || paused > LONGEST_PAUSE {
                    break;
                }
            } else if minutes_for(work, heads) <= until - from {
                return Some(from + minutes_for(work, heads));
            }
            (work, from) = (work - heads * (until - from), until);
        }
        None
    }

    /// Of a job that is planned from `start` to `end`.
    pub(crate) fn stints(&self, team: &TeamOption, start: Minute, end: Minute) -> Vec<Stint> {
        let (first, mut stints) = (self.index_at(start), Vec::<Stint>::new());
        let crewing = Crewing::new(team, &self.duties[first]);
        for duty in (first..).take_while(|&duty| self.duties[duty].start < end) {
            let (from, until) =
                (self.duties[duty].start.max(start), self.duties[duty + 1].start.min(end));
            match (self.share(duty, crewing).heads, stints.last_mut()) {
                (0, _) => {}
                (heads, Some(last)) if (last.end, last.team) == (from, heads) => last.end = until,
                (heads, _) => stints.push(Stint { start: from, end: until, team: heads }),
            }
        }
        stints
    }
}
