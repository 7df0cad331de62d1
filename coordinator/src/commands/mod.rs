//! The `tailpact` command, a file for each subcommand.

mod bench;
mod booking;
mod certs;
mod check;
mod compare;
mod example;
mod foresight;
mod markdown;
mod negotiate;
mod plan_tables;
mod rounds;
mod run;
mod savings;
mod serve;
mod vetoes;

use std::{process::ExitCode, time::Instant};

use clap::{Args, Parser, Subcommand};
use tailpact_service_runtime::{
    CompletionArgs, HealthArgs, LogArgs, MAX_ROUNDS, SolveArgs, parse_flags, run_program,
};

use crate::negotiation::{DEFAULT_ROUNDS, PeerArgs};

/// Negotiates aircraft routes and maintenance staffing between an airline and its provider.
#[derive(Parser)]
#[command(name = "tailpact", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    logs: LogArgs,
}

#[derive(Subcommand)]
enum Command {
    /// Negotiate a case, with both services in this process
    #[command(after_help = "Example:\n  tailpact run case --out out")]
    Run(run::Run),
    /// Negotiate between two services that are running
    #[command(
        after_help = "Example:\n  tailpact negotiate --airline http://127.0.0.1:50051 --provider http://127.0.0.1:50052 --out out"
    )]
    Negotiate(negotiate::Negotiate),
    /// Book an agreement's work at the provider, if it still has room
    #[command(
        after_help = "Example:\n  tailpact confirm --id week2 --provider http://127.0.0.1:50052"
    )]
    Confirm(booking::Confirm),
    /// Ask whether a booking's ready times still hold, and exit with 1 if not
    #[command(
        after_help = "Example:\n  tailpact promises --id week2 --provider http://127.0.0.1:50052"
    )]
    Promises(booking::Booking),
    /// Give an agreement's work up
    #[command(
        after_help = "Example:\n  tailpact release --id week2 --provider http://127.0.0.1:50052"
    )]
    Release(booking::Booking),
    /// Serve the coordinator over gRPC, for planning tools
    #[command(
        after_help = "Example:\n  tailpact serve --airline http://127.0.0.1:50051 --provider http://127.0.0.1:50052"
    )]
    Serve(serve::Serve),
    /// List every rule that a plan breaks, and price it
    #[command(after_help = "Example:\n  tailpact check case out/plan.json")]
    Check(check::Check),
    /// Show a negotiation's rounds as a table
    #[command(after_help = "Example:\n  tailpact rounds out/rounds.jsonl --tail AC01")]
    Rounds(rounds::Rounds),
    /// Write the example case
    #[command(after_help = "Example:\n  tailpact example case")]
    Example(example::Example),
    #[command(flatten)]
    Data(airline_sar::DataCommand),
    /// Run the paper's experiment: non-joint against negotiated, ant colony against annealing
    #[command(after_help = "Example:\n  tailpact compare case --seeds 5 --out out")]
    Compare(compare::Compare),
    /// Show what uncertainty costs, and what planning with scenarios is worth
    #[command(after_help = "Example:\n  tailpact foresight case --time-limit 60")]
    Foresight(foresight::Foresight),
    /// Write throw-away certificates for all three parties, to try TLS with
    #[command(after_help = "Example:\n  tailpact certs case")]
    Certs(certs::Certs),
    /// Exit with 0 if a service is up
    #[command(after_help = "Example:\n  tailpact health http://127.0.0.1:50050")]
    Health(HealthArgs),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(tailpact completions bash)")]
    Completions(CompletionArgs),
    /// Measure cost, time and memory on a folder of cases
    #[command(
        after_help = "Example:\n  tailpact bench cases --reference cases/reference.json --seeds 3"
    )]
    Bench(bench::Bench),
    /// One measurement, in a process of its own
    #[command(hide = true)]
    BenchOnce(bench::Once),
}

#[derive(Args)]
struct NegotiationArgs {
    #[command(flatten)]
    solving: SolveArgs,
    /// Stop after this many rounds; the best answered proposal then stands
    #[arg(long, default_value_t = DEFAULT_ROUNDS, value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_ROUNDS)))]
    max_rounds: u32,
}

pub(crate) fn main() -> ExitCode {
    let began = Instant::now();
    let cli = parse_flags::<Cli>();
    run_program(&cli.logs, async {
        match cli.command {
            Command::Run(command) => command.run(began).await,
            Command::Negotiate(command) => command.run(began).await,
            Command::Confirm(command) => command.run().await,
            Command::Promises(command) => command.promises().await,
            Command::Release(command) => command.release().await,
            Command::Serve(command) => command.run().await,
            Command::Check(command) => command.run(),
            Command::Example(command) => command.run(),
            Command::Data(command) => command.run(),
            Command::Compare(command) => command.run(began).await,
            Command::Foresight(command) => command.run(began).await,
            Command::Certs(command) => command.run(),
            Command::Health(command) => command.check().await,
            Command::Rounds(command) => command.run(),
            Command::Completions(command) => command.print::<Cli>(),
            Command::Bench(command) => command.run(),
            Command::BenchOnce(command) => command.run(began).await,
        }
    })
}
