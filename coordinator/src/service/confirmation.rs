//! Confirming, following up and releasing, for planning tools.

use std::collections::BTreeMap;

use prost::Message;
use tailpact_proto::coordinator::v1::{
    self as wire, confirmation_service_server::ConfirmationService,
    follow_up_service_server::FollowUpService,
};
use tailpact_service_runtime::{Reply, from_client, reply};
use tonic::{Request, Status};

use super::runs::{Runs, unreadable};
use crate::negotiation::Negotiation;

impl Runs {
    /// With the providers that it had, but for those that the caller goes `without`.
    async fn owned(
        &self,
        client: &str,
        id: String,
        without: &[String],
    ) -> Result<Negotiation, Status> {
        let settings = self.store.read(&id, client).await?.settings;
        let mut left_out = wire::StartNegotiationRequest::decode(settings.as_slice())
            .map_err(unreadable)?
            .without_providers;
        left_out.retain(|name| self.peers.has_provider(name));
        Ok(Negotiation::ended(
            self.peers.chosen(&BTreeMap::new(), &[&left_out, without].concat())?,
            id,
        ))
    }
}

#[tonic::async_trait]
impl ConfirmationService for Runs {
    async fn confirm_negotiation(
        &self,
        request: Request<wire::ConfirmNegotiationRequest>,
    ) -> Reply<wire::ConfirmNegotiationResponse> {
        let (client, request) = from_client(request);
        let refusal = self
            .owned(&client, request.negotiation_id, &[])
            .await?
            .confirm(&request.customer)
            .await?;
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
        self.owned(&client, request.negotiation_id, &request.without_providers)
            .await?
            .release()
            .await?;
        reply(wire::ReleaseNegotiationResponse {})
    }
}

#[tonic::async_trait]
impl FollowUpService for Runs {
    async fn get_promises(
        &self,
        request: Request<wire::GetPromisesRequest>,
    ) -> Reply<wire::GetPromisesResponse> {
        let (client, request) = from_client(request);
        reply(wire::GetPromisesResponse {
            promises: self.owned(&client, request.negotiation_id, &[]).await?.promises().await?,
        })
    }
}
