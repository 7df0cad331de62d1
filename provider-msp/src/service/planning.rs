//! What the provider's own planning tools call.

use std::time::Instant;

use tailpact_proto::provider::v1::{
    self as wire, planning_service_server::PlanningService, solve_request::Source,
};
use tailpact_service_runtime::{Books, Budget, Reply, Store, from_client, json, reply, required};
use tonic::{Request, Status};

use super::Service;
use crate::staffing::{Costs, Effort, Staffing};

impl Service {
    async fn plans(&self, client: &str, id: &str) -> Result<wire::GetPlanResponse, Status> {
        let (_, stored, conclusion) = self.journal.read(client, id).await?;
        let costs = |(round, (costs, convergence)): (u32, (Option<Costs>, _))| wire::RoundCosts {
            round,
            costs: costs.map(Into::into),
            convergence,
        };
        Ok(wire::GetPlanResponse {
            plan: stored.side.standing.as_deref().map(Into::into),
            non_joint: stored.side.non_joint.as_deref().map(Into::into),
            rounds: (1..).zip(stored.side.costs).map(costs).collect(),
            conclusion,
        })
    }
}

#[tonic::async_trait]
impl PlanningService for Service {
    async fn solve(&self, request: Request<wire::SolveRequest>) -> Reply<wire::SolveResponse> {
        let (began, (client, request)) = (Instant::now(), from_client(request));
        let (cases, solving) = (&self.journal.cases, self.journal.solving.with(request.options)?);
        let problem = match request.source {
            Some(Source::Case(case)) => cases.validate(Some(case)).await?,
            Some(Source::CaseId(id)) => cases.get(&client, &id).await?,
            None => cases.get(&client, "").await?,
        };
        let solve = move |budget: &Budget| {
            let proposal = required("proposal", request.proposal)?;
            let staffing =
                Staffing::find(&problem, proposal, None, Effort::Exhaust, solving, budget);
            Ok(wire::SolveResponse {
                plan: Some((&staffing).into()),
                answer: Some(staffing.answer.to_wire(&staffing.proposal)),
            })
        };
        reply(self.journal.workers.solve(solving.threads, solving.deadline(began), solve).await?)
    }

    async fn submit_case(
        &self,
        request: Request<wire::SubmitCaseRequest>,
    ) -> Reply<wire::SubmitCaseResponse> {
        let (client, request) = from_client(request);
        reply(wire::SubmitCaseResponse {
            case_id: self.journal.cases.submit(&client, request.case).await?,
        })
    }

    async fn delete_case(
        &self,
        request: Request<wire::DeleteCaseRequest>,
    ) -> Reply<wire::DeleteCaseResponse> {
        let (client, request) = from_client(request);
        self.journal.cases.delete(&client, &request.case_id).await?;
        reply(wire::DeleteCaseResponse {})
    }

    async fn get_plan(
        &self,
        request: Request<wire::GetPlanRequest>,
    ) -> Reply<wire::GetPlanResponse> {
        let (client, request) = from_client(request);
        reply(self.plans(&client, &request.negotiation_id).await?)
    }

    async fn list_negotiations(
        &self,
        request: Request<wire::ListNegotiationsRequest>,
    ) -> Reply<wire::ListNegotiationsResponse> {
        reply(wire::ListNegotiationsResponse {
            negotiations: self.journal.store.list(Some(&from_client(request).0)).await?,
        })
    }

    async fn delete_negotiation(
        &self,
        request: Request<wire::DeleteNegotiationRequest>,
    ) -> Reply<wire::DeleteNegotiationResponse> {
        let (client, request) = from_client(request);
        self.delete(&client, &request.negotiation_id).await?;
        reply(wire::DeleteNegotiationResponse {})
    }
}

#[tonic::async_trait]
impl Books for Service {
    fn store(&self) -> &Store {
        &self.journal.store
    }

    async fn negotiation(&self, client: &str, id: &str) -> Result<serde_json::Value, Status> {
        json(&self.plans(client, id).await?)
    }
}
