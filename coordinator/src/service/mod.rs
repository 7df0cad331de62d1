//! The coordinator as a gRPC service.

mod confirmation;
mod run;
mod runs;

use std::sync::Arc;

use tailpact_proto::coordinator::v1::{
    self as wire,
    confirmation_service_server::{self, ConfirmationServiceServer},
    coordinator_service_server::{CoordinatorService, CoordinatorServiceServer, SERVICE_NAME},
    follow_up_service_server::{self, FollowUpServiceServer},
    watch_negotiation_response::Event,
};
use tailpact_service_runtime::{
    Books, Reply, Server, SolveArgs, Store, Trace, check_negotiation_id, from_client, json, reply,
};
use tokio::sync::mpsc;
use tokio_stream::wrappers::ReceiverStream;
use tonic::{Request, Status, service::Routes};
use uuid::Uuid;

use crate::negotiation::Peers;
use runs::Runs;

/// Takes up the negotiations that `store` has as unfinished.
pub(crate) async fn server(
    peers: Peers,
    defaults: SolveArgs,
    max_rounds: u32,
    store: Store,
) -> Result<Server, Status> {
    let runs = Arc::new(Runs::new(peers, defaults, max_rounds, store));
    runs.take_up_unfinished().await?;
    let routes = Routes::new(CoordinatorServiceServer::from_arc(runs.clone()))
        .add_service(ConfirmationServiceServer::from_arc(runs.clone()))
        .add_service(FollowUpServiceServer::from_arc(runs.clone()));
    Ok(Server::new(
        routes,
        &[
            SERVICE_NAME,
            confirmation_service_server::SERVICE_NAME,
            follow_up_service_server::SERVICE_NAME,
        ],
    )
    .with_books(runs))
}

#[tonic::async_trait]
impl CoordinatorService for Runs {
    type WatchNegotiationStream = ReceiverStream<Result<wire::WatchNegotiationResponse, Status>>;

    async fn start_negotiation(
        &self,
        request: Request<wire::StartNegotiationRequest>,
    ) -> Reply<wire::StartNegotiationResponse> {
        let trace = Trace::from_headers(request.metadata().as_ref());
        let (client, mut request) = from_client(request);
        if request.negotiation_id.is_empty() {
            request.negotiation_id = Uuid::new_v4().to_string();
        }
        let negotiation_id = request.negotiation_id.clone();
        check_negotiation_id(&negotiation_id)?;
        self.start(client, &negotiation_id, request, trace).await?;
        reply(wire::StartNegotiationResponse { negotiation_id })
    }

    async fn watch_negotiation(
        &self,
        request: Request<wire::WatchNegotiationRequest>,
    ) -> Reply<Self::WatchNegotiationStream> {
        let (client, request) = from_client(request);
        let mut run = self.find(&client, &request.negotiation_id).await?;
        let (sender, receiver) = mpsc::channel(1);
        tokio::spawn(async move {
            for seen in request.after_round as usize.. {
                let event = tokio::select! {
                    event = run.next_after(seen) => event,
                    () = sender.closed() => return,
                };
                let more = matches!(event, Ok(Event::Round(_)));
                let response =
                    event.map(|event| wire::WatchNegotiationResponse { event: Some(event) });
                if sender.send(response).await.is_err() || !more {
                    return;
                }
            }
        });
        reply(ReceiverStream::new(receiver))
    }

    async fn cancel_negotiation(
        &self,
        request: Request<wire::CancelNegotiationRequest>,
    ) -> Reply<wire::CancelNegotiationResponse> {
        let (client, request) = from_client(request);
        let mut run = self.find(&client, &request.negotiation_id).await?;
        run.cancel.cancel();
        run.next_after(usize::MAX).await?;
        reply(wire::CancelNegotiationResponse { agreement: run.so_far().agreement })
    }

    async fn get_negotiation(
        &self,
        request: Request<wire::GetNegotiationRequest>,
    ) -> Reply<wire::GetNegotiationResponse> {
        let (client, request) = from_client(request);
        reply(self.find(&client, &request.negotiation_id).await?.so_far())
    }

    async fn list_negotiations(
        &self,
        request: Request<wire::ListNegotiationsRequest>,
    ) -> Reply<wire::ListNegotiationsResponse> {
        reply(wire::ListNegotiationsResponse {
            negotiations: self.store.list(Some(&from_client(request).0)).await?,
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
impl Books for Runs {
    fn store(&self) -> &Store {
        &self.store
    }

    async fn negotiation(&self, client: &str, id: &str) -> Result<serde_json::Value, Status> {
        json(&self.find(client, id).await?.so_far())
    }

    async fn delete(&self, client: &str, id: &str) -> Result<(), Status> {
        Self::delete(self, client, id).await
    }
}
