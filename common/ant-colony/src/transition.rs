//! The state transition rule: Eq. 29 and 30.

use rand::{Rng, RngExt};

use crate::Parameters;

/// `options` are the pheromone and the heuristic value of each arc, all above zero.
pub(crate) fn choose(parameters: &Parameters, options: &[(f64, f64)], rng: &mut impl Rng) -> usize {
    pick(parameters, options, rng.random(), rng.random())
}

/// `q` decides between Eq. 29 and Eq. 30, and `spin` is the draw of Eq. 30. Both are below 1.
fn pick(parameters: &Parameters, options: &[(f64, f64)], q: f64, spin: f64) -> usize {
    let probabilities = probabilities(parameters, options);
    if q <= parameters.q0 {
        let highest = probabilities.iter().copied().fold(0.0, f64::max);
        return probabilities.iter().position(|&probability| probability == highest).unwrap_or(0);
    }
    let mut left = spin;
    let drawn = probabilities.iter().position(|probability| {
        left -= probability;
        left < 0.0
    });
    drawn.unwrap_or(0)
}

/// Eq. 30, in logarithms so that no choice of alpha and beta overflows.
fn probabilities(parameters: &Parameters, options: &[(f64, f64)]) -> Vec<f64> {
    let log = |&(pheromone, heuristic): &(f64, f64)| {
        parameters.alpha * pheromone.ln() + parameters.beta * heuristic.ln()
    };
    let mut weights: Vec<f64> = options.iter().map(log).collect();
    let highest = weights.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    weights.iter_mut().for_each(|weight| *weight = (*weight - highest).exp());
    let total: f64 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight /= total);
    weights
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Pheromone x heuristic squared: 2 x 1/4, 12 x 1/16 and 3/4 x 1, or 0.5, 0.75 and 0.75 of 2.
    const OPTIONS: [(f64, f64); 3] = [(2.0, 0.5), (12.0, 0.25), (0.75, 1.0)];

    #[test]
    fn probabilities_are_those_of_equation_30() {
        let thousandths = |parameters| {
            Vec::from_iter(
                probabilities(&parameters, &OPTIONS).iter().map(|p| (p * 1000.0).round()),
            )
        };
        assert_eq!(thousandths(Parameters::default()), [250.0, 375.0, 375.0]);
        // Without pheromone: 4, 1 and 16 of 21.
        assert_eq!(
            thousandths(Parameters { alpha: 0.0, ..Parameters::default() }),
            [190.0, 48.0, 762.0]
        );
    }

    #[test]
    fn up_to_q0_the_best_arc_is_taken_and_above_it_one_is_drawn() {
        let parameters = Parameters::default();
        assert_eq!(pick(&parameters, &OPTIONS[..2], 0.95, 0.0), 1);
        let drawn = [0.24, 0.26, 0.62, 0.63].map(|spin| pick(&parameters, &OPTIONS, 0.96, spin));
        assert_eq!(drawn, [0, 1, 1, 2]);
    }
}
