//! The airline's solver against every routing of small cases, each priced by the checker.

use rand::RngExt;
use tailpact_proto::{airline::v1 as airline, exchange::v1::SolveOptions};
use tailpact_test_cases::*;
use tonic::Code;

use super::{
    brute_force::{best_routing, rank},
    rig::Rig,
};

/// Three aircraft with three legs each among three airports, so that they often meet.
pub(super) fn generate(seed: u64) -> airline::Case {
    const AIRPORTS: [&str; 4] = ["HUB", "HUB", "BASE", "AWAY"];
    let (mut rng, mut case) = (rng(seed), empty_airline());
    let rules = check(&mut case);
    rules.stations.push("BASE".into());
    (rules.standard_minutes, rules.shortest_minutes) = (Some(90), None);
    rules.fee = Some([0.0, 300.0][rng.random_range(0..2)]);
    rules.max_takeoffs = Some(rng.random_range(2..6));
    rules.max_flying_hours = Some(f64::from(rng.random_range(3..7)));
    rules.max_days = Some(f64::from(rng.random_range(2..5)) / 4.0);
    if rng.random() {
        settings(&mut case).scenario_weights = vec![1.0, 2.0, 7.0];
    }
    match seed % 8 {
        6 => settings(&mut case).set_delay_model(airline::DelayModel::Accumulating),
        7 => check(&mut case).min_visits = 1,
        _ => {}
    }
    for index in 0..3 {
        let fleet = if index == 2 && rng.random_bool(0.3) { "E190" } else { "A320" };
        let mut airport = AIRPORTS[rng.random_range(0..4)];
        let aircraft = add_aircraft(&mut case, &format!("T{index}"), airport);
        (aircraft.fleet, aircraft.takeoffs, aircraft.flying_minutes) =
            (fleet.into(), rng.random_range(0..3), rng.random_range(0..100));
        aircraft.last_check = Some(at(-rng.random_range(0..300)).into());
        let mut clock = rng.random_range(0..150);
        for leg in 0..if rng.random_bool(0.1) { 0 } else { 3 } {
            let (next, arrival) =
                (AIRPORTS[rng.random_range(0..4)], clock + rng.random_range(40..80));
            let delays = [(); 3].map(|()| rng.random_range(-15..120));
            add_flight(
                &mut case,
                &format!("F{index}{leg}"),
                (airport, clock),
                (next, arrival),
                &delays,
            )
            .fleet = fleet.into();
            (airport, clock) = (next, arrival + rng.random_range(30..170));
        }
    }
    case
}

#[tokio::test]
async fn the_solver_finds_the_best_routing_and_never_denies_one_that_exists() {
    let mut rig = Rig::new().await;
    let (mut with_visits, mut proved_impossible) = (0, 0);
    for seed in 0..96 {
        let case = generate(seed);
        let best = best_routing(&case);
        match rig.route(&case, SolveOptions::default()).await {
            Ok(plan) => {
                assert_eq!(Some(rank(&plan)), best, "seed {seed}");
                with_visits += usize::from(!plan.visits.is_empty());
            }
            Err(status) => {
                assert_eq!(best, None, "seed {seed}: {status}");
                proved_impossible += usize::from(status.code() == Code::FailedPrecondition);
            }
        }
    }
    assert!(with_visits >= 25 && proved_impossible >= 3, "{with_visits} {proved_impossible}");
}
