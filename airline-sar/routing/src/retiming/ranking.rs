//! A plan's moves in the order of what they save, so that any first few of them can be flown.

use std::{cmp::Reverse, collections::BinaryHeap};

use tailpact_shared_model::Money;

use super::{expected::Expected, timing::Timing};
use crate::{check::Check, problem::Problem, rotation::Routing};

/// Flights that are worth moving, or can be moved, only together.
#[derive(Default)]
pub struct Move {
    pub flights: Vec<usize>,
    /// In the cost of delay, once those before it are made.
    pub saving: Money,
}

impl Move {
    fn saves_more_than(&self, other: &Self) -> bool {
        self.saving * other.flights.len() as i64 > other.saving * self.flights.len() as i64
    }
}

/// The first holds the flights that `routing` cannot be flown without, and may be empty. The others follow by
/// falling saving for each flight. `turnarounds` are those of the routing's checks.
pub fn rank_moves(problem: &Problem, routing: &Routing, turnarounds: &[i32]) -> Vec<Move> {
    let Some(retiming) = &problem.retiming else { return Vec::new() };
    let mut visits = vec![Vec::new(); routing.0.len()];
    for (check, &turnaround) in routing.checks(problem).zip(turnarounds) {
        let shortest_window = check.standard_minutes(problem);
        visits[check.aircraft].push(Expected {
            turnaround,
            shortest_window,
            surcharge: Money::ZERO,
        });
    }
    let expect = |_: &Problem, check: Check, nth: usize| {
        visits[check.aircraft].get(nth).copied().unwrap_or_default()
    };
    let mut timing = Timing::new(problem, retiming, routing, &expect);
    let planned = Vec::from_iter((0..timing.ties.series.len()).map(|series| timing.shift(series)));
    for (series, &shift) in timing.ties.series.iter_mut().zip(&planned) {
        series.shifts = [shift.min(0), shift.max(0)].into();
    }
    take_back(&mut timing);
    let mut moves = vec![Move {
        flights: flights_of(
            &timing,
            (0..planned.len()).filter(|&series| timing.shift(series) != 0),
        ),
        saving: Money::ZERO,
    }];
    for next in best_first(&mut timing, &planned) {
        // One that saves more than the last could not have gone first, so the two belong together.
        moves.push(next);
        while let [_, .., before, last] = &mut moves[..]
            && last.saves_more_than(before)
        {
            before.flights.append(&mut last.flights);
            before.saving += last.saving;
            moves.pop();
        }
    }
    moves
}

fn flights_of(timing: &Timing, series: impl Iterator<Item = usize>) -> Vec<usize> {
    series.flat_map(|series| &timing.ties.series[series].flights).copied().collect()
}

/// Returns every flight to its stated time that the rotations let go there.
fn take_back(timing: &mut Timing) {
    let mut before = i64::MAX;
    while timing.minutes_moved < std::mem::replace(&mut before, timing.minutes_moved) {
        for series in 0..timing.ties.series.len() {
            let shift = timing.shift(series);
            if shift != 0
                && timing.propose([series], -shift)
                && timing.added_minutes() < 0
                && timing.apply().shortfall > 0
            {
                timing.undo();
            }
        }
    }
}

/// Makes the `planned` moves, always the one next that saves most for each of its flights.
fn best_first(timing: &mut Timing, planned: &[i32]) -> Vec<Move> {
    let worth = |timing: &mut Timing, series: usize| {
        let left = planned[series] - timing.shift(series);
        (left != 0 && timing.propose([series], left)).then(|| {
            let flights: usize =
                timing.moving.iter().map(|&own| timing.ties.series[own].flights.len()).sum();
            Reverse(Money::new(timing.estimate().amount() / flights as f64))
        })
    };
    let mut queue: BinaryHeap<_> =
        (0..planned.len()).filter_map(|series| Some((worth(timing, series)?, series))).collect();
    let mut moves = Vec::new();
    while let Some((queued, series)) = queue.pop() {
        let Some(now) = worth(timing, series) else { continue };
        if now < queued {
            queue.push((now, series));
            continue;
        }
        let added = timing.apply();
        if added.shortfall > 0 {
            timing.undo();
            continue;
        }
        let flights = flights_of(timing, timing.moving.iter().copied());
        let mut near = Vec::from_iter(
            timing
                .touched_aircraft()
                .into_iter()
                .flat_map(|aircraft| &timing.chains[aircraft].flights)
                .map(|&flight| timing.ties.series_of[flight]),
        );
        near.sort_unstable();
        near.dedup();
        queue.extend(near.into_iter().filter_map(|series| Some((worth(timing, series)?, series))));
        moves.push(Move { flights, saving: Money::ZERO - added.cost });
    }
    // Whatever cannot go one by one goes together.
    let mut rest = Move::default();
    for series in
        Vec::from_iter((0..planned.len()).filter(|&series| timing.shift(series) != planned[series]))
    {
        rest.flights.extend(&timing.ties.series[series].flights);
        timing.propose_alone(series, planned[series] - timing.shift(series));
        rest.saving -= timing.apply().cost;
    }
    moves.extend((!rest.flights.is_empty()).then_some(rest));
    moves
}
