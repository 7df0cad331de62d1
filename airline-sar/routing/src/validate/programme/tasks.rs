//! One-off work on a tail. A task is a check type whose counters start with the plan.

use tailpact_shared_model::{FaultKind, Faults};

use super::work;
use crate::{
    input,
    model::{Counters, Item, Limits, Problem, Programme, Scope, names::tail},
    validate::checks::whole_minutes,
};

pub(super) fn read(
    case: &input::Case,
    problem: &mut Problem,
    programme: &mut Programme,
    faults: &mut Faults,
) {
    // By name, so that the order of rows changes nothing.
    let mut rows = Vec::from_iter(case.tasks.iter().enumerate());
    rows.sort_by_key(|(_, given)| (&given.tail, &given.task));
    for (row, given) in rows {
        let at = format!("tasks[{row}]");
        let field = |key: &str| format!("{at}.{key}");
        work::check_name(&given.task, &field("task"), faults);
        let item = work::item(&given.task, &given.work, &at, (problem, programme), faults);
        let [earliest, due] = [("earliest", given.earliest), ("due", given.due)]
            .map(|(key, time)| time.and_then(|_| faults.moment(field(key), time)));
        if given.due.is_none() && given.flying_hours_left.is_none() && given.takeoffs_left.is_none()
        {
            faults.add(
                FaultKind::Missing,
                field("due"),
                "a task needs due, flying_hours_left or takeoffs_left",
            );
        }
        if let Some((earliest, due)) = earliest.zip(due).filter(|(earliest, due)| earliest > due) {
            faults.add(
                FaultKind::Conflict,
                field("earliest"),
                format!("{earliest} is after the task is due, at {due}"),
            );
        }
        let (hours, takeoffs) = (given.flying_hours_left, given.takeoffs_left);
        let flying = hours.map_or(Limits::FAR, |_| {
            whole_minutes(60.0 * faults.number(field("flying_hours_left"), hours, 0.0..=1e6))
        });
        let takeoffs = takeoffs.map_or(Limits::FAR, |_| {
            faults.number(field("takeoffs_left"), takeoffs, 0..=1_000_000)
        });
        let Some(aircraft) = tail(&problem.aircraft, &given.tail, &field("tail"), faults) else {
            continue;
        };
        let (items, since) = (
            &mut problem.rules.tails[aircraft].programme.items,
            problem.aircraft[aircraft].available,
        );
        let limits = Limits { flying, takeoffs, age: due.map_or(Limits::FAR, |due| due - since) };
        if items.iter().any(|other| other.name == item.name) {
            faults.add(
                FaultKind::Duplicate,
                field("task"),
                format!("{:?} already names a check type or a task of this tail", given.task),
            );
        } else if items.len() == Scope::BITS as usize {
            faults.add(
                FaultKind::OutOfRange,
                field("task"),
                format!("a tail may have {} check types and tasks at most", Scope::BITS),
            );
        } else {
            let counters = Counters { since, ..Counters::default() };
            items.push(Item {
                is_task: true,
                covers: 1 << items.len(),
                covered_by: 1 << items.len(),
                counters,
                limits,
                full_limits: limits,
                earliest,
                ..item
            });
        }
    }
}
