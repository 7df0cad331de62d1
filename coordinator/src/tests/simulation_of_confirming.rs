//! Confirming and releasing at two providers, over a bad network.

use rand::RngExt;
use tailpact_proto::{
    airline::v1 as airline,
    provider::v1::{ListBookingsRequest, book_service_client::BookServiceClient},
};
use tailpact_test_cases::*;
use tokio::task::JoinSet;

use super::{
    bad_network::{Stops, deliver_delayed, spoil},
    market::Market,
    rig::{channel, run},
};
use crate::negotiation::Negotiation;

const HISTORIES: u64 = 200;
const AT_ONCE: u64 = 10;

/// A check at each of `stations`, on that `day`.
fn checks_at(stations: &[&str], day: i32) -> airline::Case {
    let (mut case, morning) = (empty_airline(), day * 1440);
    check(&mut case).stations.push("BASE".into());
    for station in stations {
        let aircraft = add_aircraft(&mut case, station, station);
        (aircraft.takeoffs, aircraft.available) = (10, Some(at(morning).into()));
        add_flight(&mut case, station, (station, morning + 900), ("FARAWAY", morning + 960), &[0]);
    }
    case
}

/// What each provider's book has, once it is seen to hold nothing that waits.
async fn books(market: &Market) -> Vec<Vec<String>> {
    let mut books = Vec::new();
    for (.., rig) in &market.rigs {
        let mut client = BookServiceClient::new(channel(&rig.provider_url));
        let all = client.list_bookings(ListBookingsRequest {}).await.unwrap().into_inner().bookings;
        assert!(all.iter().all(|booking| !booking.held), "{all:?}");
        books.push(
            all.into_iter()
                .map(|booking| booking.negotiation_id)
                .filter(|id| !id.starts_with("rival"))
                .collect(),
        );
    }
    books
}

/// `new` is to replace `old`, and `rival` may take its room at the second provider. Returns what is booked in
/// the end, and the number of lives that it took.
async fn history(market: &Market, all: &mut [Negotiation; 3], seed: u64) -> (&'static str, usize) {
    let has_rival = seed.is_multiple_of(3);
    for (negotiation, name) in all.iter_mut().zip(["old", "new", "rival"]) {
        (negotiation.id, negotiation.peers, negotiation.max_rounds) =
            (format!("{name}{seed}"), market.peers(), 1);
    }
    let [old, new, rival] = all;
    run(old).await.unwrap();
    assert_eq!(old.confirm("").await.unwrap(), None);
    new.sequel.replaces = old.id.clone();
    run(new).await.unwrap();
    if has_rival {
        run(rival).await.unwrap();
        assert_eq!(rival.confirm("").await.unwrap(), None);
    }

    let (world, mut lives, mut gave_up) = (spoil(&mut new.peers, seed), 0, false);
    let confirmed = loop {
        lives += 1;
        let stops = Stops::default();
        // After a crash, the planner may release it, and may think better of that after another.
        let releases = {
            let world = &mut *world.lock().unwrap();
            world.stops = stops.clone();
            lives > 1 && world.dice.random_bool(0.3)
        };
        gave_up |= releases;
        let life = async {
            match releases {
                true => new.release().await.map(|_| false),
                false => new.confirm("").await.map(|refusal| refusal.is_none()),
            }
        };
        if let Some(end) = stops.kill.run_until_cancelled(life).await {
            break end.unwrap_or_else(|status| panic!("history {seed}: {status}"));
        }
    };
    let at_once = books(market).await;
    deliver_delayed(&world).await;
    let after = books(market).await;
    assert!(
        at_once == after && after[0] == after[1],
        "history {seed}: {at_once:?}, then {after:?}"
    );
    let booked = match &after[0][..] {
        [id] if *id == new.id => "new",
        [id] if *id == old.id => "old",
        [] if gave_up && !has_rival => "nothing",
        other => panic!("history {seed}: {other:?}"),
    };
    assert_eq!(confirmed, booked == "new", "history {seed}");
    assert!(gave_up || confirmed != has_rival, "history {seed}");

    new.peers = market.peers();
    for negotiation in &all[..2 + usize::from(has_rival)] {
        negotiation.release().await.unwrap();
    }
    (booked, lives)
}

#[tokio::test(flavor = "multi_thread")]
async fn whatever_happens_an_agreement_is_booked_at_all_providers_or_at_none() {
    let worker = async |first: u64| {
        let each = [("a", "HUB"), ("b", "BASE")].map(|(name, at)| (name, provider_at(&[at], 5)));
        let mut market = Market::new(each).await;
        let mut all = [
            market.prepare(&checks_at(&["HUB", "BASE"], 0)).await,
            market.prepare(&checks_at(&["HUB", "BASE"], 2)).await,
            market.prepare(&checks_at(&["BASE"], 2)).await,
        ];
        let mut ends = Vec::new();
        for seed in (first..HISTORIES).step_by(AT_ONCE as usize) {
            ends.push(history(&market, &mut all, seed).await);
        }
        ends
    };
    let ends = JoinSet::from_iter((0..AT_ONCE).map(worker)).join_all().await.concat();
    for booked in ["old", "new", "nothing"] {
        let resumed = ends.iter().filter(|end| end.0 == booked && end.1 > 1).count();
        assert!(resumed >= 2, "only {resumed} resumed histories end with {booked} booked");
    }
}
