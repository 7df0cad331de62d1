//! What both companies mean by a time, an amount, a visit, a proposal and an answer.
//!
//! Messages become these types through `TryFrom`, which reports every [`Fault`] at once.

mod answer;
mod choice;
mod faults;
mod money;
mod outlook;
mod proposal;
mod scenarios;
mod time;

pub use answer::{Answer, Reply};
pub use choice::Choice;
pub use faults::{Fault, FaultKind, Faults};
pub use money::{Money, two_decimals};
pub use outlook::{Outlook, Quote, SLOT_MINUTES, StationOutlook};
pub use proposal::{MAX_WORKLOAD_HOURS, Proposal, Visit};
pub use scenarios::Scenarios;
pub use time::{MAX_HORIZON_MINUTES, MINUTES_PER_DAY, Minute};
