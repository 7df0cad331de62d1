//! The negotiation loop. It sees the two services only through gRPC.

mod peers;
mod round;

use std::{future::pending, pin::pin, time::Instant};

use tailpact_proto::{
    airline::v1 as airline,
    coordinator::v1::{Round, Verdict},
    exchange::v1::{Conclusion, Outcome, SolveOptions},
    provider::v1 as provider,
};
use tailpact_service_runtime::{Progress, Trace, log_visits};
use tokio::time::sleep_until;
use tonic::Status;
use tracing::{Instrument, info, warn};

pub(crate) use peers::{PeerArgs, Peers};
pub(crate) use round::Settled;

pub(crate) const PARTY: &str = "coordinator";
pub(crate) const DEFAULT_ROUNDS: u32 = 50;

pub(crate) struct Negotiation {
    pub(crate) peers: Peers,
    pub(crate) id: String,
    /// The trace of whoever asked for it, if they had one.
    pub(crate) trace: Option<Trace>,
    /// Empty for the case that a service was started with.
    pub(crate) airline_case: String,
    pub(crate) provider_case: String,
    pub(crate) options: SolveOptions,
    pub(crate) max_rounds: u32,
    pub(crate) began: Instant,
    pub(crate) deadline: Option<Instant>,
}

pub(crate) struct Ending {
    pub(crate) conclusion: Conclusion,
    /// Absent only if it was cancelled before any proposal stood.
    pub(crate) agreed: Option<Settled>,
}

impl Negotiation {
    /// Runs until an equilibrium, a limit, or `cancelled` resolves. `report` is told of each round.
    pub(crate) async fn run(
        &self,
        cancelled: impl Future<Output = ()>,
        report: impl FnMut(Round, &Settled),
    ) -> Result<Ending, Status> {
        self.rounds(cancelled, report).instrument(self.trace().span()).await
    }

    fn trace(&self) -> Trace {
        self.trace.clone().unwrap_or_else(|| Trace::of_negotiation(&self.id))
    }

    /// The coordinator keeps nothing. To resume, it makes the same calls again, and the services
    /// give their stored replies until it reaches the point where it stopped.
    async fn rounds(
        &self,
        cancelled: impl Future<Output = ()>,
        mut report: impl FnMut(Round, &Settled),
    ) -> Result<Ending, Status> {
        let closed = self.open().await?;
        let mut cancelled = pin!(cancelled);
        let mut conclusion = Conclusion::default();
        let (mut agreed, mut last): (Option<Settled>, Option<Settled>) = (None, None);
        let outcome = loop {
            match closed {
                Some(closed) if conclusion.rounds == closed.rounds => break closed.outcome(),
                None if conclusion.rounds == self.max_rounds => break Outcome::RoundLimit,
                _ => {}
            }
            let round = conclusion.rounds + 1;
            Progress::note_round(round);
            // Until a proposal stands there is nothing to end with, so that much is always finished.
            let deadline = self.deadline.filter(|_| agreed.is_some() && closed.is_none());
            let (record, settled) = tokio::select! {
                biased;
                () = &mut cancelled, if closed.is_none() => break Outcome::Cancelled,
                () = until(deadline) => break Outcome::TimeLimit,
                played = self.play(round, conclusion.agreed_round, last.as_ref()) => played?,
            };
            self.log(&record, &settled);
            conclusion.rounds = round;
            let stands = record.verdict() == Verdict::Stands;
            let unchanged = !record.airline_changed
                && !record.provider_changed
                && last.as_ref() == Some(&settled);
            if stands {
                (conclusion.agreed_round, agreed) = (round, Some(settled.clone()));
            }
            report(record, &settled);
            last = Some(settled);
            if stands && unchanged {
                break Outcome::Equilibrium;
            }
        };
        conclusion.set_outcome(outcome);
        self.close(conclusion).await?;
        if agreed.is_none() && outcome != Outcome::Cancelled {
            let message =
                format!("the provider accepted no proposal in {} rounds", conclusion.rounds);
            return Err(Status::failed_precondition(message));
        }
        let (status, rounds) = (status_name(outcome), conclusion.rounds);
        info!(party = PARTY, negotiation = self.id, status, rounds, "ended");
        Ok(Ending { conclusion, agreed })
    }

    /// Returns the conclusion, if it was closed in an earlier run.
    async fn open(&self) -> Result<Option<Conclusion>, Status> {
        let options = Some(SolveOptions { time_limit_seconds: None, ..self.options });
        let request = airline::OpenRequest {
            negotiation_id: self.id.clone(),
            case_id: self.airline_case.clone(),
            options,
        };
        let opened = self
            .peers
            .airline
            .call(self, request, async |mut client, request| client.open(request).await)
            .await?;
        let request = provider::OpenRequest {
            negotiation_id: self.id.clone(),
            case_id: self.provider_case.clone(),
            options,
        };
        self.peers
            .provider
            .call(self, request, async |mut client, request| client.open(request).await)
            .await?;
        Ok(opened.conclusion)
    }

    async fn close(&self, conclusion: Conclusion) -> Result<(), Status> {
        let conclusion = Some(conclusion);
        let request = airline::CloseRequest { negotiation_id: self.id.clone(), conclusion };
        self.peers
            .airline
            .call(self, request, async |mut client, request| client.close(request).await)
            .await?;
        let request = provider::CloseRequest { negotiation_id: self.id.clone(), conclusion };
        self.peers
            .provider
            .call(self, request, async |mut client, request| client.close(request).await)
            .await?;
        Ok(())
    }

    fn log(&self, record: &Round, settled: &Settled) {
        let (negotiation, round) = (self.id.as_str(), record.round);
        info!(
            party = PARTY,
            negotiation,
            round,
            verdict = verdict_name(record.verdict()),
            visits = record.visits,
            visits_added = record.visits_added,
            visits_dropped = record.visits_dropped,
            dues_changed = record.dues_changed,
            ready_changed = record.ready_changed,
            airline_changed = record.airline_changed,
            provider_changed = record.provider_changed,
            exchanges = record.exchanges,
            "round"
        );
        if let Some(first) = record.refusals.first() {
            let refused = record.refusals.len();
            warn!(
                party = PARTY,
                negotiation,
                round,
                refused,
                tail = first.tail,
                reason = first.reason,
                "visits refused"
            );
        }
        log_visits(PARTY, negotiation, round, &settled.proposal, &settled.answer);
    }
}

async fn until(deadline: Option<Instant>) {
    match deadline {
        Some(deadline) => sleep_until(deadline.into()).await,
        None => pending().await,
    }
}

pub(crate) fn status_name(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Unspecified => "running",
        Outcome::Equilibrium => "equilibrium",
        Outcome::RoundLimit => "round_limit",
        Outcome::TimeLimit => "time_limit",
        Outcome::Cancelled => "cancelled",
    }
}

pub(crate) fn verdict_name(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Unspecified => "unknown",
        Verdict::Stands => "stands",
        Verdict::Withdrawn => "withdrawn",
        Verdict::Declined => "declined",
        Verdict::Refused => "refused",
    }
}
