//! Follows the counters of each check type and task along a route: their limits, and the price of their intervals.

use tailpact_shared_model::Minute;

use super::items::{Item, items};
use crate::{
    Findings,
    case::Airline,
    routes::Route,
    rules::{fall_short, reserve},
};

const RULES: [(&str, &str); 3] = [
    ("max_flying_hours", "minutes of flying"),
    ("max_takeoffs", "take-offs"),
    ("max_days", "minutes"),
];

pub(crate) fn check(airline: &Airline, route: &mut Route, findings: &mut Findings) {
    route.interval_cost = items(airline, route.aircraft)
        .iter()
        .map(|item| follow(airline, route, item, findings))
        .sum();
}

/// Returns the price of its intervals.
fn follow(airline: &Airline, route: &Route, item: &Item, findings: &mut Findings) -> f64 {
    let (tail, words, is_task) = (&route.aircraft.tail, item.words(), item.task.is_some());
    let limits = item.limits().map(|limit| {
        limit
            .map_or(f64::INFINITY, |limit| if is_task { limit } else { airline.less_margin(limit) })
    });
    let used = |(flying, takeoffs, since): (f64, f64, Minute), time: Minute| {
        [flying, takeoffs, f64::from(time - since)]
    };
    let share = |used: [f64; 3]| {
        used.into_iter()
            .zip(item.limits())
            .filter_map(|(used, limit)| Some(used / limit?))
            .fold(0.0, f64::max)
            .min(1.0)
    };
    // Once over a limit, every flight until the next check is. The first says it all.
    let (mut counters, mut cost, mut reported) = (item.counters, 0.0, [false; 3]);
    for flown in 0..=route.flights.len() {
        let satisfying = route
            .visits_after(flown)
            .iter()
            .filter(|visit| visit.satisfies.contains(&item.given.name));
        if let Some(since) = satisfying
            .map(|visit| if item.given.from_release { visit.release } else { visit.arrival })
            .max()
        {
            if is_task {
                return 0.0;
            }
            cost += item.given.early_cost() * (1.0 - share(used(counters, since)));
            (counters, reported) = ((0.0, 0.0, since), [false; 3]);
        }
        let Some(flight) = route.flights.get(flown) else { break };
        (counters.0, counters.1) =
            (counters.0 + f64::from(flight.arrival - flight.departure), counters.1 + 1.0);
        for (at, counter) in used(counters, flight.arrival).into_iter().enumerate() {
            if counter > limits[at] && !std::mem::replace(&mut reported[at], true) {
                let ((rule, unit), name, limit) = (RULES[at], &flight.given.flight, limits[at]);
                match is_task {
                    true => findings.breach(
                        "task",
                        format!(
                            "tail {tail:?} lands {name:?} with {words} overdue by {} {unit}",
                            counter - limit
                        ),
                    ),
                    false => findings.breach(
                        rule,
                        format!(
                            "tail {tail:?} lands {name:?} with {counter} {unit} since {words}; \
                             the limit is {limit}{}",
                            airline.margin_words()
                        ),
                    ),
                }
            }
        }
    }
    let end = airline.end_time().unwrap_or(airline.last_time);
    let at_the_end = used(counters, end);
    if is_task && at_the_end[2] > limits[2].max(0.0) && !reported[2] {
        findings.commitment(
            tail,
            None,
            "task",
            format!("tail {tail:?} does not have {words} done, which falls due within the plan"),
        );
    }
    for (at, wanted) in reserve(airline, route).into_iter().flatten().enumerate() {
        let ((rule, unit), left) = (RULES[at], (limits[at] - at_the_end[at]).floor());
        if left < wanted {
            fall_short(
                airline,
                tail,
                findings,
                format!(
                    "tail {tail:?} ends with {left} {unit} left of {rule} for {words}, and needs \
                     {wanted}"
                ),
            );
        }
    }
    cost + item.given.end_cost() * share(at_the_end)
}
