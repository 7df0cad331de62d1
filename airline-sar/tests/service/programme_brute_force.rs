//! The airline's solver against every plan of small programmes, each judged and priced by the checker.

use rand::RngExt;
use tailpact_checker::Checker;
use tailpact_proto::{airline::v1 as airline, exchange::v1::SolveOptions};
use tailpact_shared_model::Minute;
use tailpact_test_cases::*;

use super::rig::Rig;

const AIRPORTS: [&str; 3] = ["HUB", "HUB", "AWAY"];
const END: i32 = 900;

fn minute(time: Option<prost_types::Timestamp>) -> Minute {
    time.unwrap().try_into().unwrap()
}

/// Two aircraft with three legs each, two nested types, a task, and now and then a slot, prices or a margin.
fn generate(seed: u64) -> airline::Case {
    let (mut dice, mut case) = (rng(seed), empty_airline());
    for tail in ["T0", "T1"] {
        let (mut airport, mut clock) =
            (AIRPORTS[dice.random_range(0..3)], dice.random_range(0..100));
        add_aircraft(&mut case, tail, airport).takeoffs = dice.random_range(0..4);
        for leg in 0..3 {
            let (next, arrival) =
                (AIRPORTS[dice.random_range(0..3)], clock + dice.random_range(40..80));
            add_flight(
                &mut case,
                &format!("{tail}-{leg}"),
                (airport, clock),
                (next, arrival),
                &[(); 2].map(|()| dice.random_range(-10..90)),
            );
            (airport, clock) = (next, arrival + dice.random_range(30..200));
            if leg == 0 && tail == "T0" && dice.random_bool(0.3) {
                let booked = case.slots.push_mut(slot(tail, airport, arrival + 3, arrival + 20));
                (booked.workload_hours, booked.checks) =
                    (Some(0.5), Vec::from_iter(dice.random::<bool>().then(|| "light".into())));
            }
        }
    }
    let light = airline::CheckType {
        max_days: Some(dice.random_range(0.15..0.35)),
        ..check_type("light", &["HUB", "AWAY"], 1.0, 40, 100.0)
    };
    let mut heavy = airline::CheckType {
        max_takeoffs: Some(5),
        includes: vec!["light".into()],
        ..check_type("heavy", &["HUB"], 4.0, 80, 500.0)
    };
    if dice.random_bool(0.3) {
        (heavy.early_cost, heavy.end_cost) = (Some(300.0), Some(1500.0));
    }
    set_programme(&mut case, vec![light, heavy]);
    case.tasks.push(airline::Task {
        standard_minutes: Some(20),
        fee: Some(30.0),
        ..task("T1", "seat", dice.random_range(300..1100))
    });
    settings(&mut case).margin_percent = dice.random_bool(0.2).then_some(15.0);
    settings(&mut case).end =
        Some(airline::EndSettings { time: Some(at(END).into()), ..Default::default() });
    case
}

/// The least that one aircraft can cost with these flights. Each visit arrives as late as it can, which is
/// never worse: it adds no delay, and leaves the most days.
fn best_visits(
    whole: &airline::Case,
    aircraft: usize,
    flights: &[&airline::Flight],
) -> Option<f64> {
    let (mut case, flown_by) = (whole.clone(), &whole.aircraft[aircraft]);
    (case.aircraft, case.flights) = (vec![flown_by.clone()], whole.flights.clone());
    let checker = Checker::new(&case, None);
    let mut placements = vec![Vec::new()];
    for flown in 0..=flights.len() {
        let last = flights[..flown].last();
        let (airport, landed) = last
            .map_or((&flown_by.airport, at(0)), |last| (&last.destination, minute(last.arrival)));
        let (after, leaves) = (
            last.map(|last| last.flight.as_str()),
            flights.get(flown).map_or(at(END), |next| minute(next.departure)),
        );
        let booked = whole.slots.iter().filter(|slot| {
            slot.tail == flown_by.tail && landed <= minute(slot.start) && minute(slot.end) <= leaves
        });
        let booked = Vec::from_iter(booked.map(|slot| {
            let mut kept = visit(&flown_by.tail, airport, after, minute(slot.end) - at(0), None);
            kept.arrival = Some(minute(slot.start));
            kept
        }));
        let mut options = vec![booked.clone()];
        for (check, minutes) in [(None, 20), (Some("light"), 40), (Some("heavy"), 80)] {
            for with_task in [false, true] {
                let is_allowed = (airport == "HUB" || (check, with_task) == (Some("light"), false))
                    && (flown_by.tail == "T1" || !with_task);
                if is_allowed && (check.is_some() || with_task) && landed + minutes <= leaves {
                    let mut free = visit(&flown_by.tail, airport, after, leaves - at(0), None);
                    (free.arrival, free.checks) =
                        (Some(leaves - minutes), Vec::from_iter(check.map(str::to_owned)));
                    free.tasks.extend(with_task.then(|| "seat".to_owned()));
                    options.push([booked.clone(), vec![free]].concat());
                }
            }
        }
        placements = placements
            .iter()
            .flat_map(|before| options.iter().map(|here| [&before[..], here].concat()))
            .collect();
        placements.retain(|visits: &Vec<tailpact_input_files::PlanVisit>| {
            visits.iter().filter(|visit| !visit.tasks.is_empty()).count() <= 1
        });
    }
    let names = Vec::from_iter(flights.iter().map(|flight| flight.flight.as_str()));
    let cost = |visits| {
        let findings = checker.check(&plan(&[(&flown_by.tail, &names)], visits));
        findings
            .figures
            .filter(|_| findings.breaches.iter().all(|breach| breach.rule == "coverage"))
            .map(|figures| figures.airline_cost)
    };
    placements.into_iter().filter_map(cost).reduce(f64::min)
}

fn best_plan(case: &airline::Case) -> Option<f64> {
    let mut flights = Vec::from_iter(&case.flights);
    flights.sort_by_key(|flight| minute(flight.departure));
    let cost = |split: u32| {
        let routes = [0, 1].map(|aircraft| {
            Vec::from_iter(
                (0..flights.len()).filter(|at| split >> at & 1 == aircraft).map(|at| flights[at]),
            )
        });
        for (route, aircraft) in routes.iter().zip(&case.aircraft) {
            let follows = |pair: &[&airline::Flight]| {
                pair[0].destination == pair[1].origin
                    && minute(pair[0].arrival) + 30 <= minute(pair[1].departure)
            };
            (route.first().is_none_or(|first| first.origin == aircraft.airport)
                && route.windows(2).all(follows))
            .then_some(())?;
        }
        Some(best_visits(case, 0, &routes[0])? + best_visits(case, 1, &routes[1])?)
    };
    (0..1 << flights.len()).filter_map(cost).reduce(f64::min)
}

#[tokio::test]
async fn the_solver_finds_the_best_plan_of_a_programme() {
    let (mut rig, mut solved) = (Rig::new().await, 0);
    for seed in 0..30 {
        let case = generate(seed);
        let found = rig
            .route(&case, SolveOptions::default())
            .await
            .map(|plan| plan.airline.unwrap().airline_cost.unwrap());
        match (found, best_plan(&case)) {
            (Ok(found), Some(best)) if (found - best).abs() < 0.025 => solved += 1,
            (Err(_), None) => {}
            (found, best) => panic!("seed {seed}: {found:?} against {best:?}"),
        }
    }
    assert!(solved >= 18, "{solved}");
}
