//! An airline's folder or message, read into a routing problem.
//!
//! This is a part of `airline-sar`, and is released together with it. It promises nothing to others.
#![doc(hidden)]

mod files;
pub mod headings;
mod message;
mod planned;
mod unstated;
mod zones;

pub use files::{
    Schedule,
    actuals::{ACTUALS_HEADINGS, ActualCells, read_actual_cells},
    holds_scenarios, read, read_from, read_schedule,
    rules::SLOTS,
};
pub use planned::{Planned, problem};
pub use unstated::counter_warnings;
pub use zones::{IanaZone, Zones};
