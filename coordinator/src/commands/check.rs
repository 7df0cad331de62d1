//! `tailpact check`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use tailpact_checker::{Checker, Findings};
use tailpact_input_files::{EarlierPlan, InputError, PlanFile};
use tailpact_service_runtime::{ReplanArgs, print};

use super::plan_tables;
use crate::case::{Providers, require_folder};

#[derive(Args)]
pub(super) struct Check {
    /// A folder with the folder airline, and provider or providers if the plan is staffed
    case: PathBuf,
    /// The plan: plan.json, plan.xlsx, or rotations.csv with visits.csv beside it
    #[arg(required_unless_present = "current")]
    plan: Option<PathBuf>,
    /// Price the tails in flights.csv instead, flown with no checks
    #[arg(long, conflicts_with = "plan")]
    current: bool,
    /// Price on these scenarios instead. The plan's stated costs are then not compared
    #[arg(long, value_name = "FILE")]
    delays: Option<PathBuf>,
    /// Check who works on what too, as this assignments.csv has it
    #[arg(long, value_name = "FILE", conflicts_with = "current")]
    assignments: Option<PathBuf>,
    /// Price on the terms that provider.toml has for this customer [default: the plan's]
    #[arg(long, value_name = "NAME", conflicts_with = "current", env = "TAILPACT_CUSTOMER_TERMS")]
    customer: Option<String>,
    /// Print the findings as one JSON object
    #[arg(long)]
    json: bool,
    // A re-plan's plan.json says these itself, and its tables do not.
    #[command(flatten)]
    replan: ReplanArgs,
}

impl Check {
    pub(super) fn run(self) -> Result<()> {
        require_folder(&self.case)?;
        let is_table = self.plan.as_deref().is_some_and(plan_tables::is_table);
        let file = self.plan.as_deref().filter(|_| !is_table).map(PlanFile::read).transpose();
        let stated = file.as_ref().ok().and_then(Option::as_ref);
        let now = self.replan.now.or(stated.and_then(|plan| plan.now));
        let mut earlier =
            match (&self.replan.previous, stated.and_then(|plan| plan.previous.clone())) {
                (None, Some(earlier)) => Some(earlier),
                (path, _) => EarlierPlan::for_airline(path.as_deref(), now)?,
            };
        // The flag stands for what `run` did, and that knew the providers' handover.
        let mut providers = None;
        if let Some(earlier) = earlier
            .as_mut()
            .filter(|_| self.replan.previous.is_some() && Providers::are_in(&self.case))
        {
            earlier.handover_minutes =
                providers.insert(Providers::read(&self.case)??).longest_handover();
        }
        let replan = earlier.as_ref().map(|earlier| earlier.airline(now));
        // A re-plan that says nothing of holds connects its flights by their scheduled times.
        let as_scheduled = match self.plan.as_deref() {
            Some(path) if is_table => !plan_tables::has_holds(path),
            _ => stated.is_none_or(|plan| plan.held.is_none()),
        };
        let airline = airline_sar::Folder::read_as(
            &self.case.join("airline"),
            self.delays.as_deref(),
            replan,
            as_scheduled,
        );
        let plan = match self.plan.as_deref().filter(|_| is_table) {
            Some(path) => plan_tables::read(path, airline.as_ref().ok()).map(Some),
            None => file,
        };
        let (airline, plan) = InputError::both(airline, plan)?;
        ensure!(
            !is_table
                || earlier.is_some()
                || plan.iter().flat_map(|plan| &plan.visits).all(|visit| !visit.past),
            "this is a re-plan, with visits that are past; give the --previous and --now that it was made with"
        );
        let staffed = plan.iter().flat_map(|plan| &plan.visits).any(|visit| {
            (!visit.past || self.assignments.is_some())
                && (visit.team.is_some() || visit.start.is_some())
        });
        if staffed && providers.is_none() {
            providers = Some(Providers::read(&self.case)??);
        }
        if let Some(earlier) = &earlier {
            providers =
                providers.map(|folders| folders.resumed(earlier, now, &airline)).transpose()?;
        }
        ensure!(
            staffed || (self.assignments.is_none() && self.customer.is_none()),
            "--assignments and --customer are for a plan that is staffed, and this one is not"
        );
        let customer = self.customer.or(plan.as_ref().and_then(|plan| plan.customer.clone()));
        let providers =
            providers.map(|folders| folders.for_customer(customer.as_deref())).transpose()?;
        let assignments =
            self.assignments.as_deref().map(plan_tables::read_assignments).transpose()?;
        let checker =
            Checker::among(airline.planned(), providers.iter().flat_map(Providers::cases))
                .after(airline.past())
                .assigned(assignments.as_deref());
        let findings = match &plan {
            Some(plan) if self.delays.is_some() => checker.check(plan),
            Some(plan) => checker.check(plan).compared_with(plan),
            None => checker.price_current(),
        };
        print(&if self.json { serde_json::to_string(&findings)? } else { describe(&findings) })?;
        match findings.breaches.len() {
            1 => anyhow::bail!("the plan breaks 1 rule"),
            count => ensure!(count == 0, "the plan breaks {count} rules"),
        }
        Ok(())
    }
}

fn describe(findings: &Findings) -> String {
    let mut lines: Vec<String> = (findings.breaches.iter())
        .map(|breach| format!("{}: {}", breach.rule, breach.message))
        .collect();
    if lines.is_empty() {
        lines.push(
            if !findings.given_up.is_empty() {
                "No rule is broken but those that the re-plan says it could not keep."
            } else if findings.broken.is_empty() {
                "No rule is broken."
            } else {
                "No rule that binds is broken."
            }
            .to_owned(),
        );
    }
    lines.extend(
        findings
            .given_up
            .iter()
            .map(|broken| format!("given up, {}: {}", broken.rule, broken.message)),
    );
    lines.extend(
        findings
            .broken
            .iter()
            .map(|broken| format!("at its price, {}: {}", broken.rule, broken.message)),
    );
    match &findings.figures {
        Some(figures) => {
            lines.push(format!("{:<20}{:>14}", "visits", figures.visits));
            lines.extend(figures.named().map(|(name, value)| format!("{name:<20}{value:>14.2}")));
            for (name, costs) in &findings.providers {
                let income =
                    costs.income.map_or_else(String::new, |income| format!(", income {income:.2}"));
                lines.push(format!(
                    "provider {name}: cost {:.2}{income}",
                    costs.provider_cost.unwrap_or(0.0)
                ));
            }
        }
        None => lines.push("The plan cannot be priced until those are mended.".to_owned()),
    }
    lines.join("\n")
}
