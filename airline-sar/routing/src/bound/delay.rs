//! The delay subproblem. A state is how late an aircraft lands in every scenario.
//!
//! A vertex keeps only a few states. A path that reaches it in any other pays in full for
//! the delay that it brings, and goes on in a kept state that is no later in any scenario. Less
//! delay never costs more under the tariff that is used here, so no path is charged too much.

use super::{
    soft::{LANES, Soft},
    subproblem::Subproblem,
};

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) next: u32,
    pub(super) cost: f32,
}

pub(super) struct Delay {
    /// For each vertex. State 0 is that of an aircraft that inherits nothing.
    pub(super) states: Vec<usize>,
    /// For each edge that passes delay on, one for each state of its near end.
    pub(super) arcs: Vec<Arc>,
    pub(super) first_arc: Vec<usize>,
}

impl Delay {
    fn arcs(&self, edge: usize) -> &[Arc] {
        &self.arcs[self.first_arc[edge]..self.first_arc[edge + 1]]
    }
}

impl Subproblem for Delay {
    fn width(&self, vertex: usize) -> usize {
        self.states[vertex].next_multiple_of(LANES)
    }

    #[inline(always)]
    fn step(&self, edge: usize, state: usize) -> Option<(usize, f64)> {
        Some(
            self.arcs(edge).get(state).map_or((0, 0.0), |arc| (arc.next as usize, arc.cost.into())),
        )
    }

    #[inline(always)]
    fn resets_state(&self, edge: usize) -> bool {
        self.arcs(edge).is_empty()
    }

    #[inline(always)]
    fn extend_backward(&self, edge: usize, far: &[f32], near: &mut [f32]) {
        near.fill(far[0]);
        near.iter_mut()
            .zip(self.arcs(edge))
            .for_each(|(cost, arc)| *cost = arc.cost + far[arc.next as usize]);
    }

    #[inline(always)]
    fn extend_forward(
        &self,
        edge: usize,
        multiplier: f32,
        (near, far): (&[f32], &mut [f32]),
        soft: Soft,
    ) {
        for (&Arc { next, cost }, before) in self.arcs(edge).iter().zip(near) {
            far[next as usize] = soft.min(far[next as usize], before + multiplier + cost);
        }
    }
}
