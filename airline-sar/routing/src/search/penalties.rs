//! What breaches cost during a run, epoch by epoch.
//!
//! A low price lets the search cross from one plan to another, and a high one freezes it. So each price starts
//! low, and rises for as long as its own limit or constraint is broken.

use tailpact_shared_model::Money;

use super::cooling::{Cooling, Stage};
use crate::{
    evaluation::{Context, MissPrice, Prices},
    parameters::{penalty::*, shift::PREMIUM_STEP, sweep::FEW_IN_BREACH, waypoints::*},
};

/// What the groups broke in an epoch.
pub(super) struct Breaches {
    /// For each aircraft, whether it is over a limit or has a turn that is too short.
    pub(super) aircraft: Vec<bool>,
    /// For each constraint, whether it is missed.
    pub(super) constraints: Vec<bool>,
    /// Whether a move was held back for want of minutes to shift flights by.
    pub(super) over_budget: bool,
}

pub(super) struct Penalties<'a> {
    context: &'a Context<'a>,
    cooling: Cooling,
    /// Factors on the usual prices: for each aircraft, for all of them, and for each constraint.
    aircraft: Vec<f64>,
    general: f64,
    constraints: Vec<f64>,
    /// How long the constraints have resisted, from 0 to 1. Easy ones can be let go for a while to find cheaper
    /// plans, and hard ones cannot.
    hardness: f64,
    /// The share of the run for which a few constraints have been missed without a break.
    lingering: f64,
    minute_premium: f64,
    /// In e-folds. It makes room for the constraints that the start misses.
    extra_heat: f64,
}

impl<'a> Penalties<'a> {
    /// `astray` is the share of the tails that start with a constraint unmet.
    pub(super) fn new(context: &'a Context<'a>, cooling: Cooling, astray: f64) -> Self {
        Self {
            context,
            cooling,
            aircraft: vec![1.0; context.problem.aircraft.len()],
            general: 1.0,
            constraints: vec![1.0; context.waypoints.break_costs.len()],
            hardness: 0.0,
            lingering: 0.0,
            minute_premium: 0.0,
            extra_heat: ASTRAY_HEAT.ln() * astray,
        }
    }

    /// A hurried run has fewer moves to mend a breach with, so its prices start lower and rise more slowly.
    pub(super) fn prices(&self, stage @ Stage { progress, leisure }: Stage) -> Prices {
        let (temperature, hot) =
            (self.cooling.temperature(stage) * self.extra_heat.exp(), self.cooling.scale.hot);
        let breach =
            temperature.max(hot) * FIRST_BREACH * leisure * GROWTH.powf(progress) * self.general;
        let miss = (temperature * PRICE_IN_TEMPERATURES).max(hot * self.by_hardness(LEAST_PRICE));
        let miss = |(factor, break_cost): (&f64, &Option<f64>)| match *break_cost {
            Some(cost) if cost <= factor * miss || progress >= FALL_UNTIL => {
                MissPrice::Paid(Money::new(cost))
            }
            _ => MissPrice::Penalty(Money::new(factor * miss)),
        };
        // Only a small, hot run takes up again the flights that it opens on its way. In any other, that mends a
        // breach for good, which only a partial plan may do.
        let is_hot = self.cooling.first > self.context.dearest_lever.max(hot);
        let open_flight = match is_hot && self.cooling.is_small() {
            true => Money::new(temperature.max(hot) * (RISE * progress / 2.0).exp() * 2.0)
                .min(self.context.open_cost),
            false if self.context.problem.rules.partial => self.context.open_cost,
            false => Money::new(MOST_PRICE).max(self.context.open_cost),
        };
        Prices {
            temperature,
            breaches: self
                .aircraft
                .iter()
                .map(|factor| Money::new((factor * breach).clamp(0.01, MOST_PRICE)))
                .collect(),
            misses: self
                .constraints
                .iter()
                .zip(&self.context.waypoints.break_costs)
                .map(miss)
                .collect(),
            open_flight,
            minute_premium: Money::new(self.minute_premium),
        }
    }

    /// After an epoch that took `step` of the run. `has_plan` says whether the run has met with any.
    pub(super) fn update(&mut self, breaches: &Breaches, stage: Stage, step: f64, has_plan: bool) {
        let Stage { progress, leisure } = stage;
        let e_folds = |rate: f64| (rate * step).min(1.0).exp();
        let adjust = |factors: &mut [f64], is_broken: &[bool], rise: f64, fall: f64| {
            for (factor, &is_broken) in factors.iter_mut().zip(is_broken) {
                *factor =
                    (*factor * if is_broken { rise } else { 1.0 / fall }).clamp(1.0, MOST_FACTOR);
            }
        };
        let count = breaches.aircraft.iter().filter(|&&is_broken| is_broken).count();
        let is_widespread = count as f64 > (MINORITY * self.aircraft.len() as f64).max(2.0);
        let rise = e_folds(RISE * leisure);
        adjust(
            &mut self.aircraft,
            &breaches.aircraft,
            if is_widespread { 1.0 } else { rise },
            e_folds(FALL),
        );
        // Late in a run, breaches pass from one aircraft to the next unless all pay more.
        let lingers = is_widespread || (count > 0 && progress > 0.5);
        self.general = (self.general * rise.powf(if lingers { progress } else { -progress }))
            .clamp(1.0, MOST_FACTOR);

        let missed = breaches.constraints.iter().filter(|&&is_missed| is_missed).count();
        if !has_plan && missed > 0 {
            self.hardness = (self.hardness + step / HARD).min(1.0);
        }
        let are_few = (1..=self.aircraft.len() / FEW_IN_BREACH).contains(&missed);
        self.lingering = if are_few { self.lingering + step } else { 0.0 };
        let haste = (HASTE * self.lingering / LINGERING).clamp(1.0, HASTE);
        self.extra_heat = (self.extra_heat - FADING * step).max(0.0);
        let rise = self.by_hardness(MISS_RISE) * haste;
        let fall = if progress < FALL_UNTIL { FALL * haste } else { 0.0 };
        adjust(&mut self.constraints, &breaches.constraints, e_folds(rise), e_folds(fall));

        let least = self.cooling.temperature(stage) / 60.0;
        self.minute_premium = match breaches.over_budget {
            true => {
                (self.minute_premium * PREMIUM_STEP).max(least).min(self.context.open_cost.amount())
            }
            false => self.minute_premium / PREMIUM_STEP,
        };
    }

    /// Whether the price of this aircraft's breach has risen so far that swaps are unlikely to mend it.
    pub(super) fn is_stuck(&self, aircraft: usize) -> bool {
        self.aircraft[aircraft] > MOST_FACTOR.sqrt()
    }

    fn by_hardness(&self, [easy, hard]: [f64; 2]) -> f64 {
        easy + (hard - easy) * self.hardness
    }
}
