//! Places a programme's work on a proposed route.
//!
//! Each item by itself is a shortest path over the ground times, at its share of what a visit there costs.
//! The sum of those paths is a lower bound, which guides a branch and bound from the last ground time to the
//! first. Going backwards, it is known how long each check must last, and so when its visit must arrive.

mod branch;
mod grounds;
mod paths;
#[cfg(test)]
mod tests;

use tailpact_shared_model::Money;

use super::{
    evaluation::Evaluation,
    group::Group,
    penalty::Reading,
    proposed_route::ProposedRoute,
    route::{Placement, Route},
};
use crate::{activity::Effect, problem::Programme};
use branch::Branching;
use grounds::{Grounds, Setting};
use paths::Paths;

pub(super) struct WorkPlacer {
    grounds: Grounds,
    paths: Paths,
    branching: Branching,
}

impl WorkPlacer {
    pub(super) fn new(lanes: usize) -> Self {
        Self {
            grounds: Grounds::new(lanes),
            paths: Paths::default(),
            branching: Branching::default(),
        }
    }

    pub(super) fn bound(
        &mut self,
        programme: &Programme,
        group: &Group,
        proposed: &ProposedRoute,
        evaluation: &Evaluation,
    ) -> Money {
        let setting = Setting::new(group, proposed, evaluation);
        let needed = self.paths.choose_items(programme, &setting);
        self.grounds.survey(&setting, needed);
        self.grounds.fixed_cost + self.paths.solve(&setting, &self.grounds)
    }

    /// After `bound`: fills in `placement`, unless it and its crowding would cost more than `most`.
    pub(super) fn place(
        &mut self,
        (group, proposed, evaluation): (&Group, &ProposedRoute, &Evaluation),
        most: Money,
        placement: &mut Placement,
    ) -> bool {
        let setting = Setting::new(group, proposed, evaluation);
        self.branching.place(&setting, (&mut self.grounds, &self.paths), most, placement)
    }
}

/// What the programme costs at least if `route`'s aircraft flies on until `end`, from its counters alone.
/// A breach is never cheaper than the check that it lacks.
#[inline]
pub(super) fn least_fees(group: &Group, route: &Route, end: Reading) -> Money {
    let (mut fees, mut counted) = (0.0, 0);
    for item in &group.context.problem.rules.tails[route.aircraft].programme.items {
        let is_due = || {
            item.limits.exceeded(item.counters.after(Effect::Fly(end.usage)), end.time).is_some()
        };
        if item.covers & counted == 0 && end.usage.takeoffs > 0 && is_due() {
            (fees, counted) = (fees + item.least_fee, counted | item.covers);
        }
    }
    Money::new(fees)
}
