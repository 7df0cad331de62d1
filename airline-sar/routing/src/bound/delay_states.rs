//! Chooses the states of the delay subproblem.
//!
//! A path that lands in no kept state goes on in an earlier one, so some of its delay is not charged.
//! States are added where that error is large on a path that is nearly the cheapest. None is ever dropped,
//! or the error would return.

use super::{
    delay::{Arc, Delay},
    multipliers::Multipliers,
    network::{Network, Vertex},
    soft::NEVER,
};
use crate::{
    kernel::{Connection, Ground, Kernel},
    model::{Block, Problem, Rows},
    parameters::bound::MORE_STATES,
};

/// What decides whether a state is added.
#[derive(Clone, Copy)]
pub(super) struct Refinement<'a, 'n> {
    pub(super) multipliers: &'a Multipliers<'n>,
    /// A new state must reduce the uncharged cost of a path by more than this.
    pub(super) least_gain: f32,
    /// An edge is likely to be taken if its best path is within so much of the best of all.
    pub(super) likely: f32,
}

pub(super) struct DelayStates<'a> {
    problem: &'a Problem,
    network: &'a Network<'a>,
    kernel: Kernel,
    on_time: Rows,
    /// For each vertex, how late each of its states is, and how many there are.
    rows: Vec<Rows>,
    counts: Vec<usize>,
}

/// How late a row is: the cost that it would pass on over the tightest likely connection, and then the sum
/// of its minutes. A row that is no later in any scenario is no higher in either.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Lateness {
    propagated_cost: f32,
    minutes: i32,
}

/// A state of the vertex at hand.
#[derive(Clone, Copy)]
struct State {
    lateness: Lateness,
    /// The cost from there to the end.
    onward: f32,
}

/// A way into the vertex at hand, over one edge and from one state.
#[derive(Clone, Copy)]
struct Landing {
    /// From the source.
    cost: f32,
    lateness: Lateness,
    /// The state that it goes on in.
    state: usize,
}

impl<'a> DelayStates<'a> {
    /// Each vertex starts with the state of an aircraft that inherits nothing.
    pub(super) fn new(network: &'a Network) -> Self {
        let problem = network.settled.problem;
        let kernel = Kernel::never_above(problem);
        let on_time = Rows::new(kernel.lanes(), 1);
        let (rows, counts) = (Vec::new(), vec![1; network.vertices.len()]);
        let mut new = Self { problem, network, kernel, on_time, rows, counts };
        for vertex in 0..network.vertices.len() {
            let mut rows = new.on_time.clone();
            new.land(vertex, new.on_time.row(0), Ground::turn(0), rows.row_mut(0));
            new.rows.push(rows);
        }
        new
    }

    /// Writes how late an aircraft leaves `vertex` to `landed`, and returns what is charged for it.
    fn land(&self, vertex: usize, inbound: &[Block], ground: Ground, landed: &mut [Block]) -> f32 {
        let (primary, charged) = match self.network.vertices[vertex] {
            Vertex::Leg(leg) => {
                (self.problem.delays.row(self.problem.primary_row(leg.flight)), true)
            }
            _ => (self.on_time.row(0), false),
        };
        let connection = Connection { inbound, ground, primary, before: primary };
        let cost = self.kernel.carry(connection, landed).cost;
        // The kernel rounds to a hundredth of a cent, and so does single precision.
        if charged { ((cost.amount() - 1e-4) as f32).next_down().max(0.0) } else { 0.0 }
    }

    fn lateness(&self, inbound: &[Block], next: Option<Ground>, scratch: &mut Rows) -> Lateness {
        let propagated_cost = next.map_or(0.0, |ground| {
            let primary = self.on_time.row(0);
            let connection = Connection { inbound, ground, primary, before: primary };
            self.kernel.carry(connection, scratch.row_mut(0)).cost.amount() as f32
        });
        Lateness { propagated_cost, minutes: Block::sum(inbound) }
    }

    /// The subproblem, after adding the states that `refinement` calls for.
    pub(super) fn subproblem(&mut self, refinement: Option<Refinement>) -> Delay {
        let network = self.network;
        let multiplier =
            |edge| refinement.map_or(Some(0.0), |refinement| refinement.multipliers.of_edge(edge));
        let (mut arcs, mut first_arc) = (Vec::new(), vec![0]);
        // For each vertex, the cheapest path to each of its states.
        let mut cheapest: Vec<Vec<f32>> = Vec::new();
        let (mut landed, mut scratch) = (self.on_time.clone(), self.on_time.clone());
        for vertex in 0..network.vertices.len() {
            let next = refinement.and_then(|refinement| refinement.tightest_after(network, vertex));
            let mut states = Vec::from_iter((0..self.counts[vertex]).map(|state| {
                State {
                    lateness: self.lateness(self.rows[vertex].row(state), next, &mut scratch),
                    onward: refinement
                        .map_or(0.0, |refinement| refinement.multipliers.onward(vertex)[state]),
                }
            }));
            let (mut landings, mut without_delay) =
                (Vec::new(), if vertex == 0 { 0.0 } else { NEVER });
            for edge in network.inbound(vertex) {
                let from = network.edges[edge].from;
                let paths = cheapest[from].iter().filter_map(|cost| Some(cost + multiplier(edge)?));
                for (state, before) in paths.enumerate() {
                    let Some(ground) = network.edges[edge].ground else {
                        without_delay = before.min(without_delay);
                        continue;
                    };
                    landed.reserve(landings.len() + 1);
                    let row = landed.row_mut(landings.len());
                    let cost = self.land(vertex, self.rows[from].row(state), ground, row);
                    let lateness = self.lateness(row, next, &mut scratch);
                    let mut landing = Landing { cost: before + cost, lateness, state: 0 };
                    for state in (1..states.len()).rev() {
                        landing.consider(row, &states, state, &self.rows[vertex]);
                    }
                    landings.push(landing);
                    arcs.push(Arc { next: 0, cost });
                }
                first_arc.push(arcs.len());
            }
            if let Some(Refinement { least_gain, .. }) = refinement {
                let rows = &mut self.rows[vertex];
                add_states(
                    (&mut states, rows),
                    (&mut landings, &landed),
                    without_delay,
                    least_gain,
                );
            }
            let mut to_state = vec![NEVER; states.len()];
            to_state[0] = without_delay;
            for (landing, arc) in landings.iter().rev().zip(arcs.iter_mut().rev()) {
                to_state[landing.state] = landing.cost.min(to_state[landing.state]);
                arc.next = landing.state as u32;
            }
            self.counts[vertex] = states.len();
            cheapest.push(to_state);
        }
        Delay { states: self.counts.clone(), arcs, first_arc }
    }
}

impl Refinement<'_, '_> {
    fn tightest_after(&self, network: &Network, vertex: usize) -> Option<Ground> {
        let likely = |&&edge: &&usize| {
            self.multipliers.surplus(edge).is_some_and(|surplus| surplus <= self.likely)
        };
        let edges = network.outbound[vertex].iter().filter(likely);
        edges.filter_map(|&edge| network.edges[edge].ground).min_by_key(|ground| ground.slack())
    }
}

impl Landing {
    /// Goes on in `state` if that is later than its present one, and in no scenario later than `row`, its own.
    fn consider(&mut self, row: &[Block], states: &[State], state: usize, rows: &Rows) {
        let offered = states[state].lateness;
        if offered.minutes <= self.lateness.minutes
            && offered > states[self.state].lateness
            && Block::none_above(rows.row(state), row)
        {
            self.state = state;
        }
    }

    /// About how much of its cost is not charged.
    fn uncharged(&self, states: &[State]) -> f32 {
        self.lateness.propagated_cost - states[self.state].lateness.propagated_cost
    }

    /// What the subproblem charges for the whole of its best path.
    fn charged(&self, states: &[State]) -> f32 {
        self.cost + states[self.state].onward
    }
}

/// `without_delay` is the cheapest path that brings no delay to the vertex.
fn add_states(
    (states, rows): (&mut Vec<State>, &mut Rows),
    (landings, landed): (&mut [Landing], &Rows),
    without_delay: f32,
    least_gain: f32,
) {
    for _ in 0..MORE_STATES {
        let in_full =
            landings.iter().map(|landing| landing.charged(states) + landing.uncharged(states));
        let best = in_full.fold(without_delay + states[0].onward, f32::min);
        let gain = |landing: &Landing| {
            landing.uncharged(states) - (landing.charged(states) - best).max(0.0)
        };
        let worth_it = landings.iter().map(gain).enumerate().filter(|&(_, gain)| gain > least_gain);
        let Some((chosen, _)) = worth_it.max_by(|one, other| one.1.total_cmp(&other.1)) else {
            return;
        };
        let (landing, new) = (landings[chosen], states.len());
        let onward = states[landing.state].onward + landing.uncharged(states);
        states.push(State { lateness: landing.lateness, onward });
        rows.reserve(new + 1);
        rows.row_mut(new).copy_from_slice(landed.row(chosen));
        for (row, landing) in landings.iter_mut().enumerate() {
            landing.consider(landed.row(row), states, new, rows);
        }
    }
}
