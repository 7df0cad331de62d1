//! Places the programme's work on a proposed route.
//!
//! Each item by itself is a shortest path over the ground times, at its share of what a visit there costs.
//! The sum of those paths is a lower bound, which guides a branch and bound from the last ground time to the
//! first. Going backwards, it is known how long each check must last, and so when its visit must arrive.
//!
//! Where a route needs one check at most, and that cannot wait, its shortest path is already the answer.

mod branch;
mod fees;
mod grounds;
mod needs;
mod one_check;
mod paths;
mod setting;
#[cfg(test)]
mod tests;

use tailpact_shared_model::Money;

use super::{group::Group, route::Placement};
use branch::Branching;
use fees::Counting;
pub(super) use fees::least_fees;
use grounds::Grounds;
use needs::Needs;
use one_check::OneCheck;
use paths::Paths;
pub(super) use setting::Setting;

pub(super) struct Placer {
    needs: Needs,
    /// Whether the shortest path serves for the route at hand.
    is_one_check: bool,
    one_check: OneCheck,
    counting: Counting,
    grounds: Grounds,
    paths: Paths,
    branching: Branching,
}

impl Placer {
    pub(super) fn new(lanes: usize) -> Self {
        Self {
            needs: Needs::default(),
            is_one_check: false,
            one_check: OneCheck::new(lanes),
            counting: Counting::default(),
            grounds: Grounds::new(lanes),
            paths: Paths::default(),
            branching: Branching::default(),
        }
    }

    /// Finds what the route needs. Returns a quick lower bound on the placement and its crowding.
    #[inline]
    pub(super) fn prepare(&mut self, setting: &Setting) -> Money {
        self.needs.find(setting);
        self.is_one_check = OneCheck::serves(setting, &self.needs);
        if self.is_one_check {
            self.one_check.bound(setting, &self.needs)
        } else {
            self.counting.fees(setting, &self.needs.list)
        }
    }

    /// After `prepare`: a closer lower bound, if there is one.
    #[inline]
    pub(super) fn bound<'a>(&mut self, setting: impl FnOnce() -> Setting<'a>) -> Option<Money> {
        let setting = &(!self.is_one_check).then(setting)?;
        self.grounds.survey(setting, self.needs.scope);
        Some(self.grounds.fixed_cost + self.paths.solve(setting, &self.needs, &self.grounds))
    }

    /// After `bound`: fills in `placement`, unless it and its crowding would cost more than `most`.
    #[inline]
    pub(super) fn place(
        &mut self,
        setting: &Setting,
        most: Money,
        placement: &mut Placement,
    ) -> bool {
        placement.clear();
        match self.is_one_check {
            true => self.one_check.place(setting, &self.needs, most, placement),
            false => {
                self.branching.place(setting, (&mut self.grounds, &self.paths), most, placement)
            }
        }
    }

    /// All three steps. It does without the reserve, then without the tasks that no flight needs, and without each
    /// slot in turn, where that is worth its price.
    pub(super) fn place_with_waivers(&mut self, setting: Setting, best: &mut Placement) {
        let mut place = |setting: &Setting, waived: Money| {
            let mut placement = Placement::default();
            self.prepare(setting);
            self.bound(|| *setting);
            self.place(setting, Money::MAX, &mut placement);
            placement.cost += waived;
            (placement.cost + placement.crowding_in(&setting.group.crowding), placement)
        };
        let (mut kept, mut slots, mut waived, mut given_up) =
            (setting, setting.slots.to_vec(), Money::ZERO, 0);
        let mut cheapest = place(&setting, waived);
        for (end, price, commitments) in setting.waivers_of_the_end() {
            let without = Setting { reserve: None, end, ..setting };
            if let Some(placed) = (price < cheapest.0)
                .then(|| place(&without, price))
                .filter(|placed| placed.0 < cheapest.0)
            {
                (cheapest, kept, waived, given_up) = (placed, without, price, commitments);
            }
        }
        for index in (0..slots.len()).rev() {
            let Some(price) = setting
                .slot(slots[index])
                .break_cost
                .map(Money::new)
                .filter(|&price| waived + price < cheapest.0)
            else {
                continue;
            };
            let dropped = slots.remove(index);
            let without = place(&Setting { slots: &slots, ..kept }, waived + price);
            if without.0 < cheapest.0 {
                (cheapest, waived) = (without, waived + price);
            } else {
                slots.insert(index, dropped);
            }
        }
        *best =
            Placement { waives_slot: slots.len() < setting.slots.len(), given_up, ..cheapest.1 };
    }

    /// Has `group` keep what was worked out of the ground times that `route` has just been given.
    #[inline]
    pub(super) fn remember(&self, group: &mut Group, route: usize) {
        if self.is_one_check {
            self.one_check.remember(group, route);
        }
    }
}
