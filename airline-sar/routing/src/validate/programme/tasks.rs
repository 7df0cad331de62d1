//! One-off work on a tail. A task is a check type whose counters start with the plan.

use tailpact_shared_model::FaultKind;

use super::work::{self, limit_in_minutes};
use crate::{
    model::{Counters, Item, Limits, Scope},
    rules::Rulebook,
};

pub(super) fn read(book: &mut Rulebook) {
    // By name, so that the order of rows changes nothing.
    let mut rows = Vec::from_iter(book.case.tasks.iter().enumerate());
    rows.sort_by_key(|(_, given)| (&given.tail, &given.task));
    for (row, given) in rows {
        let at = format!("tasks[{row}]");
        let field = |key: &str| format!("{at}.{key}");
        work::check_name(&given.task, &field("task"), book.faults);
        let item = work::item(&given.task, &given.work, &at, book);
        let [earliest, due, raised] =
            [("earliest", given.earliest), ("due", given.due), ("raised", given.raised)]
                .map(|(key, time)| book.optional_time(&field(key), time));
        if given.due.is_none() && given.flying_hours_left.is_none() && given.takeoffs_left.is_none()
        {
            book.faults.add(
                FaultKind::Missing,
                field("due"),
                "a task needs due, flying_hours_left or takeoffs_left",
            );
        }
        if let Some((earliest, due)) = earliest.zip(due).filter(|(earliest, due)| earliest > due) {
            book.conflict(
                &field("earliest"),
                format!("{earliest} is after the task is due, at {due}"),
            );
        }
        let hours = book.optional(field("flying_hours_left"), given.flying_hours_left, 0.0..=1e6);
        let takeoffs = book.optional(field("takeoffs_left"), given.takeoffs_left, 0..=1_000_000);
        let Some(aircraft) = book.tail(&given.tail, &field("tail")) else { continue };
        let items = &mut book.problem.rules.tails[aircraft].programme.items;
        let since = book.problem.aircraft[aircraft].available;
        let earliest = earliest.max(raised.filter(|&raised| raised > since));
        let (flying, takeoffs) = (limit_in_minutes(hours, 60), takeoffs.unwrap_or(Limits::FAR));
        let limits = Limits { flying, takeoffs, age: due.map_or(Limits::FAR, |due| due - since) };
        if items.iter().any(|other| other.name == item.name) {
            book.faults.add(
                FaultKind::Duplicate,
                field("task"),
                format!("{:?} already names a check type or a task of this tail", given.task),
            );
        } else if items.len() == Scope::BITS as usize {
            book.faults.add(
                FaultKind::OutOfRange,
                field("task"),
                format!("a tail may have {} check types and tasks at most", Scope::BITS),
            );
        } else {
            items.push(Item {
                is_task: true,
                covers: 1 << items.len(),
                covered_by: 1 << items.len(),
                counters: Counters::checked(since),
                limits,
                full_limits: limits,
                earliest,
                ..item
            });
        }
    }
}
