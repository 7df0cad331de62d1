//! The case's tables, as CSV.

use std::collections::HashMap;

use anyhow::Result;
use tailpact_input_files::guard_formula;

use super::{
    aircraft::Aircraft,
    maintenance::Use,
    text::{csv, time},
};
use crate::{leg::Leg, lists::Slot};

/// Such as F9447-PHLDEN-2008-03-24, with a count after it where that is not enough.
pub(super) fn names(legs: &[Leg]) -> Vec<String> {
    let mut seen: HashMap<String, usize> = HashMap::new();
    let name = |leg: &Leg| {
        let dash = if leg.designator.is_empty() { "" } else { "-" };
        let name =
            format!("{}{dash}{}{}-{}", leg.designator, leg.origin, leg.destination, leg.date);
        match *seen.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
            1 => name,
            count => format!("{name}-{count}"),
        }
    };
    legs.iter().map(name).collect()
}

pub(super) fn flights(legs: &[Leg], names: &[String], aircraft: &[Aircraft]) -> Result<Vec<u8>> {
    let mut tails = vec![""; legs.len()];
    for own in aircraft {
        own.legs.iter().for_each(|&index| tails[index] = &own.tail);
    }
    let rows = legs.iter().zip(names).zip(tails).map(|((leg, name), tail)| {
        [
            name,
            &leg.origin,
            &leg.destination,
            &time(leg.departure),
            &time(leg.arrival),
            &leg.fleet,
            tail,
        ]
        .map(guard_formula)
    });
    csv(["flight", "origin", "destination", "departure", "arrival", "fleet", "tail"], rows)
}

pub(super) fn aircraft(aircraft: &[Aircraft], counters: &[Use]) -> Result<Vec<u8>> {
    let rows = aircraft.iter().zip(counters).map(|(own, used)| {
        let (flying, takeoffs) = (used.flying.to_string(), used.takeoffs.to_string());
        [
            &own.tail,
            &own.fleet,
            &own.airport,
            &time(own.available),
            &flying,
            &takeoffs,
            &time(own.available - used.age),
        ]
        .map(|cell| guard_formula(cell))
    });
    csv(["tail", "fleet", "airport", "available", "flying_minutes", "takeoffs", "last_check"], rows)
}

pub(super) fn slots(slots: &[Slot]) -> Result<Vec<u8>> {
    let rows = slots.iter().map(|slot| {
        [&slot.tail, &slot.station, &time(slot.start), &time(slot.end)]
            .map(|cell| guard_formula(cell))
    });
    csv(["tail", "station", "start", "end"], rows)
}
