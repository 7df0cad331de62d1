//! A tail ends where it must, with enough left on its counters.

use tailpact_input_files::PlanFile;
use tailpact_proto::airline::v1::End;
use tailpact_shared_model::same_airport;

use super::{Airline, Findings, Route};
use crate::{
    limits::{counters, limits},
    minute,
};

/// The minutes of flying, take-offs and minutes that a tail must have left, if anything is asked.
pub(crate) fn reserve(airline: &Airline, route: &Route) -> Option<[f64; 3]> {
    let (tail, available) = (route.aircraft.tail.as_str(), minute(route.aircraft.available));
    if airline.end_time().is_some_and(|end| end <= available)
        && airline.flights.values().all(|flight| minute(flight.given.departure) < available)
    {
        return None;
    }
    let of_tail =
        airline.given.ends.iter().find(|end| end.tail == tail).cloned().unwrap_or_default();
    let general = airline.settings.end.unwrap_or_default();
    let wanted = [
        of_tail.flying_hours_left.or(general.flying_hours_left).map(|hours| hours * 60.0),
        of_tail.takeoffs_left.or(general.takeoffs_left).map(f64::from),
        of_tail.days_left.or(general.days_left).map(|days| days * 1440.0),
    ];
    wanted
        .iter()
        .any(|&wanted| wanted > Some(0.0))
        .then(|| wanted.map(|wanted| wanted.unwrap_or(0.0).round()))
}

pub(super) fn check(airline: &Airline, route: &Route, findings: &mut Findings) {
    let tail = &route.aircraft.tail;
    let of_tail =
        airline.given.ends.iter().find(|end| end.tail == *tail).cloned().unwrap_or_default();
    let flown = route.flights.len();
    let airport = route.after(flown).0;
    if !of_tail.airport.is_empty() && !same_airport(&of_tail.airport, airport) {
        findings.commitment(
            tail,
            of_tail.break_cost,
            "end_airport",
            format!("tail {tail:?} ends at {airport:?}, not {:?}", of_tail.airport),
        );
    }
    let Some(wanted) = reserve(airline, route).filter(|_| !airline.has_programme) else { return };
    let end = airline.end_time().unwrap_or(airline.last_time);
    let used = counters(route, flown, flown + 1, end);
    for (((rule, unit, limit), used), wanted) in
        limits(airline, route).into_iter().zip(used).zip(wanted)
    {
        let left = (limit - used).floor();
        if left < wanted {
            fall_short(
                airline,
                tail,
                findings,
                format!("tail {tail:?} ends with {left} {unit} left of {rule}, and needs {wanted}"),
            );
        }
    }
}

/// A row's price is for its amounts only if it states any.
fn price_of_amounts(end: &End) -> Option<f64> {
    end.break_cost.filter(|_| {
        end.flying_hours_left.is_some() || end.takeoffs_left.is_some() || end.days_left.is_some()
    })
}

pub(crate) fn fall_short(airline: &Airline, tail: &str, findings: &mut Findings, message: String) {
    match airline.given.ends.iter().find(|end| end.tail == tail).and_then(price_of_amounts) {
        Some(_) => findings.levers.short.push(tail.to_owned()),
        None => findings.commitment(tail, None, "end_counters", message),
    }
}

/// Once for each tail that falls short, or that the plan says may.
pub(crate) fn price_reserves(airline: &Airline, plan: &PlanFile, findings: &mut Findings) {
    for end in airline.given.ends.iter().filter(|end| price_of_amounts(end).is_some()) {
        if findings.levers.short.contains(&end.tail) || plan.gives_up("end_counters", &end.tail) {
            findings.broken(
                end.break_cost,
                "end_counters",
                format!("tail {:?} does without what it should have left", end.tail),
            );
        }
    }
}
