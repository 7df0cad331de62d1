//! `tailpact check`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use tailpact_checker::{Checker, Findings};
use tailpact_input_files::{InputError, PlanFile};
use tailpact_service_runtime::print;

use super::plan_tables;
use crate::embedded::require_folder;

#[derive(Args)]
pub(super) struct Check {
    /// A folder with the folder airline, and provider if the plan is staffed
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
    /// Print the findings as one JSON object
    #[arg(long)]
    json: bool,
}

impl Check {
    pub(super) fn run(self) -> Result<()> {
        require_folder(&self.case)?;
        let airline = airline_sar::Folder::read(&self.case.join("airline"), self.delays.as_deref());
        let plan = self.plan.as_deref().map(|path| match plan_tables::is_table(path) {
            true => plan_tables::read(path, airline.as_ref().ok().map(airline_sar::Folder::case)),
            false => PlanFile::read(path),
        });
        let (airline, plan) = InputError::both(airline, plan.transpose())?;
        let staffed = plan
            .iter()
            .flat_map(|plan| &plan.visits)
            .any(|visit| visit.team.is_some() || visit.start.is_some());
        let provider =
            staffed.then(|| provider_msp::Folder::read(&self.case.join("provider"))).transpose()?;
        let checker =
            Checker::new(airline.case(), provider.as_ref().map(provider_msp::Folder::case));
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
        lines.push("No rule is broken.".to_owned());
    }
    match &findings.figures {
        Some(figures) => {
            lines.push(format!("{:<20}{:>14}", "visits", figures.visits));
            lines.extend(figures.named().map(|(name, value)| format!("{name:<20}{value:>14.2}")));
        }
        None => lines.push("The plan cannot be priced until those are mended.".to_owned()),
    }
    lines.join("\n")
}
