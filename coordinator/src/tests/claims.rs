//! A status or a message says only what is known.

use std::{any::Any, time::Duration};

use tailpact_proto::{airline::v1 as airline, exchange::v1::Outcome, provider::v1 as provider};
use tailpact_service_runtime::Store;
use tailpact_test_cases::*;
use tonic::Code;

use super::{
    rig::{Rig, run, solving},
    tap::Tap,
};

#[tokio::test]
async fn searches_that_a_time_limit_starved_end_in_no_equilibrium() {
    let mut hurried = solving();
    hurried.time_limit = Some(Duration::from_micros(1));
    let stores =
        [Store::in_memory("airline").await.unwrap(), Store::in_memory("provider").await.unwrap()];
    let (mut rig, mut airline) = (Rig::on(hurried, stores).await, shuttles(1, 4, 5));
    check(&mut airline).max_takeoffs = Some(100);
    let negotiation = rig.prepare(&airline, &provider_at(&["HUB"], 10)).await;
    let (ending, rounds) = run(&negotiation).await.unwrap();
    assert!(!rounds.last().unwrap().airline_changed);
    assert_eq!(ending.conclusion.outcome(), Outcome::TimeLimit);
}

#[tokio::test]
async fn only_a_proved_refusal_of_a_slot_gives_no_plan_exists() {
    let mut airline = empty_airline();
    for tail in ["P", "Q"] {
        add_aircraft(&mut airline, tail, "HUB");
        airline.slots.push(airline::Slot {
            tail: tail.into(),
            station: "HUB".into(),
            start: Some(at(100).into()),
            end: Some(at(600).into()),
            ..Default::default()
        });
    }
    add_flight(&mut airline, "A", ("HUB", 900), ("BASE", 960), &[0]);
    let mut rig = Rig::new().await;
    for (proved, code, words) in [
        (true, Code::FailedPrecondition, "no plan exists"),
        (false, Code::NotFound, "one may exist"),
    ] {
        let mut negotiation = rig.prepare(&airline, &provider_at(&["HUB"], 10)).await;
        let script = move |message: &mut dyn Any| {
            let answers = message
                .downcast_mut::<provider::AnswerResponse>()
                .and_then(|response| response.answer.as_mut());
            for refusal in answers.into_iter().flat_map(|answer| &mut answer.refusals) {
                assert!(refusal.proved);
                (refusal.proved, refusal.reason) = (proved, "no room".into());
            }
            Ok(())
        };
        negotiation.peers = Tap::on(&rig, script).await.1;
        let status = run(&negotiation).await.err().unwrap();
        assert!(status.code() == code && status.message().contains(words), "{status}");
    }
}

#[tokio::test]
async fn a_limit_that_binary_cannot_hold_is_the_one_that_was_written() {
    let mut rig = Rig::new().await;
    for (over, flyable) in [(0, true), (1, false)] {
        let mut airline = empty_airline();
        (check(&mut airline).max_days, check(&mut airline).max_flying_hours) =
            (Some(4.1), Some(4.1));
        add_aircraft(&mut airline, "T", "AWAY").last_check = Some(at(846 - 5904 - over).into());
        add_flight(&mut airline, "A", ("AWAY", 600), ("HUB", 846), &[0]);
        assert_eq!(rig.route(&airline, Default::default()).await.is_ok(), flyable);
    }

    let (mut airline, mut provider) = (shuttles(1, 2, 1), provider_at(&["HUB", "BASE"], 50));
    (check(&mut airline).workload_hours, provider.team_cost) = (Some(8.3), [(2, 100.0)].into());
    let negotiation = rig.prepare(&airline, &provider).await;
    run(&negotiation).await.unwrap();
    rig.plans(&negotiation.id, &airline, &provider).await;
    let staffed = rig
        .provider
        .get_plan(provider::GetPlanRequest { negotiation_id: negotiation.id, ..Default::default() })
        .await;
    let visit = &staffed.unwrap().into_inner().plan.unwrap().visits[0];
    assert_eq!(visit.end.unwrap().seconds - visit.start.unwrap().seconds, 249 * 60);
}
