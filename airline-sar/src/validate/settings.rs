//! airline.toml.

use tailpact_proto::airline::v1 as wire;
use tailpact_shared_model::{FaultKind, Faults, MAX_WORKLOAD_HOURS, MINUTES_PER_DAY, Money};

use super::{LATE_READY, Names};
use crate::problem::{CheckRules, Limits, Tariff, Tier};

const WEEK: i32 = 7 * MINUTES_PER_DAY;
const MAX_TIERS: usize = 16;

pub(super) fn turn(settings: &wire::Settings, faults: &mut Faults) -> i32 {
    faults.number("settings.turn_minutes", settings.turn_minutes, 0..=MINUTES_PER_DAY)
}

pub(super) fn tolerance(settings: &wire::Settings, faults: &mut Faults) -> f64 {
    let percent = settings.tolerance_percent.or(Some(0.1));
    faults.number("settings.tolerance_percent", percent, 0.0..=1000.0)
}

pub(super) fn tariff(settings: &wire::Settings, faults: &mut Faults) -> Tariff {
    let given = &settings.delay_cost;
    if !(1..=MAX_TIERS).contains(&given.len()) {
        let message = format!("needs 1 to {MAX_TIERS} tiers, such as [{{ per_minute = 100 }}]");
        faults.add(FaultKind::Missing, "settings.delay_cost", message);
    }
    let mut tiers: Vec<Tier> = Vec::new();
    for (index, tier) in given.iter().enumerate().take(MAX_TIERS) {
        let field = format!("settings.delay_cost[{index}].up_to_minutes");
        let up_to = if index + 1 < given.len() {
            let least = tiers.last().map_or(0, |tier| tier.up_to + 1);
            faults.number(field, tier.up_to_minutes, least..=WEEK)
        } else {
            if tier.up_to_minutes.is_some() {
                let message = "must be left out of the last tier, which holds all longer delays";
                faults.add(FaultKind::Conflict, field, message);
            }
            i32::MAX
        };
        let field = format_args!("settings.delay_cost[{index}].per_minute");
        let per_minute = faults.number(field, tier.per_minute, 0.0..=Money::MAX_RATE);
        tiers.push(Tier { up_to, per_minute });
    }
    Tariff(tiers)
}

pub(super) fn check(
    settings: &wire::Settings,
    airports: &Names,
    faults: &mut Faults,
) -> CheckRules {
    let empty = wire::CheckSettings::default();
    let check = settings.check.as_ref().unwrap_or_else(|| {
        faults.add(FaultKind::Missing, "settings.check", "is required");
        &empty
    });
    let field = |key: &str| format!("settings.check.{key}");
    // A station that this schedule does not touch is no fault: settings outlive schedules.
    let mut stations = vec![false; airports.0.len()];
    for (index, name) in check.stations.iter().enumerate() {
        faults.name(field(&format!("stations[{index}]")), name);
        if let Some(airport) = airports.find(name) {
            stations[airport] = true;
        }
    }
    let standard_minutes =
        faults.number(field("standard_minutes"), check.standard_minutes, 1..=WEEK);
    let longest =
        if check.standard_minutes == Some(standard_minutes) { standard_minutes } else { WEEK };
    let shortest = check.shortest_minutes.or(Some(standard_minutes));
    let hours = faults.number(field("max_flying_hours"), check.max_flying_hours, 0.1..=1e6);
    let days = faults.number(field("max_days"), check.max_days, 0.01..=36_500.0);
    LATE_READY.check(field("late_ready"), check.late_ready, faults);
    CheckRules {
        stations,
        workload_hours: faults.number(
            field("workload_hours"),
            check.workload_hours,
            0.01..=MAX_WORKLOAD_HOURS,
        ),
        standard_minutes,
        shortest_minutes: faults.number(field("shortest_minutes"), shortest, 1..=longest),
        fee: faults.number(field("fee"), check.fee.or(Some(0.0)), 0.0..=Money::MAX_RATE),
        min_visits: faults.number(field("min_visits"), Some(check.min_visits), 0..=1000) as usize,
        ready_by_departure: check.late_ready() == wire::LateReady::Forbidden,
        limits: Limits {
            flying: (hours * 60.0) as i32,
            takeoffs: faults.number(field("max_takeoffs"), check.max_takeoffs, 1..=1_000_000),
            age: (days * f64::from(MINUTES_PER_DAY)) as i32,
        },
    }
}
