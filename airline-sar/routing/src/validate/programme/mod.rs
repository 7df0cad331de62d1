//! A programme: `[[check_type]]` with its counters, and tasks. `[check]` becomes a programme of one type
//! where the case has tasks, or slots that say what they are for.

mod check_types;
mod counters;
mod tasks;
mod work;

use tailpact_shared_model::{FaultKind, Faults, name_key};

use super::checks;
use crate::{
    case,
    problem::{Problem, Programme},
};

pub(super) fn read(
    case: &case::Case,
    settings: &case::Settings,
    margin: f64,
    problem: &mut Problem,
    faults: &mut Faults,
) {
    let of_one_check = settings.check_types.is_empty();
    if of_one_check && !case.counters.is_empty() {
        faults.add(
            FaultKind::Conflict,
            "counters",
            "are for [[check_type]]; with [check], they stand beside each aircraft",
        );
    }
    let names_work = |slot: &case::Slot| !slot.checks.is_empty() || slot.workload_hours.is_some();
    if of_one_check && case.tasks.is_empty() && !case.slots.iter().any(names_work) {
        return;
    }
    let mut programme =
        Programme { kinds: Vec::new(), end: problem.horizon().1, longest_minutes: 0, of_one_check };
    if of_one_check {
        if problem.check.min_visits > 0 {
            faults.add(
                FaultKind::Conflict,
                "settings.check.min_visits",
                "cannot be used with tasks, or with slots that say what they are for",
            );
        }
        // Its faults have been told under their own fields.
        check_types::read(
            &one_check(settings, problem),
            margin,
            problem,
            &mut programme,
            &mut Faults::default(),
        );
        for (aircraft, tail) in problem.aircraft.iter().zip(&mut problem.rules.tails) {
            tail.programme.items.iter_mut().for_each(|item| item.counters = aircraft.counters);
        }
    } else {
        check_types::read(
            &check_types::with_fleets(settings, problem, faults),
            margin,
            problem,
            &mut programme,
            faults,
        );
        counters::read(case, problem, faults);
    }
    tasks::read(case, problem, &mut programme, faults);
    let items = || problem.rules.tails.iter().flat_map(|tail| &tail.programme.items);
    programme.longest_minutes = items().map(|item| item.standard_minutes).max().unwrap_or(0);
    // The search takes its scale from the commonest fee, which is the lowest.
    let fee = items()
        .filter(|item| !item.is_task && item.fee > 0.0)
        .map(|item| item.fee)
        .reduce(f64::min)
        .unwrap_or(0.0);
    let ready_by_departure = problem.check.ready_by_departure;
    problem.check = checks::none(problem.airports.len(), problem.fleets.len());
    (problem.check.fee, problem.check.ready_by_departure, problem.programme) =
        (fee, ready_by_departure, Some(programme));
}

/// `[check]` as a type for each fleet.
fn one_check<'a>(
    settings: &case::Settings<'a>,
    problem: &Problem,
) -> Vec<(Vec<usize>, case::CheckType<'a>)> {
    let general = settings.check.clone().unwrap_or_default();
    let of_fleet = |(index, name): (usize, &String)| {
        let own = settings.fleets.iter().find(|own| name_key(own.name) == name_key(name));
        let own = own.map_or(general.clone(), |own| checks::inherit(own, &general));
        let case::CheckSettings {
            stations,
            workload_hours,
            standard_minutes,
            shortest_minutes,
            max_flying_hours,
            max_takeoffs,
            max_days,
            ..
        } = own;
        let work = case::Work {
            stations,
            workload_hours,
            standard_minutes,
            shortest_minutes,
            fee: general.fee,
            hangar: true,
            ..Default::default()
        };
        (
            vec![index],
            case::CheckType {
                name: "check",
                work,
                max_flying_hours,
                max_takeoffs,
                max_days,
                ..Default::default()
            },
        )
    };
    problem.fleets.iter().enumerate().map(of_fleet).collect()
}
