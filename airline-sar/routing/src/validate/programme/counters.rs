//! counters.csv.

use std::collections::HashSet;

use tailpact_shared_model::FaultKind;

use crate::{
    model::{Counters, Limits, names::tail},
    rules::Rulebook,
    validate::schedule::MAX_COUNTER,
};

pub(super) fn read(Rulebook { case, problem, faults, .. }: &mut Rulebook) {
    // A type with a fault may be missing from its fleet.
    let sound = !faults.list().iter().any(|fault| fault.field.starts_with("settings"));
    let mut seen = HashSet::new();
    for (row, given) in case.counters.iter().enumerate() {
        let field = |key: &str| format!("counters[{row}].{key}");
        let Some(aircraft) = tail(&problem.aircraft, &given.tail, &field("tail"), faults) else {
            continue;
        };
        let (items, available) = (
            &mut problem.rules.tails[aircraft].programme.items,
            problem.aircraft[aircraft].available,
        );
        let Some(at) = items.iter().position(|item| *item.name == *given.check) else {
            if faults.name(field("check"), &given.check) && sound {
                let names = Vec::from_iter(items.iter().map(|item| &*item.name));
                faults.add(
                    FaultKind::Unknown,
                    field("check"),
                    format!(
                        "{:?} is not among the check types of this tail's fleet, {names:?}",
                        given.check
                    ),
                );
            }
            continue;
        };
        if !seen.insert((aircraft, at)) {
            faults.add(
                FaultKind::Duplicate,
                field("check"),
                format!("{:?} is listed twice for this tail", given.check),
            );
        }
        let limits = items[at].full_limits;
        let mut count = |key: &str, count: Option<i32>, limit: i32| {
            faults.number(
                field(key),
                count.or((limit == Limits::FAR).then_some(0)),
                0..=MAX_COUNTER,
            )
        };
        let (flying, takeoffs) = (
            count("flying_minutes", given.flying_minutes, limits.flying),
            count("takeoffs", given.takeoffs, limits.takeoffs),
        );
        let since = match given.last_check {
            None if limits.age == Limits::FAR => available,
            given => faults.moment(field("last_check"), given).unwrap_or(available),
        };
        if since > available
            && !faults.list().iter().any(|fault| fault.field.starts_with("aircraft"))
        {
            faults.add(
                FaultKind::Conflict,
                field("last_check"),
                format!("{since} is after the aircraft is available, at {available}"),
            );
        }
        items[at].counters = Counters { flying, takeoffs, since };
    }
    if !sound || faults.covers("counters") {
        return;
    }
    for (row, given) in case.aircraft.iter().enumerate() {
        let Some(aircraft) = problem.tail(&given.tail) else {
            continue;
        };
        let items = problem.programme_of(aircraft).items.iter().enumerate();
        let limited = items.filter(|(_, item)| item.full_limits != Limits::NONE);
        let lacking = Vec::from_iter(
            limited.filter(|&(at, _)| !seen.contains(&(aircraft, at))).map(|(_, item)| &*item.name),
        );
        if !lacking.is_empty() {
            faults.add(
                FaultKind::Missing,
                format_args!("aircraft[{row}].tail"),
                format!("{:?} has no row of counters for {lacking:?}", given.tail),
            );
        }
    }
}
