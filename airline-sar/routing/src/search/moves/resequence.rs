//! Two stretches of legs between the same airports change places, and flights wait for whatever that makes late. Either
//! may be empty or open, and both may be of one aircraft. So flights can go out of their scheduled order.

use std::ops::Range;

use rand::{
    RngExt,
    seq::{IndexedRandom, IteratorRandom},
};
use tailpact_shared_model::Minute;

use super::{
    itinerary::mend_times,
    transfer::{is_troubled, opened},
    trial::{Dice, Trial, few},
};
use crate::{
    evaluation::{Group, Place, Route, Stay},
    model::Leg,
    parameters::levers::LOOKS,
};

/// The legs of a route at some positions.
#[derive(Clone)]
struct Stretch {
    route: usize,
    positions: Range<usize>,
}

/// Whether a flight of it waits, or might have to.
pub(in crate::search) fn is_disrupted(route: &Route) -> bool {
    route.last_waiting > 0 || is_troubled(route)
}

/// Mostly one that is disrupted, if a few looks find any.
pub(super) fn some_route(group: &Group, dice: &mut Dice) -> Option<usize> {
    let count = Some(group.routes.len()).filter(|&count| count > 0)?;
    let looks = if dice.random_ratio(3, 4) { LOOKS } else { 0 };
    let disrupted = (0..looks)
        .map(|_| dice.random_range(0..count))
        .find(|&route| is_disrupted(&group.routes[route]));
    disrupted.or_else(|| Some(dice.random_range(0..count)))
}

pub(in crate::search) fn attempt(trial: &mut Trial, dice: &mut Dice) -> Option<()> {
    trial.change.clear();
    let group = &trial.group;
    if !group.open.is_empty() && dice.random_ratio(1, 4) {
        take_up(trial, dice)?;
    } else {
        let route = some_route(group, dice)?;
        let Route { legs, last_waiting, .. } = &group.routes[route];
        let end = if *last_waiting > 0 && dice.random_ratio(3, 4) {
            *last_waiting + 1
        } else {
            legs.len()
        };
        let place = Place { route, position: dice.random_range(0..end) };
        match dice.random_range(0..16) {
            0 => cancel(trial, place, dice)?,
            1 => reorder(trial, place, dice)?,
            _ => exchange(trial, place, dice)?,
        }
    }
    trial.change.add_stand_ins(&trial.group);
    trial.decide(trial.allowance(dice));
    Some(())
}

fn exchange(trial: &mut Trial, place: Place, dice: &mut Dice) -> Option<()> {
    let group = &trial.group;
    let other = some_stay_beside(
        group,
        group.leg(place).to,
        wanted_at(group, place),
        Some(place.route),
        dice,
    )?;
    let own = match dice.random_ratio(1, 3) {
        true => Stretch::to_the_end(group, place),
        false => Stretch::after(group, place, few(dice) + few(dice) + few(dice)),
    };
    let theirs = match own.ends_its_route(group) && dice.random_ratio(3, 4) {
        true => Stretch::to_the_end(group, other),
        false => Stretch::ending_with(group, other, own.last(group), dice)?,
    };
    (!own.positions.is_empty() || !theirs.positions.is_empty()).then_some(())?;
    let legs = [&own, &theirs].map(|stretch| stretch.legs(group));
    own.replace(trial, &legs[1], dice)?;
    theirs.replace(trial, &legs[0], dice)
}

/// A round trip goes after the one that follows it.
fn reorder(trial: &mut Trial, place: Place, dice: &mut Dice) -> Option<()> {
    let group = &trial.group;
    let first = Stretch::round_trip(group, place, dice)?;
    let second =
        Stretch::round_trip(group, Place { position: first.positions.end - 1, ..place }, dice)?;
    let legs = [second.legs(group), first.legs(group)].concat();
    Stretch { positions: first.positions.start..second.positions.end, ..first }
        .replace(trial, &legs, dice)
}

/// A round trip, or the rest of a rotation.
fn cancel(trial: &mut Trial, place: Place, dice: &mut Dice) -> Option<()> {
    let group = &trial.group;
    let stretch = Stretch::round_trip(group, place, dice)
        .unwrap_or_else(|| Stretch::to_the_end(group, place));
    (!stretch.positions.is_empty()).then_some(())?;
    stretch.cancel_for(trial, &[], dice)
}

/// Some open flights in a row go to an aircraft, and what is in their way is cancelled, there or on another.
fn take_up(trial: &mut Trial, dice: &mut Dice) -> Option<()> {
    let (group, problem) = (&trial.group, trial.group.context.problem);
    let first = *group.open.choose(dice)?;
    let fleet = problem.flights[first.flight?].fleet;
    let nodes = |leg: &Leg| problem.nodes_of(leg, fleet);
    let (mut run, length) = (vec![first], 1 + few(dice) + few(dice) + few(dice));
    while let Some(&last) = run.last().filter(|_| run.len() < length) {
        let follows = |leg: &&Leg| {
            let flight = leg.flight.map(|flight| &problem.flights[flight]);
            nodes(leg)[0] == nodes(&last)[1]
                && flight.is_some_and(|flight| {
                    flight.fleet == fleet && last.ready <= leg.departure + flight.longest_hold
                })
                && !run.contains(leg)
        };
        let Some(&next) = group.open.iter().filter(follows).nth(few(dice) / 2) else { break };
        run.push(next);
    }
    let last = run[run.len() - 1];
    let place = some_stay_beside(group, nodes(&first)[0] as u32, first.departure, None, dice)?;
    let end = (nodes(&last)[1] as u32, last.ready);
    let same_end =
        Stretch::ending_with(group, place, end, dice).filter(|_| dice.random_ratio(7, 8));
    let stretch = same_end.or_else(|| {
        (!problem.is_private(end.0 as usize)).then(|| Stretch::to_the_end(group, place))
    })?;
    let other =
        some_stay_beside(group, group.leg(place).to, first.departure, Some(place.route), dice);
    let instead = other
        .filter(|_| dice.random_ratio(1, 4))
        .and_then(|other| Stretch::round_trip(group, other, dice));
    trial.change.taken_up.clone_from(&run);
    run.iter_mut().for_each(|leg| *leg = problem.with_fleet(*leg, fleet));
    stretch.cancel_for(trial, &run, dice)?;
    instead.map_or(Some(()), |instead| instead.cancel_for(trial, &[], dice))
}

/// When the aircraft is first needed after the leg at `place`, or else when it is ready.
fn wanted_at(group: &Group, place: Place) -> Minute {
    let legs = &group.routes[place.route].legs;
    legs.get(place.position + 1)
        .map_or(legs[place.position].leg.ready, |next| next.leg.departure - next.leg.held)
}

/// A ground time on `node` that holds `time` or lies within a wait of it, on any route but `own`.
fn some_stay_beside(
    group: &Group,
    node: u32,
    time: Minute,
    own: Option<usize>,
    dice: &mut Dice,
) -> Option<Place> {
    let (count, reach) =
        (group.routes.len(), (2 * group.context.problem.rules.longest_hold) >> few(dice).min(4));
    (0..LOOKS.min(2 * count)).find_map(|_| {
        let route = Some(dice.random_range(0..count)).filter(|&route| Some(route) != own)?;
        let stays = &group.routes[route].stays;
        let first = stays.partition_point(|stay| stay.leaves < time - reach);
        let near =
            (first..stays.len()).take_while(|&position| stays[position].ready <= time + reach);
        near.filter(|&position| stays[position].node == node)
            .choose(dice)
            .map(|position| Place { route, position })
    })
}

impl Stretch {
    fn after(group: &Group, Place { route, position }: Place, length: usize) -> Self {
        Self {
            route,
            positions: position + 1..group.routes[route].legs.len().min(position + 1 + length),
        }
    }

    fn to_the_end(group: &Group, place: Place) -> Self {
        Self::after(group, place, group.routes[place.route].legs.len())
    }

    /// From `place` to a stay on `node`, mostly the one nearest to `time`.
    fn ending_with(
        group: &Group,
        place: Place,
        (node, time): (u32, Minute),
        dice: &mut Dice,
    ) -> Option<Self> {
        let stays = group.routes[place.route].stays[place.position..].iter().enumerate();
        let blur = group.context.problem.rules.longest_hold >> few(dice).min(8);
        let time = time + dice.random_range(-blur..=blur);
        let distance = |stay: &Stay| (stay.ready - time).max(time - stay.leaves).max(0);
        let (length, _) =
            stays.filter(|(_, stay)| stay.node == node).min_by_key(|(_, stay)| distance(stay))?;
        Some(Self::after(group, place, length))
    }

    /// From `place` until it is back there, mostly for the first time.
    fn round_trip(group: &Group, place: Place, dice: &mut Dice) -> Option<Self> {
        let stays = &group.routes[place.route].stays[place.position..];
        let mut returns = (1..stays.len()).filter(|&length| stays[length].node == stays[0].node);
        Some(Self::after(group, place, returns.nth(few(dice) / 2)?))
    }

    fn ends_its_route(&self, group: &Group) -> bool {
        self.positions.end == group.routes[self.route].legs.len()
    }

    /// The node that it ends on, and when its aircraft is ready there.
    fn last(&self, group: &Group) -> (u32, Minute) {
        let stay = group.routes[self.route].stays[self.positions.end - 1];
        (stay.node, stay.ready)
    }

    fn legs(&self, group: &Group) -> Vec<Leg> {
        group.routes[self.route].legs[self.positions.clone()].iter().map(|leg| leg.leg).collect()
    }

    /// Adds its route to the change, with `others` in its place.
    fn replace(
        &self,
        Trial { group, change, .. }: &mut Trial,
        others: &[Leg],
        dice: &mut Dice,
    ) -> Option<()> {
        let present = &group.routes[self.route].legs;
        let [before, after] = [&present[1..self.positions.start], &present[self.positions.end..]];
        let [before, after] = [before, after].map(|legs| legs.iter().map(|leg| leg.leg));
        let mut legs = Vec::from_iter(before.chain(others.iter().copied()).chain(after));
        mend_times(group, self.route, &mut legs, dice)?;
        change.set(group, self.route, &legs);
        Some(())
    }

    /// The same, where its own flights are left open.
    fn cancel_for(&self, trial: &mut Trial, others: &[Leg], dice: &mut Dice) -> Option<()> {
        let (problem, legs) = (trial.group.context.problem, self.legs(&trial.group));
        // A kept connection is flown whole or not at all.
        let stays = &trial.group.routes[self.route].stays;
        (!problem.is_private(stays[self.positions.start - 1].node as usize)).then_some(())?;
        trial.change.opened.extend(legs.iter().filter_map(|leg| opened(problem, leg)));
        self.replace(trial, others, dice)
    }
}
