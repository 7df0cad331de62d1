//! What the airline's own planning tools call.

use std::time::Instant;

use tailpact_proto::airline::v1::{
    self as wire, planning_service_server::PlanningService, solve_request::Source,
};
use tailpact_routing::internal::Attempt;
use tailpact_service_runtime::{Books, Budget, Reply, Store, from_client, json, no_report, reply};
use tonic::{Request, Status};
use tracing::warn;

use super::{PARTY, Service, costs, plan::checked_plan, solve_alone, status::withheld};
use crate::{candidate::Candidate, folder::Validated, negotiation::Completed};

impl Service {
    async fn plans(&self, client: &str, id: &str) -> Result<wire::GetPlanResponse, Status> {
        let mut record = self.journal.store.read(id, client).await?;
        let (problem, stored, conclusion) = self.journal.decoded(&mut record).await?;
        let round = |(round, completed): (u32, Completed)| wire::RoundCosts {
            round,
            costs: completed.totals.map(costs),
            convergence: completed.convergence,
            visits: completed.visits as u32,
            changed: completed.rotations_changed as u32,
            stands: completed.stands,
            declined: completed.declined,
        };
        let is_submitted = self.journal.is_on_submitted_case(&record)?;
        // Pricing a plan plays every scenario.
        self.journal
            .workers
            .briefly(move |_| {
                let problem = stored.side.case(&problem);
                let (side, mut failure) = (stored.side.open(problem), stored.failure);
                let warnings = if is_submitted { problem.warnings() } else { Vec::new() };
                // One that an earlier release stored has not been checked yet.
                let mut checked = |candidate: Option<&Candidate>| {
                    let plan = checked_plan(problem, candidate?);
                    let mut plan = plan.map_err(|unsound| failure = unsound.to_string()).ok()?;
                    plan.notes.extend_from_slice(&warnings);
                    Some(plan)
                };
                Ok(wire::GetPlanResponse {
                    payments: side
                        .standing
                        .iter()
                        .flat_map(|standing| &standing.deal.payments)
                        .map(Into::into)
                        .collect(),
                    told_once: checked(side.told_once()),
                    non_joint: checked(side.non_joint.as_deref()),
                    plan: checked(side.standing.as_deref()),
                    rounds: (1..).zip(side.rounds).map(round).collect(),
                    conclusion,
                    name: problem.name.clone(),
                    currency: problem.currency.clone(),
                    failure,
                })
            })
            .await
    }
}

/// Of a case that a planning tool sent. They are logged too, since a tool may never show them.
fn warnings(case: &Validated) -> Vec<String> {
    let warnings = case.warnings();
    warnings.iter().for_each(|warning| warn!(party = PARTY, "{warning}"));
    warnings
}

#[tonic::async_trait]
impl PlanningService for Service {
    async fn solve(&self, request: Request<wire::SolveRequest>) -> Reply<wire::SolveResponse> {
        let (began, (client, request)) = (Instant::now(), from_client(request));
        let (cases, solving) = (&self.journal.cases, self.journal.solving.with(request.options)?);
        let is_sent = request
            .source
            .as_ref()
            .is_some_and(|source| !matches!(source, Source::CaseId(id) if id.is_empty()));
        let problem = match request.source {
            Some(Source::Case(case)) => cases.validate(Some(case)).await?,
            Some(Source::CaseId(id)) => cases.get(&client, &id).await?,
            None => cases.get(&client, "").await?,
        };
        let solve = move |budget: &Budget| {
            let warnings = if is_sent { warnings(&problem) } else { Vec::new() };
            let (mut plan, candidate) =
                solve_alone(&problem, solving.into(), request.bound, budget)?;
            plan.notes.extend(warnings);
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
            let problem = stored.side.case(&problem);
            let (standing, challenger) =
                stored.side.open(problem).challenge(problem, Attempt::new(solving, budget))?;
            Ok(wire::ChallengePlanResponse {
                standing_cost: standing.to_the_cent(),
                challenger: Some(checked_plan(problem, &challenger).map_err(withheld)?),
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
        let (case_id, case) = self.journal.cases.submit_and_get(&client, request.case).await?;
        reply(wire::SubmitCaseResponse { case_id, warnings: warnings(&case) })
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
        let mut plans = self.plans(client, id).await?;
        if plans.plan.is_none() {
            return Err(no_report(&plans.failure));
        }
        tailpact_report::trim_for_page(&mut plans);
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
