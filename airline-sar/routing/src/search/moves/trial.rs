//! What a move works with, and the rule by which it is taken.

use rand::RngExt;
use tailpact_shared_model::Money;

use crate::evaluation::{Change, Context, Group, Verdict};

pub(in crate::search) type Dice = rand_xoshiro::Xoshiro256PlusPlus;

pub(in crate::search) struct Trial<'a> {
    pub(in crate::search) group: Group<'a>,
    pub(in crate::search) change: Change,
    pub(in crate::search) temperature: f64,
    /// How many changes were priced.
    pub(in crate::search) moves: u64,
    /// In this epoch: what those that were taken have added, and whether the budget for shifts held one back.
    pub(in crate::search) added: Money,
    pub(in crate::search) over_budget: bool,
}

impl<'a> Trial<'a> {
    pub(in crate::search) fn new(context: &'a Context<'a>) -> Self {
        let group = Group::new(context);
        Self {
            change: Change::new(&group),
            group,
            temperature: 0.0,
            moves: 0,
            added: Money::ZERO,
            over_budget: false,
        }
    }

    /// The most that a change may add, by the Metropolis rule.
    #[inline]
    pub(super) fn allowance(&self, dice: &mut Dice) -> Money {
        Money::new(-self.temperature * f64::from((1.0 - dice.random::<f32>()).ln()))
    }

    /// Prices the change that is proposed, and makes it if it adds no more than `allowance`.
    #[inline]
    pub(super) fn decide(&mut self, allowance: Money) -> Verdict {
        let verdict = self.change.price(&mut self.group, allowance);
        self.moves += 1;
        self.over_budget |= verdict == Verdict::OverBudget;
        if let Verdict::Taken(added) = verdict {
            self.change.apply(&mut self.group);
            self.added += added;
        }
        verdict
    }
}

/// From 0, each number half as likely as the one before.
#[inline]
pub(super) fn few(dice: &mut Dice) -> usize {
    dice.random::<u32>().leading_zeros() as usize
}
