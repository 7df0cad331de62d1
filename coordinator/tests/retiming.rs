//! Retiming as a planner meets it: in the manual, in files that are wrong, and back in an SSIM file.

use std::collections::BTreeMap;

use crate::common::Desk;
use jiff::{Timestamp, ToSpan};

/// The example with all that docs/retiming.md shows.
fn as_in_the_manual() -> (Desk, String) {
    let (desk, page) = (
        Desk::new(),
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/retiming.md"))
            .unwrap(),
    );
    let blocks =
        |kind: &'static str| page.split("```").filter_map(move |part| part.strip_prefix(kind));
    desk.write(
        "case/airline/airline.toml",
        desk.read("case/airline/airline.toml") + &String::from_iter(blocks("toml")),
    );
    std::fs::create_dir(desk.path("case/airline/rules")).unwrap();
    for (name, table) in ["windows", "curfews", "transfers"].into_iter().zip(blocks("csv\n")) {
        desk.write(&format!("case/airline/rules/{name}.csv"), table);
    }
    let commands = blocks("sh\n").collect();
    (desk, commands)
}

#[test]
fn the_recipes_of_the_manual_work() {
    let (desk, commands) = as_in_the_manual();
    for line in commands.lines().filter(|line| !line.contains(" ssim ")) {
        // Whole negotiations take long with debug assertions.
        let said = desk
            .succeed(&if line.contains(" run ") {
                format!("{line} --max-rounds 2")
            } else {
                line.to_owned()
            })
            .stdout;
        assert!(
            !line.contains(" run ") || said.contains("Delay counts from the new times"),
            "{said}"
        );
    }
    for plan in ["out/rotations.csv", "out/plan.xlsx", "out/non-joint.json"] {
        assert!(
            desk.succeed(&format!("tailpact check case {plan}")).stdout.contains("retiming_cost")
        );
    }
    let (plan, moves) = (desk.json("out/plan.json"), desk.read("out/moves.csv"));
    let listed = moves
        .lines()
        .skip(1)
        .map(|line| Vec::from_iter(line.split(',')))
        .map(|row| (row[1].to_owned(), row[4].parse::<i64>().unwrap().into()));
    assert_eq!(&serde_json::Map::from_iter(listed), plan["retimed"].as_object().unwrap());
    assert!(plan["retimed"].as_object().unwrap().len() > 5 && plan["retimed"]["XX101"].is_null());

    desk.edit(
        "out/rotations.csv",
        "XX101,HRG,CAI,2027-01-11T03:05",
        "XX101,HRG,CAI,2027-01-11T03:00",
    );
    assert!(
        desk.run("tailpact check case out/rotations.csv").stdout.contains("move \"XX101\" from")
    );
    desk.write("case/airline/flights.csv", desk.read("out/rotations.csv"));
    assert!(desk.succeed("tailpact check case --current").stderr.contains("may move further"));
    // A plan with no moves leaves none of an earlier one.
    desk.succeed("tailpact example plain");
    desk.succeed("airline-sar solve plain/airline --out plain.json --report out --time-limit 1");
    assert_eq!(desk.read("out/moves.csv").lines().count(), 1);
}

#[test]
fn each_fault_is_named_with_its_place() {
    let (desk, _) = as_in_the_manual();
    for (file, from, to, said) in [
        (
            "airline.toml",
            "earlier_minutes = 10",
            "earlier_minutes = -10",
            "retiming.earlier_minutes",
        ),
        ("airline.toml", "step_minutes = 5", "step_minutes = 0", "retiming.step_minutes"),
        (
            "airline.toml",
            "step_minutes = 5",
            "step_minutes = 45",
            "longer than any flight may move",
        ),
        (
            "rules/windows.csv",
            "XX101",
            "XX1",
            "windows.csv:2: flight: \"XX1\" is not among the flights",
        ),
        ("rules/windows.csv", "XX101,,0,0", "XX101,CAI,0,0", "and not both"),
        ("rules/windows.csv", "XX101,,0,0", "XX101,,,", "0 and 0 keep a flight in place"),
        ("rules/windows.csv", "XX102", "XX101", "is listed twice"),
        ("rules/curfews.csv", "23:00", "25:00", "curfews.csv:2: start"),
        ("rules/curfews.csv", "LXR", "Q1Q", "the time zone of \"Q1Q\" is not known"),
        ("rules/transfers.csv", ",45", ",4500", "the stated times do not leave 4500 minutes"),
    ] {
        let (name, sound) =
            (format!("case/airline/{file}"), desk.read(&format!("case/airline/{file}")));
        desk.edit(&name, from, to);
        let told = desk.fail("airline-sar solve case/airline --out plan.json");
        assert!(told.contains(said), "{to}: {told}");
        desk.write(&name, sound);
    }
    for flag in ["--bound", "--solver aco"] {
        assert!(
            desk.fail(&format!("airline-sar solve case/airline --out plan.json {flag}"))
                .contains("retiming")
        );
    }
    desk.write(
        "case/airline/airline.toml",
        desk.read("case/airline/airline.toml").split("[retiming]").next().unwrap(),
    );
    assert!(
        desk.succeed("tailpact check case --current")
            .stderr
            .contains("5 windows, curfews and transfers are not used")
    );
}

/// Each leg's departure and arrival, by flight and route and in the order of time.
fn times(desk: &Desk, file: &str, days: &str) -> BTreeMap<String, Vec<(String, [Timestamp; 2])>> {
    desk.succeed(&format!("tailpact import ssim {file} {days} --out read --force"));
    let mut all = BTreeMap::<_, Vec<_>>::new();
    for row in
        desk.read("read/flights.csv").lines().skip(1).map(|line| Vec::from_iter(line.split(',')))
    {
        all.entry(row[0][..11].to_owned())
            .or_default()
            .push((row[0].to_owned(), [row[3], row[4]].map(|time| time.parse().unwrap())));
    }
    all
}

#[test]
fn new_times_go_back_into_an_ssim_file_and_nothing_else_changes() {
    let record = |serial: usize, text: &str, variations: &str| {
        format!("{text:<192}{variations:<2}{serial:06}\r\n")
    };
    let file = [
        record(1, "2LXX", ""),
        "0".repeat(200) + "\r\n",
        // Both legs are within five minutes of midnight.
        record(
            2,
            "3 XX   410101J04JUL0510JUL051234567 AAA23552355+0000  BBB01000100+0000  733",
            "01",
        ),
        record(3, "4 XX   410101J              AB503AAABBBremark", ""),
        record(
            4,
            "3 XX   410102J05JUL0511JUL051234567 BBB22502250+0000  AAA23582358+0000  733",
            "11",
        ),
        record(
            5,
            "3 XX   420101J04JUL0510JUL051 3     AAA00020002+0000  CCC02000200+0000  733",
            "00",
        ),
        record(
            6,
            "3 XX   430101J04JUL0510JUL051 3     CCC09000900+0000  AAA11001100+0000  733",
            "",
        ),
        format!("{:<187}000006E000007\r\n", "5 XX"),
    ]
    .concat();
    let (desk, all_days) = (Desk::new(), "--from 2005-07-02 --days 12");
    desk.write("summer.ssim", &file);
    let before = times(&desk, "summer.ssim", all_days);
    let export =
        as_in_the_manual().1.lines().find(|line| line.contains(" ssim ")).unwrap().to_owned();
    std::fs::create_dir(desk.path("out")).unwrap();
    for alike in [true, false] {
        let shift = |flight: &str, nth: usize| match flight {
            "XX43-CCCAAA" => 0,
            "XX42-AAACCC" => -5,
            _ if alike => 10,
            _ => [10, 0, -10][nth % 3],
        };
        let names = || {
            before.iter().flat_map(|(flight, legs)| {
                legs.iter().enumerate().map(move |(nth, leg)| (&leg.0, shift(flight, nth)))
            })
        };
        let plan = serde_json::json!({"format": 1, "visits": [], "retimed": BTreeMap::from_iter(names().filter(|&(_, minutes)| minutes != 0)),
            "routes": [{"tail": "P", "flights": Vec::from_iter(names().map(|(name, _)| name))}]});
        desk.write("out/plan.json", plan.to_string());
        let said = desk.succeed(&export).stdout;
        for (flight, legs) in times(&desk, "new.ssim", all_days) {
            let expected = before[&flight]
                .iter()
                .enumerate()
                .map(|(nth, leg)| leg.1.map(|time| time + shift(&flight, nth).minutes()));
            assert_eq!(
                Vec::from_iter(legs.iter().map(|leg| leg.1)),
                Vec::from_iter(expected),
                "{flight}"
            );
        }
        let written = desk.read("new.ssim");
        let changed =
            Vec::from_iter(written.lines().zip(file.lines()).map(|(new, old)| new != old));
        let serials = written
            .lines()
            .filter(|line| !line.starts_with('0'))
            .map(|line| line[194..].parse::<usize>().unwrap());
        assert!(
            serials.zip(1..).all(|(serial, nth)| serial == nth) && written.lines().count() % 5 == 3,
            "{written}"
        );
        match alike {
            true => assert_eq!(
                (written.len(), changed),
                (file.len(), vec![false, false, true, false, true, true, false, false])
            ),
            false => assert!(
                said.contains("6 records were added") && written.contains("4 XX   410301J"),
                "{said}{written}"
            ),
        }
    }
    assert!(desk.fail(&export.replace("new.ssim", "summer.ssim")).contains("would replace"));
    desk.edit(
        "out/plan.json",
        "{",
        r#"{"stated_departures": {"XX42-AAACCC-2005-07-04": "2005-07-04T00:07Z"}, "#,
    );
    assert!(desk.fail(&export).contains("the plan moves it from 2005-07-04T00:07"));
    desk.edit("summer.ssim", "XX   42", "XX   44");
    assert!(desk.fail(&export).contains("does not have XX42-AAACCC-2005-07-04"));
}
