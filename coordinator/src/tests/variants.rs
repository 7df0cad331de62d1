//! The paper's variants: each changes the plan or its price, with either solver, and the checker
//! catches a plan that was made without it.

use tailpact_checker::Checker;
use tailpact_input_files::PlanFile;
use tailpact_proto::{
    airline::v1 as airline, exchange::v1::SolveOptions, provider::v1 as provider,
};
use tailpact_service_runtime::{Parameters, Solver};

use super::rig::{Rig, run};
use tailpact_test_cases::*;

async fn negotiate(solver: Solver, airline: &airline::Case, provider: &provider::Case) -> PlanFile {
    let mut rig = Rig::with(solver).await;
    let negotiation = rig.prepare(airline, provider).await;
    run(&negotiation).await.unwrap();
    let [_, agreed] = rig.plans(&negotiation.id, airline, provider).await;
    agreed
}

/// The plan without the variant must break `rule` under it, and both solvers must find one that does not.
async fn assert_binding(
    rule: &str,
    mut airline: airline::Case,
    mut provider: provider::Case,
    vary: fn(&mut airline::Case, &mut provider::Case),
) {
    let unaware = negotiate(Solver::Anneal, &airline, &provider).await;
    vary(&mut airline, &mut provider);
    let findings = Checker::new(&airline, Some(&provider)).check(&unaware).compared_with(&unaware);
    assert!(findings.breaches.iter().any(|breach| breach.rule == rule), "{findings:?}");
    for solver in [Solver::Anneal, Solver::Ants(Parameters::default())] {
        negotiate(solver, &airline, &provider).await;
    }
}

#[tokio::test]
async fn accumulated_delay_passes_through_slack_and_is_cleared_by_a_check() {
    let mut case = empty_airline();
    settings(&mut case).set_delay_model(airline::DelayModel::Accumulating);
    check(&mut case).max_takeoffs = Some(4);
    add_aircraft(&mut case, "T", "AWAY");
    add_flight(&mut case, "A", ("AWAY", 0), ("AWAY", 60), &[20]);
    add_flight(&mut case, "B", ("AWAY", 100), ("AWAY", 160), &[0]);
    add_flight(&mut case, "C", ("AWAY", 400), ("AWAY", 460), &[8]);
    add_flight(&mut case, "D", ("AWAY", 495), ("HUB", 560), &[0]);
    add_flight(&mut case, "E", ("HUB", 1100), ("AWAY", 1160), &[0]);
    // B inherits 20 - 10, C the same 10 for all its slack, D 10 + (8 - 5), and E nothing.
    let (plan, _) = Rig::new().await.route(&case, SolveOptions::default()).await.unwrap();
    assert_eq!(plan.airline.unwrap().propagated_minutes, Some(33.0));
}

#[tokio::test]
async fn delay_that_only_accumulates() {
    assert_binding(
        "stated_cost",
        shuttles(1, 3, 4),
        provider_at(&["HUB", "BASE"], 30),
        |airline, _| {
            settings(airline).set_delay_model(airline::DelayModel::Accumulating);
        },
    )
    .await;
}

#[tokio::test]
async fn unequal_probabilities() {
    assert_binding(
        "stated_cost",
        shuttles(1, 3, 4),
        provider_at(&["HUB", "BASE"], 30),
        |airline, _| {
            settings(airline).scenario_weights = vec![0.7, 0.1, 0.1, 0.1];
        },
    )
    .await;
}

#[tokio::test]
async fn a_least_number_of_checks() {
    assert_binding(
        "min_visits",
        shuttles(1, 3, 4),
        provider_at(&["HUB", "BASE"], 30),
        |airline, _| check(airline).min_visits = 3,
    )
    .await;
}

/// Two aircraft that land at 01:00 and 07:00, need a check, and leave at these times.
fn two_visits(departures: [i32; 2]) -> airline::Case {
    let mut case = empty_airline();
    for (tail, arrival, departure) in [("T", 60, departures[0]), ("U", 420, departures[1])] {
        add_aircraft(&mut case, tail, "AWAY").takeoffs = 9;
        add_flight(&mut case, &format!("{tail}1"), ("AWAY", 0), ("HUB", arrival), &[0]);
        add_flight(
            &mut case,
            &format!("{tail}2"),
            ("HUB", departure),
            ("AWAY", departure + 60),
            &[0],
        );
    }
    case
}

#[tokio::test]
async fn capacity_summed_over_a_shift() {
    let mut provider = provider_at(&["HUB"], 10);
    provider.team_cost = [(10, 1020.0)].into();
    provider.stations[0].shifts.push(shift("12:00", 10));
    assert_binding("workers", two_visits([600, 1200]), provider, |_, provider| {
        provider.set_capacity(provider::Capacity::Shift)
    })
    .await;
}

#[tokio::test]
async fn work_never_planned_past_the_next_departure() {
    let mut provider = provider_at(&["HUB"], 30);
    provider.late_cost_per_minute = Some(0.01);
    assert_binding("late_ready", two_visits([560, 920]), provider, |airline, _| {
        check(airline).set_late_ready(airline::LateReady::Forbidden)
    })
    .await;
}

#[tokio::test]
async fn a_visit_that_cannot_end_by_its_deadline_is_refused() {
    let mut airline = two_visits([560, 920]);
    check(&mut airline).set_late_ready(airline::LateReady::Forbidden);
    let mut rig = Rig::new().await;
    let (_, proposal) = rig.route(&airline, SolveOptions::default()).await.unwrap();
    let answer = rig.staff(&provider_at(&["HUB"], 6), proposal).await.unwrap().answer.unwrap();
    assert_eq!(
        (answer.releases.len(), answer.refusals[0].reason.as_str()),
        (0, "the station has no room by the deadline (proved)")
    );
}
