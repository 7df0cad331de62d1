//! The real coordinator loop and the real services, over a network that does its worst. Each history
//! draws a mishap for every message from its seed.

use std::{
    future::pending,
    sync::{Arc, Mutex},
};

use http_body_util::{BodyExt, Full};
use prost::Message;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_proto::{
    airline::v1 as airline,
    coordinator::v1::{Round, Verdict},
    exchange::v1::Outcome,
    provider::v1 as provider,
};
use tailpact_service_runtime::Store;
use tailpact_test_cases::*;
use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;
use tonic::{
    Status,
    body::Body,
    codegen::{Bytes, http},
    transport::Channel,
};
use tower::{ServiceExt, service_fn};

use super::rig::{Rig, solving};
use crate::negotiation::{Line, Negotiation};

const HISTORIES: u64 = 1000;
/// Retries pause, so many histories go on at once.
const AT_ONCE: u64 = 20;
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
struct Stops {
    kill: CancellationToken,
    cancel: CancellationToken,
    deadline: CancellationToken,
}

struct World {
    dice: Xoshiro256PlusPlus,
    mishaps: usize,
    /// Requests that are still on their way, from this life of the coordinator or an earlier one.
    delayed: Vec<Letter>,
    stops: Stops,
    /// The last round that anybody was told stands.
    stood: u32,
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

/// Returns the outcome, and the number of lives that it took.
async fn history(rig: &mut Rig, negotiation: &mut Negotiation, seed: u64) -> (Outcome, usize) {
    let dice = Xoshiro256PlusPlus::seed_from_u64(seed);
    let world = Arc::new(Mutex::new(World {
        dice,
        mishaps: 0,
        delayed: Vec::new(),
        stops: Stops::default(),
        stood: 0,
    }));
    let network = world.clone();
    negotiation.id = format!("history{seed}");
    negotiation.peers.line = Arc::new(move |to| {
        let world = network.clone();
        Line::new(service_fn(move |request| carry(world.clone(), to.clone(), request)))
    });
    let mut lives = 0;
    let ending = loop {
        lives += 1;
        let stops = Stops::default();
        {
            // A new life may have other limits, or be stopped from its start.
            let world = &mut *world.lock().unwrap();
            (world.stops, negotiation.max_rounds) = (stops.clone(), world.dice.random_range(1..5));
            [&stops.cancel, &stops.deadline]
                .get(world.dice.random_range(0..6))
                .filter(|_| lives > 1)
                .inspect(|stop| stop.cancel());
        }
        let report = |round: Round, _: &_| {
            let stood = &mut world.lock().unwrap().stood;
            *stood = (*stood).max(if round.verdict() == Verdict::Stands { round.round } else { 0 });
        };
        let life = negotiation.rounds(stops.cancel.cancelled(), stops.deadline.cancelled(), report);
        if let Some(ending) = stops.kill.run_until_cancelled(life).await {
            break ending.unwrap_or_else(|status| panic!("history {seed}: {status}"));
        }
    };
    let delayed = std::mem::take(&mut world.lock().unwrap().delayed);
    for letter in delayed {
        unheard(&world, letter).await;
    }

    let negotiation_id = negotiation.id.clone();
    let led = rig
        .airline
        .get_plan(airline::GetPlanRequest { negotiation_id: negotiation_id.clone() })
        .await
        .unwrap()
        .into_inner();
    let followed = rig
        .provider
        .get_plan(provider::GetPlanRequest { negotiation_id, ..Default::default() })
        .await
        .unwrap()
        .into_inner();
    let conclusion = ending.conclusion;
    assert_eq!([led.conclusion, followed.conclusion], [Some(conclusion); 2], "history {seed}");
    assert_eq!(
        [led.rounds.len(), followed.rounds.len()],
        [conclusion.rounds as usize; 2],
        "history {seed}"
    );
    assert_eq!(conclusion.agreed_round, world.lock().unwrap().stood, "history {seed}");
    let agreed = ending.agreed.map(|agreed| {
        Vec::from_iter(agreed.proposal.visits.iter().map(|visit| Some(visit.due.into())))
    });
    assert_eq!(
        led.plan.map(|plan| Vec::from_iter(plan.visits.iter().map(|visit| visit.due))),
        agreed,
        "history {seed}"
    );
    assert_eq!(
        followed.plan.map(|plan| Vec::from_iter(plan.visits.iter().map(|visit| visit.due))),
        agreed,
        "history {seed}"
    );
    (conclusion.outcome(), lives)
}

#[tokio::test(flavor = "multi_thread")]
async fn whatever_happens_both_companies_end_on_the_last_round_that_stood() {
    // One check, whose due time moves in round 2. Round 3 is the equilibrium.
    let mut airline = empty_airline();
    add_aircraft(&mut airline, "T", "HUB").takeoffs = 10;
    add_flight(&mut airline, "A", ("HUB", 900), ("BASE", 960), &[0]);
    let worker = |first: u64| {
        let airline = airline.clone();
        async move {
            let mut solving = solving();
            solving.threads = 1;
            let stores = [
                Store::in_memory("airline").await.unwrap(),
                Store::in_memory("provider").await.unwrap(),
            ];
            let mut rig = Rig::on(solving, stores).await;
            let mut negotiation = rig.prepare(&airline, &provider_at(&["HUB"], 10)).await;
            let mut ends = Vec::new();
            for seed in (first..HISTORIES).step_by(AT_ONCE as usize) {
                ends.push(history(&mut rig, &mut negotiation, seed).await);
            }
            ends
        }
    };
    let ends = JoinSet::from_iter((0..AT_ONCE).map(worker)).join_all().await.concat();
    for outcome in
        [Outcome::Equilibrium, Outcome::RoundLimit, Outcome::TimeLimit, Outcome::Cancelled]
    {
        let resumed = ends.iter().filter(|end| end.0 == outcome && end.1 > 1).count();
        assert!(resumed >= 10, "only {resumed} resumed histories end in {outcome:?}");
    }
}
