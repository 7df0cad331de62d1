//! Faults in a request, as gRPC reports them.

use std::time::Duration;

use axum::http::HeaderMap;
use tailpact_shared_model::{FaultKind, Faults};
use tonic::{Code, Response, Status};
use tonic_types::{ErrorDetails, FieldViolation, StatusExt};

/// A status travels in HTTP/2 headers, of which stock clients take 8 KB in all.
const MAX_HEADER_BYTES: usize = 7000;
/// For a field's name, and for what is wrong with it. Encoding makes a byte up to six.
const FIELD_BYTES: usize = 200;
const MESSAGE_BYTES: usize = 800;

/// What a unary RPC returns.
pub type Reply<T> = Result<Response<T>, Status>;

pub fn reply<T>(message: T) -> Reply<T> {
    Ok(Response::new(message))
}

/// INVALID_ARGUMENT, with a `BadRequest` detail for as many faults as fit.
pub fn invalid(faults: Faults) -> Status {
    let naming = |count: usize| {
        let (mut violations, mut parts) = (Vec::new(), Vec::new());
        for fault in faults.list().iter().take(count) {
            let (field, description) = (
                first_bytes(&fault.field, FIELD_BYTES),
                first_bytes(&fault.message, MESSAGE_BYTES),
            );
            parts.push(format!("{field}: {description}"));
            violations.push_mut(FieldViolation::new(field, description)).reason =
                fault.kind.code().to_owned();
        }
        let over = if faults.is_cut_short() { "over " } else { "" };
        let more = faults.list().len().saturating_sub(count);
        parts.extend((more > 0).then(|| format!("and {over}{more} more")));
        Status::with_error_details(
            Code::InvalidArgument,
            parts.join("; "),
            ErrorDetails::with_bad_request(violations),
        )
    };
    let fits = |status: &Status| {
        let mut headers = HeaderMap::new();
        status.add_header(&mut headers).is_ok() && is_short(&headers)
    };
    (2..=faults.list().len()).map(naming).take_while(fits).last().unwrap_or_else(|| naming(1))
}

/// Shortens the status in `headers` if a stock client would refuse it, and so lose it all.
pub(crate) fn shorten(headers: &mut HeaderMap) {
    if !is_short(headers)
        && let Some(status) = Status::from_header_map(headers)
    {
        let message = format!("{}...", first_bytes(status.message(), MAX_HEADER_BYTES / 3 - 10));
        headers.remove("grpc-status-details-bin");
        let _ = Status::new(status.code(), message).add_header(headers);
    }
}

fn is_short(headers: &HeaderMap) -> bool {
    let lengths = ["grpc-message", "grpc-status-details-bin"]
        .map(|name| headers.get(name).map_or(0, |value| value.len()));
    lengths.iter().sum::<usize>() <= MAX_HEADER_BYTES
}

fn first_bytes(text: &str, most: usize) -> &str {
    &text[..text.floor_char_boundary(most)]
}

/// For a negotiation that has no plan to show. `failure` says why, if anything went wrong.
pub fn no_report(failure: &str) -> Status {
    Status::not_found(if failure.is_empty() { "no proposal stands yet" } else { failure })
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

#[cfg(test)]
mod tests {
    use super::*;

    fn sent(status: &Status) -> (usize, Status) {
        let mut headers = HeaderMap::new();
        status.add_header(&mut headers).unwrap();
        shorten(&mut headers);
        (
            headers.values().map(|value| value.len()).sum(),
            Status::from_header_map(&headers).unwrap(),
        )
    }

    #[test]
    fn a_status_fits_in_8_kb_in_any_script() {
        let mut faults = Faults::default();
        (0..50).for_each(|row| {
            faults.add(FaultKind::Unknown, format!("tails[{row}]"), "🛩".repeat(500))
        });
        let (bytes, status) = sent(&invalid(faults));
        assert!(bytes < 7500 && status.get_details_bad_request().is_some(), "{bytes}");
        let (bytes, status) = sent(&Status::not_found("機".repeat(5000)));
        assert!(
            bytes < 7500 && status.code() == Code::NotFound && status.message().starts_with("機")
        );
    }
}
