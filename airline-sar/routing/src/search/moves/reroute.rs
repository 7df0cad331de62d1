//! Sends one tail along the way that best meets its constraints, and gives the other flights back to
//! the others with the least change. It gets a tail where no single swap leads.

use rand::{Rng, RngExt};
use tailpact_shared_model::Minute;

use crate::{
    rotation::{Rotation, Routing},
    search::context::Context,
    timeline::{Event, events},
    trip::Trip,
};

/// The weight of a step short of a constraint, beside which any number of changed flights is little.
const SHORTFALL: i64 = 1 << 32;

impl Context<'_> {
    /// Open flights stay open. Rotations that change lose their checks.
    pub(super) fn reroute(&self, routing: &mut Routing, aircraft: usize, rng: &mut impl Rng) {
        let mut open = vec![true; self.problem.flights.len()];
        let mut flown_by = vec![aircraft; self.problem.flights.len()];
        for (other, rotation) in routing.0.iter().enumerate() {
            for flight in rotation.flights() {
                (flown_by[flight], open[flight]) = (other, false);
            }
        }
        flown_by.extend(0..routing.0.len());
        // Drawn anew each time, so that each try troubles other aircraft.
        let mut reluctance: Vec<i64> =
            routing.0.iter().map(|_| 1 << rng.random_range(0..5)).collect();
        reluctance[aircraft] *= -1;
        let way = self.best_way(&open, aircraft, |flight| {
            reluctance[flown_by[flight]] * rng.random_range(2..6)
        });
        let rotations = self.around(routing, &open, flown_by, aircraft, way);
        for (rotation, flights) in routing.0.iter_mut().zip(rotations) {
            if !rotation.flights().eq(flights.iter().copied()) {
                *rotation = Rotation::flying(flights);
            }
        }
    }

    /// A shortest path. It never waits on a node that the schedule empties, so the other aircraft
    /// can always fly the rest.
    fn best_way(
        &self,
        open: &[bool],
        aircraft: usize,
        mut weight: impl FnMut(usize) -> i64,
    ) -> Vec<usize> {
        let problem = self.problem;
        let constraints = &problem.rules.tails[aircraft].constraints;
        // The cost of each stop that is yet to be ready, and the cheapest stop on each node.
        let mut landings: Vec<Option<i64>> = vec![None; problem.stops()];
        let mut nodes: Vec<Option<(i64, usize)>> = vec![None; problem.nodes];
        let (mut previous, mut standing) = (vec![0; problem.flights.len()], vec![0; problem.nodes]);
        landings[problem.first_stop(aircraft)] = Some(0);
        for event in events(problem, &self.by_readiness).filter(|event| !event.is_open(open)) {
            match event {
                Event::Ready { stop, node } => {
                    standing[node] += 1;
                    let landed = landings[stop].take().map(|cost| (cost, stop));
                    nodes[node] = nodes[node].into_iter().chain(landed).min();
                }
                Event::Departure { flight, node } => {
                    if let Some((cost, stop)) = nodes[node] {
                        let leg = &problem.flights[flight];
                        let foreign = leg.owner.is_some_and(|owner| owner != aircraft);
                        let steps: i64 = constraints.iter().map(|d| d.kind.toll(flight, leg)).sum();
                        let toll = SHORTFALL * (steps + i64::from(foreign));
                        landings[flight] = Some(cost + toll + weight(flight));
                        previous[flight] = stop;
                    }
                    standing[node] -= 1;
                    nodes[node] = nodes[node].filter(|_| standing[node] > 0);
                }
            }
        }
        let late = landings.iter().enumerate().filter_map(|(stop, cost)| Some(((*cost)?, stop)));
        let last = nodes.into_iter().flatten().chain(late).min().map(|end| end.1);
        let stops = std::iter::successors(last, |&stop| previous.get(stop).copied());
        let mut way: Vec<usize> = stops.take_while(|&stop| stop < problem.flights.len()).collect();
        way.reverse();
        way
    }

    /// Each aircraft's flights, once `chosen` flies `way`. A flight stays with its aircraft if that
    /// is there, and otherwise takes the one that is least missed.
    fn around(
        &self,
        routing: &Routing,
        open: &[bool],
        mut flown_by: Vec<usize>,
        chosen: usize,
        way: Vec<usize>,
    ) -> Vec<Vec<usize>> {
        let problem = self.problem;
        let trips: Vec<Trip> = routing.trips(problem).collect();
        let mut rotations = vec![Vec::new(); trips.len()];
        let mut waiting = vec![Vec::new(); problem.nodes];
        for event in events(problem, &self.by_readiness).filter(|event| !event.is_open(open)) {
            match event {
                Event::Ready { stop, .. } if flown_by[stop] == chosen => {}
                Event::Ready { stop, node } => waiting[node].push(flown_by[stop]),
                Event::Departure { flight, .. } if way.binary_search(&flight).is_ok() => {
                    flown_by[flight] = chosen;
                }
                Event::Departure { flight, node } => {
                    let spare = |&at: &usize| {
                        let other = waiting[node][at];
                        let mut constraints = problem.rules.tails[other].constraints.iter();
                        let allowed =
                            constraints.all(|d| !d.kind.forbids(&problem.flights[flight]));
                        (allowed, self.wanted_until(&trips[other], flight))
                    };
                    let here = 0..waiting[node].len();
                    let own = here.clone().find(|&at| waiting[node][at] == flown_by[flight]);
                    if let Some(at) = own.or_else(|| here.max_by_key(spare)) {
                        flown_by[flight] = waiting[node].remove(at);
                        rotations[flown_by[flight]].push(flight);
                    }
                }
            }
        }
        rotations[chosen] = way;
        rotations
    }

    /// When an aircraft that stands beside `flight` would leave that node on its own rotation.
    /// Later than any time if it does not belong there at all.
    fn wanted_until(&self, own: &Trip, flight: usize) -> Minute {
        let (problem, flown) = (self.problem, own.flights.partition_point(|&own| own < flight));
        if own.ground(flown).node != problem.flights[flight].from {
            return Minute::NEVER + 1;
        }
        own.flights.get(flown).map_or(Minute::NEVER, |&next| problem.flights[next].departure)
    }
}
