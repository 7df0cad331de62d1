//! What stays the same while one route's work is placed.

use tailpact_shared_model::{Minute, Money};

use crate::{
    evaluation::{
        context::{TIE_BREAK, fee},
        group::Group,
        proposal::Proposal,
        route::{KeptSlot, Penalty, RouteLeg, RuleCosts},
    },
    model::{Item, Leg, Problem, Reserve, Scope, Slot, TailProgramme},
    terms::{Offer, Site},
};

#[derive(Clone, Copy)]
pub(in crate::evaluation) struct Setting<'a> {
    pub(super) group: &'a Group<'a>,
    pub(super) problem: &'a Problem,
    pub(super) proposal: &'a Proposal,
    /// Written out only for a tail whose work may wait, or that has rules.
    pub(super) legs: &'a [RouteLeg],
    pub(super) aircraft: usize,
    pub(super) penalty: &'a Penalty,
    pub(super) tail: &'a TailProgramme,
    /// Those that the placement must keep.
    pub(super) slots: &'a [KeptSlot],
    pub(super) reserve: Option<&'a Reserve>,
    /// The tasks that fall due before then must be done, even if no flight needs them.
    pub(super) end: Option<Minute>,
}

/// An amount, and the part of it that fades with the temperature.
#[derive(Clone, Copy)]
pub(super) struct Charge {
    pub(super) all: Money,
    pub(super) nudge: Money,
}

impl<'a> Setting<'a> {
    #[inline]
    pub(in crate::evaluation) fn new(
        group: &'a Group,
        proposal: &'a Proposal,
        rules: &'a RuleCosts,
    ) -> Self {
        let (problem, route) = (group.context.problem, &group.routes[proposal.route()]);
        Self {
            group,
            problem,
            proposal,
            legs: &proposal.legs,
            aircraft: route.aircraft,
            penalty: &route.penalty,
            tail: problem.programme_of(route.aircraft),
            slots: &rules.slots,
            reserve: problem.rules.tails[rules.last_tail].reserve.as_ref(),
            end: Some(problem.programme.end),
        }
    }

    /// The ways to do without the reserve: the `end` that is left, the price, and how many commitments that breaks.
    pub(super) fn waivers_of_the_end(
        &self,
    ) -> impl Iterator<Item = (Option<Minute>, Money, usize)> + use<> {
        let (may_break, commitment) =
            (self.problem.rules.may_break_commitments, self.group.context.commitment_cost);
        let of_reserve = self.reserve.and_then(|reserve| match reserve.break_cost {
            Some(price) => Some((self.end, Money::new(price), 0)),
            None => may_break.then_some((self.end, commitment, 1)),
        });
        let (_, price, commitments) = of_reserve.unwrap_or_default();
        let has_due_tasks = may_break
            && self.tail.useful_items().any(|item| item.is_due_before(self.problem.programme.end));
        of_reserve.into_iter().chain(has_due_tasks.then_some((
            None,
            price + commitment,
            commitments + 1,
        )))
    }

    /// Without its running totals.
    #[inline(always)]
    pub(super) fn leg(&self, position: usize) -> &'a Leg {
        &self
            .legs
            .get(position)
            .unwrap_or_else(|| self.proposal.leg(self.group, position).source)
            .leg
    }

    /// The minutes on the ground after the leg at `position`.
    #[inline(always)]
    pub(super) fn minutes(&self, position: usize) -> i32 {
        let landed = self.leg(position).arrival;
        match position + 1 < self.proposal.len() {
            true => self.leg(position + 1).departure - landed,
            false => self.problem.last_window(self.aircraft, landed),
        }
    }

    /// Whether that is long enough for any work at all.
    #[inline(always)]
    pub(super) fn has_room(&self, position: usize) -> bool {
        let inbound = &self.legs[position];
        inbound.checked_by - inbound.leg.arrival <= self.minutes(position)
    }

    #[inline(always)]
    pub(super) fn site(&self, position: usize) -> Site<'a> {
        let inbound = self.leg(position);
        self.group.context.terms.site(
            self.problem,
            inbound.landing(self.aircraft, position),
            inbound.destination,
        )
    }

    #[inline]
    pub(super) fn slot(&self, kept: KeptSlot) -> &'a Slot {
        &self.problem.programme_of(kept.tail).slots[kept.slot]
    }

    /// For a visit, whatever it is for.
    #[inline]
    pub(super) fn visit_charge(&self) -> Charge {
        let nudge = self.group.visit_nudge();
        Charge { all: Money::new(TIE_BREAK) + nudge, nudge }
    }

    /// For one item of a visit that is no slot.
    #[inline]
    pub(super) fn job_charge(&self, site: &Site, item: &Item, offer: Offer) -> Charge {
        let nudge = self.group.burden_nudge(offer.burden);
        Charge { all: fee(item) + site.price(item.kind) + offer.surcharge + nudge, nudge }
    }

    /// For the visit of a slot, with how it is expected to go.
    #[inline]
    pub(super) fn slot_charge(&self, kept: KeptSlot) -> (Charge, Offer) {
        let (slot, visit) = (self.slot(kept), self.visit_charge());
        let fees: Money = self.problem.programme_of(kept.tail).of(slot.scope).map(fee).sum();
        let site = self.site(kept.position).for_slot();
        let offer = site.job(slot.kind, slot.standard_minutes, slot.end - slot.start);
        (Charge { all: visit.all + fees + site.price(slot.kind), ..visit }, offer)
    }

    /// What a re-plan adds for the check types of `scope` after the leg at `position`.
    #[inline(always)]
    pub(super) fn cost_of_moving(&self, position: usize, scope: Scope) -> Money {
        if self.problem.replan.is_none() {
            return Money::ZERO;
        }
        let landing = self.leg(position).landing(self.aircraft, position);
        self.problem.cost_of_moving(self.aircraft, landing, scope)
    }

    /// What a re-plan adds for a visit after `inbound`, which stands at `position`.
    #[inline(always)]
    pub(super) fn change_cost(&self, inbound: &Leg, position: usize) -> Money {
        let landing = inbound.landing(self.aircraft, position);
        self.group.context.visit_change_cost(self.aircraft, landing)
    }
}
