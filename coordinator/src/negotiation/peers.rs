//! The two services, as the coordinator sees them: gRPC clients.

use std::{error::Error, iter::successors, path::PathBuf, sync::Arc, time::Duration};

use clap::Args;
use tailpact_proto::{
    MAX_MESSAGE_BYTES,
    airline::v1::negotiation_service_client::NegotiationServiceClient as AirlineClient,
    provider::v1::{
        booking_service_client::BookingServiceClient,
        negotiation_service_client::NegotiationServiceClient as ProviderClient,
    },
};
use tailpact_service_runtime::{Dialer, IdentityArgs, Replicas, retry_delay};
use tailpact_shared_model::Faults;
use tokio::time::{Instant, sleep, timeout};
use tonic::{
    Code, ConnectError, Request, Response, Status, body::Body, codegen::http,
    metadata::MetadataMap, transport::Channel,
};
use tower::{ServiceExt, util::BoxCloneSyncService};
use tracing::warn;

use super::{Negotiation, PARTY};

const PATIENCE_SECONDS: u32 = 30;
const CALL_SECONDS: u32 = 3600;
const LONGEST_PAUSE: Duration = Duration::from_secs(2);
const FIRST_PAUSE: Duration = Duration::from_millis(25);
const AT_WORK: Duration = Duration::from_millis(500);
/// A status may come from a proxy, or from a service without its database, that waited in vain.
const AT_WORK_BEHIND_A_PROXY: Duration = Duration::from_secs(30);
/// A call that brings its service down each time must not go on for ever.
const MOST_BREAKS: u32 = 20;

#[derive(Args, Clone, Default)]
pub(crate) struct PeerArgs {
    /// The airline's service; or several replicas of it, with commas between
    #[arg(long, value_name = "URL")]
    pub(crate) airline: String,
    /// The provider's service; or several replicas of it
    #[arg(long, value_name = "URL")]
    pub(crate) provider: String,
    /// How long to keep trying a service that is out of reach or busy
    #[arg(long, value_name = "SECONDS", default_value_t = PATIENCE_SECONDS)]
    pub(crate) patience: u32,
    /// How long one call may take, beyond any --time-limit
    #[arg(long, value_name = "SECONDS", default_value_t = CALL_SECONDS, value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    pub(crate) call_timeout: u32,
    /// The authority of the airline's certificate, as PEM
    #[arg(long, value_name = "FILE", help_heading = "TLS")]
    pub(crate) airline_ca: Option<PathBuf>,
    /// The authority of the provider's certificate
    #[arg(long, value_name = "FILE", help_heading = "TLS")]
    pub(crate) provider_ca: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) identity: IdentityArgs,
}

impl PeerArgs {
    /// For calls to the provider alone.
    pub(crate) fn of_provider(
        provider: String,
        provider_ca: Option<PathBuf>,
        identity: IdentityArgs,
    ) -> Self {
        Self {
            airline_ca: provider_ca.clone(),
            provider_ca,
            identity,
            ..Self::local(&provider, &provider)
        }
    }

    /// Two services on loopback, without TLS.
    pub(crate) fn local(airline: &str, provider: &str) -> Self {
        let (airline, provider) = (airline.to_owned(), provider.to_owned());
        Self {
            airline,
            provider,
            patience: PATIENCE_SECONDS,
            call_timeout: CALL_SECONDS,
            ..Self::default()
        }
    }

    pub(crate) fn connect(&self) -> anyhow::Result<Peers> {
        let dial = |urls, authority: &Option<PathBuf>| {
            let dialer = Dialer { identity: Some(&self.identity), authority: authority.as_deref() };
            Replicas::new(dialer, urls).map(Arc::new)
        };
        Ok(Peers {
            airline: Peer {
                name: format!("the airline at {}", self.airline),
                replicas: dial(&self.airline, &self.airline_ca)?,
                client: |line| {
                    AirlineClient::new(line).max_decoding_message_size(MAX_MESSAGE_BYTES)
                },
            },
            provider: Peer {
                name: format!("the provider at {}", self.provider),
                replicas: dial(&self.provider, &self.provider_ca)?,
                client: |line| {
                    ProviderClient::new(line).max_decoding_message_size(MAX_MESSAGE_BYTES)
                },
            },
            line: Arc::new(|channel| {
                Line::new(channel.map_err(|error| Status::from_error(Box::new(error))))
            }),
            patience: Duration::from_secs(self.patience.into()),
            call_timeout: Duration::from_secs(self.call_timeout.into()),
        })
    }
}

pub(crate) type Line = BoxCloneSyncService<http::Request<Body>, http::Response<Body>, Status>;

#[derive(Clone)]
pub(crate) struct Peers {
    pub(super) airline: Peer<AirlineClient<Line>>,
    pub(super) provider: Peer<ProviderClient<Line>>,
    /// Tests put a bad network in here.
    pub(crate) line: Arc<dyn Fn(Channel) -> Line + Send + Sync>,
    patience: Duration,
    call_timeout: Duration,
}

#[derive(Clone)]
pub(super) struct Peer<C> {
    /// Such as "the airline at http://127.0.0.1:50051".
    pub(super) name: String,
    replicas: Arc<Replicas>,
    client: fn(Line) -> C,
}

impl Peers {
    /// The provider's replicas, for confirming and releasing.
    pub(super) fn bookings(&self) -> Peer<BookingServiceClient<Line>> {
        Peer {
            name: self.provider.name.clone(),
            replicas: self.provider.replicas.clone(),
            client: BookingServiceClient::new,
        }
    }
}

impl<C> Peer<C> {
    /// Makes a call, and again while the service is out of reach or busy: the protocol makes that safe.
    pub(super) async fn call<Q: Clone, R, F>(
        &self,
        negotiation: &Negotiation,
        message: Q,
        rpc: impl Fn(C, Request<Q>) -> F,
    ) -> Result<R, Status>
    where
        F: Future<Output = Result<Response<R>, Status>>,
    {
        let (name, id, peers) = (&self.name, &negotiation.id, &negotiation.peers);
        let allowed = peers.call_timeout
            + negotiation.deadline.map_or(Duration::ZERO, |end| end - negotiation.began);
        let resume =
            format!("nothing is lost: go on with --id {id}, or by starting that negotiation again");
        let (mut pause, mut give_up, mut breaks) = (FIRST_PAUSE, None, 0);
        loop {
            let mut request = Request::new(message.clone());
            *request.metadata_mut() = MetadataMap::from_headers(negotiation.trace().headers());
            // The server's copy of the deadline is the later, so that the error is this one.
            request.set_timeout(allowed + Duration::from_secs(1));
            let (replica, sent) = (self.replicas.pick().await, Instant::now());
            let client = (self.client)((peers.line)(replica.channel()));
            let status = match timeout(allowed, rpc(client, request)).await {
                Ok(Ok(response)) => return Ok(response.into_inner()),
                Ok(Err(status)) => status,
                Err(_) => {
                    return Err(Status::deadline_exceeded(format!(
                        "{name} did not answer in {} s; {resume}",
                        allowed.as_secs()
                    )));
                }
            };
            let (cause, least_pause) = self.passing(&status)?;
            replica.note_failure();
            drop(replica);
            if was_at_work(&status, sent.elapsed()) && breaks < MOST_BREAKS {
                (pause, give_up, breaks) = (FIRST_PAUSE, None, breaks + 1);
            }
            if give_up.is_none() {
                warn!(
                    party = PARTY,
                    negotiation = id,
                    peer = name,
                    cause,
                    "out of reach; trying again"
                );
            }
            if Instant::now() >= *give_up.get_or_insert_with(|| Instant::now() + peers.patience) {
                let code = if status.code() == Code::ResourceExhausted {
                    status.code()
                } else {
                    Code::Unavailable
                };
                return Err(Status::new(code, format!("cannot reach {name}: {cause}; {resume}")));
            }
            sleep(pause.max(least_pause).min(LONGEST_PAUSE)).await;
            pause = (pause * 2).min(LONGEST_PAUSE);
        }
    }

    /// The cause of a failure that may pass, and how long to leave it. Any other is the error.
    fn passing(&self, status: &Status) -> Result<(String, Duration), Status> {
        let (name, message) = (&self.name, one_line(status.message()));
        // A broken connection has a cause of its own; the service's own errors have none.
        let cause =
            successors(status.source(), |&cause| cause.source()).last().map(ToString::to_string);
        match (cause, retry_delay(status)) {
            (Some(cause), _) if cause.contains("certificate") || cause.contains("fatal alert") => {
                Err(Status::unauthenticated(format!("TLS with {name} failed: {cause}")))
            }
            (Some(cause), _) => Ok((cause, Duration::ZERO)),
            (None, Some(delay)) => Ok((message, delay)),
            (None, None) if status.code() == Code::Unimplemented => {
                Err(Status::unimplemented(format!("{name} is some other service")))
            }
            (None, None) => Err(Status::new(status.code(), format!("{name}: {message}"))),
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
pub(super) fn one_line(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// Whether a call failed only after the service had worked on it for a while. The failure is then a
/// new one, with patience of its own. A call that cannot connect may also take a while to fail.
fn was_at_work(status: &Status, lasted: Duration) -> bool {
    let mut causes = successors(status.source(), |&cause| cause.source());
    let connected = !causes.any(|cause| cause.is::<ConnectError>());
    lasted >= AT_WORK
        && connected
        && (status.source().is_some() || lasted >= AT_WORK_BEHIND_A_PROXY)
}
