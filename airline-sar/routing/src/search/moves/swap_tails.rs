//! Two aircraft that stand at one node swap the rest of their rotations. It is also called 2-opt*.

use super::{
    itinerary::mend_times,
    trial::{Dice, Trial},
};
use crate::evaluation::{Change, Group, Place};

/// Whether each aircraft is ready for the leg that follows the other's.
#[inline]
pub(super) fn is_in_time(group: &Group, [one, other]: [Place; 2]) -> bool {
    let leaves = |place: Place| group.routes[place.route].leaves(place.position);
    group.leg(one).leg.ready <= leaves(other) && group.leg(other).leg.ready <= leaves(one)
}

/// Swaps what follows the legs at two places.
#[inline]
pub(super) fn propose(change: &mut Change, group: &Group, [one, other]: [Place; 2]) {
    change.clear();
    for (kept, taken) in [(one, other), (other, one)] {
        change.add(group, kept).append(
            group,
            taken.route,
            taken.position + 1..group.routes[taken.route].legs.len(),
        );
    }
}

/// The same where a new turn is too short, so that flights must be shifted or held, or where a hold may have
/// become needless. None if the times cannot be mended.
pub(super) fn propose_at_new_times(
    Trial { change, group, .. }: &mut Trial,
    [one, other]: [Place; 2],
    dice: &mut Dice,
) -> Option<()> {
    change.clear();
    for (kept, taken) in [(one, other), (other, one)] {
        let (head, rest) = (
            &group.routes[kept.route].legs[1..kept.position + 1],
            &group.routes[taken.route].legs[taken.position + 1..],
        );
        let mut legs = Vec::from_iter(head.iter().chain(rest).map(|leg| leg.leg));
        mend_times(group, kept.route, &mut legs, dice)?;
        change.set(group, kept.route, &legs);
    }
    Some(())
}
