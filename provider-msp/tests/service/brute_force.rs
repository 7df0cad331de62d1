//! The provider's solver against every team and start of small cases, each priced by the checker.

use std::collections::BTreeMap;

use rand::{Rng, RngExt};
use tailpact_checker::Checker;
use tailpact_input_files::{PlanFile, PlanVisit};
use tailpact_proto::{
    airline::v1 as airline,
    exchange::v1::{Proposal, Visit, WorkPackage},
    provider::v1 as provider,
};

use super::rig::Rig;
use tailpact_test_cases::*;

const TAILS: [&str; 3] = ["T0", "T1", "T2"];
const HANDOVER: i32 = 1;
/// Twelve minutes of work: 6, 4 or 3 minutes for a team of 2, 3 or 4.
const WORKLOAD_HOURS: f64 = 0.2;
/// The cases from this seed on have a random mix of rules.
const PLAIN: u64 = 20;
/// And those from this seed on have licences, team limits and work that needs no bay.
const UNLICENSED: u64 = 60;
/// And those from this seed on have people, pauses, extras, handovers and findings.
const UNNAMED: u64 = 100;

fn add_rules(provider: &mut provider::Case, rng: &mut impl Rng) {
    let station = &mut provider.stations[0];
    for when in ["mon", "2027-01-11", "tue"] {
        if rng.random_bool(0.4) {
            let mut shifts = station.shifts.clone();
            shifts[rng.random_range(0..2)].workers = Some(rng.random_range(2..8));
            station.rosters.push(roster(when, shifts));
        }
    }
    station.min_team = rng.random_bool(0.2).then_some(3);
    let rosters = station.rosters.iter_mut().flat_map(|roster| &mut roster.shifts);
    for shift in station.shifts.iter_mut().chain(rosters) {
        match rng.random_range(0..8) {
            0 => shift.max_team = Some(3),
            1 => shift.min_team = Some(3),
            2 => shift.max_teams = Some(1),
            _ => {}
        }
    }
    if rng.random_bool(0.6) {
        let start = 600 + rng.random_range(-2..8);
        let work = provider.booked.push_mut(booked(2, start, start + rng.random_range(2..6)));
        work.bays = Some(rng.random_range(0..2));
    }
}

/// Each aircraft gets a check type of its own.
fn add_packages(
    (airline, provider): (&mut airline::Case, &mut provider::Case),
    (visits, proposal): (&mut [PlanVisit], &mut Proposal),
    rng: &mut impl Rng,
) {
    let mut types = Vec::new();
    for (visit, proposed) in visits.iter_mut().zip(&mut proposal.visits) {
        let licences: BTreeMap<_, _> =
            [("B1".to_owned(), rng.random_range(0..3)), ("B2".to_owned(), rng.random_range(0..2))]
                .into();
        let (max_team, hangar) = (rng.random_bool(0.4).then_some(3), rng.random());
        types.push(airline::CheckType {
            licences: licences.clone(),
            max_team,
            hangar,
            ..check_type(&visit.tail, &["HUB"], WORKLOAD_HOURS, 1, 0.0)
        });
        visit.checks.push(visit.tail.clone());
        proposed.work = Some(WorkPackage { licences, max_team, hangar, ..Default::default() });
    }
    set_programme(airline, types);
    let station = &mut provider.stations[0];
    station.bays = Some(1);
    for shift in station
        .shifts
        .iter_mut()
        .chain(station.rosters.iter_mut().flat_map(|roster| &mut roster.shifts))
    {
        shift.licences = [
            ("B1".to_owned(), rng.random_range(2..4).min(shift.workers())),
            ("B2".to_owned(), rng.random_range(1..3)),
        ]
        .into();
    }
}

fn add_workforce(case: &mut provider::Case, rng: &mut impl Rng) {
    let station = &mut case.stations[0];
    (case.capacity, station.bays, station.min_team, station.rosters) =
        (0, Some(2), None, Vec::new());
    for (shift, name) in station.shifts.iter_mut().zip(["a", "b", "c"]) {
        (shift.name, shift.min_team, shift.max_team) = (name.to_owned(), None, None);
    }
    if rng.random() {
        station.shifts[1].end = "15:53".into();
    }
    if rng.random() {
        station.shifts[2].breaks.push(provider::Break { start: "15:56".into(), minutes: Some(2) });
    }
    for shift in ["a", "b", "c"] {
        for nth in 0..rng.random_range(3..7) {
            let held = [["B1", "B2"].as_slice(), &["B1"], &["B2"], &[]]
                [if nth < 2 { nth } else { rng.random_range(0..4) }];
            case.people.push(provider::Person {
                name: format!("{shift}{nth}"),
                station: "HUB".into(),
                licences: held.iter().map(|&licence| licence.to_owned()).collect(),
                pattern: vec![shift.to_owned()],
                contractor_per_hour: (nth > 2 && rng.random())
                    .then(|| f64::from(rng.random_range(1..9) * 60)),
                rest_hours: Some(0.0),
                ..Default::default()
            });
        }
    }
    let away = 600 + rng.random_range(0..9);
    case.absences.push(provider::Absence {
        name: "b2".into(),
        start: Some(at(away).into()),
        end: Some(at(away + 3).into()),
        ..Default::default()
    });
    case.overtime = rng
        .random_bool(0.3)
        .then_some(provider::Overtime { hours: Some(0.05), per_hour: Some(300.0) });
    case.resize_teams = rng.random_bool(0.3);
    if case.resize_teams {
        case.team_cost.remove(&4);
    }
    let overruns = vec![provider::Overrun { percent: Some(50.0), chance: Some(0.3) }];
    case.findings.extend(
        rng.random_bool(0.5).then_some(provider::Findings { work: String::new(), overruns }),
    );
}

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
            ..Default::default()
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
    if seed >= PLAIN {
        add_rules(&mut provider, &mut rng);
    }
    if seed >= UNLICENSED {
        add_packages((&mut airline, &mut provider), (&mut visits, &mut proposal), &mut rng);
    }
    if seed >= UNNAMED {
        add_workforce(&mut provider, &mut rng);
    }
    let routes = TAILS.each_ref().map(|tail| (*tail, std::slice::from_ref(tail)));
    (airline, provider, plan(&routes, visits), proposal)
}

/// Infinite if it breaks a rule.
fn cost(checker: &Checker, plan: &PlanFile) -> f64 {
    let findings = checker.check(plan);
    let figures = findings.figures.filter(|_| findings.breaches.is_empty());
    figures.map_or(f64::INFINITY, |figures| figures.provider_cost.unwrap())
}

fn teams(case: &provider::Case) -> Vec<(i32, Option<i32>, bool)> {
    let has_extras = case.overtime.is_some()
        || case.people.iter().any(|person| person.contractor_per_hour.is_some());
    let sizes = || case.team_cost.keys().copied();
    let pairs =
        sizes().flat_map(|team| sizes().map(move |other| (team, (other != team).then_some(other))));
    let all = pairs.flat_map(|(team, handover)| [false, true].map(|extra| (team, handover, extra)));
    all.filter(|&(_, handover, extra)| {
        (case.resize_teams || handover.is_none()) && (has_extras || !extra)
    })
    .collect()
}

/// The cheapest staffing, if it costs `most` or less. In company a visit costs no less than alone,
/// which rules out most of them unseen.
fn cheapest(checker: &Checker, case: &provider::Case, mut plan: PlanFile, most: f64) -> f64 {
    let options = [0, 1, 2].map(|index| {
        let (mut alone, mut options) = (plan.clone(), Vec::new());
        let last = plan.visits[index].due + (most / case.late_cost_per_minute()) as i32;
        for start in (600..).map(at).take_while(|&start| start <= last) {
            for (team, handover_team, extra) in teams(case) {
                let mut visit = plan.visits[index].clone();
                (visit.team, visit.start) = (Some(team), Some(start));
                (visit.handover_team, visit.extra) = (handover_team, extra);
                alone.visits = vec![visit.clone()];
                options.push((cost(checker, &alone) - 0.01, visit));
            }
        }
        options.sort_by(|a, b| a.0.total_cmp(&b.0));
        options
    });
    let mut best = most;
    let least = options.each_ref().map(|options| options[0].0);
    for first in options[0].iter().filter(|first| first.0 + least[1] + least[2] <= most) {
        for second in options[1].iter().filter(|second| first.0 + second.0 + least[2] <= most) {
            for third in &options[2] {
                if first.0 + second.0 + third.0 > best {
                    break;
                }
                plan.visits = [first, second, third].map(|option| option.1.clone()).into();
                best = best.min(cost(checker, &plan));
            }
        }
    }
    best
}

async fn assert_best(seeds: std::ops::Range<u64>) {
    let mut rig = Rig::new().await;
    for seed in seeds {
        let (airline, provider, routing, proposal) = generate(seed);
        let staffing = rig.staff(&provider, proposal.clone()).await.unwrap().plan.unwrap();
        let plan = routing.with_staffing(&staffing);
        let found =
            assert_valid(&airline, Some(&provider), &plan).figures.unwrap().provider_cost.unwrap();
        let checker = Checker::new(&airline, Some(&provider));
        assert_eq!(found, cheapest(&checker, &provider, plan, found + 0.02), "seed {seed}");
    }
}

#[tokio::test]
async fn the_solver_finds_the_best_staffing() {
    assert_best(0..UNNAMED).await;
}

#[tokio::test]
async fn the_solver_finds_the_best_staffing_with_people() {
    assert_best(UNNAMED..UNNAMED + 10).await;
}
