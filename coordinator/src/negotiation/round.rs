//! One round: a proposal, the exchange of times until they settle, and both sides' verdicts.

use std::{collections::HashMap, time::Instant};

use tailpact_proto::{
    airline::v1 as airline,
    coordinator::v1::{Round, Verdict},
    provider::v1 as provider,
};
use tailpact_service_runtime::MAX_EXCHANGES;
use tailpact_shared_model::{Answer, WorkOrder, WorkOutlook};
use tonic::Status;

use super::{Negotiation, Sequel};

/// After so many exchanges the provider holds its staffing still. Its best reply changes the
/// arrivals that it was a reply to, and could otherwise go round in a circle.
const RESTAFFING_EXCHANGES: u32 = 8;

/// Shares of the time that is left, for the first two rounds and the later ones. They are for an airline
/// that does not share the time out itself.
const LONG_SEARCH: f64 = 0.35;
const SHORT_SEARCH: f64 = 0.2;
/// The provider stops by itself, so these are only caps. The first staffing can take longest and is
/// likely to be replaced. A later one that is cut short teaches the airline the wrong lesson.
const FIRST_STAFFING: f64 = 0.08;
const LATER_STAFFING: f64 = 0.3;

/// A proposal and its answer, once the times have settled.
#[derive(Clone, PartialEq)]
pub(crate) struct Settled {
    pub(crate) proposal: WorkOrder,
    pub(crate) answer: Answer,
}

pub(super) struct Played {
    pub(super) record: Round,
    pub(super) settled: Settled,
    /// A time limit held one of its searches below its default effort.
    pub(super) cut_short: bool,
}

impl Negotiation {
    pub(super) async fn play(
        &self,
        round: u32,
        standing_round: u32,
        before: Option<&Settled>,
        opened: &provider::OpenResponse,
    ) -> Result<Played, Status> {
        let (airline, provider) = (&self.peers.airline, &self.peers.provider);
        let request = airline::ProposeRequest {
            negotiation_id: self.id.clone(),
            round,
            time_limit_seconds: self.share(if round <= 2 { LONG_SEARCH } else { SHORT_SEARCH }),
            time_left_seconds: self.share(1.0),
            provider_stations: opened.stations.clone(),
            provider_reads_work_packages: opened.reads_work_packages,
            starts_from: if round == 1 { self.sequel.starts_from.clone() } else { String::new() },
        };
        let proposed = airline
            .call(self, request, async |mut client, request| client.propose(request).await)
            .await?;
        let proposal: WorkOrder = airline.validate(proposed.proposal.unwrap_or_default())?;
        if !proposal.is_plain() && !opened.reads_work_packages {
            return Err(airline.broke_protocol(
                "it proposed work that this provider would take for plain checks",
            ));
        }
        let (settled, exchanges, answer_cut_short) =
            self.settle(round, standing_round, proposal).await?;

        let request = provider::ReviewRequest { negotiation_id: self.id.clone(), round };
        let followed = provider
            .call(self, request, async |mut client, request| client.review(request).await)
            .await?;
        // Passing on what was validated drops any field that the protocol does not have.
        let outlook: WorkOutlook = provider.validate(followed.outlook.unwrap_or_default())?;
        // One of several replicas may be older than the one that answered Open.
        if !settled.proposal.is_plain()
            && !settled.proposal.enquiries.is_empty()
            && outlook.work.len() != outlook.outlook.0.len()
        {
            return Err(provider
                .broke_protocol("it said that it reads work packages, but quoted no enquiry"));
        }
        let refusals = settled.answer.to_wire(&settled.proposal).refusals;
        let accepted = followed.accepts && refusals.is_empty();
        let request = airline::ReviewRequest {
            negotiation_id: self.id.clone(),
            round,
            provider_accepts: accepted,
            outlook: Some((&outlook).into()),
        };
        let led = airline
            .call(self, request, async |mut client, request| client.review(request).await)
            .await?;
        let verdict = match (accepted, led.stands) {
            (true, true) => Verdict::Stands,
            (true, false) => Verdict::Withdrawn,
            (false, true) => {
                return Err(airline
                    .broke_protocol("it let a proposal stand that the provider did not accept"));
            }
            (false, false) if refusals.is_empty() => Verdict::Declined,
            (false, false) => Verdict::Refused,
        };
        let record = Round {
            round,
            verdict: verdict.into(),
            airline_changed: led.plan_changed,
            provider_changed: followed.plan_changed,
            exchanges,
            refusals,
            elapsed_seconds: self.began.elapsed().as_millis() as f64 / 1000.0,
            ..settled.changes_since(before)
        };
        Ok(Played { record, settled, cut_short: proposed.cut_short || answer_cut_short })
    }

    /// Also returns the number of exchanges, and whether time cut a search short.
    async fn settle(
        &self,
        round: u32,
        standing_round: u32,
        mut proposal: WorkOrder,
    ) -> Result<(Settled, u32, bool), Status> {
        let (airline, provider) = (&self.peers.airline, &self.peers.provider);
        // With both plans held still, each exchange puts right the earliest time that was wrong.
        let most = (RESTAFFING_EXCHANGES + 2 * proposal.visits.len() as u32 + 2).min(MAX_EXCHANGES);
        let mut cut_short = false;
        for exchange in 1..=most {
            let sequel =
                if (round, exchange) == (1, 1) { self.sequel.clone() } else { Sequel::default() };
            let request = provider::AnswerRequest {
                negotiation_id: self.id.clone(),
                round,
                exchange,
                proposal: Some((&proposal).into()),
                standing_round,
                hold_staffing: exchange > RESTAFFING_EXCHANGES,
                replaces: sequel.replaces,
                now: sequel.now.map(Into::into),
                time_limit_seconds: self.share(if round == 1 {
                    FIRST_STAFFING
                } else {
                    LATER_STAFFING
                }),
            };
            let answered = provider
                .call(self, request, async |mut client, request| client.answer(request).await)
                .await?;
            cut_short |= answered.cut_short;
            let answer: Answer =
                provider.validate((answered.answer.unwrap_or_default(), &proposal.proposal))?;
            let request = airline::RetimeRequest {
                negotiation_id: self.id.clone(),
                round,
                exchange,
                answer: Some(answer.to_wire(&proposal)),
            };
            let retimed = airline
                .call(self, request, async |mut client, request| client.retime(request).await)
                .await?;
            let retimed: WorkOrder = airline.validate(retimed.proposal.unwrap_or_default())?;
            if retimed == proposal {
                return Ok((Settled { proposal, answer }, exchange, cut_short));
            } else if !retimed.same_requests(&proposal) {
                return Err(airline.broke_protocol("it changed its visits within a round"));
            }
            proposal = retimed;
        }
        Err(Status::aborted(format!(
            "the times of round {round} did not settle in {most} exchanges"
        )))
    }

    /// Seconds for one call, if there is a time limit.
    fn share(&self, fraction: f64) -> Option<f64> {
        let left = self.deadline?.saturating_duration_since(Instant::now());
        Some((left.as_secs_f64() * fraction).max(0.001))
    }
}

impl Settled {
    fn changes_since(&self, before: Option<&Self>) -> Round {
        let mut earlier: HashMap<_, _> = (before.iter())
            .flat_map(|before| before.proposal.visits.iter().zip(&before.answer.0))
            .map(|(visit, reply)| {
                ((&visit.tail, &visit.station, visit.arrival), (visit.due, reply))
            })
            .collect();
        let mut round = Round { visits: self.proposal.visits.len() as u32, ..Round::default() };
        for (visit, reply) in self.proposal.visits.iter().zip(&self.answer.0) {
            match earlier.remove(&(&visit.tail, &visit.station, visit.arrival)) {
                Some((due, replied)) => {
                    round.dues_changed += u32::from(due != visit.due);
                    round.ready_changed += u32::from(replied != reply);
                }
                None => round.visits_added += 1,
            }
        }
        round.visits_dropped = earlier.len() as u32;
        round
    }
}
