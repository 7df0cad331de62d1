//! Airlines that share a provider never get the same workers, licences or bays.

use std::{
    fs,
    process::{Child, Stdio},
    thread::sleep,
    time::Duration,
};

use crate::common::{
    Service,
    market::{Market, Row, STATE, book, negotiations, small_case},
};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_proto::coordinator::v1::{
    self as wire, confirmation_service_client::ConfirmationServiceClient,
    coordinator_service_client::CoordinatorServiceClient,
};

#[test]
fn the_recipes_of_the_manual_work() {
    let (market, page) = (
        Market::new(),
        fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/confirming.md")).unwrap(),
    );
    let mut books = Vec::new();
    for line in page.split("```").filter_map(|part| part.strip_prefix("sh\n")).flat_map(str::lines)
    {
        market.desk.succeed(
            &line
                .replace("127.0.0.1:50051", &market.services[0].address)
                .replace("127.0.0.1:50052", &market.services[1].address),
        );
        let rows = book(&market.desk, STATE);
        assert!(rows.iter().all(|row| row["customer"] == "Nile"));
        books.push(negotiations(&rows).concat());
    }
    assert_eq!(books, ["", "week2", "week2b", "week2b", ""]);
}

#[test]
fn the_second_to_confirm_gets_nothing_and_then_what_is_left() {
    let mut market = Market::new();
    for id in ["--id first", "--id second"] {
        assert!(market.succeed("negotiate", id).contains("It is not confirmed"));
    }
    for _ in 0..2 {
        market.succeed("confirm", "--id first");
    }
    market.services[1].restart(&market.desk);
    let said = market.fail("confirm", "--id second");
    assert!(
        said.contains("the room has gone") && !said.contains("SECRET") && !said.contains("first"),
        "{said}"
    );
    assert_eq!(negotiations(&book(&market.desk, STATE)), ["first"]);
    for _ in 0..2 {
        assert!(market.succeed("negotiate", "--id second --confirm").contains("It is confirmed"));
        assert_eq!(negotiations(&book(&market.desk, STATE)), ["first", "second-again-2"]);
    }
    assert!(market.succeed("release", "--id second").contains("second-again-2 is released"));
    assert_eq!(negotiations(&book(&market.desk, STATE)), ["first"]);
    assert!(market.succeed("release", "--id second").contains("Nothing was booked"));
    market.succeed("release", "--id first");
    assert!(market.fail("confirm", "--id first").contains("released or replaced"));
    assert!(market.fail("release", "--id third").contains("there is no negotiation"));
    assert!(
        market
            .desk
            .fail("provider-msp book --state other.sqlite --out book")
            .contains("there is no state")
    );
}

#[test]
fn a_re_plan_replaces_the_attempt_that_was_booked_for_an_id() {
    let market = Market::new();
    market.succeed("negotiate", "--id second");
    market.succeed("negotiate", "--id first --confirm");
    market.succeed("negotiate", "--id second --confirm");
    assert!(
        market.fail("confirm", "--id second").contains("second-again-2 is booked in its place")
    );
    market.succeed("negotiate", "--id third --replaces second --confirm");
    assert_eq!(negotiations(&book(&market.desk, STATE)), ["first", "third"]);
}

#[test]
fn a_booking_holds_until_another_takes_its_place_and_begun_work_stays() {
    let mut market = Market::new();
    market.succeed("negotiate", "--id old --confirm");
    let old = book(&market.desk, STATE);
    assert!(market.fail("negotiate", "--id lost --replaces none").contains("there is no booking"));
    for id in ["new", "rival"] {
        market.succeed("negotiate", &format!("--id {id} --replaces old"));
        assert_eq!(book(&market.desk, STATE), old);
    }
    market.succeed("confirm", "--id new");
    assert!(market.fail("confirm", "--id rival").contains("has been released or replaced"));
    let starts = |rows: &[Row]| Vec::from_iter(rows.iter().map(|row| row["start"].clone()));
    let new = book(&market.desk, STATE);
    assert_eq!((negotiations(&new), starts(&new)), (vec!["new"], starts(&old)));

    // The coordinator's now must be the airline's.
    const NOW: &str = "2027-01-11T07:15";
    let said = market.fail("negotiate", &format!("--id unaware --replaces new --now {NOW}Z"));
    assert!(said.contains("disagree on now") && said.contains("has no now"), "{said}");
    market.desk.succeed("tailpact run case --out monday");
    let replanning = format!("airline-sar serve case/airline --previous monday --now {NOW}Z");
    market.services[0] = Service::start(&market.desk, &replanning);
    let said = market.fail("negotiate", "--id other --replaces new --now 2027-01-11T07:00Z");
    assert!(said.contains("disagree on now") && said.contains("07:00"), "{said}");
    assert_eq!(book(&market.desk, STATE), new);

    // Stated at the airline alone, it reaches the provider.
    market.succeed("negotiate", "--id late --replaces new --confirm");
    let late = book(&market.desk, STATE);
    let begun = Vec::from_iter(starts(&old).into_iter().filter(|start| start.as_str() < NOW));
    assert!(!begun.is_empty() && starts(&late).starts_with(&begun), "{late:?}");
    assert!(starts(&late)[begun.len()..].iter().all(|start| start.as_str() >= NOW), "{late:?}");
    assert_eq!((negotiations(&late), late.len()), (vec!["late"], old.len()));
}

#[test]
fn work_that_the_providers_present_files_have_no_room_for_is_not_booked() {
    let mut market = Market::new();
    let folder = "case/provider/provider.toml";
    let roster = market.desk.read(folder);
    market.succeed("negotiate", "--id week");
    for (from, to) in [("workers = 9", "workers = 2"), ("'CAI'", "'HRG'"), ("B1 = 2", "B1 = 0")] {
        market.desk.edit(folder, from, to);
        market.services[1].restart(&market.desk);
        let said = market.fail("confirm", "--id week");
        assert!(said.contains("have changed"), "{to}: {said}");
        assert!(book(&market.desk, STATE).is_empty());
        market.desk.write(folder, &roster);
    }
    market.desk.edit(folder, "workers = 9", "workers = 12");
    market.services[1].restart(&market.desk);
    market.succeed("confirm", "--id week");
    assert_eq!(book(&market.desk, STATE).len(), 3);
}

#[tokio::test]
async fn planning_tools_confirm_and_release_through_the_coordinator() {
    let market = Market::new();
    let coordinator = Service::start(
        &market.desk,
        &format!(
            "tailpact serve --airline {} --provider {}",
            market.services[0].address, market.services[1].address
        ),
    );
    let url = format!("http://{}", coordinator.address);
    let (mut negotiating, mut confirming) = (
        CoordinatorServiceClient::connect(url.clone()).await.unwrap(),
        ConfirmationServiceClient::connect(url).await.unwrap(),
    );
    for (id, earlier) in [("first", ""), ("second", "first")] {
        let start = wire::StartNegotiationRequest {
            negotiation_id: id.into(),
            replaces: earlier.into(),
            starts_from: earlier.into(),
            ..Default::default()
        };
        negotiating.start_negotiation(start).await.unwrap();
        let mut events = negotiating
            .watch_negotiation(wire::WatchNegotiationRequest {
                negotiation_id: id.into(),
                after_round: 0,
            })
            .await
            .unwrap()
            .into_inner();
        while events.message().await.unwrap().is_some() {}
        let answer = confirming
            .confirm_negotiation(wire::ConfirmNegotiationRequest {
                negotiation_id: id.into(),
                customer: String::new(),
            })
            .await;
        assert!(answer.unwrap().into_inner().confirmed);
        assert_eq!(negotiations(&book(&market.desk, STATE)), [id]);
    }
    let release = |id: &str| wire::ReleaseNegotiationRequest {
        negotiation_id: id.into(),
        ..Default::default()
    };
    market.succeed("negotiate", "--id anothers --confirm");
    assert_eq!(
        confirming.release_negotiation(release("anothers")).await.unwrap_err().code(),
        tonic::Code::NotFound
    );
    confirming.release_negotiation(release("second")).await.unwrap();
    assert_eq!(negotiations(&book(&market.desk, STATE)), ["anothers"]);
}

/// Coordinators and replicas of the provider are killed meanwhile.
fn confirm_at_once(airlines: usize, replicas: usize, state: &str) {
    let desk = small_case();
    let airline = Service::start(&desk, "airline-sar serve case/airline");
    let mut providers = Vec::from_iter((0..replicas).map(|_| {
        Service::start(&desk, &format!("provider-msp serve case/provider --state {state}"))
    }));
    let urls = Vec::from_iter(providers.iter().map(|service| service.address.clone())).join(",");
    let start = |nth: usize| -> Child {
        let line = format!(
            "tailpact negotiate --airline {} --provider {urls} --id a{nth} --customer a{nth} --confirm --out a{nth} --patience 300",
            airline.address
        );
        desk.command(&line).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    };
    let (mut coordinators, mut rng) =
        (Vec::from_iter((0..airlines).map(start)), Xoshiro256PlusPlus::seed_from_u64(1));
    for _ in 0..3 * airlines {
        sleep(Duration::from_millis(rng.random_range(0..400)));
        match (rng.random_range(0..airlines), rng.random_range(0..2 * replicas)) {
            (_, replica) if replica < replicas => drop(providers[replica].restart(&desk)),
            (nth, _) => {
                coordinators[nth].kill().unwrap();
                coordinators[nth].wait().unwrap();
                coordinators[nth] = start(nth);
            }
        }
    }
    coordinators.iter_mut().for_each(|coordinator| assert!(coordinator.wait().unwrap().success()));
    let rows = book(&desk, state);
    for nth in 0..airlines {
        let visits =
            desk.json(&format!("a{nth}/agreement.json"))["visits"].as_array().unwrap().len();
        assert!(
            visits == 3
                && rows.iter().filter(|row| row["customer"] == format!("a{nth}")).count() == visits,
            "{rows:#?}"
        );
    }
}

#[test]
fn four_airlines_confirm_at_once_under_kills() {
    confirm_at_once(4, 1, STATE);
}

#[tokio::test]
#[ignore = "needs TEST_POSTGRES_URL"]
async fn ten_airlines_confirm_at_once_at_two_replicas_in_postgres() {
    let server = std::env::var("TEST_POSTGRES_URL").unwrap();
    let pool = sqlx::PgPool::connect(&format!("{server}/postgres")).await.unwrap();
    sqlx::query("CREATE DATABASE shared_provider").execute(&pool).await.unwrap();
    confirm_at_once(10, 2, &format!("{server}/shared_provider"));
}
