//! Some legs and all aircraft as events at nodes, in the order of time.

use tailpact_shared_model::Minute;

use crate::model::{FleetId, Leg, Problem};

/// A leg, or an aircraft's start.
#[derive(Clone, Copy)]
pub(crate) struct Stop {
    pub(crate) leg: Leg,
    pub(crate) fleet: FleetId,
    /// The nodes that it leaves from and lands on.
    pub(crate) from: usize,
    pub(crate) to: usize,
}

pub(crate) struct Schedule<'a> {
    pub(crate) problem: &'a Problem,
    /// The legs by departure, then the aircraft.
    pub(crate) stops: Vec<Stop>,
    /// How many are legs.
    pub(crate) legs: usize,
    /// The minutes that every turn is taken to be shorter by, since shifts may make up for them.
    eased: i32,
    pub(crate) by_readiness: Vec<usize>,
}

pub(crate) enum Event {
    Ready { stop: usize, node: usize },
    Departure { stop: usize, node: usize },
}

impl<'a> Schedule<'a> {
    /// Every flight with its own fleet at its stated time. A flight's id is then its stop's number.
    pub(crate) fn stated(problem: &'a Problem, eased: i32) -> Self {
        let flights = problem.flights.iter().enumerate();
        Self::new(
            problem,
            flights.map(|(flight, stated)| (problem.stated_leg(flight), stated.fleet)),
            eased,
        )
    }

    pub(crate) fn new(
        problem: &'a Problem,
        legs: impl Iterator<Item = (Leg, FleetId)>,
        eased: i32,
    ) -> Self {
        let stop = |(leg, fleet): (Leg, FleetId)| {
            let [from, to] = problem.nodes_of(&leg, fleet);
            Stop { leg, fleet, from, to }
        };
        let mut stops = Vec::from_iter(legs.map(stop));
        stops.sort_by_key(|stop| (stop.leg.departure, stop.leg.flight));
        let (legs, aircraft) = (stops.len(), problem.aircraft.iter().enumerate());
        stops
            .extend(aircraft.map(|(index, aircraft)| stop((problem.start(index), aircraft.fleet))));
        let mut schedule = Self { problem, stops, legs, eased, by_readiness: Vec::new() };
        let mut order = Vec::from_iter(0..schedule.stops.len());
        order.sort_by_cached_key(|&stop| schedule.ready(stop));
        schedule.by_readiness = order;
        schedule
    }

    /// The stop that `aircraft` starts with.
    pub(crate) fn start(&self, aircraft: usize) -> usize {
        self.legs + aircraft
    }

    /// However much it is eased, no leg follows one that leaves after it.
    pub(crate) fn ready(&self, stop: usize) -> Minute {
        let leg = &self.stops[stop].leg;
        if stop < self.legs {
            (leg.ready - self.eased).max(leg.departure + 1)
        } else {
            leg.ready - self.eased
        }
    }

    /// Up to the last departure.
    pub(crate) fn events(&self) -> impl Iterator<Item = Event> {
        let mut landings = self.by_readiness.iter().copied().peekable();
        let mut departures = (0..self.legs).peekable();
        std::iter::from_fn(move || {
            let next = &self.stops[*departures.peek()?];
            Some(match landings.next_if(|&stop| self.ready(stop) <= next.leg.departure) {
                Some(stop) => Event::Ready { stop, node: self.stops[stop].to },
                None => Event::Departure { stop: departures.next()?, node: next.from },
            })
        })
    }

    /// For each leg, whether it takes the last aircraft from its node.
    pub(crate) fn empties(&self) -> Vec<bool> {
        let (mut standing, mut empties) =
            (vec![0_usize; self.problem.nodes], vec![false; self.legs]);
        for event in self.events() {
            match event {
                Event::Ready { node, .. } => standing[node] += 1,
                Event::Departure { stop, node } => {
                    standing[node] = standing[node].saturating_sub(1);
                    empties[stop] = standing[node] == 0;
                }
            }
        }
        empties
    }
}
