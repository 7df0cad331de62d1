//! The services, as the coordinator sees them: gRPC clients.

use std::{collections::BTreeMap, error::Error, iter::successors, sync::Arc, time::Duration};

use tailpact_proto::{
    MAX_MESSAGE_BYTES,
    airline::v1::{
        baseline_service_client::BaselineServiceClient as AirlineBaseline,
        negotiation_service_client::NegotiationServiceClient as AirlineClient,
    },
    provider::v1::{
        baseline_service_client::BaselineServiceClient as ProviderBaseline,
        booking_service_client::BookingServiceClient,
        negotiation_service_client::NegotiationServiceClient as ProviderClient,
        promise_service_client::PromiseServiceClient,
    },
};
use tailpact_service_runtime::{Replicas, retry_delay};
use tailpact_shared_model::{Faults, Money, Payment};
use tokio::time::{Instant, sleep, timeout};
use tonic::{
    Code, ConnectError, Request, Response, Status, body::Body, codegen::http,
    metadata::MetadataMap, transport::Channel,
};
use tower::util::BoxCloneSyncService;
use tracing::warn;

use super::{Negotiation, PARTY};

const LONGEST_PAUSE: Duration = Duration::from_secs(2);
const FIRST_PAUSE: Duration = Duration::from_millis(25);
const AT_WORK: Duration = Duration::from_millis(500);
/// A status may come from a proxy, or from a service without its database, that waited in vain.
const AT_WORK_BEHIND_A_PROXY: Duration = Duration::from_secs(30);
/// A call that brings its service down each time must not go on for ever.
const MOST_BREAKS: u32 = 20;

pub(crate) type Line = BoxCloneSyncService<http::Request<Body>, http::Response<Body>, Status>;

#[derive(Clone)]
pub(crate) struct Peers {
    pub(super) airline: Peer<AirlineClient<Line>>,
    /// By name, and never empty.
    pub(super) providers: Vec<Provider>,
    /// Tests put a bad network in here.
    pub(crate) line: Arc<dyn Fn(Channel) -> Line + Send + Sync>,
    pub(super) patience: Duration,
    pub(super) call_timeout: Duration,
}

#[derive(Clone)]
pub(super) struct Provider {
    /// Only the sole one may have none.
    pub(super) name: String,
    /// In place of the negotiation's `provider_case`.
    pub(super) case: Option<String>,
    pub(super) peer: Peer<ProviderClient<Line>>,
}

#[derive(Clone)]
pub(super) struct Peer<C> {
    /// Such as "the airline at http://127.0.0.1:50051".
    pub(super) name: String,
    pub(super) replicas: Arc<Replicas>,
    pub(super) client: fn(Line) -> C,
}

impl Peers {
    /// For a caller who names the providers' `cases`, or goes `without` some.
    pub(crate) fn chosen(
        &self,
        cases: &BTreeMap<String, String>,
        without: &[String],
    ) -> Result<Self, Status> {
        let names = Vec::from_iter(
            self.providers.iter().map(|provider| &provider.name).filter(|name| !name.is_empty()),
        );
        if let Some(unknown) = cases.keys().chain(without).find(|name| !names.contains(name)) {
            let unknown: String = unknown.chars().take(80).collect();
            return Err(Status::invalid_argument(format!(
                "this coordinator has no provider {unknown:?}, only {names:?}"
            )));
        }
        let mut chosen = self.clone();
        chosen.providers.retain(|provider| !without.contains(&provider.name));
        chosen
            .providers
            .iter_mut()
            .for_each(|provider| provider.case = cases.get(&provider.name).cloned());
        match chosen.providers.is_empty() {
            true => Err(Status::invalid_argument("without_providers leaves no provider")),
            false => Ok(chosen),
        }
    }

    pub(super) fn airline_baseline(&self) -> Peer<AirlineBaseline<Line>> {
        self.airline
            .serving(|line| AirlineBaseline::new(line).max_decoding_message_size(MAX_MESSAGE_BYTES))
    }

    pub(crate) fn has_provider(&self, name: &str) -> bool {
        self.providers.iter().any(|provider| provider.name == name)
    }

    pub(crate) fn other_providers(&self) -> u32 {
        self.providers.len() as u32 - 1
    }
}

impl Provider {
    pub(super) fn bookings(&self) -> Peer<BookingServiceClient<Line>> {
        self.peer.serving(BookingServiceClient::new)
    }

    pub(super) fn promises(&self) -> Peer<PromiseServiceClient<Line>> {
        self.peer.serving(|line| {
            PromiseServiceClient::new(line).max_decoding_message_size(MAX_MESSAGE_BYTES)
        })
    }

    pub(super) fn baseline(&self) -> Peer<ProviderBaseline<Line>> {
        self.peer.serving(|line| {
            ProviderBaseline::new(line).max_decoding_message_size(MAX_MESSAGE_BYTES)
        })
    }

    /// Negative if it pays.
    pub(super) fn paid(&self, payments: &[Payment]) -> Money {
        payments
            .iter()
            .filter(|payment| payment.provider == self.name)
            .map(|payment| payment.amount)
            .sum()
    }

    /// Its own `words`, so that one can tell whose they are.
    pub(super) fn says(&self, words: &str) -> String {
        if self.name.is_empty() { words.to_owned() } else { format!("{}: {words}", self.name) }
    }
}

impl<C> Peer<C> {
    /// Another service of the same replicas.
    fn serving<D>(&self, client: fn(Line) -> D) -> Peer<D> {
        Peer { name: self.name.clone(), replicas: self.replicas.clone(), client }
    }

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
