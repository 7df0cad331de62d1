//! Takes other customers' work out of a roster.

use std::{collections::BTreeMap, ops::Range};

use tailpact_shared_model::Minute;

use super::{Duty, Roster};
use crate::problem::Booked;

/// What is left goes below zero where more is booked than the station has.
pub(super) fn subtract(roster: &mut Roster, booked: &[Booked]) {
    let (first, end) = (roster.duties[0].start, roster.end());
    let booked: Vec<_> =
        booked.iter().filter(|work| work.end > first && work.start < end).collect();
    if booked.is_empty() {
        return;
    }
    if roster.capacity_by_shift {
        for work in booked.iter().filter(|work| work.start >= first) {
            let shift = roster.index_at(work.start);
            roster.duties[shift].workers -= work.workers;
        }
    }
    let mut cuts: Vec<_> = booked.iter().flat_map(|work| [work.start, work.end]).collect();
    cuts.retain(|&cut| first < cut && cut < end && roster.at(cut).start != cut);
    cuts.sort_unstable();
    cuts.dedup();
    let part = |&start| Duty { start, opens_shift: false, ..*roster.at(start) };
    let parts: Vec<Duty> = cuts.iter().map(part).collect();
    roster.duties.extend(parts);
    roster.duties.sort_by_key(|duty| duty.start);
    for work in booked {
        let workers = if roster.capacity_by_shift { 0 } else { work.workers };
        let from = roster.index_at(work.start);
        for duty in roster.duties[from..].iter_mut().take_while(|d| d.start < work.end.min(end)) {
            duty.workers -= workers;
            duty.bays -= work.bays;
            duty.teams.at_once -= 1;
        }
    }
}

impl Roster {
    /// The heads and the holders of licences that such work is short of, summed over the duties that start in `time`.
    pub(crate) fn lacking(&self, time: Range<Minute>) -> i32 {
        let lacking = |duty: &Duty| {
            let mut wanted = BTreeMap::<&String, i32>::new();
            let in_work = self
                .fixed
                .iter()
                .filter(|fixed| (fixed.work.start..fixed.work.end).contains(&duty.start));
            for (licence, heads) in in_work.flat_map(|fixed| &fixed.licences) {
                *wanted.entry(licence).or_default() += heads;
            }
            let held = |licence: &String| {
                self.crews.get(duty.crew as usize)?.held.get(licence).map(|held| held[1])
            };
            let holders =
                wanted.iter().map(|(licence, heads)| (heads - held(licence).unwrap_or(0)).max(0));
            (-duty.workers).max(0) + holders.sum::<i32>()
        };
        self.duties[self.index_at(time.start)..]
            .iter()
            .take_while(|duty| duty.start < time.end)
            .map(lacking)
            .sum()
    }
}
