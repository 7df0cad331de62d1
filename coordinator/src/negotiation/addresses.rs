//! Where the services are, as flags give it.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use anyhow::{Result, bail, ensure};
use clap::Args;
use tailpact_proto::{
    MAX_MESSAGE_BYTES,
    airline::v1::negotiation_service_client::NegotiationServiceClient as AirlineClient,
    provider::v1::negotiation_service_client::NegotiationServiceClient as ProviderClient,
};
use tailpact_service_runtime::{Dialer, IdentityArgs, Replicas};
use tailpact_shared_model::{Faults, MAX_PROVIDERS};
use tonic::Status;
use tower::ServiceExt;

use super::peers::{Line, Peer, Peers, Provider};

const PATIENCE_SECONDS: u32 = 30;
const CALL_SECONDS: u32 = 3600;

#[derive(Args, Clone, Default)]
pub(crate) struct PeerArgs {
    /// The airline's service; or several replicas of it, with commas between
    #[arg(long, value_name = "URL")]
    pub(crate) airline: String,
    /// The authority of the airline's certificate, as PEM
    #[arg(long, value_name = "FILE", help_heading = "TLS")]
    pub(crate) airline_ca: Option<PathBuf>,
    /// How long one call may take, beyond any --time-limit
    #[arg(long, value_name = "SECONDS", default_value_t = CALL_SECONDS, value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    pub(crate) call_timeout: u32,
    #[command(flatten)]
    pub(crate) providers: ProviderArgs,
}

#[derive(Args, Clone, Default)]
pub(crate) struct ProviderArgs {
    /// The provider's service; or several replicas of it, with commas between. For several providers, repeat it with names, or put semicolons between
    #[arg(long, value_name = "[NAME=]URL", required = true)]
    pub(crate) provider: Vec<String>,
    /// How long to keep trying a service that is out of reach or busy
    #[arg(long, value_name = "SECONDS", default_value_t = PATIENCE_SECONDS)]
    pub(crate) patience: u32,
    /// The authority of the provider's certificate. It may be repeated with names too
    #[arg(long, value_name = "[NAME=]FILE", help_heading = "TLS")]
    pub(crate) provider_ca: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) identity: IdentityArgs,
}

/// A name has none of the marks that a URL or a path begins with.
fn split_name(text: &str) -> (&str, &str) {
    let named = text.split_once('=').filter(|(name, _)| !name.contains([':', '/', '\\']));
    named.map_or(("", text), |(name, rest)| (name.trim(), rest.trim()))
}

impl ProviderArgs {
    /// Each one's name and URLs, by name.
    fn named(&self) -> Result<Vec<(&str, &str)>> {
        let mut all =
            Vec::from_iter(self.provider.iter().flat_map(|list| list.split(';')).map(split_name));
        all.sort_unstable();
        ensure!(all.len() <= MAX_PROVIDERS, "there are more than {MAX_PROVIDERS} providers");
        for (at, &(name, urls)) in all.iter().enumerate() {
            ensure!(
                all.len() == 1 || !name.is_empty(),
                "each of several providers needs a name: --provider NAME={urls}"
            );
            let mut faults = Faults::default();
            if !name.is_empty() && !faults.name("--provider", name) {
                bail!("{faults}");
            }
            ensure!(
                all[..at].iter().all(|&(earlier, _)| earlier != name),
                "there are two providers {name:?}; put commas between the replicas of one"
            );
            ensure!(
                all[..at].iter().all(|&(_, earlier)| earlier != urls),
                "two providers are both at {urls}"
            );
        }
        Ok(all)
    }

    /// Each with its provider's name, which is empty for those that have none of their own.
    fn authorities(&self, providers: &[(&str, &str)]) -> Result<Vec<(&str, &Path)>> {
        let mut all = Vec::new();
        for given in &self.provider_ca {
            match given.to_str().filter(|_| !providers[0].0.is_empty()) {
                Some(text) => all.extend(
                    text.split(';').map(split_name).map(|(name, path)| (name, Path::new(path))),
                ),
                None => all.push(("", given.as_path())),
            }
        }
        for (at, &(name, _)) in all.iter().enumerate() {
            ensure!(
                name.is_empty() || providers.iter().any(|&(provider, _)| provider == name),
                "--provider-ca names {name:?}, which no --provider does"
            );
            ensure!(
                all[..at].iter().all(|&(earlier, _)| earlier != name),
                "--provider-ca is given twice for one provider"
            );
        }
        Ok(all)
    }

    fn dial(&self, urls: &str, authority: Option<&Path>) -> Result<Arc<Replicas>> {
        Replicas::new(Dialer { identity: Some(&self.identity), authority }, urls).map(Arc::new)
    }

    /// For calls to the providers alone.
    pub(crate) fn connect(&self) -> Result<Peers> {
        let (named, mut providers) = (self.named()?, Vec::new());
        let authorities = self.authorities(&named)?;
        for (name, urls) in named {
            let authority =
                |name| authorities.iter().find(|&&(named, _)| named == name).map(|&(_, file)| file);
            let peer = Peer {
                name: if name.is_empty() {
                    format!("the provider at {urls}")
                } else {
                    format!("the provider {name:?} at {urls}")
                },
                replicas: self.dial(urls, authority(name).or(authority("")))?,
                client: |line| {
                    ProviderClient::new(line).max_decoding_message_size(MAX_MESSAGE_BYTES)
                },
            };
            providers.push(Provider { name: name.to_owned(), case: None, peer });
        }
        Ok(Peers {
            // It is never called, unless it is put right.
            airline: Peer {
                name: String::new(),
                replicas: providers[0].peer.replicas.clone(),
                client: |line| {
                    AirlineClient::new(line).max_decoding_message_size(MAX_MESSAGE_BYTES)
                },
            },
            providers,
            line: Arc::new(|channel| {
                Line::new(channel.map_err(|error| Status::from_error(Box::new(error))))
            }),
            patience: Duration::from_secs(self.patience.into()),
            call_timeout: Duration::from_secs(CALL_SECONDS.into()),
        })
    }
}

impl PeerArgs {
    /// Services on loopback, without TLS. `providers` are as the flag takes them.
    pub(crate) fn local(airline: &str, providers: &str) -> Self {
        let providers = ProviderArgs {
            provider: vec![providers.to_owned()],
            patience: PATIENCE_SECONDS,
            ..Default::default()
        };
        Self {
            airline: airline.to_owned(),
            airline_ca: None,
            call_timeout: CALL_SECONDS,
            providers,
        }
    }

    #[cfg(test)]
    pub(crate) fn patient(mut self, seconds: u32) -> Self {
        self.providers.patience = seconds;
        self
    }

    pub(crate) fn connect(&self) -> Result<Peers> {
        let replicas = self.providers.dial(&self.airline, self.airline_ca.as_deref())?;
        let mut peers = self.providers.connect()?;
        (peers.airline.name, peers.airline.replicas) =
            (format!("the airline at {}", self.airline), replicas);
        peers.call_timeout = Duration::from_secs(self.call_timeout.into());
        Ok(peers)
    }
}
