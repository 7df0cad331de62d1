//! Moves in time: alone, negotiated, with the other features, and as the checker judges them.

use tailpact_proto::airline::v1 as airline;
use tailpact_test_cases::*;
use tonic::Code;

use super::{
    rig::{Rig, run},
    routing_rules::{broken, crossing, fix, solved},
};

fn retiming(case: &mut airline::Case) -> &mut airline::RetimingSettings {
    let usual = airline::RetimingSettings {
        earlier_minutes: Some(10),
        later_minutes: Some(10),
        cost_per_minute: Some(5.0),
        ..Default::default()
    };
    settings(case).retiming.get_or_insert(usual)
}

fn window(flight: &str, airport: &str) -> airline::Window {
    airline::Window {
        flight: flight.into(),
        airport: airport.into(),
        earlier_minutes: Some(0),
        later_minutes: Some(5),
    }
}

fn curfew(airport: &str, from: i32, until: i32) -> airline::Curfew {
    let [start, end] =
        [from, until].map(|minutes| at(minutes).timestamp().strftime("%H:%M").to_string());
    airline::Curfew { airport: airport.into(), start, end, time_zone: "UTC".into() }
}

/// Twice over two days, IN is late and OUT follows it with no slack.
fn tight() -> airline::Case {
    let mut case = empty_airline();
    add_aircraft(&mut case, "P", "WEST");
    for (day, late) in [(1, 60), (2, 5)] {
        add_flight(
            &mut case,
            &format!("IN-{day}"),
            ("WEST", 1440 * day),
            ("HUB", 1440 * day + 60),
            &[late],
        );
        add_flight(
            &mut case,
            &format!("OUT-{day}"),
            ("HUB", 1440 * day + 90),
            ("WEST", 1440 * day + 150),
            &[0],
        );
    }
    retiming(&mut case);
    case
}

#[tokio::test]
async fn each_rule_changes_the_moves_and_its_breach_is_caught() {
    type Edit = fn(&mut airline::Case);
    let rules: [(Edit, &str); 9] = [
        (|case| settings(case).retiming = None, "retiming_window"),
        (|case| retiming(case).step_minutes = Some(4), "retiming_window"),
        (|case| retiming(case).not_before = Some(at(1435).into()), "retiming_window"),
        (|case| case.windows.push(window("OUT-1", "")), "retiming_window"),
        (|case| case.windows.push(window("", "hub")), "retiming_window"),
        (|case| retiming(case).budget_minutes = Some(20), "retiming_budget"),
        (|case| retiming(case).same_every_day = true, "same_every_day"),
        (|case| case.curfews.push(curfew("WEST", 1400, 1435)), "curfew"),
        (
            |case| {
                case.transfers.push(airline::Transfer {
                    inbound: "OUT-1".into(),
                    outbound: "IN-2".into(),
                    minutes: Some(1290),
                })
            },
            "transfer",
        ),
    ];
    let mut rig = Rig::new().await;
    let free = solved(&mut rig, &tight()).await;
    assert_eq!(
        (free.retimed["IN-1"], free.retimed["OUT-1"], free.airline.unwrap().retiming_cost),
        (-10, 10, Some(125.0))
    );
    for (index, (add, rule)) in rules.into_iter().enumerate() {
        let mut case = tight();
        add(&mut case);
        assert_ne!(solved(&mut rig, &case).await.retimed, free.retimed, "rule {index}");
        let breaches = broken(&case, &free);
        assert!(
            !breaches.is_empty() && breaches.iter().all(|&broken| broken == rule),
            "rule {index}: {breaches:?}"
        );
    }
}

#[tokio::test]
async fn a_move_makes_room_for_a_check_that_only_the_provider_is_fast_enough_for() {
    // The night has 350 minutes. A check needs 360, and spares the one that would delay the last flight.
    let mut case = empty_airline();
    check(&mut case).max_takeoffs = Some(3);
    check(&mut case).workload_hours = Some(20.0);
    add_aircraft(&mut case, "P", "WEST").takeoffs = 1;
    check(&mut case).stations.push("BASE".into());
    add_flight(&mut case, "A", ("WEST", 100), ("HUB", 200), &[0]);
    add_flight(&mut case, "B", ("HUB", 550), ("BASE", 650), &[600]);
    add_flight(&mut case, "C", ("BASE", 1130), ("WEST", 1200), &[0]);
    retiming(&mut case);
    let (mut rig, provider) = (Rig::new().await, provider_at(&["HUB", "BASE"], 20));
    let negotiation = rig.prepare(&case, &provider).await;
    run(&negotiation).await.unwrap();
    let plans = rig.plans(&negotiation.id, &case, &provider).await;
    assert_eq!(plans.each_ref().map(|plan| plan.visits[0].station.as_str()), ["BASE", "HUB"]);
    let shift = |name: &str| plans[1].retimed.get(name).copied().unwrap_or(0);
    assert!(
        shift("B") - shift("A") >= 10 && plans[1].visits[0].arrival == Some(at(200 + shift("A")))
    );
}

#[tokio::test]
async fn it_saves_in_a_negotiation_beside_a_programme_rules_and_open_flights() {
    let (mut programme, mut ruled) = (shuttles(2, 3, 4), crossing());
    set_programme(&mut programme, nested_checks(2.5, 14));
    fix(&mut ruled, "EARLY", "P");
    ruled.slots.push(slot("P", "NORTH", 405, 995));
    ruled.outages.push(outage("Q", "SOUTH", 500, 600));
    let mut partial = shuttles(3, 3, 4);
    settings(&mut partial).partial = true;
    partial.outages.push(outage("T0", "", 0, 1440));
    let usual = provider_at(&["HUB", "BASE", "NORTH", "SOUTH"], 20);
    let mut rig = Rig::new().await;
    for (index, (mut case, provider)) in [
        (shuttles(1, 4, 4), &usual),
        (programme, &licensed_provider(20, 4, 2)),
        (ruled, &usual),
        (partial, &usual),
    ]
    .into_iter()
    .enumerate()
    {
        let mut costs = Vec::new();
        for _ in 0..2 {
            let negotiation = rig.prepare(&case, provider).await;
            run(&negotiation).await.unwrap();
            let [_, plan] = rig.plans(&negotiation.id, &case, provider).await;
            costs.push((plan.open_flights.len(), plan.airline.unwrap().airline_cost));
            retiming(&mut case);
        }
        assert!(costs[1] < costs[0], "case {index}: {costs:?}");
    }
}

#[tokio::test]
async fn the_bound_refuses_it() {
    let source = Some(airline::solve_request::Source::Case(tight()));
    let refusal = Rig::new()
        .await
        .airline
        .solve(airline::SolveRequest { source, bound: true, ..Default::default() })
        .await
        .unwrap_err();
    assert!(refusal.code() == Code::Unimplemented && refusal.message().contains("retiming"));
}
