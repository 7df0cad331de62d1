//! Written by released/make_api.py.

use serde::Serialize;
use std::{collections::BTreeMap, fmt::Debug, panic::RefUnwindSafe, panic::UnwindSafe};
use tailpact_checker::{Breach, Checker, Figures, Findings};
use tailpact_input_files::{PlanFile, ProviderCosts};
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};

fn breach_shape(it: Breach) {
    let Breach { rule, message, .. } = it;
    let _: &'static str = rule;
    let _: String = message;
}

fn figures_shape(it: Figures) {
    let Figures {
        visits,
        propagated_minutes,
        delay_cost,
        check_cost,
        change_cost,
        interval_cost,
        retiming_cost,
        flying_cost,
        ferry_cost,
        fleet_cost,
        cancel_cost,
        break_cost,
        price_cost,
        airline_cost,
        labour_cost,
        late_cost,
        provider_change_cost,
        provider_cost,
        ..
    } = it;
    let _: usize = visits;
    let _: f64 = propagated_minutes;
    let _: f64 = delay_cost;
    let _: f64 = check_cost;
    let _: Option<f64> = change_cost;
    let _: Option<f64> = interval_cost;
    let _: Option<f64> = retiming_cost;
    let _: Option<f64> = flying_cost;
    let _: Option<f64> = ferry_cost;
    let _: Option<f64> = fleet_cost;
    let _: Option<f64> = cancel_cost;
    let _: Option<f64> = break_cost;
    let _: Option<f64> = price_cost;
    let _: f64 = airline_cost;
    let _: Option<f64> = labour_cost;
    let _: Option<f64> = late_cost;
    let _: Option<f64> = provider_change_cost;
    let _: Option<f64> = provider_cost;
}

fn figures_named(it: &Figures) -> impl Iterator<Item = (&'static str, f64)> {
    Figures::named(it)
}

fn findings_shape(it: Findings) {
    let Findings { breaches, broken, figures, providers, .. } = it;
    let _: Vec<Breach> = breaches;
    let _: Vec<Breach> = broken;
    let _: Option<Figures> = figures;
    let _: BTreeMap<String, ProviderCosts> = providers;
}

const _: fn(Findings, &PlanFile) -> Findings = Findings::compared_with;

fn checker_new<'a>(
    airline: &'a airline::Case,
    provider: Option<&'a provider::Case>,
) -> Checker<'a> {
    Checker::new(airline, provider)
}

fn checker_check<'a>(it: &Checker<'a>, plan: &PlanFile) -> Findings {
    Checker::check(it, plan)
}

fn checker_price_current<'a>(it: &Checker<'a>) -> Findings {
    Checker::price_current(it)
}

fn breach_impls(
    it: Breach,
) -> impl Debug + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe {
    it
}

fn checker_impls<'a>(it: Checker<'a>) -> impl Unpin + UnwindSafe {
    it
}

fn figures_impls(
    it: Figures,
) -> impl Clone + Copy + Debug + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe {
    it
}

fn findings_impls(
    it: Findings,
) -> impl Debug + Default + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe {
    it
}
