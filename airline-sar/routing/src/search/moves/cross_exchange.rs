//! Two aircraft swap flights until they meet again. That is the way to have a connection without
//! upsetting the checks and the constraints that come later.

use crate::search::{
    exchange::{Cut, Exchange},
    group::Group,
};

/// Goes on from the swap of tails that `exchange` holds for `cuts`. Returns whether they meet.
#[inline]
pub(in crate::search) fn propose(exchange: &mut Exchange, group: &Group, cuts: [Cut; 2]) -> bool {
    let Some(until) = meeting(group, cuts) else {
        return false;
    };
    for side in 0..2 {
        let (proposed, own, other) = (exchange.proposed(side), cuts[side], cuts[1 - side]);
        proposed.truncate(group, own.len + until[1 - side] - other.len);
        proposed.append(group, own.route, until[side], group.routes[own.route].legs.len());
    }
    true
}

/// The lengths at which the two aircraft can first swap back after `cuts`.
fn meeting(group: &Group, cuts: [Cut; 2]) -> Option<[usize; 2]> {
    let [first, second] = cuts.map(|cut| group.routes[cut.route].stays.as_slice());
    let [mut a, mut b] = cuts.map(|cut| cut.len - 1);
    loop {
        let first_leaves = first[a].leaves <= second[b].leaves;
        (a, b) = (a + usize::from(first_leaves), b + usize::from(!first_leaves));
        if a + b + 2 >= first.len() + second.len() {
            return None;
        }
        let (one, other) = (first[a], second[b]);
        if (one.node == other.node) & (one.ready <= other.leaves) & (other.ready <= one.leaves) {
            return Some([a + 1, b + 1]);
        }
    }
}
