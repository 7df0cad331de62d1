//! Puts one station's people on shifts. It is a part of `provider-msp`, and promises nothing to other programs.
//!
//! A large neighbourhood search frees some people for some days, and rosters them again by column generation and
//! diving. Every line that it considers keeps the working rules, so every roster does.

mod construct;
mod dive;
mod master;
mod parameters;
mod pricing;
mod problem;
mod rules;
mod search;
#[cfg(test)]
mod tests;

#[doc(hidden)]
pub use {
    problem::{Choice, Day, Line, MAX_SHIFTS, Need, OFF, Person, Problem, Weekend},
    search::solve,
};
