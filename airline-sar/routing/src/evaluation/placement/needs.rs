//! The items whose counters matter on a route, and the price of going over their limits.

use tailpact_shared_model::{Minute, Money};

use super::setting::Setting;
use crate::{
    evaluation::route::RouteLeg,
    model::{Counters, Item, Limits, Scope, Usage, members},
    solution::at_the_end,
};

/// A point along a route, as the limits see it: all that has been flown by then, and when it landed.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub(super) usage: Usage,
    pub(super) time: Minute,
}

/// Where an interval ends: at a check, or with the plan.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub(super) reading: Reading,
    /// As the prices of intervals see it.
    pub(super) usage: Usage,
    pub(super) time: Minute,
    /// None at the end.
    pub(super) ground: Option<u32>,
}

/// The highest readings that keep an item's limits.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Lasts {
    flying: i32,
    takeoffs: i32,
    time: Minute,
}

#[derive(Clone, Copy)]
pub(super) struct Need {
    pub(super) item: usize,
    pub(super) end: Point,
    pub(super) is_priced: bool,
    /// From the counters that the plan finds.
    pub(super) lasts: Lasts,
    /// Among several types it includes the fee, or a dear check would not be worth its place until the penalties
    /// had risen.
    least_breach: Money,
    /// The fee of a tail's only type, which a route with no check at all pays. On every breach, it would keep the
    /// search from crossing a limit by a little on its way.
    if_unchecked: Money,
    slopes: [Money; 3],
}

#[derive(Default)]
pub(super) struct Needs {
    pub(super) list: Vec<Need>,
    /// Their items.
    pub(super) scope: Scope,
}

impl Reading {
    /// Limits bind on landing, so an aircraft that has not flown breaks none.
    #[inline]
    fn unflown() -> Self {
        let usage = Usage { flying: -Limits::FAR, takeoffs: -Limits::FAR };
        Self { usage, time: Minute::default() - Limits::FAR }
    }

    /// On landing with the leg at `position`.
    #[inline]
    pub(super) fn of(leg: &RouteLeg, position: usize) -> Self {
        Self::new(leg.usage(position), leg.leg.arrival)
    }

    #[inline]
    pub(super) fn new(usage: Usage, time: Minute) -> Self {
        if usage.takeoffs == 0 { Self::unflown() } else { Self { usage, time } }
    }
}

impl Lasts {
    /// `origin` are the counters that a route's running totals add to.
    #[inline]
    fn of(item: &Item, origin: Counters) -> Self {
        Self {
            flying: item.limits.flying - origin.flying,
            takeoffs: item.limits.takeoffs - origin.takeoffs,
            time: origin.since + item.limits.age,
        }
    }

    #[inline]
    pub(super) fn after_check(item: &Item, flown: Usage, since: Minute) -> Self {
        match item.is_task {
            true => Self { flying: Limits::FAR, takeoffs: Limits::FAR, time: since + Limits::FAR },
            false => Self::of(item, Counters::checked(since).before(flown)),
        }
    }

    #[inline]
    pub(super) fn is_kept(self, to: Reading) -> bool {
        (to.usage.flying <= self.flying)
            & (to.usage.takeoffs <= self.takeoffs)
            & (to.time <= self.time)
    }
}

impl Need {
    /// The penalty for flying on until `to` with counters that `last` so long.
    #[inline(always)]
    pub(super) fn breach(&self, lasts: Lasts, to: Reading) -> Money {
        if lasts.is_kept(to) {
            return Money::ZERO;
        }
        let over = [
            to.usage.flying - lasts.flying,
            to.usage.takeoffs - lasts.takeoffs,
            to.time - lasts.time,
        ];
        let [flying, takeoffs, age] =
            [0, 1, 2].map(|at| self.slopes[at] * i64::from(over[at].max(0)));
        let is_unchecked =
            lasts == self.lasts && to.usage.takeoffs == self.end.reading.usage.takeoffs;
        self.least_breach + self.if_unchecked * is_unchecked.into() + flying.max(takeoffs).max(age)
    }
}

impl Needs {
    /// The items that would go over a limit with no check, or that have a price.
    #[inline]
    pub(super) fn find(&mut self, setting: &Setting) {
        let Setting { proposal, tail, penalty, .. } = *setting;
        let (programme, usage) = (&setting.problem.programme, proposal.end.usage);
        let landed = (proposal.len() > 1).then_some(proposal.end.arrival);
        self.list.clear();
        self.scope = 0;
        for (index, item) in members(tail.useful).map(|index| (index, &tail.items[index])) {
            let end = at_the_end(setting.end, item, setting.reserve, landed);
            let reading = end.map_or(Reading::unflown(), |(reserve, time)| Reading {
                usage: usage + reserve,
                time,
            });
            let (is_priced, lasts) = (item.has_priced_intervals(), Lasts::of(item, item.counters));
            if is_priced || setting.group.context.any_check_may_pay || !lasts.is_kept(reading) {
                let fee = Money::new(item.fee + item.early_cost);
                let if_unchecked = if tail.may_wait { Money::ZERO } else { fee };
                self.list.push(Need {
                    item: index,
                    end: Point { reading, usage, time: programme.end, ground: None },
                    is_priced,
                    lasts,
                    least_breach: fee - if_unchecked + penalty.least,
                    if_unchecked,
                    slopes: penalty.slopes,
                });
                self.scope |= 1 << index;
            }
        }
    }
}
