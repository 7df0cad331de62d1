//! Booked slots at the provider, and where one plan hands over to the next.

use tailpact_proto::{airline::v1 as airline, exchange::v1::SolveOptions};
use tailpact_test_cases::*;

use super::{
    rig::{Rig, run},
    routing_rules::{broken, crossing, end, fix, outline, solved},
};

#[tokio::test]
async fn a_slot_is_proposed_from_its_start_to_its_end() {
    let (mut rig, mut case) = (Rig::new().await, crossing());
    case.delays[3].minutes = vec![230];
    case.slots.push(slot("P", "SOUTH", 500, 900));
    let (mut plan, proposal) = rig.route(&case, SolveOptions::default()).await.unwrap();
    let visit = &proposal.visits[0];
    assert_eq!((visit.arrival, visit.due), (Some(at(500).into()), Some(at(900).into())));
    assert_eq!((&visit.landed_minutes[..], visit.deadline), (&[30][..], visit.due));
    (plan.visits[0].team, plan.visits[0].start) = (Some(10), Some(at(601)));
    assert_eq!(broken(&case, &plan), ["slot"]);
    plan.visits[0].start = Some(at(545));
    plan.visits[0].due = at(1000);
    assert_eq!(broken(&case, &plan), ["slot"]);
}

#[tokio::test]
async fn a_slot_that_the_provider_refuses_ends_the_negotiation_with_the_reason() {
    let (mut rig, mut case) = (Rig::new().await, crossing());
    case.slots.push(slot("P", "SOUTH", 500, 900));
    let negotiation = rig.prepare(&case, &provider_at(&["NORTH"], 20)).await;
    assert!(run(&negotiation).await.is_err());
    let request = airline::GetPlanRequest { negotiation_id: negotiation.id };
    let failure = rig.airline.get_plan(request).await.unwrap().into_inner().failure;
    assert!(failure.contains("refuses the slot of tail \"P\" at \"SOUTH\""), "{failure}");
}

#[tokio::test]
async fn a_visit_that_takes_the_room_of_a_slot_gives_way() {
    let (mut rig, mut case, mut provider) =
        (Rig::new().await, empty_airline(), provider_at(&["HUB"], 20));
    provider.stations[0].bays = Some(1);
    check(&mut case).set_late_ready(airline::LateReady::Forbidden);
    add_aircraft(&mut case, "P", "HUB");
    add_aircraft(&mut case, "Q", "HUB").takeoffs = 8;
    add_flight(&mut case, "OUT", ("HUB", 480), ("AWAY", 540), &[0]);
    add_flight(&mut case, "BACK", ("AWAY", 600), ("HUB", 660), &[100]);
    add_flight(&mut case, "ON", ("HUB", 1140), ("AWAY", 1200), &[0]);
    ["OUT", "ON"].into_iter().for_each(|flight| fix(&mut case, flight, "Q"));
    case.slots.push(slot("P", "HUB", 100, 500));
    assert!(solved(&mut rig, &case).await.visits.iter().all(|visit| visit.after.is_none()));
    let negotiation = rig.prepare(&case, &provider).await;
    run(&negotiation).await.unwrap();
    let [_, plan] = rig.plans(&negotiation.id, &case, &provider).await;
    assert_eq!(plan.visits[1].after.as_deref(), Some("BACK"));
}

#[tokio::test]
async fn what_is_booked_for_another_plan_is_passed_over_and_zeros_free_a_tail() {
    let (mut rig, mut case) = (Rig::new().await, crossing());
    case.slots = vec![slot("P", "NORTH", -900, 0), slot("P", "NORTH", 2000, 2500)];
    case.outages.push(outage("Q", "SOUTH", 1500, 1600));
    let time = Some(at(1500).into());
    settings(&mut case).end =
        Some(airline::EndSettings { time, days_left: Some(3.0), ..Default::default() });
    end(&mut case, "P").days_left = Some(0.0);
    assert_eq!(outline(&solved(&mut rig, &case).await), "Q Q@NORTH");
}

#[tokio::test]
async fn a_last_check_must_fit_before_the_next_plan_takes_over() {
    let (mut rig, mut case) = (Rig::new().await, crossing());
    check(&mut case).stations.push("WEST".into());
    end(&mut case, "P").takeoffs_left = Some(10);
    let free = solved(&mut rig, &case).await;
    assert_eq!((outline(&free), free.visits[0].due), ("Q P@WEST".into(), at(1580)));
    settings(&mut case).end.get_or_insert_default().time = Some(at(1579).into());
    assert_eq!(broken(&case, &free), ["ground_time", "due"]);
    let status = rig.route(&case, SolveOptions::default()).await.unwrap_err();
    assert!(status.message().contains("(end_counters)"), "{status}");
}
