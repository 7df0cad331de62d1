//! The real coordinator loop and the real services, over a bad network.

use rand::RngExt;
use tailpact_proto::{
    airline::v1 as airline,
    coordinator::v1::{Round, Verdict},
    exchange::v1::Outcome,
    provider::v1 as provider,
};
use tailpact_service_runtime::Store;
use tailpact_test_cases::*;
use tokio::task::JoinSet;

use super::{
    bad_network::{Stops, deliver_delayed, spoil},
    rig::{Rig, solving},
};
use crate::negotiation::Negotiation;

const HISTORIES: u64 = 1000;
/// Retries pause, so many histories go on at once.
const AT_ONCE: u64 = 20;

/// Returns the outcome, and the number of lives that it took.
async fn history(rig: &mut Rig, negotiation: &mut Negotiation, seed: u64) -> (Outcome, usize) {
    let world = spoil(&mut negotiation.peers, seed);
    negotiation.id = format!("history{seed}");
    let mut lives = 0;
    let ending = loop {
        lives += 1;
        let stops = Stops::default();
        {
            // A new life may have other limits, or be stopped from its start.
            let world = &mut *world.lock().unwrap();
            (world.stops, negotiation.max_rounds) = (stops.clone(), world.dice.random_range(1..5));
            [&stops.cancel, &stops.deadline]
                .get(world.dice.random_range(0..6))
                .filter(|_| lives > 1)
                .inspect(|stop| stop.cancel());
        }
        let report = |round: Round, _: &_| {
            let stood = &mut world.lock().unwrap().stood;
            *stood = (*stood).max(if round.verdict() == Verdict::Stands { round.round } else { 0 });
        };
        let life = negotiation.rounds(stops.cancel.cancelled(), stops.deadline.cancelled(), report);
        if let Some(ending) = stops.kill.run_until_cancelled(life).await {
            break ending.unwrap_or_else(|status| panic!("history {seed}: {status}"));
        }
    };
    deliver_delayed(&world).await;

    let negotiation_id = negotiation.id.clone();
    let led = rig
        .airline
        .get_plan(airline::GetPlanRequest { negotiation_id: negotiation_id.clone() })
        .await
        .unwrap()
        .into_inner();
    let followed = rig
        .provider
        .get_plan(provider::GetPlanRequest { negotiation_id, ..Default::default() })
        .await
        .unwrap()
        .into_inner();
    let conclusion = ending.conclusion;
    assert_eq!([led.conclusion, followed.conclusion], [Some(conclusion); 2], "history {seed}");
    assert_eq!(
        [led.rounds.len(), followed.rounds.len()],
        [conclusion.rounds as usize; 2],
        "history {seed}"
    );
    assert_eq!(conclusion.agreed_round, world.lock().unwrap().stood, "history {seed}");
    let agreed = ending.agreed.map(|agreed| {
        Vec::from_iter(agreed.proposal.visits.iter().map(|visit| Some(visit.due.into())))
    });
    assert_eq!(
        led.plan.map(|plan| Vec::from_iter(plan.visits.iter().map(|visit| visit.due))),
        agreed,
        "history {seed}"
    );
    assert_eq!(
        followed.plan.map(|plan| Vec::from_iter(plan.visits.iter().map(|visit| visit.due))),
        agreed,
        "history {seed}"
    );
    (conclusion.outcome(), lives)
}

#[tokio::test(flavor = "multi_thread")]
async fn whatever_happens_both_companies_end_on_the_last_round_that_stood() {
    // One check, whose due time moves in round 2. Round 3 is the equilibrium.
    let mut airline = empty_airline();
    add_aircraft(&mut airline, "T", "HUB").takeoffs = 10;
    add_flight(&mut airline, "A", ("HUB", 900), ("BASE", 960), &[0]);
    let worker = |first: u64| {
        let airline = airline.clone();
        async move {
            let mut solving = solving();
            solving.threads = 1;
            let stores = [
                Store::in_memory("airline").await.unwrap(),
                Store::in_memory("provider").await.unwrap(),
            ];
            let mut rig = Rig::on(solving, stores).await;
            let mut negotiation = rig.prepare(&airline, &provider_at(&["HUB"], 10)).await;
            let mut ends = Vec::new();
            for seed in (first..HISTORIES).step_by(AT_ONCE as usize) {
                ends.push(history(&mut rig, &mut negotiation, seed).await);
            }
            ends
        }
    };
    let ends = JoinSet::from_iter((0..AT_ONCE).map(worker)).join_all().await.concat();
    for outcome in
        [Outcome::Equilibrium, Outcome::RoundLimit, Outcome::TimeLimit, Outcome::Cancelled]
    {
        let resumed = ends.iter().filter(|end| end.0 == outcome && end.1 > 1).count();
        assert!(resumed >= 10, "only {resumed} resumed histories end in {outcome:?}");
    }
}
