//! Wages, and what may be chosen for a shift.

use std::collections::BTreeMap;

use jiff::ToSpan;
use tailpact_shared_model::{FaultKind, Faults, Money, name_key};

use super::time_of_day::time_of_day;
use crate::{
    case,
    payroll::{Payroll, Times},
};

const MAX_OPTIONS: usize = 24;
const MAX_LICENCES: usize = 200;

pub(super) fn read(given: &case::Payroll, faults: &mut Faults) -> Payroll {
    if given.licences.len() > MAX_LICENCES {
        faults.add(
            FaultKind::OutOfRange,
            "payroll.licences",
            format!("there are more than {MAX_LICENCES}"),
        );
    }
    let mut licences = BTreeMap::new();
    for (name, &premium) in given.licences.iter().take(MAX_LICENCES) {
        let field = format!("payroll.licences.{name}");
        let premium = faults.number(&field, Some(premium), 0.0..=Money::MAX_RATE);
        if faults.name("payroll.licences", &name_key(name))
            && licences.insert(name_key(name).into_owned(), premium).is_some()
        {
            faults.add(FaultKind::Duplicate, field, "is given twice, in other letters");
        }
    }
    Payroll {
        per_hour: faults.number("payroll.per_hour", given.per_hour, 0.0..=Money::MAX_RATE),
        licences,
        by_day: given.by_day,
    }
}

/// Of keys that need another, or take its place.
pub(super) fn check_keys(shift: &case::Shift, has_payroll: bool, at: &str, faults: &mut Faults) {
    let case::ShiftChoice { min_workers, max_workers, starts, hours } = shift.choice;
    let (has_starts, has_hours, is_stated) =
        (!starts.is_empty(), !hours.is_empty(), max_workers.is_none());
    let conflicts = [
        (
            "max_workers",
            !is_stated && !has_payroll,
            "heads are chosen against their wages; add [payroll] with per_hour",
        ),
        (
            "max_workers",
            !is_stated && shift.workers.is_some(),
            "takes the place of workers; give one of the two",
        ),
        ("min_workers", is_stated && min_workers.is_some(), "needs max_workers"),
        ("starts", is_stated && has_starts, "needs max_workers"),
        ("hours", is_stated && has_hours, "needs max_workers"),
        (
            "starts",
            has_starts && !shift.start.is_empty(),
            "takes the place of start; give one of the two",
        ),
        (
            "hours",
            has_hours && !shift.end.is_empty(),
            "takes the place of end; give one of the two",
        ),
    ];
    for (key, _, message) in conflicts.into_iter().filter(|&(_, holds, _)| holds) {
        faults.add(FaultKind::Conflict, format_args!("{at}.{key}"), message);
    }
    for (key, _) in [("starts", starts.len()), ("hours", hours.len())]
        .into_iter()
        .filter(|&(_, count)| count > MAX_OPTIONS)
    {
        faults.add(
            FaultKind::OutOfRange,
            format_args!("{at}.{key}"),
            format!("there are more than {MAX_OPTIONS}"),
        );
    }
}

/// Each start with each length, without those that have a fault.
pub(super) fn times(shift: &case::Shift, at: &str, faults: &mut Faults) -> Vec<Times> {
    let offered = shift.choice.starts.iter().take(MAX_OPTIONS).enumerate();
    let mut starts =
        Vec::from_iter(offered.filter_map(|(index, start)| {
            time_of_day(start, &format!("{at}.starts[{index}]"), faults)
        }));
    if shift.choice.starts.is_empty() {
        faults.name(format_args!("{at}.start"), shift.start);
        starts.extend(time_of_day(shift.start, &format!("{at}.start"), faults));
    }
    let end = Some(shift.end)
        .filter(|end| !end.is_empty())
        .and_then(|end| time_of_day(end, &format!("{at}.end"), faults));
    let lengths = Vec::from_iter(shift.choice.hours.iter().take(MAX_OPTIONS).enumerate().map(
        |(index, &hours)| {
            (60.0 * faults.number(format_args!("{at}.hours[{index}]"), Some(hours), 0.5..=24.0))
                .round() as i32
        },
    ));
    let mut all = Vec::new();
    for start in starts {
        let ends = lengths.iter().map(|minutes| Some(start.wrapping_add(minutes.minutes())));
        for end in ends.chain(lengths.is_empty().then_some(end)) {
            all.extend(Some((start, end)).filter(|times| !all.contains(times)));
        }
    }
    all
}
