//! The costs of all paths in one subproblem, under its edge multipliers.

use super::{
    network::Network,
    soft::{NEVER, Soft},
    subproblem::Subproblem,
};

/// What the multipliers need of a subproblem. It lets subproblems of different types share one list.
pub(super) trait Paths: Send + Sync {
    /// Works out the soft costs from `vertex` to the end, along the edges that are `used`.
    fn label_backward(&mut self, vertex: usize, used: &[bool], multipliers: &[f32], soft: Soft);

    /// For each of `edges`, the soft cost of the paths through it, without its multiplier.
    fn through(&mut self, edges: &[usize], soft: Soft, costs: &mut [f32]);

    /// Works out the soft costs from the source to `vertex`, which `edges` lead to.
    fn label_forward(&mut self, vertex: usize, edges: &[usize], multipliers: &[f32], soft: Soft);

    /// The soft cost from each state of `vertex` to the end.
    fn onward(&self, vertex: usize) -> &[f32];

    /// The sum over the aircraft of each one's cheapest path, exactly. An edge with no multiplier is closed.
    fn cheapest(&self, multiplier: &dyn Fn(usize) -> Option<f64>) -> f64;
}

pub(super) struct PathsIn<'a, V> {
    network: &'a Network<'a>,
    subproblem: V,
    /// Where each vertex's states begin in the two lists of costs.
    first: Vec<usize>,
    from_source: Vec<f32>,
    to_end: Vec<f32>,
    /// For each vertex, the soft cost from the source to any of its states.
    to_any_state: Vec<f32>,
    zeros: Vec<f32>,
    scratch: Vec<f32>,
}

impl<'a, V: Subproblem + Send + Sync + 'a> PathsIn<'a, V> {
    pub(super) fn boxed(network: &'a Network, subproblem: V) -> Box<dyn Paths + 'a> {
        let mut first = vec![0];
        (0..network.vertices.len())
            .for_each(|vertex| first.push(first[vertex] + subproblem.width(vertex)));
        let widest = first.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or(0);
        let mut from_source = vec![NEVER; first[first.len() - 1]];
        from_source[0] = 0.0;
        let to_end = vec![0.0; from_source.len()];
        let (to_any_state, zeros) = (vec![0.0; network.vertices.len()], vec![0.0; widest]);
        let scratch = zeros.clone();
        Box::new(Self {
            network,
            subproblem,
            first,
            from_source,
            to_end,
            to_any_state,
            zeros,
            scratch,
        })
    }
}

impl<V: Subproblem + Send + Sync> Paths for PathsIn<'_, V> {
    fn label_backward(&mut self, vertex: usize, used: &[bool], multipliers: &[f32], soft: Soft) {
        let Self { network, subproblem, first, to_end, scratch, .. } = self;
        let (earlier, later) = to_end.split_at_mut(first[vertex + 1]);
        let here = &mut earlier[first[vertex]..];
        let near = &mut scratch[..here.len()];
        let far = |edge: usize| &later[first[network.edges[edge].to] - first[vertex + 1]..];
        let edges = network.outbound[vertex].iter().copied().filter(|&edge| used[edge]);
        let resetting = edges.clone().filter(|&edge| subproblem.resets_state(edge));
        let from_any_state = resetting
            .map(|edge| cost_after_reset(subproblem, edge, far(edge)) + multipliers[edge])
            .fold(NEVER, |all, cost| soft.min(all, cost));
        here.fill(from_any_state);
        for edge in edges.filter(|&edge| !subproblem.resets_state(edge)) {
            subproblem.extend_backward(edge, far(edge), near);
            soft.merge(here, near, multipliers[edge]);
        }
    }

    fn through(&mut self, edges: &[usize], soft: Soft, costs: &mut [f32]) {
        let Self { network, subproblem, first, from_source, to_end, to_any_state, scratch, .. } =
            self;
        for (&edge, cost) in edges.iter().zip(costs) {
            let (from, to) = (network.edges[edge].from, network.edges[edge].to);
            if subproblem.resets_state(edge) {
                *cost =
                    to_any_state[from] + cost_after_reset(subproblem, edge, &to_end[first[to]..]);
                continue;
            }
            let before = &from_source[first[from]..first[from + 1]];
            let after = &mut scratch[..before.len()];
            subproblem.extend_backward(edge, &to_end[first[to]..], after);
            *cost = soft.of_sums(before, after);
        }
    }

    fn label_forward(&mut self, vertex: usize, edges: &[usize], multipliers: &[f32], soft: Soft) {
        let Self { network, subproblem, first, from_source, to_any_state, zeros, .. } = self;
        let (earlier, here) = from_source[..first[vertex + 1]].split_at_mut(first[vertex]);
        here.fill(NEVER);
        for &edge in edges {
            let from = network.edges[edge].from;
            if !subproblem.resets_state(edge) {
                let near = &earlier[first[from]..first[from + 1]];
                subproblem.extend_forward(edge, multipliers[edge], (near, here), soft);
            } else if let Some((next, cost)) = subproblem.step(edge, 0) {
                here[next] =
                    soft.min(here[next], to_any_state[from] + multipliers[edge] + cost as f32);
            }
        }
        to_any_state[vertex] = soft.of_sums(here, zeros);
    }

    fn onward(&self, vertex: usize) -> &[f32] {
        &self.to_end[self.first[vertex]..self.first[vertex + 1]]
    }

    fn cheapest(&self, multiplier: &dyn Fn(usize) -> Option<f64>) -> f64 {
        let Self { network, first, .. } = self;
        let end = network.vertices.len() - 1;
        let mut to_end = vec![f64::INFINITY; first[end + 1]];
        to_end[first[end]..].fill(0.0);
        let onward = |to_end: &[f64], edge: usize, state: usize| {
            let step = self.subproblem.step(edge, state);
            step.map_or(f64::INFINITY, |(next, cost)| {
                cost + to_end[first[network.edges[edge].to] + next]
            })
        };
        for (edge, from) in network.edges.iter().map(|edge| edge.from).enumerate().rev() {
            let Some(multiplier) = multiplier(edge).filter(|_| from > 0) else { continue };
            for (state, at) in (first[from]..first[from + 1]).enumerate() {
                to_end[at] = to_end[at].min(multiplier + onward(&to_end, edge, state));
            }
        }
        network.outbound[0].iter().map(|&edge| onward(&to_end, edge, 0)).sum()
    }
}

/// The cost from the near end of an edge that resets the state, given those at its `far` end.
#[inline(always)]
fn cost_after_reset(subproblem: &impl Subproblem, edge: usize, far: &[f32]) -> f32 {
    subproblem.step(edge, 0).map_or(NEVER, |(next, cost)| far[next] + cost as f32)
}
