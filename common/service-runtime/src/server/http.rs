//! The routes that are not gRPC.

use std::sync::{Arc, LazyLock};

use axum::{
    Extension, Json, Router,
    extract::{Path, State},
    http::{StatusCode, header::CONTENT_TYPE},
    response::{Html, IntoResponse, Response},
    routing::get,
};
use prost::{Message, Name};
use prost_reflect::{DescriptorPool, DynamicMessage, SerializeOptions};
use serde_json::{Value, json};
use tailpact_proto::DESCRIPTORS;
use tokio_util::sync::CancellationToken;
use tonic::{Code, Status};

use crate::{Store, access::Caller, metrics::METRICS};

pub(super) static DESCRIPTOR_POOL: LazyLock<Option<DescriptorPool>> =
    LazyLock::new(|| DescriptorPool::decode(DESCRIPTORS).ok());

/// A party's own negotiations.
#[tonic::async_trait]
pub trait Books: Send + Sync {
    fn store(&self) -> &Store;

    /// What the party's RPC for one negotiation returns, as JSON.
    async fn negotiation(&self, client: &str, id: &str) -> Result<Value, Status>;

    /// The party's own side of one negotiation as a web page, if it has a side.
    async fn report(&self, _client: &str, _id: &str) -> Result<String, Status> {
        Err(Status::not_found("each company serves its own report"))
    }

    async fn delete(&self, client: &str, id: &str) -> Result<(), Status> {
        self.store().delete(id, client).await
    }
}

/// A message in protobuf's JSON form, with the field names of the .proto files.
pub fn json<M: Message + Name>(message: &M) -> Result<Value, Status> {
    let convert = || {
        let descriptor = DESCRIPTOR_POOL.as_ref()?.get_message_by_name(&M::full_name())?;
        let dynamic =
            DynamicMessage::decode(descriptor, message.encode_to_vec().as_slice()).ok()?;
        let options = SerializeOptions::new().use_proto_field_name(true).skip_default_fields(false);
        dynamic.serialize_with_options(serde_json::value::Serializer, &options).ok()
    };
    convert().ok_or_else(|| Status::internal(format!("{} has no JSON form", M::NAME)))
}

pub(super) struct Failure(pub(super) Status);

impl From<Status> for Failure {
    fn from(status: Status) -> Self {
        Self(status)
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let code = match self.0.code() {
            Code::Unauthenticated => StatusCode::UNAUTHORIZED,
            Code::PermissionDenied => StatusCode::FORBIDDEN,
            Code::NotFound | Code::Unimplemented => StatusCode::NOT_FOUND,
            Code::ResourceExhausted => StatusCode::TOO_MANY_REQUESTS,
            Code::Unavailable => StatusCode::SERVICE_UNAVAILABLE,
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        (code, Json(json!({ "error": self.0.message() }))).into_response()
    }
}

pub(super) fn operations(store: Option<Store>, stopping: CancellationToken) -> Router {
    let ready = move || async move {
        let writable = match &store {
            Some(store) => store.is_writable().await,
            None => true,
        };
        if writable && !stopping.is_cancelled() {
            (StatusCode::OK, "ready\n")
        } else {
            (StatusCode::SERVICE_UNAVAILABLE, "not ready\n")
        }
    };
    let metrics = async || {
        (
            [(CONTENT_TYPE, "application/openmetrics-text; version=1.0.0; charset=utf-8")],
            METRICS.text(),
        )
    };
    Router::new()
        .route("/healthz", get("ok\n"))
        .route("/readyz", get(ready))
        .route("/metrics", get(metrics))
}

pub(super) fn negotiations(books: Option<Arc<dyn Books>>) -> Router {
    let routes = Router::new()
        .route("/v1/negotiations", get(list))
        .route("/v1/negotiations/{id}/report", get(report))
        .route("/v1/negotiations/{id}", get(read).delete(delete));
    books.map_or_else(Router::new, |books| routes.with_state(books))
}

type Shared = State<Arc<dyn Books>>;

async fn list(
    State(books): Shared,
    Extension(caller): Extension<Caller>,
) -> Result<Json<Value>, Failure> {
    let summaries = books.store().list(Some(&caller.client())).await?;
    let negotiations: Vec<Value> = summaries.iter().map(json).collect::<Result<_, _>>()?;
    Ok(Json(json!({ "negotiations": negotiations })))
}

async fn read(
    State(books): Shared,
    Extension(caller): Extension<Caller>,
    Path(id): Path<String>,
) -> Result<Json<Value>, Failure> {
    Ok(Json(books.negotiation(&caller.client(), &id).await?))
}

async fn report(
    State(books): Shared,
    Extension(caller): Extension<Caller>,
    Path(id): Path<String>,
) -> Result<Html<String>, Failure> {
    Ok(Html(books.report(&caller.client(), &id).await?))
}

async fn delete(
    State(books): Shared,
    Extension(caller): Extension<Caller>,
    Path(id): Path<String>,
) -> Result<StatusCode, Failure> {
    books.delete(&caller.client(), &id).await?;
    Ok(StatusCode::NO_CONTENT)
}
