//! Confirming and releasing, for planning tools.

use tailpact_proto::coordinator::v1::{
    self as wire, confirmation_service_server::ConfirmationService,
};
use tailpact_service_runtime::{Reply, from_client, reply};
use tonic::{Request, Status};

use super::runs::Runs;
use crate::negotiation::Negotiation;

impl Runs {
    async fn owned(&self, client: &str, id: String) -> Result<Negotiation, Status> {
        self.store.read(&id, client).await?;
        Ok(Negotiation::ended(self.peers.clone(), id))
    }
}

#[tonic::async_trait]
impl ConfirmationService for Runs {
    async fn confirm_negotiation(
        &self,
        request: Request<wire::ConfirmNegotiationRequest>,
    ) -> Reply<wire::ConfirmNegotiationResponse> {
        let (client, request) = from_client(request);
        let refusal =
            self.owned(&client, request.negotiation_id).await?.confirm(&request.customer).await?;
        reply(wire::ConfirmNegotiationResponse {
            confirmed: refusal.is_none(),
            reason: refusal.unwrap_or_default(),
        })
    }

    async fn release_negotiation(
        &self,
        request: Request<wire::ReleaseNegotiationRequest>,
    ) -> Reply<wire::ReleaseNegotiationResponse> {
        let (client, request) = from_client(request);
        self.owned(&client, request.negotiation_id).await?.release().await?;
        reply(wire::ReleaseNegotiationResponse {})
    }
}
