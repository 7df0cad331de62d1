//! The Lagrange multipliers. A cover multiplier is for the constraint that exactly one aircraft passes a vertex.
//! An edge multiplier, one for each edge in each subproblem, is for the constraint that all use the same edges.
//!
//! An edge's multipliers add up to its cost less the cover multiplier of the vertex that it leads to. So whatever
//! they are, a plan costs at least the cover multipliers plus, in each subproblem, every aircraft's cheapest path.
//!
//! They are found by coordinate ascent on a smoothed form of that sum (marginal averaging). Paths are weighted by
//! exp(-cost / temperature). Vertex by vertex, the edge multipliers are set so that all subproblems put the same
//! weight on each edge, and the cover multiplier so that those weights add up to one.

use rayon::prelude::*;
use tailpact_solver_options::Budget;

use super::{
    network::{Network, Vertex},
    paths::Paths,
    soft::{NEVER, Soft, is_possible},
};

pub(super) struct Multipliers<'a> {
    network: &'a Network<'a>,
    /// The first is that of delay.
    subproblems: Vec<Box<dyn Paths + 'a>>,
    edge_multipliers: Vec<Vec<f32>>,
    cover_multipliers: Vec<f32>,
    /// The edge multipliers of each subproblem and then the cover multipliers, as the sweep before left them.
    earlier: Vec<Vec<f32>>,
    /// For each edge, whether every subproblem has a path through it. If not, no plan has it either.
    possible: Vec<bool>,
    /// For each edge, how much dearer its paths were at the last sweep than all paths through its far end.
    surplus: Vec<f32>,
    /// The possible edges into the vertex at hand. For each subproblem, the soft cost of the paths through
    /// each of them (its marginal); and the mean over the subproblems.
    edges: Vec<usize>,
    through: Vec<Vec<f32>>,
    mean: Vec<f32>,
}

impl<'a> Multipliers<'a> {
    pub(super) fn new(network: &'a Network, delay: Box<dyn Paths + 'a>) -> Self {
        let edges = network.edges.len();
        Self {
            network,
            subproblems: vec![delay],
            edge_multipliers: vec![Vec::from_iter(
                (0..edges).map(|edge| network.cost(edge) as f32),
            )],
            cover_multipliers: vec![0.0; network.vertices.len()],
            earlier: Vec::new(),
            possible: vec![true; edges],
            surplus: vec![0.0; edges],
            edges: Vec::new(),
            through: Vec::new(),
            mean: Vec::new(),
        }
    }

    /// Must come before any sweep, if only with no subproblems. Their multipliers start at zero. Returns false if
    /// the budget runs out first.
    pub(super) fn add_subproblems(
        &mut self,
        subproblems: Vec<Box<dyn Paths + 'a>>,
        budget: &Budget,
    ) -> bool {
        self.subproblems.extend(subproblems);
        self.edge_multipliers.resize(self.subproblems.len(), vec![0.0; self.network.edges.len()]);
        self.through.resize(self.subproblems.len(), Vec::new());
        self.earlier =
            self.edge_multipliers.iter().chain([&self.cover_multipliers]).cloned().collect();
        // Closing an edge in one subproblem can close more in another.
        while !budget.spent() {
            if !self.close_impossible() {
                return true;
            }
        }
        false
    }

    pub(super) fn replace_delay(&mut self, delay: Box<dyn Paths + 'a>) {
        self.subproblems[0] = delay;
    }

    /// Returns whether it closed any edge.
    fn close_impossible(&mut self) -> bool {
        let (soft, mut closed) = (Soft::at(1.0), false);
        self.backward_pass(soft);
        for vertex in 1..self.network.vertices.len() {
            self.find_marginals(vertex, soft);
            for (&edge, _) in
                self.edges.iter().zip(&self.mean).filter(|&(_, &mean)| !is_possible(mean))
            {
                (self.possible[edge], closed) = (false, true);
            }
            self.edges.retain(|&edge| self.possible[edge]);
            self.label_forward(vertex, soft);
        }
        closed
    }

    /// In the delay subproblem.
    pub(super) fn of_edge(&self, edge: usize) -> Option<f32> {
        self.possible[edge].then(|| self.edge_multipliers[0][edge])
    }

    /// In the delay subproblem, the soft cost from each state of `vertex` to the end.
    pub(super) fn onward(&self, vertex: usize) -> &[f32] {
        self.subproblems[0].onward(vertex)
    }

    pub(super) fn surplus(&self, edge: usize) -> Option<f32> {
        self.possible[edge].then(|| self.surplus[edge])
    }

    /// The multiplier in the delay subproblem that makes an edge's multipliers add up exactly.
    fn remainder(&self, edge: usize) -> f64 {
        let others: f64 =
            self.edge_multipliers[1..].iter().map(|multipliers| f64::from(multipliers[edge])).sum();
        self.network.cost(edge)
            - f64::from(self.cover_multipliers[self.network.edges[edge].to])
            - others
    }

    /// Carries on in the direction that the last sweep took, by this share of it (Nesterov's momentum).
    pub(super) fn extrapolate(&mut self, momentum: f32) {
        for (now, earlier) in self
            .edge_multipliers
            .iter_mut()
            .chain([&mut self.cover_multipliers])
            .zip(&mut self.earlier)
        {
            for (now, earlier) in now.iter_mut().zip(earlier) {
                *now += momentum * (*now - std::mem::replace(earlier, *now));
            }
        }
        // Restore the sums, since momentum would amplify rounding errors.
        for edge in 0..self.network.edges.len() {
            self.edge_multipliers[0][edge] = self.remainder(edge) as f32;
        }
    }

    /// A forward and a backward pass. In one direction alone, momentum would make it oscillate.
    pub(super) fn sweep(&mut self, temperature: f64) {
        let (network, soft) = (self.network, Soft::at(temperature));
        self.backward_pass(soft);
        for vertex in 1..network.vertices.len() {
            self.find_marginals(vertex, soft);
            self.average_marginals(vertex, soft);
            self.label_forward(vertex, soft);
        }
        for vertex in (1..network.vertices.len() - 1).rev() {
            for (subproblem, multipliers) in self.subproblems.iter_mut().zip(&self.edge_multipliers)
            {
                subproblem.label_backward(vertex, &self.possible, multipliers, soft);
            }
            self.find_marginals(vertex, soft);
            self.average_marginals(vertex, soft);
        }
    }

    fn backward_pass(&mut self, soft: Soft) {
        let network = self.network;
        self.subproblems.par_iter_mut().zip(&self.edge_multipliers).with_max_len(1).for_each(
            |(subproblem, multipliers)| {
                for vertex in (1..network.vertices.len() - 1).rev() {
                    subproblem.label_backward(vertex, &self.possible, multipliers, soft);
                }
            },
        );
    }

    fn label_forward(&mut self, vertex: usize, soft: Soft) {
        for (subproblem, multipliers) in self.subproblems.iter_mut().zip(&self.edge_multipliers) {
            subproblem.label_forward(vertex, &self.edges, multipliers, soft);
        }
    }

    fn find_marginals(&mut self, vertex: usize, soft: Soft) {
        let Self { network, edges, through, mean, .. } = self;
        let share = 1.0 / self.subproblems.len() as f32;
        edges.clear();
        edges.extend(network.inbound(vertex).filter(|&edge| self.possible[edge]));
        mean.clear();
        mean.resize(edges.len(), 0.0);
        for ((subproblem, costs), multipliers) in
            self.subproblems.iter_mut().zip(through).zip(&self.edge_multipliers)
        {
            costs.resize(edges.len(), 0.0);
            subproblem.through(edges, soft, costs);
            for ((cost, mean), &edge) in costs.iter_mut().zip(&mut *mean).zip(&*edges) {
                *cost += multipliers[edge];
                *mean = if is_possible(*cost) { *mean + *cost * share } else { NEVER };
            }
        }
    }

    fn average_marginals(&mut self, vertex: usize, soft: Soft) {
        let excess = match self.network.vertices[vertex].is_covered() {
            true => self.mean.iter().fold(NEVER, |all, &mean| soft.min(all, mean)),
            false => 0.0,
        };
        for (&edge, mean) in self.edges.iter().zip(&self.mean) {
            self.surplus[edge] = mean - excess;
        }
        self.cover_multipliers[vertex] += excess * self.subproblems.len() as f32;
        for (multipliers, costs) in self.edge_multipliers.iter_mut().zip(&self.through) {
            for ((&edge, mean), cost) in self.edges.iter().zip(&self.mean).zip(costs) {
                multipliers[edge] += mean - excess - cost;
            }
        }
    }

    /// No plan of this fleet costs less.
    pub(super) fn bound(&self) -> f64 {
        let network = self.network;
        let cheapest = |index: usize| {
            let multiplier = |edge: usize| match index {
                0 => self.remainder(edge),
                _ => self.edge_multipliers[index][edge].into(),
            };
            self.subproblems[index].cheapest(&|edge| self.possible[edge].then(|| multiplier(edge)))
        };
        let paths: Vec<f64> =
            (0..self.subproblems.len()).into_par_iter().with_max_len(1).map(cheapest).collect();
        // Each aircraft's path begins at its own vertex, so its cost leaves out that vertex's multiplier.
        let cover_multipliers = self
            .cover_multipliers
            .iter()
            .zip(&network.vertices)
            .filter(|(_, vertex)| !matches!(vertex, Vertex::Aircraft(_)));
        cover_multipliers.map(|(&multiplier, _)| f64::from(multiplier)).chain(paths).sum()
    }
}
