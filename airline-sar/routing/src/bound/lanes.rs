//! A view whose states are the same at every vertex: the steps of a counter, or the tails.

use super::{
    network::Network,
    soft::{LANES, NEVER, Soft},
    view::View,
};

/// What a vertex does to the state of an aircraft that passes it.
#[derive(Clone, Default)]
pub(super) struct Passage {
    /// It goes up by so many, and must then be below `limit`.
    pub(super) shift: usize,
    pub(super) limit: usize,
    /// A cost for each state, `NEVER` for one that may not pass. Empty if there is none.
    pub(super) tolls: Vec<f32>,
}

pub(super) struct Lanes {
    width: usize,
    /// For each vertex.
    pub(super) passages: Vec<Passage>,
    /// For each edge, the state that it puts any aircraft in, if it does.
    pub(super) restarts: Vec<Option<usize>>,
    /// For each edge, the states that may not take it. Empty if there are none at all.
    pub(super) barred: Vec<Vec<usize>>,
}

impl Lanes {
    /// Nothing changes a state yet.
    pub(super) fn new(network: &Network, states: usize) -> Self {
        Self {
            width: states.next_multiple_of(LANES),
            passages: vec![Passage { limit: states, ..Passage::default() }; network.vertices.len()],
            restarts: vec![None; network.edges.len()],
            barred: Vec::new(),
        }
    }

    fn barred(&self, edge: usize) -> &[usize] {
        self.barred.get(edge).map_or(&[], Vec::as_slice)
    }
}

impl View for Lanes {
    fn width(&self, _: usize) -> usize {
        self.width
    }

    #[inline(always)]
    fn step(&self, network: &Network, edge: usize, state: usize) -> Option<(usize, f64)> {
        let passage = &self.passages[network.edges[edge].to];
        let next = self.restarts[edge].unwrap_or(state) + passage.shift;
        let toll = passage.tolls.get(next).copied().unwrap_or(0.0);
        (next < passage.limit && toll < NEVER && !self.barred(edge).contains(&state))
            .then_some((next, toll.into()))
    }

    #[inline(always)]
    fn forgets(&self, edge: usize) -> bool {
        self.restarts[edge].is_some()
    }

    #[inline(always)]
    fn pull(&self, network: &Network, edge: usize, far: &[f32], near: &mut [f32]) {
        let Passage { shift, limit, tolls } = &self.passages[network.edges[edge].to];
        let (passing, stopped) = near.split_at_mut(limit.saturating_sub(*shift));
        passing.copy_from_slice(&far[*shift.min(limit)..*limit]);
        stopped.fill(NEVER);
        passing.iter_mut().zip(tolls).for_each(|(cost, toll)| *cost = (*cost + toll).min(NEVER));
        self.barred(edge).iter().for_each(|&state| near[state] = NEVER);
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
        let Passage { shift, limit, tolls } = &self.passages[network.edges[edge].to];
        let far = &mut far[*shift.min(limit)..*limit];
        if tolls.is_empty() && self.barred(edge).is_empty() {
            return soft.merge(far, near, toll);
        }
        let mut near = near.to_vec();
        near.iter_mut().zip(tolls).for_each(|(cost, toll)| *cost = (*cost + toll).min(NEVER));
        self.barred(edge).iter().for_each(|&state| near[state] = NEVER);
        soft.merge(far, &near, toll);
    }
}
