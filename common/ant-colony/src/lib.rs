//! The ant colony of Chan and Eltoukhy (2018), section 5, as far as both levels share it. What an
//! arc and a walk are is up to each level.

mod trails;
mod transition;

use std::hash::Hash;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use serde::{Deserialize, Serialize};
use trails::Trails;

/// The defaults are the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Parameters {
    /// The weight of pheromone.
    pub alpha: f64,
    /// The weight of the heuristic.
    pub beta: f64,
    /// How often an ant takes the most attractive arc rather than drawing one.
    pub q0: f64,
    /// The share of pheromone that evaporates in each iteration.
    pub rho: f64,
    /// The best walk so far gets this much pheromone, over its cost.
    pub q: f64,
    /// Stop after so many iterations without gain, or at `iterations`.
    pub patience: u32,
    pub iterations: u32,
}

impl Default for Parameters {
    fn default() -> Self {
        Self { alpha: 1.0, beta: 2.0, q0: 0.95, rho: 0.05, q: 0.01, patience: 100, iterations: 500 }
    }
}

/// A whole solution, as the arcs that make it up.
pub struct Walk<A, S> {
    pub arcs: Vec<A>,
    pub solution: S,
    /// How far it is from being allowed at all. This counts before the cost.
    pub faults: usize,
    pub cost: f64,
}

pub struct Colony<A> {
    parameters: Parameters,
    trails: Trails<A>,
    rng: Xoshiro256PlusPlus,
}

impl<A: Copy + Eq + Hash> Colony<A> {
    pub fn new(parameters: Parameters, seed: u64) -> Self {
        Self { parameters, trails: Trails::default(), rng: Xoshiro256PlusPlus::seed_from_u64(seed) }
    }

    /// Eq. 29 and 30: which of the arcs an ant takes, given each with its heuristic value.
    pub fn choose(&mut self, options: &[(A, f64)]) -> usize {
        let options: Vec<_> =
            options.iter().map(|&(arc, heuristic)| (self.trails.on(arc), heuristic)).collect();
        transition::choose(&self.parameters, &options, &mut self.rng)
    }

    /// Lets the ants `walk` once an iteration, until the stopping rule holds or `stop` says so.
    /// Returns the best walk, and its cost after each iteration in which it had no faults.
    pub fn run<S>(
        &mut self,
        mut best: Option<Walk<A, S>>,
        mut walk: impl FnMut(&mut Self) -> Option<Walk<A, S>>,
        stop: impl Fn() -> bool,
    ) -> (Option<Walk<A, S>>, Vec<f64>) {
        let (mut costs, mut idle) = (Vec::new(), 0);
        for _ in 0..self.parameters.iterations {
            let better = |new: &Walk<A, S>| {
                best.as_ref().is_none_or(|best| (new.faults, new.cost) < (best.faults, best.cost))
            };
            match walk(self).filter(better) {
                Some(new) => (best, idle) = (Some(new), 0),
                None => idle += 1,
            }
            if let Some(best) = &best {
                self.trails.update(&self.parameters, &best.arcs, best.cost);
                costs.extend((best.faults == 0).then_some(best.cost));
            }
            if idle >= self.parameters.patience || stop() {
                break;
            }
        }
        (best, costs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn iterations(mut cost: impl FnMut(u32) -> f64) -> usize {
        let mut count = 0;
        let walk = |_: &mut Colony<u8>| {
            count += 1;
            Some(Walk { arcs: vec![0], solution: (), faults: 0, cost: cost(count) })
        };
        Colony::new(Parameters::default(), 1).run(None, walk, || false).1.len()
    }

    #[test]
    fn it_stops_after_100_iterations_without_gain_or_at_500() {
        assert_eq!(iterations(|count| f64::from(1000 - count.min(30))), 130);
        assert_eq!(iterations(|count| f64::from(1000 - count)), 500);
    }
}
