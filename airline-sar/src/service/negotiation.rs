//! What the coordinator calls. Nothing private may leave through here, in errors either.

use tailpact_proto::airline::v1::{self as wire, negotiation_service_server::NegotiationService};
use tailpact_service_runtime::{
    Budget, Call, Reply, Step, invalid, log_visits, reply, required, time_limit,
};
use tailpact_shared_model::Answer;
use tonic::{Request, Status};
use tracing::{error, info};

use super::{PARTY, Service};
use crate::{
    flyability::NoPlan,
    negotiation::{Failure, Review, Side},
};

#[tonic::async_trait]
impl NegotiationService for Service {
    async fn open(&self, request: Request<wire::OpenRequest>) -> Reply<wire::OpenResponse> {
        let request = request.get_ref();
        let solving = self.solving.with(request.options)?;
        let begin = || Ok(Side::new(self.cases.get(&request.case_id)?, solving));
        self.journal.open(&request.negotiation_id, request, solving, begin)?;
        reply(wire::OpenResponse {})
    }

    async fn propose(
        &self,
        request: Request<wire::ProposeRequest>,
    ) -> Reply<wire::ProposeResponse> {
        let mut request = request.into_inner();
        let limit = time_limit("time_limit_seconds", request.time_limit_seconds.take())?;
        let round = request.round;
        let call = Call::new(&request.negotiation_id, Step::Propose { round }, &request, limit);
        let propose = move |side: &mut Side, budget: &Budget| match side.propose(round, budget) {
            Ok(trial) => Ok(wire::ProposeResponse { proposal: Some((&trial.proposal).into()) }),
            Err(Failure::NoPlan(no_plan)) if !budget.cancelled() => {
                Err(withhold(side, &request.negotiation_id, &no_plan))
            }
            Err(Failure::NoPlan(_)) => Err(Status::cancelled("the call was cancelled")),
            Err(out_of_order) => Err(out_of_order.into()),
        };
        reply(self.journal.step(call, propose).await?)
    }

    async fn retime(&self, request: Request<wire::RetimeRequest>) -> Reply<wire::RetimeResponse> {
        let request = request.into_inner();
        let (round, exchange) = (request.round, request.exchange);
        let call =
            Call::new(&request.negotiation_id, Step::Exchange { round, exchange }, &request, None);
        let retime = move |side: &mut Side, _: &Budget| {
            let proposal = &side.awaiting(round, exchange)?.proposal;
            let answer = Answer::try_from((request.answer.unwrap_or_default(), proposal));
            let trial = side.retime(answer.map_err(|faults| invalid(faults.within("answer")))?);
            Ok(wire::RetimeResponse { proposal: trial.map(|trial| (&trial.proposal).into()) })
        };
        reply(self.journal.step(call, retime).await?)
    }

    async fn review(&self, request: Request<wire::ReviewRequest>) -> Reply<wire::ReviewResponse> {
        let request = request.into_inner();
        let round = request.round;
        let call = Call::new(&request.negotiation_id, Step::Review { round }, &request, None);
        let review = move |side: &mut Side, _: &Budget| {
            let outlook = required("outlook", request.outlook)?;
            let review = side.review(round, request.provider_accepts, &outlook)?;
            log_round(&request.negotiation_id, round, &review);
            Ok(wire::ReviewResponse { stands: review.stands, plan_changed: review.plan_changed })
        };
        reply(self.journal.step(call, review).await?)
    }

    async fn close(&self, request: Request<wire::CloseRequest>) -> Reply<wire::CloseResponse> {
        let request = request.into_inner();
        let close = |side: &mut Side, agreed| Ok(side.agree(agreed)?);
        self.journal.close(&request.negotiation_id, request.conclusion, close).await?;
        reply(wire::CloseResponse {})
    }
}

/// The causes name flights and counters, so they go to the airline's own log and tools.
fn withhold(side: &Side, negotiation: &str, no_plan: &NoPlan) -> Status {
    let causes = no_plan.to_string();
    error!(party = PARTY, negotiation, causes, "no plan");
    side.note_failure(causes);
    match no_plan {
        NoPlan::Exists(_) => {
            Status::failed_precondition("no plan exists; the airline's log says why")
        }
        NoPlan::Found(_) => {
            Status::not_found("no plan was found in the time given; the airline's log has more")
        }
    }
}

fn log_round(negotiation: &str, round: u32, review: &Review) {
    let trial = &review.trial;
    let costs = trial.ready_times().map(|_| wire::Costs::from(trial.figures));
    info!(
        party = PARTY,
        negotiation,
        round,
        stands = review.stands,
        plan_changed = review.plan_changed,
        rotations_changed = review.rotations_changed,
        visits = trial.asks.len(),
        propagated_minutes = costs.map(|costs| costs.propagated_minutes),
        delay_cost = costs.map(|costs| costs.delay_cost),
        check_cost = costs.map(|costs| costs.check_cost),
        airline_cost = costs.map(|costs| costs.airline_cost),
        "round"
    );
    if let Some(answer) = &trial.answer {
        log_visits(PARTY, negotiation, round, &trial.proposal, answer);
    }
}
