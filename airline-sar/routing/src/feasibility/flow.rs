//! The fewest or cheapest flights to leave open, and ferries to add, so that there is an aircraft for every
//! other. It is a flow of least cost, and knows nothing of limits or of which tail is which.
//!
//! Each aircraft that is lacking is first made up. Then it is taken out again along its cheapest
//! way to the end of the plan, and the flights on that way are left open.

use std::collections::VecDeque;

use tailpact_shared_model::{Minute, Money};
use tailpact_solver_options::Budget;

use crate::{
    model::{FleetId, Leg, Problem},
    schedule::{Schedule, Stop},
    solution::Solution,
};

/// An aircraft becoming ready or a flight leaving. They are sorted by node, then in time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Point {
    node: usize,
    time: Minute,
    leaves: bool,
    /// None for an aircraft's start.
    duty: Option<usize>,
    /// The aircraft on the node from here until its next point.
    standing: i32,
}

/// A flight, or a time for which some aircraft must stand at an airport.
struct Duty {
    stop: Stop,
    ready: Minute,
    /// The price of leaving it undone.
    price: Money,
}

struct Network<'a> {
    problem: &'a Problem,
    duties: Vec<Duty>,
    points: Vec<Point>,
    /// For each duty: the points where it begins and where its aircraft is ready again, and whether it is left undone.
    ends: Vec<[usize; 2]>,
    open: Vec<bool>,
    /// Where each node's points begin, and the last one's end.
    firsts: Vec<usize>,
    /// Each with the point that its aircraft stands from, and the one that it is needed for.
    ferries: Vec<([usize; 2], Leg, FleetId)>,
}

/// What a step along a way changes.
#[derive(Clone, Copy)]
enum Step {
    Wait,
    Duty(usize),
    Ferry(Leg, FleetId),
    NoFerry,
}

/// For a flight that has no price. It is above any that a case may state.
const UNPRICED: f64 = 10.0 * Money::MAX_RATE;
/// For a slot or an outage that has none.
const BINDING: f64 = 100.0 * UNPRICED;
/// So that nothing is left open or ferried for no reason.
const LEAST_PRICE: f64 = 0.001;

/// The flights to fly and the ferries to add, each with its fleet. A tail that must stand, but may do so anywhere,
/// is taken to stand where it is in `nearest`. None if time runs out.
pub(super) fn balanced(
    schedule: &Schedule,
    nearest: &Solution,
    budget: &Budget,
) -> Option<Vec<(Leg, FleetId)>> {
    let problem = schedule.problem;
    let flights = schedule.stops[..schedule.legs].iter().enumerate().map(|(index, &stop)| {
        let cancel_cost = stop.leg.flight.and_then(|flight| problem.flights[flight].cancel_cost);
        Duty {
            stop,
            ready: schedule.ready(index),
            price: Money::new(cancel_cost.unwrap_or(UNPRICED) + LEAST_PRICE),
        }
    });
    let (mut network, lacking) =
        Network::new(schedule, flights.chain(stands(schedule, nearest)).collect());
    for start in lacking {
        (!budget.spent()).then(|| network.take_out(start))?;
    }
    let flown =
        schedule.stops[..schedule.legs].iter().zip(&network.open).filter(|(_, open)| !**open);
    let ferries = network.ferries.iter().map(|&(_, leg, fleet)| (leg, fleet));
    Some(flown.map(|(stop, _)| (stop.leg, stop.fleet)).chain(ferries).collect())
}

/// A tail's stands that overlap are one duty.
fn stands(schedule: &Schedule, nearest: &Solution) -> Vec<Duty> {
    let (problem, mut duties) = (schedule.problem, Vec::<Duty>::new());
    let flights = &schedule.stops[..schedule.legs];
    let kept =
        Vec::from_iter(flights.iter().filter(|inbound| problem.is_private(inbound.to)).filter_map(
            |inbound| Some((inbound, flights.iter().find(|outbound| outbound.from == inbound.to)?)),
        ));
    for trip in nearest.trips(problem) {
        let (fleet, first) = (problem.aircraft[trip.aircraft].fleet, duties.len());
        let mut stands = Vec::from_iter(trip.rules().timed_stands());
        stands.sort_by_key(|(stand, _)| stand.from);
        for (stand, break_cost) in stands {
            let airport = stand
                .airport
                .unwrap_or_else(|| trip.inbound(trip.flown_by(stand.from)).destination);
            // An aircraft in a kept connection is on no node of the airport.
            let spans = |(inbound, outbound): &(&Stop, &Stop)| {
                (inbound.fleet, inbound.leg.destination) == (fleet, airport)
                    && inbound.leg.arrival <= stand.from
                    && stand.until <= outbound.leg.departure
            };
            let departure = (stand.from + problem.turn(fleet, airport)).max(trip.inbound(0).ready);
            let (node, ready) = (problem.node(fleet, airport), stand.until.max(departure + 1));
            let price = Money::new(break_cost.unwrap_or(BINDING));
            match duties[first..]
                .last_mut()
                .filter(|last| last.stop.to == node && departure < last.ready)
            {
                _ if kept.iter().any(spans) => {}
                Some(last) => {
                    (last.ready, last.price) = (last.ready.max(ready), last.price + price)
                }
                None => {
                    let leg = Leg { origin: airport, departure, ..Leg::default() };
                    duties.push(Duty {
                        stop: Stop { leg, fleet, from: node, to: node },
                        ready,
                        price,
                    });
                }
            }
        }
    }
    duties
}

impl<'a> Network<'a> {
    /// Also returns a point for each aircraft that is made up.
    fn new(schedule: &Schedule<'a>, duties: Vec<Duty>) -> (Self, Vec<usize>) {
        let problem = schedule.problem;
        let point = |node, time, leaves, duty| Point { node, time, leaves, duty, standing: 0 };
        let starts = (schedule.legs..schedule.stops.len())
            .map(|stop| point(schedule.stops[stop].to, schedule.ready(stop), false, None));
        let of_duties = duties.iter().enumerate().flat_map(|(index, Duty { stop, ready, .. })| {
            [
                point(stop.from, stop.leg.departure, true, Some(index)),
                point(stop.to, *ready, false, Some(index)),
            ]
        });
        let mut points = Vec::from_iter(starts.chain(of_duties));
        points.sort_unstable();
        let firsts = Vec::from_iter(
            (0..=problem.nodes).map(|node| points.partition_point(|point| point.node < node)),
        );
        let (mut ends, mut lacking, mut standing) = (vec![[0; 2]; duties.len()], Vec::new(), 0);
        for (at, point) in points.iter_mut().enumerate() {
            let before = if at == firsts[point.node] { 0 } else { standing };
            lacking.extend((point.leaves && before == 0).then_some(at));
            standing = if point.leaves { (before - 1).max(0) } else { before + 1 };
            point.standing = standing;
            point.duty.inspect(|&duty| ends[duty][usize::from(!point.leaves)] = at);
        }
        let open = vec![false; duties.len()];
        (Self { problem, duties, points, ends, open, firsts, ferries: Vec::new() }, lacking)
    }

    fn is_last(&self, at: usize) -> bool {
        self.points.get(at + 1).is_none_or(|next| next.node != self.points[at].node)
    }

    /// Where a way can go from a point, at what price, and what that changes. Going back in time makes
    /// another aircraft wait, or flies an open flight after all.
    fn steps(&self, at: usize) -> [Option<(usize, Money, Step)>; 3] {
        let Point { duty, leaves, standing, .. } = self.points[at];
        let duty = duty.filter(|&duty| self.open[duty] != leaves);
        [
            (standing > 0 && !self.is_last(at)).then_some((at + 1, Money::ZERO, Step::Wait)),
            (at > 0 && !self.is_last(at - 1)).then(|| (at - 1, Money::ZERO, Step::Wait)),
            duty.map(|duty| {
                (
                    self.ends[duty][usize::from(leaves)],
                    self.duties[duty].price * if leaves { 1 } else { -1 },
                    Step::Duty(duty),
                )
            }),
        ]
    }

    /// The same for bringing an aircraft from another airport, and for leaving one where a ferry took it from.
    fn ferry_steps(&self, at: usize, steps: &mut Vec<(usize, Money, Step)>) {
        let problem = self.problem;
        let price = |ferry: &Leg| problem.rules.ferry_cost(ferry) + Money::new(LEAST_PRICE);
        let from_here = self.ferries.iter().filter(|([from, _], ..)| *from == at);
        steps.extend(from_here.map(|([_, to], ferry, _)| (*to, price(ferry) * -1, Step::NoFerry)));
        let Point { node, time, duty, leaves, .. } = self.points[at];
        let Some(duty) = duty.filter(|_| leaves && !problem.is_private(node)) else { return };
        let Stop { fleet, leg: Leg { origin: destination, .. }, .. } = self.duties[duty].stop;
        for origin in (0..problem.airports.len()).filter(|&origin| origin != destination) {
            let Some(ferry) = problem.ferry(fleet, [origin, destination], time) else { continue };
            let Some(ferry) = problem.latest_ferry(ferry.moved(time - ferry.ready)) else {
                continue;
            };
            let node = problem.node(fleet, origin);
            let before = self.points[self.firsts[node]..self.firsts[node + 1]]
                .partition_point(|point| point.time <= ferry.departure);
            if before > 0 && problem.now() <= ferry.departure {
                steps.push((
                    self.firsts[node] + before - 1,
                    price(&ferry),
                    Step::Ferry(ferry, fleet),
                ));
            }
        }
    }

    fn take_out(&mut self, start: usize) {
        let mut costs = vec![Money::MAX; self.points.len()];
        let mut came = vec![(start, Step::Wait); self.points.len()];
        let (mut queue, mut steps) = (VecDeque::from([(start, Money::ZERO)]), Vec::new());
        costs[start] = Money::ZERO;
        while let Some((at, cost)) = queue.pop_front() {
            if cost > costs[at] {
                continue;
            }
            steps.extend(self.steps(at).into_iter().flatten());
            if self.problem.rules.ferry.is_some() {
                self.ferry_steps(at, &mut steps);
            }
            for (next, price, step) in steps.drain(..) {
                if cost + price < costs[next] {
                    (costs[next], came[next]) = (cost + price, (at, step));
                    match price > Money::ZERO {
                        true => queue.push_back((next, cost + price)),
                        false => queue.push_front((next, cost + price)),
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
                Step::Duty(duty) => self.open[duty] ^= true,
                Step::Wait if from < at => self.points[from].standing -= 1,
                Step::Wait => self.points[at].standing += 1,
                Step::Ferry(ferry, fleet) => self.ferries.push(([at, from], ferry, fleet)),
                Step::NoFerry => drop(
                    self.ferries
                        .iter()
                        .position(|(ends, ..)| *ends == [from, at])
                        .map(|index| self.ferries.remove(index)),
                ),
            }
            at = from;
        }
    }
}
