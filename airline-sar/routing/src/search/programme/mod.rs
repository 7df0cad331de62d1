//! Places a programme's work on a proposed route.
//!
//! Each item by itself is a shortest path over the ground times, at its share of what a visit there costs.
//! The sum of those paths is a lower bound, which guides a branch and bound from the last ground time to the
//! first. Going backwards, it is known how long each check must last, and so when its visit must arrive.

mod branch;
mod fees;
mod grounds;
mod paths;
#[cfg(test)]
mod tests;

use tailpact_shared_model::Money;

use super::{
    evaluation::Evaluation, group::Group, proposed_route::ProposedRoute, route::Placement,
};
use crate::problem::Programme;
use branch::Branching;
use fees::Counting;
pub(super) use fees::least_fees;
use grounds::{Grounds, Setting};
use paths::Paths;

pub(super) struct WorkPlacer {
    counting: Counting,
    grounds: Grounds,
    paths: Paths,
    branching: Branching,
}

impl WorkPlacer {
    pub(super) fn new(lanes: usize) -> Self {
        Self {
            counting: Counting::default(),
            grounds: Grounds::new(lanes),
            paths: Paths::default(),
            branching: Branching::default(),
        }
    }

    /// A first bound, from the fewest checks that the route can do with.
    pub(super) fn count(
        &mut self,
        programme: &Programme,
        group: &Group,
        proposed: &ProposedRoute,
        evaluation: &Evaluation,
    ) -> Money {
        let setting = Setting::new(group, proposed, evaluation);
        self.paths.choose_items(programme, &setting);
        evaluation.cost + self.counting.fees(&setting, &self.paths.needs)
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
