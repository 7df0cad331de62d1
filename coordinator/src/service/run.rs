//! One negotiation of the served coordinator, as its callers follow it and as its end is stored.

use prost::Message;
use tailpact_proto::coordinator::v1::{self as wire, watch_negotiation_response::Event};
use tokio::sync::watch;
use tokio_util::sync::CancellationToken;
use tonic::Status;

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

/// The state of one that has ended or failed, as schema 1 holds it. Otherwise the state is empty.
#[derive(Message)]
pub(super) struct Stored {
    #[prost(message, repeated, tag = "1")]
    rounds: Vec<wire::Round>,
    #[prost(message, optional, tag = "2")]
    agreement: Option<wire::Agreement>,
    #[prost(string, tag = "3")]
    failure: String,
    #[prost(int32, tag = "4")]
    code: i32,
}

impl Stored {
    pub(super) fn new(rounds: Vec<wire::Round>, end: &Result<wire::Agreement, Status>) -> Self {
        match end {
            Ok(agreement) => Self { rounds, agreement: Some(agreement.clone()), ..Self::default() },
            Err(status) => Self {
                rounds,
                agreement: None,
                failure: status.message().to_owned(),
                code: status.code().into(),
            },
        }
    }
}

impl From<Stored> for Run {
    fn from(stored: Stored) -> Self {
        let end = stored.agreement.ok_or_else(|| Status::new(stored.code.into(), stored.failure));
        Self {
            progress: watch::channel(Progress { rounds: stored.rounds, end: Some(end) }).1,
            cancel: CancellationToken::new(),
        }
    }
}

impl Run {
    pub(super) fn failure(&self) -> Option<Status> {
        self.progress.borrow().end.clone()?.err()
    }

    pub(super) fn is_running(&self) -> bool {
        self.progress.borrow().end.is_none() && self.progress.has_changed().is_ok()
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
