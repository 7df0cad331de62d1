//! What every request passes through: access, trace context and metrics.

use std::time::Duration;

use axum::{
    BoxError,
    extract::{Request, State},
    http::{HeaderMap, header::CONTENT_TYPE},
    middleware::Next,
    response::{IntoResponse, Response},
};
use tonic::Status;
use tracing::{Instrument, Span};

use super::{grpc_call::GrpcCall, http::Failure};
use crate::{
    Store, Trace,
    access::{Caller, Refusal},
    status::busy,
};

pub(super) async fn admit(request: Request, next: Next) -> Response {
    let grpc = is_grpc(request.headers());
    let verdict =
        request.extensions().get().unwrap_or(&Caller::Anonymous).may_call(request.uri().path());
    let span = Trace::from_headers(request.headers()).map_or_else(Span::none, |trace| trace.span());
    let call = grpc.then(|| GrpcCall::begin(&request, verdict.is_ok()));
    let response = async {
        match verdict {
            Ok(()) => next.run(request).instrument(span).await,
            Err(Refusal::NoCertificate) => {
                refuse(grpc, Status::unauthenticated("this call needs a client certificate"))
            }
            Err(Refusal::WrongRole) => refuse(
                grpc,
                Status::permission_denied("this certificate's role may not make this call"),
            ),
        }
    };
    match call {
        Some(call) => call.follow(response).await,
        None => response.await,
    }
}

pub(super) async fn recall_names(
    State(store): State<Option<Store>>,
    mut request: Request,
    next: Next,
) -> Response {
    if let Some((caller, store)) = request.extensions_mut().get_mut::<Caller>().zip(store)
        && let Err(status) = caller.recall_names(&store).await
    {
        return refuse(is_grpc(request.headers()), status);
    }
    next.run(request).await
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
