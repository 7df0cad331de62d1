//! The loop ends, keeps its promises, and stands up to peers that do not.

use std::any::Any;

use tailpact_input_files::PlanFile;
use tailpact_proto::{
    airline::v1 as airline,
    coordinator::v1::Verdict,
    exchange::v1::{Answer, Outcome},
    provider::v1 as provider,
};
use tailpact_test_cases::*;
use tonic::{Code, Status};

use super::{
    rig::{Rig, run},
    tap::Tap,
};

#[tokio::test]
async fn generated_cases_reach_an_equilibrium_with_neither_side_worse_off() {
    let mut rig = Rig::new().await;
    for seed in 0..4 {
        let (mut airline, mut provider) =
            (shuttles(seed, 6, 10), provider_at(&["HUB", "BASE"], 12 + 4 * seed as i32));
        let hub = &mut provider.stations[0];
        hub.time_zone = "America/St_Johns".into();
        hub.shifts.push(shift("04:00", 9));
        hub.shifts.push(shift("15:00", 30));
        hub.shifts[2].cost_factor = Some(1.25);
        hub.bays = Some(2 + seed as i32 % 2);
        if seed % 2 == 0 {
            settings(&mut airline).scenario_weights = (1..=10).map(f64::from).collect();
        }
        let negotiation = rig.prepare(&airline, &provider).await;
        let (ending, rounds) = run(&negotiation).await.unwrap();
        assert_eq!(ending.conclusion.outcome(), Outcome::Equilibrium);
        let last = rounds.last().unwrap();
        assert_eq!(
            (last.airline_changed, last.provider_changed, last.ready_changed),
            (false, false, 0)
        );
        let [non_joint, agreed] = rig.plans(&negotiation.id, &airline, &provider).await;
        assert!(
            agreed.provider.unwrap().provider_cost < non_joint.provider.unwrap().provider_cost,
            "seed {seed}"
        );
    }
}

#[tokio::test]
async fn the_agreement_does_not_depend_on_the_threads() {
    // Enough aircraft for the search to deal them into groups.
    let (airline, provider) = (shuttles(1, 32, 4), provider_at(&["HUB", "BASE"], 110));
    let mut rig = Rig::new().await;
    let mut plans = Vec::new();
    for (seed, threads) in [(5, 1), (5, 3)] {
        let mut negotiation = rig.prepare(&airline, &provider).await;
        (negotiation.options.seed, negotiation.options.threads, negotiation.max_rounds) =
            (Some(seed), Some(threads), 2);
        run(&negotiation).await.unwrap();
        plans.push(
            serde_json::to_string(&rig.plans(&negotiation.id, &airline, &provider).await).unwrap(),
        );
    }
    assert!(plans[0] == plans[1]);
}

#[tokio::test]
async fn a_case_that_needs_no_check_agrees_on_none() {
    let (mut airline, provider) = (shuttles(1, 2, 3), provider_at(&["HUB"], 10));
    check(&mut airline).max_takeoffs = Some(100);
    let mut rig = Rig::new().await;
    let negotiation = rig.prepare(&airline, &provider).await;
    assert_eq!(run(&negotiation).await.unwrap().0.conclusion.outcome(), Outcome::Equilibrium);
    assert!(rig.plans(&negotiation.id, &airline, &provider).await[1].visits.is_empty());
}

#[tokio::test]
async fn after_a_refusal_the_airline_goes_elsewhere_or_says_why_it_cannot() {
    let mut airline = empty_airline();
    check(&mut airline).stations.push("BASE".into());
    add_aircraft(&mut airline, "T", "HUB").takeoffs = 9;
    add_flight(&mut airline, "A", ("HUB", 600), ("BASE", 660), &[30]);
    add_flight(&mut airline, "B", ("BASE", 1150), ("HUB", 1200), &[0]);
    let mut rig = Rig::new().await;

    let mut provider = provider_at(&["HUB", "BASE"], 10);
    provider.stations[0].bays = Some(0);
    let negotiation = rig.prepare(&airline, &provider).await;
    let (ending, rounds) = run(&negotiation).await.unwrap();
    assert_eq!(
        (rounds[0].verdict(), ending.conclusion.outcome()),
        (Verdict::Refused, Outcome::Equilibrium)
    );
    assert!(rounds[0].refusals[0].proved);
    assert_eq!(rig.plans(&negotiation.id, &airline, &provider).await[1].visits[0].station, "BASE");

    // A station that the provider lacks is never proposed.
    let negotiation = rig.prepare(&airline, &provider_at(&["BASE"], 10)).await;
    assert_eq!(run(&negotiation).await.unwrap().1[0].verdict(), Verdict::Stands);

    let negotiation = rig.prepare(&airline, &provider_at(&["HUB", "BASE"], 4)).await;
    assert_eq!(run(&negotiation).await.err().unwrap().code(), Code::FailedPrecondition);
    let failure = rig
        .airline
        .get_plan(airline::GetPlanRequest { negotiation_id: negotiation.id })
        .await
        .unwrap()
        .into_inner()
        .failure;
    assert!(
        failure.contains("cannot do a check of this workload") && failure.contains("tail \"T\""),
        "{failure}"
    );
}

/// Runs a small negotiation through a tap, and checks the plans if it ends.
async fn tampered(
    max_rounds: u32,
    script: impl FnMut(&mut dyn Any) -> Result<(), Status> + Send + 'static,
) -> Result<(Outcome, u32, u32), Status> {
    Ok(tampered_with_plans(max_rounds, script).await?.0)
}

async fn tampered_with_plans(
    max_rounds: u32,
    script: impl FnMut(&mut dyn Any) -> Result<(), Status> + Send + 'static,
) -> Result<((Outcome, u32, u32), [PlanFile; 2]), Status> {
    let (airline, provider) = (shuttles(3, 4, 5), provider_at(&["HUB", "BASE"], 18));
    let mut rig = Rig::new().await;
    let mut negotiation = rig.prepare(&airline, &provider).await;
    (negotiation.peers, negotiation.max_rounds) = (Tap::on(&rig, script).await.1, max_rounds);
    let conclusion = run(&negotiation).await?.0.conclusion;
    let plans = rig.plans(&negotiation.id, &airline, &provider).await;
    Ok(((conclusion.outcome(), conclusion.rounds, conclusion.agreed_round), plans))
}

#[tokio::test]
async fn a_side_that_never_comes_to_rest_is_stopped_at_the_round_limit() {
    let restless = |message: &mut dyn Any| {
        if let Some(review) = message.downcast_mut::<provider::ReviewResponse>() {
            review.plan_changed = true;
        }
        Ok(())
    };
    assert_eq!(tampered(30, restless).await.unwrap(), (Outcome::RoundLimit, 30, 30));
}

#[tokio::test]
async fn arrivals_that_go_round_in_a_circle_end_in_an_error() {
    let mut flips = 0;
    let circling = move |message: &mut dyn Any| {
        if let Some(retimed) = message.downcast_mut::<airline::RetimeResponse>() {
            flips += 1;
            retimed.proposal.as_mut().unwrap().visits[0].landed_minutes[0] += flips % 2;
        }
        Ok(())
    };
    assert!(tampered(5, circling).await.unwrap_err().message().contains("did not settle"));
}

#[tokio::test]
async fn a_provider_that_declines_everything_new_keeps_the_non_joint_plan() {
    let mut first = None;
    let mut is_first = true;
    let stubborn = move |message: &mut dyn Any| {
        if let Some(request) = message.downcast_ref::<provider::AnswerRequest>() {
            let dues: Vec<_> =
                request.proposal.as_ref().unwrap().visits.iter().map(|visit| visit.due).collect();
            is_first = *first.get_or_insert(dues.clone()) == dues;
        } else if let Some(review) = message.downcast_mut::<provider::ReviewResponse>() {
            review.accepts = is_first;
        }
        Ok(())
    };
    let text = |plans: [PlanFile; 2]| plans.map(|plan| serde_json::to_string(&plan).unwrap());
    let ((outcome, rounds, _), plans) = tampered_with_plans(50, stubborn).await.unwrap();
    let [non_joint, agreed] = text(plans);
    assert!(outcome == Outcome::Equilibrium && rounds > 2, "{outcome:?} after {rounds}");
    assert_eq!(agreed, non_joint);
    // It is the declining that keeps it.
    assert_ne!(text(tampered_with_plans(50, |_| Ok(())).await.unwrap().1)[1], non_joint);
}

#[tokio::test]
async fn replies_that_are_lost_change_nothing() {
    let mut count = 0;
    let lossy = move |_: &mut dyn Any| {
        count += 1;
        if count % 14 == 0 { Err(Status::unavailable("lost")) } else { Ok(()) }
    };
    assert_eq!(tampered(50, lossy).await.unwrap(), tampered(50, |_| Ok(())).await.unwrap());
}

#[tokio::test]
async fn a_malformed_answer_is_named() {
    type Spoil = fn(&mut Answer);
    let spoilers: [(&str, Spoil); 5] = [
        ("is not answered", |answer| drop(answer.releases.pop())),
        ("answered twice", |answer| answer.releases.push(answer.releases[0].clone())),
        ("no visit of \"X\"", |answer| answer.releases[0].tail = "X".into()),
        ("6 values for 5 scenarios", |answer| answer.releases[0].ready_minutes.push(500)),
        ("must be from 0", |answer| answer.releases[0].ready_minutes[0] = i32::MAX),
    ];
    for (cause, spoil) in spoilers {
        let script = move |message: &mut dyn Any| {
            if let Some(response) = message.downcast_mut::<provider::AnswerResponse>() {
                spoil(response.answer.as_mut().unwrap());
            }
            Ok(())
        };
        let status = tampered(5, script).await.unwrap_err();
        assert!(
            status.message().starts_with("the provider at") && status.message().contains(cause),
            "{status}"
        );
    }
}
