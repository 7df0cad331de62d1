//! Gives every leg to an aircraft that stands ready for it.

use std::{cmp::Reverse, collections::VecDeque};

use tailpact_shared_model::Minute;

use super::constraints::{movements, spares};
use crate::{
    model::{Problem, Stand},
    schedule::{Event, Schedule},
    solution::Solution,
};

pub(super) struct Cover {
    pub(super) solution: Solution,
    /// The legs that find no aircraft on their node.
    pub(super) stranded: Vec<usize>,
}

/// First in, first out. But an aircraft stays on the ground for each slot and outage, a flight's own tail comes
/// first, and one that may not fly it last. Whether legs can be covered is a matter of counting aircraft on each
/// node, so if this strands one, everything does.
pub(super) fn cover(schedule: &Schedule) -> Cover {
    let problem = schedule.problem;
    let keeps_tails = problem.rules.change_price() > 0.0;
    let mut rotations = vec![Vec::new(); problem.aircraft.len()];
    let mut flown_by: Vec<Option<usize>> = vec![None; schedule.legs];
    flown_by.extend((0..problem.aircraft.len()).map(Some));
    let mut waiting = vec![VecDeque::<usize>::new(); problem.nodes];
    let onward = if keeps_tails { current_connections(schedule) } else { Vec::new() };
    let (mut holds, mut stranded) = (Holds::new(schedule), Vec::new());
    for event in schedule.events() {
        let (next, node) = match event {
            Event::Ready { stop, node } => {
                waiting[node].push_back(stop);
                continue;
            }
            Event::Departure { stop, node } => (stop, node),
        };
        let leg = schedule.stops[next].leg;
        let flight = leg.flight.map(|flight| &problem.flights[flight]);
        let wanted =
            flight.and_then(|flight| flight.owner.or(flight.current.filter(|_| keeps_tails)));
        holds.begin(leg.departure, |stop, tail| keeps_tails && flown_by[stop] == Some(tail));
        let unwilling = |&stop: &usize| {
            let mut constraints =
                flown_by[stop].iter().flat_map(|&tail| &problem.rules.tails[tail].constraints);
            [
                schedule.stops[stop].leg.ready > leg.departure,
                holds.until[stop] > leg.departure,
                constraints.any(|constraint| constraint.kind.forbids(&leg)),
                wanted.is_some() && flown_by[stop] != wanted,
            ]
        };
        let willing = waiting[node].iter().position(|stop| unwilling(stop) == [false; 4]);
        // Failing its own tail, it keeps its connection, or takes the aircraft that is needed last.
        let upset = |stop: usize| {
            let onward = onward.get(stop).copied().flatten().filter(|&onward| onward >= next);
            (onward != Some(next), Reverse(onward.unwrap_or(usize::MAX)))
        };
        let chosen = willing.or_else(|| {
            let ranked = waiting[node].iter().map(|stop| (unwilling(stop), upset(*stop)));
            ranked.zip(0..).min().map(|(_, at)| at)
        });
        // A stranded leg still counts as landing, so that it alone is blamed.
        match chosen.and_then(|at| waiting[node].remove(at)) {
            Some(stop) => {
                flown_by[next] = flown_by[stop];
                holds.fly(stop, next);
            }
            None => stranded.push(next),
        }
        flown_by[next].inspect(|&aircraft| rotations[aircraft].push(leg));
    }
    Cover { solution: Solution::flying(problem, rotations), stranded }
}

/// For each stop, the flight that follows it in the current assignment.
fn current_connections(schedule: &Schedule) -> Vec<Option<usize>> {
    let (problem, mut onward) = (schedule.problem, vec![None; schedule.stops.len()]);
    let mut last = Vec::from_iter(schedule.legs..schedule.stops.len());
    for (next, stop) in schedule.stops[..schedule.legs].iter().enumerate() {
        if let Some(tail) = stop.leg.flight.and_then(|flight| problem.flights[flight].current) {
            onward[std::mem::replace(&mut last[tail], next)] = Some(next);
        }
    }
    onward
}

/// From, until, node and tail.
type Hold = (Minute, Minute, usize, usize);

/// For a tail that may stand anywhere: where the current assignment leaves it if an aircraft can be spared there,
/// or else where most can.
fn node_with_a_spare(
    problem: &Problem,
    tail: usize,
    stand: Stand,
    holds: &[Hold],
) -> Option<usize> {
    let (aircraft, mut flights) = (&problem.aircraft[tail], problem.flights.iter());
    let landed =
        flights.rfind(|flight| flight.current == Some(tail) && flight.arrival <= stand.from);
    let left_at = landed.map_or(aircraft.airport, |flight| flight.destination);
    let spares = spares(problem, &movements(problem, aircraft.fleet), aircraft.fleet, stand);
    let unclaimed = spares.into_iter().enumerate().map(|(airport, count)| {
        let node = problem.node(aircraft.fleet, airport);
        let overlaps = |&&(from, until, other, _): &&Hold| {
            other == node && from < stand.until && stand.from < until
        };
        (airport == left_at, count - holds.iter().filter(overlaps).count() as i32, node)
    });
    unclaimed.filter(|&(_, count, _)| count > 0).max().map(|(.., node)| node)
}

/// Keeps some aircraft on the ground for each constraint to stand, whichever tail it is.
struct Holds<'a> {
    schedule: &'a Schedule<'a>,
    /// Those yet to begin, the first last.
    coming: Vec<Hold>,
    /// For each node, the stops that are there or on their way.
    present: Vec<Vec<usize>>,
    /// For each stop, how long it is held.
    until: Vec<Minute>,
}

impl<'a> Holds<'a> {
    fn new(schedule: &'a Schedule) -> Self {
        let (problem, mut coming) = (schedule.problem, Vec::new());
        let mut anywhere = Vec::new();
        for (tail, rules) in problem.rules.tails.iter().enumerate() {
            for (stand, break_cost) in rules.timed_stands() {
                match stand.airport {
                    Some(airport) => {
                        let node = problem.node(problem.aircraft[tail].fleet, airport);
                        coming.push((stand.from, stand.until, node, tail));
                    }
                    None if break_cost.is_none() => anywhere.push((tail, stand)),
                    None => {}
                }
            }
        }
        for (tail, stand) in anywhere {
            let node = node_with_a_spare(problem, tail, stand, &coming);
            coming.extend(node.map(|node| (stand.from, stand.until, node, tail)));
        }
        coming.sort_unstable_by(|one, other| other.cmp(one));
        let mut present = vec![Vec::new(); problem.nodes];
        (schedule.legs..schedule.stops.len())
            .for_each(|stop| present[schedule.stops[stop].to].push(stop));
        Self { schedule, coming, present, until: vec![Minute::default(); schedule.stops.len()] }
    }

    /// Unless one `is_preferred` for the tail, the last to land is held: it is of the least use to the flights
    /// that leave meanwhile.
    fn begin(&mut self, now: Minute, is_preferred: impl Fn(usize, usize) -> bool) {
        while let Some((from, until, node, tail)) = self.coming.pop_if(|(from, ..)| *from <= now) {
            let arrival = |stop: usize| self.schedule.stops[stop].leg.arrival;
            let there = self.present[node].iter().copied().filter(|&stop| arrival(stop) <= from);
            let fit =
                |&stop: &usize| (is_preferred(stop, tail), self.until[stop] <= from, arrival(stop));
            if let Some(stop) = there.max_by_key(fit) {
                self.until[stop] = self.until[stop].max(until);
            }
        }
    }

    fn fly(&mut self, stop: usize, next: usize) {
        if !self.coming.is_empty() {
            let leg = &self.schedule.stops[next];
            self.present[leg.from].retain(|&other| other != stop);
            self.present[leg.to].push(next);
        }
    }
}
