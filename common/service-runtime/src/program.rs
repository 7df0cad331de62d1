//! The start and end of a program.

use std::{
    fmt,
    future::pending,
    io::{self, ErrorKind, Write},
    process::ExitCode,
};

use clap::{Args, Command, Parser};
use tokio::runtime::Builder;

use crate::LogArgs;

/// Parses this process's arguments. Every flag can also be set in the environment: `--time-limit`
/// as `TAILPACT_TIME_LIMIT`.
pub fn parse_flags<C: Parser>() -> C {
    C::from_arg_matches(&with_environment(C::command()).get_matches())
        .unwrap_or_else(|error| error.exit())
}

fn with_environment(command: Command) -> Command {
    let command = command.mut_args(|arg| match arg.get_long() {
        Some(flag) => {
            let name = format!("TAILPACT_{}", flag.to_uppercase().replace('-', "_"));
            arg.env(name)
        }
        None => arg,
    });
    command.mut_subcommands(with_environment)
}

#[derive(Args)]
pub struct CompletionArgs {
    shell: clap_complete::Shell,
}

impl CompletionArgs {
    /// Prints the completion script for the program whose flags are `C`.
    pub fn print<C: Parser>(&self) -> anyhow::Result<()> {
        let (mut command, mut script) = (C::command(), Vec::new());
        let name = command.get_name().to_owned();
        clap_complete::generate(self.shell, &mut command, name, &mut script);
        Ok(print(&String::from_utf8_lossy(&script))?)
    }
}

/// A partial plan was written. As a program's error, it makes the exit status 3.
#[derive(Debug)]
pub struct OpenFlights(Vec<String>);

impl OpenFlights {
    const STATUS: u8 = 3;
    const SHOWN: usize = 40;

    pub fn none_of(flights: &[String]) -> Result<(), Self> {
        if flights.is_empty() { Ok(()) } else { Err(Self(flights.to_vec())) }
    }
}

impl fmt::Display for OpenFlights {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.len() {
            1 => write!(f, "the plan is partial; 1 flight is open:")?,
            count => write!(f, "the plan is partial; {count} flights are open:")?,
        }
        self.0.iter().take(Self::SHOWN).try_for_each(|flight| write!(f, " {flight:?}"))?;
        match self.0.len().saturating_sub(Self::SHOWN) {
            0 => Ok(()),
            more => write!(f, " and {more} more, which the plan lists"),
        }
    }
}

impl std::error::Error for OpenFlights {}

/// Installs the logs, runs `program`, and reports its error on stderr.
pub fn run_program(logs: &LogArgs, program: impl Future<Output = anyhow::Result<()>>) -> ExitCode {
    logs.install();
    let runtime = Builder::new_multi_thread().worker_threads(2).enable_all().build();
    let outcome = runtime.map_err(Into::into).and_then(|runtime| {
        let outcome = runtime.block_on(program);
        // A solver that was cancelled has nothing more to give.
        runtime.shutdown_background();
        outcome
    });
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    let message = match error.downcast_ref::<tonic::Status>() {
        Some(status) => status.message().to_owned(),
        None => format!("{error:#}"),
    };
    if logs.json() {
        tracing::error!(error = message, "failed");
    } else {
        let _ = writeln!(io::stderr(), "error: {message}");
    }
    if error.is::<OpenFlights>() { OpenFlights::STATUS.into() } else { ExitCode::FAILURE }
}

/// Writes a result to stdout. A reader that has gone away, such as `head`, is no error.
pub fn print(text: &str) -> io::Result<()> {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

/// Resolves on Ctrl-C or SIGTERM.
pub async fn stop_signal() {
    let interrupt = async {
        if tokio::signal::ctrl_c().await.is_err() {
            pending().await
        }
    };
    #[cfg(unix)]
    let terminate = async {
        use tokio::signal::unix::{SignalKind, signal};
        match signal(SignalKind::terminate()) {
            Ok(mut signals) => drop(signals.recv().await),
            Err(_) => pending().await,
        }
    };
    #[cfg(not(unix))]
    let terminate = pending::<()>();
    tokio::select! {
        () = interrupt => {}
        () = terminate => {}
    }
}
