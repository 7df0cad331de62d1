//! One side of what makes a path allowed or dear, such as its delay or one of its counters.

use super::{network::Network, soft::Soft};

/// An aircraft leaves each vertex in one of a few states. State 0 is the source's.
pub(super) trait View {
    /// How many states there is room for at a vertex: a multiple of `LANES`.
    fn width(&self, vertex: usize) -> usize;

    /// The state in which an aircraft leaves the far end of `edge`, and what that costs, if it can
    /// go there. It may never charge more than a plan would, nor bar what a plan may do. The bound
    /// rests on this alone; the methods below are quick forms of it that steer the multipliers.
    fn step(&self, network: &Network, edge: usize, state: usize) -> Option<(usize, f64)>;

    /// Whether `step` gives the same for every state. The methods below are not asked of such an edge.
    fn forgets(&self, edge: usize) -> bool;

    /// For each state at the near end of `edge`, the cost from there on, given that at the far end.
    fn pull(&self, network: &Network, edge: usize, far: &[f32], near: &mut [f32]);

    /// Lets the costs up to the near end of `edge`, plus `toll`, into those at the far end.
    fn push(
        &self,
        network: &Network,
        edge: usize,
        toll: f32,
        rows: (&[f32], &mut [f32]),
        soft: Soft,
    );
}
