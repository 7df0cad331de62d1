//! Shares the waypoints of some routes out among what is proposed for them.

use super::{
    group::Group,
    side::Side,
    waypoints::{Held, Role},
};
use crate::model::{Kind, Leg};

#[derive(Default)]
pub(super) struct Sharing {
    /// Each waypoint with the side that had it.
    pending: Vec<(Held, usize)>,
    roles: Vec<Role>,
}

impl Sharing {
    /// `taken_up` are the open flights that are now flown. Returns false if no aircraft would be left where a
    /// rule needs one.
    #[inline]
    pub(super) fn share(&mut self, group: &Group, sides: &mut [Side], taken_up: &[Leg]) -> bool {
        let waypoints = &group.context.waypoints;
        sides.iter_mut().for_each(|side| side.held.clear());
        self.pending.clear();
        for (index, side) in sides.iter().enumerate() {
            self.pending
                .extend(group.routes[side.proposal.route()].held.iter().map(|&held| (held, index)));
        }
        let fixed =
            taken_up.iter().filter_map(|leg| waypoints.of_flights.get(leg.flight?)).flatten();
        self.pending
            .extend(fixed.map(|&waypoint| (Held { waypoint, position: 0, is_met: false }, 0)));
        if self.pending.is_empty() {
            return true;
        }
        self.pending.sort_unstable_by_key(|(held, _)| held.waypoint);
        self.roles.clear();
        self.roles.extend(
            sides.iter().map(|side| Role::of(group.routes[side.proposal.route()].aircraft)),
        );
        self.pending.iter().all(|&(held, holder)| give(group, sides, &mut self.roles, held, holder))
    }
}

/// Finds a side for a waypoint that `holder` held as `was`.
#[inline]
fn give(group: &Group, sides: &mut [Side], roles: &mut [Role], was: Held, holder: usize) -> bool {
    let (problem, waypoints) = (group.context.problem, &group.context.waypoints);
    let waypoint = &waypoints.all[was.waypoint as usize];
    let allows_stand_in = group.misses[waypoint.constraint].allows_stand_in();
    let aircraft = |side: &Side| group.routes[side.proposal.route()].aircraft;
    let hold = |side: &Side| {
        waypoints.hold(problem, was.waypoint, aircraft(side), &side.proposal.legs[1..])
    };
    let is_flight = matches!(waypoint.kind, Kind::Fly(_));
    let rightful = (0..sides.len()).filter(|&index| roles[index].tail == waypoint.tail);
    let mut chosen =
        rightful.clone().map(|index| (index, hold(&sides[index]))).find(|(_, held)| held.is_met);
    if chosen.is_none() && (is_flight || allows_stand_in) {
        // It stays with the legs that lead on to the next waypoint.
        let onward = || {
            group.routes[sides[holder].proposal.route()]
                .legs
                .get(was.position as usize + 1)
                .map(|leg| leg.row)
        };
        let others = (0..sides.len()).filter(|&index| {
            roles[index].tail != waypoint.tail && (is_flight || roles[index].is_free_for(waypoint))
        });
        let standing =
            others.map(|index| (index, hold(&sides[index]))).filter(|(_, held)| held.is_met);
        let leads_on = |&(index, held): &(usize, Held)| {
            sides[index].proposal.legs.get(held.position as usize + 1).map(|leg| leg.row)
                == onward()
        };
        chosen = standing.reduce(|first, second| if leads_on(&first) { first } else { second });
    }
    match chosen {
        Some((index, held)) => {
            let may_stand_in = allows_stand_in && waypoint.suits(problem, aircraft(&sides[index]));
            if may_stand_in || roles[index].tail == waypoint.tail {
                roles[index].take(waypoint);
            }
            sides[index].held.push(held);
        }
        None if is_flight => {}
        None if was.is_met && !waypoint.may_be_missed(&group.misses) => return false,
        None => {
            let index = rightful.clone().next().unwrap_or(holder);
            let held = Held { is_met: false, ..hold(&sides[index]) };
            sides[index].held.push(held);
        }
    }
    true
}
