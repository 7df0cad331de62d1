//! Pheromone: Eq. 31 and 32.

use std::{collections::HashMap, hash::Hash};

use crate::Parameters;

/// A walk that costs nothing would lay pheromone without end.
const LEAST_COST: f64 = 0.01;

/// Only arcs that have had a deposit are stored, so there is no table of all pairs.
pub(crate) struct Trails<A> {
    /// On every other arc. Absent until the first update, while all arcs are alike.
    untouched: Option<f64>,
    laid: HashMap<A, f64>,
}

impl<A> Default for Trails<A> {
    fn default() -> Self {
        Self { untouched: None, laid: HashMap::new() }
    }
}

impl<A: Copy + Eq + Hash> Trails<A> {
    pub(crate) fn on(&self, arc: A) -> f64 {
        self.laid.get(&arc).copied().or(self.untouched).unwrap_or(1.0)
    }

    /// Evaporates everywhere, then deposits on the arcs of the best walk so far.
    ///
    /// The paper gives no starting value. Here it is the level at which the first walk's deposit
    /// and the evaporation balance, so the colony behaves alike in any currency.
    pub(crate) fn update(&mut self, parameters: &Parameters, best: &[A], cost: f64) {
        let deposit = parameters.q / cost.max(LEAST_COST);
        let untouched = self.untouched.get_or_insert(deposit / parameters.rho);
        for pheromone in self.laid.values_mut().chain([&mut *untouched]) {
            *pheromone = (*pheromone * (1.0 - parameters.rho)).max(f64::MIN_POSITIVE);
        }
        for &arc in best {
            *self.laid.entry(arc).or_insert(*untouched) += deposit;
        }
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
            ['a', 'b', 'c', 'd'].map(|arc| (trails.on(arc) * 1e7).round())
        };
        // Every arc starts at 0.01 / (0.05 x 100) = 0.002, keeps 0.0019, and the best get 0.0001.
        assert_eq!(update(&['a', 'b'], 100.0), [20_000.0, 20_000.0, 19_000.0, 19_000.0]);
        // 0.95 x 0.002 = 0.0019 and 0.95 x 0.0019 = 0.001805; the deposit is now 0.0002.
        assert_eq!(update(&['b', 'c'], 50.0), [19_000.0, 21_000.0, 20_050.0, 18_050.0]);
    }
}
