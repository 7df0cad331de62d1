//! What the coordinator calls.

use tailpact_checker::Unsound;
use tailpact_proto::exchange::v1::{PlannedDays, Proposal};
use tailpact_proto::provider::v1::{self as wire, negotiation_service_server::NegotiationService};
use tailpact_service_runtime::{
    Call, Reply, Setting, Step, from_client, invalid, reply, required, time_limit,
};
use tailpact_shared_model::{Faults, Money, Payment, Stake};
use tonic::{Request, Status};
use tracing::{error, info};

use super::{
    PARTY, Service,
    audit::audit,
    booking::check_customer,
    log::{log_round, warn_of_rosters},
};
use crate::{
    customers,
    negotiation::{self, Airline, OutOfOrder, Side},
};

impl From<OutOfOrder> for Status {
    fn from(error: OutOfOrder) -> Self {
        Self::failed_precondition(error.0)
    }
}

fn payment(amount: f64) -> Result<Money, Status> {
    let mut faults = Faults::default();
    let amount = Payment::read_amount(amount, "payment", &mut faults);
    faults.or(amount).map_err(invalid)
}

/// They are left out of what a repeated call is known by, since an earlier release's coordinator did not pass them on.
pub(super) fn take_days(proposal: &mut Option<Proposal>) -> Option<PlannedDays> {
    proposal.as_mut()?.planned_days.take()
}

#[tonic::async_trait]
impl NegotiationService for Service {
    async fn open(&self, request: Request<wire::OpenRequest>) -> Reply<wire::OpenResponse> {
        let (client, mut request) = from_client(request);
        // It is left out of what a repeated call is known by, since an earlier release's coordinator did not send it.
        let (customer, mut faults) = (std::mem::take(&mut request.customer), Faults::default());
        check_customer(&customer, &mut faults);
        faults.or(()).map_err(invalid)?;
        let id = &request.negotiation_id;
        self.journal.open(client.clone(), id, &request.case_id, request.options, &request).await?;
        let stored_as = self.journal.opened(&client, id).await?.id;
        if stored_as != *id {
            info!(
                party = PARTY,
                provider = self.name,
                negotiation = id,
                stored_as,
                "another client has this id"
            );
        }
        let (problem, _) = self.journal.progress(&stored_as).await?;
        let terms =
            customers::entitled(&problem.case, &client, &customer).map_or("", |terms| &terms.name);
        if !problem.case.customers.is_empty() {
            let terms = if terms.is_empty() { "the usual ones" } else { terms };
            info!(party = PARTY, provider = self.name, negotiation = id, customer, terms, "terms");
        }
        let problem = problem.amended(terms, &[]).map_err(invalid)?;
        reply(wire::OpenResponse {
            stations: problem.stations.iter().map(|station| station.airport.clone()).collect(),
            reads_work_packages: true,
            prices: problem.prices.to_wire(),
            now: problem.now.map(Into::into),
        })
    }

    async fn answer(&self, request: Request<wire::AnswerRequest>) -> Reply<wire::AnswerResponse> {
        let (client, mut request) = from_client(request);
        let limit = time_limit("time_limit_seconds", request.time_limit_seconds.take())?;
        let (round, exchange) = (request.round, request.exchange);
        let customer = std::mem::take(&mut request.customer);
        let found = match (round, exchange) {
            (1, 1) => Some(self.surroundings(&client, &request, customer).await?),
            _ => None,
        };
        let (id, payment) = (request.negotiation_id.clone(), payment(request.payment)?);
        let days = take_days(&mut request.proposal);
        let call = Call::new(client, &id, Step::Answer { round, exchange }, &request, limit);
        request.proposal.iter_mut().for_each(|proposal| proposal.planned_days = days);
        let answer = move |side: &mut Side, setting: &Setting<Side>| {
            let replaces_nothing = found
                .as_ref()
                .is_some_and(|found| found.replaces.is_empty() && !request.replaces.is_empty());
            found.into_iter().for_each(|found| side.surroundings = found);
            let mut request = negotiation::Request {
                round,
                exchange,
                proposal: required("proposal", request.proposal)?,
                standing_round: request.standing_round,
                payment,
                hold_staffing: request.hold_staffing,
            };
            let case = side.surroundings.case(setting.problem)?;
            if !case.steers() {
                request.proposal.late_price = 0.0;
            }
            if (round, exchange) == (1, 1) {
                warn_of_rosters(&case, &request.proposal);
            }
            let staffing = side.answer(&case, request, setting.solving.into(), setting.budget)?;
            Ok((
                wire::AnswerResponse {
                    answer: Some(staffing.answer.to_wire(&staffing.proposal)),
                    cut_short: setting.budget.was_cut_short(),
                    replaces_nothing,
                },
                (),
            ))
        };
        reply(self.journal.step(call, answer).await?.0)
    }

    async fn review(&self, request: Request<wire::ReviewRequest>) -> Reply<wire::ReviewResponse> {
        let (client, mut request) = from_client(request);
        let (id, round) = (request.negotiation_id.clone(), request.round);
        let name = Some(std::mem::take(&mut request.provider))
            .filter(|name| Faults::default().name("provider", name));
        let name = name.or(self.name.clone());
        let airline = Airline {
            bargains: std::mem::take(&mut request.airline_bargains),
            allows_payments: std::mem::take(&mut request.airline_allows_payments),
        };
        let call =
            Call::new(client, &request.negotiation_id, Step::Review { round }, &request, None);
        let provider = name.clone();
        let review = move |side: &mut Side, setting: &Setting<Side>| {
            let case = side.surroundings.case(setting.problem)?;
            let unsound = side
                .under_review()
                .and_then(|staffing| audit(&case, &side.surroundings, staffing).err());
            if let Some(unsound) = &unsound {
                error!(
                    party = PARTY,
                    provider,
                    negotiation = id,
                    round,
                    causes = unsound.to_string(),
                    "plan withheld"
                );
                // With an earlier plan to fall back on, the negotiation goes on.
                if side.standing.is_none() {
                    return Err(Status::internal(format!(
                        "{}; the provider's log has more",
                        Unsound::SUMMARY
                    )));
                }
            }
            let review = side.review(&case, (round, airline), unsound.is_none())?;
            let outlook = Some((&review.outlook).into());
            Ok((
                wire::ReviewResponse {
                    accepts: review.accepts,
                    plan_changed: review.plan_changed,
                    stake: Some(review.stake)
                        .filter(|&stake| stake != Stake::default())
                        .map(Into::into),
                    outlook,
                },
                review,
            ))
        };
        let (response, committed) = self.journal.step(call, review).await?;
        committed
            .inspect(|review| log_round(name.as_deref(), &request.negotiation_id, round, review));
        reply(response)
    }

    async fn close(&self, request: Request<wire::CloseRequest>) -> Reply<wire::CloseResponse> {
        let (client, request) = from_client(request);
        let (conclusion, payment) =
            (request.conclusion.unwrap_or_default(), payment(request.payment)?);
        let call =
            Call::new(client, &request.negotiation_id, Step::Close(conclusion), &request, None);
        let close = move |side: &mut Side, _: &Setting<Side>| {
            Ok((
                wire::CloseResponse {},
                side.close(conclusion.rounds, conclusion.agreed_round, payment)?,
            ))
        };
        reply(self.journal.step(call, close).await?.0)
    }
}
