//! How many delay scenarios there are, and how likely each is.

use serde::{Deserialize, Serialize};

use crate::{FaultKind, Faults, Minute, mix};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scenarios {
    weights: Vec<f64>,
    total: f64,
}

impl Scenarios {
    pub const MAX: usize = 10_000;

    /// `count` scenarios, equally likely if `weights` is empty. Faults go to the field `field`.
    pub fn new(count: usize, weights: &[f64], field: &str, faults: &mut Faults) -> Self {
        let count = count.clamp(1, Self::MAX);
        let mut weights: Vec<f64> = weights
            .iter()
            .enumerate()
            .map(|(i, &w)| faults.number(format_args!("{field}[{i}]"), Some(w), 1e-9..=1e9))
            .collect();
        if weights.len() != count {
            if !weights.is_empty() {
                let message = format!("has {} weights for {count} scenarios", weights.len());
                faults.add(FaultKind::Conflict, field, message);
            }
            weights = vec![1.0; count];
        }
        let total = weights.iter().sum();
        Self { weights, total }
    }

    pub fn count(&self) -> usize {
        self.weights.len()
    }

    pub fn equally_likely(&self) -> bool {
        self.weights.iter().all(|&weight| weight == self.weights[0])
    }

    pub fn probabilities(&self) -> impl Iterator<Item = f64> {
        self.weights.iter().map(|weight| weight / self.total)
    }

    /// The expected value of one figure for each scenario.
    pub fn mean<T: Into<f64>>(&self, figures: impl IntoIterator<Item = T>) -> f64 {
        let weighted = self.weights.iter().zip(figures);
        weighted.map(|(w, figure)| w * figure.into()).sum::<f64>() / self.total
    }

    /// The expected time, given the minutes after `from` in each scenario.
    pub fn mean_time(&self, from: Minute, minutes: &[i32]) -> Minute {
        from + self.mean(minutes.iter().copied()).round() as i32
    }

    /// The scenarios from that with the least findings to that with the most, for a visit that arrives then. It is
    /// part of the model, so that every program gives a visit the same findings in the same scenario.
    #[doc(hidden)]
    pub fn by_findings(&self, arrival: Minute, workload_hours: f64) -> Vec<usize> {
        let visit = mix(mix(arrival.seconds() as u64) ^ workload_hours.to_bits());
        let mut order = Vec::from_iter(0..self.count());
        order.sort_by_key(|&scenario| mix(visit.wrapping_add(scenario as u64)));
        order
    }

    /// The weights as messages and files state them: none if all are equal.
    pub fn stated_weights(&self) -> Vec<f64> {
        if self.equally_likely() { Vec::new() } else { self.weights.clone() }
    }
}
