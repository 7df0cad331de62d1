//! A re-plan's part of a plan: what differs from the earlier one, and the history before it.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use prost_types::Timestamp;
use tailpact_proto::airline::v1 as wire;
use tailpact_routing::{
    History, Problem, input,
    internal::{PlannedVisit, Releases, Solution},
};
use tailpact_shared_model::{same_airport, two_decimals};

/// `plan` must be of what was still to come.
pub(super) fn add_history(history: &History, past: &wire::Plan, plan: &mut wire::Plan) {
    let flown =
        HashMap::<_, _>::from_iter(past.routes.iter().map(|route| (&route.tail, &route.legs[..])));
    for visit in plan.visits.iter_mut().filter(|visit| visit.after.is_none()) {
        visit.after =
            flown.get(&visit.tail).and_then(|legs| legs.last()).map(|leg| leg.flight.clone());
    }
    plan.changes = [
        flight_changes(history, plan),
        ferry_changes(history, plan),
        visit_changes(history, plan),
        provider_changes(history, plan),
    ]
    .concat();
    for route in &mut plan.routes {
        route.legs.splice(..0, flown.get(&route.tail).copied().unwrap_or_default().iter().cloned());
        route.flights = route.legs.iter().map(|leg| leg.flight.clone()).collect();
    }
    plan.retimed.extend(past.retimed.clone());
    plan.held.extend(past.held.clone());
    let lost = history.lost_slots.iter().cloned().map(|(tail, description)| wire::BrokenRule {
        rule: "slot".to_owned(),
        tail,
        description,
        cost: 0.0,
        commitment: true,
    });
    plan.broken.splice(..0, lost);
    let wire::Plan { past_visits, cancelled, replan, .. } = past;
    (plan.past_visits, plan.cancelled, plan.replan) =
        (past_visits.clone(), cancelled.clone(), replan.clone());
}

pub(super) fn left_alone(problem: &Problem) -> Option<wire::LeftAlone> {
    let solution = Solution::left_alone(problem)?;
    let turnaround = |visit: PlannedVisit| {
        let agreed = problem.agreed(visit.landing).and_then(|agreed| agreed.turnaround);
        agreed.unwrap_or_else(|| visit.standard_minutes(problem))
    };
    let turnarounds = Vec::from_iter(solution.visits().map(turnaround));
    let figures = solution.simulate(problem, Releases::Turnarounds(&turnarounds)).figures;
    let commitments = solution.broken(problem).into_iter().filter(|broken| broken.cost.is_none());
    Some(wire::LeftAlone {
        open_flights: solution.open.iter().map(|leg| problem.name(leg)).collect(),
        held: solution.named_holds(problem),
        propagated_minutes: two_decimals(figures.propagated_minutes),
        breaches: solution
            .breaches(problem)
            .into_iter()
            .chain(commitments.map(|broken| broken.sentence(problem)))
            .collect(),
    })
}

/// A leg or a visit, before or after a change.
#[derive(Clone, Copy, Default)]
struct Side<'a> {
    tail: &'a str,
    airport: &'a str,
    time: Option<Timestamp>,
    /// Of a visit.
    checks: [&'a [String]; 2],
    after: &'a str,
}

impl<'a> Side<'a> {
    fn of_leg(tail: &'a str, leg: &'a wire::Leg) -> Self {
        Self { tail, airport: &leg.origin, time: leg.departure, ..Self::default() }
    }

    fn of_visit(visit: &'a wire::PlannedVisit) -> Self {
        Self {
            tail: &visit.tail,
            airport: &visit.station,
            time: visit.arrival,
            after: visit.after(),
            checks: [&visit.checks, &visit.tasks],
        }
    }

    fn names(&self) -> BTreeSet<&'a String> {
        self.checks.into_iter().flatten().collect()
    }

    fn of_earlier_leg(leg: &'a input::Flight) -> Self {
        Self {
            tail: &leg.tail,
            airport: &leg.origin,
            time: leg.departure.map(Into::into),
            ..Self::default()
        }
    }

    fn of_earlier_visit(visit: &'a input::EarlierVisit) -> Self {
        Self {
            tail: &visit.tail,
            airport: &visit.station,
            time: visit.arrival.map(Into::into),
            after: &visit.after,
            checks: [&visit.checks, &visit.tasks],
        }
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
        from_checks: from.checks.concat(),
        to_checks: to.checks.concat(),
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
        let earlier = history.tails.get(&leg.flight)?;
        let [shift, held, was_held] = [&plan.retimed, &plan.held, &history.held]
            .map(|all| all.get(&leg.flight).copied().unwrap_or(0));
        let minutes = shift + held - was_held;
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

/// A tail's visits that have gone are paired with those that it has gained: first those for the same work, and then
/// those at the same time.
fn visit_changes(history: &History, plan: &wire::Plan) -> Vec<wire::Change> {
    let mut tails = BTreeMap::<&str, [Vec<Side>; 2]>::new();
    for visit in history.visits.iter().map(Side::of_earlier_visit) {
        tails.entry(visit.tail).or_default()[0].push(visit);
    }
    for visit in plan.visits.iter().map(Side::of_visit) {
        let [gone, gained] = tails.entry(visit.tail).or_default();
        let is_same = |old: &Side| {
            old.time == visit.time
                && same_airport(old.airport, visit.airport)
                && old.names() == visit.names()
        };
        match gone.iter().position(is_same) {
            Some(kept) => drop(gone.remove(kept)),
            None => gained.push(visit),
        }
    }
    let mut pairs = Vec::new();
    for [mut gone, mut gained] in tails.into_values() {
        let ways: [fn(&Side, &Side) -> bool; 2] =
            [|old, new| old.names() == new.names(), |old, new| old.time == new.time];
        let seconds = |side: &Side| side.time.map_or(0, |time| time.seconds);
        for is_paired in ways {
            gone.retain(|old| {
                let candidates = (0..gained.len()).filter(|&at| is_paired(old, &gained[at]));
                let nearest =
                    candidates.min_by_key(|&at| (seconds(&gained[at]) - seconds(old)).abs());
                pairs.extend(nearest.map(|at| (*old, gained.remove(at))));
                nearest.is_none()
            });
        }
        pairs.extend(gone.into_iter().map(|old| (old, Side::default())));
        pairs.extend(gained.into_iter().map(|new| (Side::default(), new)));
    }
    let was_not_done = |side: &Side| {
        history
            .not_done
            .iter()
            .map(Side::of_earlier_visit)
            .any(|missed| (missed.tail, missed.time) == (side.tail, side.time))
    };
    let listed = |(from, to): (Side, Side)| wire::Change {
        only_retimed: (from.tail, from.after, from.names()) == (to.tail, to.after, to.names())
            && !was_not_done(&from),
        ..change("visit", "", from, to)
    };
    pairs.into_iter().map(listed).collect()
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
