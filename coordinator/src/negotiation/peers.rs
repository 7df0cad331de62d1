//! The two services, as the coordinator sees them: gRPC clients.

use std::time::Duration;

use tailpact_proto::{
    MAX_MESSAGE_BYTES,
    airline::v1::negotiation_service_client::NegotiationServiceClient as AirlineClient,
    provider::v1::negotiation_service_client::NegotiationServiceClient as ProviderClient,
};
use tailpact_shared_model::Faults;
use tokio::time::{Instant, sleep};
use tonic::{
    Code, Response, Status,
    transport::{Channel, Endpoint},
};
use tracing::warn;

use super::PARTY;

/// How long a service may stay out of reach, for instance while it starts.
const PATIENCE: Duration = Duration::from_secs(5);

#[derive(Clone)]
pub(crate) struct Peers {
    pub(super) airline: Peer<AirlineClient<Channel>>,
    pub(super) provider: Peer<ProviderClient<Channel>>,
}

#[derive(Clone)]
pub(super) struct Peer<C> {
    /// Such as "the airline at http://127.0.0.1:50051".
    name: String,
    client: C,
}

/// Connects on first use. A bare `host:port` is taken as http.
pub(crate) fn channel(url: &str) -> anyhow::Result<Channel> {
    let whole = if url.contains("://") { url.to_owned() } else { format!("http://{url}") };
    let endpoint = Endpoint::from_shared(whole)
        .ok()
        .filter(|endpoint| endpoint.uri().scheme_str() == Some("http"));
    let Some(endpoint) = endpoint else {
        anyhow::bail!("{url:?} is not an address such as http://127.0.0.1:50051");
    };
    Ok(endpoint
        .connect_timeout(PATIENCE)
        .http2_keep_alive_interval(Duration::from_secs(10))
        .keep_alive_timeout(Duration::from_secs(20))
        .connect_lazy())
}

impl Peers {
    pub(crate) fn new(airline: &str, provider: &str) -> anyhow::Result<Self> {
        Ok(Self {
            airline: Peer {
                name: format!("the airline at {airline}"),
                client: AirlineClient::new(channel(airline)?)
                    .max_decoding_message_size(MAX_MESSAGE_BYTES),
            },
            provider: Peer {
                name: format!("the provider at {provider}"),
                client: ProviderClient::new(channel(provider)?)
                    .max_decoding_message_size(MAX_MESSAGE_BYTES),
            },
        })
    }
}

impl<C: Clone> Peer<C> {
    /// Makes a call, again if the service is out of reach: the protocol makes that safe.
    pub(super) async fn call<Q: Clone, R, F>(
        &self,
        request: Q,
        rpc: impl Fn(C, Q) -> F,
    ) -> Result<R, Status>
    where
        F: Future<Output = Result<Response<R>, Status>>,
    {
        let (mut pause, mut give_up) = (Duration::from_millis(50), None);
        loop {
            let status = match rpc(self.client.clone(), request.clone()).await {
                Ok(response) => return Ok(response.into_inner()),
                Err(status) => status,
            };
            let message = one_line(status.message());
            // A broken connection has a cause of its own; the service's own errors have none.
            let cause =
                std::iter::successors(std::error::Error::source(&status), |cause| cause.source())
                    .last();
            let cause = match (cause, status.code()) {
                (Some(cause), _) => cause.to_string(),
                (None, Code::Unavailable) => message,
                (None, Code::Unimplemented) => {
                    return Err(Status::unimplemented(format!(
                        "{} is some other service",
                        self.name
                    )));
                }
                (None, code) => return Err(Status::new(code, format!("{}: {message}", self.name))),
            };
            if give_up.is_none() {
                warn!(party = PARTY, peer = self.name, cause, "out of reach; trying again");
            }
            if Instant::now() >= *give_up.get_or_insert_with(|| Instant::now() + PATIENCE) {
                return Err(Status::unavailable(format!("cannot reach {}: {cause}", self.name)));
            }
            sleep(pause).await;
            pause = (pause * 2).min(Duration::from_secs(1));
        }
    }

    /// The error for a reply that breaks the protocol.
    pub(super) fn broke_protocol(&self, how: impl std::fmt::Display) -> Status {
        let how: String = how.to_string().chars().take(1000).collect();
        Status::aborted(format!("{} broke the protocol: {how}", self.name))
    }

    pub(super) fn validate<W, T: TryFrom<W, Error = Faults>>(&self, wire: W) -> Result<T, Status> {
        T::try_from(wire).map_err(|faults| self.broke_protocol(faults))
    }
}

/// Another company's words must not pass for lines of this program's output.
fn one_line(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}
