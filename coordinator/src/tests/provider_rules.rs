//! Each of the provider's rules changes the staffing, and the checker catches the one without it.

use tailpact_checker::Checker;
use tailpact_input_files::PlanFile;
use tailpact_proto::{
    airline::v1 as airline,
    exchange::v1::{Proposal, SolveOptions},
    provider::v1 as provider,
};
use tailpact_service_runtime::{Parameters, Solver};

use super::rig::{Rig, run};
use tailpact_test_cases::*;

/// Two aircraft need a check at HUB from 01:00 on a Monday. Left alone, each gets a team of 7.
async fn two_visits(rig: &mut Rig, late: i32) -> (airline::Case, PlanFile, Proposal) {
    let mut case = empty_airline();
    for tail in ["P", "Q"] {
        add_aircraft(&mut case, tail, tail).takeoffs = 9;
        add_flight(&mut case, &format!("{tail}-IN"), (tail, 0), ("HUB", 60), &[0, late]);
        add_flight(&mut case, &format!("{tail}-OUT"), ("HUB", 9000), (tail, 9060), &[0, 0]);
    }
    check(&mut case).max_days = Some(30.0);
    let (plan, proposal) = rig.route(&case, SolveOptions::default()).await.unwrap();
    (case, plan, proposal)
}

fn hub(case: &mut provider::Case) -> &mut provider::Station {
    &mut case.stations[0]
}

fn at_five(case: &mut provider::Case) -> &mut provider::Shift {
    hub(case).shifts.push_mut(shift("05:00", 20))
}

/// The rule, each visit's team and start under it, and what the staffing without it breaks.
type Rule = (fn(&mut provider::Case), [(i32, i32); 2], &'static [&'static str]);

const RULES: &[Rule] = &[
    (|case| hub(case).rosters.push(roster("tue", vec![shift("00:00", 0)])), [(7, 105); 2], &[]),
    (
        |case| hub(case).rosters.push(roster("Monday", vec![shift("00:00", 12)])),
        [(6, 105); 2],
        &["workers"],
    ),
    (
        |case| {
            let rosters = [("2027-01-11", 12), ("mon", 0)];
            hub(case).rosters =
                rosters.map(|(when, workers)| roster(when, vec![shift("00:00", workers)])).into();
        },
        [(6, 105); 2],
        &["workers"],
    ),
    (|case| hub(case).max_team = Some(6), [(6, 105); 2], &["team_limit"; 2]),
    (|case| hub(case).min_team = Some(9), [(9, 105); 2], &["team_limit"; 2]),
    (|case| at_five(case).max_team = Some(6), [(6, 105); 2], &["team_limit"; 2]),
    (|case| at_five(case).min_team = Some(8), [(8, 105); 2], &["team_limit"; 2]),
    (|case| at_five(case).max_teams = Some(1), [(10, 105), (10, 405)], &["max_teams"]),
    (|case| case.booked.push(booked(8, 300, 400)), [(6, 105); 2], &["workers"]),
    (
        |case| (hub(case).bays, case.booked) = (Some(2), vec![booked(0, 0, 200)]),
        [(7, 105), (9, 200)],
        &["bays"],
    ),
];

#[tokio::test]
async fn each_rule_changes_the_staffing_and_its_breach_is_caught() {
    let (mut rig, general) = (Rig::new().await, provider_at(&["HUB"], 20));
    let (airline, routing, proposal) = two_visits(&mut rig, 0).await;
    let free = rig.staff(&general, proposal.clone()).await.unwrap().plan.unwrap();
    let free = routing.clone().with_staffing(&free);
    for (index, (add, expected, breaches)) in RULES.iter().enumerate() {
        let mut case = general.clone();
        add(&mut case);
        let staffing = rig.staff(&case, proposal.clone()).await.unwrap().plan.unwrap();
        let plan = routing.clone().with_staffing(&staffing);
        assert_valid(&airline, Some(&case), &plan);
        let mut work =
            Vec::from_iter(plan.visits.iter().map(|v| (v.team.unwrap(), v.start.unwrap() - at(0))));
        work.sort_by_key(|work| work.1);
        assert_eq!(work, expected, "rule {index}");
        let findings = Checker::new(&airline, Some(&case)).check(&free);
        let broken: Vec<_> = findings.breaches.iter().map(|breach| breach.rule).collect();
        assert_eq!(broken, *breaches, "rule {index}");
    }
}

#[tokio::test]
async fn both_solvers_keep_every_rule_through_a_negotiation() {
    for solver in [Solver::Anneal, Solver::Ants(Parameters::default())] {
        let mut rig = Rig::with(solver).await;
        let (airline, ..) = two_visits(&mut rig, 200).await;
        for (add, ..) in RULES {
            let mut case = provider_at(&["HUB"], 20);
            add(&mut case);
            let negotiation = rig.prepare(&airline, &case).await;
            run(&negotiation).await.unwrap();
            rig.plans(&negotiation.id, &airline, &case).await;
        }
    }
}

#[tokio::test]
async fn a_visit_that_a_late_landing_would_leave_without_workers_for_good_is_refused() {
    let (mut rig, mut case) = (Rig::new().await, provider_at(&["HUB"], 0));
    hub(&mut case).rosters.push(roster("2027-01-11", vec![shift("00:00", 20)]));
    for (late, refusals) in [(100, 0), (1300, 2)] {
        let (.., proposal) = two_visits(&mut rig, late).await;
        let answer = rig.staff(&case, proposal).await.unwrap().answer.unwrap();
        assert_eq!(answer.refusals.len(), refusals);
    }
}
