//! A network that does its worst. It draws a mishap for every message from its seed.

use std::{
    future::pending,
    sync::{Arc, Mutex},
};

use http_body_util::{BodyExt, Full};
use prost::Message;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_proto::airline::v1 as airline;
use tokio_util::sync::CancellationToken;
use tonic::{
    Status,
    body::Body,
    codegen::{Bytes, http},
    transport::Channel,
};
use tower::{ServiceExt, service_fn};

use crate::negotiation::{Line, Peers};

const MOST_MISHAPS: usize = 6;

/// A request as it was sent, which can be delivered at any time and any number of times.
#[derive(Clone)]
struct Letter {
    to: Channel,
    head: http::request::Parts,
    content: Bytes,
}

impl Letter {
    async fn deliver(self) -> Result<http::Response<Body>, Status> {
        let body = Body::new(Full::new(self.content));
        Ok(self.to.oneshot(http::Request::from_parts(self.head, body)).await.unwrap())
    }

    /// Nobody waits for the reply. Returns whether it said that a round stands.
    async fn deliver_unheard(self) -> bool {
        let is_verdict = self.head.uri.path() == "/tailpact.airline.v1.NegotiationService/Review";
        let reply = content(self.deliver().await.unwrap().into_body()).await;
        is_verdict
            && reply.len() > PREFIX
            && airline::ReviewResponse::decode(&reply[PREFIX..]).unwrap().stands
    }
}

/// The bytes that gRPC puts before a message.
const PREFIX: usize = 5;

async fn content(body: Body) -> Bytes {
    body.collect().await.unwrap().to_bytes()
}

/// What stops one life of the coordinator.
#[derive(Clone, Default)]
pub(super) struct Stops {
    pub(super) kill: CancellationToken,
    pub(super) cancel: CancellationToken,
    pub(super) deadline: CancellationToken,
}

pub(super) struct World {
    pub(super) dice: Xoshiro256PlusPlus,
    mishaps: usize,
    /// Requests that are still on their way, from this life of the coordinator or an earlier one.
    delayed: Vec<Letter>,
    pub(super) stops: Stops,
    /// The last round that anybody was told stands.
    pub(super) stood: u32,
}

/// What becomes of a request that its sender will not hear of again.
#[derive(Clone, Copy)]
enum Fate {
    Lost,
    Handled,
    Delayed,
}

async fn unheard(world: &Mutex<World>, letter: Letter) {
    let review = airline::ReviewRequest::decode(&letter.content[PREFIX..]);
    if letter.deliver_unheard().await {
        let stood = &mut world.lock().unwrap().stood;
        *stood = review.unwrap().round.max(*stood);
    }
}

async fn carry(
    world: Arc<Mutex<World>>,
    to: Channel,
    request: http::Request<Body>,
) -> Result<http::Response<Body>, Status> {
    let (head, body) = request.into_parts();
    let letter = Letter { to, head, content: content(body).await };
    let (late, mishap, fate, stops) = {
        let world = &mut *world.lock().unwrap();
        let late = world.delayed.pop_if(|_| world.dice.random_bool(0.2));
        let mishap = (world.mishaps < MOST_MISHAPS && world.dice.random_bool(0.18))
            .then(|| world.dice.random_range(0..6));
        world.mishaps += usize::from(mishap.is_some());
        (
            late,
            mishap,
            [Fate::Lost, Fate::Handled, Fate::Delayed][world.dice.random_range(0..3)],
            world.stops.clone(),
        )
    };
    if let Some(late) = late {
        unheard(&world, late).await;
    }
    let Some(mishap) = mishap else { return letter.deliver().await };
    match fate {
        Fate::Lost => {}
        Fate::Handled => unheard(&world, letter.clone()).await,
        Fate::Delayed => world.lock().unwrap().delayed.push(letter.clone()),
    }
    match mishap {
        // A service keeps nothing between calls, so its death is a request or a reply that is lost.
        0 => return Err(Status::unavailable("lost")),
        1 | 2 => {
            stops.kill.cancel();
            return pending().await;
        }
        3 => stops.cancel.cancel(),
        4 => stops.deadline.cancel(),
        // The request comes twice.
        _ => {}
    }
    // The loop drops the call here if it means to stop.
    tokio::task::yield_now().await;
    letter.deliver().await
}

/// Puts a new one between the coordinator and its `peers`.
pub(super) fn spoil(peers: &mut Peers, seed: u64) -> Arc<Mutex<World>> {
    let world = Arc::new(Mutex::new(World {
        dice: Xoshiro256PlusPlus::seed_from_u64(seed),
        mishaps: 0,
        delayed: Vec::new(),
        stops: Stops::default(),
        stood: 0,
    }));
    let network = world.clone();
    peers.line = Arc::new(move |to| {
        let world = network.clone();
        Line::new(service_fn(move |request| carry(world.clone(), to.clone(), request)))
    });
    world
}

pub(super) async fn deliver_delayed(world: &Mutex<World>) {
    let delayed = std::mem::take(&mut world.lock().unwrap().delayed);
    for letter in delayed {
        unheard(world, letter).await;
    }
}
