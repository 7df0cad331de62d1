use tailpact_proto::exchange::v1 as wire;

use crate::{Faults, Money, Payment, PaymentTerms, Stake};

/// No sum of a case's costs comes near this, and sums of such amounts do not saturate.
const MOST: f64 = 1e13;

impl PaymentTerms {
    pub fn read(given: wire::PaymentTerms, at: &str, faults: &mut Faults) -> Self {
        let limit = faults.number(format_args!("{at}.limit"), given.limit, 0.0..=MOST);
        let percent = faults.number(
            format_args!("{at}.share_percent"),
            given.share_percent.or(Some(50.0)),
            0.0..=50.0,
        );
        Self { limit: Money::new(limit), share: percent / 100.0 }
    }
}

impl From<Stake> for wire::Stake {
    fn from(Stake { against_told_once, gain, payments }: Stake) -> Self {
        let terms = |terms: PaymentTerms| wire::PaymentTerms {
            limit: Some(terms.limit.amount()),
            share_percent: Some(100.0 * terms.share),
        };
        Self { against_told_once, gain: gain.map(Money::amount), payments: payments.map(terms) }
    }
}

impl TryFrom<wire::Stake> for Stake {
    type Error = Faults;

    fn try_from(given: wire::Stake) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        let stake = Self {
            against_told_once: given.against_told_once,
            gain: given
                .gain
                .map(|gain| Money::new(faults.number("stake.gain", Some(gain), -MOST..=MOST))),
            payments: given
                .payments
                .map(|terms| PaymentTerms::read(terms, "stake.payments", &mut faults)),
        };
        faults.or(stake)
    }
}

impl Payment {
    pub fn read_amount(amount: f64, field: &str, faults: &mut Faults) -> Money {
        Money::new(faults.number(field, Some(amount), -MOST..=MOST))
    }
}

impl From<&Payment> for wire::Payment {
    fn from(payment: &Payment) -> Self {
        Self {
            provider: payment.provider.clone(),
            amount: payment.amount.amount(),
            for_loss: payment.for_loss.amount(),
        }
    }
}

impl TryFrom<wire::Payment> for Payment {
    type Error = Faults;

    fn try_from(given: wire::Payment) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        let amount = Self::read_amount(given.amount, "payments.amount", &mut faults);
        let for_loss =
            faults.number("payments.for_loss", Some(given.for_loss), 0.0..=given.amount.abs());
        faults.or(Self { provider: given.provider, amount, for_loss: Money::new(for_loss) })
    }
}
