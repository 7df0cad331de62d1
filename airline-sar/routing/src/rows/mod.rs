//! The parts of a case that are not rules, as the airline states them.

mod programme;
mod replan;
mod schedule;

pub use programme::{CheckSettings, CheckType, Counter, Fleet, Task, Work};
pub use replan::{Actual, CheckActual, EarlierRoute, EarlierVisit, Replan};
pub use schedule::{Aircraft, DelayTier, Flight, FlightDelays};
