//! Negotiating where the provider pays for its roster, and payments.

use std::any::Any;

use tailpact_input_files::PlanFile;
use tailpact_proto::{
    airline::v1 as airline, exchange::v1::PaymentTerms, provider::v1 as provider,
};
use tailpact_test_cases::*;

use super::{
    market::{Market, charging},
    rig::{Rig, run},
    tap::Tap,
};

pub(super) struct Agreed {
    pub(super) plan: PlanFile,
    /// What it costs the airline and the provider, and what the told-once plan does.
    pub(super) costs: [f64; 2],
    pub(super) told_once: [f64; 2],
    /// By the airline.
    pub(super) paid: f64,
}

pub(super) fn up_to(limit: f64) -> Option<PaymentTerms> {
    Some(PaymentTerms { limit: Some(limit), share_percent: None })
}

/// Both plans are checked, and all three programs must know of the same payment.
pub(super) async fn agree(airline: &airline::Case, provider: &provider::Case) -> Agreed {
    let mut rig = Rig::new().await;
    let negotiation = rig.prepare(airline, provider).await;
    let listed = run(&negotiation).await.unwrap().0.agreed.unwrap().payments;
    let request = airline::GetPlanRequest { negotiation_id: negotiation.id.clone() };
    let led = rig.airline.get_plan(request).await.unwrap().into_inner();
    let request = provider::GetPlanRequest { negotiation_id: negotiation.id, ..Default::default() };
    let followed = rig.provider.get_plan(request).await.unwrap().into_inner();
    let [plan, told_once] = [(led.plan, followed.plan), (led.told_once, followed.told_once)].map(
        |(routing, staffing)| PlanFile::from(routing.unwrap()).with_staffing(&staffing.unwrap()),
    );
    let [costs, told_once] = [&plan, &told_once].map(|plan| {
        let figures = assert_valid(airline, Some(provider), plan).figures.unwrap();
        [figures.airline_cost, figures.provider_cost.unwrap()]
    });
    let paid: f64 = led.payments.iter().map(|payment| payment.amount).sum();
    assert_eq!(
        [followed.payment, listed.iter().map(|payment| payment.amount.amount()).sum()],
        [paid; 2]
    );
    assert!(costs[0] + paid <= told_once[0] * 1.001 + 0.01, "{costs:?} {paid} {told_once:?}");
    assert!(costs[1] - paid <= told_once[1] * 1.001 + 0.01, "{costs:?} {paid} {told_once:?}");
    Agreed { plan, costs, told_once, paid }
}

fn cases(seed: u64) -> (airline::Case, provider::Case) {
    (shuttles(seed, 4, 3), paying(50.0, provider_at(&["HUB", "BASE"], 40)))
}

#[tokio::test]
async fn neither_company_ends_worse_off_than_told_once_and_fewer_are_rostered() {
    let mut saved = 0.0;
    for (airline, provider) in (1..=3).map(cases) {
        let agreed = agree(&airline, &provider).await;
        assert_eq!((agreed.paid, agreed.plan.shifts.len()), (0.0, 4));
        saved += agreed.told_once[1] - agreed.costs[1];
    }
    // One head in one shift, for three days.
    assert!(saved >= 50.0 * 36.0, "{saved}");
}

#[tokio::test]
async fn payments_share_the_gain_equally_within_the_payers_limit() {
    let (mut airline, mut provider) = cases(1);
    (settings(&mut airline).payments, provider.payments) = (up_to(1e9), up_to(1e9));
    let Agreed { costs, told_once, paid, .. } = agree(&airline, &provider).await;
    let gains = [told_once[0] - costs[0] - paid, told_once[1] - costs[1] + paid];
    assert!(
        paid.abs() > 10.0 && (gains[0] - gains[1]).abs() <= 0.001 * told_once[1],
        "{gains:?} {paid}"
    );

    (settings(&mut airline).payments, provider.payments) = (up_to(10.0), up_to(10.0));
    assert!(agree(&airline, &provider).await.paid.abs() <= 10.0);
    provider.payments = None;
    assert_eq!(agree(&airline, &provider).await.paid, 0.0);
}

#[tokio::test]
async fn each_of_several_providers_chooses_its_own_heads() {
    let providers = [("hub", "HUB"), ("base", "BASE")]
        .map(|(name, station)| (name, charging(10.0, paying(50.0, provider_at(&[station], 40)))));
    let [_, plan] = Market::new(providers).await.agree(&cases(1).0).await;
    let chosen =
        Vec::from_iter(plan.shifts.iter().map(|shift| (&*shift.provider, &*shift.station)));
    assert!(
        chosen.len() == 4 && chosen.contains(&("hub", "HUB")) && chosen.contains(&("base", "BASE")),
        "{chosen:?}"
    );
}

/// As if the airline were of a release that has none of the new fields.
#[tokio::test]
async fn an_airline_that_does_not_bargain_is_told_no_amount_and_keeps_the_earlier_rule() {
    let (mut airline, mut provider) = cases(2);
    (settings(&mut airline).payments, provider.payments) = (up_to(1e9), up_to(1e9));
    let mut rig = Rig::new().await;
    let mut negotiation = rig.prepare(&airline, &provider).await;
    let as_released = |message: &mut dyn Any| {
        if let Some(opened) = message.downcast_mut::<airline::OpenResponse>() {
            (opened.bargains, opened.allows_payments) = (false, false);
        }
        if let Some(review) = message.downcast_mut::<provider::ReviewResponse>() {
            let mut steering = review
                .outlook
                .iter_mut()
                .flat_map(|outlook| &mut outlook.stations)
                .filter_map(|station| station.steering.take());
            assert!(steering.all(|steering| steering.bands.is_empty()) && review.stake.is_none());
        }
        Ok(())
    };
    negotiation.peers = Tap::on(&rig, as_released).await.1;
    assert!(run(&negotiation).await.unwrap().0.agreed.unwrap().payments.is_empty());
    assert_eq!(rig.plans(&negotiation.id, &airline, &provider).await[1].shifts.len(), 4);
}
