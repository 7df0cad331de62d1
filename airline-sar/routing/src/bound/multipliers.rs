//! Lagrangian decomposition: a prize on each covered vertex, and in each view a toll on each edge.
//!
//! An edge's tolls add up to its cost less the prize of the vertex that it leads to. So whatever
//! they are, a plan costs at least the prizes plus, in each view, every aircraft's cheapest path.
//!
//! They are found by coordinate ascent on a smoothed form of that sum. Paths are weighted by
//! exp(-cost / temperature), and vertex by vertex the tolls are set so that all views put the same
//! weight on each edge, and the prize so that those weights add up to one.

use rayon::prelude::*;
use tailpact_solver_options::Budget;

use super::{
    network::{Network, Vertex},
    paths::Paths,
    soft::{NEVER, Soft, is_possible},
};

pub(super) struct Multipliers<'a> {
    network: &'a Network,
    /// The first is that of delay.
    views: Vec<Box<dyn Paths>>,
    tolls: Vec<Vec<f32>>,
    prizes: Vec<f32>,
    /// The tolls of each view and then the prizes, as the sweep before left them.
    earlier: Vec<Vec<f32>>,
    /// For each edge, whether every view has a path through it. If not, no plan has it either.
    possible: Vec<bool>,
    /// For each edge, how much dearer its paths were at the last sweep than all paths through its far end.
    surplus: Vec<f32>,
    /// The possible edges into the vertex at hand. For each view, the soft cost of the paths through
    /// each of them; and the mean over the views.
    edges: Vec<usize>,
    through: Vec<Vec<f32>>,
    mean: Vec<f32>,
}

impl<'a> Multipliers<'a> {
    pub(super) fn new(network: &'a Network, delay: Box<dyn Paths>) -> Self {
        let edges = network.edges.len();
        Self {
            network,
            views: vec![delay],
            tolls: vec![Vec::from_iter((0..edges).map(|edge| network.cost(edge) as f32))],
            prizes: vec![0.0; network.vertices.len()],
            earlier: Vec::new(),
            possible: vec![true; edges],
            surplus: vec![0.0; edges],
            edges: Vec::new(),
            through: Vec::new(),
            mean: Vec::new(),
        }
    }

    /// Must come before any sweep, if only with no views. They start with no tolls. Returns false if the
    /// budget runs out first.
    pub(super) fn add_views(&mut self, views: Vec<Box<dyn Paths>>, budget: &Budget) -> bool {
        self.views.extend(views);
        self.tolls.resize(self.views.len(), vec![0.0; self.network.edges.len()]);
        self.through.resize(self.views.len(), Vec::new());
        self.earlier = self.tolls.iter().chain([&self.prizes]).cloned().collect();
        // Closing an edge in one view can close more in another.
        while !budget.spent() {
            if !self.close_impossible() {
                return true;
            }
        }
        false
    }

    pub(super) fn replace_delay(&mut self, delay: Box<dyn Paths>) {
        self.views[0] = delay;
    }

    /// Returns whether it closed any edge.
    fn close_impossible(&mut self) -> bool {
        let (soft, mut closed) = (Soft::at(1.0), false);
        self.look_ahead(soft);
        for vertex in 1..self.network.vertices.len() {
            self.weigh(vertex, soft);
            for (&edge, _) in self.edges.iter().zip(&self.mean).filter(|own| !is_possible(*own.1)) {
                (self.possible[edge], closed) = (false, true);
            }
            self.edges.retain(|&edge| self.possible[edge]);
            self.arrive(vertex, soft);
        }
        closed
    }

    /// In the view of delay.
    pub(super) fn toll(&self, edge: usize) -> Option<f32> {
        self.possible[edge].then(|| self.tolls[0][edge])
    }

    /// In the view of delay, the soft cost from each state of `vertex` to the end.
    pub(super) fn onward(&self, vertex: usize) -> &[f32] {
        self.views[0].onward(vertex)
    }

    pub(super) fn surplus(&self, edge: usize) -> Option<f32> {
        self.possible[edge].then(|| self.surplus[edge])
    }

    /// The toll in the view of delay that makes an edge's tolls add up exactly.
    fn remainder(&self, edge: usize) -> f64 {
        let others: f64 = self.tolls[1..].iter().map(|tolls| f64::from(tolls[edge])).sum();
        self.network.cost(edge) - f64::from(self.prizes[self.network.edges[edge].to]) - others
    }

    /// Carries on in the direction that the last sweep took, by this share of it (Nesterov's momentum).
    pub(super) fn coast(&mut self, momentum: f32) {
        for (now, earlier) in self.tolls.iter_mut().chain([&mut self.prizes]).zip(&mut self.earlier)
        {
            for (now, earlier) in now.iter_mut().zip(earlier) {
                *now += momentum * (*now - std::mem::replace(earlier, *now));
            }
        }
        // Nothing else would take back what rounding adds, and momentum multiplies it.
        for edge in 0..self.network.edges.len() {
            self.tolls[0][edge] = self.remainder(edge) as f32;
        }
    }

    /// Over the vertices and back again. In one direction alone, momentum would make it swing.
    pub(super) fn sweep(&mut self, temperature: f64) {
        let (network, soft) = (self.network, Soft::at(temperature));
        self.look_ahead(soft);
        for vertex in 1..network.vertices.len() {
            self.weigh(vertex, soft);
            self.balance(vertex, soft);
            self.arrive(vertex, soft);
        }
        for vertex in (1..network.vertices.len() - 1).rev() {
            for (view, tolls) in self.views.iter_mut().zip(&self.tolls) {
                view.leave(network, vertex, &self.possible, tolls, soft);
            }
            self.weigh(vertex, soft);
            self.balance(vertex, soft);
        }
    }

    fn look_ahead(&mut self, soft: Soft) {
        let network = self.network;
        self.views.par_iter_mut().zip(&self.tolls).with_max_len(1).for_each(|(view, tolls)| {
            for vertex in (1..network.vertices.len() - 1).rev() {
                view.leave(network, vertex, &self.possible, tolls, soft);
            }
        });
    }

    fn arrive(&mut self, vertex: usize, soft: Soft) {
        for (view, tolls) in self.views.iter_mut().zip(&self.tolls) {
            view.arrive(self.network, vertex, &self.edges, tolls, soft);
        }
    }

    fn weigh(&mut self, vertex: usize, soft: Soft) {
        let Self { network, edges, through, mean, .. } = self;
        let share = 1.0 / self.views.len() as f32;
        edges.clear();
        edges.extend(network.inbound(vertex).filter(|&edge| self.possible[edge]));
        mean.clear();
        mean.resize(edges.len(), 0.0);
        for ((view, costs), tolls) in self.views.iter_mut().zip(through).zip(&self.tolls) {
            costs.resize(edges.len(), 0.0);
            view.through(network, edges, soft, costs);
            for ((cost, mean), &edge) in costs.iter_mut().zip(&mut *mean).zip(&*edges) {
                *cost += tolls[edge];
                *mean = if is_possible(*cost) { *mean + *cost * share } else { NEVER };
            }
        }
    }

    fn balance(&mut self, vertex: usize, soft: Soft) {
        let excess = match self.network.vertices[vertex].is_covered() {
            true => self.mean.iter().fold(NEVER, |all, &own| soft.min(all, own)),
            false => 0.0,
        };
        for (&edge, mean) in self.edges.iter().zip(&self.mean) {
            self.surplus[edge] = mean - excess;
        }
        self.prizes[vertex] += excess * self.views.len() as f32;
        for (tolls, costs) in self.tolls.iter_mut().zip(&self.through) {
            for ((&edge, mean), cost) in self.edges.iter().zip(&self.mean).zip(costs) {
                tolls[edge] += mean - excess - cost;
            }
        }
    }

    /// No plan of this fleet costs less.
    pub(super) fn bound(&self) -> f64 {
        let network = self.network;
        let cheapest = |index: usize| {
            let toll = |edge: usize| match index {
                0 => self.remainder(edge),
                _ => self.tolls[index][edge].into(),
            };
            self.views[index].cheapest(network, &|edge| self.possible[edge].then(|| toll(edge)))
        };
        let paths: Vec<f64> =
            (0..self.views.len()).into_par_iter().with_max_len(1).map(cheapest).collect();
        // Each aircraft's path begins at its own vertex, and so has not earned that prize.
        let prizes = self
            .prizes
            .iter()
            .zip(&network.vertices)
            .filter(|own| !matches!(own.1, Vertex::Aircraft(_)));
        prizes.map(|own| f64::from(*own.0)).chain(paths).sum()
    }
}
