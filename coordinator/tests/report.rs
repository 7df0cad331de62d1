//! What planners read: the tables, the rounds, and each side's own report. The page itself is driven
//! in a browser by .ci/drive_report.py.

use std::{
    io::{Read, Write},
    net::TcpStream,
};

use crate::common::{Desk, Service, json_lines};

fn airline_cost(desk: &Desk, plan: &str) -> serde_json::Value {
    json_lines(&desk.succeed(&format!("tailpact check case {plan} --json")).stdout)[0]["airline_cost"].clone()
}

#[test]
fn the_tables_hold_the_whole_plan_and_names_stay_text() {
    let desk = Desk::new();
    for table in ["flights", "aircraft", "delays"].map(|name| format!("case/airline/{name}.csv")) {
        desk.write(
            &table,
            desk.read(&table).replace("AC01", "=1+1").replace("XX101", "</script><b>"),
        );
    }
    desk.succeed("tailpact run case --out out --max-rounds 2");
    let rotations = desk.read("out/rotations.csv");
    assert!(
        rotations.contains("\n'=1+1,")
            && !rotations.contains("\n=")
            && !desk.read("out/report.html").contains("</script><b>")
    );
    let plan = desk.json("out/plan.json");
    for tables in ["out/rotations.csv", "out/plan.xlsx"] {
        assert_eq!(airline_cost(&desk, tables), plan["airline"]["airline_cost"]);
    }
    let worked: u64 = desk
        .read("out/work.csv")
        .lines()
        .skip(1)
        .map(|row| row.split(',').nth(5).unwrap().parse::<u64>().unwrap())
        .sum();
    assert_eq!(
        worked,
        plan["visits"]
            .as_array()
            .unwrap()
            .iter()
            .map(|visit| 3000_u64.div_ceil(visit["team"].as_u64().unwrap()))
            .sum::<u64>()
    );

    desk.edit("out/rotations.csv", "\n'=1+1,", "\nAC02,");
    assert!(desk.run("tailpact check case out/rotations.csv").stdout.contains("tail \"AC02\""));

    desk.write("case/airline/flights.csv", rotations);
    desk.succeed("airline-sar solve case/airline --out alone.json --report alone");
    let report = desk.read("alone/report.html");
    assert!(report.contains("\"current_tail\":\"=1+1\"") && report.contains("\"provider\":null"));
}

#[test]
fn each_service_reports_its_own_side_and_its_log_makes_a_table() {
    let desk = Desk::new();
    let airline = Service::start(&desk, "airline-sar serve case/airline");
    let provider = Service::start(&desk, "provider-msp serve case/provider");
    desk.succeed(&format!(
        "tailpact negotiate --airline {} --provider {} --id n --out out --max-rounds 2",
        airline.address, provider.address
    ));
    let [led, followed] = [&airline, &provider].map(|service| {
        let (mut stream, mut page) = (TcpStream::connect(&service.address).unwrap(), String::new());
        stream.write_all(b"GET /v1/negotiations/n/report HTTP/1.0\r\n\r\n").unwrap();
        stream.read_to_string(&mut page).unwrap();
        page
    });
    assert!(
        led.contains("text/html")
            && led.contains("XX101")
            && !led.contains("\"team\":")
            && !led.contains("\"labour_cost\":")
    );
    assert!(
        followed.contains("\"team\":")
            && !followed.contains("XX101")
            && !followed.contains("\"delay_cost\":")
    );

    let composed: String = airline
        .stop()
        .lines()
        .map(|line| format!("\u{1b}[36mairline-1  |\u{1b}[0m {line}\n"))
        .collect();
    desk.write("compose.log", format!("Attaching to airline-1\n{composed}"));
    desk.write("provider.log", provider.stop());
    let table = desk.succeed("tailpact rounds out/rounds.jsonl compose.log provider.log").stdout;
    assert!(
        ["Negotiation n", "verdict", "airline cost", "provider cost"]
            .iter()
            .all(|word| table.contains(word)),
        "{table}"
    );
    assert_eq!(table.lines().filter(|line| line.starts_with('|')).count(), 4);

    let visit = &desk.json("out/agreement.json")["visits"][0];
    for file in ["out/rounds.jsonl", "compose.log"] {
        let followed = desk
            .succeed(&format!("tailpact rounds {file} --tail {}", visit["tail"].as_str().unwrap()))
            .stdout;
        assert!(followed.contains(visit["ready"].as_str().unwrap()), "{followed}");
    }
    assert!(desk.fail("tailpact rounds case/airline/airline.toml").contains("--log-format json"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_best_plan_so_far() {
    use std::{
        io::{BufRead, BufReader},
        process::{Command, Stdio},
    };

    let desk = Desk::new();
    let mut run = desk
        .command("tailpact run case --out out")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut log = BufReader::new(run.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(log.any(|line| line.contains("party=\"coordinator\"")));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", run.id())])
            .status()
            .unwrap()
            .success()
    );
    assert!(log.all(|line| !line.contains(['\r', '\u{1b}'])));
    assert!(
        String::from_utf8(run.wait_with_output().unwrap().stdout)
            .unwrap()
            .contains("not an equilibrium")
    );
    assert_eq!(desk.json("out/plan.json")["status"], "cancelled");
    desk.succeed("tailpact check case out/plan.json");
}

#[test]
fn every_command_has_an_example_and_completions() {
    let desk = Desk::new();
    for program in ["tailpact", "airline-sar", "provider-msp"] {
        let (help, script) = (
            desk.succeed(&format!("{program} --help")).stdout,
            desk.succeed(&format!("{program} completions zsh")).stdout,
        );
        let listed = help
            .lines()
            .skip_while(|line| *line != "Commands:")
            .skip(1)
            .take_while(|line| !line.is_empty());
        for command in listed
            .filter(|line| !line.starts_with("   "))
            .filter_map(|line| line.split_whitespace().next())
            .filter(|command| *command != "help")
        {
            assert!(
                desk.succeed(&format!("{program} {command} --help")).stdout.contains("Example"),
                "{program} {command}"
            );
            assert!(script.contains(command));
        }
    }
}
