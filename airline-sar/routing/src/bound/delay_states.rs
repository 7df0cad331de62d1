//! Chooses the states of the view of delay.
//!
//! A path that lands in no kept state goes on in an earlier one, and so escapes some of its delay.
//! States are added where a path that is nearly the cheapest would escape much. None is ever dropped,
//! or paths would come back to the delay that it charged for.

use super::{
    delay::{Arc, Delay},
    multipliers::Multipliers,
    network::{Network, Vertex},
    settled::Settled,
    soft::NEVER,
};
use crate::{
    kernel::{Connection, Ground, Kernel},
    model::{Block, Problem, Rows},
    parameters::bound::MORE_STATES,
};

/// What decides whether a state is added.
#[derive(Clone, Copy)]
pub(super) struct Guide<'a> {
    pub(super) multipliers: &'a Multipliers<'a>,
    /// A new state must catch more than this of the cost that a path escapes.
    pub(super) least_catch: f32,
    /// An edge is likely to be taken if its best path is within so much of the best of all.
    pub(super) likely: f32,
}

pub(super) struct DelayStates<'a> {
    problem: &'a Problem,
    network: &'a Network,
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
    harm: f32,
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
    pub(super) fn new(settled: &'a Settled, network: &'a Network) -> Self {
        let problem = settled.problem;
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
        let harm = next.map_or(0.0, |ground| {
            let primary = self.on_time.row(0);
            let connection = Connection { inbound, ground, primary, before: primary };
            self.kernel.carry(connection, scratch.row_mut(0)).cost.amount() as f32
        });
        Lateness { harm, minutes: Block::sum(inbound) }
    }

    /// The view, after adding the states that `guide` calls for.
    pub(super) fn view(&mut self, guide: Option<Guide>) -> Delay {
        let network = self.network;
        let toll = |edge| guide.map_or(Some(0.0), |guide| guide.multipliers.toll(edge));
        let (mut arcs, mut first_arc) = (Vec::new(), vec![0]);
        // For each vertex, the cheapest path to each of its states.
        let mut cheapest: Vec<Vec<f32>> = Vec::new();
        let (mut landed, mut scratch) = (self.on_time.clone(), self.on_time.clone());
        for vertex in 0..network.vertices.len() {
            let next = guide.and_then(|guide| guide.tightest_after(network, vertex));
            let mut states = Vec::from_iter((0..self.counts[vertex]).map(|state| State {
                lateness: self.lateness(self.rows[vertex].row(state), next, &mut scratch),
                onward: guide.map_or(0.0, |guide| guide.multipliers.onward(vertex)[state]),
            }));
            let (mut landings, mut rested) = (Vec::new(), if vertex == 0 { 0.0 } else { NEVER });
            for edge in network.inbound(vertex) {
                let from = network.edges[edge].from;
                let paths = cheapest[from].iter().filter_map(|cost| Some(cost + toll(edge)?));
                for (state, before) in paths.enumerate() {
                    let Some(ground) = network.edges[edge].ground else {
                        rested = before.min(rested);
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
            if let Some(Guide { least_catch, .. }) = guide {
                let rows = &mut self.rows[vertex];
                add_states((&mut states, rows), (&mut landings, &landed), rested, least_catch);
            }
            let mut ways = vec![NEVER; states.len()];
            ways[0] = rested;
            for (landing, arc) in landings.iter().rev().zip(arcs.iter_mut().rev()) {
                ways[landing.state] = landing.cost.min(ways[landing.state]);
                arc.next = landing.state as u32;
            }
            self.counts[vertex] = states.len();
            cheapest.push(ways);
        }
        Delay { states: self.counts.clone(), arcs, first_arc }
    }
}

impl Guide<'_> {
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

    /// About how much of its cost it escapes.
    fn escapes(&self, states: &[State]) -> f32 {
        self.lateness.harm - states[self.state].lateness.harm
    }

    /// What the view charges for the whole of its best path.
    fn charged(&self, states: &[State]) -> f32 {
        self.cost + states[self.state].onward
    }
}

/// `rested` is the cheapest path that brings no delay to the vertex.
fn add_states(
    (states, rows): (&mut Vec<State>, &mut Rows),
    (landings, landed): (&mut [Landing], &Rows),
    rested: f32,
    least_catch: f32,
) {
    for _ in 0..MORE_STATES {
        let in_full =
            landings.iter().map(|landing| landing.charged(states) + landing.escapes(states));
        let best = in_full.fold(rested + states[0].onward, f32::min);
        let catch =
            |landing: &Landing| landing.escapes(states) - (landing.charged(states) - best).max(0.0);
        let worth_it =
            landings.iter().map(catch).enumerate().filter(|&(_, caught)| caught > least_catch);
        let Some((chosen, _)) = worth_it.max_by(|one, other| one.1.total_cmp(&other.1)) else {
            return;
        };
        let (landing, new) = (landings[chosen], states.len());
        let onward = states[landing.state].onward + landing.escapes(states);
        states.push(State { lateness: landing.lateness, onward });
        rows.reserve(new + 1);
        rows.row_mut(new).copy_from_slice(landed.row(chosen));
        for (row, landing) in landings.iter_mut().enumerate() {
            landing.consider(landed.row(row), states, new, rows);
        }
    }
}
