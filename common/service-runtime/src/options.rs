//! How a program solves and serves, from flags or from a message.

use std::{
    num::NonZero,
    thread::available_parallelism,
    time::{Duration, Instant},
};

use clap::Args;
use tailpact_proto::exchange::v1::SolveOptions;
use tailpact_shared_model::Faults;
use tailpact_solver_options::Options;
use tonic::Status;

use crate::{
    IdentityArgs, ListenArgs, Server, Solver, SolverArgs, StateArgs, Store, invalid, solver::within,
};

const MAX_SOLVES: u16 = 16;
const MAX_THREADS: u32 = 1024;
const TIME_LIMIT_SECONDS: std::ops::RangeInclusive<f64> = 0.001..=1e7;

#[derive(Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct SolveArgs {
    /// Without a time limit, the same input and seed give the same plan [default: 1]
    #[arg(long)]
    pub seed: Option<u64>,
    /// Threads to solve on [default: every core]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_THREADS)))]
    pub threads: Option<u32>,
    /// Seconds for the whole command, or for each request to a service [default: effort follows
    /// the size of the case]
    #[arg(long, value_name = "SECONDS", value_parser = within(TIME_LIMIT_SECONDS))]
    pub time_limit: Option<f64>,
}

/// The flags of a company's `serve` command.
#[derive(Args, Clone)]
pub struct ServeArgs {
    #[command(flatten)]
    listen: ListenArgs,
    #[command(flatten)]
    state: StateArgs,
    /// Solves to run at once; further ones are refused with RESOURCE_EXHAUSTED
    #[arg(long, default_value_t = MAX_SOLVES, value_parser = clap::value_parser!(u16).range(1..=256))]
    max_solves: u16,
    #[command(flatten)]
    solving: SolveArgs,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    identity: IdentityArgs,
}

impl ServeArgs {
    /// Serves until Ctrl-C or SIGTERM. `port` is used on loopback if no address was given.
    pub async fn serve(
        &self,
        party: &str,
        port: u16,
        server: impl FnOnce(Solving, Store) -> Server,
    ) -> anyhow::Result<()> {
        let listening = self.listen.bind(port, &self.identity).await?;
        let solving = Solving {
            max_solves: self.max_solves.into(),
            ..Solving::from(&self.solving).by(&self.solver)
        };
        listening.serve(party, server(solving, self.state.open(party).await?)).await
    }
}

/// Settled options.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Solving {
    pub seed: u64,
    pub threads: usize,
    pub time_limit: Option<Duration>,
    pub solver: Solver,
    /// How many solves a service runs at once.
    pub max_solves: usize,
}

impl From<&SolveArgs> for Solving {
    fn from(args: &SolveArgs) -> Self {
        let cores = || available_parallelism().map_or(1, NonZero::get);
        Self {
            seed: args.seed.unwrap_or(1),
            threads: args.threads.map_or_else(cores, |threads| threads as usize),
            time_limit: args.time_limit.and_then(|s| Duration::try_from_secs_f64(s).ok()),
            solver: Solver::default(),
            max_solves: MAX_SOLVES.into(),
        }
    }
}

impl From<Solving> for Options {
    fn from(solving: Solving) -> Self {
        Self::seeded(solving.seed).by(solving.solver)
    }
}

impl From<&SolveArgs> for SolveOptions {
    fn from(args: &SolveArgs) -> Self {
        Self { seed: args.seed, threads: args.threads, time_limit_seconds: args.time_limit }
    }
}

impl Solving {
    pub fn by(self, solver: impl Into<Solver>) -> Self {
        Self { solver: solver.into(), ..self }
    }

    /// A request's options, with this service's own for what it leaves out.
    pub fn with(self, options: Option<SolveOptions>) -> Result<Self, Status> {
        let options = options.unwrap_or_default();
        let threads = options.threads.unwrap_or(MAX_THREADS);
        let mut faults = Faults::default();
        faults.number("options.threads", Some(threads), 1..=MAX_THREADS);
        let threads = faults.or(threads as usize).map_err(invalid)?;
        let limit = time_limit("options.time_limit_seconds", options.time_limit_seconds)?;
        Ok(Self {
            seed: options.seed.unwrap_or(self.seed),
            threads: threads.min(self.threads),
            time_limit: limit.or(self.time_limit),
            ..self
        })
    }

    /// The deadline of work that began at `began`. A little time is kept back to hand results over.
    pub fn deadline(&self, began: Instant) -> Option<Instant> {
        let kept_back = |limit: Duration| limit.mul_f64(0.03).min(Duration::from_millis(250));
        (self.time_limit).map(|limit| began + limit - kept_back(limit))
    }
}

/// A time limit from the field `field` of a request.
pub fn time_limit(field: &str, seconds: Option<f64>) -> Result<Option<Duration>, Status> {
    let mut faults = Faults::default();
    let seconds = seconds.map(|_| faults.number(field, seconds, TIME_LIMIT_SECONDS));
    faults.or(seconds.map(Duration::from_secs_f64)).map_err(invalid)
}

#[derive(Args, Default)]
pub struct ReplanArgs {
    /// Start from this earlier plan: the file, or the folder that it was written to
    #[arg(long, value_name = "PLAN")]
    pub previous: Option<std::path::PathBuf>,
    /// Plan only from this time on, such as 2027-01-12T08:00Z. What has left or begun by then stays
    #[arg(long, value_name = "TIME")]
    pub now: Option<tailpact_shared_model::Minute>,
}
