//! `[check]` in airline.toml, and each `[[fleet]]` that differs from it.

use tailpact_shared_model::{FaultKind, Faults, MAX_WORKLOAD_HOURS, Money};

use crate::{
    input,
    model::{
        WEEK,
        names::{Names, among},
    },
};

/// A provider's outlook quotes no more.
const MAX_WORKLOADS: usize = 15;

/// Only finds their faults. They are read as a programme.
pub(super) fn check(settings: &input::Settings, fleets: &Names, faults: &mut Faults) {
    if !settings.check_types.is_empty() {
        for (field, key, given) in [
            ("settings.check", "[check]", settings.check.is_some()),
            ("settings.fleets", "[[fleet]]", !settings.fleets.is_empty()),
        ] {
            if given {
                faults.add(
                    FaultKind::Conflict,
                    field,
                    format!(
                        "a case has either {key} or [[check_type]], which can list its own fleets"
                    ),
                );
            }
        }
        return;
    }
    let empty = input::CheckSettings::default();
    let check = settings.check.as_ref().unwrap_or_else(|| {
        faults.add(
            FaultKind::Missing,
            "settings.check",
            "is required, unless there is a [[check_type]]",
        );
        &empty
    });

    let mut workloads = Vec::new();
    check_values(
        &check.as_type(&input::Fleet::default()),
        "settings.check",
        &mut workloads,
        faults,
    );
    // A fault in the general settings is not also said of each fleet that inherits it.
    let sound = faults.list().is_empty();
    let mut is_listed = vec![false; fleets.list.len()];
    for (index, given) in settings.fleets.iter().enumerate() {
        let at = format!("settings.fleets[{index}]");
        let (field, mut of_fleet) = (format!("{at}.name"), Faults::default());
        check_values(&check.as_type(given), &at, &mut workloads, &mut of_fleet);
        if sound {
            faults.extend(of_fleet);
        }
        let found = fleets.find(&given.name);
        if let Some(fleet) = among(found, fleets.list.len(), &given.name, "fleets", &field, faults)
            && std::mem::replace(&mut is_listed[fleet], true)
        {
            faults.add(FaultKind::Duplicate, field, format!("{:?} is listed twice", given.name));
        }
    }
    faults.number("settings.check.fee", check.fee.or(Some(0.0)), 0.0..=Money::MAX_RATE);
    faults.number("settings.check.min_visits", Some(check.min_visits), 0..=1000);
}

fn check_values(check: &input::CheckType, at: &str, workloads: &mut Vec<f64>, faults: &mut Faults) {
    let (field, work) = (|key: &str| format!("{at}.{key}"), &check.work);
    // A station that this schedule does not touch is no fault: settings outlive schedules.
    for (index, name) in work.stations.iter().enumerate() {
        faults.name(field(&format!("stations[{index}]")), name);
    }
    let standard = faults.number(field("standard_minutes"), work.standard_minutes, 1..=WEEK);
    let longest = if work.standard_minutes == Some(standard) { standard } else { WEEK };
    faults.number(field("max_flying_hours"), check.max_flying_hours, 0.1..=1e6);
    faults.number(field("max_days"), check.max_days, 0.01..=36_500.0);
    let hours =
        faults.number(field("workload_hours"), work.workload_hours, 0.01..=MAX_WORKLOAD_HOURS);
    if !workloads.contains(&hours) && workloads.len() == MAX_WORKLOADS {
        let message = format!("a case may have {MAX_WORKLOADS} different workloads at most");
        faults.add(FaultKind::OutOfRange, field("workload_hours"), message);
    } else if !workloads.contains(&hours) {
        workloads.push(hours);
    }
    faults.number(field("shortest_minutes"), work.shortest_minutes.or(Some(standard)), 1..=longest);
    faults.number(field("max_takeoffs"), check.max_takeoffs, 1..=1_000_000);
}
