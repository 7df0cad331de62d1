//! The maintenance programme: the check types and tasks of each tail, and its slots. `[check]` is a programme
//! of one type.

use std::sync::Arc;

use tailpact_shared_model::{
    Enquiry, MAX_ENQUIRIES, MAX_WORKLOAD_HOURS, Minute, Money, WorkPackage,
};

use super::{
    counters::{Counters, Limits},
    schedule::AirportId,
};

/// Some of a tail's items, a bit for each.
pub(crate) type Scope = u128;

#[derive(Clone, Default)]
pub struct Programme {
    /// The distinct kinds of work. They have no names.
    pub kinds: Vec<Enquiry>,
    /// How many of the first kinds a plan can have any use for.
    pub useful_kinds: usize,
    /// When the next plan takes over, or else the last landing.
    pub end: Minute,
    /// Of the standard times.
    pub(crate) longest_minutes: i32,
    /// It was made from `[check]`, so the counters belong in aircraft.csv.
    pub from_shorthand: bool,
    /// The case has check types, tasks, or slots that say what they are for, so plans name each visit's work.
    /// Otherwise the core model holds: a ground time has one visit at most, which takes the place of its turn.
    pub names_work: bool,
    /// No work but `[check]` can come up in this plan.
    pub is_one_check: bool,
    /// For every aircraft.
    pub(crate) min_visits: usize,
    /// The provider may not plan work to end after the next departure.
    pub ready_by_departure: bool,
}

#[derive(Clone, Default)]
pub struct TailProgramme {
    /// Its fleet's check types, each before those that it includes, and then its tasks.
    pub items: Vec<Item>,
    /// By start.
    pub slots: Vec<Slot>,
    /// The tasks that a slot is for.
    pub(crate) booked: Scope,
    /// The items that a plan can have any use for: all but the tasks that cannot fall due.
    pub(crate) useful: Scope,
    /// Whether a visit may arrive later than its aircraft lands. That of `[check]` alone does not.
    pub(crate) may_wait: bool,
}

/// A check type or a task, on one tail.
#[derive(Clone, Default)]
pub struct Item {
    pub name: Arc<str>,
    /// It is done once, and then has no limits.
    pub is_task: bool,
    /// For each airport, whether it can be done there.
    pub stations: Arc<[bool]>,
    pub station_names: Arc<[String]>,
    /// An index into the programme's kinds.
    pub kind: usize,
    pub standard_minutes: i32,
    pub shortest_minutes: i32,
    pub fee: f64,
    /// Its part of the fees. No item costs less than the shares of all that it covers.
    pub fee_share: Money,
    /// Itself, and the types that it also satisfies.
    pub covers: Scope,
    /// Itself, and the types that also satisfy it.
    pub covered_by: Scope,
    /// As the plan finds them.
    pub counters: Counters,
    /// Less any margin.
    pub limits: Limits,
    pub full_limits: Limits,
    pub earliest: Option<Minute>,
    pub early_cost: f64,
    pub end_cost: f64,
    /// In a re-plan, for doing it in another ground time than the earlier plan did.
    pub(crate) change_cost: f64,
    /// Its days count from the end of the visit that satisfies it, and not from that visit's arrival.
    pub(crate) from_release: bool,
}

/// A visit that is already booked.
#[derive(Clone)]
pub struct Slot {
    pub station: AirportId,
    pub start: Minute,
    pub end: Minute,
    pub(crate) scope: Scope,
    pub(crate) covers: Scope,
    pub kind: usize,
    pub(crate) standard_minutes: i32,
    pub break_cost: Option<f64>,
    /// Empty for any.
    pub provider: String,
}

/// The indices in `scope`, in order.
#[inline]
pub(crate) fn members(mut scope: Scope) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let first = (scope != 0).then(|| scope.trailing_zeros() as usize)?;
        scope &= scope - 1;
        Some(first)
    })
}

/// Several kinds of work in one visit. They go on side by side, under the same engineers.
pub(crate) fn joined<'a>(mut kinds: impl Iterator<Item = &'a Enquiry>) -> Enquiry {
    let mut all = kinds.next().cloned().unwrap_or_default();
    for kind in kinds {
        all.workload_hours = (all.workload_hours + kind.workload_hours).min(MAX_WORKLOAD_HOURS);
        all.work.hangar |= kind.work.hangar;
        all.work.max_team = all
            .work
            .max_team
            .zip(kind.work.max_team)
            .map(|(one, other)| (one + other).min(WorkPackage::MAX_TEAM));
        for (licence, &heads) in &kind.work.licences {
            let most = all.work.licences.entry(licence.clone()).or_default();
            *most = heads.max(*most);
        }
    }
    all
}

impl Programme {
    /// The index of `kind`, which is added if it is new.
    pub(crate) fn number(&mut self, kind: Enquiry) -> usize {
        // Only the first ones are quoted, so only those are worth finding again.
        self.kinds.iter().take(MAX_ENQUIRIES).position(|known| *known == kind).unwrap_or_else(
            || {
                self.kinds.push(kind);
                self.kinds.len() - 1
            },
        )
    }
}

impl Item {
    pub(crate) fn description(&self) -> String {
        format!("the {} {:?}", if self.is_task { "task" } else { "check" }, self.name)
    }

    /// When its days start again, after a visit from `arrival` to `release`.
    #[inline]
    pub(crate) fn counts_from(&self, [arrival, release]: [Minute; 2]) -> Minute {
        if self.from_release { release } else { arrival }
    }

    #[inline]
    pub(crate) fn has_priced_intervals(&self) -> bool {
        self.early_cost > 0.0 || self.end_cost > 0.0
    }

    /// How much of its interval `counters` have used by `time`, by the nearest limit.
    #[inline]
    pub fn share_used(&self, counters: Counters, time: Minute) -> f64 {
        self.full_limits.shares(counters, time).into_iter().fold(0.0, f64::max).min(1.0)
    }

    /// For what a check at `time` throws away.
    #[inline]
    pub(crate) fn cost_of_waste(&self, counters: Counters, time: Minute) -> Money {
        Money::new(self.early_cost * (1.0 - self.share_used(counters, time)))
    }

    /// For what is used up when the plan ends.
    #[inline]
    pub(crate) fn cost_at_end(&self, counters: Counters, end: Minute) -> Money {
        Money::new(self.end_cost * self.share_used(counters, end))
    }

    /// Whether it is a task that falls due before `end`, on a tail that is available by then.
    #[inline]
    pub(crate) fn is_due_before(&self, end: Minute) -> bool {
        self.is_task && self.counters.since < end && self.limits.age < end - self.counters.since
    }
}

impl TailProgramme {
    pub fn of(&self, scope: Scope) -> impl Iterator<Item = &Item> + Clone {
        members(scope).map(|at| &self.items[at])
    }

    #[inline]
    pub fn covers(&self, scope: Scope) -> Scope {
        self.of(scope).fold(0, |all, item| all | item.covers)
    }

    /// Of a visit for `scope`: the longest of theirs.
    #[inline]
    pub fn standard_minutes(&self, scope: Scope) -> i32 {
        self.of(scope).map(|item| item.standard_minutes).max().unwrap_or(0)
    }

    /// The first time at which work for `scope` may arrive after `landing`. No
    /// check is done within a slot that includes it. `slots` are what those of that ground time cover, and when they end.
    #[inline]
    pub(crate) fn first_arrival(
        &self,
        scope: Scope,
        landing: Minute,
        slots: impl Iterator<Item = (Scope, Minute)>,
    ) -> Minute {
        let slot_ends = slots.filter(|&(covers, _)| covers & scope != 0).map(|(_, end)| end);
        self.of(scope).filter_map(|item| item.earliest).chain(slot_ends).fold(landing, Minute::max)
    }

    /// The lowest of each limit among its check types.
    pub fn tightest_limits(&self) -> Limits {
        self.items
            .iter()
            .filter(|item| !item.is_task)
            .map(|item| item.limits)
            .fold(Limits::NONE, Limits::min)
    }

    /// Those that a plan can have any use for.
    pub fn useful_items(&self) -> impl Iterator<Item = &Item> + Clone {
        self.of(self.useful)
    }

    /// The tasks among `scope`.
    #[inline]
    pub(crate) fn tasks(&self, scope: Scope) -> Scope {
        members(scope).filter(|&at| self.items[at].is_task).fold(0, |all, at| all | 1 << at)
    }

    /// `scope` without the types that others in it include.
    pub(crate) fn pruned(&self, scope: Scope) -> Scope {
        members(scope).fold(scope, |left, at| left & !(self.items[at].covers & !(1 << at)))
    }
}
