//! What is odd about a schedule, and may be a fault in its file.

use std::collections::{BTreeMap, BTreeSet};

use tailpact_shared_model::kilometres;

use super::maintenance::USUAL_LIMITS;
use crate::{leg::Leg, lists::Lists, summary::some_of};

/// From gate to gate, with a jet stream behind it, an airliner stays well under this.
const FASTEST_KILOMETRES_AN_HOUR: f64 = 1300.0;
/// Airports' places are rounded.
const DOUBT_KILOMETRES: f64 = 160.0;
/// No routine check lets a counter reach so many times the usual limit.
const LIFETIME_TIMES: i32 = 25;

pub(super) fn too_fast(legs: &[Leg], cure: &str) -> Option<String> {
    let speed = |leg: &Leg| {
        let (distance, minutes) =
            (kilometres(&leg.origin, &leg.destination)?, leg.arrival - leg.departure);
        let too_fast =
            distance - DOUBT_KILOMETRES > FASTEST_KILOMETRES_AN_HOUR * f64::from(minutes) / 60.0;
        too_fast.then(|| {
            format!(
                "{} to {} in {} h {:02}",
                leg.origin,
                leg.destination,
                minutes / 60,
                minutes % 60
            )
        })
    };
    let routes: BTreeSet<String> = legs.iter().filter_map(speed).collect();
    (!routes.is_empty()).then(|| {
        format!(
            "Warning: no aircraft is that fast: {}. The times may be in another zone than stated; \
             {cure}.",
            some_of(routes)
        )
    })
}

/// Where a fleet lands more or less often than it leaves.
pub(super) fn imbalance(legs: &[Leg]) -> Option<String> {
    let mut gains = BTreeMap::<(&str, &str), i32>::new();
    for leg in legs {
        *gains.entry((&leg.origin, &leg.fleet)).or_default() -= 1;
        *gains.entry((&leg.destination, &leg.fleet)).or_default() += 1;
    }
    let mut uneven = Vec::from_iter(gains.into_iter().filter(|&(_, gain)| gain != 0));
    uneven.sort_by_key(|&(_, gain)| -gain.abs());
    let each =
        uneven.into_iter().map(|((airport, fleet), gain)| format!("{airport} {gain:+} ({fleet})"));
    let each = Some(some_of(each)).filter(|each| !each.is_empty())?;
    Some(format!(
        "The schedule does not balance. Aircraft at its end, less those at its start: {each}."
    ))
}

/// Limits are raised to fit the counters, so these would do away with them.
pub(super) fn lifetime_counters(lists: &Lists) -> Option<String> {
    let most =
        [USUAL_LIMITS.flying, USUAL_LIMITS.takeoffs].map(|usual| Some(usual * LIFETIME_TIMES));
    let worn = lists
        .aircraft
        .iter()
        .filter(|(_, aircraft)| aircraft.flying_minutes > most[0] || aircraft.takeoffs > most[1]);
    let worn = Some(some_of(worn.map(|(tail, _)| tail))).filter(|worn| !worn.is_empty())?;
    Some(format!(
        "Warning: the counters of {worn} look like totals since new. They must count from the \
         last check."
    ))
}
