//! Cases small enough to work out on paper. The solvers and the checker must both give the figures.

use tailpact_proto::{airline::v1 as airline, exchange::v1::SolveOptions};
use tailpact_test_cases::*;

use super::rig::{Rig, run};

#[tokio::test]
async fn delay_is_passed_on_absorbed_and_charged_by_tier() {
    let mut case = empty_airline();
    add_aircraft(&mut case, "T", "HUB");
    add_flight(&mut case, "A", ("HUB", 0), ("AWAY", 60), &[25, 26, -10]);
    add_flight(&mut case, "B", ("AWAY", 100), ("HUB", 160), &[0, -6, 40]);
    add_flight(&mut case, "C", ("HUB", 195), ("AWAY", 255), &[0, 0, 500]);
    // With slacks of 10 and 5, B inherits 15, 16, 0 and C inherits 10, 5, 35.
    let (plan, _) = Rig::new().await.route(&case, SolveOptions::default()).await.unwrap();
    let costs = plan.airline.unwrap();
    assert_eq!(costs.propagated_minutes, Some(27.0));
    assert_eq!(
        costs.delay_cost,
        Some(((15 + 10 + 5) * 75 + (16 + 35) * 125) as f64 / 3.0)
            .map(|cost| (cost * 100.0).round() / 100.0)
    );
}

#[tokio::test]
async fn a_check_takes_the_standard_time_from_landing_or_from_the_scheduled_arrival() {
    let mut case = empty_airline();
    check(&mut case).fee = Some(1000.0);
    add_aircraft(&mut case, "T", "AWAY").takeoffs = 9;
    add_flight(&mut case, "A", ("AWAY", 0), ("HUB", 60), &[-20, 30]);
    add_flight(&mut case, "B", ("HUB", 550), ("AWAY", 600), &[0, 0]);
    // Ready at 540 and 570, so B inherits 0 and 20.
    let (plan, proposal) = Rig::new().await.route(&case, SolveOptions::default()).await.unwrap();
    assert_eq!(plan.airline.unwrap().airline_cost, Some(1000.0 + 20.0 * 125.0 / 2.0));
    assert_eq!((plan.visits[0].due, &proposal.visits[0].landed_minutes), (at(540), &vec![0, 30]));
}

/// One aircraft that needs a check before each of its last two flights.
pub(super) fn two_checks() -> airline::Case {
    let mut case = empty_airline();
    check(&mut case).max_takeoffs = Some(1);
    add_aircraft(&mut case, "T", "AWAY");
    add_flight(&mut case, "A", ("AWAY", 0), ("HUB", 60), &[0, 200]);
    add_flight(&mut case, "B", ("HUB", 560), ("HUB", 620), &[0, 100]);
    add_flight(&mut case, "C", ("HUB", 1120), ("AWAY", 1180), &[0, 0]);
    case
}

#[tokio::test]
async fn a_late_release_delays_the_next_flight_and_the_next_visit() {
    let (airline, mut provider) = (two_checks(), provider_at(&["HUB"], 10));
    provider.team_cost = [(8, 870.0)].into();
    // A check takes 45 + 375 minutes. In the second scenario A lands at 260 and is ready at 680, so B
    // inherits 120 and lands at 840. It is ready at 1260, so C inherits 140.
    let mut rig = Rig::new().await;
    let negotiation = rig.prepare(&airline, &provider).await;
    run(&negotiation).await.unwrap();
    let [non_joint, agreed] = rig.plans(&negotiation.id, &airline, &provider).await;
    for (plan, minutes_late) in [(non_joint, 140.0 + 160.0), (agreed, 120.0 + 140.0)] {
        assert_eq!(plan.airline.unwrap().airline_cost, Some(260.0 * 125.0 / 2.0));
        assert_eq!(
            plan.provider.unwrap().provider_cost,
            Some(2.0 * 870.0 + 100.0 * minutes_late / 2.0)
        );
    }
}

#[test]
fn a_late_aircraft_waits_for_the_one_that_took_its_workers() {
    let (mut airline, mut provider) = (empty_airline(), provider_at(&["HUB"], 10));
    provider.stations[0].shifts.push(shift("06:00", 10));
    provider.stations[0].shifts[1].cost_factor = Some(1.5);
    for (tail, inbound, outbound, delay) in [("T", "A", "B", 400), ("U", "C", "D", 0)] {
        add_aircraft(&mut airline, tail, "AWAY");
        add_flight(&mut airline, inbound, ("AWAY", 0), ("HUB", 60), &[delay]);
        add_flight(&mut airline, outbound, ("HUB", 900), ("AWAY", 960), &[0]);
    }
    let visits = vec![
        visit("T", "HUB", Some("A"), 900, Some((10, 105))),
        visit("U", "HUB", Some("C"), 900, Some((10, 405))),
    ];
    // T could begin at 505, but U works from 405 to 705. T is ready at 1005.
    let plan = plan(&[("T", &["A", "B"]), ("U", &["C", "D"])], visits);
    let figures = assert_valid(&airline, Some(&provider), &plan).figures.unwrap();
    assert_eq!(figures.airline_cost, 105.0 * 125.0);
    assert_eq!((figures.labour_cost, figures.late_cost), (Some(1020.0 * 2.5), Some(105.0 * 100.0)));
}
