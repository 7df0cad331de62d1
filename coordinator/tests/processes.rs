//! The three programs as separate processes.

use std::{
    io::{Read, Write},
    net::TcpStream,
};

use crate::common::{Desk, Service, json_lines};
use serde_json::Value;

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
    let trace_id = events(&logs[2].0, "round")[0]["span"]["trace_id"].clone();
    assert_eq!(trace_id.as_str().unwrap().len(), 32);
    for (log, party) in logs {
        let logged = events(&log, "round");
        assert_eq!(logged.len(), rounds.len(), "{party}");
        for (event, round) in logged.iter().zip(1..) {
            assert_eq!(
                (&event["party"], &event["negotiation"], &event["round"]),
                (&party.into(), &id.into(), &round.into())
            );
        }
        assert!(logged.iter().all(|event| event["span"]["trace_id"] == trace_id), "{party}");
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
    let negotiate = format!(
        "tailpact negotiate --airline {address} --provider {address} --out out --patience 0 --id mine"
    );
    assert!(
        desk.fail(&negotiate).contains(&format!("the airline at {address} is some other service"))
    );
    provider.stop();
    let message = desk.fail(&negotiate);
    assert!(
        message.contains(&format!("cannot reach the airline at {address}"))
            && message.contains("--id mine"),
        "{message}"
    );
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

#[test]
fn every_flag_has_an_environment_variable() {
    let desk = Desk::new();
    for command in [
        "tailpact serve",
        "tailpact run",
        "tailpact check",
        "airline-sar serve",
        "provider-msp solve",
    ] {
        let help = desk.succeed(&format!("{command} -h")).stdout;
        let flags =
            help.lines().filter_map(|line| line.trim().strip_prefix("--")?.split(' ').next());
        let names: Vec<_> = flags
            .map(|flag| format!("TAILPACT_{}", flag.to_uppercase().replace('-', "_")))
            .collect();
        assert!(names.len() > 3 && names.iter().all(|name| help.contains(name)), "{help}");
    }
    assert!(
        desk.command("tailpact run case")
            .envs([("TAILPACT_OUT", "there"), ("TAILPACT_MAX_ROUNDS", "1")])
            .output()
            .unwrap()
            .status
            .success()
    );
    assert_eq!(desk.json("there/plan.json")["rounds"], 1);
}
