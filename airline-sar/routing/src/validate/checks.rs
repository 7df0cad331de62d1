//! `[check]` in airline.toml, and each `[[fleet]]` that differs from it.

use tailpact_shared_model::{FaultKind, Faults, MAX_WORKLOAD_HOURS, MINUTES_PER_DAY, Money};

use super::{
    names::{Names, among},
    settings::WEEK,
};
use crate::{
    case,
    problem::{CheckRules, FleetChecks, Limits},
};

/// A provider's outlook quotes no more.
const MAX_WORKLOADS: usize = 15;

pub(super) fn read(
    settings: &case::Settings,
    airports: &Names,
    fleets: &Names,
    margin: f64,
    faults: &mut Faults,
) -> CheckRules {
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
        return none(airports.list.len(), fleets.list.len());
    }
    let empty = case::CheckSettings::default();
    let check = settings.check.as_ref().unwrap_or_else(|| {
        faults.add(
            FaultKind::Missing,
            "settings.check",
            "is required, unless there is a [[check_type]]",
        );
        &empty
    });

    let mut reader = Reader { airports, margin, workloads: Vec::new() };
    let general = reader.checks(check, "settings.check", faults);
    // A fault in the general settings is not also said of each fleet that inherits it.
    let sound = faults.list().is_empty();
    let mut by_fleet = vec![None; fleets.list.len()];
    for (index, own) in settings.fleets.iter().enumerate() {
        let at = format!("settings.fleets[{index}]");
        let field = format!("{at}.name");
        let mut own_faults = Faults::default();
        let checks = reader.checks(&inherit(own, check), &at, &mut own_faults);
        if sound {
            faults.extend(own_faults);
        }
        if let Some(fleet) =
            among(fleets.find(own.name), fleets.list.len(), own.name, "fleets", &field, faults)
            && by_fleet[fleet].replace(checks).is_some()
        {
            faults.add(FaultKind::Duplicate, field, format!("{:?} is listed twice", own.name));
        }
    }
    CheckRules {
        fee: faults.number("settings.check.fee", check.fee.or(Some(0.0)), 0.0..=Money::MAX_RATE),
        min_visits: faults.number("settings.check.min_visits", Some(check.min_visits), 0..=1000)
            as usize,
        ready_by_departure: check.ready_by_departure,
        fleets: by_fleet.into_iter().map(|own| own.unwrap_or_else(|| general.clone())).collect(),
        general,
        workloads: reader.workloads,
    }
}

/// For a problem whose programme takes their place.
pub(super) fn none(airports: usize, fleets: usize) -> CheckRules {
    let (stations, limits) = (vec![false; airports], Limits::NONE);
    let general = FleetChecks {
        stations,
        workload: 0,
        standard_minutes: WEEK,
        shortest_minutes: WEEK,
        limits,
        full_limits: limits,
    };
    CheckRules {
        fee: 0.0,
        min_visits: 0,
        ready_by_departure: false,
        fleets: vec![general.clone(); fleets],
        general,
        workloads: Vec::new(),
    }
}

/// Rounds a limit down. In binary, 4.1 days come to a hair under their 5,904 minutes.
pub(super) fn whole_minutes(limit: f64) -> i32 {
    (limit + 1e-6) as i32
}

pub(super) fn inherit<'a>(
    own: &case::Fleet<'a>,
    general: &case::CheckSettings<'a>,
) -> case::CheckSettings<'a> {
    case::CheckSettings {
        stations: if own.stations.is_empty() { &general.stations } else { &own.stations }.clone(),
        workload_hours: own.workload_hours.or(general.workload_hours),
        standard_minutes: own.standard_minutes.or(general.standard_minutes),
        shortest_minutes: (own.shortest_minutes.or(own.standard_minutes))
            .or(general.shortest_minutes),
        max_flying_hours: own.max_flying_hours.or(general.max_flying_hours),
        max_takeoffs: own.max_takeoffs.or(general.max_takeoffs),
        max_days: own.max_days.or(general.max_days),
        ..case::CheckSettings::default()
    }
}

struct Reader<'a> {
    airports: &'a Names,
    margin: f64,
    workloads: Vec<f64>,
}

impl Reader<'_> {
    fn checks(
        &mut self,
        check: &case::CheckSettings,
        at: &str,
        faults: &mut Faults,
    ) -> FleetChecks {
        let field = |key: &str| format!("{at}.{key}");
        // A station that this schedule does not touch is no fault: settings outlive schedules.
        let mut stations = vec![false; self.airports.list.len()];
        for (index, name) in check.stations.iter().enumerate() {
            faults.name(field(&format!("stations[{index}]")), name);
            if let Some(airport) = self.airports.find(name) {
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
        let workload = self.workload(check.workload_hours, field("workload_hours"), faults);
        let shortest_minutes = faults.number(field("shortest_minutes"), shortest, 1..=longest);
        let full_limits = Limits {
            flying: whole_minutes(hours * 60.0),
            takeoffs: faults.number(field("max_takeoffs"), check.max_takeoffs, 1..=1_000_000),
            age: whole_minutes(days * f64::from(MINUTES_PER_DAY)),
        };
        FleetChecks {
            stations,
            workload,
            standard_minutes,
            shortest_minutes,
            limits: full_limits.less_percent(self.margin),
            full_limits,
        }
    }

    fn workload(&mut self, given: Option<f64>, field: String, faults: &mut Faults) -> usize {
        let hours = faults.number(&field, given, 0.01..=MAX_WORKLOAD_HOURS);
        if !self.workloads.contains(&hours) {
            if self.workloads.len() == MAX_WORKLOADS {
                let message =
                    format!("a case may have {MAX_WORKLOADS} different workloads at most");
                faults.add(FaultKind::OutOfRange, field, message);
                return 0;
            }
            self.workloads.push(hours);
        }
        self.workloads.iter().position(|&known| known == hours).unwrap_or_default()
    }
}
