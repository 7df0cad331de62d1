//! Faults in a request, as gRPC reports them.

use std::time::Duration;

use tailpact_shared_model::{FaultKind, Faults};
use tonic::{Code, Response, Status};
use tonic_types::{ErrorDetails, FieldViolation, StatusExt};

/// A status travels in HTTP/2 headers, of which stock clients take 8 KB. The text goes three times:
/// in the message, and twice in the base64 details.
const TEXT_BUDGET_BYTES: usize = 1500;
const MESSAGE_CHARACTERS: usize = 400;

/// What a unary RPC returns.
pub type Reply<T> = Result<Response<T>, Status>;

pub fn reply<T>(message: T) -> Reply<T> {
    Ok(Response::new(message))
}

/// INVALID_ARGUMENT, with a `BadRequest` detail for as many faults as fit.
pub fn invalid(faults: Faults) -> Status {
    let mut violations = Vec::new();
    let mut parts = Vec::new();
    let mut bytes = 0;
    for fault in faults.list() {
        let description: String = fault.message.chars().take(MESSAGE_CHARACTERS).collect();
        let part = format!("{}: {description}", fault.field);
        bytes += part.len();
        if bytes > TEXT_BUDGET_BYTES && !parts.is_empty() {
            parts.push(format!("and {} more", faults.list().len() - parts.len()));
            break;
        }
        parts.push(part);
        let mut violation = FieldViolation::new(&fault.field, description);
        violation.reason = fault.kind.code().to_owned();
        violations.push(violation);
    }
    let details = ErrorDetails::with_bad_request(violations);
    Status::with_error_details(Code::InvalidArgument, parts.join("; "), details)
}

/// RESOURCE_EXHAUSTED for a limit that will pass, with when to try again.
pub(crate) fn busy(message: &str, again_in: Duration) -> Status {
    Status::with_error_details(
        Code::ResourceExhausted,
        message,
        ErrorDetails::with_retry_info(Some(again_in)),
    )
}

/// How long to wait at least before trying a call again, if that can help.
pub fn retry_delay(status: &Status) -> Option<Duration> {
    match status.code() {
        Code::Unavailable => Some(Duration::ZERO),
        Code::ResourceExhausted => status.get_details_retry_info()?.retry_delay,
        _ => None,
    }
}

/// Validates the required message in the request's field `field`.
pub fn required<W, T: TryFrom<W, Error = Faults>>(
    field: &str,
    wire: Option<W>,
) -> Result<T, Status> {
    let Some(wire) = wire else {
        let mut faults = Faults::default();
        faults.add(FaultKind::Missing, field, "is required");
        return Err(invalid(faults));
    };
    T::try_from(wire).map_err(|faults| invalid(faults.within(field)))
}
