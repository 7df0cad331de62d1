//! The model's keys in airline.toml.

use tailpact_input_files::Section;
use tailpact_proto::airline::v1 as wire;

use crate::validate::{DELAY_MODEL, LATE_READY};

pub(super) fn read(file: &mut Section) -> wire::Settings {
    wire::Settings {
        turn_minutes: file.integer("turn_minutes"),
        delay_cost: file.sections("delay_cost", "delay_cost", |tier| wire::DelayTier {
            up_to_minutes: tier.integer("up_to_minutes"),
            per_minute: tier.number("per_minute"),
        }),
        check: file.section("check", |check| wire::CheckSettings {
            stations: check.texts("stations"),
            workload_hours: check.number("workload_hours"),
            standard_minutes: check.integer("standard_minutes"),
            shortest_minutes: check.integer("shortest_minutes"),
            fee: check.number("fee"),
            max_flying_hours: check.number("max_flying_hours"),
            max_takeoffs: check.integer("max_takeoffs"),
            max_days: check.number("max_days"),
            min_visits: check.integer("min_visits").unwrap_or_default(),
            late_ready: LATE_READY.number(check.text("late_ready")),
        }),
        scenario_weights: file.numbers("scenario_weights"),
        delay_model: DELAY_MODEL.number(file.text("delay_model")),
        tolerance_percent: file.number("tolerance_percent"),
    }
}
