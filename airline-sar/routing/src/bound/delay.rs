//! A view of delay. A state is how late an aircraft lands in every scenario.
//!
//! A vertex keeps the states that the cheapest paths reach it in. Any other path pays in full for
//! the delay that it brings, and goes on in a kept state that is no later in any scenario. Less
//! delay never costs more under the tariff that is used here, so no path is charged too much.

use super::{
    network::{Network, Vertex},
    soft::{LANES, NEVER, Soft},
    view::View,
};
use crate::{
    kernel::{Connection, Ground, Instructions, Kernel},
    problem::Problem,
    rows::{Block, Rows},
};

#[derive(Clone, Copy)]
struct Arc {
    next: u32,
    cost: f32,
}

pub(super) struct Delay {
    /// For each vertex. State 0 is that of an aircraft that inherits nothing.
    states: Vec<usize>,
    /// For each edge that passes delay on, one for each state of its near end.
    arcs: Vec<Arc>,
    first_arc: Vec<usize>,
}

/// The states that are kept: how late each is, and where each vertex's begin.
#[derive(Default)]
pub(super) struct Kept {
    rows: Rows,
    first: Vec<usize>,
}

impl Delay {
    /// Adds up to `more` states at each vertex to those `known`. None is ever dropped, or paths would
    /// come back to the delay that it charged for. `toll` gives what an edge costs besides, or None if no
    /// path takes it.
    pub(super) fn refined(
        problem: &Problem,
        network: &Network,
        known: &mut Kept,
        more: usize,
        toll: impl Fn(usize) -> Option<f32>,
    ) -> Self {
        let instructions = if problem.accumulate_delay {
            Instructions::Accumulating
        } else {
            Instructions::detect()
        };
        let kernel = Kernel::never_above(&problem.tariff, &problem.scenarios, instructions);
        let on_time = Rows::new(kernel.lanes(), 1);
        let mut view = Self { states: Vec::new(), arcs: Vec::new(), first_arc: vec![0] };
        // For each kept state: how late it is, and the cheapest path to it.
        let (mut kept, mut cheapest, mut first_state) =
            (Rows::new(kernel.lanes(), 0), Vec::new(), Vec::new());
        let (mut reached, mut ranked) = (Rows::new(kernel.lanes(), 0), Vec::new());
        for (vertex, &kind) in network.vertices.iter().enumerate() {
            let (primary, charged) = match kind {
                Vertex::Flight(flight) => (problem.delays.row(flight), true),
                _ => (on_time.row(0), false),
            };
            let carry = |inbound: &[Block], ground, landed: &mut [Block]| {
                let cost = kernel
                    .carry(Connection { inbound, ground, primary, before: primary }, landed)
                    .cost;
                // The kernel rounds to a hundredth of a cent, and so does single precision.
                if charged { ((cost.amount() - 1e-4) as f32).next_down().max(0.0) } else { 0.0 }
            };
            let (first, first_arc) = (cheapest.len(), view.arcs.len());
            first_state.push(first);
            let earlier =
                known.first.get(vertex..vertex + 2).map_or(0..0, |both| both[0] + 1..both[1]);
            let most = 1 + earlier.len() + more;
            kept.reserve(first + most);
            carry(on_time.row(0), Ground::turn(0), kept.row_mut(first));
            cheapest.push(if vertex == 0 { 0.0 } else { NEVER });
            for state in earlier {
                kept.row_mut(cheapest.len()).copy_from_slice(known.rows.row(state));
                cheapest.push(NEVER);
            }
            ranked.clear();
            for edge in network.inbound(vertex) {
                let from = network.edges[edge].from;
                for state in (first_state[from]..).take(toll(edge).map_or(0, |_| view.states[from]))
                {
                    let before = cheapest[state] + toll(edge).unwrap_or(0.0);
                    let Some(ground) = network.edges[edge].ground else {
                        cheapest[first] = before.min(cheapest[first]);
                        continue;
                    };
                    let row = ranked.len();
                    reached.reserve(row + 1);
                    let cost = carry(kept.row(state), ground, reached.row_mut(row));
                    ranked.push((before + cost, row));
                    view.arcs.push(Arc { next: 0, cost });
                }
                view.first_arc.push(view.arcs.len());
            }
            ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            // The kept states, the latest first, each with the sum of its minutes.
            let mut by_lateness =
                Vec::from_iter((first..cheapest.len()).map(|state| (kept.sum(state), state)));
            by_lateness.sort_unstable_by(|a, b| b.cmp(a));
            for &(cost, row) in &ranked {
                let sum = reached.sum(row);
                let below = by_lateness.partition_point(|state| state.0 > sum);
                let no_later =
                    |state: &&(i32, usize)| Block::none_above(kept.row(state.1), reached.row(row));
                let (nearest, mut state) =
                    *by_lateness[below..].iter().find(no_later).unwrap_or(&(0, first));
                if nearest != sum && by_lateness.len() < most {
                    state = cheapest.len();
                    kept.row_mut(state).copy_from_slice(reached.row(row));
                    by_lateness.insert(below, (sum, state));
                    cheapest.push(NEVER);
                }
                cheapest[state] = cost.min(cheapest[state]);
                view.arcs[first_arc + row].next = (state - first) as u32;
            }
            view.states.push(cheapest.len() - first);
        }
        first_state.push(cheapest.len());
        *known = Kept { rows: kept, first: first_state };
        view
    }

    fn arcs(&self, edge: usize) -> &[Arc] {
        &self.arcs[self.first_arc[edge]..self.first_arc[edge + 1]]
    }
}

impl View for Delay {
    fn width(&self, vertex: usize) -> usize {
        self.states[vertex].next_multiple_of(LANES)
    }

    #[inline(always)]
    fn step(&self, _: &Network, edge: usize, state: usize) -> Option<(usize, f64)> {
        Some(
            self.arcs(edge).get(state).map_or((0, 0.0), |arc| (arc.next as usize, arc.cost.into())),
        )
    }

    #[inline(always)]
    fn pull(&self, _: &Network, edge: usize, far: &[f32], near: &mut [f32]) {
        near.fill(far[0]);
        near.iter_mut()
            .zip(self.arcs(edge))
            .for_each(|(cost, arc)| *cost = arc.cost + far[arc.next as usize]);
    }

    #[inline(always)]
    fn push(
        &self,
        network: &Network,
        edge: usize,
        toll: f32,
        (near, far): (&[f32], &mut [f32]),
        soft: Soft,
    ) {
        let arcs = self.arcs(edge);
        for (state, &before) in near[..self.states[network.edges[edge].from]].iter().enumerate() {
            let Arc { next, cost } = arcs.get(state).copied().unwrap_or(Arc { next: 0, cost: 0.0 });
            far[next as usize] = soft.min(far[next as usize], before + toll + cost);
        }
    }
}
