//! Stands between the coordinator and a real service, to record its messages or to tamper with them.

use std::{
    any::Any,
    sync::{
        Arc, Mutex,
        atomic::{AtomicUsize, Ordering},
    },
};

use prost::Message;
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_service_runtime::{Reply, Server, reply};
use tonic::{Request, Status, service::Routes};

use super::rig::{Rig, channel, spawn};
use crate::negotiation::{PeerArgs, Peers};

/// Is shown every request and reply, and may change it or fail the call.
type Script = Box<dyn FnMut(&mut dyn Any) -> Result<(), Status> + Send>;

pub(super) struct Tap {
    script: Mutex<Script>,
    /// Every message and error, encoded, in order.
    pub(super) seen: Mutex<Vec<Vec<u8>>>,
    /// The airline's and the provider's, for each replica. Replicas take turns, call by call.
    replicas: Vec<[String; 2]>,
    calls: [AtomicUsize; 2],
}

impl Tap {
    pub(super) async fn on(
        rigs: &[&Rig],
        script: impl FnMut(&mut dyn Any) -> Result<(), Status> + Send + 'static,
    ) -> (Arc<Self>, Peers) {
        let tap = Arc::new(Self {
            script: Mutex::new(Box::new(script)),
            seen: Mutex::default(),
            replicas: rigs
                .iter()
                .map(|rig| [rig.airline_url.clone(), rig.provider_url.clone()])
                .collect(),
            calls: Default::default(),
        });
        let airline = Routes::new(
            airline::negotiation_service_server::NegotiationServiceServer::from_arc(tap.clone()),
        );
        let provider = Routes::new(
            provider::negotiation_service_server::NegotiationServiceServer::from_arc(tap.clone()),
        );
        let (airline, provider) =
            (spawn(Server::new(airline, &[])).await, spawn(Server::new(provider, &[])).await);
        (tap, PeerArgs::local(&airline, &provider).connect().unwrap())
    }

    fn pass<M: Message + 'static>(&self, mut message: M) -> Result<M, Status> {
        self.seen.lock().unwrap().push(message.encode_to_vec());
        (self.script.lock().unwrap())(&mut message).map(|()| message)
    }
}

macro_rules! forward {
    ($side:ident at $url:literal: $($rpc:ident($request:ident) -> $response:ident),*) => {
        #[tonic::async_trait]
        impl $side::negotiation_service_server::NegotiationService for Tap {
            $(async fn $rpc(&self, request: Request<$side::$request>) -> Reply<$side::$response> {
                let mut client = $side::negotiation_service_client::NegotiationServiceClient::new(channel(&self.replicas[self.calls[$url].fetch_add(1, Ordering::Relaxed) % self.replicas.len()][$url]));
                let response = client.$rpc(self.pass(request.into_inner())?).await.inspect_err(|status| {
                    self.seen.lock().unwrap().push([status.message().as_bytes(), status.details()].concat());
                })?;
                reply(self.pass(response.into_inner())?)
            })*
        }
    };
}

forward!(airline at 0:
    open(OpenRequest) -> OpenResponse,
    propose(ProposeRequest) -> ProposeResponse,
    retime(RetimeRequest) -> RetimeResponse,
    review(ReviewRequest) -> ReviewResponse,
    close(CloseRequest) -> CloseResponse
);

forward!(provider at 1:
    open(OpenRequest) -> OpenResponse,
    answer(AnswerRequest) -> AnswerResponse,
    review(ReviewRequest) -> ReviewResponse,
    close(CloseRequest) -> CloseResponse
);
