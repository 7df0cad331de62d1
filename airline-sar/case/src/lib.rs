//! An airline's folder or message, read into a routing problem.
//!
//! This is a part of `airline-sar`, and is released together with it. It promises nothing to others.
#![doc(hidden)]

mod files;
pub mod headings;
mod message;
mod places;
mod zones;

pub use files::{Schedule, holds_scenarios, read, read_schedule, rules::SLOTS};
pub use message::problem;
pub use places::kilometres;
pub use zones::{IanaZone, Zones};
