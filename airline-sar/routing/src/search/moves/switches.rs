//! Every place where an aircraft could switch to another's rotation, and what that would cost.
//!
//! The aircraft that it displaces goes on with the rotation that it left. What that one pays does not
//! depend on where the switching aircraft came from, so the costs of several switches add up.

use rayon::prelude::*;
use tailpact_shared_model::{Minute, Money};

use super::swap_tails;
use crate::{
    parameters::detours::MOST_BESIDE,
    search::{
        exchange::{Cut, Exchange},
        group::Group,
    },
};

#[derive(Clone, Copy)]
pub(super) struct Switch {
    /// The leg that the displaced aircraft landed with.
    pub(super) to: u32,
    /// The change in delay, and in the displaced aircraft's checks and rules.
    pub(super) cost: f32,
    /// Whether that one would have left later.
    pub(super) waits: bool,
}

/// For each leg, the switches that are open after it.
pub(super) fn switches(group: &Group, most_delay: Money) -> Vec<Vec<Switch>> {
    let mut nodes = vec![Vec::new(); group.context.problem.nodes];
    for &leg in &group.by_readiness {
        nodes[group.legs[leg as usize].to as usize].push(leg);
    }
    let lanes = group.context.kernel.lanes();
    let priced: Vec<_> = (nodes.par_iter())
        .map_init(
            || Exchange::new(lanes),
            |exchange, legs| on_node(group, exchange, legs, most_delay),
        )
        .collect();
    let mut switches = vec![Vec::new(); group.legs.len()];
    priced.into_iter().flatten().for_each(|(from, switch)| switches[from as usize].push(switch));
    switches
}

/// `legs` land there, in the order of being ready.
fn on_node(
    group: &Group,
    exchange: &mut Exchange,
    legs: &[u32],
    most_delay: Money,
) -> Vec<(u32, Switch)> {
    let mut found = Vec::new();
    let leaves = |cut: Cut| group.routes[cut.route].stays[cut.len - 1].leaves;
    for (at, &first) in legs.iter().enumerate() {
        let until = leaves(Cut::after(group, first));
        let beside =
            legs[at + 1..].iter().take_while(|&&leg| group.legs[leg as usize].ready <= until);
        for &second in beside.take(MOST_BESIDE) {
            let cuts = [first, second].map(|leg| Cut::after(group, leg));
            if cuts.map(leaves) == [Minute::NEVER; 2] {
                continue;
            }
            swap_tails::propose(exchange, group, cuts);
            if let Some([one, other]) = exchange.displacements(group, most_delay) {
                let switch =
                    |to, cost: Money, waits| Switch { to, cost: cost.amount() as f32, waits };
                found.push((second, switch(first, one, until > leaves(cuts[1]))));
                found.push((first, switch(second, other, until < leaves(cuts[1]))));
            }
        }
    }
    found
}
