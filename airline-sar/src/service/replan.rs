//! A re-plan's part of a plan: what differs from the earlier one, and the history before it.

use std::collections::{BTreeMap, HashMap};

use prost_types::Timestamp;
use tailpact_airline_case::History;
use tailpact_proto::airline::v1 as wire;
use tailpact_shared_model::same_airport;

/// `plan` must be of what was still to come.
pub(super) fn add_history(history: &History, plan: &mut wire::Plan) {
    plan.changes = [
        flight_changes(history, plan),
        ferry_changes(history, plan),
        visit_changes(history, plan),
        provider_changes(history, plan),
    ]
    .concat();
    let past = HashMap::<_, _>::from_iter(
        history.past.routes.iter().map(|route| (&route.tail, &route.legs[..])),
    );
    for visit in plan.visits.iter_mut().filter(|visit| visit.after.is_none()) {
        visit.after =
            past.get(&visit.tail).and_then(|legs| legs.last()).map(|leg| leg.flight.clone());
    }
    for route in &mut plan.routes {
        route.legs.splice(..0, past.get(&route.tail).copied().unwrap_or_default().iter().cloned());
        route.flights = route.legs.iter().map(|leg| leg.flight.clone()).collect();
    }
    plan.retimed.extend(history.past.retimed.clone());
    let wire::Plan { past_visits, cancelled, replan, .. } = &history.past;
    (plan.past_visits, plan.cancelled, plan.replan) =
        (past_visits.clone(), cancelled.clone(), replan.clone());
}

/// Who, where and when.
#[derive(Clone, Copy, Default)]
struct Side<'a>(&'a str, &'a str, Option<Timestamp>);

fn change(kind: &str, flight: &str, from: Side, to: Side) -> wire::Change {
    wire::Change {
        kind: kind.to_owned(),
        flight: flight.to_owned(),
        from_tail: from.0.to_owned(),
        to_tail: to.0.to_owned(),
        from_airport: from.1.to_owned(),
        to_airport: to.1.to_owned(),
        from_time: from.2,
        to_time: to.2,
        ..wire::Change::default()
    }
}

/// Each with its tail, which is empty for an open one.
fn legs(plan: &wire::Plan) -> impl Iterator<Item = (&str, &wire::Leg)> {
    let flown = plan
        .routes
        .iter()
        .flat_map(|route| route.legs.iter().map(|leg| (route.tail.as_str(), leg)));
    flown.chain(plan.open_flights.iter().map(|leg| ("", leg)))
}

fn flight_changes(history: &History, plan: &wire::Plan) -> Vec<wire::Change> {
    let changed = |(tail, leg): (&str, &wire::Leg)| {
        let (earlier, minutes) =
            (history.tails.get(&leg.flight)?, plan.retimed.get(&leg.flight).copied().unwrap_or(0));
        let planned = leg
            .departure
            .map(|time| Timestamp { seconds: time.seconds - 60 * i64::from(minutes), ..time });
        (earlier != tail || minutes != 0).then(|| {
            change(
                "flight",
                &leg.flight,
                Side(earlier, &leg.origin, planned),
                Side(tail, &leg.origin, leg.departure),
            )
        })
    };
    let called_off = history.called_off.iter().map(|own| {
        change("flight", &own.flight, Side(&own.tail, &own.origin, own.departure), Side::default())
    });
    let mut changes = Vec::from_iter(legs(plan).filter_map(changed).chain(called_off));
    changes.sort_by_key(|own| own.from_time.map(|time| time.seconds));
    changes
}

fn ferry_changes(history: &History, plan: &wire::Plan) -> Vec<wire::Change> {
    let mut sides = BTreeMap::<&str, [Side; 2]>::new();
    for own in &history.ferries {
        sides.entry(&own.flight).or_default()[0] = Side(&own.tail, &own.origin, own.departure);
    }
    for (tail, leg) in legs(plan).filter(|own| own.1.ferry) {
        sides.entry(&leg.flight).or_default()[1] = Side(tail, &leg.origin, leg.departure);
    }
    sides
        .into_iter()
        .filter(|(_, [from, to])| from.0 != to.0)
        .map(|(name, [from, to])| change("ferry", name, from, to))
        .collect()
}

/// A tail's visits that have gone are paired, in order, with those that it has gained.
fn visit_changes(history: &History, plan: &wire::Plan) -> Vec<wire::Change> {
    let mut tails = BTreeMap::<&str, [Vec<Side>; 2]>::new();
    for own in &history.visits {
        tails.entry(&own.tail).or_default()[0].push(Side(&own.tail, &own.station, own.arrival));
    }
    for own in &plan.visits {
        let [gone, gained] = tails.entry(&own.tail).or_default();
        match gone.iter().position(|old| old.2 == own.arrival && same_airport(old.1, &own.station))
        {
            Some(kept) => drop(gone.remove(kept)),
            None => gained.push(Side(&own.tail, &own.station, own.arrival)),
        }
    }
    let side = |sides: &[_], at: usize| sides.get(at).copied().unwrap_or_default();
    let pairs = tails.values().flat_map(|[gone, gained]| {
        (0..gone.len().max(gained.len())).map(move |at| (side(gone, at), side(gained, at)))
    });
    pairs.map(|(from, to)| change("visit", "", from, to)).collect()
}

/// Of the visits that are where and when they were.
fn provider_changes(history: &History, plan: &wire::Plan) -> Vec<wire::Change> {
    let earlier = HashMap::<_, _>::from_iter(
        history.visits.iter().map(|own| ((&own.tail, own.arrival), own)),
    );
    let changed = |own: &wire::PlannedVisit| {
        let (was, side) =
            (earlier.get(&(&own.tail, own.arrival))?, Side(&own.tail, &own.station, own.arrival));
        let (from_provider, to_provider) = (was.provider.clone(), own.provider.clone());
        let differs =
            from_provider != to_provider && !from_provider.is_empty() && !to_provider.is_empty();
        (differs && same_airport(&was.station, &own.station)).then(|| wire::Change {
            from_provider,
            to_provider,
            ..change("visit", "", side, side)
        })
    };
    plan.visits.iter().filter_map(changed).collect()
}
