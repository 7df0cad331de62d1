//! One port for gRPC and HTTP, with health checks, reflection and metrics.

mod connections;
mod gate;
mod grpc_call;
mod http;
mod listen;

use std::{net::SocketAddr, sync::Arc};

use anyhow::{Context, Result};
use axum::{
    Router,
    error_handling::HandleErrorLayer,
    middleware::{from_fn, from_fn_with_state},
};
use tailpact_proto::DESCRIPTORS;
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;
use tonic::service::Routes;
use tonic_health::ServingStatus;
use tonic_reflection::server::Builder as Reflection;
use tower::{ServiceBuilder, limit::GlobalConcurrencyLimitLayer};

use crate::{Store, access::Authorities};
pub use http::{Books, json};
pub use listen::{HealthArgs, ListenArgs, Listening};

/// Bounds the memory that large requests can take. Health checks do not count.
const CONCURRENT_CALLS: usize = 128;

pub struct Server {
    routes: Routes,
    names: Vec<&'static str>,
    books: Option<Arc<dyn Books>>,
    authorities: Option<Arc<Authorities>>,
}

impl Server {
    /// `names` are the full names of the services in `routes`.
    pub fn new(routes: Routes, names: &[&'static str]) -> Self {
        Self { routes, names: names.to_vec(), books: None, authorities: None }
    }

    /// Also serves the party's negotiations over HTTP.
    pub fn with_books(self, books: Arc<dyn Books>) -> Self {
        Self { books: Some(books), ..self }
    }

    /// Serves on a free loopback port for as long as the runtime lives.
    pub async fn spawn_on_loopback(self) -> Result<SocketAddr> {
        let listener =
            TcpListener::bind("127.0.0.1:0").await.context("cannot listen on loopback")?;
        let address = listener.local_addr()?;
        tokio::spawn(self.serve(listener, std::future::pending()));
        Ok(address)
    }

    async fn serve(self, listener: TcpListener, stop: impl Future<Output = ()>) -> Result<()> {
        let (reporter, health) = tonic_health::server::health_reporter();
        for name in &self.names {
            reporter.set_service_status(name, ServingStatus::Serving).await;
        }
        let reflection = || {
            let builder = Reflection::configure()
                .register_encoded_file_descriptor_set(DESCRIPTORS)
                .register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
                .with_service_name("grpc.health.v1.Health");
            self.names.iter().fold(builder, |builder, name| builder.with_service_name(*name))
        };
        let stopping = CancellationToken::new();
        let store: Option<Store> = self.books.as_ref().map(|books| books.store().clone());
        let limits = ServiceBuilder::new()
            .layer(HandleErrorLayer::new(gate::overloaded))
            .load_shed()
            .layer(GlobalConcurrencyLimitLayer::new(CONCURRENT_CALLS))
            .layer(from_fn_with_state(store.clone(), gate::recall_names));
        let limited: Router =
            self.routes.into_axum_router().merge(http::negotiations(self.books)).layer(limits);
        let routes = Routes::from(limited.merge(http::operations(store, stopping.clone())))
            .add_service(health)
            .add_service(reflection().build_v1()?)
            .add_service(reflection().build_v1alpha()?);
        let router =
            routes.into_axum_router().fallback(gate::no_such_route).layer(from_fn(gate::admit));

        let announce = async {
            stop.await;
            for name in self.names.iter().chain([&""]) {
                reporter.set_service_status(name, ServingStatus::NotServing).await;
            }
            stopping.cancel();
        };
        tokio::join!(
            announce,
            connections::accept(listener, self.authorities, router, stopping.clone())
        );
        Ok(())
    }
}
