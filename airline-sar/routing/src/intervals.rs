//! What a rotation does to the counters of each check type and task, and what its programme costs.

use tailpact_shared_model::{Minute, Money};

use crate::{
    activity::Effect,
    check::Check,
    problem::{Counters, Item, Problem, Programme, members},
    trip::Trip,
    visits::at_the_end,
};

#[derive(Default)]
pub struct Intervals {
    pub(crate) fees: f64,
    /// For early checks, and for what is used up at the end.
    pub(crate) cost: Money,
    /// In words that follow the tail's name.
    pub(crate) breaches: Vec<String>,
    /// For each visit, and each item that it is for: the share of its interval that was used.
    pub used: Vec<Vec<f64>>,
    /// For each item, as the plan leaves it. None for a task that is done.
    pub last: Vec<Option<Counters>>,
    /// The most of any check's three limits that a landing uses.
    pub peaks: [f64; 3],
}

impl Intervals {
    /// `visits` are the trip's, in order.
    pub(crate) fn of(programme: &Programme, trip: &Trip, visits: &[Check]) -> Self {
        let (problem, rules) = (trip.problem, trip.rules());
        let items = &rules.programme.items;
        let mut all = Self {
            last: items.iter().map(|item| Some(item.counters)).collect(),
            ..Self::default()
        };
        let (mut grounds, mut landed) =
            (visits.chunk_by(|one, other| one.flown == other.flown).peekable(), None);
        let mut reported = vec![false; items.len()];
        for (flown, flight) in trip.flights.iter().copied().map(Some).chain([None]).enumerate() {
            if let Some(here) = grounds.next_if(|here| here[0].flown == flown) {
                all.restart(problem, here);
            }
            let Some(leg) = flight.map(|flight| &problem.flights[flight]) else { break };
            landed = Some(leg.arrival);
            for ((item, counters), reported) in items.iter().zip(&mut all.last).zip(&mut reported) {
                let Some(counters) = counters else { continue };
                *counters = counters.after(Effect::of(leg));
                if item.limits.exceeded(*counters, leg.arrival).is_some()
                    && !std::mem::replace(reported, true)
                {
                    all.breaches.push(format!(
                        "lands flight {:?} with {} overdue",
                        leg.name,
                        item.words()
                    ));
                }
                if !item.is_task {
                    let shares = item.full_limits.shares(*counters, leg.arrival);
                    all.peaks = [0, 1, 2].map(|at| all.peaks[at].max(shares[at]));
                }
            }
        }
        for (at, item) in items.iter().enumerate() {
            let Some(counters) = all.last[at] else { continue };
            all.cost += item.cost_at_end(counters, programme.end);
            let is_over = |(usage, time)| {
                item.limits.exceeded(counters.after(Effect::Fly(usage)), time).is_some()
            };
            if !reported[at]
                && at_the_end(programme, item, rules.reserve.as_ref(), landed).is_some_and(is_over)
            {
                all.breaches.push(
                    item.left_undone(
                        programme,
                        rules.reserve.as_ref().map(|reserve| &*reserve.words),
                    ),
                );
            }
        }
        all
    }

    /// For the visits of one ground time. A counter starts again once, with the last visit that covers it.
    fn restart(&mut self, problem: &Problem, visits: &[Check]) {
        let tail = &problem.rules.tails[visits[0].aircraft].programme;
        let share = |at: usize, time: Minute| {
            self.last[at]
                .filter(|_| !tail.items[at].is_task)
                .map_or(0.0, |own| tail.items[at].share_used(own, time))
        };
        let used = Vec::from_iter(
            visits
                .iter()
                .map(|visit| members(visit.scope).map(|at| share(at, visit.arrival)).collect()),
        );
        self.used.extend(used);
        let mut done = 0;
        for visit in visits.iter().rev() {
            self.fees += tail.of(visit.scope).map(|item| item.fee).sum::<f64>();
            for at in members(tail.covers(visit.scope) & !done) {
                let item = &tail.items[at];
                self.cost +=
                    self.last[at].map_or(Money::ZERO, |own| item.cost_of_waste(own, visit.arrival));
                self.last[at] = (!item.is_task)
                    .then(|| Counters::default().after(Effect::Restart(visit.arrival)));
                done |= 1 << at;
            }
        }
    }
}

impl Item {
    pub(crate) fn words(&self) -> String {
        format!("the {} {:?}", if self.is_task { "task" } else { "check" }, self.name)
    }

    fn left_undone(&self, programme: &Programme, reserve: Option<&str>) -> String {
        match reserve.filter(|_| !self.is_due_before(programme.end)) {
            Some(words) => format!("does not {words} for {} (end_counters)", self.words()),
            None => format!("does not have {} done, which falls due within the plan", self.words()),
        }
    }
}
