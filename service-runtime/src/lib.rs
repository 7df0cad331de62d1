//! What every tailpact program needs in order to run: flags, logs, a gRPC server, solver threads,
//! and the record of the cases and negotiations that a service holds.

mod budget;
mod journal;
mod logs;
mod options;
mod program;
mod registry;
mod server;
mod solver;
mod status;
mod workers;

pub use budget::Budget;
pub use journal::{Call, Journal, Step, check_negotiation_id};
pub use logs::{LogArgs, log_visits};
pub use options::{SolveArgs, Solving, time_limit};
pub use program::{print, run_program, stop_signal};
pub use registry::{Cases, Registry};
pub use server::{ListenArgs, Server};
pub use solver::{ColonyArgs, Solver, SolverArgs};
pub use status::{Reply, invalid, reply, required};
pub use tailpact_ant_colony::{Colony, Parameters, Walk};
pub use workers::Workers;
