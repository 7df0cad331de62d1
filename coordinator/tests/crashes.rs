//! Any of the three may be killed at any moment.

use std::{
    collections::HashSet,
    io::{Read, Write},
    net::TcpStream,
    process::{Child, Stdio},
    thread::sleep,
    time::Duration,
};

use crate::common::{Desk, Service, json_lines};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

const KILLS: usize = 50;

/// The example's first flights, with checks enough to negotiate over. Its steps are short, so that
/// kills fall all over the protocol and not only in the searches.
fn small_case() -> Desk {
    let desk = Desk::new();
    for table in ["case/airline/flights.csv", "case/airline/delays.csv"] {
        desk.write(table, desk.read(table).lines().take(41).collect::<Vec<_>>().join("\n"));
    }
    desk.edit(
        "case/airline/airline.toml",
        "standard_minutes = 480\nshortest_minutes = 360",
        "standard_minutes = 50",
    );
    desk.edit("case/airline/airline.toml", "workload_hours = 50", "workload_hours = 2");
    desk.edit("case/airline/airline.toml", "max_takeoffs = 10", "max_takeoffs = 7");
    desk
}

fn books(service: &Service, id: &str) -> Value {
    let mut stream = TcpStream::connect(&service.address).unwrap();
    write!(stream, "GET /v1/negotiations/{id} HTTP/1.0\r\n\r\n").unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap()
}

fn survive_kills(states: [&str; 2]) {
    let desk = small_case();
    let mut services = [
        Service::start(&desk, &format!("airline-sar serve case/airline --state {}", states[0])),
        Service::start(&desk, &format!("provider-msp serve case/provider --state {}", states[1])),
    ];
    let negotiate = format!(
        "tailpact negotiate --airline {} --provider {}",
        services[0].address, services[1].address
    );
    let start = |id: &str| -> Child {
        desk.command(&format!("{negotiate} --id {id} --out {id}"))
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
    };
    let rounds = |id: &str| {
        let mut rounds = json_lines(&desk.read(&format!("{id}/rounds.jsonl")));
        rounds
            .iter_mut()
            .for_each(|round| drop((round["elapsed_seconds"].take(), round["negotiation"].take())));
        rounds
    };
    assert!(start("calm").wait().unwrap().success());
    assert!(rounds("calm").len() > 2 && rounds("calm")[0]["visits"] != 0);

    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut kills, mut logs) = (0, String::new());
    for id in (0..).map(|count| format!("stormy{count}")) {
        let mut coordinator = start(&id);
        while kills < KILLS {
            sleep(Duration::from_millis(rng.random_range(0..250)));
            if coordinator.try_wait().unwrap().is_some() {
                break;
            }
            match services.get_mut(rng.random_range(0..3)) {
                Some(service) => logs += &service.restart(&desk),
                None => {
                    coordinator.kill().unwrap();
                    coordinator.wait().unwrap();
                    coordinator = start(&id);
                }
            }
            kills += 1;
        }
        assert!(coordinator.wait().unwrap().success());
        assert_eq!(desk.read(&format!("{id}/agreement.json")), desk.read("calm/agreement.json"));
        assert_eq!(rounds(&id), rounds("calm"));
        services.iter().for_each(|service| assert_eq!(books(service, &id), books(service, "calm")));
        if kills == KILLS {
            break;
        }
    }
    let mut seen = HashSet::new();
    // A kill may cut a log's last line short.
    for event in logs
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok())
        .filter(|event| event["message"] == "round")
    {
        assert!(
            seen.insert(["party", "negotiation", "round"].map(|key| event[key].to_string())),
            "{event}"
        );
    }
}

#[test]
fn fifty_kills_lose_and_double_nothing() {
    survive_kills(["airline.sqlite", "provider?#%.sqlite"]);
}

#[tokio::test]
#[ignore = "needs TEST_POSTGRES_URL"]
async fn fifty_kills_lose_and_double_nothing_in_postgres() {
    let server = std::env::var("TEST_POSTGRES_URL").unwrap();
    let pool = sqlx::PgPool::connect(&format!("{server}/postgres")).await.unwrap();
    sqlx::query("CREATE DATABASE killed_airline").execute(&pool).await.unwrap();
    sqlx::query("CREATE DATABASE killed_provider").execute(&pool).await.unwrap();
    survive_kills([&format!("{server}/killed_airline"), &format!("{server}/killed_provider")]);
}
