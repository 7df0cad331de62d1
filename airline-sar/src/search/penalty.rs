//! The price of flying over a maintenance limit. The search may do so on its way, never at its end.

use tailpact_shared_model::Money;

use crate::problem::{Counters, Limits};

/// The price of the smallest breach, against the weight. Keeping it low leaves a slope to follow.
const LEAST: f64 = 0.04;

#[derive(Clone, Copy, Default)]
pub(super) struct Penalty {
    limits: Limits,
    /// For any breach, however small.
    pub(super) least: Money,
    /// For each minute of flying, take-off and minute of age over the limit.
    flying: Money,
    takeoffs: Money,
    age: Money,
}

impl Penalty {
    /// `weight` is what it costs to fly for twice a limit.
    pub(super) fn new(limits: Limits, weight: f64) -> Self {
        let each = |limit: i32| Money::new(weight / f64::from(limit.max(1)));
        Self {
            limits,
            least: Money::new((weight * LEAST).max(0.01)),
            flying: each(limits.flying),
            takeoffs: each(limits.takeoffs),
            age: each(limits.age),
        }
    }

    /// For the flights between two readings of a rotation's running totals, with no check between.
    #[inline]
    pub(super) fn between(&self, from: Counters, to: Counters) -> Money {
        let flying = to.flying - from.flying - self.limits.flying;
        let takeoffs = to.takeoffs - from.takeoffs - self.limits.takeoffs;
        let age = to.since - from.since - self.limits.age;
        // Limits bind on landing: an aircraft that has not flown yet breaks none.
        if flying.max(takeoffs).max(age) <= 0 || to.takeoffs == 0 {
            return Money::ZERO;
        }
        let worst = (self.flying * flying.into()).max(self.takeoffs * takeoffs.into());
        self.least + worst.max(self.age * age.into())
    }

    /// For checks short of the least number.
    #[inline]
    pub(super) fn for_missing(&self, checks: usize) -> Money {
        self.least * (5 * checks as i64)
    }

    /// How many checks or breaches it takes at least to fly on from `counters` until `end`.
    #[inline]
    pub(super) fn fewest_checks(&self, counters: Counters, end: Counters) -> i64 {
        let (flying, takeoffs) = (counters.flying + end.flying, counters.takeoffs + end.takeoffs);
        let age = end.since - counters.since;
        let Limits { flying: f, takeoffs: t, age: a } = self.limits;
        let needs = |stretches: i32| {
            flying > stretches * f || takeoffs > stretches * t || age > stretches * a
        };
        // An aircraft that starts over a limit is brought back by one check, however far over.
        let fresh = counters.flying <= f && counters.takeoffs <= t;
        i64::from(end.takeoffs > 0) * (i64::from(needs(1)) + i64::from(fresh && needs(2)))
    }
}
