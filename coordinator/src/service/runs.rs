//! The negotiations that the served coordinator runs. It stores only how each began and how it
//! ended: the rounds between are the services' to keep.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Instant,
};

use prost::Message;
use tailpact_proto::coordinator::v1::{self as wire, watch_negotiation_response::Event};
use tailpact_service_runtime::{
    MAX_ROUNDS, Record, SolveArgs, Solving, Store, Trace, fingerprint, invalid,
};
use tailpact_shared_model::Faults;
use tokio::sync::watch;
use tokio_util::sync::CancellationToken;
use tonic::Status;
use tracing::error;

use crate::negotiation::{Ending, Negotiation, PARTY, Peers};

const MAX_RUNNING: usize = 64;

pub(super) struct Runs {
    pub(super) peers: Peers,
    pub(super) defaults: SolveArgs,
    pub(super) max_rounds: u32,
    pub(super) store: Store,
    /// Those that are running, or have failed since this process started.
    pub(super) at_hand: Arc<Mutex<HashMap<String, Run>>>,
}

#[derive(Clone)]
pub(super) struct Run {
    pub(super) progress: watch::Receiver<Progress>,
    pub(super) cancel: CancellationToken,
}

#[derive(Default)]
pub(super) struct Progress {
    pub(super) rounds: Vec<wire::Round>,
    pub(super) end: Option<Result<wire::Agreement, Status>>,
}

fn lock(runs: &Mutex<HashMap<String, Run>>) -> MutexGuard<'_, HashMap<String, Run>> {
    runs.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Runs {
    pub(super) async fn start(
        &self,
        client: String,
        id: &str,
        mut request: wire::StartNegotiationRequest,
        trace: Option<Trace>,
    ) -> Result<(), Status> {
        let mut record = Record::default();
        (record.id, record.request, record.opener, record.reader) =
            (id.to_owned(), fingerprint(&request), client.clone(), client);
        // The defaults are stored with it, so that it resumes alike under other flags.
        let options = request.options.get_or_insert_default();
        options.seed = options.seed.or(self.defaults.seed);
        options.threads = options.threads.or(self.defaults.threads);
        options.time_limit_seconds = options.time_limit_seconds.or(self.defaults.time_limit);
        Solving::from(&self.defaults).with(request.options)?;
        let mut faults = Faults::default();
        request.max_rounds = Some(faults.number(
            "max_rounds",
            request.max_rounds.or(Some(self.max_rounds)),
            1..=MAX_ROUNDS,
        ));
        record.settings = faults.or(request.encode_to_vec()).map_err(invalid)?;
        if lock(&self.at_hand)
            .iter()
            .filter(|(other, run)| *other != id && run.is_running())
            .count()
            >= MAX_RUNNING
        {
            return Err(Status::resource_exhausted(format!(
                "{MAX_RUNNING} negotiations are running already"
            )));
        }
        let stored = self.store.insert(&record, None).await?;
        if (&stored.opener, &stored.request) != (&record.opener, &record.request) {
            return Err(Status::already_exists(format!(
                "negotiation {id} was started by another client, or with other content"
            )));
        }
        self.take_up(stored, trace).map(drop)
    }

    /// Runs a stored negotiation, unless it is running or has ended.
    pub(super) fn take_up(&self, mut record: Record, trace: Option<Trace>) -> Result<Run, Status> {
        let unreadable = |_| Status::data_loss("the stored negotiation cannot be read");
        let cancel = CancellationToken::new();
        if !record.state.is_empty() {
            let ended = wire::GetNegotiationResponse::decode(record.state.as_slice())
                .map_err(unreadable)?;
            let progress = watch::channel(Progress {
                rounds: ended.rounds,
                end: Some(Ok(ended.agreement.unwrap_or_default())),
            })
            .1;
            return Ok(Run { progress, cancel });
        }
        let mut at_hand = lock(&self.at_hand);
        if let Some(run) = at_hand.get(&record.id).filter(|run| run.is_running()) {
            return Ok(run.clone());
        }
        let (began, request) = (
            Instant::now(),
            wire::StartNegotiationRequest::decode(record.settings.as_slice())
                .map_err(unreadable)?,
        );
        let negotiation = Negotiation {
            peers: self.peers.clone(),
            id: record.id.clone(),
            trace,
            options: request.options.unwrap_or_default(),
            max_rounds: request.max_rounds(),
            airline_case: request.airline_case_id,
            provider_case: request.provider_case_id,
            began,
            deadline: Solving::from(&SolveArgs::default()).with(request.options)?.deadline(began),
        };
        let (sender, progress) = watch::channel(Progress::default());
        let run = Run { progress, cancel: cancel.clone() };
        at_hand.insert(record.id.clone(), run.clone());
        let (store, at_hand) = (self.store.clone(), self.at_hand.clone());
        tokio::spawn(async move {
            let finish = async {
                let ending = negotiation
                    .run(cancel.cancelled(), |round, _| {
                        sender.send_modify(|progress| progress.rounds.push(round))
                    })
                    .await?;
                let (rounds, agreement) = (sender.borrow().rounds.clone(), agreement(&ending));
                (record.rounds, record.outcome) =
                    (ending.conclusion.rounds, ending.conclusion.outcome());
                record.state = wire::GetNegotiationResponse {
                    rounds,
                    agreement: Some(agreement.clone()),
                    ..Default::default()
                }
                .encode_to_vec();
                store.update(&record, None).await?;
                lock(&at_hand).remove(&negotiation.id);
                Ok(agreement)
            };
            let end = finish.await.inspect_err(|status: &Status| {
                error!(
                    party = PARTY,
                    negotiation = negotiation.id,
                    error = status.message(),
                    "failed"
                );
            });
            sender.send_modify(|progress| progress.end = Some(end));
        });
        Ok(run)
    }

    /// One of `client`'s negotiations.
    pub(super) async fn find(&self, client: &str, id: &str) -> Result<Run, Status> {
        let known = lock(&self.at_hand).get(id).cloned();
        let record = self.store.read(id, client).await?;
        known.map_or_else(|| self.take_up(record, None), Ok)
    }

    pub(super) async fn delete(&self, client: &str, id: &str) -> Result<(), Status> {
        self.store.delete(id, client).await?;
        lock(&self.at_hand).remove(id).inspect(|run| run.cancel.cancel());
        Ok(())
    }
}

fn agreement(ending: &Ending) -> wire::Agreement {
    let agreed = ending.agreed.as_ref();
    wire::Agreement {
        conclusion: Some(ending.conclusion),
        proposal: agreed.map(|agreed| (&agreed.proposal).into()),
        answer: agreed.map(|agreed| agreed.answer.to_wire(&agreed.proposal)),
    }
}

impl Run {
    fn is_running(&self) -> bool {
        self.progress.borrow().end.is_none()
    }

    /// The round after the first `seen`, or the end if there is none. Waits for either.
    pub(super) async fn next_after(&mut self, seen: usize) -> Result<Event, Status> {
        let progress = self
            .progress
            .wait_for(|progress| progress.rounds.len() > seen || progress.end.is_some())
            .await;
        let progress =
            progress.map_err(|_| Status::internal("the negotiation stopped without an end"))?;
        match (progress.rounds.get(seen), &progress.end) {
            (None, Some(end)) => end.clone().map(Event::Agreement),
            (round, _) => Ok(Event::Round(round.cloned().unwrap_or_default())),
        }
    }

    pub(super) fn so_far(&self) -> wire::GetNegotiationResponse {
        let progress = self.progress.borrow();
        let (agreement, failure) = match &progress.end {
            Some(Ok(agreement)) => (Some(agreement.clone()), String::new()),
            Some(Err(status)) => (None, status.message().to_owned()),
            None => (None, String::new()),
        };
        wire::GetNegotiationResponse { rounds: progress.rounds.clone(), agreement, failure }
    }
}
