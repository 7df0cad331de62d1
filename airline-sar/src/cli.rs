//! The `airline-sar` command.

use std::{
    path::{Path, PathBuf},
    process::ExitCode,
    time::Instant,
};

use anyhow::{Result, ensure};
use clap::{Args, Parser, Subcommand};
use tailpact_import::DataCommand;
use tailpact_input_files::{EarlierPlan, Output, PlanFile, VisitsFile};
use tailpact_proto::airline::v1 as wire;
use tailpact_report::{
    PAGE, add_next_aircraft, add_next_counters, add_next_tasks, add_tables, case_name,
    change_summary, open_flights, page, recovery_summary, retiming_summary,
};
use tailpact_shared_model::CostKind;

use tailpact_service_runtime::{
    Budget, CompletionArgs, HealthArgs, LogArgs, OpenFlights, ReplanArgs, ServeArgs, SolveArgs,
    SolverArgs, Solving, json, parse_flags, print, run_program, solve_in_foreground,
};

use crate::{
    folder::Folder,
    service::{self, PARTY},
};

const DEFAULT_PORT: u16 = 50051;

/// The airline's side of tailpact: routes aircraft so that delays spread as little as possible.
#[derive(Parser)]
#[command(name = "airline-sar", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    logs: LogArgs,
}

#[derive(Subcommand)]
enum Command {
    /// Serve the airline over gRPC
    #[command(after_help = "Example:\n  airline-sar serve case/airline --listen 127.0.0.1:50051")]
    Serve(Serve),
    /// Route the airline alone, with every check taking the standard time
    #[command(
        after_help = "Example:\n  airline-sar solve case/airline --out plan.json --time-limit 10"
    )]
    Solve(Solve),
    /// Exit with 0 if a service is up
    #[command(after_help = "Example:\n  airline-sar health http://127.0.0.1:50051")]
    Health(HealthArgs),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(airline-sar completions bash)")]
    Completions(CompletionArgs),
    #[command(flatten)]
    Data(DataCommand),
}

#[derive(Args)]
struct Replan {
    #[command(flatten)]
    from: ReplanArgs,
    /// The provider's, to tell when the earlier plan's work on a late aircraft began [default: 0]
    #[arg(long, value_name = "MINUTES", requires_all = ["previous", "now"])]
    handover_minutes: Option<i32>,
}

#[derive(Args)]
struct Serve {
    /// The folder with airline.toml and the three tables. Without it, planning tools submit their cases
    airline_dir: Option<PathBuf>,
    #[command(flatten)]
    replan: Replan,
    #[command(flatten)]
    service: ServeArgs,
}

#[derive(Args)]
struct Solve {
    /// The folder with airline.toml, flights.csv, aircraft.csv and delays.csv
    airline_dir: PathBuf,
    /// Where to write the plan, as JSON
    #[arg(long, value_name = "PLAN")]
    out: PathBuf,
    /// Also write report.html and the plan's tables into this folder
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// Also write the visits alone, with nothing private, to hand to a provider
    #[arg(long, value_name = "FILE")]
    visits_out: Option<PathBuf>,
    /// Also write each aircraft as the plan leaves it: the next plan's aircraft.csv
    #[arg(long, value_name = "FILE")]
    aircraft_out: Option<PathBuf>,
    /// Also write the check types' counters as the plan leaves them: the next plan's counters.csv
    #[arg(long, value_name = "FILE")]
    counters_out: Option<PathBuf>,
    /// Also write the tasks that are still open: the next plan's rules/tasks.csv
    #[arg(long, value_name = "FILE")]
    tasks_out: Option<PathBuf>,
    /// If not every flight can be flown, write the plan that leaves the fewest open, and exit with 3
    #[arg(long)]
    partial: bool,
    /// Also prove how far the plan can be from the best possible. It takes up to 20 times as long
    #[arg(long)]
    bound: bool,
    #[command(flatten)]
    replan: Replan,
    #[command(flatten)]
    solving: SolveArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

/// Runs the `airline-sar` command with this process's arguments.
pub fn main() -> ExitCode {
    let began = Instant::now();
    let cli = parse_flags::<Cli>();
    run_program(&cli.logs, async {
        match cli.command {
            Command::Serve(args) => serve(args).await,
            Command::Solve(args) => solve(args, began).await,
            Command::Health(args) => args.check().await,
            Command::Completions(args) => args.print::<Cli>(),
            Command::Data(command) => command.run(),
        }
    })
}

fn read(folder: &Path, Replan { from, handover_minutes }: &Replan) -> Result<Folder> {
    let earlier = EarlierPlan::for_airline(from.previous.as_deref(), from.now)?;
    let replan = earlier.map(|earlier| wire::Replan {
        handover_minutes: *handover_minutes,
        ..earlier.airline(from.now)
    });
    Ok(Folder::read_from(folder, None, replan)?)
}

async fn serve(args: Serve) -> Result<()> {
    ensure!(
        args.airline_dir.is_some()
            || (args.replan.from.previous.is_none() && args.replan.from.now.is_none()),
        "--previous and --now need the airline's folder"
    );
    let folder = args.airline_dir.map(|folder| read(&folder, &args.replan)).transpose()?;
    args.service
        .serve(PARTY, DEFAULT_PORT, |solving, store| service::server(folder, solving, store))
        .await
}

async fn solve(args: Solve, began: Instant) -> Result<()> {
    let mut folder = read(&args.airline_dir, &args.replan)?;
    if args.partial {
        folder.allow_partial();
    }
    let problem = folder.problem;
    ensure!(
        !args.bound || problem.retiming.is_none(),
        "--bound does not cover [retiming]; leave one of them out"
    );
    let (name, currency) = (case_name(&problem.name, &args.airline_dir), problem.currency.clone());
    let has_levers = problem.has_levers();
    let has_types = !problem.programme.from_shorthand;
    ensure!(
        has_types || args.counters_out.is_none(),
        "--counters-out needs [[check_type]]; with [check], --aircraft-out has the counters"
    );
    args.visits_out
        .iter()
        .chain(&args.aircraft_out)
        .chain(&args.counters_out)
        .chain(&args.tasks_out)
        .chain([&args.out])
        .try_for_each(|path| Output::probe(path))?;
    args.report.iter().try_for_each(|folder| Output::probe(&folder.join(PAGE)))?;
    let solving = Solving::from(&args.solving).by(&args.solver);
    let find =
        move |budget: &Budget| service::solve_alone(&problem, solving.into(), args.bound, budget);
    let (plan, candidate) = solve_in_foreground(solving, began, find).await?;

    let mut costs = plan.costs.unwrap_or_default();
    let (lead, changes) = (recovery_summary(&plan), change_summary(&plan, None));
    let open = open_flights(&plan);
    let mut output = Output::default();
    let file = PlanFile::from(plan.clone()).with_order(&candidate.proposal);
    output.add_json(&args.out, &file)?;
    if let Some(path) = &args.aircraft_out {
        add_next_aircraft(&mut output, path, &plan)?;
    }
    if let Some(path) = &args.counters_out {
        add_next_counters(&mut output, path, &plan)?;
    }
    if let Some(path) = &args.tasks_out {
        add_next_tasks(&mut output, path, &plan)?;
    }
    if let Some(path) = &args.visits_out {
        output.add_json(path, &VisitsFile::of_order(&candidate.proposal, None))?;
    }
    if let Some(folder) = &args.report {
        let plans =
            wire::GetPlanResponse { plan: Some(plan), name, currency, ..Default::default() };
        output.add(&folder.join(PAGE), page(Some(json(&plans)?), None).as_bytes())?;
        add_tables(&mut output, folder, plans.plan.as_ref(), None)?;
    }
    output.commit()?;

    lead.iter().try_for_each(|line| print(line))?;
    let others: String = CostKind::ALL
        .iter()
        .filter(|kind| !matches!(kind, CostKind::Delay | CostKind::Check))
        .map(|kind| (kind.label().to_lowercase(), *kind.field(&mut costs)))
        .filter(|&(_, cost)| cost > 0.0)
        .map(|(name, cost)| format!(", {name} {cost:.2}"))
        .collect();
    print(&format!(
        "{} visits, {:.2} propagated minutes; airline cost {:.2} (delay {:.2}, checks \
         {:.2}{others})",
        candidate.asks.len(),
        costs.propagated_minutes,
        costs.airline_cost,
        costs.delay_cost,
        costs.check_cost
    ))?;
    changes.iter().chain(&retiming_summary(&file.retimed)).try_for_each(|line| print(line))?;
    if let Some(bound) = costs.lower_bound {
        let among = match (has_levers, file.open_flights.is_empty()) {
            (true, _) => " with these flights, ferries, fleets, holds and slots",
            (false, true) => "",
            (false, false) => " with these flights open",
        };
        print(&proven_gap(costs.airline_cost, bound, among))?;
    }
    Ok(OpenFlights::none_among(open)?)
}

/// The percentage is rounded up, so that it stays true.
fn proven_gap(cost: f64, bound: f64, among: &str) -> String {
    if cost <= bound {
        format!("That is the best possible{among}.")
    } else if bound > 0.0 {
        let percent = ((cost - bound) / bound * 10_000.0).ceil() / 100.0;
        format!(
            "That is at most {percent:.2}% above the best possible{among}: no plan costs less \
             than {bound:.2}."
        )
    } else {
        "No lower bound above 0 was proved.".to_owned()
    }
}
