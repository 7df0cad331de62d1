//! The costs in airline.toml.

use tailpact_shared_model::{FaultKind, Faults, Money};

use crate::{
    input,
    model::{Tariff, Tier, WEEK},
};

const MAX_TIERS: usize = 16;

pub(super) fn tolerance(settings: &input::Settings, faults: &mut Faults) -> f64 {
    let percent = settings.tolerance_percent.or(Some(0.1));
    faults.number("settings.tolerance_percent", percent, 0.0..=1000.0)
}

pub(super) fn tariff(settings: &input::Settings, faults: &mut Faults) -> Tariff {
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
