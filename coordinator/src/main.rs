//! `tailpact`: the coordinator, and the planner's command line.

mod commands;
mod embedded;
mod negotiation;
mod results;
mod service;
#[cfg(test)]
mod tests;

fn main() -> std::process::ExitCode {
    commands::main()
}
