//! Two aircraft swap legs until they meet again. That is the way to have a connection without
//! upsetting the checks and the constraints that come later.

use crate::evaluation::{Change, Group, Place};

/// From the legs at two places on. None if they do not meet.
#[inline]
pub(super) fn propose(change: &mut Change, group: &Group, from: [Place; 2]) -> Option<()> {
    let until = meeting(group, from)?;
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
    Some(())
}

/// The first legs after which the two aircraft can swap back.
#[inline]
fn meeting(group: &Group, from: [Place; 2]) -> Option<[Place; 2]> {
    let [first, second] = from.map(|place| group.routes[place.route].stays.as_slice());
    let [mut one, mut other] = from.map(|place| place.position);
    loop {
        let first_leaves = first[one].leaves <= second[other].leaves;
        (one, other) = (one + usize::from(first_leaves), other + usize::from(!first_leaves));
        if one + other + 2 >= first.len() + second.len() {
            return None;
        }
        let (here, there) = (first[one], second[other]);
        if (here.node == there.node) & (here.ready <= there.leaves) & (there.ready <= here.leaves) {
            return Some([
                Place { position: one, ..from[0] },
                Place { position: other, ..from[1] },
            ]);
        }
    }
}
