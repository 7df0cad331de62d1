//! What every request passes through: access, trace context and metrics.

use std::time::{Duration, Instant};

use axum::{
    BoxError,
    extract::Request,
    http::{HeaderMap, header::CONTENT_TYPE},
    middleware::Next,
    response::{IntoResponse, Response},
};
use tailpact_proto::MAX_MESSAGE_BYTES;
use tonic::{Code, Status};
use tracing::{Instrument, Span};

use super::http::Failure;
use crate::{
    TRACE_HEADER, Trace,
    access::{Caller, Refusal},
    metrics::METRICS,
    status::busy,
};

pub(super) async fn admit(request: Request, next: Next) -> Response {
    let (began, path, grpc) =
        (Instant::now(), request.uri().path().to_owned(), is_grpc(request.headers()));
    let caller = request.extensions().get().unwrap_or(&Caller::Anonymous);
    let trace =
        request.headers().get(TRACE_HEADER).and_then(|header| Trace::parse(header.to_str().ok()?));
    let verdict = caller.may_call(&path);
    let mut response = match verdict {
        Ok(()) => {
            next.run(request).instrument(trace.map_or_else(Span::none, |trace| trace.span())).await
        }
        Err(Refusal::NoCertificate) => {
            refuse(grpc, Status::unauthenticated("this call needs a client certificate"))
        }
        Err(Refusal::WrongRole) => refuse(
            grpc,
            Status::permission_denied("this certificate's role may not make this call"),
        ),
    };
    if grpc {
        let mut code = response
            .headers()
            .get("grpc-status")
            .map_or(Code::Ok, |code| Code::from_bytes(code.as_bytes()));
        // That is tonic's word for a message that is too large; the other gRPC libraries agree on this one.
        if code == Code::OutOfRange {
            code = Code::ResourceExhausted;
            response = refuse(
                grpc,
                Status::new(code, format!("a message may have {MAX_MESSAGE_BYTES} bytes at most")),
            );
        }
        // Paths that callers make up must not become labels.
        let real = verdict.is_ok()
            && path.contains(".v1")
            && ![Code::Unimplemented, Code::ResourceExhausted].contains(&code);
        let method = (
            "method",
            if real && response.status().is_success() { path } else { "other".to_owned() },
        );
        METRICS
            .call_seconds
            .get_or_create(&vec![method.clone()])
            .observe(began.elapsed().as_secs_f64());
        METRICS.calls.get_or_create(&vec![method, ("code", format!("{code:?}"))]).inc();
    }
    response
}

pub(super) async fn overloaded(headers: HeaderMap, _: BoxError) -> Response {
    refuse(is_grpc(&headers), busy("too many calls are under way", Duration::from_millis(500)))
}

pub(super) async fn no_such_route(headers: HeaderMap) -> Response {
    refuse(is_grpc(&headers), Status::unimplemented("there is no such route"))
}

fn is_grpc(headers: &HeaderMap) -> bool {
    headers.get(CONTENT_TYPE).is_some_and(|kind| kind.as_bytes().starts_with(b"application/grpc"))
}

fn refuse(grpc: bool, status: Status) -> Response {
    if grpc { status.into_http() } else { Failure(status).into_response() }
}
