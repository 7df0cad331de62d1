//! Invents a typical programme of daily, weekly and A checks, under which the written rotations can be flown.

use std::collections::BTreeSet;

use anyhow::Result;
use tailpact_input_files::{guard_formula, toml_string};
use tailpact_shared_model::MINUTES_PER_DAY;

use super::{
    aircraft::Aircraft,
    maintenance::{Maintenance, Use, spells},
    text::{csv, time},
};
use crate::leg::Leg;

struct Typical {
    name: &'static str,
    standard_minutes: i32,
    /// 0 where it has no limit.
    limits: Use,
    /// The rest of its table.
    keys: &'static [&'static str],
}

/// Each includes the next.
const TYPICAL: [Typical; 3] = [
    Typical {
        name: "A",
        standard_minutes: 480,
        limits: Use { flying: 600 * 60, takeoffs: 400, age: 100 * MINUTES_PER_DAY },
        keys: &[
            "includes = [\"weekly\"]",
            "workload_hours = 60",
            "shortest_minutes = 420",
            "fee = 5000",
            "licences = { B1 = 2, B2 = 1 }",
            "hangar = true",
        ],
    },
    Typical {
        name: "weekly",
        standard_minutes: 300,
        limits: Use { flying: 0, takeoffs: 0, age: 8 * MINUTES_PER_DAY },
        keys: &[
            "includes = [\"daily\"]",
            "workload_hours = 10",
            "shortest_minutes = 240",
            "fee = 600",
            "max_team = 4",
            "licences = { B1 = 1 }",
        ],
    },
    Typical {
        name: "daily",
        standard_minutes: 90,
        limits: Use { flying: 0, takeoffs: 0, age: 2 * MINUTES_PER_DAY },
        keys: &["workload_hours = 2", "fee = 150", "max_team = 2"],
    },
];
/// An airport where an aircraft stays so long has someone for a daily check.
const NIGHT_MINUTES: i32 = 300;

pub(super) struct CheckType {
    typical: &'static Typical,
    stations: BTreeSet<String>,
    limits: Use,
    /// For each rotation.
    counters: Vec<Use>,
}

/// The larger checks are done at the stations of `usual`, and the daily one too if those were `stated`.
/// The counters that a list of tails gives are the A check's.
pub(super) fn invent(
    legs: &[Leg],
    rotations: &[Aircraft],
    usual: &Maintenance,
    stated: bool,
) -> Vec<CheckType> {
    let stays = rotations
        .iter()
        .flat_map(|rotation| rotation.legs.windows(2))
        .map(|pair| (&legs[pair[0]], &legs[pair[1]]));
    let nights = stays
        .filter(|(inbound, outbound)| outbound.departure - inbound.arrival >= NIGHT_MINUTES)
        .map(|stay| stay.0.destination.as_str());
    let mut types: Vec<CheckType> = Vec::new();
    for typical in &TYPICAL {
        let mut stations = BTreeSet::from_iter(usual.stations.iter().map(String::as_str));
        if typical.name == "daily" && !stated {
            stations.extend(nights.clone());
        }
        let spells = Vec::from_iter(
            rotations
                .iter()
                .map(|rotation| spells(legs, rotation, &stations, typical.standard_minutes)),
        );
        let listed = |aircraft: &Aircraft| {
            let listed = [
                aircraft.listed.flying_minutes,
                aircraft.listed.takeoffs,
                aircraft.listed.last_check.map(|check| aircraft.available - check),
            ];
            listed.map(|known| known.filter(|_| types.is_empty()))
        };
        let firsts = rotations.iter().zip(&spells).map(|(aircraft, spells)| {
            let [flying, takeoffs, age] = listed(aircraft).map(Option::unwrap_or_default);
            Use {
                flying: flying + spells[0].flying,
                takeoffs: takeoffs + spells[0].takeoffs,
                age: age + spells[0].age,
            }
        });
        let needed = spells.iter().flatten().copied().chain(firsts).fold(typical.limits, Use::max);
        let raised = |usual: i32, needed: i32, step: i32| {
            if usual == 0 { 0 } else { (needed + step - 1) / step * step }
        };
        let limits = Use {
            flying: raised(typical.limits.flying, needed.flying, 60),
            takeoffs: raised(typical.limits.takeoffs, needed.takeoffs, 1),
            age: raised(typical.limits.age, needed.age, MINUTES_PER_DAY),
        };
        // Steps of the golden ratio spread the aircraft evenly over the time between checks.
        let counters = spells.iter().enumerate().map(|(index, spells)| {
            let share = (0.5 + (index * (types.len() + 1)) as f64 * 0.618_034).fract();
            let part = |limit: i32, ahead: i32| (share * f64::from(limit - ahead)).max(0.0) as i32;
            let [flying, takeoffs, age] = listed(&rotations[index]);
            let since_larger = types.last().map_or(i32::MAX, |larger| larger.counters[index].age);
            Use {
                flying: flying.unwrap_or(part(limits.flying, spells[0].flying)),
                takeoffs: takeoffs.unwrap_or(part(limits.takeoffs, spells[0].takeoffs)),
                age: age.unwrap_or(part(limits.age, spells[0].age).min(since_larger)),
            }
        });
        let counters = counters.collect();
        types.push(CheckType {
            typical,
            stations: stations.into_iter().map(str::to_owned).collect(),
            limits,
            counters,
        });
    }
    types
}

pub(super) fn assumption(types: &[CheckType]) -> String {
    let each = types.iter().rev().map(|check| {
        let raised = if check.limits == check.typical.limits {
            ""
        } else {
            " (raised so that the tail column can be flown)"
        };
        let usage = match check.limits.flying {
            0 => String::new(),
            minutes => {
                format!("{} flying hours, {} take-offs or ", minutes / 60, check.limits.takeoffs)
            }
        };
        format!(
            "{} after {usage}{} days{raised}",
            check.typical.name,
            check.limits.age / MINUTES_PER_DAY
        )
    });
    format!("the checks are due: {}", Vec::from_iter(each).join("; "))
}

/// Their tables in airline.toml.
pub(super) fn text(types: &[CheckType]) -> String {
    let table = |check: &CheckType| {
        let stations =
            Vec::from_iter(check.stations.iter().map(|station| toml_string(station))).join(", ");
        let mut lines = vec![
            format!("stations = [{stations}]"),
            format!("standard_minutes = {}", check.typical.standard_minutes),
        ];
        let limits = [
            ("max_flying_hours", check.limits.flying / 60),
            ("max_takeoffs", check.limits.takeoffs),
            ("max_days", check.limits.age / MINUTES_PER_DAY),
        ];
        lines.extend(
            limits
                .iter()
                .filter(|limit| limit.1 > 0)
                .map(|(key, limit)| format!("{key} = {limit}")),
        );
        lines.extend(check.typical.keys.iter().map(|&line| line.to_owned()));
        format!(
            "\n[[check_type]]  # ASSUMED throughout\nname = \"{}\"\n{}\n",
            check.typical.name,
            lines.join("\n")
        )
    };
    types.iter().rev().map(table).collect()
}

/// counters.csv.
pub(super) fn counters(rotations: &[Aircraft], types: &[CheckType]) -> Result<Vec<u8>> {
    let rows = rotations.iter().enumerate().flat_map(|(index, aircraft)| {
        types.iter().rev().map(move |check| {
            let used = check.counters[index];
            let count =
                |used: i32, limit: i32| if limit > 0 { used.to_string() } else { String::new() };
            let (flying, takeoffs) = (
                count(used.flying, check.limits.flying),
                count(used.takeoffs, check.limits.takeoffs),
            );
            [
                guard_formula(&aircraft.tail),
                check.typical.name.to_owned(),
                flying,
                takeoffs,
                time(aircraft.available - used.age),
            ]
        })
    });
    csv(["tail", "check", "flying_minutes", "takeoffs", "last_check"], rows)
}
