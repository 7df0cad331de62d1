//! What the airline's own tools are told when there is no plan.

use tailpact_checker::Unsound;
use tailpact_routing::{NoPlan, Reason};
use tonic::Status;

use crate::negotiation::Failure;

/// Names flights and counters, and so is for the airline's own tools only.
pub(super) fn no_plan(no_plan: NoPlan) -> Status {
    match no_plan.reason {
        Reason::Impossible => Status::failed_precondition(no_plan.to_string()),
        Reason::Unsupported => Status::unimplemented(no_plan.to_string()),
        _ => Status::not_found(no_plan.to_string()),
    }
}

pub(super) fn withheld(unsound: Unsound) -> Status {
    Status::internal(unsound.to_string())
}

impl From<Failure> for Status {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::OutOfOrder(message) => Self::failed_precondition(message),
            Failure::NoPlan(why) => no_plan(why),
        }
    }
}
