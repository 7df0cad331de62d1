//! A run of flights goes to an aircraft or is cancelled, and what is in its way goes back or is cancelled.
//! The aircraft may be of another fleet, or be ferried in. This is also how an open flight is taken up.

use rand::{RngExt, seq::IndexedRandom};

use super::{
    itinerary::{lay_out, some_wait},
    trial::{Dice, Trial, few},
};
use crate::{
    evaluation::{Group, Route},
    model::{Leg, Problem},
    parameters::levers::LOOKS,
};

/// Whether it breaks anything, or pulls a lever that it might do without.
pub(in crate::search) fn is_troubled(route: &Route) -> bool {
    route.in_breach()
        || !route.rules.missed.is_empty()
        || route.legs[1..].iter().any(|leg| leg.pulls_lever)
}

/// Half the time one that is troubled, if a few looks find any.
pub(super) fn some_route(group: &Group, dice: &mut Dice) -> Option<usize> {
    let looks = if dice.random() { LOOKS } else { 1 };
    let drawn = (0..looks)
        .take_while(|_| !group.routes.is_empty())
        .map(|_| dice.random_range(0..group.routes.len()));
    drawn
        .enumerate()
        .find(|&(look, route)| look + 1 == looks || is_troubled(&group.routes[route]))
        .map(|(_, route)| route)
}

/// Without its ferries.
pub(super) fn flights_of(group: &Group, route: usize) -> Vec<Leg> {
    group.routes[route].legs.iter().map(|leg| leg.leg).filter(|leg| leg.flight.is_some()).collect()
}

pub(in crate::search) fn attempt(trial: &mut Trial, dice: &mut Dice) -> Option<()> {
    let Trial { group, change, .. } = trial;
    let giver =
        if !group.open.is_empty() && dice.random() { None } else { Some(some_route(group, dice)?) };
    let to_the_end = dice.random_ratio(1, 4);
    let length = if to_the_end { usize::MAX } else { 1 + few(dice) + few(dice) };
    let mut given = giver.map_or_else(Vec::new, |giver| flights_of(group, giver));
    let from = dice.random_range(0..given.len().max(1));
    let run = match giver {
        Some(_) => given.drain(from..given.len().min(from.saturating_add(length))).collect(),
        None => open_run(group, *group.open.choose(dice)?, length, dice),
    };
    change.clear();
    change.taken_up.extend(run.iter().filter(|_| giver.is_none()));
    let mut displaced = match some_taker(group, run.first()?, giver, dice) {
        Some(taker) => {
            let (flights, displaced) =
                insert(group, flights_of(group, taker), &run, to_the_end, dice);
            change.set(group, taker, &lay_out(group, taker, &flights, None, dice)?);
            displaced
        }
        None => giver.map(|_| run.clone())?,
    };
    if let Some(giver) = giver {
        let is_swapped = displaced != run && dice.random_ratio(4, 5);
        given.extend(displaced.drain(..if is_swapped { displaced.len() } else { 0 }));
        // The room that is left may be just what an open flight needs.
        let is_near =
            |leg: &&Leg| leg.origin == run[0].origin || group.context.problem.rules.ferry.is_some();
        if let Some(&first) =
            group.open.choose(dice).filter(is_near).filter(|_| !is_swapped && dice.random())
        {
            change.taken_up = open_run(group, first, length, dice);
            given.extend(&change.taken_up);
        }
        given.sort_by_key(|leg| leg.departure);
        change.set(group, giver, &lay_out(group, giver, &given, None, dice)?);
    }
    change.opened.extend(displaced.iter().filter_map(|leg| opened(group.context.problem, leg)));
    change.add_stand_ins(group);
    trial.decide(trial.allowance(dice));
    Some(())
}

/// `leg` as an open flight, which has no use for its shift unless others share it. None for a ferry.
pub(super) fn opened(problem: &Problem, leg: &Leg) -> Option<Leg> {
    let flight = leg.flight?;
    let is_tied = problem.retiming.as_ref().is_some_and(|retiming| retiming.is_tied(flight));
    Some(problem.stated_leg(flight).moved(if is_tied { problem.shift(leg) } else { 0 }))
}

/// `flights` with `run` among them, and those that had to make way.
fn insert(
    group: &Group,
    mut flights: Vec<Leg>,
    run: &[Leg],
    to_the_end: bool,
    dice: &mut Dice,
) -> (Vec<Leg>, Vec<Leg>) {
    let retiming = group.context.problem.retiming.as_ref();
    let leeway = retiming.map_or(0, |retiming| dice.random_range(0..=retiming.widest))
        + some_wait(group, dice);
    let kept = flights.partition_point(|leg| leg.ready <= run[0].departure + leeway);
    let resumed =
        flights.partition_point(|leg| leg.departure + leeway < run[run.len() - 1].ready).max(kept);
    // Giving up more makes time for a ferry, or lets both aircraft be where they are needed.
    let resumed = if to_the_end && dice.random_ratio(3, 4) {
        flights.len()
    } else {
        flights.len().min(resumed + few(dice))
    };
    let displaced =
        flights.splice(kept.saturating_sub(few(dice) / 2)..resumed, run.iter().copied()).collect();
    (flights, displaced)
}

/// Mostly a route that stands where `first` leaves. Now and then none.
fn some_taker(group: &Group, first: &Leg, giver: Option<usize>, dice: &mut Dice) -> Option<usize> {
    let (problem, count) = (group.context.problem, group.routes.len());
    let flight = &problem.flights[first.flight?];
    let anywhere = dice.random_ratio(if problem.rules.ferry.is_some() { 4 } else { 1 }, 10);
    let is_there = |route: &Route| {
        let landed = route.legs[1..].partition_point(|leg| leg.leg.arrival <= first.departure);
        route.legs[landed].leg.destination == first.origin
    };
    let fits = |&route: &usize| {
        Some(route) != giver
            && flight.fleet_cost(group.fleet(route)).is_some()
            && (anywhere || is_there(&group.routes[route]))
    };
    let looks = if giver.is_some() && dice.random_ratio(1, 6) { 0 } else { LOOKS.min(2 * count) };
    (0..looks).map(|_| dice.random_range(0..count)).find(fits)
}

/// Up to `length` open flights that connect, or nearly, from `first` on.
fn open_run(group: &Group, first: Leg, length: usize, dice: &mut Dice) -> Vec<Leg> {
    let leeway = group.context.problem.retiming.as_ref().map_or(0, |retiming| retiming.widest)
        + some_wait(group, dice);
    let onward = |last: &Leg| {
        let follows = |leg: &&Leg| {
            leg.origin == last.destination
                && last.departure < leg.departure
                && last.ready <= leg.departure + leeway
        };
        group.open.iter().filter(follows).nth(few(dice) / 2).copied()
    };
    std::iter::successors(Some(first), onward).take(length).collect()
}
