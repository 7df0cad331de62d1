//! Cases from a seed, with rules that are drawn from the rotations that they were made of.

use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::cases::at;
use crate::{Minute, input::*};

type Dice = Xoshiro256PlusPlus;

const AIRPORTS: [&str; 4] = ["HUB", "HUB", "BASE", "AWAY"];

/// Aircraft that often meet, each with so many legs, under limits that bind. The `tail` column
/// connects, but may break a limit.
pub(crate) fn tangle(seed: u64, aircraft: usize, legs: usize) -> Case {
    let (mut dice, mut case) = (Dice::seed_from_u64(seed), Case::empty());
    let check = case.check();
    check.stations.push("BASE".into());
    check.shortest_minutes = Some(30);
    check.fee = Some([0.0, 300.0][dice.random_range(0..2)]);
    check.max_takeoffs = Some(dice.random_range(3..7));
    check.max_flying_hours = Some(f64::from(dice.random_range(3..7)));
    check.max_days = Some(f64::from(dice.random_range(2..5)) / 4.0);
    for index in 0..aircraft {
        let (tail, mut airport): (&str, _) =
            (&format!("T{index:02}"), *AIRPORTS.choose(&mut dice).unwrap());
        let aircraft = case.add_aircraft(tail, airport);
        (aircraft.takeoffs, aircraft.flying_minutes) =
            (dice.random_range(0..3), dice.random_range(0..100));
        aircraft.last_check = at(-dice.random_range(0..300));
        let mut clock = dice.random_range(0..150);
        for leg in 0..legs {
            let (next, arrival) =
                (*AIRPORTS.choose(&mut dice).unwrap(), clock + dice.random_range(40..80));
            let delays = [(); 3].map(|()| dice.random_range(-15..120));
            case.add_flight(&format!("{tail}-{leg}"), [airport, next], [clock, arrival], &delays)
                .tail = tail.into();
            (airport, clock) = (next, arrival + dice.random_range(30..170));
        }
    }
    case
}

/// Adds each kind of rule with this `chance`, for each flight or tail that it can be drawn from.
pub(crate) fn add_rules(case: &mut Case, seed: u64, chance: f64) {
    let mut dice = Dice::seed_from_u64(!seed);
    let flights = case.flights.clone();
    for (index, leg) in flights.iter().enumerate() {
        let (tail, airport) = (&*leg.tail, &*leg.destination);
        case.flights[index].fixed = dice.random_bool(chance);
        let Some(next) = flights.get(index + 1).filter(|next| next.tail == tail) else {
            if dice.random_bool(2.0 * chance) {
                case.ends.push(End {
                    tail: tail.into(),
                    airport: airport.into(),
                    ..Default::default()
                });
            }
            continue;
        };
        let (start, end) = (leg.arrival.map(|time| time + dice.random_range(0..2)), next.departure);
        if dice.random_bool(chance) {
            case.connections.push(Connection {
                break_cost: None,
                inbound: leg.flight.clone(),
                outbound: next.flight.clone(),
            });
        }
        if dice.random_bool(chance)
            && airport != "AWAY"
            && end >= start.map(|time: Minute| time + 30)
        {
            case.slots.push(Slot {
                tail: tail.into(),
                station: airport.into(),
                start,
                end,
                ..Default::default()
            });
        } else if dice.random_bool(chance) {
            case.outages.push(Outage {
                break_cost: None,
                tail: tail.into(),
                start,
                end,
                airport: [airport, ""][index % 2].into(),
            });
        }
    }
    for Aircraft { tail, .. } in &case.aircraft {
        let lands = flights.iter().any(|leg| leg.tail == *tail && leg.destination == "AWAY");
        if !lands && dice.random_bool(2.0 * chance) {
            case.bans.push(Ban { break_cost: None, tail: tail.clone(), airport: "AWAY".into() });
        }
    }
}

/// Three aircraft with three legs each, and a random mix of all rules and settings.
pub(crate) fn small(seed: u64) -> Case {
    let (mut case, mut dice) = (tangle(seed, 3, 3), Dice::seed_from_u64(seed << 32));
    add_rules(&mut case, seed, [0.0, 0.08, 0.15][seed as usize % 3]);
    let mut sometimes = || dice.random_bool(0.15);
    case.check().min_visits = sometimes().into();
    let settings = &mut case.settings;
    settings.accumulate_delay = sometimes();
    settings.change_cost = sometimes().then_some(400.0);
    settings.end.time = sometimes().then_some(at(700)).flatten();
    settings.end.takeoffs_left = sometimes().then_some(1);
    settings.end.days_left = sometimes().then_some(0.125);
    if sometimes() {
        settings.scenario_weights = vec![1.0, 2.0, 7.0];
    }
    if sometimes() {
        // A longer delay may then be the cheaper.
        settings.delay_cost[1].per_minute = Some(10.0);
    }
    case
}
