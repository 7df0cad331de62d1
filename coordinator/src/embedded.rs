//! Both services in this process, each behind its own gRPC server on loopback. Whoever runs this
//! owns both cases, and so may read both plans.

use std::{net::SocketAddr, path::Path, time::Instant};

use anyhow::{Context, Result, anyhow};
use tailpact_input_files::{EarlierPlan, InputError, PlanFile};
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
use tailpact_shared_model::Minute;
use tonic::transport::Channel;
use uuid::Uuid;

use crate::{
    negotiation::{Ending, Negotiation, PeerArgs, Peers, status_name},
    results::Played,
};

/// A case folder with both companies' files.
pub(crate) struct Case {
    pub(crate) airline: airline_sar::Folder,
    pub(crate) provider: provider_msp::Folder,
}

impl Case {
    pub(crate) fn read(folder: &Path) -> Result<Self> {
        require_folder(folder)?;
        let airline = airline_sar::Folder::read(&folder.join("airline"), None);
        let (airline, provider) =
            InputError::both(airline, provider_msp::Folder::read(&folder.join("provider")))?;
        Ok(Self { airline, provider })
    }

    /// As of `now`. Each company learns what the other knows of late aircraft: when they landed, and how long
    /// a handover takes.
    pub(crate) fn resume(
        folder: &Path,
        earlier: &mut EarlierPlan,
        now: Option<Minute>,
    ) -> Result<Self> {
        require_folder(folder)?;
        let provider = provider_msp::Folder::read(&folder.join("provider"));
        earlier.handover_minutes =
            provider.as_ref().ok().and_then(|own| own.case().handover_minutes);
        let airline = airline_sar::Folder::read_from(
            &folder.join("airline"),
            None,
            Some(earlier.airline(now)),
        );
        let (airline, provider) = InputError::both(airline, provider)?;
        let replan = earlier.provider(now, airline.past().map(|past| &past.past_visits[..]));
        Ok(Self {
            airline,
            provider: provider
                .resumed(replan)
                .map_err(|faults| anyhow!("the earlier plan's work cannot be used: {faults}"))?,
        })
    }
}

pub(crate) fn require_folder(folder: &Path) -> Result<()> {
    anyhow::ensure!(
        folder.join("airline").is_dir(),
        "{} is not a case: it has no folder named airline; `tailpact example DIR` writes one",
        folder.display()
    );
    Ok(())
}

pub(crate) struct Embedded {
    peers: Peers,
    /// The airline's case to negotiate; empty for the folder's.
    pub(crate) airline_case: String,
    /// Whether the provider's plan says what one more or one fewer in each shift is worth.
    pub(crate) shift_values: bool,
    pub(crate) airline: AirlineClient<Channel>,
    pub(crate) provider: ProviderClient<Channel>,
}

/// A negotiation that has ended, with both sides' books open.
pub(crate) struct Negotiated {
    pub(crate) id: String,
    pub(crate) ending: Ending,
    pub(crate) rounds: Vec<Played>,
    pub(crate) plan: PlanFile,
    pub(crate) non_joint: PlanFile,
    /// Each side's own books.
    pub(crate) led: airline::GetPlanResponse,
    pub(crate) followed: provider::GetPlanResponse,
}

impl Negotiated {
    /// Each round's airline and provider cost.
    pub(crate) fn costs(&self) -> Vec<(Option<f64>, Option<f64>)> {
        let books = self.led.rounds.iter().zip(&self.followed.rounds);
        books
            .map(|(led, followed)| {
                (led.costs.map(|c| c.airline_cost), followed.costs.map(|c| c.provider_cost))
            })
            .collect()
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
        let provider = url(provider_msp::server(
            Some(case.provider),
            solving,
            Store::in_memory("provider").await?,
        )
        .spawn_on_loopback()
        .await?);
        Ok(Self {
            airline_case: String::new(),
            shift_values: false,
            peers: PeerArgs::local(&airline, &provider).connect()?,
            airline: AirlineClient::new(Dialer::default().channel(&airline)?)
                .max_decoding_message_size(MAX_MESSAGE_BYTES),
            provider: ProviderClient::new(Dialer::default().channel(&provider)?)
                .max_decoding_message_size(MAX_MESSAGE_BYTES),
        })
    }

    /// Frees what the services hold of a negotiation on a submitted case.
    pub(crate) async fn forget(&mut self, id: &str) -> Result<()> {
        let case_id = std::mem::take(&mut self.airline_case);
        self.airline.delete_case(airline::DeleteCaseRequest { case_id }).await?;
        self.airline
            .delete_negotiation(airline::DeleteNegotiationRequest { negotiation_id: id.to_owned() })
            .await?;
        self.provider
            .delete_negotiation(provider::DeleteNegotiationRequest {
                negotiation_id: id.to_owned(),
            })
            .await?;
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
        let led =
            self.airline.get_plan(airline::GetPlanRequest { negotiation_id: id.clone() }).await;
        let ending = ending.map_err(|status| match &led {
            Ok(led) if !led.get_ref().failure.is_empty() => anyhow!("{}", led.get_ref().failure),
            _ => status.into(),
        })?;
        let led = led?.into_inner();
        let followed = self
            .provider
            .get_plan(provider::GetPlanRequest {
                negotiation_id: id.clone(),
                shift_values: self.shift_values,
            })
            .await?
            .into_inner();

        let joined = |routing: &Option<airline::Plan>,
                      staffing: &Option<provider::Plan>,
                      outcome,
                      rounds| {
            let mut plan = PlanFile::from(routing.clone()?).with_staffing(staffing.as_ref()?);
            (plan.status, plan.rounds) = (Some(status_name(outcome).to_owned()), Some(rounds));
            Some(plan)
        };
        let plan = joined(
            &led.plan,
            &followed.plan,
            ending.conclusion.outcome(),
            ending.conclusion.rounds,
        );
        let non_joint = joined(&led.non_joint, &followed.non_joint, Outcome::RoundLimit, 1);
        let (plan, non_joint) =
            plan.zip(non_joint).context("stopped before any proposal was answered")?;
        Ok(Negotiated { id, ending, rounds, plan, non_joint, led, followed })
    }
}
