//! The negotiation loop. It sees the services only through gRPC.

mod addresses;
mod booking;
mod ends;
mod now;
mod peers;
mod round;
mod shares;
mod told_once;

use std::{future::pending, pin::pin, time::Instant};

use tailpact_proto::{
    coordinator::v1::{Round, Verdict},
    exchange::v1::{Conclusion, Outcome, SolveOptions},
};
use tailpact_service_runtime::{Progress, Trace, log_visits};
use tokio::time::sleep_until;
use tonic::Status;
use tracing::{Instrument, info, warn};

pub(crate) use addresses::{PeerArgs, ProviderArgs};
pub(crate) use booking::Sequel;
#[cfg(test)]
pub(crate) use peers::Line;
pub(crate) use peers::Peers;
pub(crate) use round::Settled;
use round::{Played, Setting};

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
    /// Fail if the airline already holds rounds under this id. They would be somebody else's.
    pub(crate) must_be_new: bool,
    pub(crate) options: SolveOptions,
    pub(crate) sequel: Sequel,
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
        self.rounds(cancelled, until(self.deadline), report).instrument(self.trace().span()).await
    }

    fn trace(&self) -> Trace {
        self.trace.clone().unwrap_or_else(|| Trace::of_negotiation(&self.id))
    }

    /// The coordinator keeps nothing. To resume, it makes the same calls again, and the services
    /// give their stored replies until it reaches the point where it stopped.
    ///
    /// Nothing stops it short of the rounds that the airline has reviewed, and the airline refuses a close
    /// that would lose one. So all companies end on the same round, and on the last that stood.
    pub(crate) async fn rounds(
        &self,
        cancelled: impl Future<Output = ()>,
        out_of_time: impl Future<Output = ()>,
        mut report: impl FnMut(Round, &Settled),
    ) -> Result<Ending, Status> {
        let mut held = self.open_airline().await?;
        if self.must_be_new && (held.rounds > 0 || held.conclusion.is_some()) {
            let message = format!(
                "the companies hold an earlier negotiation {}; choose another id, or delete it \
                 there",
                self.id
            );
            return Err(Status::already_exists(message));
        }
        let opened = self.open_providers().await?;
        // One that has ended is only told again, as it went.
        let now = match self.agreed_now(&held, &opened) {
            Err(_) if held.conclusion.is_some() => self.sequel.now,
            agreed => agreed?,
        };
        let (mut cancelled, mut out_of_time) = (pin!(cancelled), pin!(out_of_time));
        let (mut conclusion, mut stop) = (Conclusion::default(), None);
        let (mut agreed, mut last): (Option<Settled>, Option<Settled>) = (None, None);
        let (mut at_rest, mut cut_short) = (false, false);
        let outcome = loop {
            let catching_up =
                conclusion.rounds < held.conclusion.map_or(held.rounds, |closed| closed.rounds);
            let payments = agreed.as_ref().map_or(&[][..], |agreed| &agreed.payments);
            let end = match held.conclusion {
                Some(closed) => Some(closed.outcome()),
                None if at_rest => {
                    Some(if cut_short { Outcome::TimeLimit } else { Outcome::Equilibrium })
                }
                None if conclusion.rounds >= self.max_rounds => Some(Outcome::RoundLimit),
                None => stop,
            };
            if let Some(outcome) = end.filter(|_| !catching_up) {
                conclusion.set_outcome(outcome);
                match self.close(held.conclusion.unwrap_or(conclusion), payments).await {
                    Ok(()) => break outcome,
                    Err(status) => held = self.moved_on(held, status).await?,
                }
                continue;
            }
            let round = conclusion.rounds + 1;
            Progress::note_round(round);
            let played = {
                let tells_once = held.conclusion.is_none() && stop != Some(Outcome::Cancelled);
                let setting = Setting {
                    opened: &opened,
                    now,
                    tells_once,
                    airline_bargains: held.bargains,
                    airline_allows_payments: held.allows_payments,
                };
                let mut playing = pin!(self.play(
                    round,
                    (conclusion.agreed_round, payments),
                    last.as_ref(),
                    setting
                ));
                loop {
                    tokio::select! {
                        biased;
                        () = &mut cancelled, if stop.is_none() => stop = Some(Outcome::Cancelled),
                        // Until a proposal stands there is nothing to end with, so that much is always finished.
                        () = &mut out_of_time, if stop.is_none() && agreed.is_some() => stop = Some(Outcome::TimeLimit),
                        played = &mut playing => break Some(played),
                    }
                    if !catching_up {
                        break None;
                    }
                }
            };
            let Played { record, settled, cut_short: round_cut_short } = match played {
                Some(Ok(played)) => played,
                Some(Err(status)) => {
                    held = self.moved_on(held, status).await?;
                    continue;
                }
                None => continue,
            };
            self.log(&record, &settled);
            let stands = record.verdict() == Verdict::Stands;
            at_rest = stands
                && !record.airline_changed
                && !record.provider_changed
                && last.as_ref() == Some(&settled);
            (conclusion.rounds, cut_short) = (round, cut_short || round_cut_short);
            held.rounds = held.rounds.max(round);
            if stands {
                (conclusion.agreed_round, agreed) = (round, Some(settled.clone()));
            }
            report(record, &settled);
            last = Some(settled);
        };
        if agreed.is_none() && outcome != Outcome::Cancelled {
            let who = if self.peers.other_providers() > 0 {
                "the providers together"
            } else {
                "the provider"
            };
            let message = format!("{who} accepted no proposal in {} rounds", conclusion.rounds);
            return Err(Status::failed_precondition(message));
        }
        let (status, rounds) = (status_name(outcome), conclusion.rounds);
        info!(party = PARTY, negotiation = self.id, status, rounds, "ended");
        Ok(Ending { conclusion, agreed })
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
            payment =
                Some(settled.payments.iter().map(|payment| payment.amount.amount()).sum::<f64>())
                    .filter(|_| !settled.payments.is_empty()),
            declined_by = Some(record.declined_by.join(", ")).filter(|names| !names.is_empty()),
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
