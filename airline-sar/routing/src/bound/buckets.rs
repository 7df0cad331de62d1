//! A subproblem whose states are resource buckets, the same at every vertex: the steps of a counter, or the tails.

use super::{
    network::{Edge, Network},
    soft::{LANES, NEVER, Soft},
    subproblem::Subproblem,
};

/// The resource extension function of a vertex: what it does to the state of an aircraft that passes it.
#[derive(Clone, Default)]
pub(super) struct Extension {
    /// It goes up by so many, and must then be below `limit`.
    pub(super) shift: usize,
    pub(super) limit: usize,
    /// A cost for each state, `NEVER` for one that may not pass. Empty if there is none.
    pub(super) costs: Vec<f32>,
}

pub(super) struct ResourceBuckets<'a> {
    edges: &'a [Edge],
    width: usize,
    /// For each vertex.
    pub(super) extensions: Vec<Extension>,
    /// For each edge, the state that it puts any aircraft in, if it does.
    pub(super) resets: Vec<Option<usize>>,
    /// For each edge, the states that may not take it. Empty if there are none at all.
    pub(super) barred: Vec<Vec<usize>>,
}

impl<'a> ResourceBuckets<'a> {
    /// Nothing changes a state yet.
    pub(super) fn new(network: &'a Network, states: usize) -> Self {
        Self {
            edges: &network.edges,
            width: states.next_multiple_of(LANES),
            extensions: vec![
                Extension { limit: states, ..Extension::default() };
                network.vertices.len()
            ],
            resets: vec![None; network.edges.len()],
            barred: Vec::new(),
        }
    }

    fn barred(&self, edge: usize) -> &[usize] {
        self.barred.get(edge).map_or(&[], Vec::as_slice)
    }
}

impl Subproblem for ResourceBuckets<'_> {
    fn width(&self, _: usize) -> usize {
        self.width
    }

    #[inline(always)]
    fn step(&self, edge: usize, state: usize) -> Option<(usize, f64)> {
        let extension = &self.extensions[self.edges[edge].to];
        let next = self.resets[edge].unwrap_or(state) + extension.shift;
        let cost = extension.costs.get(next).copied().unwrap_or(0.0);
        (next < extension.limit && cost < NEVER && !self.barred(edge).contains(&state))
            .then_some((next, cost.into()))
    }

    #[inline(always)]
    fn resets_state(&self, edge: usize) -> bool {
        self.resets[edge].is_some()
    }

    #[inline(always)]
    fn extend_backward(&self, edge: usize, far: &[f32], near: &mut [f32]) {
        let Extension { shift, limit, costs } = &self.extensions[self.edges[edge].to];
        let (passing, stopped) = near.split_at_mut(limit.saturating_sub(*shift));
        passing.copy_from_slice(&far[*shift.min(limit)..*limit]);
        stopped.fill(NEVER);
        passing.iter_mut().zip(costs).for_each(|(cost, added)| *cost = (*cost + added).min(NEVER));
        self.barred(edge).iter().for_each(|&state| near[state] = NEVER);
    }

    #[inline(always)]
    fn extend_forward(
        &self,
        edge: usize,
        multiplier: f32,
        (near, far): (&[f32], &mut [f32]),
        soft: Soft,
    ) {
        let Extension { shift, limit, costs } = &self.extensions[self.edges[edge].to];
        let far = &mut far[*shift.min(limit)..*limit];
        if costs.is_empty() && self.barred(edge).is_empty() {
            return soft.merge(far, near, multiplier);
        }
        let mut near = near.to_vec();
        near.iter_mut().zip(costs).for_each(|(cost, added)| *cost = (*cost + added).min(NEVER));
        self.barred(edge).iter().for_each(|&state| near[state] = NEVER);
        soft.merge(far, &near, multiplier);
    }
}
