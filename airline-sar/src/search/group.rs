//! The search's mutable state: some of the aircraft, with their flights and delays.
//!
//! Delays are kept as if there were no checks. What the checks add is each rotation's upkeep. That
//! split lets most moves be turned down before anyone asks where the checks would go.

use tailpact_shared_model::{Minute, Money};

use super::{Context, crowding::Crowding, penalty::Penalty, placement::Placement, spots::Spot};
use crate::{
    kernel::{Connection, Ground, Rows},
    problem::Counters,
    routing::{Rotation, Routing},
};

/// A stop, with the flight that ends there. The group's aircraft come first, then its flights by
/// departure.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) stop: u32,
    pub(super) departure: Minute,
    pub(super) arrival: Minute,
    pub(super) ready: Minute,
    /// The earliest departure that leaves time for a check here.
    pub(super) checked_by: Minute,
    /// Aprons.
    pub(super) from: u32,
    pub(super) to: u32,
    /// Where it is now: which track, how far along, and after how many minutes of flying.
    pub(super) track: u32,
    pub(super) position: u32,
    pub(super) flown: i32,
    /// The expected cost of the delay that the flight inherits.
    pub(super) inherited: Money,
}

impl Node {
    #[inline]
    pub(super) fn flown_before(&self) -> i32 {
        self.flown - (self.arrival - self.departure)
    }
}

/// An aircraft's time on an apron, from being ready until it leaves.
#[derive(Clone, Copy)]
pub(super) struct Stay {
    pub(super) apron: u32,
    pub(super) ready: Minute,
    pub(super) leaves: Minute,
}

/// A rotation under search.
#[derive(Default)]
pub(super) struct Track {
    pub(super) aircraft: usize,
    pub(super) counters: Counters,
    pub(super) penalty: Penalty,
    /// The aircraft's own node, then its flights.
    pub(super) nodes: Vec<u32>,
    /// The stay after each node, kept side by side for finding where two aircraft meet.
    pub(super) stays: Vec<Stay>,
    /// Every ground time that could hold a check.
    pub(super) spots: Vec<Spot>,
    pub(super) placement: Placement,
}

/// The prices that hold for one epoch.
pub(super) struct Prices<'a> {
    pub(super) temperature: f64,
    /// For each aircraft, of being over a limit or breaking a rule.
    pub(super) weights: &'a [f64],
    pub(super) crowding: &'a Crowding,
}

pub(super) struct Group<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) nodes: Vec<Node>,
    pub(super) tracks: Vec<Track>,
    /// How late each node lands.
    pub(super) landed: Rows,
    pub(super) by_readiness: Vec<u32>,
    /// With the checks of every aircraft booked, also of those in other groups.
    pub(super) crowding: Crowding,
    /// What `nudge` charges for any visit, and for the heaviest burden on top.
    nudges: (f64, f64),
}

impl<'a> Group<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            nodes: Vec::new(),
            tracks: Vec::new(),
            landed: Rows::new(context.kernel.lanes(), 0),
            by_readiness: Vec::new(),
            crowding: Crowding::default(),
            nudges: (0.0, 0.0),
        }
    }

    /// Takes up `members` of `routing`. Their spots and checks are yet to be worked out.
    pub(super) fn load(&mut self, routing: &Routing, members: &[usize], prices: &Prices) {
        const ABSENT: u32 = u32::MAX;
        let context = self.context;
        let problem = context.problem;
        let mut node_of = vec![ABSENT; problem.stops()];
        self.nodes.clear();
        for &aircraft in members {
            node_of[problem.first_stop(aircraft)] = self.nodes.len() as u32;
            self.nodes.push(context.nodes[problem.first_stop(aircraft)]);
            routing.0[aircraft].flights.iter().for_each(|&flight| node_of[flight] = 0);
        }
        let flights = node_of.iter_mut().zip(&context.nodes).take(problem.flights.len());
        for (index, node) in flights.filter(|(index, _)| **index != ABSENT) {
            *index = self.nodes.len() as u32;
            self.nodes.push(*node);
        }
        self.by_readiness.clear();
        let ordered = context.by_readiness.iter().map(|&stop| node_of[stop]);
        self.by_readiness.extend(ordered.filter(|&node| node != ABSENT));

        self.tracks.resize_with(members.len(), Track::default);
        for (index, &aircraft) in members.iter().enumerate() {
            let (track, rotation) = (&mut self.tracks[index], &routing.0[aircraft]);
            track.aircraft = aircraft;
            track.counters = problem.aircraft[aircraft].counters;
            track.penalty = Penalty::new(problem, aircraft, prices.weights[aircraft]);
            track.nodes.clear();
            track.nodes.push(index as u32);
            track.nodes.extend(rotation.flights.iter().map(|&flight| node_of[flight]));
            track.placement.checks.clear();
            let checks = rotation.checks(problem, aircraft);
            track.placement.checks.extend(checks.map(|check| (0, context.booking(check))));
            self.nodes[index].track = index as u32;
            self.renumber(index, 1);
        }
        self.crowding.clone_from(prices.crowding);
        // At the temperature of stand-ins, a nudge would make a check dearer than an open flight.
        let temperature = if context.stand_ins { 0.0 } else { prices.temperature };
        self.nudges = (
            4.0 * (2.0 * temperature - context.fee.amount()).max(0.0),
            (32.0 * temperature).min(0.4 * problem.tariff.top_rate()),
        );
        self.propagate();
    }

    fn propagate(&mut self) {
        self.landed.reserve(self.nodes.len());
        for start in 0..self.tracks.len() {
            self.landed.row_mut(start).fill(Default::default());
        }
        for index in self.tracks.len()..self.nodes.len() {
            let (previous, node) = (self.previous(index), self.nodes[index]);
            let ground = Ground::turn(node.departure - self.nodes[previous].ready);
            let primary = self.context.problem.delays.row(node.stop as usize);
            let (inbound, landed) = self.landed.pair(previous, index);
            let connection = Connection { inbound, ground, primary, before: primary };
            self.nodes[index].inherited = self.context.kernel.carry(connection, landed).cost;
        }
    }

    /// Tells the nodes of a track where they are, from position `from` on.
    #[inline]
    pub(super) fn renumber(&mut self, track: usize, from: usize) {
        let Track { nodes, stays, .. } = &mut self.tracks[track];
        let last = &self.nodes[nodes[from - 1] as usize];
        let (mut flown, mut apron, mut ready) = (last.flown, last.to, last.ready);
        stays.truncate(from - 1);
        for (position, &node) in nodes.iter().enumerate().skip(from) {
            let node = &mut self.nodes[node as usize];
            stays.push(Stay { apron, ready, leaves: node.departure });
            (flown, apron, ready) = (flown + (node.arrival - node.departure), node.to, node.ready);
            (node.track, node.position, node.flown) = (track as u32, position as u32, flown);
        }
        stays.push(Stay { apron, ready, leaves: Minute::NEVER });
    }

    /// The node that a flight's aircraft comes from.
    #[inline]
    pub(super) fn previous(&self, flight: usize) -> usize {
        let node = &self.nodes[flight];
        self.tracks[node.track as usize].nodes[node.position as usize - 1] as usize
    }

    /// A passing charge on a check, which fades with the temperature. Without it, preferences that
    /// cost next to nothing would go unnoticed: for fewer visits, and for easier ones.
    #[inline]
    pub(super) fn nudge(&self, burden: f64) -> Money {
        Money::new(self.nudges.0 + self.nudges.1 * burden)
    }

    /// Delay and upkeep, without crowding.
    pub(super) fn cost(&self) -> Money {
        let delay: Money = self.nodes.iter().map(|node| node.inherited).sum();
        delay + self.tracks.iter().map(|track| track.placement.cost).sum()
    }

    pub(super) fn over_limits(&self) -> usize {
        self.tracks.iter().filter(|track| track.placement.over_limit).count()
    }

    pub(super) fn store(&self, routing: &mut Routing) {
        for track in &self.tracks {
            let Rotation { flights, checks } = &mut routing.0[track.aircraft];
            flights.clear();
            flights.extend(
                track.nodes[1..].iter().map(|&node| self.nodes[node as usize].stop as usize),
            );
            checks.clear();
            checks.extend(track.placement.checks.iter().map(|check| check.0 as usize));
        }
    }
}
