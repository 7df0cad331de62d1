//! Plans that leave flights open.

use tailpact_proto::exchange::v1::SolveOptions;
use tailpact_test_cases::*;
use tonic::Code;

use super::{
    rig::{Rig, run},
    routing_rules::solved,
};

#[tokio::test]
async fn a_partial_plan_leaves_the_fewest_flights_open_and_can_be_negotiated() {
    let (mut rig, mut case) = (Rig::new().await, shuttles(1, 4, 4));
    // T2 is alone at BASE, and misses the second day.
    case.outages.push(outage("T2", "", 1600, 2800));
    let status = rig.route(&case, SolveOptions::default()).await.unwrap_err();
    assert!(matches!(status.code(), Code::FailedPrecondition | Code::NotFound), "{status}");
    settings(&mut case).partial = true;
    let provider = provider_at(&["HUB", "BASE"], 30);
    let negotiation = rig.prepare(&case, &provider).await;
    run(&negotiation).await.unwrap();
    for plan in rig.plans(&negotiation.id, &case, &provider).await {
        assert_eq!(plan.open_flights.len(), 4);
    }
}

#[tokio::test]
async fn an_aircraft_too_few_leaves_open_the_shortest_way_out_of_the_schedule() {
    let (mut rig, mut case) = (Rig::new().await, shuttles(1, 9, 4));
    // Nobody is at REMOTE, and only a spare aircraft at HUB could fly the last flight.
    add_flight(&mut case, "STRAY", ("REMOTE", 10), ("HUB", 100), &[0; 4]);
    add_flight(&mut case, "EXTRA", ("HUB", 200), ("REMOTE", 290), &[0; 4]);
    settings(&mut case).partial = true;
    assert_eq!(solved(&mut rig, &case).await.open_flights, ["STRAY", "EXTRA"]);
}
