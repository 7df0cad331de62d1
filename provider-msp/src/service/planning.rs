//! What the provider's own planning tools call.

use std::{sync::Arc, time::Instant};

use tailpact_proto::provider::v1::{
    self as wire, planning_service_server::PlanningService, solve_request::Source,
};
use tailpact_service_runtime::{Budget, Reply, reply, required};

use tonic::Request;

use super::Service;
use crate::staffing::{Effort, Staffing};

#[tonic::async_trait]
impl PlanningService for Service {
    async fn solve(&self, request: Request<wire::SolveRequest>) -> Reply<wire::SolveResponse> {
        let (began, request) = (Instant::now(), request.into_inner());
        let solving = self.solving.with(request.options)?;
        let problem = match request.source {
            Some(Source::Case(case)) => Arc::new(required("case", Some(case))?),
            Some(Source::CaseId(id)) => self.cases.get(&id)?,
            None => self.cases.get("")?,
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
        reply(self.workers.run(solving.threads, solving.deadline(began), solve).await?)
    }

    async fn submit_case(
        &self,
        request: Request<wire::SubmitCaseRequest>,
    ) -> Reply<wire::SubmitCaseResponse> {
        let case_id = self.cases.submit(required("case", request.into_inner().case)?)?;
        reply(wire::SubmitCaseResponse { case_id })
    }

    async fn delete_case(
        &self,
        request: Request<wire::DeleteCaseRequest>,
    ) -> Reply<wire::DeleteCaseResponse> {
        self.cases.delete(&request.get_ref().case_id)?;
        reply(wire::DeleteCaseResponse {})
    }

    async fn get_plan(
        &self,
        request: Request<wire::GetPlanRequest>,
    ) -> Reply<wire::GetPlanResponse> {
        let (side, conclusion) = self.journal.state(&request.get_ref().negotiation_id)?;
        let rounds = (1..).zip(&side.costs);
        reply(wire::GetPlanResponse {
            plan: side.standing.as_deref().map(Into::into),
            non_joint: side.non_joint.as_deref().map(Into::into),
            rounds: rounds
                .map(|(round, (costs, convergence))| wire::RoundCosts {
                    round,
                    costs: costs.map(Into::into),
                    convergence: convergence.clone(),
                })
                .collect(),
            conclusion,
        })
    }

    async fn delete_negotiation(
        &self,
        request: Request<wire::DeleteNegotiationRequest>,
    ) -> Reply<wire::DeleteNegotiationResponse> {
        self.journal.delete(&request.get_ref().negotiation_id)?;
        reply(wire::DeleteNegotiationResponse {})
    }
}
