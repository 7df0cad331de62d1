//! A gRPC server with health checks and reflection.

use std::{net::SocketAddr, time::Duration};

use anyhow::Context;
use axum::routing::get;
use clap::Args;
use tailpact_proto::DESCRIPTORS;
use tokio::{net::TcpListener, time::sleep};
use tokio_util::sync::CancellationToken;
use tonic::{service::Routes, transport::server::TcpIncoming};
use tonic_health::ServingStatus;
use tonic_reflection::server::Builder as Reflection;
use tower::limit::GlobalConcurrencyLimitLayer;
use tracing::{info, warn};

use crate::stop_signal;

/// Bounds the memory that large requests can take. Further calls wait; health checks never do.
const CONCURRENT_CALLS: usize = 128;
/// How long calls under way may take to finish after a stop signal.
const DRAIN: Duration = Duration::from_secs(5);

#[derive(Args, Clone, Debug)]
pub struct ListenArgs {
    /// The address to serve on, such as 127.0.0.1:50051. Port 0 takes a free one, and logs it
    #[arg(long, env = "TAILPACT_LISTEN", value_name = "ADDR")]
    listen: Option<String>,
}

impl ListenArgs {
    /// Serves until Ctrl-C or SIGTERM. `port` is used on loopback if no address was given.
    pub async fn serve(&self, party: &str, port: u16, server: Server) -> anyhow::Result<()> {
        let address = self.listen.clone().unwrap_or(format!("127.0.0.1:{port}"));
        let listener = TcpListener::bind(&address).await;
        let listener = listener.with_context(|| format!("cannot listen on {address:?}"))?;
        let address = listener.local_addr()?;
        if !address.ip().is_loopback() {
            warn!(party, %address, "calls are not encrypted, and whoever reaches this address may make any of them");
        }
        info!(party, %address, "listening");
        server.serve(listener, stop_signal()).await?;
        info!(party, "stopped");
        Ok(())
    }
}

pub struct Server {
    routes: Routes,
    names: Vec<&'static str>,
}

impl Server {
    /// `names` are the full names of the services in `routes`.
    pub fn new(routes: Routes, names: &[&'static str]) -> Self {
        Self { routes, names: names.to_vec() }
    }

    /// Serves on a free loopback port for as long as the runtime lives.
    pub async fn spawn_on_loopback(self) -> anyhow::Result<SocketAddr> {
        let listener = TcpListener::bind("127.0.0.1:0").await;
        let listener = listener.context("cannot listen on loopback")?;
        let address = listener.local_addr()?;
        tokio::spawn(self.serve(listener, std::future::pending()));
        Ok(address)
    }

    async fn serve(
        self,
        listener: TcpListener,
        stop: impl Future<Output = ()>,
    ) -> anyhow::Result<()> {
        let (reporter, health) = tonic_health::server::health_reporter();
        for name in &self.names {
            reporter.set_service_status(name, ServingStatus::Serving).await;
        }
        let reflection = || {
            let builder = Reflection::configure()
                .register_encoded_file_descriptor_set(DESCRIPTORS)
                .register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
                .with_service_name("grpc.health.v1.Health");
            (self.names.iter()).fold(builder, |builder, name| builder.with_service_name(*name))
        };
        let (current, alpha) = (reflection().build_v1()?, reflection().build_v1alpha()?);
        let router = (self.routes.into_axum_router())
            .layer(GlobalConcurrencyLimitLayer::new(CONCURRENT_CALLS))
            .route("/healthz", get("ok\n"));
        let routes =
            Routes::from(router).add_service(health).add_service(current).add_service(alpha);

        let stopping = CancellationToken::new();
        let serving = tonic::transport::Server::builder()
            .accept_http1(true)
            .add_routes(routes)
            .serve_with_incoming_shutdown(
                TcpIncoming::from(listener).with_nodelay(Some(true)),
                stopping.cancelled(),
            );
        let draining = async {
            stop.await;
            for name in self.names.iter().chain([&""]) {
                reporter.set_service_status(name, ServingStatus::NotServing).await;
            }
            stopping.cancel();
            sleep(DRAIN).await;
        };
        tokio::select! {
            served = serving => served.context("the server failed"),
            () = draining => Ok(()),
        }
    }
}
