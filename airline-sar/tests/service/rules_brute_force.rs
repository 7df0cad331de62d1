//! The airline's solver against every routing of small cases with random mixes of rules.

use std::collections::BTreeMap;

use rand::{RngExt, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_proto::{airline::v1 as airline, exchange::v1::SolveOptions};
use tailpact_test_cases::*;
use tonic::Code;

use super::{
    brute_force::{best_routing, rank},
    rig::Rig,
    routing_brute_force::generate,
};

pub(super) type Dice = Xoshiro256PlusPlus;
pub(super) type Add = fn(&mut airline::Case, &mut Dice);

pub(super) const AIRPORTS: [&str; 3] = ["HUB", "BASE", "AWAY"];

pub(super) fn any(names: &[&str], dice: &mut Dice) -> String {
    (*names.choose(dice).unwrap()).to_owned()
}

pub(super) fn any_tail(dice: &mut Dice) -> String {
    any(&["T0", "T1", "T2"], dice)
}

pub(super) const RULES: [(&str, Add); 11] = [
    ("turn", |case, dice| {
        let (airport, fleet) = (any(&AIRPORTS, dice), case.aircraft[2].fleet.clone());
        for (airport, fleet) in [(&*airport, ""), ("", &*fleet), ("HUB", &*fleet)] {
            if dice.random() {
                settings(case).turns.push(turn(airport, fleet, dice.random_range(5..50)));
            }
        }
    }),
    ("fleet", |case, dice| {
        let name = case.aircraft[2].fleet.clone();
        settings(case).fleets.push(airline::Fleet {
            name,
            stations: Vec::from_iter(dice.random::<bool>().then(|| any(&AIRPORTS[..2], dice))),
            workload_hours: Some(20.0),
            shortest_minutes: Some(60),
            standard_minutes: dice.random::<bool>().then(|| dice.random_range(60..120)),
            max_takeoffs: dice.random::<bool>().then(|| dice.random_range(3..7)),
            max_flying_hours: dice.random::<bool>().then_some(5.5),
            ..Default::default()
        });
    }),
    ("fixed", |case, dice| {
        for _ in 0..2 {
            let index = dice.random_range(0..case.flights.len());
            (case.flights[index].fixed, case.flights[index].tail) = (true, any_tail(dice));
        }
    }),
    ("kept_connection", |case, dice| {
        let pairs = case.flights.iter().flat_map(|a| case.flights.iter().map(move |b| (a, b)));
        let meet = |(a, b): &(&airline::Flight, &airline::Flight)| {
            a.destination == b.origin && a.arrival.unwrap().seconds < b.departure.unwrap().seconds
        };
        let pairs: Vec<_> =
            pairs.filter(meet).map(|(a, b)| connection(&a.flight, &b.flight)).collect();
        case.connections.extend(pairs.choose(dice).cloned());
    }),
    ("ban", |case, dice| case.bans.push(ban(&any_tail(dice), &any(&AIRPORTS, dice)))),
    ("slot", |case, dice| {
        check(case).shortest_minutes = Some(60);
        let tail = any_tail(dice);
        for _ in 0..dice.random_range(1..3) {
            let (start, station) = (dice.random_range(0..800), any(&AIRPORTS[..2], dice));
            case.slots.push(slot(&tail, &station, start, start + dice.random_range(60..110)));
        }
    }),
    ("outage", |case, dice| {
        let (start, airport) = (dice.random_range(-50..600), any(&["", "", "HUB", "BASE"], dice));
        case.outages.push(outage(
            &any_tail(dice),
            &airport,
            start,
            start + dice.random_range(20..150),
        ));
    }),
    ("end_airport", |case, dice| {
        let (tail, airport) = (any_tail(dice), any(&AIRPORTS, dice));
        let takeoffs_left = dice.random::<bool>().then_some(2);
        case.ends.push(airline::End { tail, airport, takeoffs_left, ..Default::default() });
    }),
    ("end_counters", |case, dice| {
        settings(case).end = Some(airline::EndSettings {
            time: dice.random::<bool>().then(|| at(dice.random_range(450..800)).into()),
            flying_hours_left: dice.random::<bool>().then_some(1.5),
            takeoffs_left: dice.random::<bool>().then_some(1),
            days_left: dice.random::<bool>().then_some(0.125),
        });
    }),
    ("change_cost", |case, dice| {
        settings(case).change_cost = Some(*[50.0, 700.0, 5000.0].choose(dice).unwrap());
        for flight in case.flights.iter_mut().filter(|flight| !flight.fixed) {
            flight.tail = any(&["T0", "T1", "T2", ""], dice);
        }
    }),
    ("partial", |case, _| settings(case).partial = true),
];

#[tokio::test]
async fn the_solver_finds_the_best_routing_under_any_mix_of_rules() {
    let mut rig = Rig::new().await;
    let mut seen: BTreeMap<&str, usize> = BTreeMap::new();
    for seed in 0..240 {
        let (mut case, mut dice) = (generate(seed), rng(!seed));
        // Looser limits, so that the rules decide more often whether there is a plan.
        let limits = check(&mut case);
        (limits.max_takeoffs, limits.max_days) =
            (limits.max_takeoffs.map(|most| most + 1), Some(0.75));
        let mix: Vec<_> = RULES.iter().filter(|_| dice.random_bool(0.3)).collect();
        mix.iter().for_each(|(_, add)| add(&mut case, &mut dice));
        let mut names: Vec<_> = mix.iter().map(|rule| rule.0).collect();
        match rig.route(&case, SolveOptions::default()).await {
            Ok(plan) => {
                assert_eq!(Some(rank(&plan)), best_routing(&case), "seed {seed}: {names:?}");
                names.extend((!plan.open_flights.is_empty()).then_some("left open"));
            }
            Err(status) => {
                // A contradiction is an error even where leaving a flight open would get round it.
                let contradiction = status.code() == Code::InvalidArgument;
                settings(&mut case).partial &= !contradiction;
                assert_eq!(best_routing(&case), None, "seed {seed}: {status}");
                names = vec![if contradiction { "contradiction" } else { "no plan" }];
            }
        }
        names.into_iter().for_each(|name| *seen.entry(name).or_default() += 1);
    }
    assert!(seen.len() == RULES.len() + 3 && seen.values().all(|&count| count >= 8), "{seen:?}");
}
