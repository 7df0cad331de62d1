//! Moves flights by a few minutes, so that slack stands where delay would spread.
//!
//! The other searches know one timetable at a time. This one takes turns with them, and hands them the problem
//! at the times that it has chosen.

mod descent;
mod driver;
mod expected;
mod joint;
mod ranking;
#[cfg(test)]
mod tests;
mod ties;
mod timetable;
mod timing;

pub use driver::Timed;
pub use ranking::{Move, rank_moves};
