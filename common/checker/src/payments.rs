//! Payments: both companies must allow them, and none may pay beyond its limit.

use tailpact_input_files::{Company, PaymentRecord};
use tailpact_proto::{exchange::v1::PaymentTerms, provider::v1 as provider};

use super::Findings;

const ROUNDING: f64 = 0.011;

pub(super) fn check(
    payments: &[PaymentRecord],
    airline: Option<PaymentTerms>,
    providers: &[(&str, &provider::Case)],
    findings: &mut Findings,
) {
    let paid = |from: Company, name: Option<&str>| -> f64 {
        let own = payments.iter().filter(|payment| {
            payment.from == from && name.is_none_or(|name| payment.provider == name)
        });
        own.map(|payment| payment.amount).sum()
    };
    let mut breach = |message: String| findings.breach("payment", message);
    for payment in payments {
        let theirs = providers
            .iter()
            .find(|(name, _)| *name == payment.provider)
            .and_then(|(_, case)| case.payments);
        if airline.and(theirs).is_none() {
            breach(format!(
                "a payment of {:.2} needs [payments] at the airline and at its provider",
                payment.amount
            ));
        } else if payment.amount <= 0.0 || payment.from == payment.to {
            breach("a payment must be above 0, and go from one company to the other".to_owned());
        }
    }
    let limits = providers
        .iter()
        .map(|&(name, case)| ("a provider", paid(Company::Provider, Some(name)), case.payments));
    for (who, amount, terms) in
        limits.chain([("the airline", paid(Company::Airline, None), airline)])
    {
        if let Some(limit) =
            terms.map(|terms| terms.limit()).filter(|limit| amount > limit + ROUNDING)
        {
            breach(format!("{who} pays {amount:.2}, but its limit is {limit:.2}"));
        }
    }
}
