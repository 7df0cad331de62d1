//! `[[check_type]]` in airline.toml.

use std::collections::BTreeSet;

use tailpact_shared_model::{FaultKind, Faults, MINUTES_PER_DAY, Money};

use super::work::{self, limit_in_minutes};
use crate::{
    input,
    model::{Item, Limits, Scope, members, names::among},
    rules::Rulebook,
};

const MAX_TYPES: usize = 1000;
const MAX_FOR_A_FLEET: usize = 32;

/// A type, and the fleets that it is for.
type Given = (Vec<usize>, input::CheckType);

pub(super) fn with_fleets(book: &mut Rulebook) -> Vec<Given> {
    let settings = book.settings;
    if settings.check_types.len() > MAX_TYPES {
        book.faults.add(
            FaultKind::OutOfRange,
            "settings.check_types",
            format!("there are more than {MAX_TYPES}"),
        );
    }
    let given = |(index, check): (usize, &input::CheckType)| {
        let fleet = |(nth, name): (usize, &String)| {
            book.fleet(name, &format!("settings.check_types[{index}].fleets[{nth}]"))
        };
        let listed = check.fleets.iter().enumerate().filter_map(fleet).collect();
        let all = 0..book.problem.fleets.len();
        (if check.fleets.is_empty() { all.collect() } else { listed }, check.clone())
    };
    settings.check_types.iter().enumerate().take(MAX_TYPES).map(given).collect()
}

/// Gives each tail its fleet's types, with their counters at zero.
pub(super) fn read(given: &[Given], margin: f64, book: &mut Rulebook) {
    let names = BTreeSet::from_iter(given.iter().map(|(_, check)| &check.name));
    let mut items = Vec::new();
    for (index, (_, check)) in given.iter().enumerate() {
        let at = format!("settings.check_types[{index}]");
        work::check_name(&check.name, &format!("{at}.name"), book.faults);
        for (nth, name) in check.includes.iter().enumerate() {
            among(
                names.contains(name).then_some(0),
                names.len(),
                name,
                "check types",
                &format!("{at}.includes[{nth}]"),
                book.faults,
            );
        }
        let full_limits = limits(check, &at, book);
        let [early_cost, end_cost] =
            [("early_cost", check.early_cost), ("end_cost", check.end_cost)].map(|(key, cost)| {
                if cost > Some(0.0) && full_limits == Limits::NONE {
                    let message = "prices an interval, but this type has no limit";
                    book.conflict(&format!("{at}.{key}"), message.to_owned());
                }
                book.price(&at, key, cost).unwrap_or(0.0)
            });
        let item = work::item(&check.name, &check.work, &at, book);
        items.push(Item {
            limits: full_limits.less_percent(margin),
            full_limits,
            early_cost,
            end_cost,
            change_cost: book.price(&at, "change_cost", check.change_cost).unwrap_or(0.0),
            from_release: check.from_release,
            ..item
        });
    }
    let Rulebook { problem, faults, .. } = book;
    let fleets = problem.fleets.iter().enumerate();
    let by_fleet = Vec::from_iter(fleets.map(|fleet| of_fleet(given, &items, fleet, faults)));
    for (aircraft, tail) in problem.aircraft.iter().zip(&mut problem.rules.tails) {
        tail.programme.items = by_fleet.get(aircraft.fleet).cloned().unwrap_or_default();
        tail.programme.items.iter_mut().for_each(|item| item.counters.since = aircraft.available);
    }
}

fn limits(check: &input::CheckType, at: &str, book: &mut Rulebook) -> Limits {
    let hours = book.optional(format!("{at}.max_flying_hours"), check.max_flying_hours, 0.1..=1e6);
    let days = book.optional(format!("{at}.max_days"), check.max_days, 0.01..=36_500.0);
    let takeoffs = book.optional(format!("{at}.max_takeoffs"), check.max_takeoffs, 1..=1_000_000);
    Limits {
        flying: limit_in_minutes(hours, 60),
        age: limit_in_minutes(days, MINUTES_PER_DAY),
        takeoffs: takeoffs.unwrap_or(Limits::FAR),
    }
}

/// A fleet's types, each before those that it includes.
fn of_fleet(
    given: &[Given],
    items: &[Item],
    (fleet, name): (usize, &String),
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
