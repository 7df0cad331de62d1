//! Who pays whom for a proposal, so that nobody is worse off and the gain is shared.

use tailpact_shared_model::{Money, Payment, PaymentTerms};

use super::Opinion;
use crate::candidate::Deal;

impl Deal {
    /// By the airline, less what it receives.
    pub(crate) fn paid(&self) -> Money {
        self.payments.iter().map(|payment| payment.amount).sum()
    }

    /// `own` is what the airline gains. None if some provider does not let the proposal stand for what it can be paid.
    pub(super) fn settle(
        own: Money,
        terms: Option<PaymentTerms>,
        providers: &[(&str, &Opinion)],
    ) -> Option<Self> {
        let gains =
            Vec::from_iter(providers.iter().map(|(_, opinion)| {
                opinion.stake.payments.and(opinion.stake.gain).map(Money::amount)
            }));
        let amounts = terms.map_or_else(
            || vec![0.0; gains.len()],
            |terms| amounts(own.amount(), terms, &gains, providers),
        );
        let mut deal = Self {
            gain: providers.iter().filter_map(|(_, opinion)| opinion.stake.gain).sum(),
            payments: Vec::new(),
        };
        let mut own_loss = (Money::ZERO - own).max(Money::ZERO);
        for (&(name, Opinion { accepts, stake, .. }), amount) in providers.iter().zip(amounts) {
            let amount = Money::new((amount * 100.0 + 1e-6_f64.copysign(amount)).trunc() / 100.0);
            let for_loss = match amount > Money::ZERO {
                true => (Money::ZERO - stake.gain.unwrap_or_default()).clamp(Money::ZERO, amount),
                false => Money::new(own_loss.to_the_cent()).min(Money::ZERO - amount),
            };
            own_loss = (own_loss - if amount > Money::ZERO { Money::ZERO } else { for_loss })
                .max(Money::ZERO);
            stake.allows(*accepts, amount).then_some(())?;
            deal.payments.extend((amount != Money::ZERO).then(|| Payment {
                provider: name.to_owned(),
                amount,
                for_loss,
            }));
        }
        Some(deal)
    }
}

/// To each provider. The joint gain is cut into equal parts, one for each provider that allows payments, and each part is
/// shared between that provider and the airline. Within the airline's limit, losses are made good first.
fn amounts(
    own: f64,
    terms: PaymentTerms,
    gains: &[Option<f64>],
    providers: &[(&str, &Opinion)],
) -> Vec<f64> {
    let joint = own + gains.iter().flatten().sum::<f64>();
    let part = joint / gains.iter().flatten().count().max(1) as f64;
    let each = |amount: &dyn Fn(f64, PaymentTerms) -> f64| {
        let each = gains
            .iter()
            .zip(providers)
            .map(|(gain, (_, opinion))| gain.zip(opinion.stake.payments));
        Vec::from_iter(each.map(|known| {
            known
                .filter(|_| joint >= 0.0)
                .map_or(0.0, |(gain, theirs)| amount(gain, theirs).max(0.0))
        }))
    };
    let received =
        each(&|gain, theirs| (gain - (1.0 - theirs.share) * part).min(theirs.limit.amount()));
    let (losses, owed) = (each(&|gain, _| -gain), each(&|gain, _| terms.share * part - gain));
    let [all_received, all_losses, all_owed] =
        [&received, &losses, &owed].map(|amounts| amounts.iter().sum::<f64>());
    let most = terms.limit.amount().min(own + all_received);
    if all_losses > most.max(0.0) + 1e-6 {
        return received.iter().map(|amount| -amount).collect();
    }
    let afforded = if all_owed > all_losses {
        ((most - all_losses) / (all_owed - all_losses)).clamp(0.0, 1.0)
    } else {
        0.0
    };
    (0..gains.len())
        .map(|at| losses[at] + (owed[at] - losses[at]) * afforded - received[at])
        .collect()
}

#[cfg(test)]
mod tests {
    use tailpact_shared_model::{Outlook, Stake};

    use super::*;

    fn terms(limit: f64) -> Option<PaymentTerms> {
        Some(PaymentTerms { limit: Money::new(limit), share: 0.5 })
    }

    /// To each provider, of which each has a gain and terms. None if the proposal cannot stand.
    fn paid(
        own: f64,
        own_terms: Option<PaymentTerms>,
        providers: &[(f64, Option<PaymentTerms>)],
    ) -> Option<Vec<[f64; 2]>> {
        let opinions = Vec::from_iter(providers.iter().map(|&(gain, payments)| Opinion {
            accepts: gain >= 0.0,
            outlook: Outlook::default().into(),
            stake: Stake { against_told_once: false, gain: Some(Money::new(gain)), payments },
        }));
        let deal = Deal::settle(
            Money::new(own),
            own_terms,
            &Vec::from_iter(opinions.iter().map(|opinion| ("", opinion))),
        )?;
        Some(
            deal.payments
                .iter()
                .map(|payment| [payment.amount, payment.for_loss].map(Money::amount))
                .collect(),
        )
    }

    #[test]
    fn the_loser_gets_its_loss_and_half_of_the_rest_as_far_as_the_payers_limit_goes() {
        let with_limit = |limit| paid(1000.0, terms(limit), &[(-100.0, terms(0.0))]);
        assert_eq!(
            [9999.0, 300.0, 99.0].map(with_limit),
            [Some(vec![[550.0, 100.0]]), Some(vec![[300.0, 100.0]]), None]
        );
        assert_eq!(
            paid(-100.0, terms(0.0), &[(1000.0, terms(9999.0))]),
            Some(vec![[-550.0, 100.0]])
        );
    }

    #[test]
    fn nothing_is_paid_unless_both_allow_it_and_both_together_gain() {
        assert_eq!(paid(1000.0, None, &[(-100.0, terms(9999.0))]), None);
        assert_eq!(paid(1000.0, terms(9999.0), &[(-100.0, None)]), None);
        assert_eq!(paid(50.0, terms(9999.0), &[(-100.0, terms(9999.0))]), None);
        assert_eq!(paid(1000.0, terms(9999.0), &[(100.0, None)]), Some(vec![]));
    }

    #[test]
    fn what_one_provider_pays_can_make_good_the_loss_of_another() {
        let all = paid(0.0, terms(9999.0), &[(500.0, terms(9999.0)), (-100.0, terms(9999.0))]);
        assert_eq!(all, Some(vec![[-400.0, 0.0], [200.0, 100.0]]));
    }
}
