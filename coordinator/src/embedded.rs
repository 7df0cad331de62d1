//! All services in this process, each behind its own gRPC server on loopback. Whoever runs this
//! owns all the cases, and so may read all the plans.

use std::{net::SocketAddr, time::Instant};

use anyhow::{Context, Result, anyhow, bail};
use tailpact_input_files::PlanFile;
use tailpact_proto::{
    MAX_MESSAGE_BYTES,
    airline::v1::{
        self as airline, planning_service_client::PlanningServiceClient as AirlineClient,
    },
    exchange::v1::{Outcome, SolveOptions},
    provider::v1::{
        self as provider, planning_service_client::PlanningServiceClient as ProviderClient,
    },
};
use tailpact_service_runtime::{Dialer, Solving, Store};
use tonic::transport::Channel;
use uuid::Uuid;

use crate::{
    case::Case,
    joined::joined,
    negotiation::{Ending, Negotiation, PeerArgs, Peers, status_name},
    results::{Played, RoundCosts, payments},
};

pub(crate) struct Embedded {
    peers: Peers,
    /// The airline's case to negotiate; empty for the folder's.
    pub(crate) airline_case: String,
    /// Whether the provider's plan says what one more or one fewer in each shift is worth.
    pub(crate) shift_values: bool,
    pub(crate) airline: AirlineClient<Channel>,
    /// By name.
    pub(crate) providers: Vec<(String, ProviderClient<Channel>)>,
}

/// A negotiation that has ended, with both sides' books open.
pub(crate) struct Negotiated {
    pub(crate) id: String,
    pub(crate) ending: Ending,
    pub(crate) rounds: Vec<Played>,
    pub(crate) plan: PlanFile,
    pub(crate) non_joint: PlanFile,
    /// None if it was cancelled first, or if its visits could not all be staffed.
    pub(crate) told_once: Option<PlanFile>,
    /// Each side's own books.
    pub(crate) led: airline::GetPlanResponse,
    /// Those of all providers as one, and each by its name.
    pub(crate) followed: provider::GetPlanResponse,
    pub(crate) books: Vec<(String, provider::GetPlanResponse)>,
}

impl Negotiated {
    pub(crate) fn costs(&self) -> Vec<RoundCosts> {
        let provider_cost = |books: &provider::GetPlanResponse, at: usize| {
            Some(books.rounds.get(at)?.costs?.provider_cost)
        };
        let named = || self.books.iter().filter(|(name, _)| !name.is_empty());
        let round = |(at, led): (usize, &airline::RoundCosts)| RoundCosts {
            airline_cost: led.costs.map(|costs| costs.airline_cost),
            provider_cost: provider_cost(&self.followed, at),
            provider_costs: named()
                .filter_map(|(name, books)| Some((name.clone(), provider_cost(books, at)?)))
                .collect(),
        };
        self.led.rounds.iter().enumerate().map(round).collect()
    }
}

/// The airline's and the provider's cost, as a plan states them.
pub(crate) fn stated_costs(plan: &PlanFile) -> [f64; 2] {
    let costs =
        [plan.airline.and_then(|c| c.airline_cost), plan.provider.and_then(|c| c.provider_cost)];
    costs.map(Option::unwrap_or_default)
}

/// In percent of `before`.
pub(crate) fn saving(before: f64, after: f64) -> f64 {
    if before > 0.0 { (before - after) / before * 100.0 } else { 0.0 }
}

impl Embedded {
    pub(crate) async fn start(case: Case, solving: Solving) -> Result<Self> {
        let url = |address: SocketAddr| format!("http://{address}");
        let airline = url(airline_sar::server(
            Some(case.airline),
            solving,
            Store::in_memory("airline").await?,
        )
        .spawn_on_loopback()
        .await?);
        let (mut providers, mut flags) = (Vec::new(), Vec::new());
        for (name, folder) in case.providers.0 {
            let server =
                provider_msp::server(Some(folder), solving, Store::in_memory("provider").await?);
            let provider = url(server.spawn_on_loopback().await?);
            let client = ProviderClient::new(Dialer::default().channel(&provider)?);
            flags.push(format!("{name}={provider}"));
            providers.push((name, client.max_decoding_message_size(MAX_MESSAGE_BYTES)));
        }
        Ok(Self {
            airline_case: String::new(),
            shift_values: false,
            peers: PeerArgs::local(&airline, &flags.join(";")).connect()?,
            airline: AirlineClient::new(Dialer::default().channel(&airline)?)
                .max_decoding_message_size(MAX_MESSAGE_BYTES),
            providers,
        })
    }

    /// Frees what the services hold of a negotiation on a submitted case.
    pub(crate) async fn forget(&mut self, id: &str) -> Result<()> {
        let case_id = std::mem::take(&mut self.airline_case);
        self.airline.delete_case(airline::DeleteCaseRequest { case_id }).await?;
        self.airline
            .delete_negotiation(airline::DeleteNegotiationRequest { negotiation_id: id.to_owned() })
            .await?;
        for (_, client) in &mut self.providers {
            client
                .delete_negotiation(provider::DeleteNegotiationRequest {
                    negotiation_id: id.to_owned(),
                })
                .await?;
        }
        Ok(())
    }

    pub(crate) async fn negotiate(
        &mut self,
        max_rounds: u32,
        began: Instant,
        deadline: Option<Instant>,
        cancelled: impl Future<Output = ()>,
    ) -> Result<Negotiated> {
        let negotiation = Negotiation {
            peers: self.peers.clone(),
            trace: None,
            must_be_new: false,
            sequel: Default::default(),
            id: Uuid::new_v4().to_string(),
            airline_case: self.airline_case.clone(),
            provider_case: String::new(),
            options: SolveOptions::default(),
            max_rounds,
            began,
            deadline,
        };
        let mut rounds = Vec::new();
        let ending = negotiation
            .run(cancelled, |round, settled| rounds.push(Played::new(round, settled)))
            .await;
        let id = negotiation.id;
        let request = provider::GetPlanRequest {
            negotiation_id: id.clone(),
            shift_values: self.shift_values,
            own_days_only: true,
        };
        let books = async {
            let mut books = Vec::new();
            for (name, client) in self.providers.iter_mut().filter(|_| ending.is_ok()) {
                books.push((name.clone(), client.get_plan(request.clone()).await?.into_inner()));
            }
            Ok::<_, tonic::Status>(books)
        };
        let led = self.airline.get_plan(airline::GetPlanRequest { negotiation_id: id.clone() });
        let (led, books) = tokio::join!(led, books);
        let ending = ending.map_err(|status| match &led {
            Ok(led) if !led.get_ref().failure.is_empty() => anyhow!("{}", led.get_ref().failure),
            _ => status.into(),
        })?;
        let (led, books) = (led?.into_inner(), books?);
        let failures = books.iter().map(|(_, books)| books.failure.as_str());
        let failure = failures.chain([led.failure.as_str()]).find(|failure| !failure.is_empty());
        if let Some(failure) = failure {
            bail!("{failure}");
        }
        let followed = joined(&led, &books);

        let file = |routing: &Option<airline::Plan>,
                    pick: fn(&provider::GetPlanResponse) -> Option<&provider::Plan>,
                    outcome,
                    rounds| {
            let mut plan = PlanFile::from(routing.clone()?).with_staffing(pick(&followed)?);
            let named = books.iter().filter(|(name, _)| !name.is_empty());
            plan.providers = named
                .filter_map(|(name, book)| Some((name.clone(), pick(book)?.costs?.into())))
                .collect();
            (plan.status, plan.rounds) = (Some(status_name(outcome).to_owned()), Some(rounds));
            Some(plan)
        };
        let plan = file(
            &led.plan,
            |book| book.plan.as_ref(),
            ending.conclusion.outcome(),
            ending.conclusion.rounds,
        );
        let non_joint =
            file(&led.non_joint, |book| book.non_joint.as_ref(), Outcome::RoundLimit, 1);
        let told_once =
            file(&led.told_once, |book| book.told_once.as_ref(), Outcome::RoundLimit, 1);
        let (mut plan, non_joint) =
            plan.zip(non_joint).context("stopped before any proposal was answered")?;
        plan.payments = payments(&ending);
        Ok(Negotiated { id, ending, rounds, plan, non_joint, told_once, led, followed, books })
    }
}
