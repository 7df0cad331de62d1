//! The model's keys in airline.toml.

use tailpact_input_files::Section;
use tailpact_proto::airline::v1 as wire;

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
        }),
        scenario_weights: file.numbers("scenario_weights"),
        tolerance_percent: file.number("tolerance_percent"),
    }
}
