//! What the provider's own planning tools call.

use std::time::Instant;

use tailpact_proto::provider::v1::{
    self as wire, planning_service_server::PlanningService, solve_request::Source,
};
use tailpact_service_runtime::{Books, Budget, Reply, Store, from_client, json, reply, required};

use tonic::{Request, Status};

use super::{Service, costs, plan, solve_alone};
use crate::{book::Book, negotiation::Completed};

impl Service {
    async fn plans(
        &self,
        client: &str,
        id: &str,
        shift_values: bool,
    ) -> Result<wire::GetPlanResponse, Status> {
        let (problem, stored, conclusion) = self.journal.read(client, id).await?;
        let round = |(round, completed): (u32, Completed)| wire::RoundCosts {
            round,
            costs: completed.costs.map(|own| costs(own, completed.income)),
            convergence: completed.convergence,
            visits: completed.visits as u32,
            changed: completed.visits_changed as u32,
            accepted: completed.accepted,
        };
        let bookings = Book::read(&self.journal.store).await?.1.bookings;
        let confirmed = bookings.iter().any(|own| own.negotiation_id == id && !own.held);
        let plans = move |budget: &Budget| {
            let around = stored.side.around(&problem);
            let plan =
                |staffing: &_, values| plan(&around, staffing, problem.income(staffing), values);
            Ok(wire::GetPlanResponse {
                name: problem.name.clone(),
                currency: problem.currency.clone(),
                bookings,
                confirmed,
                plan: stored
                    .side
                    .standing
                    .map(|staffing| plan(&staffing, shift_values.then_some(budget))),
                non_joint: stored.side.non_joint.map(|staffing| plan(&staffing, None)),
                rounds: (1..).zip(stored.side.rounds).map(round).collect(),
                conclusion,
            })
        };
        // Pricing a plan plays every scenario, and each value takes a search.
        match shift_values {
            true => self.journal.workers.solve(self.journal.solving.threads, None, plans).await,
            false => self.journal.workers.briefly(plans).await,
        }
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
            let (plan, staffing) =
                solve_alone(&problem, proposal, solving.into(), request.shift_values, budget);
            Ok(wire::SolveResponse {
                plan: Some(plan),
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
        reply(self.plans(&client, &request.negotiation_id, request.shift_values).await?)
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
        let plans = Some(self.plans(client, id, false).await?).filter(|plans| plans.plan.is_some());
        let plans = plans.ok_or_else(|| Status::not_found("no proposal stands yet"))?;
        self.journal
            .workers
            .briefly(move |_| Ok(tailpact_report::page(None, Some(json(&plans)?))))
            .await
    }

    async fn negotiation(&self, client: &str, id: &str) -> Result<serde_json::Value, Status> {
        let plans = self.plans(client, id, false).await?;
        self.journal.workers.briefly(move |_| json(&plans)).await
    }
}
