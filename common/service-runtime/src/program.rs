//! The start and end of a program.

use std::{
    fmt,
    future::pending,
    io::{self, ErrorKind, Write},
    process::ExitCode,
};

use clap::{Args, Command, Parser};
use tokio::runtime::Builder;

use crate::{LogArgs, terminal::harmless};

/// The control characters that results and errors are laid out with.
const LAYOUT: &[char] = &['\n', '\t'];

/// Parses this process's arguments. Every flag can also be set in the environment: `--time-limit`
/// as `TAILPACT_TIME_LIMIT`. A flag names another variable where that one may be set for a different command.
pub fn parse_flags<C: Parser>() -> C {
    C::from_arg_matches(&with_environment(C::command()).get_matches())
        .unwrap_or_else(|error| error.exit())
}

fn with_environment(command: Command) -> Command {
    let command =
        command.mut_args(|arg| match arg.get_long().filter(|_| arg.get_env().is_none()) {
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
pub struct OpenFlights {
    /// At the price that the case gives them.
    cancelled: Vec<String>,
    open: Vec<String>,
}

impl OpenFlights {
    const STATUS: u8 = 3;
    const SHOWN: usize = 40;

    pub fn none_of(flights: &[String]) -> Result<(), Self> {
        Self::none_among([Vec::new(), flights.to_vec()])
    }

    /// The same where the first are cancelled at their price, which is a decision and no error.
    #[doc(hidden)]
    pub fn none_among([cancelled, open]: [Vec<String>; 2]) -> Result<(), Self> {
        if cancelled.is_empty() && open.is_empty() { Ok(()) } else { Err(Self { cancelled, open }) }
    }

    fn list(f: &mut fmt::Formatter<'_>, flights: &[String], fate: &str) -> fmt::Result {
        match flights.len() {
            1 => write!(f, "1 flight is {fate}:")?,
            count => write!(f, "{count} flights are {fate}:")?,
        }
        flights.iter().take(Self::SHOWN).try_for_each(|flight| write!(f, " {flight:?}"))?;
        match flights.len().saturating_sub(Self::SHOWN) {
            0 => Ok(()),
            more => write!(f, " and {more} more, which the plan lists"),
        }
    }
}

impl fmt::Display for OpenFlights {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.open.is_empty() {
            write!(f, "the plan is partial; ")?;
            Self::list(f, &self.open, "open")?;
            f.write_str(if self.cancelled.is_empty() { "" } else { "; " })?;
        }
        if self.cancelled.is_empty() { Ok(()) } else { Self::list(f, &self.cancelled, "cancelled") }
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
    if error.downcast_ref::<OpenFlights>().is_some_and(|flights| flights.open.is_empty()) {
        let _ = print(&message);
    } else if logs.json() {
        tracing::error!(error = message, "failed");
    } else {
        let _ = writeln!(io::stderr(), "error: {}", harmless(&message, LAYOUT));
    }
    if error.is::<OpenFlights>() { OpenFlights::STATUS.into() } else { ExitCode::FAILURE }
}

/// Writes a result to stdout. A reader that has gone away, such as `head`, is no error.
pub fn print(text: &str) -> io::Result<()> {
    match writeln!(io::stdout(), "{}", harmless(text, LAYOUT)) {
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
