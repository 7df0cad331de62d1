//! What the airline's own planning tools call.

use std::time::Instant;

use tailpact_proto::airline::v1::{
    self as wire, planning_service_server::PlanningService, solve_request::Source,
};
use tailpact_routing::internal::Attempt;
use tailpact_service_runtime::{Books, Budget, Reply, Store, from_client, json, reply};
use tonic::{Request, Status};

use super::{Service, costs, plan, solve_alone};
use crate::negotiation::Completed;

impl Service {
    async fn plans(&self, client: &str, id: &str) -> Result<wire::GetPlanResponse, Status> {
        let (problem, stored, conclusion) = self.journal.read(client, id).await?;
        let round = |(round, completed): (u32, Completed)| wire::RoundCosts {
            round,
            costs: completed.figures.map(costs),
            convergence: completed.convergence,
            visits: completed.visits as u32,
            changed: completed.rotations_changed as u32,
            stands: completed.stands,
        };
        // Pricing a plan plays every scenario.
        self.journal
            .workers
            .briefly(move |_| {
                Ok(wire::GetPlanResponse {
                    plan: stored
                        .side
                        .standing
                        .map(|candidate| plan(&problem, &stored.side.amendments, &candidate)),
                    non_joint: stored
                        .side
                        .non_joint
                        .map(|candidate| plan(&problem, &stored.side.amendments, &candidate)),
                    rounds: (1..).zip(stored.side.rounds).map(round).collect(),
                    conclusion,
                    name: problem.name.clone(),
                    currency: problem.currency.clone(),
                    failure: stored.failure,
                })
            })
            .await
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
            let (plan, candidate) = solve_alone(&problem, solving.into(), request.bound, budget)?;
            Ok(wire::SolveResponse {
                plan: Some(plan),
                proposal: Some((&candidate.proposal).into()),
            })
        };
        reply(self.journal.workers.solve(solving.threads, solving.deadline(began), solve).await?)
    }

    async fn challenge_plan(
        &self,
        request: Request<wire::ChallengePlanRequest>,
    ) -> Reply<wire::ChallengePlanResponse> {
        let (began, (client, request)) = (Instant::now(), from_client(request));
        let solving = self.journal.solving.with(request.options)?;
        let (problem, stored, _) = self.journal.read(&client, &request.negotiation_id).await?;
        let challenge = move |budget: &Budget| {
            let (standing, challenger) =
                stored.side.challenge(&problem, Attempt::new(solving, budget))?;
            Ok(wire::ChallengePlanResponse {
                standing_cost: standing.to_the_cent(),
                challenger: Some(plan(&problem, &stored.side.amendments, &challenger)),
                proposal: Some((&challenger.proposal).into()),
            })
        };
        reply(
            self.journal.workers.solve(solving.threads, solving.deadline(began), challenge).await?,
        )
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

    async fn report(&self, client: &str, id: &str) -> Result<String, Status> {
        let plans = Some(self.plans(client, id).await?).filter(|plans| plans.plan.is_some());
        let plans = plans.ok_or_else(|| Status::not_found("no proposal stands yet"))?;
        self.journal
            .workers
            .briefly(move |_| Ok(tailpact_report::page(Some(json(&plans)?), None)))
            .await
    }

    async fn negotiation(&self, client: &str, id: &str) -> Result<serde_json::Value, Status> {
        let plans = self.plans(client, id).await?;
        self.journal.workers.briefly(move |_| json(&plans)).await
    }
}
