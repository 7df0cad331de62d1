//! Both services on loopback, with their planning clients.

use std::{future::pending, time::Instant};

use tailpact_input_files::PlanFile;
use tailpact_proto::{
    MAX_MESSAGE_BYTES,
    airline::v1::{
        self as airline, planning_service_client::PlanningServiceClient as AirlineClient,
    },
    coordinator::v1::Round,
    exchange::v1::{Proposal, SolveOptions},
    provider::v1::{
        self as provider, planning_service_client::PlanningServiceClient as ProviderClient,
    },
};
use tailpact_service_runtime::{Dialer, Server, SolveArgs, Solver, Solving, Store};
use tailpact_test_cases::assert_valid;
use tonic::{Status, transport::Channel};
use uuid::Uuid;

use crate::negotiation::{DEFAULT_ROUNDS, Ending, Negotiation, PeerArgs, Peers};

pub(super) async fn spawn(server: Server) -> String {
    format!("http://{}", server.spawn_on_loopback().await.unwrap())
}

pub(super) fn channel(url: &str) -> Channel {
    Dialer::default().channel(url).unwrap()
}

pub(super) fn solving() -> Solving {
    let mut args = SolveArgs::default();
    args.threads = Some(3);
    Solving::from(&args)
}

pub(super) struct Rig {
    pub(super) airline_url: String,
    pub(super) provider_url: String,
    pub(super) airline: AirlineClient<Channel>,
    pub(super) provider: ProviderClient<Channel>,
}

pub(super) async fn run(negotiation: &Negotiation) -> Result<(Ending, Vec<Round>), Status> {
    let mut rounds = Vec::new();
    Ok((negotiation.run(pending(), |round, _| rounds.push(round)).await?, rounds))
}

impl Rig {
    pub(super) async fn new() -> Self {
        Self::with(Solver::Anneal).await
    }

    pub(super) async fn with(solver: Solver) -> Self {
        let stores = [
            Store::in_memory("airline").await.unwrap(),
            Store::in_memory("provider").await.unwrap(),
        ];
        Self::on(solving().by(solver), stores).await
    }

    pub(super) async fn on(solving: Solving, [airline, provider]: [Store; 2]) -> Self {
        let airline_url = spawn(airline_sar::server(None, solving, airline)).await;
        let provider_url = spawn(provider_msp::server(None, solving, provider)).await;
        Self {
            airline: AirlineClient::new(channel(&airline_url))
                .max_decoding_message_size(MAX_MESSAGE_BYTES),
            provider: ProviderClient::new(channel(&provider_url))
                .max_decoding_message_size(MAX_MESSAGE_BYTES),
            airline_url,
            provider_url,
        }
    }

    pub(super) fn peers(&self) -> Peers {
        // Tests share the machine, so a turn can be long in coming.
        PeerArgs::local(&self.airline_url, &self.provider_url).patient(600).connect().unwrap()
    }

    /// Serves a coordinator for these two, and returns its URL.
    pub(super) async fn coordinator(&self, store: Store) -> String {
        spawn(
            crate::service::server(self.peers(), SolveArgs::default(), DEFAULT_ROUNDS, store)
                .await
                .unwrap(),
        )
        .await
    }

    /// The airline's plan, checked, and its visits.
    pub(super) async fn route(
        &mut self,
        case: &airline::Case,
        options: SolveOptions,
    ) -> Result<(PlanFile, Proposal), Status> {
        let source = Some(airline::solve_request::Source::Case(case.clone()));
        let solved = self
            .airline
            .solve(airline::SolveRequest { source, options: Some(options), ..Default::default() })
            .await?
            .into_inner();
        let plan = solved.plan.unwrap().into();
        assert_valid(case, None, &plan);
        Ok((plan, solved.proposal.unwrap()))
    }

    pub(super) async fn staff(
        &mut self,
        case: &provider::Case,
        proposal: Proposal,
    ) -> Result<provider::SolveResponse, Status> {
        let source = Some(provider::solve_request::Source::Case(case.clone()));
        let request = provider::SolveRequest {
            source,
            proposal: Some(proposal),
            options: None,
            ..Default::default()
        };
        Ok(self.provider.solve(request).await?.into_inner())
    }

    /// Submits both cases for a negotiation that has yet to be run.
    pub(super) async fn prepare(
        &mut self,
        airline: &airline::Case,
        provider: &provider::Case,
    ) -> Negotiation {
        let led = self
            .airline
            .submit_case(airline::SubmitCaseRequest { case: Some(airline.clone()) })
            .await;
        let followed = self
            .provider
            .submit_case(provider::SubmitCaseRequest { case: Some(provider.clone()) })
            .await;
        Negotiation {
            peers: self.peers(),
            trace: None,
            must_be_new: false,
            sequel: Default::default(),
            id: Uuid::new_v4().to_string(),
            airline_case: led.unwrap().into_inner().case_id,
            provider_case: followed.unwrap().into_inner().case_id,
            options: SolveOptions::default(),
            max_rounds: DEFAULT_ROUNDS,
            began: Instant::now(),
            deadline: None,
        }
    }

    /// The non-joint plan and the one that stands, both checked, with neither side worse off.
    pub(super) async fn plans(
        &mut self,
        id: &str,
        airline: &airline::Case,
        provider: &provider::Case,
    ) -> [PlanFile; 2] {
        let led = self
            .airline
            .get_plan(airline::GetPlanRequest { negotiation_id: id.into() })
            .await
            .unwrap()
            .into_inner();
        let followed = self
            .provider
            .get_plan(provider::GetPlanRequest { negotiation_id: id.into(), ..Default::default() })
            .await
            .unwrap()
            .into_inner();
        let plans = [(led.non_joint, followed.non_joint), (led.plan, followed.plan)].map(
            |(routing, staffing)| {
                PlanFile::from(routing.unwrap()).with_staffing(&staffing.unwrap())
            },
        );
        let [before, after] = plans
            .each_ref()
            .map(|plan| assert_valid(airline, Some(provider), plan).figures.unwrap());
        assert!(after.airline_cost <= before.airline_cost * 1.001 + 0.01, "{before:?} {after:?}");
        assert!(
            after.provider_cost <= before.provider_cost.map(|cost| cost * 1.001 + 0.01),
            "{before:?} {after:?}"
        );
        plans
    }
}

/// The URL of an empty database on the tests' PostgreSQL.
pub(super) async fn new_database(name: &str) -> String {
    let server = std::env::var("TEST_POSTGRES_URL").unwrap();
    let pool = sqlx::PgPool::connect(&format!("{server}/postgres")).await.unwrap();
    sqlx::query(sqlx::AssertSqlSafe(format!("CREATE DATABASE {name}")))
        .execute(&pool)
        .await
        .unwrap();
    format!("{server}/{name}")
}
