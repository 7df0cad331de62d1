//! A shortest path problem that tracks one resource, such as delay or one counter.

use super::soft::Soft;

/// An aircraft leaves each vertex in one of a few states. State 0 is the source's.
pub(super) trait Subproblem {
    /// How many states there is room for at a vertex: a multiple of `LANES`.
    fn width(&self, vertex: usize) -> usize;

    /// The state in which an aircraft leaves the far end of `edge`, and what that costs, if it can
    /// go there. It may never charge more than a plan would, nor bar what a plan may do. The bound
    /// depends on this alone; the methods below are faster forms of it, used only to find the multipliers.
    fn step(&self, edge: usize, state: usize) -> Option<(usize, f64)>;

    /// Whether `step` gives the same for every state. The methods below are not asked of such an edge.
    fn resets_state(&self, edge: usize) -> bool;

    /// For each state at the near end of `edge`, the cost from there on, given that at the far end.
    fn extend_backward(&self, edge: usize, far: &[f32], near: &mut [f32]);

    /// Merges the costs up to the near end of `edge`, plus its `multiplier`, into those at the far end.
    fn extend_forward(&self, edge: usize, multiplier: f32, rows: (&[f32], &mut [f32]), soft: Soft);
}
