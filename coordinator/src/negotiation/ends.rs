//! Opening and closing a negotiation at both companies. The airline goes first, and has the last word on
//! how far it got.

use tailpact_proto::{
    airline::v1 as airline,
    exchange::v1::{Conclusion, SolveOptions},
    provider::v1 as provider,
};
use tonic::{Code, Status};

use super::Negotiation;

impl Negotiation {
    fn options_to_open_with(&self) -> Option<SolveOptions> {
        Some(SolveOptions { time_limit_seconds: None, ..self.options })
    }

    pub(super) async fn open_airline(&self) -> Result<airline::OpenResponse, Status> {
        let request = airline::OpenRequest {
            negotiation_id: self.id.clone(),
            case_id: self.airline_case.clone(),
            options: self.options_to_open_with(),
        };
        self.peers
            .airline
            .call(self, request, async |mut client, request| client.open(request).await)
            .await
    }

    pub(super) async fn open_provider(&self) -> Result<provider::OpenResponse, Status> {
        let request = provider::OpenRequest {
            negotiation_id: self.id.clone(),
            case_id: self.provider_case.clone(),
            options: self.options_to_open_with(),
        };
        self.peers
            .provider
            .call(self, request, async |mut client, request| client.open(request).await)
            .await
    }

    pub(super) async fn close(&self, conclusion: Conclusion) -> Result<(), Status> {
        let conclusion = Some(conclusion);
        let request = airline::CloseRequest {
            negotiation_id: self.id.clone(),
            conclusion,
            keep_reviewed: true,
        };
        self.peers
            .airline
            .call(self, request, async |mut client, request| client.close(request).await)
            .await?;
        let request = provider::CloseRequest { negotiation_id: self.id.clone(), conclusion };
        self.peers
            .provider
            .call(self, request, async |mut client, request| client.close(request).await)
            .await?;
        Ok(())
    }

    /// What the airline holds now, if `refusal` may have come because that is no longer `held`. A call
    /// that was given up, here or by a coordinator that was killed, can still have arrived.
    pub(super) async fn moved_on(
        &self,
        held: airline::OpenResponse,
        refusal: Status,
    ) -> Result<airline::OpenResponse, Status> {
        if ![Code::FailedPrecondition, Code::AlreadyExists].contains(&refusal.code())
            || held.conclusion.is_some()
        {
            return Err(refusal);
        }
        let now = self.open_airline().await.ok();
        now.filter(|now| now.conclusion.is_some() || now.rounds > held.rounds).ok_or(refusal)
    }
}
