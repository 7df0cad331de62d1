//! The move: two aircraft that stand at one airport swap the rest of their rotations, or swap until
//! they meet again.

use std::mem::swap;

use tailpact_shared_model::Money;

use super::{draft::Draft, group::Group, upkeep::Upkeep};
use crate::problem::Counters;

/// A place in a track: after its first `len` nodes.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub(super) track: usize,
    pub(super) len: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    /// Priced and booked; `apply` must follow.
    Taken(Money),
    /// It adds too much delay, wherever the checks would go.
    TooMuchDelay,
    /// The delay would do, but the checks or the rules would not.
    TooMuchUpkeep,
}

struct Side {
    draft: Draft,
    upkeep: Upkeep,
    nodes: Vec<u32>,
}

pub(super) struct Swap {
    sides: [Side; 2],
}

impl Swap {
    pub(super) fn new(lanes: usize) -> Self {
        let side =
            || Side { draft: Draft::new(lanes), upkeep: Upkeep::new(lanes), nodes: Vec::new() };
        Self { sides: [side(), side()] }
    }

    /// Works out the spots and the best checks of a track as it is.
    pub(super) fn place_checks(&mut self, group: &mut Group, track: usize) {
        let Side { draft, upkeep, .. } = &mut self.sides[0];
        group.tracks[track].placement.cancel(&mut group.crowding);
        draft.begin(group, track, group.tracks[track].nodes.len());
        upkeep.ruling.judge(group, draft);
        upkeep.spots.survey(group, draft);
        upkeep.bound(group, draft);
        upkeep.place(group, draft, Money::MAX);
        upkeep.placement.book(&mut group.crowding);
        swap(&mut group.tracks[track].spots, &mut upkeep.spots.list);
        swap(&mut group.tracks[track].placement, &mut upkeep.placement);
    }

    /// Drafts a swap of all that follows `cuts`.
    pub(super) fn draft(&mut self, group: &Group, cuts: [Cut; 2]) {
        for (own, Side { draft, .. }) in self.sides.iter_mut().enumerate() {
            let (cut, other) = (cuts[own], cuts[1 - own]);
            draft.begin(group, cut.track, cut.len);
            draft.append(group, other.track, other.len, group.tracks[other.track].nodes.len());
        }
    }

    /// Makes the drafted swap end where the aircraft next meet. Returns whether they do.
    pub(super) fn swap_back(&mut self, group: &Group, cuts: [Cut; 2]) -> bool {
        let Some(until) = meeting(group, cuts) else {
            return false;
        };
        for (own, Side { draft, .. }) in self.sides.iter_mut().enumerate() {
            let (cut, other) = (cuts[own], cuts[1 - own]);
            draft.truncate(group, cut.len + until[1 - own] - other.len);
            draft.append(group, cut.track, until[own], group.tracks[cut.track].nodes.len());
        }
        true
    }

    /// Prices the drafted swap. It is taken if it adds no more than `allowance`.
    pub(super) fn price(&mut self, group: &mut Group, cuts: [Cut; 2], allowance: Money) -> Verdict {
        // Where a check can take delay away, the bounds below do not hold.
        let cutoff = if group.context.problem.accumulate_delay { Money::MAX } else { allowance };
        let (mut change, mut least) = (Money::ZERO, [Money::ZERO; 2]);
        for (own, Side { draft, .. }) in self.sides.iter().enumerate() {
            let track = &group.tracks[cuts[own].track];
            change += draft.delay_change - track.placement.cost;
            let since = group.nodes[draft.last].arrival;
            let end = Counters { flying: draft.flown, takeoffs: draft.len as i32 - 1, since };
            least[own] = group.context.fee.min(track.penalty.least)
                * track.penalty.fewest_checks(track.counters, end);
        }
        let relief: Money = cuts.iter().map(|cut| group.tracks[cut.track].placement.crowding).sum();
        if change - relief + least[0] + least[1] > cutoff {
            return Verdict::TooMuchDelay;
        }
        if group.context.ruled {
            for (own, Side { draft, upkeep, .. }) in self.sides.iter_mut().enumerate() {
                least[own] += upkeep.ruling.judge(group, draft);
                if change - relief + least[0] + least[1] > cutoff {
                    return Verdict::TooMuchUpkeep;
                }
            }
        }
        for (own, Side { draft, upkeep, .. }) in self.sides.iter_mut().enumerate() {
            upkeep.spots.gather(group, draft);
            least[own] = upkeep.bound(group, draft);
            if change - relief + least[0] + least[1] > cutoff {
                return Verdict::TooMuchUpkeep;
            }
        }

        for cut in cuts {
            change -= group.tracks[cut.track].placement.cancel(&mut group.crowding);
        }
        let mut booked = 0;
        for (Side { draft, upkeep, .. }, to_come) in
            self.sides.iter_mut().zip([least[1], Money::ZERO])
        {
            if !upkeep.place(group, draft, cutoff - change - to_come) {
                break;
            }
            change += upkeep.placement.cost + upkeep.placement.book(&mut group.crowding);
            booked += 1;
        }
        if booked == 2 && change <= allowance {
            return Verdict::Taken(change);
        }
        for side in &self.sides[..booked] {
            side.upkeep.placement.cancel(&mut group.crowding);
        }
        for cut in cuts {
            group.tracks[cut.track].placement.book(&mut group.crowding);
        }
        Verdict::TooMuchUpkeep
    }

    /// Carries out the swap that was just taken.
    pub(super) fn apply(&mut self, group: &mut Group) {
        for side in &mut self.sides {
            side.draft.write(group, &mut side.nodes);
        }
        for side in &mut self.sides {
            let kept = side.draft.pieces[0];
            let track = &mut group.tracks[kept.track];
            swap(&mut track.nodes, &mut side.nodes);
            swap(&mut track.spots, &mut side.upkeep.spots.list);
            swap(&mut track.placement, &mut side.upkeep.placement);
            group.renumber(kept.track, kept.end);
        }
    }
}

/// The lengths at which the two aircraft can first swap back after `cuts`.
fn meeting(group: &Group, cuts: [Cut; 2]) -> Option<[usize; 2]> {
    let [first, second] = cuts.map(|cut| group.tracks[cut.track].stays.as_slice());
    let [mut a, mut b] = cuts.map(|cut| cut.len - 1);
    loop {
        let first_leaves = first[a].leaves <= second[b].leaves;
        (a, b) = (a + usize::from(first_leaves), b + usize::from(!first_leaves));
        if a + b + 2 >= first.len() + second.len() {
            return None;
        }
        let (one, other) = (first[a], second[b]);
        if (one.apron == other.apron) & (one.ready <= other.leaves) & (other.ready <= one.leaves) {
            return Some([a + 1, b + 1]);
        }
    }
}
