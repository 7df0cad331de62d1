//! The fewest flights to leave open so that there is an aircraft for every other. It is a flow of
//! least cost, and knows nothing of limits or of which tail is which.
//!
//! Each aircraft that is lacking is first made up. Then it is taken out again along its cheapest
//! way to the end of the plan, and the flights on that way are left open.

use std::collections::VecDeque;

use tailpact_shared_model::Minute;
use tailpact_solver_options::Budget;

use super::cover::cover;
use crate::{
    problem::{Kind, Problem},
    rotation::{Rotation, Routing},
    trip::Trip,
};

/// An aircraft becoming ready or a flight leaving. They are sorted by node, then in time.
#[derive(Clone, Copy)]
struct Point {
    node: usize,
    stop: usize,
    leaves: bool,
    /// The aircraft on the node from here until its next point.
    standing: i32,
}

struct Network {
    points: Vec<Point>,
    /// For each flight, the points where it leaves and where it is ready again.
    ends: Vec<[usize; 2]>,
    open: Vec<bool>,
}

/// A tail with a slot or an outage flies up to it as in `nearest`, or else as in a first routing,
/// and counts only from its end. If time runs out, more flights are left open than need be.
pub(crate) fn fewest_open(real: &Problem, nearest: Option<&Routing>, budget: &Budget) -> Routing {
    let first = cover(real, &[]).routing;
    let (mut problem, mut settled) = (real.clone(), vec![false; real.flights.len()]);
    let mut beginnings = Vec::new();
    for trip in nearest.unwrap_or(&first).trips(real) {
        let (flown, free) = held(&trip);
        let (ground, aircraft) = (trip.ground(flown), &mut problem.aircraft[trip.aircraft]);
        (aircraft.airport, aircraft.available) = (ground.airport, ground.ready.max(free));
        trip.flights[..flown].iter().for_each(|&flight| settled[flight] = true);
        beginnings.push(trip.flights[..flown].to_vec());
    }
    let (mut network, lacking) = Network::new(&problem, settled);
    for start in lacking {
        if budget.spent() {
            return first;
        }
        network.take_out(start);
    }
    let mut routing = cover(&problem, &network.open).routing;
    for (rotation, beginning) in routing.0.iter_mut().zip(beginnings) {
        *rotation = Rotation::flying(beginning.into_iter().chain(rotation.flights()));
    }
    routing
}

/// How many flights come before the last time that a tail stands, and when that ends. The first
/// that it fails to stand for counts as the last.
fn held(trip: &Trip) -> (usize, Minute) {
    let stands = trip.rules().constraints.iter().filter_map(|constraint| constraint.kind.stand());
    let mut stands: Vec<_> = stands.filter(|stand| stand.from < Minute::NEVER).collect();
    stands.sort_by_key(|stand| stand.from);
    let (mut flown, mut free) = (0, Minute::default());
    for stand in stands {
        (flown, free) = (trip.flown_by(stand.from), free.max(stand.until));
        if trip.shortfall(Kind::Stand(stand)) > 0 {
            break;
        }
    }
    // A kept connection is flown whole or not at all.
    while trip.problem.is_private(trip.ground(flown).node) {
        flown -= 1;
    }
    (flown, free)
}

impl Network {
    /// The `settled` flights are left out, and count as open. Also returns a point for each aircraft
    /// that is made up.
    fn new(problem: &Problem, settled: Vec<bool>) -> (Self, Vec<usize>) {
        let ready = (0..problem.stops())
            .map(|stop| (problem.stop(stop).node, problem.stop(stop).ready, false, stop));
        let leaving = problem
            .flights
            .iter()
            .enumerate()
            .map(|(index, leg)| (leg.from, leg.departure, true, index));
        let mut sorted: Vec<_> =
            ready.chain(leaving).filter(|point| settled.get(point.3) != Some(&true)).collect();
        sorted.sort_unstable();
        let flights = problem.flights.len();
        let mut network = Self { points: Vec::new(), ends: vec![[0; 2]; flights], open: settled };
        let mut lacking = Vec::new();
        for (at, (node, _, leaves, stop)) in sorted.into_iter().enumerate() {
            let before = network
                .points
                .last()
                .filter(|last| last.node == node)
                .map_or(0, |last| last.standing);
            lacking.extend((leaves && before == 0).then_some(at));
            let standing = if leaves { (before - 1).max(0) } else { before + 1 };
            network.points.push(Point { node, stop, leaves, standing });
            if let Some(ends) = network.ends.get_mut(stop) {
                ends[usize::from(!leaves)] = at;
            }
        }
        (network, lacking)
    }

    fn is_last(&self, at: usize) -> bool {
        self.points.get(at + 1).is_none_or(|next| next.node != self.points[at].node)
    }

    /// Where a way can go from a point, how many more flights that leaves open, and which flight
    /// it changes. Going back in time makes another aircraft wait, or flies an open flight after all.
    fn steps(&self, at: usize) -> [Option<(usize, i32, Option<usize>)>; 3] {
        let Point { stop, leaves, standing, .. } = self.points[at];
        let flight = self.ends.get(stop).filter(|_| self.open[stop] != leaves);
        [
            (standing > 0 && !self.is_last(at)).then_some((at + 1, 0, None)),
            (at > 0 && !self.is_last(at - 1)).then(|| (at - 1, 0, None)),
            flight.map(|ends| (ends[usize::from(leaves)], if leaves { 1 } else { -1 }, Some(stop))),
        ]
    }

    fn take_out(&mut self, start: usize) {
        let mut costs = vec![i32::MAX; self.points.len()];
        let mut came = vec![(start, None); self.points.len()];
        let mut queue = VecDeque::from([(start, 0)]);
        costs[start] = 0;
        while let Some((at, cost)) = queue.pop_front() {
            if cost > costs[at] {
                continue;
            }
            for (next, toll, flight) in self.steps(at).into_iter().flatten() {
                if cost + toll < costs[next] {
                    (costs[next], came[next]) = (cost + toll, (at, flight));
                    match toll {
                        1 => queue.push_back((next, cost + toll)),
                        _ => queue.push_front((next, cost + toll)),
                    }
                }
            }
        }
        let ends = (0..costs.len()).filter(|&at| self.is_last(at) && self.points[at].standing > 0);
        let Some(mut at) = ends.filter(|&at| costs[at] < i32::MAX).min_by_key(|&at| costs[at])
        else {
            return;
        };
        self.points[at].standing -= 1;
        while at != start {
            let (from, flight) = came[at];
            match flight {
                Some(flight) => self.open[flight] ^= true,
                None if from < at => self.points[from].standing -= 1,
                None => self.points[at].standing += 1,
            }
            at = from;
        }
    }
}
