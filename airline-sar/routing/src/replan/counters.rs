//! A tail's counters and tasks, after what it has flown and the work that has begun.

use tailpact_shared_model::{Minute, note_names};

use super::timeline::Timeline;
use crate::input::{Case, CheckType, EarlierVisit, Task};

/// `row` is that of the timeline's aircraft in `case`.
pub(super) fn bring_up_to_date(timeline: &Timeline, row: usize, case: &mut Case) {
    let tail = &timeline.aircraft.tail;
    let types = Vec::from_iter(case.settings.types_of(&timeline.aircraft.fleet));
    let used_after = |flown: usize| {
        let legs = &timeline.flown[flown..];
        (legs.iter().map(|leg| leg.counted_minutes).sum::<i32>(), legs.len() as i32)
    };
    // From the last visit that `counts`, or else on top of what is stated.
    let follow =
        |stated: (i32, i32, _), from_release: bool, counts: &dyn Fn(&EarlierVisit) -> bool| {
            let since = |visit: &EarlierVisit| {
                if from_release { release(timeline, visit) } else { visit.arrival }
            };
            let last = timeline.visits.iter().rfind(|(_, visit)| counts(visit));
            let (flown, (flying, takeoffs, last_check)) =
                last.map_or((0, stated), |(flown, visit)| (*flown, (0, 0, since(visit))));
            let (more_flying, more_takeoffs) = used_after(flown);
            (flying + more_flying, takeoffs + more_takeoffs, last_check)
        };
    let aircraft = &mut case.aircraft[row];
    if case.settings.check_types.is_empty() {
        let is_check = |visit: &EarlierVisit| !visit.checks.is_empty() || visit.tasks.is_empty();
        (aircraft.flying_minutes, aircraft.takeoffs, aircraft.last_check) = follow(
            (aircraft.flying_minutes, aircraft.takeoffs, aircraft.last_check),
            false,
            &is_check,
        );
    } else {
        aircraft.last_check = None;
    }
    for counter in case.counters.iter_mut().filter(|counter| counter.tail == *tail) {
        let [flying, takeoffs] =
            [counter.flying_minutes, counter.takeoffs].map(Option::unwrap_or_default);
        let resets =
            |visit: &EarlierVisit| satisfied(&visit.checks, &types).contains(&&counter.check);
        let from_release =
            types.iter().any(|check| check.name == counter.check && check.from_release);
        let (flying, takeoffs, last_check) =
            follow((flying, takeoffs, counter.last_check), from_release, &resets);
        (counter.flying_minutes, counter.takeoffs, counter.last_check) =
            (Some(flying), Some(takeoffs), last_check);
    }
    let is_done =
        |name: &String| timeline.visits.iter().any(|(_, visit)| visit.tasks.contains(name));
    case.tasks.retain(|task| task.tail != *tail || !is_done(&task.task));
    for task in case.tasks.iter_mut().filter(|task| task.tail == *tail) {
        let (flying, takeoffs) =
            used_after(timeline.flown.partition_point(|leg| Some(leg.departure) < task.raised));
        task.flying_hours_left =
            task.flying_hours_left.map(|hours| (hours - f64::from(flying) / 60.0).max(0.0));
        task.takeoffs_left = task.takeoffs_left.map(|left| (left - takeoffs).max(0));
    }
}

/// When the work ends, or the release that the plan counted on if that is later and the aircraft had not left.
fn release(timeline: &Timeline, visit: &EarlierVisit) -> Option<Minute> {
    let (case, names) = (timeline.case, [&visit.checks[..], &visit.tasks].concat());
    let is_slot = case.slots.iter().any(|slot| {
        slot.tail == visit.tail && slot.start <= visit.arrival && visit.arrival < slot.end
    });
    let standard = visit.arrival? + case.usual_work(&visit.tail, &names).1;
    let left =
        timeline.flown.iter().map(|leg| leg.departure).find(|&time| Some(time) > visit.arrival);
    let planned = if is_slot { visit.due? } else { standard.min(visit.due?) };
    visit.end.max(Some(planned.min(left.unwrap_or(Minute::NEVER))))
}

/// Of the tasks that are still to be done in `left`, which is what remains of `whole`.
pub(super) fn note_spent_allowances(
    whole: &Case,
    left: &Case,
    now: Minute,
    notes: &mut Vec<String>,
) {
    let is_spent =
        |task: &Task| task.flying_hours_left == Some(0.0) || task.takeoffs_left == Some(0);
    let was_spent = |task: &Task| {
        whole
            .tasks
            .iter()
            .any(|given| (&given.tail, &given.task) == (&task.tail, &task.task) && is_spent(given))
    };
    let name = |task: &Task| format!("{} of {}", task.task, task.tail);
    let spent = left.tasks.iter().filter(|task| {
        (is_spent(task) && !was_spent(task)) || task.due.is_some_and(|due| due < now)
    });
    let what = "tasks whose allowance is spent, so that their tail may not fly until they are done (hours and take-offs count from `raised`, or else from the plan's start)";
    note_names(notes, &Vec::from_iter(spent.map(name)), what);
}

/// The `checks`, the types that they include, and theirs in turn.
fn satisfied<'a>(checks: &'a [String], types: &[&'a CheckType]) -> Vec<&'a String> {
    let (mut all, mut waiting) = (Vec::new(), Vec::from_iter(checks));
    while let Some(name) = waiting.pop() {
        if !all.contains(&name) {
            all.push(name);
            let named = types.iter().filter(|check| check.name == *name);
            waiting.extend(named.flat_map(|check| &check.includes));
        }
    }
    all
}
