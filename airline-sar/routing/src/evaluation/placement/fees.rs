//! Quick bounds on a route's fees, which turn most changes down before any visit is priced. They pass over
//! routes that would save several checks by one breach.

use tailpact_shared_model::{Minute, Money};

use super::{
    needs::{Lasts, Need, Reading},
    setting::Setting,
};
use crate::{
    evaluation::{group::Group, proposal::Proposal},
    model::{Item, Scope, members},
};

/// From the counters alone. `has_slots` says whether the route might be given any.
#[inline]
pub(in crate::evaluation) fn least_fees(
    group: &Group,
    proposal: &Proposal,
    has_slots: bool,
) -> Money {
    let route = &group.routes[proposal.route()];
    let (tail, usage) = (group.context.problem.programme_of(route.aircraft), proposal.end.usage);
    let (mut once, mut twice, mut fees) = (Scope::MIN, Scope::MIN, [Money::ZERO; 2]);
    // A type comes after those that include it.
    for (index, item) in tail.items.iter().enumerate().filter(|_| usage.takeoffs > 0) {
        let (counters, limits) = (item.counters.after(usage), item.limits);
        let age = proposal.end.arrival - counters.since;
        let is_over = |times: i32, age: i32| {
            counters.flying > times * limits.flying
                || counters.takeoffs > times * limits.takeoffs
                || age > times * limits.age
        };
        // One check mends any excess that the aircraft starts with, and one that waits leaves days uncounted.
        let starts_within = !item.is_task
            && item.counters.flying <= limits.flying
            && item.counters.takeoffs <= limits.takeoffs;
        let counted_age = if has_slots || tail.may_wait { 0 } else { age };
        once |= if is_over(1, age) { item.covers } else { 0 };
        twice |= if starts_within && is_over(2, counted_age) { item.covers } else { 0 };
        fees[0] += item.fee_share * i64::from(once >> index & 1 == 1);
        fees[1] += item.fee_share * i64::from(twice >> index & 1 == 1);
    }
    fees[0] + fees[1].min(route.penalty.least)
}

#[derive(Default)]
pub(super) struct Counting {
    /// The positions of the legs that are followed by time for some work.
    stays: Vec<usize>,
    /// For each item.
    counts: Vec<i64>,
}

impl Counting {
    /// Each need is checked at its last chance, again and again.
    pub(super) fn fees(&mut self, setting: &Setting, needs: &[Need]) -> Money {
        let Setting { tail, legs, .. } = *setting;
        // A slot may do a check anywhere, and a check may save more than it costs where delay accumulates.
        if !setting.slots.is_empty() || setting.problem.accumulate_delay {
            return Money::ZERO;
        }
        self.stays.clear();
        self.stays.extend((0..legs.len()).filter(|&position| setting.has_room(position)));
        self.counts.clear();
        self.counts.resize(tail.items.len(), 0);
        let mut fees = Money::ZERO;
        for need in needs {
            let item = &tail.items[need.item];
            let (mut lasts, mut first, mut count) = (need.lasts, 0, 0);
            while !lasts.is_kept(need.end.reading) {
                let is_in_time =
                    |&&position: &&usize| lasts.is_kept(Reading::of(&legs[position], position));
                let within = first + self.stays[first..].iter().take_while(is_in_time).count();
                let latest = |at: usize| Some((at, latest_start(setting, item, self.stays[at])?));
                count += 1;
                let Some((at, since)) = (first..within).rev().find_map(latest) else {
                    fees += setting.penalty.least;
                    break;
                };
                let position = self.stays[at];
                (lasts, first) =
                    (Lasts::after_check(item, legs[position].usage(position), since), at + 1);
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
}

/// That `item` could count from after the leg at `position`, if a visit there can satisfy it.
#[inline]
fn latest_start(setting: &Setting, item: &Item, position: usize) -> Option<Minute> {
    let (site, minutes) = (setting.site(position), setting.minutes(position));
    let fits =
        |other: &&Item| site.shortest_window(other).is_some_and(|shortest| shortest <= minutes);
    let wait = setting
        .tail
        .of(item.covered_by)
        .filter(fits)
        .map(|other| minutes - other.standard_minutes)
        .max()?;
    let landing = setting.legs[position].leg.arrival;
    Some(item.counts_from([landing + wait.max(0), landing + minutes]))
}
