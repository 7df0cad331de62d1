//! Every place where an aircraft could switch to another's rotation, and what that would cost.
//!
//! The aircraft that it displaces goes on with the rotation that it left. What that one pays does not
//! depend on where the switching aircraft came from, so the costs of several switches add up.

use rayon::prelude::*;
use tailpact_shared_model::{Minute, Money};

use super::swap_tails;
use crate::{
    evaluation::{Change, Group, Place},
    parameters::detours::MOST_BESIDE,
};

#[derive(Clone, Copy)]
pub(super) struct Switch {
    /// The row of the leg that the displaced aircraft landed with.
    pub(super) to: u32,
    /// The change in delay, and in the displaced aircraft's work and rules.
    pub(super) cost: f32,
    /// Whether that one would have left later.
    pub(super) waits: bool,
}

/// For each row, the switches that are open after its leg.
pub(super) fn switches(group: &Group, most_delay: Money) -> Vec<Vec<Switch>> {
    let (mut nodes, mut landings) = (vec![Vec::new(); group.context.problem.nodes], Vec::new());
    group.list_landings(&mut landings);
    landings.into_iter().for_each(|(_, row, node)| nodes[node as usize].extend(group.place(row)));
    let on_node =
        |change: &mut Change, places: &Vec<Place>| on_node(group, change, places, most_delay);
    let priced: Vec<_> = nodes.par_iter().map_init(|| Change::new(group), on_node).collect();
    let mut switches = vec![Vec::new(); group.rows()];
    priced.into_iter().flatten().for_each(|(from, switch)| switches[from as usize].push(switch));
    switches
}

/// The legs at `places` land there, in the order of being ready.
fn on_node(
    group: &Group,
    change: &mut Change,
    places: &[Place],
    most_delay: Money,
) -> Vec<(u32, Switch)> {
    let mut found = Vec::new();
    let leaves = |place: Place| group.routes[place.route].leaves(place.position);
    for (at, &first) in places.iter().enumerate() {
        let beside = places[at + 1..]
            .iter()
            .take_while(|&&other| group.leg(other).leg.ready <= leaves(first));
        for &second in beside.take(MOST_BESIDE) {
            let pair = [first, second];
            if pair.map(leaves) == [Minute::NEVER; 2]
                || first.route == second.route
                || !swap_tails::is_in_time(group, pair)
            {
                continue;
            }
            swap_tails::propose(change, group, pair);
            let Some(costs) = change.displacements(group, most_delay) else { continue };
            for (displaced, switching, cost) in
                [(first, second, costs[0]), (second, first, costs[1])]
            {
                let (cost, waits) = (cost.amount() as f32, leaves(displaced) > leaves(switching));
                found.push((
                    group.leg(switching).row,
                    Switch { to: group.leg(displaced).row, cost, waits },
                ));
            }
        }
    }
    found
}
