//! The moves, one to a file.

pub(super) mod cross_exchange;
pub(super) mod detour;
pub(super) mod ejection_chain;
pub(super) mod partition_crossover;
mod reroute;
pub(super) mod swap_tails;
mod switches;
#[cfg(test)]
mod tests;
