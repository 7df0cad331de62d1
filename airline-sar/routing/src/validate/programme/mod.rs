//! The programme: `[[check_type]]` with its counters, or `[check]` as its shorthand, and tasks.

mod check_types;
mod counters;
mod tasks;
mod work;

use tailpact_shared_model::{Enquiry, FaultKind, Minute, WorkPackage, filled, name_key};

use crate::{
    input,
    model::{Item, Problem, Programme, Scope, TailRules, Usage},
    rules::Rulebook,
};

pub(super) fn read(book: &mut Rulebook, margin: f64) {
    let (case, check) = (book.case, book.settings.check.as_ref());
    let from_shorthand = book.settings.check_types.is_empty();
    book.problem.programme = Programme {
        end: book.horizon.1,
        from_shorthand,
        names_work: !from_shorthand
            || !case.tasks.is_empty()
            || case.slots.iter().any(input::Slot::names_work),
        min_visits: check.map_or(0, |check| check.min_visits.max(0) as usize),
        ready_by_departure: check.is_some_and(|check| check.ready_by_departure),
        ..Programme::default()
    };
    if from_shorthand {
        read_shorthand(book, margin);
    } else {
        check_types::read(&check_types::with_fleets(book), margin, book);
        counters::read(book);
    }
    tasks::read(book);
}

/// `[check]` as a type for each fleet.
fn read_shorthand(book: &mut Rulebook, margin: f64) {
    let (settings, programme) = (book.settings, &mut book.problem.programme);
    if !book.case.counters.is_empty() {
        let message = "are for [[check_type]]; with [check], they stand beside each aircraft";
        book.faults.add(FaultKind::Conflict, "counters", message);
    }
    if programme.names_work && programme.min_visits > 0 {
        let message = "cannot be used with tasks, or with slots that say what they are for";
        book.faults.add(FaultKind::Conflict, "settings.check.min_visits", message);
    }
    let general = settings.check.clone().unwrap_or_default();
    // Stored negotiations number the kinds in this order.
    let of_fleets = settings.fleets.iter().filter_map(|fleet| fleet.workload_hours);
    for workload_hours in general.workload_hours.into_iter().chain(of_fleets) {
        let work = filled!(WorkPackage { hangar: true });
        programme.number(filled!(Enquiry { workload_hours, work }));
    }
    let of_fleet = |(index, name): (usize, &String)| {
        let given = settings.fleets.iter().find(|fleet| name_key(&fleet.name) == name_key(name));
        (vec![index], general.as_type(given.unwrap_or(&input::Fleet::default())))
    };
    let types = Vec::from_iter(book.problem.fleets.iter().enumerate().map(of_fleet));
    // Their faults have been told under their own fields, so these are dropped.
    let told = std::mem::take(book.faults);
    check_types::read(&types, margin, book);
    *book.faults = told;
    for (aircraft, tail) in book.problem.aircraft.iter().zip(&mut book.problem.rules.tails) {
        tail.programme.items.iter_mut().for_each(|item| item.counters = aircraft.counters);
    }
}

/// Sets aside the tasks that cannot fall due, so that they change nothing. It must follow the rules.
pub(super) fn settle_what_is_useful(problem: &mut Problem) {
    let is_useful =
        Vec::from_iter(problem.rules.tails.iter().enumerate().map(|(aircraft, rules)| {
            let items = rules.programme.items.iter().enumerate();
            let useful =
                items.filter(|(_, item)| !item.is_task || may_fall_due(problem, aircraft, item));
            useful.fold(rules.programme.booked, |all: Scope, (at, _)| all | 1 << at)
        }));
    let (programme, tails) = (&mut problem.programme, &mut problem.rules.tails);
    let mut is_asked = vec![false; programme.kinds.len()];
    for (TailRules { programme: tail, .. }, useful) in tails.iter_mut().zip(is_useful) {
        tail.useful = useful;
        tail.may_wait |= !programme.from_shorthand || tail.tasks(useful) != 0;
        let of_slots = tail.slots.iter().map(|slot| slot.kind);
        tail.useful_items()
            .map(|item| item.kind)
            .chain(of_slots)
            .for_each(|kind| is_asked[kind] = true);
    }
    programme.is_one_check = tails.iter().all(|tail| !tail.programme.may_wait);
    let useful = tails.iter().flat_map(|tail| tail.programme.useful_items());
    programme.longest_minutes = useful.map(|item| item.standard_minutes).max().unwrap_or(0);
    programme.useful_kinds = programme.kinds.len();
    if !programme.names_work {
        return;
    }
    let mut order = Vec::from_iter(0..is_asked.len());
    order.sort_by_key(|&kind| !is_asked[kind]);
    let mut numbers = vec![0; order.len()];
    order.iter().enumerate().for_each(|(number, &kind)| numbers[kind] = number);
    programme.kinds = order.iter().map(|&kind| programme.kinds[kind].clone()).collect();
    programme.useful_kinds = is_asked.iter().filter(|&&asked| asked).count();
    for TailRules { programme: tail, .. } in tails {
        tail.items.iter_mut().for_each(|item| item.kind = numbers[item.kind]);
        tail.slots.iter_mut().for_each(|slot| slot.kind = numbers[slot.kind]);
    }
}

/// False only if the tail could not reach a limit of `task` by flying without a pause.
fn may_fall_due(problem: &Problem, aircraft: usize, task: &Item) -> bool {
    let (rules, start) = (&problem.rules.tails[aircraft], problem.start(aircraft));
    let last_landing =
        problem.retiming.as_ref().map_or(problem.horizon(), |retiming| retiming.horizon).1;
    let mut end = (last_landing + problem.rules.longest_hold).max(problem.programme.end);
    let mut most = Usage { flying: end - start.arrival, takeoffs: problem.flights.len() as i32 };
    if let Some(ferry) = &problem.rules.ferry {
        end = rules.timed_stands().map(|(stand, _)| stand.until).fold(end, Minute::max);
        let longest = ferry.minutes.iter().flatten().flatten().max().copied().unwrap_or(0);
        end = end + longest + problem.turns.iter().max().copied().unwrap_or(0);
        most = Usage { flying: end - start.arrival, takeoffs: end - start.arrival };
    }
    if let Some(reserve) = &rules.reserve {
        (most, end) = (most + reserve.usage, end.max(reserve.until));
    }
    // Where delay accumulates, any visit clears it.
    problem.accumulate_delay || task.limits.exceeded(task.counters.after(most), end).is_some()
}
