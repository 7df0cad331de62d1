//! How dear it is for each aircraft to be over a limit, epoch by epoch.
//!
//! A low price lets the search cross from one flyable routing to another, and a high one freezes
//! it. So the price starts low, and rises mostly for the few aircraft that are hard to get to a
//! station.

use crate::parameters::penalty::{FALL, FIRST_WEIGHT, GROWTH, MINORITY, MOST, RISE};

pub(super) struct PenaltyWeights {
    hottest: f64,
    each: Vec<f64>,
    /// On all aircraft, for breaches that pass from one to the next late in a run.
    general: f64,
}

impl PenaltyWeights {
    pub(super) fn new(hottest: f64, aircraft: usize) -> Self {
        Self { hottest, each: vec![1.0; aircraft], general: 1.0 }
    }

    /// `progress` runs from 0 to 1.
    pub(super) fn weights(&self, progress: f64) -> Vec<f64> {
        let common = self.hottest * FIRST_WEIGHT * GROWTH.powf(progress) * self.general;
        self.each.iter().map(|weight| weight * common).collect()
    }

    /// After an epoch that took `step` of the run.
    pub(super) fn update(&mut self, in_breach: &[bool], progress: f64, step: f64) {
        let breaches = in_breach.iter().filter(|&&over| over).count();
        let rise = (RISE * step).min(1.0).exp();
        let singled_out = if breaches as f64 <= (MINORITY * self.each.len() as f64).max(2.0) {
            rise
        } else {
            1.0
        };
        let fall = (-FALL * step).exp();
        for (weight, &over) in self.each.iter_mut().zip(in_breach) {
            *weight = (*weight * if over { singled_out } else { fall }).clamp(1.0, MOST);
        }
        let lingering = (breaches > 0 && progress > 0.5) || singled_out == 1.0;
        let general = rise.powf(progress);
        self.general =
            (self.general * if lingering { general } else { 1.0 / general }).clamp(1.0, MOST);
    }
}
