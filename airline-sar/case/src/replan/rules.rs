//! What is left of the rules once some flights are history.

use std::collections::{BTreeSet, HashMap};

use tailpact_proto::airline::v1 as wire;
use tailpact_shared_model::{FaultKind, Faults, name_key, same_airport};

use super::{
    earlier::{Earlier, fix, note},
    timeline::Timeline,
};
use crate::message::minute;

/// `case` has the flights that are still to come, and the aircraft as they are now.
pub(super) fn keep_those_to_come(
    case: &mut wire::Case,
    earlier: &Earlier,
    timelines: &[Timeline],
    notes: &mut Vec<String>,
    faults: &mut Faults,
) {
    let coming =
        HashMap::from_iter(case.flights.iter().map(|flight| flight.flight.clone()).zip(0..));
    connections(case, earlier.case, &coming, timelines);
    let waited_out = BTreeSet::from_iter(timelines.iter().flat_map(|own| &own.waited_out));
    let to_come = earlier
        .case
        .outages
        .iter()
        .enumerate()
        .filter(|(row, own)| !waited_out.contains(row) && minute(own.end) > Some(earlier.now));
    case.outages = to_come.map(|own| own.1.clone()).collect();
    slots(case, earlier, timelines, notes);
    retiming(case, earlier, &coming, notes);
    let fleets = BTreeSet::from_iter(
        case.flights
            .iter()
            .map(|own| &own.fleet)
            .chain(case.aircraft.iter().map(|own| &own.fleet))
            .map(|name| name_key(name).into_owned()),
    );
    case.substitutes.retain(|own| {
        if own.flight.is_empty() {
            fleets.contains(&*name_key(&own.fleet))
        } else {
            coming.contains_key(&own.flight)
        }
    });
    let (settings, has_begun) = (
        case.settings.get_or_insert_default(),
        earlier.case.replan.as_ref().is_some_and(|own| own.now.is_some()),
    );
    settings.partial |= has_begun;
    if has_begun && settings.check.as_ref().is_some_and(|check| check.min_visits > 0) {
        faults.add(
            FaultKind::Conflict,
            "settings.check.min_visits",
            "counts the visits of a whole plan, and cannot be used from now on",
        );
    }
}

/// One that has begun ties its outbound flight to the tail that flew in.
fn connections(
    case: &mut wire::Case,
    whole: &wire::Case,
    coming: &HashMap<String, usize>,
    timelines: &[Timeline],
) {
    let last_flown = HashMap::<_, _>::from_iter(
        timelines.iter().filter_map(|own| Some((&own.flown.last()?.0.flight, own))),
    );
    for own in &case.connections {
        if let Some((timeline, &outbound)) =
            last_flown.get(&own.inbound).zip(coming.get(&own.outbound))
        {
            let flight = &mut case.flights[outbound];
            if !flight.fixed && same_airport(timeline.airport, &flight.origin) {
                fix(flight, &timeline.aircraft.tail, own.break_cost, whole);
            }
        }
    }
    case.connections
        .retain(|own| coming.contains_key(&own.inbound) && coming.contains_key(&own.outbound));
}

/// One whose work has begun only keeps its tail on the ground.
fn slots(
    case: &mut wire::Case,
    earlier: &Earlier,
    timelines: &[Timeline],
    notes: &mut Vec<String>,
) {
    let (mut missed, tails) = (
        Vec::new(),
        HashMap::<_, _>::from_iter(
            timelines.iter().zip(&case.aircraft).map(|own| (&own.1.tail, own)),
        ),
    );
    case.slots.retain(|slot| {
        let Some(&(timeline, aircraft)) = tails.get(&slot.tail) else { return true };
        let (start, end) = (minute(slot.start), minute(slot.end));
        let has_begun = timeline.visits.iter().any(|own| minute(own.1.arrival) == start);
        let is_missed = start < minute(aircraft.available)
            || (start < Some(earlier.now) && !same_airport(&aircraft.airport, &slot.station));
        if has_begun && end > Some(earlier.now) && same_airport(&aircraft.airport, &slot.station) {
            case.outages.push(wire::Outage {
                tail: slot.tail.clone(),
                start: slot.start,
                end: slot.end,
                break_cost: slot.break_cost,
                ..wire::Outage::default()
            });
        } else if !has_begun && is_missed && end > minute(timeline.aircraft.available) {
            missed.push(format!("{} at {}", slot.tail, start.unwrap_or_default()));
        }
        !has_begun && !is_missed
    });
    note(
        notes,
        &missed,
        "slots that their tail has missed or can no longer reach, and that are dropped",
    );
}

/// A flight that was moved keeps its new time. So does one whose transfer has begun.
fn retiming(
    case: &mut wire::Case,
    earlier: &Earlier,
    coming: &HashMap<String, usize>,
    notes: &mut Vec<String>,
) {
    let moved = || earlier.legs.iter().filter(|leg| leg.shift != 0);
    let awaited = case
        .transfers
        .iter()
        .filter(|own| !coming.contains_key(&own.inbound))
        .map(|own| &own.outbound);
    let held = BTreeSet::from_iter(
        moved()
            .map(|leg| &leg.flight.flight)
            .chain(awaited)
            .filter(|name| coming.contains_key(*name))
            .cloned(),
    );
    case.transfers
        .retain(|own| coming.contains_key(&own.inbound) && coming.contains_key(&own.outbound));
    case.windows.retain(|own| {
        own.flight.is_empty() || coming.contains_key(&own.flight) && !held.contains(&own.flight)
    });
    case.windows.extend(held.into_iter().map(|flight| wire::Window {
        flight,
        earlier_minutes: Some(0),
        later_minutes: Some(0),
        ..wire::Window::default()
    }));
    let settings = case.settings.get_or_insert_default();
    if settings.retiming.take_if(|own| own.same_every_day).is_some() {
        notes.push("with same_every_day, a re-plan moves no flight in time".to_owned());
    }
    if let Some(own) = &mut settings.retiming {
        own.not_before = Some(earlier.now.max(minute(own.not_before).unwrap_or_default()).into());
        own.earlier_minutes = Some(own.earlier_minutes());
        own.budget_minutes = own
            .budget_minutes
            .map(|most| moved().fold(most, |left, leg| (left - leg.shift.abs()).max(0)));
    }
}
