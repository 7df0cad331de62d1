//! The fewest or cheapest flights to leave open, and ferries to add, so that there is an aircraft for every
//! other. It is a flow of least cost, and knows nothing of limits or of which tail is which.
//!
//! Each aircraft that is lacking is first made up. Then it is taken out again along its cheapest
//! way to the end of the plan, and the flights on that way are left open.

use std::collections::VecDeque;

use tailpact_shared_model::{Minute, Money};
use tailpact_solver_options::Budget;

use super::cover::cover;
use crate::{
    amendments::Ferry,
    problem::{Kind, Problem},
    rotation::{Rotation, Routing},
    trip::Trip,
};

/// An aircraft becoming ready or a flight leaving. They are sorted by node, then in time.
#[derive(Clone, Copy)]
struct Point {
    node: usize,
    time: Minute,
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
    /// For each flight, the price of leaving it open.
    tolls: Vec<Money>,
    /// Where each node's points begin, and the last one's end.
    firsts: Vec<usize>,
    /// Each with the point that its aircraft stands from, and the one that it is needed for.
    ferries: Vec<([usize; 2], Ferry)>,
}

/// What a step along a way changes.
#[derive(Clone, Copy)]
enum Step {
    Wait,
    Flight(usize),
    Ferry(Ferry),
    NoFerry,
}

/// For a flight that has no price. It is above any that a case may state.
const UNPRICED: f64 = 10.0 * Money::MAX_RATE;
/// So that nothing is left open or ferried for no reason.
const LEAST_TOLL: f64 = 0.001;

/// If time runs out, more flights are left open than need be.
pub(crate) fn fewest_open(real: &Problem, nearest: Option<&Routing>, budget: &Budget) -> Routing {
    let first = cover(real, &[]).routing;
    let (problem, beginnings) = after_stands(real, nearest.unwrap_or(&first));
    let Some(network) = Network::balanced(&problem, &beginnings, false, budget) else {
        return first;
    };
    let mut routing = cover(&problem, &network.open).routing;
    for (rotation, beginning) in routing.0.iter_mut().zip(beginnings) {
        *rotation = Rotation::flying(beginning.into_iter().chain(rotation.flights()));
    }
    routing
}

/// Each leaves as late as it can. There are none if time runs out.
pub(crate) fn needed_ferries(real: &Problem, budget: &Budget) -> Vec<Ferry> {
    if real.levers.as_ref().is_none_or(|levers| levers.ferry.is_none()) {
        return Vec::new();
    }
    let (problem, beginnings) = after_stands(real, &cover(real, &[]).routing);
    let network = Network::balanced(&problem, &beginnings, true, budget);
    network.into_iter().flat_map(|network| network.ferries).map(|own| own.1).collect()
}

/// A tail with a slot or an outage flies up to it as in `routing`, and counts only from its end. Also returns
/// each tail's flights until then.
fn after_stands(real: &Problem, routing: &Routing) -> (Problem, Vec<Vec<usize>>) {
    let (mut problem, mut beginnings) = (real.clone(), Vec::new());
    for trip in routing.trips(real) {
        let (flown, free) = held(&trip);
        let (ground, aircraft) = (trip.ground(flown), &mut problem.aircraft[trip.aircraft]);
        (aircraft.airport, aircraft.available, aircraft.turn) =
            (ground.airport, ground.ready.max(free), 0);
        beginnings.push(trip.flights[..flown].to_vec());
    }
    (problem, beginnings)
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
    /// With no aircraft made up. None if time runs out.
    fn balanced(
        problem: &Problem,
        beginnings: &[Vec<usize>],
        may_ferry: bool,
        budget: &Budget,
    ) -> Option<Self> {
        let mut settled = vec![false; problem.flights.len()];
        beginnings.iter().flatten().for_each(|&flight| settled[flight] = true);
        let (mut network, lacking) = Self::new(problem, settled);
        for start in lacking {
            if budget.spent() {
                return None;
            }
            network.take_out(start, may_ferry.then_some(problem));
        }
        Some(network)
    }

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
        let toll = |flight: usize| {
            Money::new(problem.cancel_cost(flight).unwrap_or(UNPRICED) + LEAST_TOLL)
        };
        let mut network = Self {
            points: Vec::new(),
            ends: vec![[0; 2]; flights],
            open: settled,
            tolls: (0..flights).map(toll).collect(),
            firsts: (0..=problem.nodes)
                .map(|node| sorted.partition_point(|point| point.0 < node))
                .collect(),
            ferries: Vec::new(),
        };
        let mut lacking = Vec::new();
        for (at, (node, time, leaves, stop)) in sorted.into_iter().enumerate() {
            let before = network
                .points
                .last()
                .filter(|last| last.node == node)
                .map_or(0, |last| last.standing);
            lacking.extend((leaves && before == 0).then_some(at));
            let standing = if leaves { (before - 1).max(0) } else { before + 1 };
            network.points.push(Point { node, time, stop, leaves, standing });
            if let Some(ends) = network.ends.get_mut(stop) {
                ends[usize::from(!leaves)] = at;
            }
        }
        (network, lacking)
    }

    fn is_last(&self, at: usize) -> bool {
        self.points.get(at + 1).is_none_or(|next| next.node != self.points[at].node)
    }

    /// Where a way can go from a point, at what price, and what that changes. Going back in time makes
    /// another aircraft wait, or flies an open flight after all.
    fn steps(&self, at: usize) -> [Option<(usize, Money, Step)>; 3] {
        let Point { stop, leaves, standing, .. } = self.points[at];
        let flight = self.ends.get(stop).filter(|_| self.open[stop] != leaves);
        [
            (standing > 0 && !self.is_last(at)).then_some((at + 1, Money::ZERO, Step::Wait)),
            (at > 0 && !self.is_last(at - 1)).then(|| (at - 1, Money::ZERO, Step::Wait)),
            flight.map(|ends| {
                (
                    ends[usize::from(leaves)],
                    self.tolls[stop] * if leaves { 1 } else { -1 },
                    Step::Flight(stop),
                )
            }),
        ]
    }

    /// The same for bringing an aircraft from another airport, and for leaving one where a ferry took it from.
    fn ferry_steps(&self, at: usize, problem: &Problem, steps: &mut Vec<(usize, Money, Step)>) {
        let rules = problem.levers.as_ref().and_then(|levers| levers.ferry.as_ref());
        let toll = |ferry: &Ferry| {
            Money::new(
                rules.map_or(0.0, |own| own.price(ferry.arrival - ferry.departure)) + LEAST_TOLL,
            )
        };
        steps.extend(
            self.ferries
                .iter()
                .filter(|own| own.0[0] == at)
                .map(|own| (own.0[1], toll(&own.1) * -1, Step::NoFerry)),
        );
        let Point { node, time, stop, leaves, .. } = self.points[at];
        if !leaves || problem.is_private(node) {
            return;
        }
        let (fleet, destination) = (problem.flights[stop].fleet, problem.flights[stop].origin);
        let (arrival, now) = (
            time - problem.turn_at(fleet, destination),
            problem.replan.as_ref().and_then(|own| own.now),
        );
        for origin in (0..problem.airports.len()).filter(|&origin| origin != destination) {
            let Some(minutes) = problem.ferry_minutes(origin, destination) else { continue };
            let (ferry, node) = (
                Ferry { fleet, origin, destination, departure: arrival - minutes, arrival },
                problem.node(fleet, origin),
            );
            let before = self.points[self.firsts[node]..self.firsts[node + 1]]
                .partition_point(|point| point.time <= ferry.departure);
            if before > 0 && now <= Some(ferry.departure) {
                steps.push((self.firsts[node] + before - 1, toll(&ferry), Step::Ferry(ferry)));
            }
        }
    }

    /// It may use the ferries of `ferrying`.
    fn take_out(&mut self, start: usize, ferrying: Option<&Problem>) {
        let mut costs = vec![Money::MAX; self.points.len()];
        let mut came = vec![(start, Step::Wait); self.points.len()];
        let (mut queue, mut steps) = (VecDeque::from([(start, Money::ZERO)]), Vec::new());
        costs[start] = Money::ZERO;
        while let Some((at, cost)) = queue.pop_front() {
            if cost > costs[at] {
                continue;
            }
            steps.extend(self.steps(at).into_iter().flatten());
            ferrying.inspect(|problem| self.ferry_steps(at, problem, &mut steps));
            for (next, toll, step) in steps.drain(..) {
                if cost + toll < costs[next] {
                    (costs[next], came[next]) = (cost + toll, (at, step));
                    match toll > Money::ZERO {
                        true => queue.push_back((next, cost + toll)),
                        false => queue.push_front((next, cost + toll)),
                    }
                }
            }
        }
        let ends = (0..costs.len()).filter(|&at| self.is_last(at) && self.points[at].standing > 0);
        let Some(mut at) = ends.filter(|&at| costs[at] < Money::MAX).min_by_key(|&at| costs[at])
        else {
            return;
        };
        self.points[at].standing -= 1;
        while at != start {
            let (from, step) = came[at];
            match step {
                Step::Flight(flight) => self.open[flight] ^= true,
                Step::Wait if from < at => self.points[from].standing -= 1,
                Step::Wait => self.points[at].standing += 1,
                Step::Ferry(ferry) => self.ferries.push(([at, from], ferry)),
                Step::NoFerry => drop(
                    self.ferries
                        .iter()
                        .position(|own| own.0 == [from, at])
                        .map(|own| self.ferries.remove(own)),
                ),
            }
            at = from;
        }
    }
}
