//! What it cost that no company may end worse off.

use tailpact_proto::provider::v1::Costs;

use crate::embedded::Negotiated;

/// Less than this share of what the companies pay together is within what they tolerate anyway.
const WORTH_SAYING: f64 = 0.001;
const WORTH_SAYING_OF_THE_AIRLINE: f64 = 0.02;

/// Of the rounds that did not stand, the one that would have been cheapest for the companies together, if it beats the plan.
pub(super) fn costliest_veto(done: &Negotiated) -> Option<String> {
    let net = |costs: Costs| costs.provider_cost - costs.income;
    let agreed =
        [done.led.plan.as_ref()?.costs?.airline_cost, net(done.followed.plan.as_ref()?.costs?)];
    let rounds = done.led.rounds.iter().zip(&done.followed.rounds).filter(|(led, _)| !led.stands);
    let gains = rounds.filter_map(|(led, followed)| {
        Some((led, [agreed[0] - led.costs?.airline_cost, agreed[1] - net(followed.costs?)]))
    });
    // With no payroll the airline plans for itself, and some other plan is nearly always a little cheaper for the provider.
    let has_payroll = done.plan.provider.is_some_and(|costs| costs.payroll_cost.is_some());
    let least =
        if has_payroll { 0.0 } else { WORTH_SAYING_OF_THE_AIRLINE * (agreed[0] + agreed[1].abs()) };
    let vetoed = gains.filter(|(led, [airline, provider])| match led.declined {
        true => *airline > 0.0,
        false => *airline < 0.0 && airline + provider > least,
    });
    let (round, [airline, provider]) = vetoed
        .max_by(|(_, one), (_, other)| (one[0] + one[1]).total_cmp(&(other[0] + other[1])))?;
    let providers = if done.books.len() > 1 { "the providers" } else { "the provider" };
    let ([gainer, loser], [gain, loss]) = match round.declined {
        true => (["the airline", providers], [airline, -provider]),
        false => ([providers, "the airline"], [provider, -airline]),
    };
    (airline + provider > WORTH_SAYING * (agreed[0] + agreed[1].abs())).then(|| {
        format!(
            "A veto cost {:.2}: round {} would have saved {gainer} {gain:.2} more, but left {loser} with {:.2} {}. \
             With [payments] at both, and limits that are high enough, such a change is made.",
            airline + provider,
            round.round,
            loss.abs(),
            if loss < 0.0 { "more, unevenly shared" } else { "less" },
        )
    })
}
