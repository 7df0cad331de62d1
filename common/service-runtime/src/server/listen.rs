//! The flags that say where to listen and whom to trust, and the check that a service is up.

use std::{path::PathBuf, sync::Arc, time::Duration};

use anyhow::{Context, Result, ensure};
use clap::Args;
use tokio::{net::TcpListener, time::timeout};
use tonic_health::pb::{
    HealthCheckRequest, health_check_response::ServingStatus, health_client::HealthClient,
};
use tracing::{info, warn};

use super::Server;
use crate::{
    Dialer, IdentityArgs,
    access::{Authorities, Role},
    print, stop_signal,
};

#[derive(Args, Clone, Debug)]
pub struct ListenArgs {
    /// The address to serve on, such as 127.0.0.1:50051. Port 0 takes a free one, and logs it
    #[arg(long, value_name = "ADDR")]
    listen: Option<String>,
    /// An authority whose certificates may plan here, as PEM; may be repeated
    #[arg(
        long,
        value_name = "FILE",
        value_delimiter = ',',
        requires = "tls_cert",
        help_heading = "TLS"
    )]
    owner_ca: Vec<PathBuf>,
    /// An authority whose certificates may only negotiate here
    #[arg(
        long,
        value_name = "FILE",
        value_delimiter = ',',
        requires = "tls_cert",
        help_heading = "TLS"
    )]
    coordinator_ca: Vec<PathBuf>,
}

/// A port that is open, and not yet served.
pub struct Listening {
    listener: TcpListener,
    authorities: Option<Arc<Authorities>>,
}

impl ListenArgs {
    /// `port` is used on loopback if no address was given.
    pub async fn bind(&self, port: u16, identity: &IdentityArgs) -> Result<Listening> {
        let owners = self.owner_ca.iter().map(|path| (Role::Owner, path));
        let trusted: Vec<_> = owners
            .chain(self.coordinator_ca.iter().map(|path| (Role::Coordinator, path)))
            .collect();
        let files = identity.tls_cert.as_ref().zip(identity.tls_key.as_ref());
        ensure!(
            files.is_none() || !trusted.is_empty(),
            "serving with TLS needs --owner-ca or --coordinator-ca, or nobody could call"
        );
        let authorities = files
            .map(|(cert, key)| Authorities::new(cert, key, &trusted))
            .transpose()?
            .map(Arc::new);
        let address = self.listen.clone().unwrap_or(format!("127.0.0.1:{port}"));
        let cannot = || format!("cannot listen on {address:?}");
        let resolved: Vec<_> =
            tokio::net::lookup_host(&address).await.with_context(cannot)?.collect();
        if authorities.is_none() && resolved.iter().any(|address| !address.ip().is_loopback()) {
            ensure!(
                identity.allow_plaintext,
                "{address} is not on loopback; give --tls-cert and --tls-key, or pass --allow-plaintext"
            );
            warn!(
                address,
                "calls are not encrypted, and whoever reaches this address may make any of them"
            );
        }
        Ok(Listening {
            listener: TcpListener::bind(resolved.as_slice()).await.with_context(cannot)?,
            authorities,
        })
    }
}

impl Listening {
    /// Serves until Ctrl-C or SIGTERM.
    pub async fn serve(self, party: &str, server: Server) -> Result<()> {
        info!(party, address = %self.listener.local_addr()?, tls = self.authorities.is_some(), "listening");
        Server { authorities: self.authorities, ..server }
            .serve(self.listener, stop_signal())
            .await?;
        info!(party, "stopped");
        Ok(())
    }
}

#[derive(Args, Clone, Debug)]
pub struct HealthArgs {
    /// The service, such as http://127.0.0.1:50051
    url: String,
    /// The authority of the service's certificate, as PEM
    #[arg(long, value_name = "FILE")]
    ca: Option<PathBuf>,
}

impl HealthArgs {
    pub async fn check(&self) -> Result<()> {
        let mut client = HealthClient::new(
            Dialer { identity: None, authority: self.ca.as_deref() }.channel(&self.url)?,
        );
        let reply =
            timeout(Duration::from_secs(5), client.check(HealthCheckRequest::default())).await;
        let serving =
            matches!(reply, Ok(Ok(reply)) if reply.get_ref().status() == ServingStatus::Serving);
        ensure!(serving, "{} is not serving", self.url);
        Ok(print("serving")?)
    }
}
