//! The client's side of a connection.

use std::{fs, io, net::IpAddr, path::Path, time::Duration};

use anyhow::{Context, Result, bail, ensure};
use hyper_util::client::legacy::connect::{HttpConnector, dns::Name};
use tokio::{net::lookup_host, time::timeout};
use tonic::transport::{Certificate, Channel, ClientTlsConfig, Endpoint, Identity};
use tower::service_fn;

use super::{IdentityArgs, authorities::certificates};

/// A stock gRPC server hangs up on a client that pings more often than every five minutes. So pings
/// find only a process that has hung, and TCP's own probes find a peer that is cut off.
const PING_EVERY: Duration = Duration::from_secs(6 * 60);
const PROBE_EVERY: Duration = Duration::from_secs(5);
const LOST_PROBES: u32 = 2;
const CONNECTING: Duration = Duration::from_secs(5);

/// Of the addresses that the endpoint's host has at the time, it tries `first` first.
pub(super) fn connect(endpoint: &Endpoint, first: Option<IpAddr>) -> Channel {
    let resolve = service_fn(move |host: Name| async move {
        let mut addresses =
            Vec::from_iter(timeout(CONNECTING, lookup_host((host.as_str(), 0))).await??);
        addresses.sort_by_key(|address| first != Some(address.ip()));
        io::Result::Ok(addresses.into_iter())
    });
    let mut tcp = HttpConnector::new_with_resolver(resolve);
    tcp.enforce_http(false);
    tcp.set_nodelay(true);
    tcp.set_connect_timeout(Some(CONNECTING));
    tcp.set_keepalive(Some(PROBE_EVERY));
    tcp.set_keepalive_interval(Some(PROBE_EVERY));
    tcp.set_keepalive_retries(Some(LOST_PROBES));
    // Probes are sent only while nothing else waits to be acknowledged.
    #[cfg(target_os = "linux")]
    tcp.set_tcp_user_timeout(Some(PROBE_EVERY * (LOST_PROBES + 1)));
    endpoint.connect_with_connector_lazy(tcp)
}

/// The default shows no certificate and trusts no authority.
#[derive(Clone, Copy, Default)]
pub struct Dialer<'a> {
    pub identity: Option<&'a IdentityArgs>,
    /// The authority that the server's certificate must come from.
    pub authority: Option<&'a Path>,
}

impl Dialer<'_> {
    /// Connects on first use, and again after a break. A bare `host:port` is https if there is an
    /// authority, and otherwise http.
    pub fn channel(self, url: &str) -> Result<Channel> {
        Ok(connect(&self.endpoint(url)?, None))
    }

    pub(super) fn endpoint(self, url: &str) -> Result<Endpoint> {
        let scheme = if self.authority.is_some() { "https" } else { "http" };
        let whole = if url.contains("://") { url.to_owned() } else { format!("{scheme}://{url}") };
        let endpoint = Endpoint::from_shared(whole)
            .ok()
            .filter(|endpoint| matches!(endpoint.uri().scheme_str(), Some("http" | "https")));
        let endpoint = endpoint
            .with_context(|| format!("{url:?} is not an address such as http://127.0.0.1:50051"))?;
        let endpoint = match (endpoint.uri().scheme_str() == Some("https"), self.authority) {
            (true, Some(authority)) => {
                endpoint.tls_config(self.tls(authority)?).context("cannot set up TLS")?
            }
            (true, None) => bail!(
                "{url} needs the authority of its certificate, as --airline-ca or --provider-ca"
            ),
            (false, Some(_)) => {
                bail!("an authority is given for {url}, so it must start with https://")
            }
            (false, None) => {
                let host = endpoint.uri().host().unwrap_or_default().trim_matches(['[', ']']);
                let local = host == "localhost"
                    || host.parse().is_ok_and(|address: IpAddr| address.is_loopback());
                let allowed =
                    local || self.identity.is_some_and(|identity| identity.allow_plaintext);
                ensure!(allowed, "{url} is not on loopback; use https, or pass --allow-plaintext");
                endpoint
            }
        };
        Ok(endpoint.http2_keep_alive_interval(PING_EVERY).keep_alive_timeout(PING_EVERY))
    }

    fn tls(self, authority: &Path) -> Result<ClientTlsConfig> {
        let read =
            |path: &Path| fs::read(path).with_context(|| format!("cannot read {}", path.display()));
        certificates(authority)?;
        let config = ClientTlsConfig::new()
            .timeout(Duration::from_secs(10))
            .ca_certificate(Certificate::from_pem(read(authority)?));
        let files = self
            .identity
            .and_then(|identity| identity.tls_cert.as_ref().zip(identity.tls_key.as_ref()));
        Ok(match files {
            Some((cert, key)) => config.identity(Identity::from_pem(read(cert)?, read(key)?)),
            None => config,
        })
    }
}
