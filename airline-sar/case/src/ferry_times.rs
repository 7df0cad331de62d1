//! How long a ferry flight takes: as stated, or else as the schedule flies it, or else by its distance.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use tailpact_proto::airline::v1 as wire;
use tailpact_shared_model::airport_key;

use crate::{message::minute, places::kilometres};

/// For taxiing, climbing and landing.
const FIXED_MINUTES: f64 = 35.0;
const KILOMETRES_A_MINUTE: f64 = 13.0;

/// For every two airports of `case`, where a time is known. `whole` has the schedule and the stated times.
pub(crate) fn between_all(
    case: &wire::Case,
    whole: &wire::Case,
    notes: &mut Vec<String>,
) -> Vec<wire::FerryTime> {
    let ends = case.flights.iter().flat_map(|flight| [&flight.origin, &flight.destination]);
    let airports = BTreeMap::from_iter(
        ends.chain(case.aircraft.iter().map(|own| &own.airport))
            .map(|name| (airport_key(name), name)),
    );
    let stated =
        HashMap::<_, _>::from_iter(whole.ferry_times.iter().map(|own| {
            ([&own.origin, &own.destination].map(|name| airport_key(name)), own.minutes())
        }));
    let mut flown: HashMap<_, Vec<i32>> = HashMap::new();
    for flight in &whole.flights {
        let block = minute(flight.arrival)
            .zip(minute(flight.departure))
            .map(|(arrival, departure)| arrival - departure);
        flown
            .entry([&flight.origin, &flight.destination].map(|name| airport_key(name)))
            .or_default()
            .extend(block);
    }
    flown.values_mut().for_each(|blocks| blocks.sort_unstable());
    let (mut times, mut unplaced) = (Vec::new(), BTreeSet::new());
    for ((from, &origin), (to, &destination)) in airports
        .iter()
        .flat_map(|one| airports.iter().map(move |other| (one, other)))
        .filter(|pair| pair.0.0 != pair.1.0)
    {
        let ways = [[from.clone(), to.clone()], [to.clone(), from.clone()]];
        let by_schedule = || {
            ways.iter()
                .find_map(|way| flown.get(way))
                .and_then(|blocks| blocks.get(blocks.len() / 2).copied())
        };
        let by_distance =
            || Some((FIXED_MINUTES + kilometres(from, to)? / KILOMETRES_A_MINUTE).ceil() as i32);
        match ways
            .iter()
            .find_map(|way| stated.get(way).copied())
            .or_else(by_schedule)
            .or_else(by_distance)
        {
            Some(minutes) => times.push(wire::FerryTime {
                origin: origin.clone(),
                destination: destination.clone(),
                minutes: Some(minutes),
            }),
            None => unplaced.extend(
                [origin, destination].into_iter().filter(|name| kilometres(name, name).is_none()),
            ),
        }
    }
    if !unplaced.is_empty() {
        notes.push(format!("it is not known where {unplaced:?} are, so ferries use them only on routes that the schedule or ferry_times has"));
    }
    times
}
