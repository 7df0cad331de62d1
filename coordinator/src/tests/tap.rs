//! Stands between the coordinator and a real service, to record its messages or to tamper with them.

use std::{
    any::Any,
    sync::{Arc, Mutex},
};

use prost::Message;
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_service_runtime::{Reply, Server, reply};
use tonic::{Request, Status, service::Routes, transport::Channel};

use super::rig::{Rig, channel, spawn};
use crate::negotiation::{PeerArgs, Peers};

/// Is shown every request and reply, and may change it or fail the call.
type Script = Box<dyn FnMut(&mut dyn Any) -> Result<(), Status> + Send>;

pub(super) struct Tap {
    script: Mutex<Script>,
    /// Every message and error, encoded, in order.
    pub(super) seen: Mutex<Vec<Vec<u8>>>,
    /// The airline's and the provider's.
    channels: [Channel; 2],
}

impl Tap {
    pub(super) async fn on(
        rig: &Rig,
        script: impl FnMut(&mut dyn Any) -> Result<(), Status> + Send + 'static,
    ) -> (Arc<Self>, Peers) {
        let (tap, [airline, provider]) = Self::serve(rig, script).await;
        (tap, PeerArgs::local(&airline, &provider).connect().unwrap())
    }

    /// Returns the airline's and the provider's URL.
    pub(super) async fn serve(
        rig: &Rig,
        script: impl FnMut(&mut dyn Any) -> Result<(), Status> + Send + 'static,
    ) -> (Arc<Self>, [String; 2]) {
        let tap = Arc::new(Self {
            script: Mutex::new(Box::new(script)),
            seen: Mutex::default(),
            channels: [&rig.airline_url, &rig.provider_url].map(|url| channel(url)),
        });
        let airline = Routes::new(
            airline::negotiation_service_server::NegotiationServiceServer::from_arc(tap.clone()),
        );
        let provider = Routes::new(
            provider::negotiation_service_server::NegotiationServiceServer::from_arc(tap.clone()),
        );
        (tap, [spawn(Server::new(airline, &[])).await, spawn(Server::new(provider, &[])).await])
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
                let mut client = $side::negotiation_service_client::NegotiationServiceClient::new(self.channels[$url].clone());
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
