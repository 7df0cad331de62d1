//! How dear it is for each aircraft to be over a limit, epoch by epoch.
//!
//! A low price lets the search cross from one flyable routing to another, and a high one freezes
//! it. So the price starts low, and rises mostly for the few aircraft that are hard to get to a
//! station.

use tailpact_shared_model::Money;

use crate::parameters::{
    detours,
    penalty::{FALL, FIRST_WEIGHT, GROWTH, MINORITY, MOST, RISE},
    waypoints::{
        COOLING_RISE, FALL_UNTIL, HARD_MELT, LEAST_PRICE, MELT_FALL, MELT_RISE,
        PRICE_IN_TEMPERATURES,
    },
};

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

/// The price of missing each constraint. It rises for as long as that one is missed, so the hard ones
/// are met early, while there is still heat to make room for them.
pub(super) struct ConstraintWeights {
    hottest: f64,
    /// How long it took to meet them all, from 0 for no time to 1 for long.
    hardness: f64,
    /// Whether that is done while cooling, by detours.
    by_detours: bool,
    each: Vec<f64>,
}

impl ConstraintWeights {
    pub(super) fn new(hottest: f64, constraints: usize, by_detours: bool) -> Self {
        Self { hottest, hardness: 0.0, by_detours, each: vec![1.0; constraints] }
    }

    pub(super) fn prices(&self, temperature: f64) -> Vec<Money> {
        let common =
            (temperature * PRICE_IN_TEMPERATURES).max(self.hottest * self.by_hardness(LEAST_PRICE));
        self.each.iter().map(|weight| Money::new(weight * common)).collect()
    }

    /// After an epoch of melting, which took `step` of a full search.
    pub(super) fn melt(&mut self, missed: &[bool], step: f64) {
        self.hardness = (self.hardness + step / HARD_MELT).min(1.0);
        self.update(missed, MELT_RISE * step, MELT_FALL * step);
    }

    /// After an epoch that took `step` of the cooling. `has_plan` says whether any routing so far was
    /// free of breaches.
    pub(super) fn cool(&mut self, missed: &[bool], progress: f64, step: f64, has_plan: bool) {
        if self.by_detours && !has_plan && missed.contains(&true) {
            self.hardness = (self.hardness + step / detours::HARD).min(1.0);
        }
        let (rise, fall) = match progress < FALL_UNTIL {
            true => (self.by_hardness(COOLING_RISE), FALL),
            false if has_plan || self.by_detours => (self.by_hardness(COOLING_RISE), 0.0),
            false => (MELT_RISE, 0.0),
        };
        self.update(missed, rise * step, fall * step);
    }

    fn by_hardness(&self, [easy, hard]: [f64; 2]) -> f64 {
        easy + (hard - easy) * self.hardness
    }

    /// In e-folds.
    fn update(&mut self, missed: &[bool], rise: f64, fall: f64) {
        let (rise, fall) = (rise.min(1.0).exp(), (-fall).exp());
        for (weight, &missed) in self.each.iter_mut().zip(missed) {
            *weight = (*weight * if missed { rise } else { fall }).clamp(1.0, MOST);
        }
    }
}
