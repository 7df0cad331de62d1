//! What a rotation does to the counters of each check type and task, and what that costs.

use tailpact_shared_model::{Minute, Money};

use super::{
    rotation::{PlannedVisit, Trip},
    visits::at_the_end,
};
use crate::model::{Counters, Leg, Reserve, Scope, members};

#[derive(Default)]
pub struct Intervals {
    pub(crate) fees: f64,
    /// For early checks, and for what is used up at the end.
    pub(crate) cost: Money,
    /// Each follows the tail's name.
    pub(crate) breaches: Vec<String>,
    /// Whether it misses a reserve that it may do without.
    pub waives_reserve: bool,
    /// In a re-plan, the tasks that fall due after its last landing and are not done.
    pub(crate) overdue: Scope,
    /// For each visit, and each item that it is for: the share of its interval that was used.
    pub used: Vec<Vec<f64>>,
    /// For each item, as the plan leaves it. None for a task that is done.
    pub last: Vec<Option<Counters>>,
    /// The most of any check's three limits that a landing uses.
    pub peaks: [f64; 3],
}

impl Trip<'_> {
    pub fn intervals(&self) -> Intervals {
        let tail = &self.rules().programme;
        let last = tail.items.iter().map(|item| Some(item.counters)).collect();
        let mut all = Intervals { last, ..Intervals::default() };
        let mut grounds = self.visits.chunk_by(|one, other| one.flown == other.flown).peekable();
        let mut reported = vec![false; tail.items.len()];
        for (flown, leg) in self.legs.iter().map(Some).chain([None]).enumerate() {
            if let Some(visits) = grounds.next_if(|visits| visits[0].flown == flown) {
                all.restart(self, visits);
            }
            leg.inspect(|leg| all.fly(self, leg, &mut reported));
        }
        all.end(self, &reported);
        all
    }
}

impl Intervals {
    /// Each item's breach is `reported` once.
    fn fly(&mut self, trip: &Trip, leg: &Leg, reported: &mut [bool]) {
        let items = &trip.rules().programme.items;
        for ((item, counters), reported) in items.iter().zip(&mut self.last).zip(reported) {
            let Some(counters) = counters else { continue };
            *counters = counters.after(leg.usage());
            if let Some(limit) = item.limits.exceeded(*counters, leg.arrival)
                && !std::mem::replace(reported, true)
            {
                let name = trip.problem.name(leg);
                self.breaches.push(match trip.problem.programme.names_work {
                    true => format!("lands flight {name:?} with {} overdue", item.description()),
                    false => format!("lands over {limit} on flight {name:?}"),
                });
            }
            if !item.is_task {
                let shares = item.full_limits.shares(*counters, leg.arrival);
                self.peaks = [0, 1, 2].map(|at| self.peaks[at].max(shares[at]));
            }
        }
    }

    fn end(&mut self, trip: &Trip, reported: &[bool]) {
        let (programme, rules) = (&trip.problem.programme, trip.rules());
        let landed = trip.legs.last().map(|leg| leg.arrival);
        for (at, item) in rules.programme.items.iter().enumerate() {
            let Some(counters) = self.last[at] else { continue };
            self.cost += item.cost_at_end(counters, programme.end);
            let is_over = |reserve| {
                let end = at_the_end(Some(programme.end), item, reserve, landed)
                    .filter(|_| !reported[at]);
                end.is_some_and(|(usage, time)| {
                    item.limits.exceeded(counters.after(usage), time).is_some()
                })
            };
            let missed = rules.reserve.as_ref().filter(|&reserve| is_over(Some(reserve)));
            let what = item.description();
            let may_break = trip.problem.rules.may_break_commitments;
            match missed {
                _ if may_break && is_over(None) => {
                    self.overdue |= 1 << at;
                    self.waives_reserve |= rules.reserve.is_some();
                }
                _ if is_over(None) => {
                    self.breaches.push(format!(
                        "does not have {what} done, which falls due within the plan"
                    ));
                }
                Some(reserve) if may_break || reserve.break_cost.is_some() => {
                    self.waives_reserve = true
                }
                Some(Reserve { description, .. }) if programme.names_work => {
                    self.breaches.push(format!("does not {description} for {what} (end_counters)"));
                }
                Some(Reserve { description, .. }) => {
                    self.breaches.push(format!("does not {description} (end_counters)"));
                }
                None => {}
            }
        }
    }

    /// For the visits of one ground time. A counter starts again once, at the latest time that any of them gives.
    fn restart(&mut self, trip: &Trip, visits: &[PlannedVisit]) {
        let tail = &trip.rules().programme;
        for visit in visits {
            let share = |at: usize| {
                let counters = self.last[at].filter(|_| !tail.items[at].is_task);
                counters.map_or(0.0, |counters| tail.items[at].share_used(counters, visit.arrival))
            };
            self.used.push(members(visit.scope).map(share).collect());
        }
        let mut done = 0;
        for visit in visits.iter().rev() {
            self.fees += tail.of(visit.scope).map(|item| item.fee).sum::<f64>();
            for at in members(tail.covers(visit.scope) & !done) {
                let item = &tail.items[at];
                let covering =
                    visits.iter().filter(|other| tail.covers(other.scope) >> at & 1 == 1);
                let times = covering
                    .map(|other| item.counts_from([other.arrival, other.release(trip.problem)]));
                let since = times.fold(visit.arrival, Minute::max);
                let waste = self.last[at].map(|counters| item.cost_of_waste(counters, since));
                self.cost += waste.unwrap_or_default();
                self.last[at] = (!item.is_task).then(|| Counters::checked(since));
                done |= 1 << at;
            }
        }
    }
}
