//! A payment, as agreement.json and plan.json list it.

use std::fmt;

use serde::{Deserialize, Serialize};
use tailpact_shared_model::{Money, Payment};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct PaymentRecord {
    pub from: Company,
    pub to: Company,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub provider: String,
    pub amount: f64,
    #[serde(default)]
    pub for_loss: f64,
    #[serde(default)]
    pub share_of_gain: f64,
    /// For people.
    #[serde(default, rename = "for")]
    pub purpose: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Company {
    #[default]
    Airline,
    Provider,
}

impl PaymentRecord {
    /// For the plans of the `agreed` round.
    pub fn new(payment: &Payment, agreed: u32) -> Self {
        let (from, to, amount) = match payment.amount > Money::ZERO {
            true => (Company::Airline, Company::Provider, payment.amount),
            false => (Company::Provider, Company::Airline, Money::ZERO - payment.amount),
        };
        let (for_loss, share_of_gain) =
            (payment.for_loss.to_the_cent(), (amount - payment.for_loss).to_the_cent());
        let parts = [
            (for_loss, "that they cost the receiver more"),
            (share_of_gain, "as the receiver's share of what both gain"),
        ];
        let parts = Vec::from_iter(
            parts
                .iter()
                .filter(|(part, _)| *part > 0.0)
                .map(|(part, words)| format!("{part:.2} {words}")),
        );
        let purpose = format!("the plans of round {agreed}: {}", parts.join(", and "));
        Self {
            from,
            to,
            provider: payment.provider.clone(),
            amount: amount.to_the_cent(),
            for_loss,
            share_of_gain,
            purpose,
        }
    }
}

impl fmt::Display for PaymentRecord {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (amount, purpose) = (self.amount, &self.purpose);
        match (self.from, &*self.provider) {
            (Company::Airline, "") => write!(out, "The airline pays the provider"),
            (Company::Airline, name) => write!(out, "The airline pays provider {name}"),
            (Company::Provider, "") => write!(out, "The provider pays the airline"),
            (Company::Provider, name) => write!(out, "Provider {name} pays the airline"),
        }?;
        write!(out, " {amount:.2} for {purpose}.")
    }
}
