//! An aircraft goes back to the flights with which it last broke no limit, and the others take over what it leaves.
//! Swaps cannot get it there if every way leads through a worse breach.

use std::cmp::Reverse;

use tailpact_shared_model::{Minute, Money};

use super::trial::Trial;
use crate::{
    evaluation::{Group, Place, Verdict},
    model::FlightId,
};

/// Restores ever more of the first `flights`, until `route` keeps its limits. The group must hold the whole fleet.
pub(in crate::search) fn attempt(trial: &mut Trial, route: usize, flights: &[FlightId]) {
    for power in 0..=flights.len().next_power_of_two().ilog2() {
        let Trial { group, change, .. } = trial;
        let Some(routes) = rethread(group, route, &flights[..flights.len().min(1 << power)]) else {
            continue;
        };
        change.clear();
        for (route, places) in routes.iter().enumerate().filter(|(_, places)| !places.is_empty()) {
            let legs = Vec::from_iter(places[1..].iter().map(|&place| group.leg(place).leg));
            if !legs.iter().eq(group.routes[route].legs[1..].iter().map(|old| &old.leg)) {
                change.set(group, route, &legs);
            }
        }
        change.add_stand_ins(group);
        let is_taken = matches!(trial.decide(Money::ZERO), Verdict::Taken(_));
        if is_taken && !trial.group.routes[route].is_penalised() {
            return;
        }
    }
}

/// For each route of the fleet, its start and its legs, if `restored` begins with `flights`. The other legs keep
/// their connections where they can. None if a leg finds no aircraft.
fn rethread(group: &Group, restored: usize, flights: &[FlightId]) -> Option<Vec<Vec<Place>>> {
    let is_alike = |&route: &usize| group.fleet(route) == group.fleet(restored);
    let fleet = Vec::from_iter((0..group.routes.len()).filter(is_alike));
    let (mut routes, mut flown_by) =
        (vec![Vec::new(); group.routes.len()], vec![None; group.rows()]);
    let mut waiting = Vec::new();
    for &route in &fleet {
        let mut places =
            (0..group.routes[route].legs.len()).map(|position| Place { route, position });
        routes[route].extend(places.next());
        flown_by[group.routes[route].legs[0].row as usize] = Some(route);
        waiting.extend(places);
    }
    waiting.sort_by_key(|&place| group.leg(place).leg.departure);
    let wanted = Option::<Vec<_>>::from_iter(flights.iter().map(|&flight| group.place_of(flight)))?;
    waiting.retain(|place| !wanted.contains(place));
    let row = |place: Place| group.leg(place).row as usize;
    for (index, &next) in wanted.iter().chain(&waiting).enumerate() {
        let last = |route: usize| routes[route][routes[route].len() - 1];
        let can_fly = |&route: &usize| {
            let (last, leg) = (group.leg(last(route)), group.leg(next));
            last.to == leg.from && last.leg.ready <= leg.leg.departure
        };
        let needed_at = |route: usize| {
            let Place { route, position } = last(route);
            let onward = group.routes[route].legs.get(position + 1);
            let onward = onward.filter(|onward| flown_by[onward.row as usize].is_none());
            onward.map_or(Minute::NEVER, |onward| onward.leg.departure)
        };
        let inbound = Place { position: next.position - 1, ..next };
        let connected = flown_by[row(inbound)].filter(|&route| last(route) == inbound);
        let route = match index < wanted.len() {
            true => Some(restored).filter(can_fly),
            false => connected.filter(can_fly).or_else(|| {
                fleet.iter().copied().filter(can_fly).min_by_key(|&route| Reverse(needed_at(route)))
            }),
        }?;
        flown_by[row(next)] = Some(route);
        routes[route].push(next);
    }
    Some(routes)
}
