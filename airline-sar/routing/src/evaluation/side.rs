//! One aircraft's part of a change: its proposed legs, their rules and their work.

use std::mem::swap;

use tailpact_shared_model::Money;

use super::{
    context::fee,
    group::Group,
    placement::{Placer, Setting},
    proposal::Proposal,
    route::{KeptSlot, Placement, RuleCosts},
    waypoints::Held,
};

pub(super) struct Side {
    pub(super) proposal: Proposal,
    pub(super) held: Vec<Held>,
    pub(super) rules: RuleCosts,
    pub(super) placement: Placement,
    /// The least that its rules and its work can cost, as far as is known yet.
    pub(super) least: Money,
    placer: Placer,
    /// Whether it may pay to do without a slot or a reserve.
    may_waive: bool,
}

impl Side {
    pub(super) fn new(lanes: usize) -> Self {
        Self {
            proposal: Proposal::new(lanes),
            held: Vec::new(),
            rules: RuleCosts::default(),
            placement: Placement::default(),
            least: Money::ZERO,
            placer: Placer::new(lanes),
            may_waive: false,
        }
    }

    /// Once the waypoints are shared. Unless it is to be `thorough`, a slot is given up
    /// only where that is likely to pay.
    #[inline]
    pub(super) fn price_rules(&mut self, group: &Group, thorough: bool) {
        let (problem, route) = (group.context.problem, &group.routes[self.proposal.route()]);
        let is_tight = thorough || self.proposal.is_tight;
        let has_rules = group.context.has_tail_prices
            || !(self.held.is_empty() && group.context.waypoints.others[route.aircraft].is_empty());
        if is_tight || has_rules || problem.programme_of(route.aircraft).may_wait {
            self.proposal.write_out(group);
        }
        self.rules.clear(route.aircraft);
        if is_tight {
            self.rules.add_short_turns(route, &self.proposal.legs);
        }
        if has_rules {
            self.rules.work_out(group, route, &self.proposal.legs, &self.held);
        }
        let may_drop = |kept: &KeptSlot| {
            let tail = problem.programme_of(kept.tail);
            tail.slots[kept.slot].break_cost.is_some_and(|cost| {
                thorough
                    || route.placement.waives_slot
                    || Money::new(cost) < tail.of(tail.slots[kept.slot].scope).map(fee).sum()
            })
        };
        let reserve = problem.rules.tails[self.rules.last_tail].reserve.as_ref();
        let may_give_up =
            problem.rules.may_break_commitments && (thorough || route.placement.given_up > 0);
        self.may_waive = may_give_up
            || reserve.is_some_and(|reserve| reserve.break_cost.is_some())
            || self.rules.slots.iter().any(may_drop);
        self.least += self.rules.cost;
    }

    /// Raises `least` by a quick look at its work.
    #[inline]
    pub(super) fn bound_quickly(&mut self, group: &Group) {
        if !self.may_waive {
            let least = self.placer.prepare(&Setting::new(group, &self.proposal, &self.rules));
            self.least = self.least.max(self.rules.cost + least);
        }
    }

    /// After `bound_quickly`: raises it again by pricing each ground time.
    #[inline]
    pub(super) fn bound_closely(&mut self, group: &Group) {
        if !self.may_waive
            && let Some(least) =
                self.placer.bound(|| Setting::new(group, &self.proposal, &self.rules))
        {
            self.least = self.rules.cost + least;
        }
    }

    /// After `bound_closely`: fills in `placement`, unless the rules, the work and its crowding would cost more than `most`.
    #[inline]
    pub(super) fn place_work(&mut self, group: &Group, most: Money) -> bool {
        let setting = Setting::new(group, &self.proposal, &self.rules);
        if self.may_waive {
            self.placer.place_with_waivers(setting, &mut self.placement);
            return true;
        }
        let most = if most == Money::MAX { most } else { most - self.rules.cost };
        self.placer.place(&setting, most, &mut self.placement)
    }

    /// All three of those, whatever it costs.
    pub(super) fn place_anyway(&mut self, group: &Group) {
        self.bound_quickly(group);
        self.bound_closely(group);
        self.place_work(group, Money::MAX);
    }

    pub(super) fn apply(&mut self, group: &mut Group) {
        self.proposal.apply(group);
        let route = &mut group.routes[self.proposal.route()];
        swap(&mut route.held, &mut self.held);
        swap(&mut route.rules, &mut self.rules);
        swap(&mut route.placement, &mut self.placement);
        let problem = group.context.problem;
        let slots =
            route.rules.slots.iter().map(|kept| (problem.programme_of(kept.tail), kept.slot));
        let booked = slots.filter(|(tail, slot)| tail.slots[*slot].break_cost.is_none());
        route.rules.booked_fees =
            booked.flat_map(|(tail, slot)| tail.of(tail.slots[slot].scope)).map(fee).sum();
    }

    /// After every side has been applied.
    pub(super) fn remember(&self, group: &mut Group) {
        self.placer.remember(group, self.proposal.route());
    }
}
