//! `[retiming]`, and the rules that hold moves back.

mod curfews;
mod series;
mod transfers;
mod windows;

use std::collections::HashMap;

use tailpact_shared_model::{FaultKind, Faults, Money};

use super::Rulebook;
use crate::{
    case,
    model::{Problem, Retiming},
};
use windows::MAX_SHIFT;

pub(super) fn read(book: &mut Rulebook) {
    let given = book.settings.retiming;
    book.problem.retiming =
        given.map(|given| retiming(book.case, given, book.problem, book.faults));
}

fn retiming(
    case: &case::Case,
    given: case::RetimingSettings,
    problem: &Problem,
    faults: &mut Faults,
) -> Retiming {
    // Otherwise some times may be stand-ins.
    let sound = faults.list().is_empty();
    let field = |key: &str| format!("settings.retiming.{key}");
    let general =
        [("earlier_minutes", given.earlier_minutes), ("later_minutes", given.later_minutes)]
            .map(|(key, minutes)| faults.number(field(key), minutes.or(Some(0)), 0..=MAX_SHIFT));
    let step = faults.number(field("step_minutes"), given.step_minutes.or(Some(5)), 1..=MAX_SHIFT);
    let cost_per_minute = faults.number(
        field("cost_per_minute"),
        given.cost_per_minute.or(Some(0.0)),
        0.0..=Money::MAX_RATE,
    );
    let budget = given
        .budget_minutes
        .map(|minutes| faults.number(field("budget_minutes"), Some(minutes), 0..=i32::MAX).into());
    let not_before =
        given.not_before.and_then(|time| faults.moment(field("not_before"), Some(time)));

    let numbers: HashMap<&str, usize> =
        problem.flights.iter().map(|flight| flight.name.as_str()).zip(0..).collect();
    let windows = windows::read(case, general, problem, &numbers, faults);
    let widest = [0, 1].map(|side| windows.iter().map(|window| window[side]).max().unwrap_or(0));
    if given.earlier_minutes.or(given.later_minutes).is_none() && case.windows.is_empty() {
        faults.add(
            FaultKind::Missing,
            "settings.retiming",
            "needs earlier_minutes, later_minutes or both",
        );
    } else if (1..step).contains(&widest[0].max(widest[1])) {
        let message = format!("a step of {step} minutes is longer than any flight may move");
        faults.add(FaultKind::Conflict, field("step_minutes"), message);
    }
    let curfews = curfews::read(case, problem, faults);
    let allowed = |flight: usize| {
        let (leg, [earlier, later]) = (&problem.flights[flight], windows[flight]);
        let is_allowed = |&shift: &i32| {
            shift == 0
                || not_before.is_none_or(|time| time <= leg.departure + shift.min(0))
                    && !curfews.forbid(leg, shift)
        };
        (-earlier / step..=later / step).map(|steps| steps * step).filter(is_allowed).collect()
    };
    let (series, series_of) = series::form(&problem.flights, given.same_every_day, allowed);
    let (first, last) = problem.horizon();
    Retiming {
        cost_per_minute,
        budget,
        widest: widest[0] + widest[1],
        step,
        series,
        series_of,
        transfers: transfers::read(case, problem, &numbers, sound, faults),
        horizon: (first - widest[0], last + widest[1]),
    }
}
