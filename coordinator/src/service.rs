//! The coordinator as a gRPC service.

use std::{pin::Pin, sync::Arc, time::Instant};

use tailpact_proto::coordinator::v1::{
    self as wire,
    coordinator_service_server::{CoordinatorService, CoordinatorServiceServer, SERVICE_NAME},
    watch_negotiation_response::Event,
};
use tailpact_service_runtime::{
    Registry, Reply, Server, SolveArgs, Solving, check_negotiation_id, invalid, reply,
};
use tailpact_shared_model::Faults;
use tokio::sync::{mpsc, watch};
use tokio_stream::{Stream, wrappers::ReceiverStream};
use tokio_util::sync::CancellationToken;
use tonic::{Request, Status, service::Routes};
use tracing::error;
use uuid::Uuid;

use crate::negotiation::{Ending, MAX_ROUNDS, Negotiation, PARTY, Peers};

struct Service {
    peers: Peers,
    defaults: SolveArgs,
    max_rounds: u32,
    negotiations: Registry<Started>,
}

struct Started {
    request: wire::StartNegotiationRequest,
    progress: watch::Receiver<Progress>,
    cancel: CancellationToken,
}

#[derive(Default)]
struct Progress {
    rounds: Vec<wire::Round>,
    end: Option<Result<wire::Agreement, Status>>,
}

pub(crate) fn server(peers: Peers, defaults: SolveArgs, max_rounds: u32) -> Server {
    let negotiations = Registry::new("negotiation");
    let service =
        CoordinatorServiceServer::new(Service { peers, defaults, max_rounds, negotiations });
    Server::new(Routes::new(service), &[SERVICE_NAME])
}

impl Service {
    fn start(&self, id: &str, request: &wire::StartNegotiationRequest) -> Result<Started, Status> {
        let began = Instant::now();
        let deadline = Solving::from(&self.defaults).with(request.options)?.deadline(began);
        let mut options = request.options.unwrap_or_default();
        options.seed = options.seed.or(self.defaults.seed);
        options.threads = options.threads.or(self.defaults.threads);
        let mut faults = Faults::default();
        let max_rounds = faults.number(
            "max_rounds",
            request.max_rounds.or(Some(self.max_rounds)),
            1..=MAX_ROUNDS,
        );
        let negotiation = Negotiation {
            peers: self.peers.clone(),
            id: id.to_owned(),
            airline_case: request.airline_case_id.clone(),
            provider_case: request.provider_case_id.clone(),
            options,
            max_rounds: faults.or(max_rounds).map_err(invalid)?,
            began,
            deadline,
        };
        let (sender, progress) = watch::channel(Progress::default());
        let cancel = CancellationToken::new();
        let cancelled = cancel.clone().cancelled_owned();
        tokio::spawn(async move {
            let end = negotiation
                .run(cancelled, |round| sender.send_modify(|progress| progress.rounds.push(round)))
                .await;
            if let Err(status) = &end {
                error!(
                    party = PARTY,
                    negotiation = negotiation.id,
                    error = status.message(),
                    "failed"
                );
            }
            sender.send_modify(|progress| progress.end = Some(end.map(agreement)));
        });
        Ok(Started { request: request.clone(), progress, cancel })
    }
}

fn agreement(ending: Ending) -> wire::Agreement {
    let agreed = ending.agreed.as_ref();
    wire::Agreement {
        conclusion: Some(ending.conclusion),
        proposal: agreed.map(|agreed| (&agreed.proposal).into()),
        answer: agreed.map(|agreed| agreed.answer.to_wire(&agreed.proposal)),
    }
}

impl Started {
    /// The round after the first `seen`, or the end if there is none. Waits for either.
    async fn next_after(&self, seen: usize) -> Result<Event, Status> {
        let mut progress = self.progress.clone();
        let progress = progress
            .wait_for(|progress| progress.rounds.len() > seen || progress.end.is_some())
            .await;
        let progress =
            progress.map_err(|_| Status::internal("the negotiation stopped without an end"))?;
        match (progress.rounds.get(seen), &progress.end) {
            (None, Some(end)) => end.clone().map(Event::Agreement),
            (round, _) => Ok(Event::Round(round.cloned().unwrap_or_default())),
        }
    }
}

#[tonic::async_trait]
impl CoordinatorService for Service {
    type WatchNegotiationStream =
        Pin<Box<dyn Stream<Item = Result<wire::WatchNegotiationResponse, Status>> + Send>>;

    async fn start_negotiation(
        &self,
        request: Request<wire::StartNegotiationRequest>,
    ) -> Reply<wire::StartNegotiationResponse> {
        let request = request.into_inner();
        let negotiation_id = match request.negotiation_id.as_str() {
            "" => Uuid::new_v4().to_string(),
            chosen => chosen.to_owned(),
        };
        check_negotiation_id(&negotiation_id)?;
        let started = self
            .negotiations
            .get_or_insert(&negotiation_id, || self.start(&negotiation_id, &request))?;
        if started.request != request {
            return Err(Status::already_exists(format!(
                "negotiation {negotiation_id} was started with other content"
            )));
        }
        reply(wire::StartNegotiationResponse { negotiation_id })
    }

    async fn watch_negotiation(
        &self,
        request: Request<wire::WatchNegotiationRequest>,
    ) -> Reply<Self::WatchNegotiationStream> {
        let request = request.into_inner();
        let started: Arc<Started> = self.negotiations.get(&request.negotiation_id)?;
        let (sender, receiver) = mpsc::channel(1);
        tokio::spawn(async move {
            for seen in request.after_round as usize.. {
                let event = tokio::select! {
                    event = started.next_after(seen) => event,
                    () = sender.closed() => return,
                };
                let more = matches!(event, Ok(Event::Round(_)));
                let response =
                    event.map(|event| wire::WatchNegotiationResponse { event: Some(event) });
                if sender.send(response).await.is_err() || !more {
                    return;
                }
            }
        });
        reply(Box::pin(ReceiverStream::new(receiver)))
    }

    async fn cancel_negotiation(
        &self,
        request: Request<wire::CancelNegotiationRequest>,
    ) -> Reply<wire::CancelNegotiationResponse> {
        let started = self.negotiations.get(&request.get_ref().negotiation_id)?;
        started.cancel.cancel();
        let agreement = match started.next_after(usize::MAX).await? {
            Event::Agreement(agreement) => Some(agreement),
            Event::Round(_) => None,
        };
        reply(wire::CancelNegotiationResponse { agreement })
    }

    async fn get_negotiation(
        &self,
        request: Request<wire::GetNegotiationRequest>,
    ) -> Reply<wire::GetNegotiationResponse> {
        let started = self.negotiations.get(&request.get_ref().negotiation_id)?;
        let progress = started.progress.borrow();
        let (agreement, failure) = match &progress.end {
            Some(Ok(agreement)) => (Some(agreement.clone()), String::new()),
            Some(Err(status)) => (None, status.message().to_owned()),
            None => (None, String::new()),
        };
        reply(wire::GetNegotiationResponse { rounds: progress.rounds.clone(), agreement, failure })
    }

    async fn delete_negotiation(
        &self,
        request: Request<wire::DeleteNegotiationRequest>,
    ) -> Reply<wire::DeleteNegotiationResponse> {
        self.negotiations.remove(&request.get_ref().negotiation_id)?.cancel.cancel();
        reply(wire::DeleteNegotiationResponse {})
    }
}
