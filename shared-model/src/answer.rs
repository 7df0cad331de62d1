//! What the provider replies to a proposal.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    /// For each scenario, the minutes after the scheduled arrival at which the aircraft is ready.
    Ready(Vec<i32>),
    Refused(String),
}

/// Ends the reason of a refusal that is certain.
const PROVED: &str = " (proved)";

impl Reply {
    /// A refusal that no longer search could turn round.
    pub fn proved_refusal(reason: &str) -> Self {
        Self::Refused(format!("{}{PROVED}", reason.trim_end_matches(PROVED)))
    }

    pub fn is_proved_refusal(&self) -> bool {
        matches!(self, Self::Refused(reason) if reason.ends_with(PROVED))
    }
}

/// One reply for each visit, in the proposal's order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer(pub Vec<Reply>);

impl Answer {
    /// The ready times of every visit, unless one was refused.
    pub fn ready_times(&self) -> Option<Vec<&[i32]>> {
        let ready = self.0.iter().map(|reply| match reply {
            Reply::Ready(minutes) => Some(minutes.as_slice()),
            Reply::Refused(_) => None,
        });
        ready.collect()
    }
}
