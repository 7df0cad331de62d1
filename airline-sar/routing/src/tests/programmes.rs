//! Small programmes from a seed, and every way to place their work.

use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{
    cases::at,
    generated::{add_rules, tangle},
};
use crate::{
    Money, Problem,
    case::*,
    problem::{Scope, members},
    rotation::{Rotation, Routing},
    simulation::simulate_alone,
    terms::Terms,
};

pub(crate) fn work(stations: &[&'static str], minutes: i32, fee: f64) -> Work<'static> {
    Work {
        stations: stations.to_vec(),
        workload_hours: Some(2.0),
        standard_minutes: Some(minutes),
        fee: Some(fee),
        ..Default::default()
    }
}

/// Two nested types, often a third beside them, tasks, slots, prices and the other rules.
pub(crate) fn programme(seed: u64, aircraft: usize, legs: usize) -> Case<'static> {
    let (mut case, mut dice) =
        (tangle(seed, aircraft, legs), Xoshiro256PlusPlus::seed_from_u64(seed << 16));
    add_rules(&mut case, seed, [0.0, 0.12][seed as usize % 2]);
    let mut fee = || *[0.0, 100.0, 700.0].choose(&mut dice).unwrap();
    let (light, heavy, other) = (
        work(&["HUB", "BASE", "AWAY"], 40, fee()),
        work(&["HUB", "BASE"], 70, fee()),
        work(&["HUB", "AWAY"], 20, fee()),
    );
    let mut types = vec![
        CheckType {
            name: "light",
            work: light,
            max_days: Some(dice.random_range(0.12..0.3)),
            ..Default::default()
        },
        CheckType {
            name: "heavy",
            work: heavy,
            max_takeoffs: Some(dice.random_range(3..7)),
            includes: vec!["light"],
            ..Default::default()
        },
        CheckType {
            name: "other",
            work: other,
            max_flying_hours: Some(dice.random_range(3.0..6.0)),
            ..Default::default()
        },
    ];
    types.truncate(dice.random_range(2..4));
    if dice.random_bool(0.3) {
        let priced = dice.random_range(0..types.len());
        (types[priced].early_cost, types[priced].end_cost) =
            (Some(dice.random_range(0.0..500.0)), Some(dice.random_range(0.0..1500.0)));
    }
    for own in &case.aircraft {
        for check in types.iter().map(|own| own.name) {
            let (flying_minutes, takeoffs) =
                (Some(dice.random_range(0..100)), Some(dice.random_range(0..3)));
            case.counters.push(Counter {
                tail: own.tail,
                check,
                flying_minutes,
                takeoffs,
                last_check: at(-dice.random_range(0..40)),
            });
        }
        if dice.random_bool(0.4) {
            let (earliest, due) =
                (at(dice.random_range(-100..200)), at(dice.random_range(300..900)));
            let work = work(&["HUB", "BASE"], dice.random_range(10..60), 50.0);
            case.tasks.push(Task {
                tail: own.tail,
                task: "defect",
                work,
                earliest,
                due,
                takeoffs_left: Some(dice.random_range(2..9)),
                ..Default::default()
            });
        }
    }
    for slot in &mut case.slots {
        slot.checks =
            Vec::from_iter(dice.random_bool(0.7).then(|| types.choose(&mut dice).unwrap().name));
        slot.workload_hours = Some(1.0);
    }
    let mut sometimes = || dice.random_bool(0.12);
    let settings = case.settings();
    (settings.check, settings.check_types) = (None, types);
    settings.accumulate_delay = sometimes();
    settings.change_cost = sometimes().then_some(400.0);
    settings.margin_percent = sometimes().then_some(10.0);
    settings.end.time = sometimes().then_some(at(200 * legs as i32 + 100)).flatten();
    settings.end.takeoffs_left = sometimes().then_some(1);
    settings.end.days_left = sometimes().then_some(0.05);
    case
}

/// The least that `flights` can cost `aircraft`, with any work in any ground time.
pub(crate) fn best_work(problem: &Problem, aircraft: usize, flights: &[usize]) -> Option<Money> {
    let (terms, tail) = (Terms::standard(problem), &problem.rules.tails[aircraft].programme);
    let trip = Rotation::flying(flights.iter().copied()).trip(problem, aircraft);
    let mut placements: Vec<Vec<(usize, usize)>> = vec![Vec::new()];
    for flown in 0..=flights.len() {
        let ground = trip.ground(flown);
        let minutes = flights.get(flown).map_or(problem.last_window(trip.stop(flown)), |&next| {
            problem.flights[next].departure - ground.arrival
        });
        let fits = |&scope: &Scope| {
            tail.pruned(scope) == scope
                && tail
                    .of(scope)
                    .all(|item| terms.work.offers(problem, ground.airport, item, minutes))
        };
        let scopes = Vec::from_iter((0..1 << tail.items.len()).filter(fits));
        let extended = |before: &Vec<(usize, usize)>| {
            Vec::from_iter(scopes.iter().map(|&scope| {
                [before.clone(), members(scope).map(|item| (flown, item)).collect()].concat()
            }))
        };
        placements = placements.iter().flat_map(extended).collect();
        placements.retain(|work| work.iter().filter(|own| tail.items[own.1].is_task).count() <= 1);
    }
    let with = |work: Vec<(usize, usize)>| {
        let mut rotation = Rotation::flying(flights.iter().copied());
        rotation.add_work(work);
        rotation
    };
    // Doing a check again before its slot has ended can lower the price of its interval, and is still no plan.
    let repeats_a_slot = |work: &[(usize, usize)], (flown, item): (usize, usize)| {
        let rotation = with(work.to_vec());
        let (slots, free): (Vec<_>, Vec<_>) = (rotation.checks(problem, aircraft))
            .filter(|check| check.flown == flown)
            .partition(|check| check.slot.is_some());
        let others = work.iter().copied().filter(|&other| other != (flown, item));
        slots.iter().any(|slot| {
            tail.slot(slot.arrival).covers >> item & 1 == 1
                && free[0].arrival < slot.arrival + slot.window
        }) && with(others.collect()).breaches(problem, aircraft, false).is_empty()
    };
    let cost = |work: Vec<(usize, usize)>| {
        let rotation = with(work.clone());
        let mut free = rotation.checks(problem, aircraft).filter(|check| check.slot.is_none());
        let offered = free.all(|check| {
            tail.of(check.scope)
                .all(|item| terms.work.offers(problem, check.station, item, check.window))
        });
        drop(free);
        (offered && rotation.breaches(problem, aircraft, false).is_empty()).then_some(())?;
        if !tail.slots.is_empty() && work.iter().any(|&done| repeats_a_slot(&work, done)) {
            return None;
        }
        let mut alone = Routing(vec![Rotation::default(); problem.aircraft.len()]);
        let idle = simulate_alone(problem, &alone).cost();
        let own_idle = alone.0[aircraft].intervals(problem, aircraft);
        alone.0[aircraft] = rotation;
        // The other aircraft stand still in both, at a cost of their own.
        Some(
            simulate_alone(problem, &alone).cost() - idle
                + own_idle.cost
                + Money::new(own_idle.fees),
        )
    };
    placements.into_iter().filter_map(cost).min()
}
