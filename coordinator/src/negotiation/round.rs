//! One round: a proposal, the exchange of times until they settle, and every company's verdict.

use std::{
    collections::{BTreeMap, HashMap},
    time::Instant,
};

use futures_util::future::try_join_all;
use tailpact_proto::{
    airline::v1 as airline,
    coordinator::v1::{Round, Verdict},
    exchange::v1::{self as exchange, Proposal},
    provider::v1 as provider,
};
use tailpact_service_runtime::MAX_EXCHANGES;
use tailpact_shared_model::{Answer, Minute, Payment, Reply, Stake, WorkOrder, WorkOutlook};
use tonic::{Code, Status};
use tracing::warn;

use super::{Negotiation, PARTY, Sequel, peers::Provider, shares::Opened};

/// After so many exchanges the provider holds its staffing still. Its best reply changes the
/// arrivals that it was a reply to, and could otherwise go round in a circle.
pub(super) const RESTAFFING_EXCHANGES: u32 = 8;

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
    /// Once it stands.
    pub(crate) payments: Vec<Payment>,
}

pub(super) struct Played {
    pub(super) record: Round,
    pub(super) settled: Settled,
    /// A time limit held one of its searches below its default effort.
    pub(super) cut_short: bool,
}

/// What holds for all rounds, as far as it is known when one begins.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) opened: &'a Opened,
    pub(super) now: Option<Minute>,
    /// The first round that stands is followed by the told-once plan.
    pub(super) tells_once: bool,
    /// As the airline said when it was opened.
    pub(super) airline_bargains: bool,
    pub(super) airline_allows_payments: bool,
}

/// With both plans held still, each exchange puts right the earliest time that was wrong.
pub(super) fn most_exchanges(order: &WorkOrder) -> u32 {
    (RESTAFFING_EXCHANGES + 2 * order.visits.len() as u32 + 2).min(MAX_EXCHANGES)
}

impl Negotiation {
    pub(super) async fn play(
        &self,
        round: u32,
        (standing_round, payments): (u32, &[Payment]),
        before: Option<&Settled>,
        setting: Setting<'_>,
    ) -> Result<Played, Status> {
        let Setting { opened, now, tells_once, .. } = setting;
        let airline = &self.peers.airline;
        let request = airline::ProposeRequest {
            negotiation_id: self.id.clone(),
            round,
            time_limit_seconds: self.share(if round <= 2 { LONG_SEARCH } else { SHORT_SEARCH }),
            time_left_seconds: self.share(1.0),
            provider_stations: opened.stations(),
            providers: if round == 1 { opened.market().to_vec() } else { Vec::new() },
            provider_reads_work_packages: opened.read_work_packages,
            starts_from: if round == 1 { self.sequel.starts_from.clone() } else { String::new() },
        };
        let proposed = airline
            .call(self, request, async |mut client, request| client.propose(request).await)
            .await?;
        let proposal: WorkOrder = airline.validate(proposed.proposal.unwrap_or_default())?;
        if !proposal.is_plain() && !opened.read_work_packages {
            return Err(airline.broke_protocol(
                "it proposed work that this provider would take for plain checks",
            ));
        }
        let chose = proposed.chose_providers;
        if round == 1 && !chose && opened.leave_a_choice() {
            warn!(
                party = PARTY,
                negotiation = self.id,
                "this airline heeds no prices and chooses no providers; each station's work goes to the first that works there"
            );
        }
        let allotted =
            |order| opened.allotted(order, chose).map_err(|how| airline.broke_protocol(how));
        let (mut settled, exchanges, mut cut_short) = self
            .settle((round, standing_round, payments), now, allotted(proposal)?, allotted)
            .await?;

        let reviews = self
            .peers
            .providers
            .iter()
            .map(|provider| self.review(provider, (round, setting), &settled.proposal));
        let (followed, outlooks): (Vec<_>, Vec<_>) =
            try_join_all(reviews).await?.into_iter().unzip();
        let refusals = settled.answer.to_wire(&settled.proposal).refusals;
        let accepted = followed.iter().all(|review| review.accepts) && refusals.is_empty();
        let review = |(response, outlook): (&provider::ReviewResponse, &WorkOutlook)| {
            airline::ProviderReview {
                accepts: response.accepts,
                outlook: Some(outlook.into()),
                stake: response.stake,
            }
        };
        let request = airline::ReviewRequest {
            negotiation_id: self.id.clone(),
            round,
            provider_accepts: accepted,
            outlook: (!chose).then(|| opened.joined(&outlooks)),
            stake: followed
                .first()
                .filter(|_| !chose && followed.len() == 1)
                .and_then(|review| review.stake),
            reviews: followed.iter().zip(&outlooks).filter(|_| chose).map(review).collect(),
        };
        let led = airline
            .call(self, request, async |mut client, request| client.review(request).await)
            .await?;
        if led.stands {
            settled.payments = self.payments(led.payments)?;
        }
        let is_content = |(provider, review): (&Provider, &provider::ReviewResponse)| {
            let stake = Stake::try_from(review.stake.unwrap_or_default()).unwrap_or_default();
            stake.allows(review.accepts, provider.paid(&settled.payments))
        };
        let accepted =
            refusals.is_empty() && self.peers.providers.iter().zip(&followed).all(is_content);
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
        if verdict == Verdict::Stands && standing_round == 0 && tells_once {
            cut_short |= self.tell_once(allotted).await?;
        }
        let declining = self
            .peers
            .providers
            .iter()
            .zip(&followed)
            .filter(|(_, review)| verdict == Verdict::Declined && !review.accepts);
        let record = Round {
            round,
            verdict: verdict.into(),
            airline_changed: led.plan_changed,
            provider_changed: followed.iter().any(|review| review.plan_changed),
            declined_by: declining
                .map(|(provider, _)| provider.name.clone())
                .filter(|name| !name.is_empty())
                .collect(),
            exchanges,
            refusals,
            elapsed_seconds: self.began.elapsed().as_millis() as f64 / 1000.0,
            ..settled.changes_since(before)
        };
        Ok(Played { record, settled, cut_short: proposed.cut_short || cut_short })
    }

    /// At most one for each provider.
    fn payments(&self, given: Vec<exchange::Payment>) -> Result<Vec<Payment>, Status> {
        let (airline, mut payments) = (&self.peers.airline, Vec::<Payment>::new());
        for payment in given {
            if !self.peers.has_provider(&payment.provider)
                || payments.iter().any(|other| other.provider == payment.provider)
            {
                return Err(
                    airline.broke_protocol("it named a payment for no provider, or two for one")
                );
            }
            payments.push(airline.validate(payment)?);
        }
        Ok(payments)
    }

    async fn review(
        &self,
        provider: &Provider,
        (round, setting): (u32, Setting<'_>),
        order: &WorkOrder,
    ) -> Result<(provider::ReviewResponse, WorkOutlook), Status> {
        let request = provider::ReviewRequest {
            negotiation_id: self.id.clone(),
            round,
            provider: provider.name.clone(),
            airline_bargains: setting.airline_bargains,
            airline_allows_payments: setting.airline_allows_payments,
        };
        let mut followed = provider
            .peer
            .call(self, request, async |mut client, request| client.review(request).await)
            .await?;
        // Passing on what was validated drops any field that the protocol does not have.
        let outlook: WorkOutlook =
            provider.peer.validate(followed.outlook.take().unwrap_or_default())?;
        followed.stake = followed
            .stake
            .map(|stake| provider.peer.validate::<_, Stake>(stake))
            .transpose()?
            .map(Into::into);
        // One of several replicas may be older than the one that answered Open.
        if !order.is_plain()
            && !order.enquiries.is_empty()
            && outlook.work.len() != outlook.outlook.0.len()
        {
            return Err(provider
                .peer
                .broke_protocol("it said that it reads work packages, but quoted no enquiry"));
        }
        Ok((followed, outlook))
    }

    /// Each provider is asked for its own share of `order`. Also returns whether time cut a search short.
    pub(super) async fn answer<'a, F: Future<Output = Result<provider::AnswerResponse, Status>>>(
        &'a self,
        order: &WorkOrder,
        ask: impl Fn(&'a Provider, Proposal) -> F,
    ) -> Result<(Answer, bool), Status> {
        let shares = Vec::from_iter(
            self.peers.providers.iter().map(|provider| (provider, order.share_of(&provider.name))),
        );
        let calls =
            Vec::from_iter(shares.iter().map(|(provider, share)| ask(provider, share.into())));
        let answered = try_join_all(calls).await?;
        if answered.iter().all(|answer| answer.replaces_nothing) {
            return Err(Status::not_found(format!(
                "no provider has a booking {:?} to replace",
                self.sequel.replaces
            )));
        }
        let (cut_short, mut replies) =
            (answered.iter().any(|answer| answer.cut_short), BTreeMap::new());
        for ((provider, share), answered) in shares.iter().zip(answered) {
            let answer: Answer =
                provider.peer.validate((answered.answer.unwrap_or_default(), &share.proposal))?;
            let signed = answer.0.into_iter().map(|reply| match reply {
                Reply::Refused(reason) => Reply::Refused(provider.says(&reason)),
                ready => ready,
            });
            replies.extend(order.visits_of(&provider.name).zip(signed));
        }
        Ok((Answer(replies.into_values().collect()), cut_short))
    }

    async fn ask(
        &self,
        provider: &Provider,
        request: provider::AnswerRequest,
    ) -> Result<provider::AnswerResponse, Status> {
        let send = |request| {
            provider
                .peer
                .call(self, request, async |mut client, request| client.answer(request).await)
        };
        match send(request.clone()).await {
            // The call that is being repeated may be that of a release which passed on no company's now.
            Err(status)
                if status.code() == Code::AlreadyExists
                    && request.now.is_some()
                    && self.sequel.now.is_none() =>
            {
                send(provider::AnswerRequest { now: None, ..request }).await
            }
            answered => answered,
        }
    }

    /// Also returns the number of exchanges, and whether time cut a search short.
    async fn settle(
        &self,
        (round, standing_round, payments): (u32, u32, &[Payment]),
        now: Option<Minute>,
        mut proposal: WorkOrder,
        allotted: impl Fn(WorkOrder) -> Result<WorkOrder, Status>,
    ) -> Result<(Settled, u32, bool), Status> {
        let airline = &self.peers.airline;
        let most = most_exchanges(&proposal);
        let mut cut_short = false;
        for exchange in 1..=most {
            let (sequel, other_providers) = match (round, exchange) {
                (1, 1) => (Sequel { now, ..self.sequel.clone() }, self.peers.other_providers()),
                _ => (Sequel::default(), 0),
            };
            let request = provider::AnswerRequest {
                negotiation_id: self.id.clone(),
                round,
                exchange,
                proposal: None,
                other_providers,
                standing_round,
                payment: 0.0,
                hold_staffing: exchange > RESTAFFING_EXCHANGES,
                replaces: sequel.replaces,
                customer: sequel.customer,
                now: sequel.now.map(Into::into),
                time_limit_seconds: self.share(if round == 1 {
                    FIRST_STAFFING
                } else {
                    LATER_STAFFING
                }),
            };
            let ask = |provider, share| {
                let payment = Provider::paid(provider, payments).amount();
                self.ask(
                    provider,
                    provider::AnswerRequest { proposal: Some(share), payment, ..request.clone() },
                )
            };
            let (answer, was_cut_short) = self.answer(&proposal, ask).await?;
            cut_short |= was_cut_short;
            let request = airline::RetimeRequest {
                negotiation_id: self.id.clone(),
                round,
                exchange,
                answer: Some(answer.to_wire(&proposal)),
            };
            let retimed = airline
                .call(self, request, async |mut client, request| client.retime(request).await)
                .await?;
            let retimed = allotted(airline.validate(retimed.proposal.unwrap_or_default())?)?;
            if retimed == proposal {
                return Ok((
                    Settled { proposal, answer, payments: Vec::new() },
                    exchange,
                    cut_short,
                ));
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
    pub(super) fn share(&self, fraction: f64) -> Option<f64> {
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
