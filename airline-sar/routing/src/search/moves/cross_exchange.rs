//! Two aircraft swap their legs between two meetings. That is the way to have a connection without
//! upsetting the checks and the constraints that come later.

use rand::RngExt;

use super::trial::Dice;
use crate::evaluation::{Change, Group, Place};

/// Swaps the legs after `from`, up to and including those at `until`.
#[inline]
pub(super) fn propose(change: &mut Change, group: &Group, from: [Place; 2], until: [Place; 2]) {
    change.clear();
    for (side, other) in [(0, 1), (1, 0)] {
        let (proposal, route) = (change.add(group, from[side]), from[side].route);
        proposal.append(
            group,
            from[other].route,
            from[other].position + 1..until[other].position + 1,
        );
        proposal.append(group, route, until[side].position + 1..group.routes[route].legs.len());
    }
}

/// From the legs at `places` to the next meeting, or from the last meeting to them. A swap that is good but for
/// the checks or the rules may be good as the start of an exchange, or as its end.
#[inline]
pub(super) fn draw_stretch(
    group: &Group,
    places: [Place; 2],
    dice: &mut Dice,
) -> Option<([Place; 2], [Place; 2])> {
    Some(match dice.random_bool(0.5) {
        true => (last_meeting(group, places)?, places),
        false => (places, next_meeting(group, places)?),
    })
}

/// The first legs after which the two aircraft can swap back.
#[inline]
pub(super) fn next_meeting(group: &Group, from: [Place; 2]) -> Option<[Place; 2]> {
    let [first, second] = from.map(|place| group.routes[place.route].stays.as_slice());
    let [mut one, mut other] = from.map(|place| place.position);
    loop {
        let first_leaves = first[one].leaves <= second[other].leaves;
        (one, other) = (one + usize::from(first_leaves), other + usize::from(!first_leaves));
        if one + other + 2 >= first.len() + second.len() {
            return None;
        }
        if first[one].meets(second[other]) {
            return Some([
                Place { position: one, ..from[0] },
                Place { position: other, ..from[1] },
            ]);
        }
    }
}

/// The last legs before `until` after which the two aircraft could have swapped.
#[inline]
pub(super) fn last_meeting(group: &Group, until: [Place; 2]) -> Option<[Place; 2]> {
    let [first, second] = until.map(|place| group.routes[place.route].stays.as_slice());
    let [mut one, mut other] = until.map(|place| place.position);
    loop {
        let first_lands = first[one].ready >= second[other].ready;
        one = one.checked_sub(usize::from(first_lands))?;
        other = other.checked_sub(usize::from(!first_lands))?;
        if first[one].meets(second[other]) {
            return Some([
                Place { position: one, ..until[0] },
                Place { position: other, ..until[1] },
            ]);
        }
    }
}
