//! The three programs as separate processes.

mod common;

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::{Child, Stdio},
    thread::{self, JoinHandle},
};

use common::{Desk, json_lines};
use serde_json::Value;

struct Service {
    child: Child,
    address: String,
    log: Option<JoinHandle<String>>,
}

impl Service {
    fn start(desk: &Desk, line: &str) -> Self {
        let mut command = desk
            .command(&format!("{line} --listen 127.0.0.1:0 --log-format json --log-level debug"));
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut stderr = BufReader::new(child.stderr.take().unwrap());
        let mut text = String::new();
        stderr.read_line(&mut text).unwrap();
        let address = json_lines(&text)[0]["address"].as_str().unwrap().to_owned();
        let log =
            Some(thread::spawn(move || stderr.read_to_string(&mut text).map(|_| text).unwrap()));
        Self { child, address, log }
    }

    fn stop(mut self) -> String {
        self.child.kill().unwrap();
        self.log.take().unwrap().join().unwrap()
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn events(log: &str, message: &str) -> Vec<Value> {
    json_lines(log).into_iter().filter(|event| event["message"] == message).collect()
}

#[test]
fn three_processes_agree_as_one_does_and_each_logs_only_its_own_side() {
    let desk = Desk::new();
    desk.succeed("tailpact run case --out one --seed 7");
    let airline = Service::start(&desk, "airline-sar serve case/airline");
    let provider = Service::start(&desk, "provider-msp serve case/provider");
    let negotiate = format!(
        "tailpact negotiate --airline http://{} --provider {} --seed 7",
        airline.address, provider.address
    );
    let coordinator = desk
        .succeed(&format!("{negotiate} --out three --log-format json --log-level debug"))
        .stderr;
    assert_eq!(desk.read("one/agreement.json"), desk.read("three/agreement.json"));

    let rounds = json_lines(&desk.read("three/rounds.jsonl"));
    let id = rounds[0]["negotiation"].as_str().unwrap();
    assert!(id.parse::<uuid::Uuid>().is_ok());
    desk.succeed(&format!("{negotiate} --out again --id {id}"));
    assert_eq!(desk.read("again/agreement.json"), desk.read("three/agreement.json"));
    for file in ["three/agreement.json", "three/rounds.jsonl"] {
        assert!(
            ["cost", "team", "start", "XX"]
                .iter()
                .all(|private| !desk.read(file).contains(private))
        );
    }

    let visits: u64 = rounds.iter().map(|round| round["visits"].as_u64().unwrap()).sum();
    let logs =
        [(airline.stop(), "airline"), (provider.stop(), "provider"), (coordinator, "coordinator")];
    for (log, party) in logs {
        let logged = events(&log, "round");
        assert_eq!(logged.len(), rounds.len(), "{party}");
        for (event, round) in logged.iter().zip(1..) {
            assert_eq!(
                (&event["party"], &event["negotiation"], &event["round"]),
                (&party.into(), &id.into(), &round.into())
            );
        }
        assert_eq!(log.contains("airline_cost"), party == "airline");
        assert_eq!(log.contains("provider_cost"), party == "provider");
        let detail = events(&log, "visit");
        assert_eq!(detail.len() as u64, visits);
        assert!(["arrival", "due", "ready"].iter().all(|time| detail[0][time].is_string()));
    }
}

#[test]
fn a_service_answers_a_plain_http_health_check() {
    let desk = Desk::new();
    let provider = Service::start(&desk, "provider-msp serve");
    let mut stream = TcpStream::connect(&provider.address).unwrap();
    stream.write_all(b"GET /healthz HTTP/1.0\r\n\r\n").unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    assert!(response.contains("200 OK"), "{response}");
}

#[test]
fn the_wrong_service_or_one_that_has_gone_is_named() {
    let desk = Desk::new();
    let provider = Service::start(&desk, "provider-msp serve case/provider");
    let address = provider.address.clone();
    let negotiate =
        format!("tailpact negotiate --airline {address} --provider {address} --out out");
    assert!(
        desk.fail(&negotiate).contains(&format!("the airline at {address} is some other service"))
    );
    provider.stop();
    assert!(desk.fail(&negotiate).contains(&format!("cannot reach the airline at {address}")));
    assert!(!desk.path("out").exists());
}

#[test]
fn a_line_break_in_a_name_does_not_break_a_log_line() {
    let desk = Desk::new();
    for file in ["case/airline/aircraft.csv", "case/airline/flights.csv"] {
        desk.write(file, desk.read(file).replace("AC0", "\"A\nERROR\u{1b}[0m\" "));
    }
    let log = desk.succeed("tailpact run case --out out --max-rounds 1 --log-level debug").stderr;
    assert!(log.contains("A\\nERROR") && !log.contains('\u{1b}'));
    assert!(log.lines().all(|line| line.starts_with("20")), "{log}");
}
