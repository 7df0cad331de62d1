//! The `provider-msp` command.

mod book;
mod days;
mod earlier;
mod roster;
mod solve;

use std::{path::PathBuf, process::ExitCode, time::Instant};

use anyhow::Result;
use clap::{Args, Parser, Subcommand};
use tailpact_service_runtime::{
    CompletionArgs, HealthArgs, LogArgs, ReplanArgs, ServeArgs, parse_flags, run_program,
};

use crate::{
    folder::Folder,
    service::{self, PARTY},
};
use earlier::replan;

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
    Solve(solve::Solve),
    /// Write the work that is confirmed, with its promises and what each customer earns
    #[command(
        after_help = "Example:\n  provider-msp book --state tailpact-provider.sqlite --out book"
    )]
    Book(book::Book),
    /// Staff all booked work anew, as people fall sick or aircraft are late, and list the promises that no longer hold
    #[command(
        after_help = "Example:\n  provider-msp restaff case/provider --now 2027-01-12T15:00Z --late AC07=120 --out tonight"
    )]
    Restaff(book::Restaff),
    /// Put people on shifts, to cover what needs.csv, the shifts' workers or the book need
    #[command(
        after_help = "Example:\n  provider-msp roster case/provider --date 2027-01-11 --days 28 --out roster.csv"
    )]
    Roster(roster::Roster),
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

/// Runs the `provider-msp` command with this process's arguments.
pub fn main() -> ExitCode {
    let began = Instant::now();
    let cli = parse_flags::<Cli>();
    run_program(&cli.logs, async {
        match cli.command {
            Command::Serve(args) => serve(args).await,
            Command::Solve(args) => solve::solve(args, began).await,
            Command::Book(args) => args.run().await,
            Command::Restaff(args) => args.run().await,
            Command::Roster(args) => args.run(began).await,
            Command::Health(args) => args.check().await,
            Command::Completions(args) => args.print::<Cli>(),
        }
    })
}

async fn serve(args: Serve) -> Result<()> {
    let replan = replan(&args.replan, args.provider_dir.as_deref())?;
    let folder = args.provider_dir.map(|folder| Folder::read_from(&folder, replan)).transpose()?;
    args.service
        .serve(PARTY, DEFAULT_PORT, |solving, store| service::server(folder, solving, store))
        .await
}
