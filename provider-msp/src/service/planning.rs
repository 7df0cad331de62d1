//! What the provider's own planning tools call.

use std::time::Instant;

use tailpact_proto::provider::v1::{
    self as wire, planning_service_server::PlanningService, solve_request::Source,
};
use tailpact_service_runtime::{
    Books, Budget, Reply, Store, from_client, invalid, json, no_report, reply, required,
};
use tailpact_staffing::{WorkOrder, internal::Staffing};
use tonic::{Request, Status};

use super::{Service, Solved, audit::audit, costs, plan, solve_alone};
use crate::{book::Wanted, negotiation::Completed};

#[derive(Clone, Copy, Default)]
struct Detail {
    shift_values: bool,
    own_days_only: bool,
}

impl Service {
    async fn plans(
        &self,
        client: &str,
        id: &str,
        Detail { shift_values, own_days_only }: Detail,
    ) -> Result<wire::GetPlanResponse, Status> {
        let mut record = self.journal.store.read(id, client).await?;
        let (problem, stored, conclusion) = self.journal.decoded(&mut record).await?;
        let round = |(round, completed): (u32, Completed)| wire::RoundCosts {
            round,
            costs: completed.costs.map(|planned| costs(planned, completed.income)),
            convergence: completed.convergence,
            visits: completed.visits as u32,
            changed: completed.visits_changed as u32,
            accepted: completed.accepted,
        };
        let horizon = stored.side.standing.as_ref().map(|staffing| staffing.proposal.horizon);
        let wanted = if own_days_only {
            horizon.map(Wanted::beside).unwrap_or_default()
        } else {
            Wanted::all()
        };
        let book = self.book(&wanted).await?;
        let confirmed = book
            .find(&record.opener, record.given_id())
            .is_some_and(|heading| !heading.booking.held);
        let plans = move |budget: &Budget| {
            let (side, mut failure) = (&stored.side, String::new());
            let problem = side.surroundings.case(&problem)?;
            // One that an earlier release stored has not been checked yet.
            let mut checked = |staffing: Option<&Staffing>, values| {
                let staffing = staffing?;
                audit(&problem, &side.surroundings, staffing)
                    .map_err(|unsound| failure = unsound.to_string())
                    .ok()?;
                Some(plan(&problem, &side.surroundings, staffing, values))
            };
            Ok(wire::GetPlanResponse {
                name: problem.case.name.clone(),
                currency: problem.case.currency.clone(),
                bookings: book.bookings(),
                confirmed,
                payment: side.payment.amount(),
                told_once: checked(side.told_once(), None),
                non_joint: checked(side.non_joint.as_deref(), None),
                plan: checked(side.standing.as_deref(), shift_values.then_some(budget)),
                failure,
                is_replan: problem.case.replan.is_some() || side.surroundings.now.is_some(),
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
            let order: WorkOrder = required("proposal", request.proposal)?;
            let problem = problem.for_customer(&request.customer).map_err(invalid)?;
            let Solved { plan, visits, answer } =
                solve_alone(&problem, &order, solving.into(), request.shift_values, budget)?;
            Ok(wire::SolveResponse {
                plan: Some(wire::Plan { visits: visits.into_iter().flatten().collect(), ..plan }),
                answer: Some(answer.to_wire(&order)),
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
        let detail =
            Detail { shift_values: request.shift_values, own_days_only: request.own_days_only };
        reply(self.plans(&client, &request.negotiation_id, detail).await?)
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
        let plans =
            self.plans(client, id, Detail { own_days_only: true, ..Detail::default() }).await?;
        if plans.plan.is_none() {
            return Err(no_report(&plans.failure));
        }
        self.journal
            .workers
            .briefly(move |_| Ok(tailpact_report::page(None, Some(json(&plans)?))))
            .await
    }

    async fn negotiation(&self, client: &str, id: &str) -> Result<serde_json::Value, Status> {
        let plans = self.plans(client, id, Detail::default()).await?;
        self.journal.workers.briefly(move |_| json(&plans)).await
    }
}
