//! The price of flying over a maintenance limit, or of breaking a rule. The search may do so on its
//! way, never at its end.

use tailpact_shared_model::{Minute, Money};

use crate::{
    activity::{Effect, Usage},
    parameters::penalty::{LEAST, MISSING_CHECK, SHORTFALL},
    problem::{Counters, Limits, Problem},
};

const FAR: i32 = Limits::FAR;

/// A point along a route: all that it has flown by then, and when it landed.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub(super) usage: Usage,
    pub(super) time: Minute,
}

impl Reading {
    /// Breaks no limit. Limits bind on landing, so this is an unflown aircraft's.
    #[inline]
    pub(super) fn unflown() -> Self {
        Self { usage: Usage { flying: -FAR, takeoffs: -FAR }, time: Minute::default() - FAR }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Penalty {
    limits: Limits,
    pub(super) min_visits: usize,
    /// Whether each check starts the count of days as the last one stops. A slot may leave a gap.
    seamless: bool,
    /// For any breach, however small.
    pub(super) least: Money,

    /// For each minute of flying, take-off and minute of age over the limit.
    flying: Money,
    takeoffs: Money,
    age: Money,
}

impl Penalty {
    /// `weight` is what it costs to fly for twice a limit. `slots` says whether the case has any.
    pub(super) fn new(problem: &Problem, aircraft: usize, weight: f64, slots: bool) -> Self {
        let rules = &problem.rules.tails[aircraft];
        let (limits, min_visits) = match rules.stand_in {
            true => (Limits::NONE, 0),
            false => (problem.checks_of(aircraft).limits, problem.check.min_visits),
        };
        let each = |limit: i32| Money::new(weight / f64::from(limit.max(1)));
        Self {
            limits,
            min_visits,
            seamless: !slots,
            least: Money::new((weight * LEAST).max(0.01)),

            flying: each(limits.flying),
            takeoffs: each(limits.takeoffs),
            age: each(limits.age),
        }
    }

    /// For flying on with no check until `to`. `origin` are the counters that its usage adds to.
    #[inline]
    pub(super) fn between(&self, origin: Counters, to: Reading) -> Money {
        let Limits { flying, takeoffs, age } =
            self.limits.excess(origin.after(Effect::Fly(to.usage)), to.time);
        if flying.max(takeoffs).max(age) <= 0 {
            return Money::ZERO;
        }
        let worst = (self.flying * flying.into()).max(self.takeoffs * takeoffs.into());
        self.least + worst.max(self.age * age.into())
    }

    /// For checks short of the least number.
    #[inline]
    pub(super) fn for_missing(&self, checks: usize) -> Money {
        self.least * (MISSING_CHECK * checks as i64)
    }

    /// For steps short of a constraint.
    #[inline]
    pub(super) fn for_shortfall(&self, steps: usize) -> Money {
        self.least * (SHORTFALL * steps as i64)
    }

    /// How many checks or breaches it takes at least to fly on from `counters` until `end`.
    #[inline]
    pub(super) fn fewest_checks(&self, counters: Counters, end: Reading) -> i64 {
        let Counters { flying, takeoffs, since } = counters.after(Effect::Fly(end.usage));
        let age = end.time - since;
        let Limits { flying: f, takeoffs: t, age: a } = self.limits;
        let needs = |stretches: i32| {
            flying > stretches * f || takeoffs > stretches * t || age > stretches * a
        };
        // An aircraft that starts over a limit is brought back by one check, however far over.
        let fresh = self.seamless && counters.flying <= f && counters.takeoffs <= t;
        i64::from(end.usage.takeoffs > 0) * (i64::from(needs(1)) + i64::from(fresh && needs(2)))
    }
}
