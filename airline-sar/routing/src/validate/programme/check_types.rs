//! `[[check_type]]` in airline.toml.

use std::collections::BTreeSet;

use tailpact_shared_model::{FaultKind, Faults, MINUTES_PER_DAY, Money};

use super::work;
use crate::{
    input,
    model::{Item, Limits, Problem, Programme, Scope, members, names::among},
    validate::checks::whole_minutes,
};

const MAX_TYPES: usize = 1000;
const MAX_FOR_A_FLEET: usize = 32;

/// A type, and the fleets that it is for.
type Given = (Vec<usize>, input::CheckType);

pub(super) fn with_fleets(
    settings: &input::Settings,
    problem: &Problem,
    faults: &mut Faults,
) -> Vec<Given> {
    if settings.check_types.len() > MAX_TYPES {
        faults.add(
            FaultKind::OutOfRange,
            "settings.check_types",
            format!("there are more than {MAX_TYPES}"),
        );
    }
    let given = |(index, check): (usize, &input::CheckType)| {
        let fleet = |(nth, name): (usize, &String)| {
            among(
                problem.fleet(name),
                problem.fleets.len(),
                name,
                "fleets",
                &format!("settings.check_types[{index}].fleets[{nth}]"),
                faults,
            )
        };
        let listed = check.fleets.iter().enumerate().filter_map(fleet).collect();
        (
            if check.fleets.is_empty() { (0..problem.fleets.len()).collect() } else { listed },
            check.clone(),
        )
    };
    settings.check_types.iter().enumerate().take(MAX_TYPES).map(given).collect()
}

/// Gives each tail its fleet's types, with their counters at zero.
pub(super) fn read(
    given: &[Given],
    margin: f64,
    problem: &mut Problem,
    programme: &mut Programme,
    faults: &mut Faults,
) {
    let names = BTreeSet::from_iter(given.iter().map(|(_, check)| &check.name));
    let mut items = Vec::new();
    for (index, (_, check)) in given.iter().enumerate() {
        let at = format!("settings.check_types[{index}]");
        work::check_name(&check.name, &format!("{at}.name"), faults);
        for (nth, name) in check.includes.iter().enumerate() {
            among(
                names.contains(name).then_some(0),
                names.len(),
                name,
                "check types",
                &format!("{at}.includes[{nth}]"),
                faults,
            );
        }
        let full_limits = limits(check, &at, faults);
        let [early_cost, end_cost] =
            [("early_cost", check.early_cost), ("end_cost", check.end_cost)].map(|(key, cost)| {
                if cost > Some(0.0) && full_limits == Limits::NONE {
                    faults.add(
                        FaultKind::Conflict,
                        format_args!("{at}.{key}"),
                        "prices an interval, but this type has no limit",
                    );
                }
                faults.number(format_args!("{at}.{key}"), cost.or(Some(0.0)), 0.0..=Money::MAX_RATE)
            });
        let item = work::item(&check.name, &check.work, &at, (problem, programme), faults);
        items.push(Item {
            limits: full_limits.less_percent(margin),
            full_limits,
            early_cost,
            end_cost,
            ..item
        });
    }
    let by_fleet = Vec::from_iter(
        (0..problem.fleets.len())
            .map(|fleet| of_fleet(given, &items, (fleet, &problem.fleets[fleet]), faults)),
    );
    for (aircraft, tail) in problem.aircraft.iter().zip(&mut problem.rules.tails) {
        tail.programme.items = by_fleet.get(aircraft.fleet).cloned().unwrap_or_default();
        tail.programme.items.iter_mut().for_each(|item| item.counters.since = aircraft.available);
    }
}

fn limits(check: &input::CheckType, at: &str, faults: &mut Faults) -> Limits {
    let mut minutes = |key: &str, given: Option<f64>, range, each: i32| {
        given.map_or(Limits::FAR, |_| {
            whole_minutes(faults.number(format_args!("{at}.{key}"), given, range) * f64::from(each))
        })
    };
    Limits {
        flying: minutes("max_flying_hours", check.max_flying_hours, 0.1..=1e6, 60),
        age: minutes("max_days", check.max_days, 0.01..=36_500.0, MINUTES_PER_DAY),
        takeoffs: check.max_takeoffs.map_or(Limits::FAR, |_| {
            faults.number(format_args!("{at}.max_takeoffs"), check.max_takeoffs, 1..=1_000_000)
        }),
    }
}

/// A fleet's types, each before those that it includes.
fn of_fleet(
    given: &[Given],
    items: &[Item],
    (fleet, name): (usize, &str),
    faults: &mut Faults,
) -> Vec<Item> {
    let mut listed: Vec<usize> = Vec::new();
    for index in (0..given.len()).filter(|&index| given[index].0.contains(&fleet)) {
        let field = format!("settings.check_types[{index}].name");
        if listed.iter().any(|&other| items[other].name == items[index].name) {
            faults.add(
                FaultKind::Duplicate,
                field,
                format!("{:?} is listed twice for fleet {name:?}", items[index].name),
            );
        } else if listed.len() == MAX_FOR_A_FLEET {
            faults.add(
                FaultKind::OutOfRange,
                field,
                format!("a fleet may have {MAX_FOR_A_FLEET} check types at most"),
            );
        } else {
            listed.push(index);
        }
    }
    let included = |listed: &[usize]| {
        let direct = |&index: &usize| {
            (0..listed.len())
                .filter(|&at| {
                    given[index].1.includes.iter().any(|name| **name == *items[listed[at]].name)
                })
                .fold(0, |all: Scope, at| all | 1 << at)
        };
        let mut all = Vec::from_iter(listed.iter().map(direct));
        for through in 0..listed.len() {
            let further = all[through];
            all.iter_mut()
                .filter(|scope| **scope >> through & 1 == 1)
                .for_each(|scope| *scope |= further);
        }
        all
    };
    let mut ranked =
        Vec::from_iter(included(&listed).into_iter().map(Scope::count_ones).zip(listed));
    ranked.sort_by_key(|&(count, index)| (std::cmp::Reverse(count), &items[index].name));
    let listed = Vec::from_iter(ranked.into_iter().map(|ranked| ranked.1));
    let mut types = Vec::new();
    for (at, (&index, included)) in listed.iter().zip(included(&listed)).enumerate() {
        if included >> at & 1 == 1 {
            faults.add(
                FaultKind::Conflict,
                format_args!("settings.check_types[{index}].includes"),
                format!("{:?} comes to include itself", items[index].name),
            );
        }
        types.push(Item { covers: included | 1 << at, ..items[index].clone() });
    }
    for at in (0..types.len()).rev() {
        let unshared = |other: &Item| {
            Money::new(other.fee)
                - members(other.covers)
                    .filter(|&lighter| lighter > at)
                    .map(|lighter| types[lighter].fee_share)
                    .sum()
        };
        let covered_by = (0..types.len())
            .filter(|&other| types[other].covers >> at & 1 == 1)
            .fold(0, |all: Scope, other| all | 1 << other);
        (types[at].fee_share, types[at].covered_by) = (
            members(covered_by).map(|other| unshared(&types[other])).min().unwrap_or_default(),
            covered_by,
        );
    }
    types
}
