//! Opening and closing a negotiation at every company. The airline goes first, and has the last word on
//! how far it got.

use futures_util::future::{join_all, try_join_all};
use tailpact_proto::{
    airline::v1 as airline,
    exchange::v1::{Conclusion, Outcome, Proposal, SolveOptions},
    provider::v1 as provider,
};
use tailpact_shared_model::{Payment, Prices};
use tonic::{Code, Status};

use super::{Negotiation, peers::Provider, shares::Opened};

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

    pub(super) async fn open_providers(&self) -> Result<Opened, Status> {
        let each =
            try_join_all(self.peers.providers.iter().map(|provider| self.introduce(provider)))
                .await?;
        Ok(Opened {
            read_work_packages: each.iter().all(|(_, opened)| opened.reads_work_packages),
            nows: each.iter().map(|(_, opened)| opened.now?.try_into().ok()).collect(),
            providers: each.into_iter().map(|(told, _)| told).collect(),
        })
    }

    /// What the airline is told of it, and its whole reply.
    async fn introduce(
        &self,
        provider: &Provider,
    ) -> Result<(airline::Provider, provider::OpenResponse), Status> {
        let mut opened = self.open_provider(provider, &self.id).await?;
        if opened.stations.is_empty() && self.peers.other_providers() > 0 {
            opened.stations = self.find_stations(provider).await?;
        }
        let prices: Prices = provider.peer.validate(opened.prices.clone())?;
        let told = airline::Provider {
            name: provider.name.clone(),
            stations: opened.stations.clone(),
            prices: prices.to_wire(),
        };
        Ok((told, opened))
    }

    async fn open_provider(
        &self,
        provider: &Provider,
        id: &str,
    ) -> Result<provider::OpenResponse, Status> {
        let request = provider::OpenRequest {
            negotiation_id: id.to_owned(),
            case_id: provider.case.as_ref().unwrap_or(&self.provider_case).clone(),
            options: self.options_to_open_with(),
            customer: self.sequel.customer.clone(),
        };
        provider
            .peer
            .call(self, request, async |mut client, request| client.open(request).await)
            .await
    }

    /// A provider of the first release lists its stations only in an outlook, so it is asked for one on the side.
    async fn find_stations(&self, provider: &Provider) -> Result<Vec<String>, Status> {
        let negotiation_id = format!("stations-{}", &self.id[self.id.len().saturating_sub(55)..]);
        self.open_provider(provider, &negotiation_id).await?;
        let request = provider::AnswerRequest {
            negotiation_id: negotiation_id.clone(),
            round: 1,
            exchange: 1,
            proposal: Some(Proposal { scenarios: 1, ..Proposal::default() }),
            ..Default::default()
        };
        provider
            .peer
            .call(self, request, async |mut client, request| client.answer(request).await)
            .await?;
        let request = provider::ReviewRequest {
            negotiation_id: negotiation_id.clone(),
            round: 1,
            provider: provider.name.clone(),
            ..Default::default()
        };
        let reviewed = provider
            .peer
            .call(self, request, async |mut client, request| client.review(request).await)
            .await?;
        let conclusion =
            Some(Conclusion { outcome: Outcome::Cancelled.into(), rounds: 1, agreed_round: 0 });
        let request = provider::CloseRequest { negotiation_id, conclusion, payment: 0.0 };
        provider
            .peer
            .call(self, request, async |mut client, request| client.close(request).await)
            .await?;
        Ok(reviewed
            .outlook
            .unwrap_or_default()
            .stations
            .into_iter()
            .map(|outlook| outlook.station)
            .collect())
    }

    pub(super) async fn close(
        &self,
        conclusion: Conclusion,
        payments: &[Payment],
    ) -> Result<(), Status> {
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
        let closed = self.peers.providers.iter().map(|provider| {
            let payment = provider.paid(payments).amount();
            let request =
                provider::CloseRequest { negotiation_id: self.id.clone(), conclusion, payment };
            provider
                .peer
                .call(self, request, async |mut client, request| client.close(request).await)
        });
        // One that is out of reach does not keep the others open.
        join_all(closed).await.into_iter().try_for_each(|answer| answer.map(drop))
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
