//! What the airline's own planning tools call.

use std::{sync::Arc, time::Instant};

use tailpact_proto::airline::v1::{
    self as wire, planning_service_server::PlanningService, solve_request::Source,
};
use tailpact_service_runtime::{Budget, Reply, reply, required};
use tonic::Request;

use super::{Service, plan};
use crate::{problem::Problem, search::Terms, solver::Attempt, trial::Trial};

impl Service {
    /// A large case takes too long to validate on the async runtime.
    async fn validate(&self, case: Option<wire::Case>) -> Result<Problem, tonic::Status> {
        self.workers.run(1, None, |_| required("case", case)).await
    }
}

#[tonic::async_trait]
impl PlanningService for Service {
    async fn solve(&self, request: Request<wire::SolveRequest>) -> Reply<wire::SolveResponse> {
        let (began, request) = (Instant::now(), request.into_inner());
        let solving = self.solving.with(request.options)?;
        let problem = match request.source {
            Some(Source::Case(case)) => Arc::new(self.validate(Some(case)).await?),
            Some(Source::CaseId(id)) => self.cases.get(&id)?,
            None => self.cases.get("")?,
        };
        let solve = move |budget: &Budget| {
            let trial =
                Trial::alone(&problem, &Terms::standard(&problem), Attempt::new(solving, budget))?;
            Ok(wire::SolveResponse {
                plan: Some(plan(&problem, &trial)),
                proposal: Some((&trial.proposal).into()),
            })
        };
        reply(self.workers.run(solving.threads, solving.deadline(began), solve).await?)
    }

    async fn submit_case(
        &self,
        request: Request<wire::SubmitCaseRequest>,
    ) -> Reply<wire::SubmitCaseResponse> {
        let case_id = self.cases.submit(self.validate(request.into_inner().case).await?)?;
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
        let rounds = (1..).zip(&side.figures);
        reply(wire::GetPlanResponse {
            plan: side.standing.as_ref().map(|trial| plan(&side.problem, trial)),
            non_joint: side.non_joint.as_ref().map(|trial| plan(&side.problem, trial)),
            rounds: rounds
                .map(|(round, (figures, convergence))| wire::RoundCosts {
                    round,
                    costs: figures.map(Into::into),
                    convergence: convergence.clone(),
                })
                .collect(),
            conclusion,
            failure: side.failure(),
        })
    }

    async fn challenge_plan(
        &self,
        request: Request<wire::ChallengePlanRequest>,
    ) -> Reply<wire::ChallengePlanResponse> {
        let (began, request) = (Instant::now(), request.into_inner());
        let solving = self.solving.with(request.options)?;
        let (side, _) = self.journal.state(&request.negotiation_id)?;
        let challenge = move |budget: &Budget| {
            let (standing, challenger) = side.challenge(Attempt::new(solving, budget))?;
            Ok(wire::ChallengePlanResponse {
                standing_cost: standing.to_the_cent(),
                challenger: Some(plan(&side.problem, &challenger)),
                proposal: Some((&challenger.proposal).into()),
            })
        };
        reply(self.workers.run(solving.threads, solving.deadline(began), challenge).await?)
    }

    async fn delete_negotiation(
        &self,
        request: Request<wire::DeleteNegotiationRequest>,
    ) -> Reply<wire::DeleteNegotiationResponse> {
        self.journal.delete(&request.get_ref().negotiation_id)?;
        reply(wire::DeleteNegotiationResponse {})
    }
}
