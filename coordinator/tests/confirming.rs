//! Airlines that share a provider never get the same workers, licences or bays.

use std::{
    collections::BTreeMap,
    fs,
    process::{Child, Stdio},
    thread::sleep,
    time::Duration,
};

use crate::common::{Desk, Service};
use jiff::Timestamp;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_proto::coordinator::v1::{
    self as wire, confirmation_service_client::ConfirmationServiceClient,
    coordinator_service_client::CoordinatorServiceClient,
};

type Row = BTreeMap<String, String>;

/// The workers, the holders of B1 and the bays.
const ROOM: [i64; 3] = [9, 2, 2];
const STATE: &str = "tailpact-provider.sqlite";

/// Three tails that each need a check between two flights.
fn small_case() -> Desk {
    let desk = Desk::new();
    let kind = |name: &str, needs: &str| {
        format!(
            "[[check_type]]\nname = '{name}'\nfleets = ['{name}']\nstations = ['CAI']\nworkload_hours = 2\nstandard_minutes = 60\nmax_takeoffs = 1\n{needs}\n"
        )
    };
    desk.write(
        "case/airline/airline.toml",
        format!(
            "turn_minutes = 30\ndelay_cost = [{{ per_minute = 10 }}]\n{}{}",
            kind("H", "hangar = true"),
            kind("L", "licences = { B1 = 1 }")
        ),
    );
    let tails = [("SECRET1", "H"), ("SECRET2", "L"), ("SECRET3", "L")];
    let table = |name: &str, header: &str, row: fn(&str, &str) -> String| {
        desk.write(
            &format!("case/airline/{name}.csv"),
            format!("{header}\n{}", String::from_iter(tails.map(|(tail, fleet)| row(tail, fleet)))),
        )
    };
    table("aircraft", "tail,fleet,airport,available", |tail, fleet| {
        format!("{tail},{fleet},LXR,2027-01-11T00:00Z\n")
    });
    table("counters", "tail,check,takeoffs", |tail, fleet| format!("{tail},{fleet},0\n"));
    table("flights", "flight,origin,destination,departure,arrival,fleet", |tail, fleet| {
        format!(
            "I{tail},LXR,CAI,2027-01-11T06:00Z,2027-01-11T07:00Z,{fleet}\nO{tail},CAI,LXR,2027-01-11T23:00Z,2027-01-11T23:50Z,{fleet}\n"
        )
    });
    table("delays", "flight,a,b", |tail, _| format!("I{tail},0,20\nO{tail},0,0\n"));
    let [workers, licensed, bays] = ROOM;
    desk.write(
        "case/provider/provider.toml",
        format!("handover_minutes = 10\nlate_cost_per_minute = 5\nteam_cost = {{ 2 = 100, 3 = 101 }}\n[[station]]\nairport = 'CAI'\nbays = {bays}\nshifts = [{{ start = '00:00', workers = {workers}, licences = {{ B1 = {licensed} }} }}]\n"),
    );
    desk
}

/// The book's rows, once a count of its own has found no minute over the room.
fn book(desk: &Desk, state: &str) -> Vec<Row> {
    desk.succeed(&format!("provider-msp book --state {state} --out book"));
    let rows: Vec<Row> = csv::Reader::from_path(desk.path("book/book.csv"))
        .unwrap()
        .deserialize()
        .map(Result::unwrap)
        .collect();
    let mut in_use = BTreeMap::<i64, [i64; 3]>::new();
    for row in &rows {
        let [start, end] =
            ["start", "end"].map(|key| row[key].parse::<Timestamp>().unwrap().as_second() / 60);
        let takes: [i64; 3] = [
            row["team"].parse().unwrap(),
            (row["licences"] == "B1=1").into(),
            (row["hangar"] == "true").into(),
        ];
        for minute in start..end {
            let used = in_use.entry(minute).or_default();
            *used = [0, 1, 2].map(|at| used[at] + takes[at]);
            assert!((0..3).all(|at| used[at] <= ROOM[at]), "{used:?} in {rows:#?}");
        }
    }
    rows
}

fn negotiations(rows: &[Row]) -> Vec<&str> {
    let mut ids = Vec::from_iter(rows.iter().map(|row| row["negotiation"].as_str()));
    ids.sort_unstable();
    ids.dedup();
    ids
}

struct Market {
    desk: Desk,
    services: [Service; 2],
}

impl Market {
    fn new() -> Self {
        let desk = small_case();
        Self {
            services: ["airline-sar serve case/airline", "provider-msp serve case/provider"]
                .map(|line| Service::start(&desk, line)),
            desk,
        }
    }

    fn line(&self, command: &str, flags: &str) -> String {
        let [airline, provider] = self.services.each_ref().map(|service| &service.address);
        match command {
            "negotiate" => format!(
                "tailpact negotiate --airline {airline} --provider {provider} --out out {flags}"
            ),
            _ => format!("tailpact {command} --provider {provider} {flags}"),
        }
    }

    fn succeed(&self, command: &str, flags: &str) -> String {
        self.desk.succeed(&self.line(command, flags)).stdout
    }

    fn fail(&self, command: &str, flags: &str) -> String {
        self.desk.fail(&self.line(command, flags))
    }
}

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
fn a_booking_holds_until_another_takes_its_place_and_begun_work_stays() {
    let market = Market::new();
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

    market.succeed("negotiate", "--id late --replaces new --now 2027-01-11T07:15Z --confirm");
    let (late, begun) = (
        starts(&book(&market.desk, STATE)),
        Vec::from_iter(
            starts(&old).into_iter().filter(|start| start.as_str() < "2027-01-11T07:15"),
        ),
    );
    assert!(
        !begun.is_empty()
            && late.starts_with(&begun)
            && late[begun.len()..].iter().all(|start| start.as_str() >= "2027-01-11T07:15"),
        "{late:?}"
    );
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
