//! `tailpact run`.

use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

use anyhow::Result;
use clap::Args;
use tailpact_input_files::{EarlierPlan, Output, PlanFile};
use tailpact_proto::provider::v1::GetPlanResponse;
use tailpact_report::{PAGE, add_tables, case_name, change_summary, page, retiming_summary};
use tailpact_service_runtime::{
    OpenFlights, Progress, ReplanArgs, SolverArgs, Solving, json, print, stop_signal,
};

use super::NegotiationArgs;
use crate::{
    case::Case,
    embedded::{Embedded, saving, stated_costs},
    results::{
        AGREEMENT, ROUNDS, add_agreement, add_rounds, how_it_ended, print_shares, warn_of_overloads,
    },
};

const PLAN: &str = "plan.json";
const NON_JOINT: &str = "non-joint.json";
const WRITING_A_FLIGHT: Duration = Duration::from_micros(100);

#[derive(Args)]
pub(super) struct Run {
    /// A folder with the folders airline, and provider or providers
    case: PathBuf,
    /// Where to write plan.json, non-joint.json, report.html and the rest
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// If not every flight can be flown, write the plan that leaves the fewest open, and exit with 3
    #[arg(long)]
    partial: bool,
    /// Add to the report what one more or one fewer in each of the provider's shifts is worth. That takes many searches
    #[arg(long, conflicts_with = "time_limit")]
    shift_values: bool,
    #[command(flatten)]
    replan: ReplanArgs,
    #[command(flatten)]
    negotiation: NegotiationArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

impl Run {
    pub(super) async fn run(self, began: Instant) -> Result<()> {
        let mut earlier =
            EarlierPlan::for_airline(self.replan.previous.as_deref(), self.replan.now)?;
        let mut case = match &mut earlier {
            Some(earlier) => Case::resume(&self.case, earlier, self.replan.now)?,
            None => Case::read(&self.case)?,
        };
        if self.partial {
            case.airline.allow_partial();
        }
        for name in [PLAN, NON_JOINT, AGREEMENT, ROUNDS, PAGE] {
            Output::probe(&self.out.join(name))?;
        }
        let solving = Solving::from(&self.negotiation.solving).by(&self.solver);
        // The report and the tables take longer the more flights there are.
        let writing = WRITING_A_FLIGHT * case.airline.case().flights.len() as u32;
        let deadline = solving.deadline(began).map(|end| end - writing.min((end - began) / 4));
        let mut services = Embedded::start(case, solving).await?;
        services.shift_values = self.shift_values;
        let progress = Progress::show();
        let mut done =
            services.negotiate(self.negotiation.max_rounds, began, deadline, stop_signal()).await?;
        drop(progress);
        done.led.name = case_name(&done.led.name, &self.case);
        (done.plan, done.non_joint) = (
            done.plan.with_earlier(earlier.as_ref()),
            done.non_joint.with_earlier(earlier.as_ref()),
        );

        let mut output = Output::default();
        output.add_json(&self.out.join(PLAN), &done.plan)?;
        output.add_json(&self.out.join(NON_JOINT), &done.non_joint)?;
        add_agreement(&mut output, &self.out, &done.ending)?;
        add_rounds(&mut output, &self.out, &done.id, &done.rounds, &done.costs())?;
        let mut followed = json(&done.followed)?;
        let named = done.books.iter().filter(|own| !own.0.is_empty());
        let companies =
            named.map(|(name, own)| json(&GetPlanResponse { name: name.clone(), ..own.clone() }));
        followed["companies"] = companies.collect::<Result<_, _>>()?;
        output
            .add(&self.out.join(PAGE), page(Some(json(&done.led)?), Some(followed)).as_bytes())?;
        add_tables(&mut output, &self.out, done.led.plan.as_ref(), done.followed.plan.as_ref())?;
        output.commit()?;
        warn_of_overloads(&done.ending)?;
        print(&comparison(&done.non_joint, &done.plan))?;
        print(&how_it_ended(done.ending.conclusion))?;
        print_shares(&done.ending)?;
        let changes = done
            .led
            .plan
            .as_ref()
            .map_or_else(Vec::new, |plan| change_summary(plan, done.followed.plan.as_ref()));
        changes
            .iter()
            .chain(&retiming_summary(&done.plan.retimed))
            .try_for_each(|line| print(line))?;
        print(&format!(
            "The plan is in {}; open {} to see it.",
            self.out.join(PLAN).display(),
            self.out.join(PAGE).display()
        ))?;
        Ok(OpenFlights::none_of(&done.plan.open_flights)?)
    }
}

fn comparison(non_joint: &PlanFile, negotiated: &PlanFile) -> String {
    let first = if negotiated.previous.is_some() { "round 1" } else { "non-joint" };
    let [before, after] = [non_joint, negotiated].map(companies);
    let width = after.iter().map(|own| own.0.chars().count()).fold(8, usize::max);
    let mut table =
        format!("{:<width$} {first:>14} {:>14} {:>9}\n", "cost", "negotiated", "saving");
    for ((_, before, earned), (company, after, earns)) in before.into_iter().zip(after) {
        table += &format!(
            "{company:<width$} {before:>14.2} {after:>14.2} {:>8.2}%\n",
            saving(before, after)
        );
        if earned + earns > 0.0 {
            table += &format!("{:<width$} {earned:>14.2} {earns:>14.2}\n", "  income");
        }
    }
    table
}

/// Each one's name, cost and income.
fn companies(plan: &PlanFile) -> Vec<(String, f64, f64)> {
    let sole =
        plan.provider.filter(|_| plan.providers.is_empty()).map(|own| ("provider".to_owned(), own));
    let named = plan.providers.iter().map(|(name, &own)| (format!("provider {name}"), own));
    let providers = sole
        .into_iter()
        .chain(named)
        .map(|(name, own)| (name, own.provider_cost.unwrap_or(0.0), own.income.unwrap_or(0.0)));
    [("airline".to_owned(), stated_costs(plan)[0], 0.0)].into_iter().chain(providers).collect()
}
