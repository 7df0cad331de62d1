//! A re-plan's part of a plan: what differs from the earlier one, and the history before it.

use std::collections::{BTreeMap, HashMap};

use prost_types::Timestamp;
use tailpact_proto::airline::v1 as wire;
use tailpact_routing::{History, input};
use tailpact_shared_model::same_airport;

/// `plan` must be of what was still to come.
pub(super) fn add_history(history: &History, past: &wire::Plan, plan: &mut wire::Plan) {
    plan.changes = [
        flight_changes(history, plan),
        ferry_changes(history, plan),
        visit_changes(history, plan),
        provider_changes(history, plan),
    ]
    .concat();
    let flown =
        HashMap::<_, _>::from_iter(past.routes.iter().map(|route| (&route.tail, &route.legs[..])));
    for visit in plan.visits.iter_mut().filter(|visit| visit.after.is_none()) {
        visit.after =
            flown.get(&visit.tail).and_then(|legs| legs.last()).map(|leg| leg.flight.clone());
    }
    for route in &mut plan.routes {
        route.legs.splice(..0, flown.get(&route.tail).copied().unwrap_or_default().iter().cloned());
        route.flights = route.legs.iter().map(|leg| leg.flight.clone()).collect();
    }
    plan.retimed.extend(past.retimed.clone());
    let wire::Plan { past_visits, cancelled, replan, .. } = past;
    (plan.past_visits, plan.cancelled, plan.replan) =
        (past_visits.clone(), cancelled.clone(), replan.clone());
}

/// A leg or a visit, before or after a change.
#[derive(Clone, Copy, Default)]
struct Side<'a> {
    tail: &'a str,
    airport: &'a str,
    time: Option<Timestamp>,
}

impl<'a> Side<'a> {
    fn of_leg(tail: &'a str, leg: &'a wire::Leg) -> Self {
        Self { tail, airport: &leg.origin, time: leg.departure }
    }

    fn of_visit(visit: &'a wire::PlannedVisit) -> Self {
        Self { tail: &visit.tail, airport: &visit.station, time: visit.arrival }
    }

    fn of_earlier_leg(leg: &'a input::Flight) -> Self {
        Self { tail: &leg.tail, airport: &leg.origin, time: leg.departure.map(Into::into) }
    }

    fn of_earlier_visit(visit: &'a input::EarlierVisit) -> Self {
        Self { tail: &visit.tail, airport: &visit.station, time: visit.arrival.map(Into::into) }
    }
}

fn change(kind: &str, flight: &str, from: Side, to: Side) -> wire::Change {
    wire::Change {
        kind: kind.to_owned(),
        flight: flight.to_owned(),
        from_tail: from.tail.to_owned(),
        to_tail: to.tail.to_owned(),
        from_airport: from.airport.to_owned(),
        to_airport: to.airport.to_owned(),
        from_time: from.time,
        to_time: to.time,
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
        let time = leg
            .departure
            .map(|time| Timestamp { seconds: time.seconds - 60 * i64::from(minutes), ..time });
        let (from, to) = (Side { time, ..Side::of_leg(earlier, leg) }, Side::of_leg(tail, leg));
        (earlier != tail || minutes != 0).then(|| change("flight", &leg.flight, from, to))
    };
    let called_off = history
        .called_off
        .iter()
        .map(|leg| change("flight", &leg.flight, Side::of_earlier_leg(leg), Side::default()));
    let mut changes = Vec::from_iter(legs(plan).filter_map(changed).chain(called_off));
    changes.sort_by_key(|change| change.from_time.map(|time| time.seconds));
    changes
}

fn ferry_changes(history: &History, plan: &wire::Plan) -> Vec<wire::Change> {
    let mut sides = BTreeMap::<&str, [Side; 2]>::new();
    for ferry in &history.ferries {
        sides.entry(&ferry.flight).or_default()[0] = Side::of_earlier_leg(ferry);
    }
    for (tail, leg) in legs(plan).filter(|(_, leg)| leg.ferry) {
        sides.entry(&leg.flight).or_default()[1] = Side::of_leg(tail, leg);
    }
    sides
        .into_iter()
        .filter(|(_, [from, to])| from.tail != to.tail)
        .map(|(name, [from, to])| change("ferry", name, from, to))
        .collect()
}

/// A tail's visits that have gone are paired, in order, with those that it has gained.
fn visit_changes(history: &History, plan: &wire::Plan) -> Vec<wire::Change> {
    let mut tails = BTreeMap::<&str, [Vec<Side>; 2]>::new();
    for visit in history.visits.iter().map(Side::of_earlier_visit) {
        tails.entry(visit.tail).or_default()[0].push(visit);
    }
    for visit in plan.visits.iter().map(Side::of_visit) {
        let [gone, gained] = tails.entry(visit.tail).or_default();
        let is_same =
            |old: &Side| old.time == visit.time && same_airport(old.airport, visit.airport);
        match gone.iter().position(is_same) {
            Some(kept) => drop(gone.remove(kept)),
            None => gained.push(visit),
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
        history.visits.iter().map(|visit| ((&visit.tail, visit.arrival.map(Into::into)), visit)),
    );
    let changed = |visit: &wire::PlannedVisit| {
        let (was, side) = (earlier.get(&(&visit.tail, visit.arrival))?, Side::of_visit(visit));
        let (from_provider, to_provider) = (was.provider.clone(), visit.provider.clone());
        let differs =
            from_provider != to_provider && !from_provider.is_empty() && !to_provider.is_empty();
        (differs && same_airport(&was.station, &visit.station)).then(|| wire::Change {
            from_provider,
            to_provider,
            ..change("visit", "", side, side)
        })
    };
    plan.visits.iter().filter_map(changed).collect()
}
