//! One set of scenarios for customers who each have their own.
//!
//! Each customer's scenarios are laid end to end on a line from 0 to 1, by their chances. Those that overlap are played
//! together, so customers with equally many are played scenario by scenario.

use tailpact_shared_model::{Minute, Scenarios};

const SAME: f64 = 1e-9;

pub(crate) struct JointScenarios {
    pub(crate) probabilities: Vec<f64>,
    /// Where each lies on the line. Empty if all customers have the same scenarios.
    middles: Vec<f64>,
}

fn ends(scenarios: &Scenarios) -> impl Iterator<Item = f64> {
    scenarios.probabilities().scan(0.0, |end, probability| {
        *end += probability;
        Some(*end)
    })
}

impl JointScenarios {
    pub(crate) fn new<'a>(own: &'a Scenarios, others: impl Iterator<Item = &'a Scenarios>) -> Self {
        let mut distinct = vec![own];
        for other in others {
            distinct.extend((!distinct.contains(&other)).then_some(other));
        }
        if distinct.len() == 1 {
            return Self { probabilities: own.probabilities().collect(), middles: Vec::new() };
        }
        let mut cuts = Vec::from_iter(distinct.into_iter().flat_map(ends).chain([0.0]));
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|later, earlier| *later - *earlier < SAME);
        let each = cuts.windows(2).map(|pair| (pair[1] - pair[0], pair[0].midpoint(pair[1])));
        let (probabilities, middles) = each.unzip();
        Self { probabilities, middles }
    }

    /// For each joint scenario, the one of `scenarios` that it is a part of.
    fn parts_of(&self, scenarios: &Scenarios) -> impl Iterator<Item = usize> {
        let ends = Vec::from_iter(ends(scenarios));
        self.middles
            .iter()
            .map(move |middle| ends.partition_point(|end| end < middle).min(ends.len() - 1))
    }

    /// `values` are for each of `scenarios`, or none at all.
    pub(crate) fn spread(&self, values: Vec<i32>, scenarios: &Scenarios) -> Vec<i32> {
        match self.middles.is_empty() || values.is_empty() {
            true => values,
            false => self.parts_of(scenarios).map(|scenario| values[scenario]).collect(),
        }
    }

    /// One ready time for each of `scenarios`: the mean of its parts, or if any is late, as late as they are on average.
    pub(crate) fn gather(
        &self,
        ready: &[Minute],
        due: Minute,
        scenarios: &Scenarios,
    ) -> Vec<Minute> {
        if self.middles.is_empty() {
            return ready.to_vec();
        }
        let mut sums = vec![[0.0; 3]; scenarios.count()];
        for ((scenario, &ready), probability) in
            self.parts_of(scenarios).zip(ready).zip(&self.probabilities)
        {
            let figures = [1, ready - due, (ready - due).max(0)];
            sums[scenario]
                .iter_mut()
                .zip(figures)
                .for_each(|(sum, figure)| *sum += probability * f64::from(figure));
        }
        let time = |[chance, after_due, late]: [f64; 3]| {
            due + ((if late > 0.0 { late } else { after_due }) / chance + 1e-6).round() as i32
        };
        sums.into_iter().map(time).collect()
    }
}
