//! What the companies tell each other of their gains, and what one pays the other.

use serde::{Deserialize, Serialize};

use crate::Money;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stake {
    pub against_told_once: bool,
    pub gain: Option<Money>,
    pub payments: Option<PaymentTerms>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PaymentTerms {
    pub limit: Money,
    /// Of what both gain, from 0 to a half.
    pub share: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Payment {
    pub provider: String,
    /// Negative if the provider pays.
    pub amount: Money,
    pub for_loss: Money,
}

impl Stake {
    /// Whether the provider lets its proposal stand if it is paid `amount`. Its tolerance counts only if it pays nothing.
    pub fn allows(&self, accepts: bool, amount: Money) -> bool {
        match self.gain.zip(self.payments) {
            _ if amount == Money::ZERO => accepts,
            Some((gain, terms)) => {
                let is_whole = gain + amount >= Money::ZERO || (accepts && amount > Money::ZERO);
                is_whole && terms.limit + amount >= Money::ZERO
            }
            None => false,
        }
    }
}
