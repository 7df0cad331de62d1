//! The one move: a run of flights goes to an aircraft or is left open, and what is in its way goes back or is left open.

use rand::{RngExt, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::state::State;
use crate::{parameters::recovery::FOCUS, problem::Problem};

#[derive(Default)]
pub(super) struct Transfer {
    /// Up to two aircraft, with their new flights.
    pub(super) lines: Vec<(usize, Vec<usize>)>,
    pub(super) opened: Vec<usize>,
    pub(super) taken_up: Vec<usize>,
}

/// From 0, each number half as likely as the one before.
fn few(rng: &mut Xoshiro256PlusPlus) -> usize {
    rng.random::<u32>().leading_zeros() as usize
}

pub(super) fn propose(
    problem: &Problem,
    state: &State,
    rng: &mut Xoshiro256PlusPlus,
) -> Option<Transfer> {
    let (first, legs) = (first_flight(problem, state, rng)?, &problem.flights);
    let (giver, to_the_end) = (state.holders[first], rng.random_bool(0.25));
    let length = if to_the_end { legs.len() } else { 1 + few(rng) + few(rng) };
    let own = giver.map_or(&[][..], |giver| &state.lines[giver].flights);
    let from = own.partition_point(|&flight| flight < first);
    let until = own.len().min(from + length);
    let run = if giver.is_some() {
        own[from..until].to_vec()
    } else {
        open_run(problem, state, first, length, rng)
    };
    let (mut transfer, mut back) = (Transfer::default(), Vec::new());
    match taker(problem, state, first, rng).filter(|&taker| Some(taker) != giver) {
        None if giver.is_none() => return None,
        None => transfer.opened = run,
        Some(taker) => {
            let (theirs, last) = (&state.lines[taker].flights, &legs[*run.last()?]);
            let kept =
                theirs.partition_point(|&flight| legs[flight].ready() <= legs[first].departure);
            let resumed =
                theirs.partition_point(|&flight| legs[flight].departure < last.ready()).max(kept);
            // Giving up more makes time for a ferry, or lets both be where they are needed.
            let kept = kept.saturating_sub(few(rng) / 2);
            let resumed = if to_the_end && rng.random_bool(0.75) {
                theirs.len()
            } else {
                theirs.len().min(resumed + few(rng))
            };
            transfer.lines.push((taker, [&theirs[..kept], &run, &theirs[resumed..]].concat()));
            *if giver.is_some() && rng.random_bool(0.8) {
                &mut back
            } else {
                &mut transfer.opened
            } = theirs[kept..resumed].to_vec();
            transfer.taken_up = if giver.is_none() { run } else { Vec::new() };
        }
    }
    // The room that is left may be just what an open flight needs.
    if back.is_empty() && giver.is_some() && !state.open.is_empty() && rng.random_bool(0.3) {
        back = open_run(problem, state, *state.open.choose(rng)?, 1 + few(rng) + few(rng), rng);
        transfer.taken_up.clone_from(&back);
    }
    transfer
        .lines
        .extend(giver.map(|giver| (giver, [&own[..from], &back, &own[until..]].concat())));
    transfer.lines.iter_mut().for_each(|line| line.1.sort_unstable());
    Some(transfer)
}

fn first_flight(problem: &Problem, state: &State, rng: &mut Xoshiro256PlusPlus) -> Option<usize> {
    const LOOKS: usize = 8;
    let any = rng.random_range(0..problem.flights.len());
    if !rng.random_bool(FOCUS) {
        return Some(any);
    } else if !state.open.is_empty() && rng.random() {
        return state.open.choose(rng).copied();
    }
    let lines = Vec::from_iter((0..LOOKS).filter_map(|_| state.lines.choose(rng)));
    let troubled =
        lines.into_iter().find(|line| line.breaches + line.ferries.len() + line.waived.len() > 0);
    Some(troubled.and_then(|line| line.flights.choose(rng).copied()).unwrap_or(any))
}

/// Mostly one that stands where `flight` leaves. Now and then none.
fn taker(
    problem: &Problem,
    state: &State,
    flight: usize,
    rng: &mut Xoshiro256PlusPlus,
) -> Option<usize> {
    const LOOKS: usize = 24;
    let (leg, levers) = (&problem.flights[flight], problem.levers.as_ref()?);
    let (anywhere, nobody) = (
        levers.ferry.is_some() && rng.random_bool(0.4) || rng.random_bool(0.1),
        rng.random_bool(0.1),
    );
    let is_there = |aircraft: usize| {
        let flights = &state.lines[aircraft].flights;
        let landed = flights
            [..flights.partition_point(|&own| problem.flights[own].arrival <= leg.departure)]
            .last();
        landed.map_or(problem.aircraft[aircraft].airport, |&own| problem.flights[own].destination)
            == leg.origin
    };
    let fits = |&aircraft: &usize| {
        Some(aircraft) != state.holders[flight]
            && levers.fleet_cost(leg, problem.aircraft[aircraft].fleet).is_some()
            && (anywhere || is_there(aircraft))
    };
    (0..if nobody { 0 } else { LOOKS })
        .map(|_| rng.random_range(0..problem.aircraft.len()))
        .find(fits)
}

/// Up to `length` open flights that connect, from `first` on.
fn open_run(
    problem: &Problem,
    state: &State,
    first: usize,
    length: usize,
    rng: &mut Xoshiro256PlusPlus,
) -> Vec<usize> {
    let mut run = vec![first];
    while run.len() < length {
        let (last, skipped) = (&problem.flights[run[run.len() - 1]], few(rng) / 2);
        let later = &state.open
            [state.open.partition_point(|&own| problem.flights[own].departure < last.ready())..];
        let Some(&next) = later
            .iter()
            .filter(|&&own| problem.flights[own].origin == last.destination)
            .nth(skipped)
        else {
            break;
        };
        run.push(next);
    }
    run
}
