//! The client's side of a connection.

use std::{fs, net::IpAddr, path::Path, time::Duration};

use anyhow::{Context, Result, bail, ensure};
use tonic::transport::{Certificate, Channel, ClientTlsConfig, Endpoint, Identity};

use super::{IdentityArgs, authorities::certificates};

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
        Ok(endpoint
            .connect_timeout(Duration::from_secs(5))
            .http2_keep_alive_interval(Duration::from_secs(5))
            .keep_alive_timeout(Duration::from_secs(10))
            .connect_lazy())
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
