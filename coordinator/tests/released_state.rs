//! The state that a release stored opens whole, and its negotiations go on.

use std::{fs, time::Duration};

use crate::common::{Desk, Service};
use crate::released::{assert_keeps, desk_with, get, releases, serve};
use tailpact_input_files::PlanFile;
use tailpact_proto::{
    airline::v1::{self as airline, planning_service_client::PlanningServiceClient as Airline},
    coordinator::v1::{
        StartNegotiationRequest, WatchNegotiationRequest,
        coordinator_service_client::CoordinatorServiceClient as Coordinator,
        watch_negotiation_response::Event,
    },
    exchange::v1::Outcome,
    provider::v1::{self as provider, planning_service_client::PlanningServiceClient as Provider},
};

const BOOK: &str = "state/book/book.csv";
const PATIENCE: Duration = Duration::from_secs(300);

fn url(service: &Service) -> String {
    format!("http://{}", service.address)
}

async fn outcome(coordinator: &Service, id: &str) -> Outcome {
    let mut client = Coordinator::connect(url(coordinator)).await.unwrap();
    let mut watch = WatchNegotiationRequest::default();
    (watch.negotiation_id, watch.after_round) = (id.to_owned(), u32::MAX);
    let mut events = client.watch_negotiation(watch).await.unwrap().into_inner();
    let end = tokio::time::timeout(PATIENCE, events.message()).await.expect(id).expect(id);
    let Some(Event::Agreement(agreement)) = end.unwrap().event else { panic!("{id} has no end") };
    agreement.conclusion.unwrap().outcome()
}

/// Joins the companies' plans, and has the checker price them on the folder that they came from.
async fn check(desk: &Desk, [airline, provider]: [&Service; 2], id: &str, case: &str) {
    let mut requests = (airline::GetPlanRequest::default(), provider::GetPlanRequest::default());
    (requests.0.negotiation_id, requests.1.negotiation_id) = (id.to_owned(), id.to_owned());
    let routed = Airline::connect(url(airline)).await.unwrap().get_plan(requests.0).await;
    let staffed = Provider::connect(url(provider)).await.unwrap().get_plan(requests.1).await;
    let plan = PlanFile::from(routed.unwrap().into_inner().plan.unwrap())
        .with_staffing(&staffed.unwrap().into_inner().plan.unwrap());
    assert!(!plan.visits.is_empty());
    desk.write(&format!("{id}.json"), serde_json::to_vec(&plan).unwrap());
    desk.succeed(&format!("tailpact check cases/{case} {id}.json"));
}

#[test]
fn a_finished_negotiation_gives_the_same_plans_and_agreement() {
    for release in releases() {
        let desk = desk_with(&release, &["state"]);
        let services = serve(&desk);
        for (party, service) in &services {
            let mut released = desk.json(&format!("state/finished/{party}.json"));
            // The book was written later, and has a test of its own.
            released.as_object_mut().unwrap().remove("bookings");
            assert_keeps(&get(service, "/v1/negotiations/finished"), &released, party);
        }

        // This replays every stored step, so the calls must be the very ones that the release made.
        let [airline, provider, _] = services.each_ref().map(|(_, service)| &service.address);
        desk.succeed(&format!(
            "tailpact negotiate --airline {airline} --provider {provider} --id finished --out again"
        ));
        let released = desk.json("state/finished/agreement.json");
        assert_keeps(&desk.json("again/agreement.json"), &released, "agreement.json");
    }
}

#[tokio::test]
async fn negotiations_that_were_killed_go_on_to_an_equilibrium() {
    for release in releases() {
        let desk = desk_with(&release, &["cases", "state"]);
        let services = serve(&desk);
        let [airline, provider, coordinator] = services.each_ref().map(|(_, service)| service);
        let killed = desk.json("state/killed.json");
        assert!(!killed.as_object().unwrap().is_empty());
        for (id, before) in killed.as_object().unwrap() {
            assert_eq!(outcome(coordinator, id).await, Outcome::Equilibrium, "{id}");
            for (party, service) in &services {
                // Later rounds are the present search's own affair.
                let mut now = get(service, &format!("/v1/negotiations/{id}"));
                let rounds = before[party]["rounds"].as_array().unwrap().len();
                now["rounds"].as_array_mut().unwrap().truncate(rounds);
                assert_keeps(&now, &before[party], &format!("{id}: {party}"));
            }
            check(&desk, [airline, provider], id, before["case"].as_str().unwrap()).await;
        }
    }
}

#[tokio::test]
async fn submitted_cases_can_be_negotiated_anew() {
    for release in releases() {
        let desk = desk_with(&release, &["cases", "state"]);
        let [(_, airline), (_, provider), (_, coordinator)] = &serve(&desk);
        // The checker is given the folder alone, and so knows nothing of the book.
        if release.join(BOOK).exists() {
            desk.succeed(&format!("tailpact release --provider {} --id booked", provider.address));
        }
        let submitted = desk.json("state/submitted.json");
        let text = |key: &str| submitted[key].as_str().unwrap().to_owned();
        let start = StartNegotiationRequest {
            negotiation_id: "anew".to_owned(),
            airline_case_id: text("airline"),
            provider_case_id: text("provider"),
            max_rounds: Some(1),
            ..Default::default()
        };
        let mut client = Coordinator::connect(url(coordinator)).await.unwrap();
        client.start_negotiation(start).await.unwrap();
        assert_eq!(outcome(coordinator, "anew").await, Outcome::RoundLimit);
        check(&desk, [airline, provider], "anew", &text("case")).await;
    }
}

#[test]
fn the_book_opens_whole_and_its_bookings_go_on() {
    let with_a_book =
        Vec::from_iter(releases().into_iter().filter(|release| release.join(BOOK).exists()));
    assert!(!with_a_book.is_empty());
    for release in with_a_book {
        let desk = desk_with(&release, &["state"]);
        let [_, (_, provider), _] = &serve(&desk);
        let book = || {
            desk.succeed("provider-msp book --state state/provider.sqlite --out book");
            desk.read("book/book.csv")
        };
        let line = |command: &str, id: &str| {
            format!("tailpact {command} --provider {} --id {id}", provider.address)
        };
        let (released, now) = (fs::read_to_string(release.join(BOOK)).unwrap(), book());
        assert_eq!(now.lines().count(), released.lines().count());
        assert!(
            now.lines().zip(released.lines()).all(|(now, released)| now.starts_with(released)),
            "{now}"
        );
        for ended in ["released", "replaced"] {
            assert!(desk.fail(&line("confirm", ended)).contains("released or replaced"));
        }

        // This re-plan changed nothing, so the same work is booked under its id.
        desk.succeed(&line("confirm", "pending"));
        assert_eq!(book(), now.replace(",booked,", ",pending,"));
        desk.succeed(&line("release", "pending"));
        assert_eq!(book().lines().count(), 1);
    }
}
