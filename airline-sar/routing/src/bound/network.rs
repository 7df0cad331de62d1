//! Every way that the aircraft of one fleet could take through the schedule.
//!
//! A plan is a path for each aircraft from the source to the end, and the paths pass each covered
//! vertex once between them. The network may hold paths that no plan has, but lacks none.

use std::ops::Range;

use tailpact_shared_model::Minute;

use super::settled::Settled;
use crate::{
    kernel::Ground,
    model::{AirportId, FleetId, Leg, Problem},
    parameters::bound::{INHERITED_MINUTES, NEAR_DEPARTURES},
    schedule::Stop,
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Vertex {
    Source,
    Aircraft(usize),
    Leg(Leg),
    Slot {
        tail: usize,
        slot: usize,
    },
    /// Standing at a node just before a departure, for so long that no delay is passed on.
    Parked,
    End,
}

pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    /// If it holds a check or leads into a slot, the time that the check counts from.
    pub(super) check: Option<Minute>,
    /// How it passes delay on. None if it passes none on.
    pub(super) ground: Option<Ground>,
    /// Where and when the aircraft is on the ground for it.
    pub(super) airport: AirportId,
    pub(super) time: Range<Minute>,
}

pub(super) struct Network<'a> {
    pub(super) settled: &'a Settled<'a>,
    pub(super) fleet: FleetId,
    /// Every edge leads to a later one.
    pub(super) vertices: Vec<Vertex>,
    /// By the vertex that they lead to.
    pub(super) edges: Vec<Edge>,
    first_inbound: Vec<usize>,
    pub(super) outbound: Vec<Vec<usize>>,
    /// Of any edge with a check.
    pub(super) fee: f64,
}

/// A flight leaving a node, or a slot beginning there. A parked vertex comes just before it.
#[derive(Clone, Copy)]
struct Departure {
    airport: AirportId,
    time: Minute,
    vertex: usize,
    is_slot: bool,
    /// It takes the last aircraft from its node.
    empties: bool,
}

/// The start of a ground time.
#[derive(Clone, Copy)]
struct Arrival {
    vertex: usize,
    node: usize,
    airport: AirportId,
    time: Minute,
    /// The earliest departure that can follow, and from when the aircraft surely counts as standing.
    ready: Minute,
    counted: Minute,
    /// How much later it can well be. A departure after that is taken to inherit nothing.
    late: i32,
    /// The turnaround of the check that it is in, if it is in one.
    turnaround: Option<i32>,
    /// Unless that is a slot, the time that the check counts from.
    check: Option<Minute>,
}

impl Arrival {
    /// An edge that passes no delay on, and is on the ground `until` then.
    fn edge(&self, to: usize, until: Minute) -> Edge {
        let Self { vertex: from, check, airport, time, .. } = *self;
        Edge { from, to, check, ground: None, airport, time: time..until }
    }
}

impl Vertex {
    /// Whether exactly one aircraft passes it.
    pub(super) fn is_covered(self) -> bool {
        matches!(self, Self::Aircraft(_) | Self::Leg(_) | Self::Slot { .. })
    }
}

impl<'a> Network<'a> {
    /// `empties` says for each leg whether it takes the last aircraft from its node.
    /// `latest` gives the longest delay with which each flight lands in a good plan.
    pub(super) fn new(
        settled: &'a Settled,
        fleet: FleetId,
        empties: &[bool],
        latest: &[i32],
    ) -> Self {
        let problem = settled.problem;
        let mut builder = Builder {
            problem,
            settled,
            fleet,
            latest,
            vertices: vec![Vertex::Source],
            departures: vec![Vec::new(); problem.nodes],
            edges: Vec::new(),
        };
        builder.add_vertices(empties);
        (1..builder.vertices.len()).for_each(|vertex| builder.add_edges_after(vertex));
        builder.add_waiting();
        let Builder { vertices, mut edges, .. } = builder;
        edges.sort_by_key(|edge| edge.to);
        let first_inbound =
            (0..=vertices.len()).map(|at| edges.partition_point(|edge| edge.to < at)).collect();
        let mut outbound = vec![Vec::new(); vertices.len()];
        edges.iter().enumerate().for_each(|(index, edge)| outbound[edge.from].push(index));
        let fee = settled.check(fleet).map_or(0.0, |check| check.fee);
        Self { settled, fleet, vertices, edges, first_inbound, outbound, fee }
    }

    pub(super) fn inbound(&self, vertex: usize) -> Range<usize> {
        self.first_inbound[vertex]..self.first_inbound[vertex + 1]
    }

    pub(super) fn cost(&self, edge: usize) -> f64 {
        self.edges[edge].check.map_or(0.0, |_| self.fee)
    }
}

struct Builder<'a> {
    problem: &'a Problem,
    latest: &'a [i32],
    settled: &'a Settled<'a>,
    fleet: FleetId,
    vertices: Vec<Vertex>,
    /// For each node, in the order of time.
    departures: Vec<Vec<Departure>>,
    edges: Vec<Edge>,
}

impl Builder<'_> {
    fn add_vertices(&mut self, empties: &[bool]) {
        let (settled, fleet, mut leaving) = (self.settled, self.fleet, Vec::new());
        for tail in settled.tails_of(fleet) {
            self.vertices.push(Vertex::Aircraft(tail));
            for (slot, booked) in settled.tails[tail].slots.iter().enumerate() {
                let (vertex, node) =
                    (Vertex::Slot { tail, slot }, self.problem.node(fleet, booked.station));
                leaving.push((booked.start, booked.station, node, vertex, false));
            }
        }
        for (&Stop { leg, from, .. }, &empties) in
            settled.schedule.stops.iter().zip(empties).filter(|(stop, _)| stop.fleet == fleet)
        {
            leaving.push((leg.departure, leg.origin, from, Vertex::Leg(leg), empties));
        }
        leaving.sort_by_key(|next| next.0);
        for (time, airport, node, vertex, empties) in leaving {
            self.vertices.extend([Vertex::Parked, vertex]);
            let (vertex, is_slot) =
                (self.vertices.len() - 1, matches!(vertex, Vertex::Slot { .. }));
            self.departures[node].push(Departure { airport, time, vertex, is_slot, empties });
        }
        self.vertices.push(Vertex::End);
    }

    /// The start of the ground time in a slot.
    fn in_slot(&self, vertex: usize) -> Option<Arrival> {
        let Vertex::Slot { tail, slot } = self.vertices[vertex] else { return None };
        let (problem, slot) = (self.problem, self.settled.tails[tail].slots[slot]);
        Some(Arrival {
            vertex,
            node: problem.node(self.fleet, slot.station),
            airport: slot.station,
            time: slot.start,
            ready: slot.end,
            counted: slot.start + problem.turn(self.fleet, slot.station),
            late: 2 * INHERITED_MINUTES,
            turnaround: Some(slot.standard_minutes),
            check: None,
        })
    }

    fn add_edges_after(&mut self, vertex: usize) {
        let problem = self.problem;
        let (leg, late) = match self.vertices[vertex] {
            Vertex::Aircraft(aircraft) => (problem.start(aircraft), 0),
            Vertex::Leg(leg) => (
                leg,
                leg.flight.map_or(0, |flight| self.latest[flight]).clamp(0, i16::MAX.into())
                    + INHERITED_MINUTES,
            ),
            _ => return self.in_slot(vertex).into_iter().for_each(|slot| self.connect(slot, true)),
        };
        let (node, airport, time, ready) =
            (problem.nodes_of(&leg, self.fleet)[1], leg.destination, leg.arrival, leg.ready);
        let plain = Arrival {
            vertex,
            node,
            airport,
            time,
            ready,
            counted: ready,
            late,
            turnaround: None,
            check: None,
        };
        if matches!(self.vertices[vertex], Vertex::Aircraft(_)) {
            self.edges.push(Edge { from: 0, ..plain.edge(vertex, time) });
        }
        self.connect(plain, true);
        if let Some(check) = self.settled.check(self.fleet).filter(|check| check.stations[airport])
        {
            let (window, tail) =
                (check.standard_minutes, self.settled.tails_of(self.fleet).next().unwrap_or(0));
            let checked = Arrival {
                ready: ready.max(time + window),
                turnaround: Some(window),
                check: Some(time),
                ..plain
            };
            self.connect(checked, problem.last_window(tail, time) >= window);
        }
        if problem.is_private(node) {
            self.add_slots_within(plain, problem.node(self.fleet, airport));
        }
    }

    /// A slot may lie within a kept connection, which has a node of its own.
    fn add_slots_within(&mut self, arrival: Arrival, public: usize) {
        let Some(&onward) = self.departures[arrival.node].first() else { return };
        for slot in self.departures[public].clone().into_iter().filter(|next| next.is_slot) {
            let within = |slot: &Arrival| arrival.time <= slot.time && slot.ready <= onward.time;
            if let Some(in_slot) = self.in_slot(slot.vertex).filter(within) {
                self.add_near(arrival, slot);
                self.add_near(in_slot, onward);
            }
        }
    }

    /// Adds an edge to each departure that is near, and one to parking or to the end for the rest.
    fn connect(&mut self, arrival: Arrival, may_end: bool) {
        let Arrival { node, time, ready, counted, .. } = arrival;
        let far = ready.max(counted) + arrival.late;
        let first = self.departures[node].partition_point(|next| next.time < time);
        let (mut near, mut parked) = (0, false);
        for at in first..self.departures[node].len() {
            let next = self.departures[node][at];
            if !parked
                && next.time >= ready.max(counted)
                && (next.time >= far || near >= NEAR_DEPARTURES)
            {
                self.edges.push(arrival.edge(next.vertex - 1, next.time));
                parked = true;
            }
            // A ground time holds one visit.
            let fits = if next.is_slot { arrival.turnaround.is_none() } else { next.time >= ready };
            if fits && !parked {
                self.add_near(arrival, next);
                near += 1;
            }
            if next.empties && next.time >= counted {
                return;
            }
        }
        if may_end && !self.problem.is_private(node) {
            self.edges.push(arrival.edge(self.vertices.len() - 1, Minute::NEVER + 1));
        }
    }

    fn add_near(&mut self, arrival: Arrival, next: Departure) {
        let window = next.time - arrival.time;
        let ground = match arrival.turnaround {
            Some(turnaround) => Ground::check(window - turnaround),
            None if next.is_slot => Ground::turn(window),
            None => Ground::turn(next.time - arrival.ready),
        };
        let check = if next.is_slot { Some(next.time) } else { arrival.check };
        self.edges.push(Edge {
            check,
            ground: Some(ground),
            ..arrival.edge(next.vertex, next.time)
        });
    }

    /// From each parked vertex to its departure, and to the next one at its node.
    fn add_waiting(&mut self) {
        for departures in &self.departures {
            for (at, &Departure { airport, time, vertex, is_slot, empties }) in
                departures.iter().enumerate()
            {
                let edge = |to, check, until| Edge {
                    from: vertex - 1,
                    to,
                    check,
                    ground: None,
                    airport,
                    time: time..until,
                };
                self.edges.push(edge(vertex, is_slot.then_some(time), time));
                let next = departures.get(at + 1).filter(|_| !empties);
                self.edges.extend(next.map(|next| edge(next.vertex - 1, None, next.time)));
            }
        }
    }
}
