//! The model's keys in airline.toml.

use tailpact_input_files::Section;
use tailpact_proto::airline::v1 as wire;
use tailpact_shared_model::Minute;

use crate::message::{DELAY_MODEL, LATE_READY};

pub(super) fn read(file: &mut Section) -> wire::Settings {
    wire::Settings {
        name: file.text("name").unwrap_or_default(),
        currency: file.text("currency").unwrap_or_default(),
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
        turns: file.sections("turn", "turns", |turn| wire::Turn {
            airport: turn.text("airport").unwrap_or_default(),
            fleet: turn.text("fleet").unwrap_or_default(),
            minutes: turn.integer("minutes"),
        }),
        fleets: file.sections("fleet", "fleets", fleet),
        change_cost: file.number("change_cost"),
        visit_change_cost: file.number("visit_change_cost"),
        cancel_cost: file.number("cancel_cost"),
        ferry: file.section("ferry", |ferry| wire::FerrySettings {
            cost: ferry.number("cost"),
            cost_per_hour: ferry.number("cost_per_hour"),
        }),
        holding: file.section("holding", |holding| wire::HoldingSettings {
            max_minutes: holding.integer("max_minutes"),
        }),
        frozen_hours: file.number("frozen_hours"),
        payments: file.payment_terms(),
        end: file.section("end", |end| wire::EndSettings {
            time: end.parsed::<Minute>("time").map(Into::into),
            flying_hours_left: end.number("flying_hours_left"),
            takeoffs_left: end.integer("takeoffs_left"),
            days_left: end.number("days_left"),
        }),
        partial: file.flag("partial").unwrap_or_default(),
        check_types: file.sections("check_type", "check_types", check_type),
        margin_percent: file.number("margin_percent"),
        retiming: file.section("retiming", super::retiming::settings),
    }
}

fn fleet(fleet: &mut Section) -> wire::Fleet {
    wire::Fleet {
        name: fleet.text("name").unwrap_or_default(),
        stations: fleet.some_texts("stations"),
        workload_hours: fleet.number("workload_hours"),
        standard_minutes: fleet.integer("standard_minutes"),
        shortest_minutes: fleet.integer("shortest_minutes"),
        max_flying_hours: fleet.number("max_flying_hours"),
        max_takeoffs: fleet.integer("max_takeoffs"),
        max_days: fleet.number("max_days"),
    }
}

fn check_type(table: &mut Section) -> wire::CheckType {
    wire::CheckType {
        name: table.text("name").unwrap_or_default(),
        stations: table.texts("stations"),
        workload_hours: table.number("workload_hours"),
        standard_minutes: table.integer("standard_minutes"),
        shortest_minutes: table.integer("shortest_minutes"),
        fee: table.number("fee"),
        max_flying_hours: table.number("max_flying_hours"),
        max_takeoffs: table.integer("max_takeoffs"),
        max_days: table.number("max_days"),
        fleets: table.some_texts("fleets"),
        includes: table.texts("includes"),
        max_team: table.integer("max_team"),
        licences: table.integers_by_name("licences").into_iter().collect(),
        hangar: table.flag("hangar").unwrap_or_default(),
        early_cost: table.number("early_cost"),
        end_cost: table.number("end_cost"),
        change_cost: table.number("change_cost"),
        from_release: table.flag("from_release").unwrap_or_default(),
    }
}
