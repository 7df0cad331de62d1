//! The flights that a bad day adds to the schedule.

use std::{borrow::Cow, collections::HashSet};

use tailpact_shared_model::{Faults, MINUTES_PER_DAY, Minute, note_names, same_airport};

use super::ground::turn;
use crate::{
    input::{Actual, Case, Flight, FlightDelays, Replan},
    model::MAX_BLOCK_MINUTES,
    rules::ferries,
};

/// In a re-plan, a flight that has no row of delays is on time.
pub(crate) fn with_delays_for_all<'a>(case: &'a Case, notes: &mut Vec<String>) -> Cow<'a, Case> {
    let Some(replan) = &case.replan else { return Cow::Borrowed(case) };
    let (mut whole, mut added) = (Cow::Borrowed(case), Vec::new());
    let mut known = HashSet::<_>::from_iter(case.delays.iter().map(|row| &row.flight));
    for Flight { flight, departure, .. } in &case.flights {
        if known.insert(flight) && !flight.is_empty() {
            whole.to_mut().delays.push(on_time(case, flight));
            added.extend(
                (*departure >= replan.now || !was_planned(replan, flight)).then(|| flight.clone()),
            );
        }
    }
    note_names(notes, &added, "flights that have no row of delays, and are taken to run on time");
    whole
}

fn was_planned(replan: &Replan, flight: &String) -> bool {
    replan.routes.iter().any(|route| route.flights.contains(flight))
}

fn on_time(case: &Case, flight: &str) -> FlightDelays {
    let scenarios = case.delays.first().map_or(1, |row| row.minutes.len());
    FlightDelays { flight: flight.to_owned(), minutes: vec![0; scenarios] }
}

/// The case with a leg from where each diverted flight came down to where it was bound, unless it has one. Those
/// come last among its flights.
pub(super) fn with_onward_legs<'a>(
    case: &'a Case,
    replan: &Replan,
    notes: &mut Vec<String>,
) -> Cow<'a, Case> {
    let (mut whole, mut added) = (Cow::Borrowed(case), Vec::new());
    let mut diversions =
        Vec::from_iter(case.actuals.iter().filter(|actual| !actual.diverted_to.is_empty()));
    // An onward leg may be diverted in turn, and its name is the longer.
    diversions.sort_by_key(|actual| (actual.flight.len(), &actual.flight));
    for actual in diversions.into_iter().filter(|_| case.longest_hold() > 0) {
        if let Some(leg) = onward_leg(&whole, replan, actual) {
            let is_new = !was_planned(replan, &leg.flight)
                && case.actuals.iter().all(|actual| actual.flight != leg.flight);
            added.extend(is_new.then(|| leg.flight.clone()));
            whole.to_mut().delays.push(on_time(case, &leg.flight));
            whole.to_mut().flights.push(leg);
        }
    }
    note_names(notes, &added, "legs that are offered from a diversion on to its destination");
    whole
}

fn onward_leg(case: &Case, replan: &Replan, actual: &Actual) -> Option<Flight> {
    let diverted = case.flights.iter().find(|flight| flight.flight == actual.flight)?;
    let (name, [origin, destination]) =
        (format!("{}-onward", actual.flight), [&actual.diverted_to, &diverted.destination]);
    let route = replan.routes.iter().find(|route| route.flights.contains(&actual.flight));
    let tails = [&actual.tail, route.map_or(&diverted.tail, |route| &route.tail)];
    let aircraft = tails
        .iter()
        .find_map(|&tail| case.aircraft.iter().find(|aircraft| aircraft.tail == *tail))?;
    let (block, landed) =
        (diverted.arrival? - diverted.departure?, landing(diverted, replan, actual)?);
    let next = route
        .and_then(|route| route.flights.iter().skip_while(|name| **name != actual.flight).nth(1));
    let serves = |flight: &Flight| {
        same_airport(&flight.origin, origin)
            && same_airport(&flight.destination, destination)
            && flight.departure.is_some_and(|time| (0..MINUTES_PER_DAY).contains(&(time - landed)))
            && (flight.tail == aircraft.tail
                || next == Some(&flight.flight)
                || (route.is_some() && !was_planned(replan, &flight.flight)))
    };
    let is_stated = case
        .flights
        .iter()
        .any(|flight| flight.flight == name || (serves(flight) && !was_planned(replan, &name)));
    (!is_stated && !same_airport(origin, destination) && Faults::default().name("", &name))
        .then_some(())?;
    let airports = [origin.as_str(), destination].into_iter();
    let times =
        ferries::times_between(airports, (&case.ferry_times, &case.flights), &mut Vec::new());
    let minutes = times.iter().find(|time| time.origin == *origin).and_then(|time| time.minutes);
    let departure = landed + turn(case, &aircraft.fleet, origin);
    Some(Flight {
        flight: name,
        origin: origin.clone(),
        destination: destination.clone(),
        departure: Some(departure),
        arrival: Some(departure + minutes.unwrap_or(block).clamp(1, MAX_BLOCK_MINUTES)),
        fleet: aircraft.fleet.clone(),
        tail: aircraft.tail.clone(),
        cancel_cost: diverted.cancel_cost,
        ..Flight::default()
    })
}

/// None if a time is absurd, which is told with the other faults of its row.
fn landing(flight: &Flight, replan: &Replan, actual: &Actual) -> Option<Minute> {
    let later =
        [&replan.retimed, &replan.held].map(|all| all.get(&flight.flight).copied().unwrap_or(0));
    let later: i32 =
        later.iter().map(|minutes| minutes.clamp(&-MINUTES_PER_DAY, &(7 * MINUTES_PER_DAY))).sum();
    let valid = |time| Faults::default().moment("", Some(time));
    let departure = valid(actual.departure.unwrap_or(flight.departure? + later))?;
    valid(actual.arrival.unwrap_or(departure + (flight.arrival? - flight.departure?)))
}
