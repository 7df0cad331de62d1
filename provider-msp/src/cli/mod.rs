//! The `provider-msp` command.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    process::ExitCode,
    time::Instant,
};

use anyhow::{Context, Result, ensure};
use clap::{Args, Parser, Subcommand};
use tailpact_input_files::{EarlierPlan, InputError, Output, VisitsFile};
use tailpact_proto::provider::v1 as wire;
use tailpact_report::{PAGE, add_book, add_tables, case_name, overload_warning, page};
use tailpact_service_runtime::{
    Budget, CompletionArgs, HealthArgs, LogArgs, ReplanArgs, ServeArgs, SolveArgs, SolverArgs,
    Solving, StateArgs, json, parse_flags, print, run_program, solve_in_foreground,
};
use tailpact_shared_model::Reply;
use tracing::info;

use crate::{
    book::Book,
    folder::{Folder, folder_name},
    message::minute,
    service::{self, PARTY, Solved},
};

const DEFAULT_PORT: u16 = 50052;

/// The maintenance provider's side of tailpact: team sizes and start times for checks.
#[derive(Parser)]
#[command(name = "provider-msp", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    logs: LogArgs,
}

#[derive(Subcommand)]
enum Command {
    /// Serve the provider over gRPC
    #[command(after_help = "Example:\n  provider-msp serve case/provider --listen 127.0.0.1:50052")]
    Serve(Serve),
    /// Staff a list of visits
    #[command(after_help = "Example:\n  provider-msp solve case/provider --visits visits.json \
                            --out staffing.json")]
    Solve(Solve),
    /// Write the work that is confirmed, by customer
    #[command(
        after_help = "Example:\n  provider-msp book --state tailpact-provider.sqlite --out book"
    )]
    Book(BookArgs),
    /// Exit with 0 if a service is up
    #[command(after_help = "Example:\n  provider-msp health http://127.0.0.1:50052")]
    Health(HealthArgs),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(provider-msp completions bash)")]
    Completions(CompletionArgs),
}

#[derive(Args)]
struct Serve {
    /// The folder with provider.toml. Without it, planning tools submit their cases
    provider_dir: Option<PathBuf>,
    #[command(flatten)]
    replan: ReplanArgs,
    #[command(flatten)]
    service: ServeArgs,
}

#[derive(Args)]
struct Solve {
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
    /// Add to the report what one more or one fewer in each shift is worth. That takes many searches
    #[arg(long, requires = "report")]
    shift_values: bool,
    #[command(flatten)]
    replan: ReplanArgs,
    #[command(flatten)]
    solving: SolveArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

#[derive(Args)]
struct BookArgs {
    /// Where to write book.csv and book.xlsx
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    state: StateArgs,
}

/// Runs the `provider-msp` command with this process's arguments.
pub fn main() -> ExitCode {
    let began = Instant::now();
    let cli = parse_flags::<Cli>();
    run_program(&cli.logs, async {
        match cli.command {
            Command::Serve(args) => serve(args).await,
            Command::Solve(args) => solve(args, began).await,
            Command::Book(args) => book(args).await,
            Command::Health(args) => args.check().await,
            Command::Completions(args) => args.print::<Cli>(),
        }
    })
}

/// Of a plan with several providers, the one that has the folder's name.
fn replan(args: &ReplanArgs, folder: Option<&Path>) -> Result<Option<wire::Replan>> {
    let Some(earlier) = EarlierPlan::for_provider(args.previous.as_deref(), args.now)? else {
        return Ok(None);
    };
    let name = own_name(
        earlier.providers(),
        folder.context("--previous and --now need the provider's folder")?,
    )?;
    Ok(Some(earlier.provider(&name, args.now, None)))
}

/// Which of the providers that a file has `named` is this one. Empty if it names none.
fn own_name(named: BTreeSet<&str>, folder: &Path) -> Result<String> {
    if named.is_empty() {
        return Ok(String::new());
    }
    let name = folder_name(folder);
    ensure!(
        named.contains(&*name),
        "the visits are for the providers {named:?}, but this one's folder is called {name:?}"
    );
    info!(party = PARTY, provider = &*name, "only this provider's visits are read");
    Ok(name)
}

async fn serve(args: Serve) -> Result<()> {
    let replan = replan(&args.replan, args.provider_dir.as_deref())?;
    let folder = args.provider_dir.map(|folder| Folder::read_from(&folder, replan)).transpose()?;
    args.service
        .serve(PARTY, DEFAULT_PORT, |solving, store| service::server(folder, solving, store))
        .await
}

async fn book(args: BookArgs) -> Result<()> {
    let bookings = Book::read(&args.state.open_existing(PARTY).await?).await?.1.bookings;
    let mut output = Output::default();
    add_book(&mut output, &args.out, &bookings)?;
    output.commit()?;
    let visits: usize = bookings.iter().map(|booking| booking.visits.len()).sum();
    Ok(print(&format!(
        "Bookings: {}, with {visits} visits. They are in {}.",
        bookings.len(),
        args.out.join("book.csv").display()
    ))?)
}

async fn solve(args: Solve, began: Instant) -> Result<()> {
    let (Folder { problem, .. }, order) = InputError::both(
        Folder::read_from(&args.provider_dir, replan(&args.replan, Some(&args.provider_dir))?),
        VisitsFile::read_order(&args.visits),
    )?;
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
    let (Solved { plan, visits, answer }, order) =
        solve_in_foreground(solving, began, find).await?;

    let (costs, staffed) = (plan.costs.unwrap_or_default(), plan.visits.len());
    let warning = overload_warning(&plan.overloads);
    let overdue = plan.visits.iter().filter(|visit| minute(visit.due) < problem.now).count();
    let mut file =
        VisitsFile::of_order(&order, Some(&answer)).with_staffing(&visits, problem.begun());
    file.provider = Some(costs.into());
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
    let changes = if costs.change_cost > 0.0 {
        format!(", changes {:.2}", costs.change_cost)
    } else {
        String::new()
    };
    print(&format!(
        "{staffed} visits staffed; provider cost {:.2} (labour {:.2}, lateness {:.2}{changes})",
        costs.provider_cost, costs.labour_cost, costs.late_cost
    ))?;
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
