//! Whether the provider accepts a proposal, and what it says that the proposal is worth to it.

use tailpact_shared_model::{Money, Stake};
use tailpact_staffing::internal::Staffing;

use super::Side;
use crate::folder::Validated;

/// What the airline has said that it can do.
#[derive(Clone, Copy, Default)]
pub(crate) struct Airline {
    pub(crate) bargains: bool,
    pub(crate) allows_payments: bool,
}

impl Airline {
    /// Whether it is told what room costs.
    pub(super) fn is_steered_by(self, case: &Validated) -> bool {
        self.bargains && case.steers()
    }

    /// With no gain yet.
    pub(super) fn stake(self, case: &Validated) -> Stake {
        Stake {
            against_told_once: self.bargains && case.case.payroll.is_some(),
            gain: None,
            payments: case.payments.filter(|_| self.bargains && self.allows_payments),
        }
    }
}

/// A staffing, weighed against the plan that the provider may not be worse off than.
pub(super) struct Weighed<'a> {
    pub(super) baseline: &'a Staffing,
    /// The most that it may cost.
    pub(super) limit: Money,
    pub(super) gain: Money,
}

impl Side {
    /// None until a proposal has been answered in full.
    pub(super) fn weigh(
        &self,
        case: &Validated,
        staffing: &Staffing,
        against_told_once: bool,
    ) -> Option<Weighed<'_>> {
        let baseline =
            self.told_once().filter(|_| against_told_once).or(self.non_joint.as_deref())?;
        // More work must pay for itself. Income that goes to another provider is no reason to decline.
        let earned = (case.income(staffing) - case.income(baseline)).max(Money::ZERO);
        let cost = baseline.costs.total();
        let step = 10_f64.powf(cost.amount().max(10.0).log10().floor() - 3.0);
        let gain = (cost + earned - staffing.costs.total()).amount();
        Some(Weighed {
            baseline,
            limit: cost.plus_percent(case.tolerance_percent) + earned,
            gain: Money::new((gain / step + 1e-9).floor() * step),
        })
    }
}
