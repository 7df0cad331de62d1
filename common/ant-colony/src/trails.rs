//! Pheromone: Eq. 31 and 32.

use std::{collections::HashMap, hash::Hash};

use crate::Parameters;

/// A walk that costs nothing would lay pheromone without end.
const LEAST_COST: f64 = 0.01;

/// How many times more pheromone an arc can gather than it starts with.
const CONTRAST: f64 = 20.0;

/// Only arcs above the starting value are stored, so there is no table of all pairs.
pub(crate) struct Trails<A> {
    /// On every other arc. Absent until the first update, while all arcs are alike.
    least: Option<f64>,
    laid: HashMap<A, f64>,
}

impl<A> Default for Trails<A> {
    fn default() -> Self {
        Self { least: None, laid: HashMap::new() }
    }
}

impl<A: Copy + Eq + Hash> Trails<A> {
    pub(crate) fn on(&self, arc: A) -> f64 {
        self.laid.get(&arc).copied().or(self.least).unwrap_or(1.0)
    }

    /// Evaporates everywhere, then deposits on the arcs of the best walk so far.
    ///
    /// The paper gives no starting value. Here it is a fixed fraction of the level at which deposit
    /// and evaporation balance, so the colony behaves alike in any currency. No arc falls below it,
    /// or the ants would soon stop trying anything new.
    pub(crate) fn update(&mut self, parameters: &Parameters, best: &[A], cost: f64) {
        let deposit = parameters.q / cost.max(LEAST_COST);
        let least = *self.least.insert(deposit / parameters.rho / CONTRAST);
        for pheromone in self.laid.values_mut() {
            *pheromone *= 1.0 - parameters.rho;
        }
        for &arc in best {
            *self.laid.entry(arc).or_insert(least * (1.0 - parameters.rho)) += deposit;
        }
        self.laid.retain(|_, pheromone| *pheromone > least);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_arcs_evaporate_and_the_best_walk_deposits() {
        let (parameters, mut trails) = (Parameters::default(), Trails::default());
        let mut update = |best: &[char], cost| {
            trails.update(&parameters, best, cost);
            ['a', 'b', 'c', 'd'].map(|arc| (trails.on(arc) * 1e8).round())
        };
        // The deposit is 0.01 / 100, and so is the starting value of 0.01 / (100 x 0.05 x 20).
        assert_eq!(update(&['a', 'b'], 100.0), [19_500.0, 19_500.0, 10_000.0, 10_000.0]);
        // 0.95 x 1.95 = 1.8525.
        assert_eq!(update(&['b', 'c'], 100.0), [18_525.0, 28_525.0, 19_500.0, 10_000.0]);
        // At half the cost, deposit and starting value double. 0.95 x 2.8525 = 2.709875.
        assert_eq!(update(&['c'], 50.0), [20_000.0, 27_099.0, 38_525.0, 20_000.0]);
    }
}
