//! The provider's solver against every team and start of small cases, each priced by the checker.

use rand::RngExt;
use tailpact_input_files::PlanFile;
use tailpact_proto::{
    airline::v1 as airline,
    exchange::v1::{Proposal, Visit},
    provider::v1 as provider,
};

use super::{
    cases::*,
    rig::{Rig, assert_valid},
};
use crate::checker::Checker;

const TAILS: [&str; 3] = ["T0", "T1", "T2"];
const HANDOVER: i32 = 1;
/// Twelve minutes of work: 6, 4 or 3 minutes for a team of 2, 3 or 4.
const WORKLOAD_HOURS: f64 = 0.2;

/// Three aircraft land at about 10:00 UTC, as the shifts change, and each needs a check.
fn generate(seed: u64) -> (airline::Case, provider::Case, PlanFile, Proposal) {
    let (mut rng, mut airline, mut provider) =
        (rng(seed), empty_airline(), provider_at(&["HUB"], 0));
    let rules = check(&mut airline);
    (rules.workload_hours, rules.standard_minutes, rules.shortest_minutes) =
        (Some(WORKLOAD_HOURS), Some(1), None);
    let mut proposal = Proposal { scenarios: 3, ..Default::default() };
    if rng.random() {
        proposal.scenario_weights = vec![5.0, 2.0, 1.0];
        settings(&mut airline).scenario_weights = proposal.scenario_weights.clone();
    }
    let mut visits = Vec::new();
    for tail in TAILS {
        let arrival = 600 + rng.random_range(0..4);
        let (due, landed) =
            (arrival + rng.random_range(4..12), [(); 3].map(|()| rng.random_range(-4..5).max(0)));
        add_aircraft(&mut airline, tail, "AWAY");
        add_flight(&mut airline, tail, ("AWAY", 500), ("HUB", arrival), &landed);
        visits.push(visit(tail, "HUB", Some(tail), due, None));
        proposal.visits.push(Visit {
            tail: tail.into(),
            station: "HUB".into(),
            arrival: Some(at(arrival).into()),
            due: Some(at(due).into()),
            workload_hours: WORKLOAD_HOURS,
            landed_minutes: landed.to_vec(),
            deadline: None,
        });
    }
    provider.handover_minutes = Some(HANDOVER);
    provider.late_cost_per_minute = Some(f64::from(rng.random_range(10..40)));
    provider.team_cost = [(2, 50.0), (3, 60.0), (4, 75.0)].into();
    provider.team_cost_hours = Some(WORKLOAD_HOURS);
    let station = &mut provider.stations[0];
    station.time_zone = "Asia/Kathmandu".into();
    station.bays = rng.random_bool(0.3).then(|| rng.random_range(1..3));
    station.shifts =
        ["15:00", "15:49", "15:54"].map(|start| shift(start, rng.random_range(3..8))).to_vec();
    station.shifts[rng.random_range(0..3)].cost_factor = Some([0.5, 1.5][rng.random_range(0..2)]);
    if seed % 4 == 3 {
        provider.set_capacity(provider::Capacity::Shift);
        provider.stations[0].shifts[2].workers = Some(12);
    }
    let routes = TAILS.each_ref().map(|tail| (*tail, std::slice::from_ref(tail)));
    (airline, provider, plan(&routes, visits), proposal)
}

/// The cheapest staffing of the visits from `index` on, among those that could cost `most` or less.
fn cheapest(
    checker: &Checker,
    case: &provider::Case,
    proposal: &Proposal,
    plan: &mut PlanFile,
    index: usize,
    most: f64,
) -> f64 {
    // No shift is cheaper than half price, and no team than 50.
    const LEAST_LABOUR: f64 = 25.0;
    let Some(visit) = proposal.visits.get(index) else {
        let findings = checker.check(plan);
        let figures = findings.figures.filter(|_| findings.breaches.is_empty());
        return figures.map_or(f64::INFINITY, |figures| figures.provider_cost.unwrap());
    };
    let earliest =
        tailpact_shared_model::Minute::try_from(visit.arrival.unwrap()).unwrap() + HANDOVER;
    let mut best = f64::INFINITY;
    for (&team, labour) in &case.team_cost {
        for start in (0..).map(|wait| earliest + wait) {
            let late = (start + 12 / team - plan.visits[index].due).max(0);
            let left = most - labour / 2.0 - f64::from(late) * case.late_cost_per_minute();
            if left < LEAST_LABOUR * (TAILS.len() - index - 1) as f64 {
                break;
            }
            (plan.visits[index].team, plan.visits[index].start) = (Some(team), Some(start));
            best = best.min(cheapest(checker, case, proposal, plan, index + 1, left));
        }
    }
    best
}

#[tokio::test]
async fn the_solver_finds_the_best_staffing() {
    let mut rig = Rig::new().await;
    for seed in 0..20 {
        let (airline, provider, routing, proposal) = generate(seed);
        let staffing = rig.staff(&provider, proposal.clone()).await.unwrap().plan.unwrap();
        let mut plan = routing.with_staffing(&staffing);
        let found =
            assert_valid(&airline, Some(&provider), &plan).figures.unwrap().provider_cost.unwrap();
        let checker = Checker::new(&airline, Some(&provider));
        assert_eq!(
            found,
            cheapest(&checker, &provider, &proposal, &mut plan, 0, found + 0.01),
            "seed {seed}"
        );
    }
}
