//! What the coordinator calls.

use tailpact_proto::provider::v1::{self as wire, negotiation_service_server::NegotiationService};
use tailpact_service_runtime::{
    Budget, Call, Reply, Step, log_visits, reply, required, time_limit,
};
use tonic::{Request, Status};
use tracing::info;

use super::{PARTY, Service};
use crate::negotiation::{self, OutOfOrder, Review, Side};

impl From<OutOfOrder> for Status {
    fn from(error: OutOfOrder) -> Self {
        Self::failed_precondition(error.0)
    }
}

#[tonic::async_trait]
impl NegotiationService for Service {
    async fn open(&self, request: Request<wire::OpenRequest>) -> Reply<wire::OpenResponse> {
        let request = request.get_ref();
        let solving = self.solving.with(request.options)?;
        let begin = || Ok(Side::new(self.cases.get(&request.case_id)?, solving));
        self.journal.open(&request.negotiation_id, request, solving, begin)?;
        reply(wire::OpenResponse {})
    }

    async fn answer(&self, request: Request<wire::AnswerRequest>) -> Reply<wire::AnswerResponse> {
        let mut request = request.into_inner();
        let limit = time_limit("time_limit_seconds", request.time_limit_seconds.take())?;
        let (round, exchange) = (request.round, request.exchange);
        let call =
            Call::new(&request.negotiation_id, Step::Exchange { round, exchange }, &request, limit);
        let answer = move |side: &mut Side, budget: &Budget| {
            let request = negotiation::Request {
                round,
                exchange,
                proposal: required("proposal", request.proposal)?,
                standing_round: request.standing_round,
                hold_staffing: request.hold_staffing,
            };
            let staffing = side.answer(request, budget)?;
            let answer = Some(staffing.answer.to_wire(&staffing.proposal));
            Ok(wire::AnswerResponse { answer })
        };
        reply(self.journal.step(call, answer).await?)
    }

    async fn review(&self, request: Request<wire::ReviewRequest>) -> Reply<wire::ReviewResponse> {
        let request = request.into_inner();
        let round = request.round;
        let call = Call::new(&request.negotiation_id, Step::Review { round }, &request, None);
        let review = move |side: &mut Side, _: &Budget| {
            let review = side.review(round)?;
            log_round(&request.negotiation_id, round, &review);
            Ok(wire::ReviewResponse {
                accepts: review.accepts,
                plan_changed: review.plan_changed,
                outlook: Some((&review.outlook).into()),
            })
        };
        reply(self.journal.step(call, review).await?)
    }

    async fn close(&self, request: Request<wire::CloseRequest>) -> Reply<wire::CloseResponse> {
        let request = request.into_inner();
        let close = |side: &mut Side, agreed| Ok(side.note_standing(agreed)?);
        self.journal.close(&request.negotiation_id, request.conclusion, close).await?;
        reply(wire::CloseResponse {})
    }
}

fn log_round(negotiation: &str, round: u32, review: &Review) {
    let staffing = &review.staffing;
    let costs = wire::Costs::from(staffing.costs);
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
        "round"
    );
    log_visits(PARTY, negotiation, round, &staffing.proposal, &staffing.answer);
}
