//! What the checker finds: broken rules, and the plan's figures.

use std::collections::BTreeMap;

use serde::Serialize;
use tailpact_input_files::{PlanFile, ProviderCosts};

/// Stated figures are rounded to two decimals, each on its own.
const ROUNDING: f64 = 0.011;

#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Breach {
    /// A stable name.
    pub rule: &'static str,
    pub message: String,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Figures {
    pub visits: usize,
    pub propagated_minutes: f64,
    pub delay_cost: f64,
    pub check_cost: f64,
    /// Absent if the case sets no price on changes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub change_cost: Option<f64>,
    /// Absent if no check type prices its intervals.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub interval_cost: Option<f64>,
    /// Absent if the case has no retiming.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub retiming_cost: Option<f64>,
    /// Each of these five is absent if nothing is charged under it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flying_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ferry_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fleet_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cancel_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub break_cost: Option<f64>,
    /// Absent if no provider charges anything.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price_cost: Option<f64>,
    pub airline_cost: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub labour_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub late_cost: Option<f64>,
    /// For the visits that a re-plan staffs otherwise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub provider_change_cost: Option<f64>,
    /// For overtime and contractors.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extra_cost: Option<f64>,
    /// For rostered hours.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub payroll_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub provider_cost: Option<f64>,
}

impl Figures {
    pub fn named(&self) -> impl Iterator<Item = (&'static str, f64)> {
        self.all().into_iter().filter_map(|(name, value)| Some((name, value?)))
    }

    fn all(&self) -> [(&'static str, Option<f64>); 19] {
        [
            ("propagated_minutes", Some(self.propagated_minutes)),
            ("delay_cost", Some(self.delay_cost)),
            ("check_cost", Some(self.check_cost)),
            ("change_cost", self.change_cost),
            ("interval_cost", self.interval_cost),
            ("retiming_cost", self.retiming_cost),
            ("flying_cost", self.flying_cost),
            ("ferry_cost", self.ferry_cost),
            ("fleet_cost", self.fleet_cost),
            ("cancel_cost", self.cancel_cost),
            ("break_cost", self.break_cost),
            ("price_cost", self.price_cost),
            ("airline_cost", Some(self.airline_cost)),
            ("labour_cost", self.labour_cost),
            ("late_cost", self.late_cost),
            ("provider_change_cost", self.provider_change_cost),
            ("extra_cost", self.extra_cost),
            ("payroll_cost", self.payroll_cost),
            ("provider_cost", self.provider_cost),
        ]
    }
}

/// What has been charged so far.
#[derive(Debug, Default)]
pub(super) struct LeverCosts {
    pub(super) ferry: Option<f64>,
    pub(super) fleet: Option<f64>,
    pub(super) cancel: Option<f64>,
    pub(super) broken: Option<f64>,
    /// The tails that end with too little left, where that has a price.
    pub(super) short: Vec<String>,
}

#[derive(Debug, Default, Serialize)]
pub struct Findings {
    pub breaches: Vec<Breach>,
    /// The rules that are broken at their `break_cost`, which is no breach.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub broken: Vec<Breach>,
    /// The commitments that a re-plan says it could not keep. They are no breach either.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub given_up: Vec<Breach>,
    /// Their rules and tails, as the plan lists them.
    #[serde(skip)]
    pub(super) declared: Vec<(String, String)>,
    #[serde(skip)]
    pub(super) levers: LeverCosts,
    /// Absent if a breach leaves the plan without a meaning.
    #[serde(flatten)]
    pub figures: Option<Figures>,
    /// Where providers have names. The figures have their sum.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub providers: BTreeMap<String, ProviderCosts>,
    /// What the airline says that providers charge, where their cases are not at hand.
    #[serde(skip)]
    pub(super) stated_prices: Option<f64>,
    #[serde(skip)]
    meaningless: bool,
}

impl Findings {
    pub(super) fn breach(&mut self, rule: &'static str, message: String) {
        self.breaches.push(Breach { rule, message });
    }

    /// A breach, unless the rule has a price.
    pub(super) fn broken(&mut self, break_cost: Option<f64>, rule: &'static str, message: String) {
        let Some(cost) = break_cost else { return self.breach(rule, message) };
        *self.levers.broken.get_or_insert(0.0) += cost;
        self.broken.push(Breach { rule, message });
    }

    pub(super) fn is_given_up(&self, rule: &str, tail: &str) -> bool {
        self.declared.iter().any(|declared| (&*declared.0, &*declared.1) == (rule, tail))
    }

    /// As `broken`, for a rule of `tail` that a re-plan may say it could not keep.
    pub(super) fn commitment(
        &mut self,
        tail: &str,
        break_cost: Option<f64>,
        rule: &'static str,
        message: String,
    ) {
        match break_cost.is_none() && self.is_given_up(rule, tail) {
            true => self.given_up.push(Breach { rule, message }),
            false => self.broken(break_cost, rule, message),
        }
    }

    pub(super) fn unpriceable(&mut self, rule: &'static str, message: String) {
        self.breach(rule, message);
        self.meaningless = true;
    }

    pub(super) fn priceable(&self) -> bool {
        !self.meaningless
    }

    /// Adds a breach for each figure that the plan misstates.
    pub fn compared_with(self, plan: &PlanFile) -> Self {
        self.compared_within(plan, 0.0)
    }

    /// A figure may be off by this `share` of itself, beside rounding.
    pub(super) fn compare(&mut self, name: &str, [stated, real]: [f64; 2], share: f64) {
        if (stated - real).abs() > ROUNDING + share * real.abs() {
            self.breach("stated_cost", format!("{name} is stated as {stated:.2} but is {real:.2}"));
        }
    }

    pub(super) fn compared_within(mut self, plan: &PlanFile, share: f64) -> Self {
        let (airline, provider) =
            (plan.airline.unwrap_or_default(), plan.provider.unwrap_or_default());
        let stated = [
            airline.propagated_minutes,
            airline.delay_cost,
            airline.check_cost,
            airline.change_cost,
            airline.interval_cost,
            airline.retiming_cost,
            airline.flying_cost,
            airline.ferry_cost,
            airline.fleet_cost,
            airline.cancel_cost,
            airline.break_cost,
            airline.price_cost,
            airline.airline_cost,
            provider.labour_cost,
            provider.late_cost,
            provider.change_cost,
            provider.extra_cost,
            provider.payroll_cost,
            provider.provider_cost,
        ];
        let all = self.figures.iter().flat_map(Figures::all).zip(stated);
        let mut all =
            Vec::from_iter(all.map(|((name, real), stated)| (name.to_owned(), real, stated)));
        for (whose, real) in &self.providers {
            let parts = |costs: &ProviderCosts| {
                [
                    costs.labour_cost,
                    costs.late_cost,
                    costs.change_cost,
                    costs.extra_cost,
                    costs.payroll_cost,
                    costs.provider_cost,
                    costs.income,
                ]
            };
            let (real, stated) =
                (parts(real), plan.providers.get(whose).map(parts).unwrap_or_default());
            let names = [
                "labour_cost",
                "late_cost",
                "change_cost",
                "extra_cost",
                "payroll_cost",
                "provider_cost",
                "income",
            ]
            .into_iter()
            .enumerate();
            all.extend(names.map(|(at, name)| {
                (format!("{name} of {whose:?}"), real[at].or(Some(0.0)), stated[at])
            }));
        }
        for (name, real, stated) in all {
            if let Some((stated, real)) = stated.zip(real) {
                self.compare(&name, [stated, real], share);
            }
        }
        self
    }
}
