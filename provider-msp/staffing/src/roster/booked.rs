//! Takes other customers' work out of a roster.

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
