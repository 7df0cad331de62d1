//! `provider-msp solve`.

use std::{path::PathBuf, time::Instant};

use anyhow::{Result, ensure};
use clap::Args;
use tailpact_input_files::{InputError, Output, VisitsFile};
use tailpact_proto::provider::v1 as wire;
use tailpact_report::{PAGE, add_tables, case_name, heads_summary, overload_warning, page};
use tailpact_service_runtime::{
    Budget, ReplanArgs, SolveArgs, SolverArgs, Solving, json, print, solve_in_foreground,
};
use tailpact_shared_model::Reply;

use super::earlier::{own_name, replan};
use crate::{
    folder::Folder,
    message::minute,
    service::{self, Solved},
};

#[derive(Args)]
pub(super) struct Solve {
    /// The folder with provider.toml
    provider_dir: PathBuf,
    /// The visits, as `airline-sar solve` writes them, or an agreement.json
    #[arg(long, value_name = "FILE")]
    visits: PathBuf,
    /// Where to write the staffing, as JSON
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Also write report.html and the plan's tables into this folder
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// Add to the report what more or fewer heads in each shift are worth. That takes many searches
    #[arg(long, requires = "report")]
    shift_values: bool,
    /// Work on the terms of this one of provider.toml's customers
    #[arg(long, value_name = "NAME", env = "TAILPACT_CUSTOMER_TERMS")]
    customer: Option<String>,
    #[command(flatten)]
    replan: ReplanArgs,
    #[command(flatten)]
    solving: SolveArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

pub(super) async fn solve(args: Solve, began: Instant) -> Result<()> {
    let (folder, order) = InputError::both(
        Folder::read_from(&args.provider_dir, replan(&args.replan, Some(&args.provider_dir))?),
        VisitsFile::read_order(&args.visits),
    )?;
    let Folder { problem, .. } = folder.for_customer(&args.customer.unwrap_or_default())?;
    let named = order.providers.iter().map(String::as_str).collect();
    let order = order.share_of(&own_name(named, &args.provider_dir)?);
    let (name, currency) =
        (case_name(&problem.case.name, &args.provider_dir), problem.case.currency.clone());
    Output::probe(&args.out)?;
    args.report.iter().try_for_each(|folder| Output::probe(&folder.join(PAGE)))?;
    let solving = Solving::from(&args.solving).by(&args.solver);
    let case = problem.clone();
    let find = move |budget: &Budget| {
        service::solve_alone(&case, &order, solving.into(), args.shift_values, budget)
            .map(|solved| (solved, order))
    };
    let (Solved { plan, visits, answer }, mut order) =
        solve_in_foreground(solving, began, find).await?;
    if plan.planned_days.is_some() {
        order.planned_days = Some(order.days());
    }

    let (costs, staffed) = (plan.costs.unwrap_or_default(), plan.visits.len());
    let (warning, heads) = (overload_warning(&plan.overloads), heads_summary(&plan));
    let overdue = plan.visits.iter().filter(|visit| minute(visit.due) < problem.now).count();
    let mut file =
        VisitsFile::of_order(&order, Some(&answer)).with_staffing(&visits, problem.begun());
    file.provider = Some(costs.into());
    file.shifts = plan.shifts.iter().cloned().map(Into::into).collect();
    let mut output = Output::default();
    output.add_json(&args.out, &file)?;
    if let Some(folder) = &args.report {
        let plans =
            wire::GetPlanResponse { plan: Some(plan), name, currency, ..Default::default() };
        output.add(&folder.join(PAGE), page(None, Some(json(&plans)?)).as_bytes())?;
        add_tables(&mut output, folder, None, plans.plan.as_ref())?;
    }
    output.commit()?;
    warning.iter().try_for_each(|warning| print(warning))?;
    let others = [
        ("wages", costs.payroll_cost),
        ("changes", costs.change_cost),
        ("overtime and contractors", costs.extra_cost),
    ];
    let others = String::from_iter(
        others
            .iter()
            .filter(|(_, cost)| *cost > 0.0)
            .map(|(what, cost)| format!(", {what} {cost:.2}")),
    );
    print(&format!(
        "{staffed} visits staffed; provider cost {:.2} (labour {:.2}, lateness {:.2}{others})",
        costs.provider_cost, costs.labour_cost, costs.late_cost
    ))?;
    heads.iter().try_for_each(|line| print(line))?;
    match problem.begun().count() {
        0 => {}
        begun => print(&format!("Begun before now, and kept as they were: {begun} visits."))?,
    }
    if overdue > 0 {
        print(&format!(
            "Due before now, and staffed since no earlier staffing has them as begun: {overdue} visits."
        ))?;
    }
    let replies = order.visits.iter().zip(&answer.0);
    let refusals: String = replies
        .filter_map(|(visit, reply)| match reply {
            Reply::Refused(reason) => Some(format!(
                "\n  {:?} at {:?}, {}: {reason}",
                visit.tail, visit.station, visit.arrival
            )),
            Reply::Ready(_) => None,
        })
        .collect();
    ensure!(
        refusals.is_empty(),
        "the staffing leaves out visits that the provider cannot do:{refusals}"
    );
    Ok(())
}
