//! Quick bounds on a route's fees, which turn most moves down before any visit is priced. They pass over
//! routes that would save a check by a breach.

use tailpact_shared_model::{Minute, Money};

use super::{
    grounds::Setting,
    paths::{Lasts, Need},
};
use crate::{
    activity::{Effect, Usage},
    problem::{AirportId, members},
    search::{
        group::Group,
        penalty::Reading,
        route::{Leg, Route},
    },
};

/// From the counters alone, if `route`'s aircraft flies on until `end`.
#[inline]
pub(in crate::search) fn least_fees(group: &Group, route: &Route, end: Reading) -> Money {
    let tail = &group.context.problem.rules.tails[route.aircraft].programme;
    let due = tail.items.iter().filter(|item| {
        item.limits.exceeded(item.counters.after(Effect::Fly(end.usage)), end.time).is_some()
    });
    let covered =
        if end.usage.takeoffs > 0 { due.fold(0, |all, item| all | item.covers) } else { 0 };
    tail.of(covered).map(|item| item.fee_share).sum()
}

/// A ground time that is long enough for some work.
#[derive(Clone, Copy)]
struct Stay {
    reading: Reading,
    usage: Usage,
    airport: AirportId,
    landing: Minute,
    minutes: i32,
}

#[derive(Default)]
pub(super) struct Counting {
    stays: Vec<Stay>,
    /// For each item.
    counts: Vec<i64>,
}

impl Counting {
    /// Each need is checked at its last chance, again and again.
    pub(super) fn fees(&mut self, setting: &Setting, needs: &[Need]) -> Money {
        let Setting { tail, problem, terms, .. } = *setting;
        // A slot may do a check anywhere, and a check may save more than it costs where delay accumulates.
        if !setting.evaluation.slots.is_empty() || problem.accumulate_delay {
            return Money::ZERO;
        }
        self.list_stays(setting);
        self.counts.clear();
        self.counts.resize(tail.items.len(), 0);
        let mut fees = Money::ZERO;
        for need in needs {
            let item = &tail.items[need.item];
            let (mut lasts, mut first, mut count) = (need.lasts, 0, 0);
            while !lasts.is_kept(need.end.reading) {
                let within = first
                    + self.stays[first..]
                        .iter()
                        .take_while(|stay| lasts.is_kept(stay.reading))
                        .count();
                let latest = |at: usize| {
                    let (stay, satisfying) = (self.stays[at], tail.of(item.covered_by));
                    let offered = satisfying
                        .filter(|other| terms.offers(problem, stay.airport, other, stay.minutes));
                    let wait = offered.map(|other| stay.minutes - other.standard_minutes).max()?;
                    Some((at, stay.landing + wait.max(0)))
                };
                count += 1;
                let Some((at, since)) = (first..within).rev().find_map(latest) else {
                    fees += setting.route.penalty.least;
                    break;
                };
                (lasts, first) = (Lasts::after_check(item, self.stays[at].usage, since), at + 1);
            }
            members(item.covers).for_each(|at| self.counts[at] = self.counts[at].max(count));
        }
        fees + tail
            .items
            .iter()
            .zip(&self.counts)
            .map(|(item, &count)| item.fee_share * count)
            .sum()
    }

    fn list_stays(&mut self, setting: &Setting) {
        self.stays.clear();
        setting.each_ground(|inbound: &Leg, usage: Usage, minutes: i32| {
            if inbound.checked_by - inbound.arrival <= minutes {
                let (landing, airport) = (inbound.arrival, inbound.airport as usize);
                let reading = if usage.takeoffs == 0 {
                    Reading::unflown()
                } else {
                    Reading { usage, time: landing }
                };
                self.stays.push(Stay { reading, usage, airport, landing, minutes });
            }
        });
    }
}
