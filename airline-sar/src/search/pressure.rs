//! How dear it is for each aircraft to be over a limit, epoch by epoch.
//!
//! A low price lets the search cross from one flyable routing to another, and a high one freezes
//! it. So the price starts low, and rises mostly for the few aircraft that are hard to get to a
//! station.

/// The first weight, against the highest temperature, and how far it grows over a run.
const FIRST_WEIGHT: f64 = 9.0;
const GROWTH: f64 = 4.0;
/// While more than this share of aircraft is over a limit, none is singled out.
const MINORITY: f64 = 0.3;
/// Rates of growth and decay, in e-folds over a whole run.
const RISE: f64 = 60.0;
const FALL: f64 = 10.0;

pub(super) struct Pressure {
    hottest: f64,
    each: Vec<f64>,
    /// On all aircraft, for breaches that pass from one to the next late in a run.
    general: f64,
}

impl Pressure {
    pub(super) fn new(hottest: f64, aircraft: usize) -> Self {
        Self { hottest, each: vec![1.0; aircraft], general: 1.0 }
    }

    /// `progress` runs from 0 to 1.
    pub(super) fn weights(&self, progress: f64) -> Vec<f64> {
        let common = self.hottest * FIRST_WEIGHT * GROWTH.powf(progress) * self.general;
        self.each.iter().map(|pressure| pressure * common).collect()
    }

    /// After an epoch that took `step` of the run.
    pub(super) fn update(&mut self, over_limit: &[bool], progress: f64, step: f64) {
        let breaches = over_limit.iter().filter(|&&over| over).count();
        let rise = (RISE * step).min(1.0).exp();
        let singled_out = if breaches as f64 <= (MINORITY * self.each.len() as f64).max(2.0) {
            rise
        } else {
            1.0
        };
        let fall = (-FALL * step).exp();
        for (pressure, &over) in self.each.iter_mut().zip(over_limit) {
            *pressure = (*pressure * if over { singled_out } else { fall }).clamp(1.0, 1e5);
        }
        let lingering = (breaches > 0 && progress > 0.5) || singled_out == 1.0;
        let general = rise.powf(progress);
        self.general =
            (self.general * if lingering { general } else { 1.0 / general }).clamp(1.0, 1e5);
    }
}
