//! What every tailpact program needs in order to run: flags, logs, a server with mutual TLS, solver
//! threads, and the stored record of its cases and negotiations.

mod access;
mod attempts;
mod cases;
mod client_names;
mod journal;
mod logs;
mod metrics;
mod options;
mod party;
mod program;
mod progress;
mod server;
mod solver;
mod status;
mod store;
mod terminal;
mod trace;
mod workers;

pub use access::{Dialer, IdentityArgs, Replica, Replicas, from_client};
#[doc(hidden)]
pub use attempts::{MOST_ATTEMPTS, attempt_id};
pub use cases::Cases;
#[doc(hidden)]
pub use client_names::{client_name, has_name};
pub use journal::{
    Call, Journal, MAX_EXCHANGES, MAX_ROUNDS, Setting, Step, Stored, check_negotiation_id,
    fingerprint,
};
#[doc(hidden)]
pub use logs::log_visits_of;
pub use logs::{LogArgs, log_visits};
#[doc(hidden)]
pub use options::ReplanArgs;
pub use options::{ServeArgs, SolveArgs, Solving, time_limit};
pub use party::Party;
pub use program::{CompletionArgs, OpenFlights, parse_flags, print, run_program, stop_signal};
pub use progress::Progress;
pub use server::{Books, HealthArgs, ListenArgs, Listening, Server, json};
pub use solver::{ColonyArgs, SolverArgs};
#[doc(hidden)]
pub use status::no_report;
pub use status::{Reply, invalid, reply, required, retry_delay};
#[doc(hidden)]
pub use store::{LedgerPage, PageKey};
pub use store::{Record, StateArgs, Store, Summary};
pub use tailpact_ant_colony::{Colony, Parameters, Walk};
pub use tailpact_solver_options::{Budget, Solver};
pub use trace::{TRACE_HEADER, Trace};
pub use workers::{Workers, solve_in_foreground};
