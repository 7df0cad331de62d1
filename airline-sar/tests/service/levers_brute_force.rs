//! The airline's solver against every plan of small cases with random mixes of levers and rules.

use std::collections::BTreeMap;

use rand::{
    RngExt,
    seq::{IndexedRandom, SliceRandom},
};
use tailpact_proto::{airline::v1 as airline, exchange::v1::SolveOptions};
use tailpact_test_cases::*;
use tonic::Code;

use super::{
    rig::Rig,
    rotations_with_levers::{best_costs, minute},
    routing_brute_force::generate,
    rules_brute_force::{AIRPORTS, Add, Dice, RULES, any, any_tail},
};

fn price(dice: &mut Dice) -> Option<f64> {
    [200.0, 1500.0, 6000.0, 40_000.0].choose(dice).copied()
}

const LEVERS: [Add; 7] = [
    |case, dice| {
        settings(case).ferry =
            Some(airline::FerrySettings { cost: price(dice), cost_per_hour: Some(600.0) });
        for (origin, destination) in AIRPORTS
            .iter()
            .flat_map(|from| AIRPORTS.iter().map(move |to| (*from, *to)))
            .filter(|pair| pair.0 != pair.1)
        {
            case.ferry_times.push(airline::FerryTime {
                origin: origin.into(),
                destination: destination.into(),
                minutes: Some(dice.random_range(20..60)),
            });
        }
    },
    |case, dice| {
        case.aircraft[2].fleet = "E190".into();
        for (fleet, by) in [("A320", "E190"), ("E190", "A320")] {
            case.substitutes.push(airline::Substitute {
                fleet: fleet.into(),
                by: by.into(),
                cost: price(dice),
                ..Default::default()
            });
        }
    },
    |case, dice| {
        case.flights
            .iter_mut()
            .for_each(|flight| flight.cancel_cost = price(dice).filter(|_| dice.random_bool(0.8)))
    },
    |case, dice| {
        case.costs.push(airline::FlyingCost {
            tail: any_tail(dice),
            cost_per_hour: price(dice),
            ..Default::default()
        });
        case.costs.push(airline::FlyingCost {
            fleet: "A320".into(),
            destination: any(&AIRPORTS, dice),
            cost_per_flight: price(dice),
            ..Default::default()
        });
    },
    |case, dice| {
        let fixed = case
            .flights
            .iter_mut()
            .filter(|flight| flight.fixed)
            .map(|flight| &mut flight.break_cost);
        let others = (case.connections.iter_mut().map(|connection| &mut connection.break_cost))
            .chain(case.bans.iter_mut().map(|ban| &mut ban.break_cost))
            .chain(case.slots.iter_mut().map(|slot| &mut slot.break_cost))
            .chain(case.outages.iter_mut().map(|outage| &mut outage.break_cost))
            .chain(case.ends.iter_mut().map(|end| &mut end.break_cost));
        fixed.chain(others).for_each(|cost| *cost = price(dice));
    },
    |case, dice| {
        (case.aircraft[0].turn_minutes, case.aircraft[0].late_minutes) =
            (20, vec![0, dice.random_range(0..200), 90])
    },
    // The schedule then no longer balances.
    |case, dice| {
        let gone = case.flights.remove(dice.random_range(0..case.flights.len())).flight;
        case.delays.retain(|delay| delay.flight != gone);
        case.connections
            .retain(|connection| connection.inbound != gone && connection.outbound != gone);
    },
];

/// The open flights that have no price, and the cost in cents.
fn best_plan(case: &airline::Case) -> Option<(usize, i64)> {
    let sets = 1 << case.flights.len();
    // For each set of flights, by how many aircraft end where each balance wants them.
    let mut best = vec![BTreeMap::<Vec<i32>, i64>::new(); sets];
    best[0].insert(vec![0; case.balance.len()], 0);
    for aircraft in &case.aircraft {
        let (alone, before) =
            (best_costs(case, aircraft), std::mem::replace(&mut best, vec![BTreeMap::new(); sets]));
        for (set, part) in (0..sets).flat_map(|set| {
            (0..sets).filter(move |part| part & !set == 0).map(move |part| (set, part))
        }) {
            for ((end, cost), (counts, others)) in alone[part]
                .iter()
                .flat_map(|own| before[set ^ part].iter().map(move |rest| (own, rest)))
            {
                let counts = counts.iter().zip(&case.balance).map(|(count, balance)| {
                    count + i32::from((&balance.airport, &balance.fleet) == (end, &aircraft.fleet))
                });
                let known = best[set].entry(counts.collect()).or_insert(i64::MAX);
                *known = (cost + others).min(*known);
            }
        }
    }
    let with_balances = |(counts, cost): (&Vec<i32>, &i64)| {
        let short = counts
            .iter()
            .zip(&case.balance)
            .filter(|(count, balance)| **count < balance.aircraft());
        let prices = short.map(|(count, balance)| {
            Some(balance.break_cost? as i64 * 100 * i64::from(balance.aircraft() - count))
        });
        Some(cost + prices.sum::<Option<i64>>()?)
    };
    let best =
        Vec::from_iter(best.iter().map(|by_ends| by_ends.iter().filter_map(with_balances).min()));
    let ranks = (0..sets).filter_map(|set| {
        let open = || {
            case.flights
                .iter()
                .enumerate()
                .filter(|(at, _)| set >> at & 1 == 0)
                .map(|(_, flight)| flight.cancel_cost)
        };
        Some((
            open().filter(Option::is_none).count(),
            best[set]? + open().flatten().sum::<f64>() as i64 * 100,
        ))
    });
    ranks.filter(|rank| rank.0 == 0 || case.settings.as_ref().unwrap().partial).min()
}

fn with_levers(seed: u64) -> airline::Case {
    let (mut case, mut dice) = (generate(seed), rng(!seed));
    case.flights.retain(|flight| !["F02", "F22"].contains(&&*flight.flight));
    case.delays.retain(|delay| !["F02", "F22"].contains(&&*delay.flight));
    check(&mut case).max_days = Some(0.75);
    for (_, add) in RULES.iter().filter(|rule| !["turn", "fleet"].contains(&rule.0)) {
        if dice.random_bool(0.3) && !case.flights.is_empty() {
            add(&mut case, &mut dice);
        }
    }
    for add in LEVERS {
        if dice.random_bool(0.55) && case.flights.len() > 1 {
            add(&mut case, &mut dice);
        }
    }
    case
}

/// Two flights may move by half an hour. One of them is first brought forward by that, which its turn may not allow.
fn with_retiming(seed: u64) -> airline::Case {
    const STEP: i32 = 30;
    let (mut case, mut dice) = (with_levers(seed), rng(seed << 32));
    settings(&mut case).retiming = Some(airline::RetimingSettings {
        step_minutes: Some(STEP),
        cost_per_minute: Some(5.0),
        ..Default::default()
    });
    case.flights.shuffle(&mut dice);
    case.windows.extend(case.flights.iter().take(2).map(|flight| airline::Window {
        flight: flight.flight.clone(),
        earlier_minutes: Some(STEP),
        later_minutes: Some(STEP),
        ..Default::default()
    }));
    let airline::Flight { departure, arrival, .. } = &mut case.flights[0];
    [*departure, *arrival] = [*departure, *arrival].map(|time| Some((minute(time) - STEP).into()));
    case
}

/// An airport closes at one flight's departure or landing, and another may be short of aircraft at the end.
fn with_holding(mut case: airline::Case, seed: u64) -> airline::Case {
    let mut dice = rng(seed << 16);
    settings(&mut case).holding =
        Some(airline::HoldingSettings { max_minutes: [45, 100, 180].choose(&mut dice).copied() });
    let flight = case.flights.choose(&mut dice).unwrap().clone();
    let (airport, time) = if dice.random() {
        (flight.origin, flight.departure)
    } else {
        (flight.destination, flight.arrival)
    };
    let start = minute(time) + dice.random_range(-40..20);
    let [start, end] = [start, start + dice.random_range(30..120)].map(|time| Some(time.into()));
    case.closures.push(airline::Closure { airport, start, end });
    if dice.random() {
        let (airport, fleet) =
            (case.flights.choose(&mut dice).unwrap().origin.clone(), "A320".to_owned());
        let break_cost = price(&mut dice).filter(|_| dice.random_bool(0.8));
        case.balance.push(airline::Balance {
            airport,
            fleet,
            aircraft: Some(dice.random_range(1..3)),
            break_cost,
        });
    }
    case
}

#[tokio::test]
async fn it_does_so_where_flights_may_be_held_and_airports_close() {
    let case = |seed| {
        with_holding(if seed % 5 == 0 { with_retiming(seed) } else { with_levers(seed) }, seed)
    };
    let seen = compare((200..250).map(|seed| (seed, case(seed)))).await;
    assert!(seen.len() == 7 && seen["holding"] >= 20, "{seen:?}");
}

#[tokio::test]
async fn the_solver_finds_the_best_plan_with_any_mix_of_levers() {
    let seen = compare((0..60).map(|seed| (seed, with_levers(seed)))).await;
    assert!(seen.len() == 5 && seen.values().all(|&count| count >= 5), "{seen:?}");
}

#[tokio::test]
async fn it_does_so_where_flights_may_also_move_in_time() {
    let seen = compare((100..130).map(|seed| (seed, with_retiming(seed)))).await;
    assert!(seen.len() == 6 && seen["retiming"] >= 10, "{seen:?}");
}

/// Returns how many plans pay for each lever.
async fn compare(
    cases: impl Iterator<Item = (u64, airline::Case)>,
) -> BTreeMap<&'static str, usize> {
    let (mut rig, mut seen) = (Rig::new().await, BTreeMap::new());
    let mut wrong = Vec::new();
    for (seed, case) in cases {
        match rig.route(&case, SolveOptions::default()).await {
            Ok(plan) => {
                let costs = plan.airline.unwrap();
                let unpriced = case
                    .flights
                    .iter()
                    .filter(|flight| {
                        flight.cancel_cost.is_none() && plan.open_flights.contains(&flight.flight)
                    })
                    .count();
                let (found, best) = (
                    (unpriced, (costs.airline_cost.unwrap() * 100.0).round() as i64),
                    best_plan(&case),
                );
                // Only the first and the last time for a ferry are tried. Beside a shift or a closure, one between may
                // be cheaper.
                let times_move = !plan.retimed.is_empty() || !case.closures.is_empty();
                let may_be_cheaper = times_move && !plan.ferries.is_empty();
                // Each aircraft's cost is rounded by itself.
                let excess = if may_be_cheaper { i64::MIN } else { -2 }..=2;
                if !best
                    .is_some_and(|best| best.0 == found.0 && excess.contains(&(found.1 - best.1)))
                {
                    let (routes, ferries, held) = (&plan.routes, &plan.ferries, &plan.held);
                    wrong.push(format!("seed {seed}: {found:?} against {best:?}, with {routes:?}, {ferries:?} and {held:?}"));
                }
                let used = [
                    ("flying", costs.flying_cost),
                    ("ferry", costs.ferry_cost),
                    ("fleet", costs.fleet_cost),
                    ("cancel", costs.cancel_cost),
                    ("break", costs.break_cost),
                    ("retiming", costs.retiming_cost),
                    ("holding", plan.held.iter().flatten().next().map(|_| 0.0)),
                ];
                used.iter()
                    .filter(|(_, cost)| cost.is_some())
                    .for_each(|&(lever, _)| *seen.entry(lever).or_default() += 1);
            }
            Err(status) if status.code() == Code::InvalidArgument => {}
            Err(status) => wrong.extend(
                best_plan(&case).map(|best| format!("seed {seed}: {status} against {best:?}")),
            ),
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    seen
}
