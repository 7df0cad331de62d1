//! The case's aircraft: those that the user lists, given the rotations that they can start, and as many
//! more as the flights need.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use anyhow::{Result, ensure};
use tailpact_shared_model::{Minute, name_key, same_airport};

use super::rotations::Rotation;
use crate::{
    leg::Leg,
    lists::{Listed, Lists},
    summary::some_of,
};

/// How long before its first flight an aircraft is available, if nobody says.
const LEAD_MINUTES: i32 = 60;

pub(super) struct Aircraft {
    pub(super) tail: String,
    pub(super) fleet: String,
    pub(super) airport: String,
    pub(super) available: Minute,
    /// Empty for a spare.
    pub(super) legs: Vec<usize>,
    pub(super) listed: Listed,
}

pub(super) fn assemble(
    legs: &[Leg],
    rotations: Vec<Rotation>,
    lists: &Lists,
    assumed: &mut Vec<String>,
) -> Result<Vec<Aircraft>> {
    let mut unused = lists.aircraft.clone();
    let tails = match_up(legs, &rotations, &mut unused);
    // An aircraft that is added must not take the name of one that is listed.
    let taken: HashSet<String> = rotations
        .iter()
        .map(|rotation| &rotation.tail)
        .chain(lists.aircraft.keys())
        .cloned()
        .collect();
    let mut fresh_names =
        (1..).map(|number| format!("ADDED-{number:02}")).filter(|name| !taken.contains(name));
    let (mut all, mut added) = (Vec::new(), BTreeMap::<_, usize>::new());
    for (rotation, found) in rotations.into_iter().zip(tails) {
        let first = &legs[rotation.legs[0]];
        let (tail, listed) = found.unwrap_or_else(|| {
            *added.entry(format!("{} at {}", first.fleet, first.origin)).or_default() += 1;
            let is_free = !lists.aircraft.contains_key(&rotation.tail);
            (
                if is_free { rotation.tail } else { fresh_names.next().unwrap_or_default() },
                Listed::default(),
            )
        });
        let available = listed.available.unwrap_or(first.departure - LEAD_MINUTES);
        all.push(Aircraft {
            tail,
            fleet: first.fleet.clone(),
            airport: first.origin.clone(),
            available,
            legs: rotation.legs,
            listed,
        });
    }
    if !lists.aircraft.is_empty() && !added.is_empty() {
        let added = some_of(added.into_iter().map(|(place, count)| format!("{count} {place}")));
        assumed.push(format!(
            "the listed aircraft cannot start all the flights, so there are more: {added}"
        ));
    }
    add_spares(legs, unused, &mut all, assumed);

    let unknown =
        lists.slots.iter().filter(|slot| all.iter().all(|aircraft| aircraft.tail != slot.tail));
    let unknown = some_of(BTreeSet::from_iter(unknown.map(|slot| &slot.tail)));
    ensure!(
        unknown.is_empty(),
        "--slots names tails that are not among the aircraft: {unknown}; list them in --tails"
    );
    // Where nobody says when an aircraft is available, it is there for its first visit.
    for aircraft in all.iter_mut().filter(|aircraft| aircraft.listed.available.is_none()) {
        let slots = lists.slots.iter().filter(|slot| {
            slot.tail == aircraft.tail && slot.end > legs[0].departure - LEAD_MINUTES
        });
        aircraft.available = slots.map(|slot| slot.start).fold(aircraft.available, Minute::min);
    }
    Ok(all)
}

/// For each rotation, the listed aircraft that takes it: its own tail, or one that is known to be there,
/// or one that could be anywhere.
fn match_up(
    legs: &[Leg],
    rotations: &[Rotation],
    unused: &mut BTreeMap<String, Listed>,
) -> Vec<Option<(String, Listed)>> {
    let mut order = Vec::from_iter(0..rotations.len());
    order.sort_by_key(|&index| rotations[index].legs[0]);
    let mut found = vec![None; rotations.len()];
    let passes: [fn(&Rotation, &str, &Listed) -> bool; 3] = [
        |rotation, tail, _| rotation.tail == tail,
        |_, _, listed| listed.airport.is_some(),
        |_, _, _| true,
    ];
    for wanted in passes {
        for &index in &order {
            let first = &legs[rotations[index].legs[0]];
            let can_start = |listed: &Listed| {
                listed.fleet.as_ref().is_none_or(|fleet| name_key(fleet) == name_key(&first.fleet))
                    && listed
                        .airport
                        .as_ref()
                        .is_none_or(|airport| same_airport(airport, &first.origin))
                    && listed.available.is_none_or(|available| available <= first.departure)
            };
            if found[index].is_none() {
                found[index] = unused
                    .extract_if(.., |tail, listed| {
                        wanted(&rotations[index], tail, listed) && can_start(listed)
                    })
                    .next();
            }
        }
    }
    found
}

/// One that has no position waits where its fleet leaves from most.
fn add_spares(
    legs: &[Leg],
    unused: BTreeMap<String, Listed>,
    all: &mut Vec<Aircraft>,
    assumed: &mut Vec<String>,
) {
    let mut departures = BTreeMap::<(&str, &str), usize>::new();
    legs.iter().for_each(|leg| *departures.entry((&leg.fleet, &leg.origin)).or_default() += 1);
    let (mut placed, mut idle) = (Vec::new(), Vec::new());
    for (tail, listed) in unused {
        let of_fleet = departures.iter().filter(|((fleet, _), _)| {
            listed.fleet.as_ref().is_none_or(|stated| name_key(stated) == name_key(fleet))
        });
        let hub = of_fleet.max_by_key(|(_, count)| **count).map(|(&place, _)| place);
        let Some((fleet, hub)) = hub else {
            idle.push(format!("{tail} ({})", listed.fleet.unwrap_or_default()));
            continue;
        };
        if listed.airport.is_none() {
            placed.push(format!("{tail} at {hub}"));
        }
        let (airport, available) = (
            listed.airport.clone().unwrap_or(hub.to_owned()),
            listed.available.unwrap_or(legs[0].departure - LEAD_MINUTES),
        );
        all.push(Aircraft {
            tail,
            fleet: fleet.to_owned(),
            airport,
            available,
            legs: Vec::new(),
            listed,
        });
    }
    if !placed.is_empty() {
        assumed.push(format!(
            "spare aircraft with no position start where their fleet leaves from most: {}",
            some_of(placed)
        ));
    }
    if !idle.is_empty() {
        assumed.push(format!(
            "listed aircraft whose fleet has no flight are left out (--fleet can join fleets): {}",
            some_of(idle)
        ));
    }
}
