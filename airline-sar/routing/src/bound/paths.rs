//! The costs of all paths in one view, under that view's tolls on the edges.

use super::{
    network::Network,
    soft::{NEVER, Soft},
    view::View,
};

/// What the multipliers need of a view. It lets views of different types stand in one list.
pub(super) trait Paths: Send + Sync {
    /// Works out the soft costs from `vertex` to the end, along the edges that are `used`.
    fn leave(&mut self, network: &Network, vertex: usize, used: &[bool], tolls: &[f32], soft: Soft);

    /// For each of `edges`, the soft cost of the paths through it, without its own toll.
    fn through(&mut self, network: &Network, edges: &[usize], soft: Soft, costs: &mut [f32]);

    /// Works out the soft costs from the source to `vertex`, which `edges` lead to.
    fn arrive(
        &mut self,
        network: &Network,
        vertex: usize,
        edges: &[usize],
        tolls: &[f32],
        soft: Soft,
    );

    /// The soft cost from each state of `vertex` to the end.
    fn onward(&self, vertex: usize) -> &[f32];

    /// The sum over the aircraft of each one's cheapest path, exactly. An edge with no toll is closed.
    fn cheapest(&self, network: &Network, toll: &dyn Fn(usize) -> Option<f64>) -> f64;
}

pub(super) struct PathsIn<V> {
    view: V,
    /// Where each vertex's states begin in the two lists of costs.
    first: Vec<usize>,
    from_source: Vec<f32>,
    to_end: Vec<f32>,
    /// For each vertex, the soft cost from the source to any of its states.
    to_any_state: Vec<f32>,
    zeros: Vec<f32>,
    scratch: Vec<f32>,
}

impl<V: View + Send + Sync + 'static> PathsIn<V> {
    pub(super) fn boxed(network: &Network, view: V) -> Box<dyn Paths> {
        let mut first = vec![0];
        (0..network.vertices.len())
            .for_each(|vertex| first.push(first[vertex] + view.width(vertex)));
        let widest = first.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or(0);
        let mut from_source = vec![NEVER; first[first.len() - 1]];
        from_source[0] = 0.0;
        let to_end = vec![0.0; from_source.len()];
        let (to_any_state, zeros) = (vec![0.0; network.vertices.len()], vec![0.0; widest]);
        let scratch = zeros.clone();
        Box::new(Self { view, first, from_source, to_end, to_any_state, zeros, scratch })
    }
}

impl<V: View + Send + Sync> Paths for PathsIn<V> {
    fn leave(
        &mut self,
        network: &Network,
        vertex: usize,
        used: &[bool],
        tolls: &[f32],
        soft: Soft,
    ) {
        let Self { view, first, to_end, scratch, .. } = self;
        let (earlier, later) = to_end.split_at_mut(first[vertex + 1]);
        let own = &mut earlier[first[vertex]..];
        let near = &mut scratch[..own.len()];
        let far = |edge: usize| &later[first[network.edges[edge].to] - first[vertex + 1]..];
        let edges = network.outbound[vertex].iter().copied().filter(|&edge| used[edge]);
        let forgetting = edges.clone().filter(|&edge| view.forgets(edge));
        let from_any_state = forgetting
            .map(|edge| beyond(view, network, edge, far(edge)) + tolls[edge])
            .fold(NEVER, |all, own| soft.min(all, own));
        own.fill(from_any_state);
        for edge in edges.filter(|&edge| !view.forgets(edge)) {
            view.pull(network, edge, far(edge), near);
            soft.merge(own, near, tolls[edge]);
        }
    }

    fn through(&mut self, network: &Network, edges: &[usize], soft: Soft, costs: &mut [f32]) {
        let Self { view, first, from_source, to_end, to_any_state, scratch, .. } = self;
        for (&edge, cost) in edges.iter().zip(costs) {
            let (from, to) = (network.edges[edge].from, network.edges[edge].to);
            if view.forgets(edge) {
                *cost = to_any_state[from] + beyond(view, network, edge, &to_end[first[to]..]);
                continue;
            }
            let before = &from_source[first[from]..first[from + 1]];
            let after = &mut scratch[..before.len()];
            view.pull(network, edge, &to_end[first[to]..], after);
            *cost = soft.of_sums(before, after);
        }
    }

    fn arrive(
        &mut self,
        network: &Network,
        vertex: usize,
        edges: &[usize],
        tolls: &[f32],
        soft: Soft,
    ) {
        let Self { view, first, from_source, to_any_state, zeros, .. } = self;
        let (earlier, own) = from_source[..first[vertex + 1]].split_at_mut(first[vertex]);
        own.fill(NEVER);
        for &edge in edges {
            let from = network.edges[edge].from;
            if !view.forgets(edge) {
                let near = &earlier[first[from]..first[from + 1]];
                view.push(network, edge, tolls[edge], (near, own), soft);
            } else if let Some((next, cost)) = view.step(network, edge, 0) {
                own[next] = soft.min(own[next], to_any_state[from] + tolls[edge] + cost as f32);
            }
        }
        to_any_state[vertex] = soft.of_sums(own, zeros);
    }

    fn onward(&self, vertex: usize) -> &[f32] {
        &self.to_end[self.first[vertex]..self.first[vertex + 1]]
    }

    fn cheapest(&self, network: &Network, toll: &dyn Fn(usize) -> Option<f64>) -> f64 {
        let (first, end) = (&self.first, network.vertices.len() - 1);
        let mut to_end = vec![f64::INFINITY; first[end + 1]];
        to_end[first[end]..].fill(0.0);
        let onward = |to_end: &[f64], edge: usize, state: usize| {
            let step = self.view.step(network, edge, state);
            step.map_or(f64::INFINITY, |(next, cost)| {
                cost + to_end[first[network.edges[edge].to] + next]
            })
        };
        for (edge, from) in network.edges.iter().map(|edge| edge.from).enumerate().rev() {
            let Some(toll) = toll(edge).filter(|_| from > 0) else { continue };
            for (state, at) in (first[from]..first[from + 1]).enumerate() {
                to_end[at] = to_end[at].min(toll + onward(&to_end, edge, state));
            }
        }
        network.outbound[0].iter().map(|&edge| onward(&to_end, edge, 0)).sum()
    }
}

/// The cost from the near end of an edge that forgets the state, given those at its `far` end.
#[inline(always)]
fn beyond(view: &impl View, network: &Network, edge: usize, far: &[f32]) -> f32 {
    view.step(network, edge, 0).map_or(NEVER, |(next, cost)| far[next] + cost as f32)
}
