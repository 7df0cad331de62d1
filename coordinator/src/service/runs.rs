//! The negotiations that the served coordinator runs. It stores only how each began and how it
//! ended: the rounds between are the services' to keep.

use std::{collections::HashMap, sync::Arc, time::Instant};

use prost::Message;
use tailpact_proto::coordinator::v1 as wire;
use tailpact_service_runtime::{
    MAX_ROUNDS, Record, SolveArgs, Solving, Store, Trace, client_name, fingerprint, has_name,
    invalid,
};
use tailpact_shared_model::{FaultKind, Faults};
use tokio::sync::{Mutex, Semaphore, watch};
use tokio_util::sync::CancellationToken;
use tonic::{Code, Status};
use tracing::error;

use super::run::{Progress, Run, Stored};
use crate::negotiation::{Ending, Negotiation, PARTY, Peers, Sequel};

const MAX_RUNNING: usize = 64;

type AtHand = HashMap<String, Run>;

pub(super) struct Runs {
    pub(super) peers: Peers,
    defaults: SolveArgs,
    max_rounds: u32,
    pub(super) store: Store,
    /// Those whose end is not stored. It stays locked from reading a record to acting on it, so that no
    /// task outlives its record.
    at_hand: Arc<Mutex<AtHand>>,
    /// More than may run can be unfinished at the start. Those wait for their turn.
    turns: Arc<Semaphore>,
}

impl Runs {
    pub(super) fn new(peers: Peers, defaults: SolveArgs, max_rounds: u32, store: Store) -> Self {
        Self {
            peers,
            defaults,
            max_rounds,
            store,
            at_hand: Arc::default(),
            turns: Arc::new(Semaphore::new(MAX_RUNNING)),
        }
    }

    /// Those that were running when the last process stopped. One that failed waits to be started again.
    pub(super) async fn take_up_unfinished(&self) -> Result<(), Status> {
        let mut at_hand = self.at_hand.lock().await;
        for record in
            self.store.unfinished().await?.into_iter().filter(|record| record.state.is_empty())
        {
            self.take_up(&mut at_hand, record, None, false)?;
        }
        Ok(())
    }

    pub(super) async fn start(
        &self,
        client: String,
        id: &str,
        mut request: wire::StartNegotiationRequest,
        trace: Option<Trace>,
    ) -> Result<(), Status> {
        let (mut record, name) = (Record::default(), client_name(&client).to_owned());
        (record.id, record.request, record.opener, record.reader) =
            (id.to_owned(), fingerprint(&request), name.clone(), name);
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
        faults.time_if_given("now", request.now);
        let peers = self.peers.chosen(&request.provider_case_ids, &request.without_providers)?;
        if peers.other_providers() > 0 && !request.provider_case_id.is_empty() {
            faults.add(
                FaultKind::Conflict,
                "provider_case_id",
                "cannot be that of several providers; give provider_case_ids",
            );
        }
        // The companies take all of this coordinator's clients for one.
        for earlier in
            [&request.replaces, &request.starts_from].into_iter().filter(|id| !id.is_empty())
        {
            self.store.read(earlier, &client).await?;
        }
        record.settings = faults.or(request.encode_to_vec()).map_err(invalid)?;
        let is_another = |stored: &Record| {
            !has_name(&client, &stored.opener) || stored.request != record.request
        };
        let mut at_hand = self.at_hand.lock().await;
        let earlier = match self.store.read(id, &client).await {
            Ok(stored) if is_another(&stored) => return Err(taken(id)),
            Ok(stored) => match self.run_of(&mut at_hand, stored)?.failure() {
                None => return Ok(()),
                failure => failure,
            },
            Err(status) if status.code() == Code::NotFound => None,
            Err(status) => return Err(status),
        };
        if at_hand.values().filter(|run| run.is_running()).count() >= MAX_RUNNING {
            return Err(Status::resource_exhausted(format!(
                "{MAX_RUNNING} negotiations are running already"
            )));
        }
        let mut stored = self.store.insert(&record, None).await?;
        if is_another(&stored) {
            return Err(taken(id));
        } else if earlier.is_some() {
            stored.state.clear();
            self.store.update(&stored, None).await?;
            stored = self.store.read(id, &client).await?;
        }
        let must_be_new = earlier.is_none_or(|failure| failure.code() == Code::AlreadyExists);
        self.take_up(&mut at_hand, stored, trace, must_be_new).map(drop)
    }

    /// It is taken up if it has neither an end nor a task.
    fn run_of(&self, at_hand: &mut AtHand, record: Record) -> Result<Run, Status> {
        match at_hand.get(&record.id) {
            Some(run) => Ok(run.clone()),
            None if record.state.is_empty() => self.take_up(at_hand, record, None, false),
            None => Ok(Stored::decode(record.state.as_slice()).map_err(unreadable)?.into()),
        }
    }

    fn take_up(
        &self,
        at_hand: &mut AtHand,
        mut record: Record,
        trace: Option<Trace>,
        must_be_new: bool,
    ) -> Result<Run, Status> {
        let request = wire::StartNegotiationRequest::decode(record.settings.as_slice())
            .map_err(unreadable)?;
        let solving = Solving::from(&SolveArgs::default()).with(request.options)?;
        let ((sender, progress), cancel) =
            (watch::channel(Progress::default()), CancellationToken::new());
        let run = Run { progress, cancel: cancel.clone() };
        at_hand.insert(record.id.clone(), run.clone());
        // The coordinator may have been started again with other providers.
        let peers = self.peers.chosen(&request.provider_case_ids, &request.without_providers);
        let (fallback, store, at_hand, turns) =
            (self.peers.clone(), self.store.clone(), self.at_hand.clone(), self.turns.clone());
        tokio::spawn(async move {
            let _turn = cancel.run_until_cancelled(turns.acquire()).await;
            let began = Instant::now();
            let negotiation = Negotiation {
                peers: peers.clone().unwrap_or(fallback),
                id: record.id.clone(),
                trace,
                must_be_new,
                sequel: Sequel {
                    replaces: request.replaces.clone(),
                    now: request.now.and_then(|time| time.try_into().ok()),
                    starts_from: request.starts_from.clone(),
                    customer: request.customer.clone(),
                },
                options: request.options.unwrap_or_default(),
                max_rounds: request.max_rounds(),
                airline_case: request.airline_case_id,
                provider_case: request.provider_case_id,
                began,
                deadline: solving.deadline(began),
            };
            let report = |round, _: &_| sender.send_modify(|progress| progress.rounds.push(round));
            let ending = match peers {
                Ok(_) => negotiation.run(cancel.cancelled(), report).await,
                Err(status) => Err(status),
            };
            if let Ok(Ending { conclusion, .. }) = &ending {
                (record.rounds, record.outcome) = (conclusion.rounds, conclusion.outcome());
            }
            let mut end = ending.map(|ending| agreement(&ending));
            record.state = Stored::new(sender.borrow().rounds.clone(), &end).encode_to_vec();
            let mut at_hand = at_hand.lock().await;
            match store.update(&record, None).await {
                Ok(_) => drop(at_hand.remove(&record.id)),
                Err(status) => end = end.and(Err(status)),
            }
            if let Err(status) = &end {
                error!(party = PARTY, negotiation = record.id, error = status.message(), "failed");
            }
            sender.send_modify(|progress| progress.end = Some(end));
        });
        Ok(run)
    }

    /// One of `client`'s negotiations.
    pub(super) async fn find(&self, client: &str, id: &str) -> Result<Run, Status> {
        let mut at_hand = self.at_hand.lock().await;
        let record = self.store.read(id, client).await?;
        self.run_of(&mut at_hand, record)
    }

    /// Waits for its task to close it at both companies, which must not happen to a later one of this id.
    pub(super) async fn delete(&self, client: &str, id: &str) -> Result<(), Status> {
        loop {
            let mut at_hand = self.at_hand.lock().await;
            self.store.read(id, client).await?;
            let Some(mut run) = at_hand.get(id).filter(|run| run.is_running()).cloned() else {
                at_hand.remove(id);
                return self.store.delete(id, client).await;
            };
            drop(at_hand);
            run.cancel.cancel();
            let _ = run.next_after(usize::MAX).await;
        }
    }
}

fn taken(id: &str) -> Status {
    Status::already_exists(format!(
        "negotiation {id} was started by another client, or with other content"
    ))
}

pub(super) fn unreadable(_: prost::DecodeError) -> Status {
    Status::data_loss("the stored negotiation cannot be read")
}

fn agreement(ending: &Ending) -> wire::Agreement {
    let agreed = ending.agreed.as_ref();
    wire::Agreement {
        conclusion: Some(ending.conclusion),
        proposal: agreed.map(|agreed| (&agreed.proposal).into()),
        answer: agreed.map(|agreed| agreed.answer.to_wire(&agreed.proposal)),
        payments: agreed.iter().flat_map(|agreed| &agreed.payments).map(Into::into).collect(),
    }
}
