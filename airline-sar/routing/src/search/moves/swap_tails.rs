//! Two aircraft that stand at one node swap the rest of their rotations. It is also called 2-opt*.

use crate::search::{
    exchange::{Cut, Exchange},
    group::Group,
};

#[inline]
pub(in crate::search) fn propose(exchange: &mut Exchange, group: &Group, cuts: [Cut; 2]) {
    for side in 0..2 {
        let (proposed, own, other) = (exchange.proposed(side), cuts[side], cuts[1 - side]);
        proposed.begin(group, own.route, own.len);
        proposed.append(group, other.route, other.len, group.routes[other.route].legs.len());
    }
}
