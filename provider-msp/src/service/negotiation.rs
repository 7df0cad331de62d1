//! What the coordinator calls.

use tailpact_proto::provider::v1::{self as wire, negotiation_service_server::NegotiationService};
use tailpact_service_runtime::{
    Call, Reply, Setting, Step, from_client, log_visits, reply, required, time_limit,
};
use tonic::{Request, Status};
use tracing::info;

use super::{PARTY, Service, costs};
use crate::negotiation::{self, OutOfOrder, Review, Side};

impl From<OutOfOrder> for Status {
    fn from(error: OutOfOrder) -> Self {
        Self::failed_precondition(error.0)
    }
}

#[tonic::async_trait]
impl NegotiationService for Service {
    async fn open(&self, request: Request<wire::OpenRequest>) -> Reply<wire::OpenResponse> {
        let (client, request) = from_client(request);
        self.journal
            .open(client, &request.negotiation_id, &request.case_id, request.options, &request)
            .await?;
        let (problem, _) = self.journal.progress(&request.negotiation_id).await?;
        reply(wire::OpenResponse {
            stations: problem.stations.iter().map(|station| station.airport.clone()).collect(),
            reads_work_packages: true,
            prices: problem.prices.to_wire(),
        })
    }

    async fn answer(&self, request: Request<wire::AnswerRequest>) -> Reply<wire::AnswerResponse> {
        let (client, mut request) = from_client(request);
        let limit = time_limit("time_limit_seconds", request.time_limit_seconds.take())?;
        let (round, exchange) = (request.round, request.exchange);
        let found = match (round, exchange) {
            (1, 1) => Some(self.surroundings(&client, &request).await?),
            _ => None,
        };
        let call = Call::new(
            client,
            &request.negotiation_id,
            Step::Answer { round, exchange },
            &request,
            limit,
        );
        let answer = move |side: &mut Side, setting: &Setting<Side>| {
            let replaces_nothing =
                found.as_ref().is_some_and(|found| found.replaces != request.replaces);
            found.into_iter().for_each(|found| side.surroundings = found);
            let request = negotiation::Request {
                round,
                exchange,
                proposal: required("proposal", request.proposal)?,
                standing_round: request.standing_round,
                hold_staffing: request.hold_staffing,
            };
            let staffing =
                side.answer(setting.problem, request, setting.solving.into(), setting.budget)?;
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
        let (client, request) = from_client(request);
        let round = request.round;
        let call =
            Call::new(client, &request.negotiation_id, Step::Review { round }, &request, None);
        let review = move |side: &mut Side, setting: &Setting<Side>| {
            let review = side.review(setting.problem, round)?;
            let outlook = Some((&review.outlook).into());
            Ok((
                wire::ReviewResponse {
                    accepts: review.accepts,
                    plan_changed: review.plan_changed,
                    outlook,
                },
                review,
            ))
        };
        let (response, committed) = self.journal.step(call, review).await?;
        committed.inspect(|review| log_round(&request.negotiation_id, round, review));
        reply(response)
    }

    async fn close(&self, request: Request<wire::CloseRequest>) -> Reply<wire::CloseResponse> {
        let (client, request) = from_client(request);
        let conclusion = request.conclusion.unwrap_or_default();
        let call =
            Call::new(client, &request.negotiation_id, Step::Close(conclusion), &request, None);
        let close = move |side: &mut Side, _: &Setting<Side>| {
            Ok((wire::CloseResponse {}, side.close(conclusion.rounds, conclusion.agreed_round)?))
        };
        reply(self.journal.step(call, close).await?.0)
    }
}

fn log_round(negotiation: &str, round: u32, review: &Review) {
    let staffing = &review.staffing;
    let costs = costs(staffing.costs, review.income);
    info!(
        party = PARTY,
        negotiation,
        round,
        accepts = review.accepts,
        plan_changed = review.plan_changed,
        visits = staffing.assignments.len(),
        refused = staffing.assignments.iter().filter(|assigned| assigned.is_none()).count(),
        labour_cost = costs.labour_cost,
        late_cost = costs.late_cost,
        provider_cost = costs.provider_cost,
        income = Some(costs.income).filter(|&income| income > 0.0),
        "round"
    );
    log_visits(PARTY, negotiation, round, &staffing.proposal, &staffing.answer);
}
