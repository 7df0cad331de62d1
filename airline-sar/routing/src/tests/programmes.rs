//! Small programmes from a seed.

use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{
    cases::{at, names},
    generated::{add_rules, tangle},
};
use crate::input::*;

pub(crate) fn work(stations: &[&str], minutes: i32, fee: f64) -> Work {
    Work {
        stations: names(stations),
        workload_hours: Some(2.0),
        standard_minutes: Some(minutes),
        fee: Some(fee),
        ..Default::default()
    }
}

/// Two nested types, often a third beside them, tasks, slots, prices and the other rules.
pub(crate) fn programme(seed: u64, aircraft: usize, legs: usize) -> Case {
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
            name: "light".into(),
            work: light,
            max_days: Some(dice.random_range(0.12..0.3)),
            ..Default::default()
        },
        CheckType {
            name: "heavy".into(),
            work: heavy,
            max_takeoffs: Some(dice.random_range(3..7)),
            includes: names(&["light"]),
            ..Default::default()
        },
        CheckType {
            name: "other".into(),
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
    for given in &case.aircraft {
        for check in types.iter().map(|given| &given.name) {
            let (flying_minutes, takeoffs) =
                (Some(dice.random_range(0..100)), Some(dice.random_range(0..3)));
            case.counters.push(Counter {
                tail: given.tail.clone(),
                check: check.into(),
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
                tail: given.tail.clone(),
                task: "defect".into(),
                work,
                earliest,
                due,
                takeoffs_left: Some(dice.random_range(2..9)),
                ..Default::default()
            });
        }
    }
    for slot in &mut case.slots {
        slot.checks = Vec::from_iter(
            dice.random_bool(0.7).then(|| types.choose(&mut dice).unwrap().name.clone()),
        );
        slot.workload_hours = Some(1.0);
    }
    let mut sometimes = || dice.random_bool(0.12);
    let settings = &mut case.settings;
    (settings.check, settings.check_types) = (None, types);
    settings.accumulate_delay = sometimes();
    settings.change_cost = sometimes().then_some(400.0);
    settings.margin_percent = sometimes().then_some(10.0);
    settings.end.time = sometimes().then_some(at(200 * legs as i32 + 100)).flatten();
    settings.end.takeoffs_left = sometimes().then_some(1);
    settings.end.days_left = sometimes().then_some(0.05);
    case
}
