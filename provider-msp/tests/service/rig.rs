//! The service on loopback, with its planning client.

use tailpact_proto::{
    exchange::v1::Proposal,
    provider::v1::{self as provider, planning_service_client::PlanningServiceClient},
};
use tailpact_service_runtime::{Dialer, SolveArgs, Solving, Store};
use tonic::{Status, transport::Channel};

pub(crate) struct Rig(PlanningServiceClient<Channel>);

impl Rig {
    pub(crate) async fn new() -> Self {
        let store = Store::in_memory("provider").await.unwrap();
        let server = provider_msp::server(None, Solving::from(&SolveArgs::default()), store);
        let url = format!("http://{}", server.spawn_on_loopback().await.unwrap());
        Self(PlanningServiceClient::new(Dialer::default().channel(&url).unwrap()))
    }

    pub(crate) async fn staff(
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
        Ok(self.0.solve(request).await?.into_inner())
    }
}
