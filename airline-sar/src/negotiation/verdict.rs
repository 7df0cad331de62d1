//! Whether an answered proposal stands, and whether the next search starts from it.

use std::sync::Arc;

use tailpact_routing::Problem;
use tailpact_shared_model::{Money, PaymentTerms};

use super::{
    Opinion, Side,
    parameters::{ALLOWANCE, EXCUSED, LOSS_WEIGHT},
    squeeze::is_steered,
};
use crate::candidate::{Candidate, Deal};

impl Side {
    /// The plan that the airline may not be worse off than.
    fn baseline(&self) -> Option<&Candidate> {
        self.told_once().filter(|_| self.against_told_once).or(self.non_joint.as_deref())
    }

    /// None if a provider does not let `candidate` stand.
    pub(super) fn deal(
        &self,
        candidate: &Candidate,
        payments: Option<PaymentTerms>,
        opinions: &[Opinion],
    ) -> Option<Deal> {
        let own = self
            .baseline()
            .map_or(Money::ZERO, |baseline| baseline.totals.cost() - candidate.totals.cost());
        let names = self.market.suppliers.iter().map(|supplier| &*supplier.name).chain([""]);
        Deal::settle(own, payments, &Vec::from_iter(names.zip(opinions)))
    }

    /// The non-joint plan gives way to any that is within the tolerance, because its due times are
    /// earlier than the airline needs. Any other gives way only to a better one.
    pub(super) fn prefers(&self, problem: &Problem, candidate: &Candidate, repeated: bool) -> bool {
        let (Some(baseline), Some(standing)) = (self.baseline(), &self.standing) else {
            return true;
        };
        let rank = |candidate: &Candidate, cost: Money| {
            (
                candidate.solution.broken_commitments(problem),
                candidate.solution.unpriced_open(problem),
                cost,
            )
        };
        let limit = rank(baseline, baseline.totals.cost().plus_percent(problem.tolerance_percent));
        let tolerable = rank(candidate, candidate.totals.cost() + candidate.deal.paid()) <= limit;
        // A re-plan's first round is not the non-joint plan, but it too must give way to the plan to beat.
        let gives_way = standing.alone
            || (self.against_told_once
                && self.non_joint.as_ref().is_some_and(|first| first.same_plan(standing))
                && candidate.same_plan(baseline));
        repeated || (tolerable && (gives_way || candidate.is_better_than(standing, problem)))
    }

    /// Returns whether the next search starts from `candidate`. Where heads are chosen, the way to a better plan may lead
    /// through one that cannot stand.
    pub(super) fn follow(
        &mut self,
        problem: &Problem,
        candidate: &Arc<Candidate>,
        stands: bool,
    ) -> bool {
        let known = self.baseline().zip(self.lead.as_ref().or(self.standing.as_ref()));
        let Some((baseline, lead)) = known.filter(|_| is_steered(&self.knowledge, &self.market))
        else {
            return stands;
        };
        let losses = |plan: &Candidate| {
            let own = plan.totals.cost() + plan.deal.paid()
                - baseline.totals.cost().plus_percent(problem.tolerance_percent);
            [own, Money::ZERO - plan.deal.gain - plan.deal.paid()].map(|loss| loss.max(Money::ZERO))
        };
        let rank = |plan: &Candidate, allowance: f64| {
            let lost = losses(plan).into_iter().sum::<Money>().amount();
            let cost =
                plan.totals.cost() - plan.deal.gain + Money::new(LOSS_WEIGHT * lost - allowance);
            (plan.solution.broken_commitments(problem), plan.solution.unpriced_open(problem), cost)
        };
        let allowance = if self.strategy.reshaped { ALLOWANCE * self.wages() } else { 0.0 };
        // Its loss is what the searches after it are there to mend.
        let excused = if self.strategy.reshaped {
            EXCUSED * LOSS_WEIGHT * losses(candidate)[0].amount()
        } else {
            0.0
        };
        let leads = (stands && self.lead.is_none())
            || rank(candidate, allowance + excused) < rank(lead, 0.0);
        let (tried, followed) = (losses(candidate), losses(if leads { candidate } else { lead }));
        let losing = [0, 1].map(|side| tried[side].min(followed[side]) > Money::ZERO);
        self.strategy.reweigh(losing);
        if leads {
            self.lead = (!stands).then(|| candidate.clone());
        }
        leads
    }

    /// As far as the bands tell, those that the providers could still do without.
    fn wages(&self) -> f64 {
        let suppliers = self.market.suppliers.iter().map(|supplier| &supplier.knowledge);
        let all = suppliers.chain(self.market.suppliers.is_empty().then_some(&self.knowledge));
        let bands = all
            .flat_map(|known| known.stations.iter().flatten())
            .flat_map(|(_, station)| station.bands());
        bands.map(|band| band.price * band.most_less).sum()
    }
}
