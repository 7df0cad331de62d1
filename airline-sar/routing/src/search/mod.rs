//! The one search: simulated annealing, with a move for each thing that a plan may change.

mod anneal;
mod conflict;
mod cooling;
mod driver;
mod found;
mod moves;
mod penalties;
mod worker;

pub(crate) use cooling::Clock;
pub use cooling::Effort;
pub(crate) use found::Found;
