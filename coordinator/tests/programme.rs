//! A maintenance programme, through files and commands.

use crate::common::Desk;
use jiff::{Timestamp, ToSpan};

fn with_programme() -> Desk {
    let desk = Desk::new();
    desk.succeed("tailpact example plan --programme");
    desk
}

#[test]
fn the_recipes_of_the_manual_work() {
    let desk = Desk::new();
    std::fs::remove_dir_all(desk.path("case")).unwrap();
    desk.succeed("tailpact example next --programme");
    let later = |cell: &str| {
        cell.parse::<Timestamp>().map_or(cell.to_owned(), |time| (time + 48.hours()).to_string())
    };
    let flights = desk.read("next/airline/flights.csv");
    desk.write(
        "next/airline/flights.csv",
        String::from_iter(
            flights.lines().map(|line| Vec::from_iter(line.split(',').map(later)).join(",") + "\n"),
        ),
    );
    desk.edit("next/airline/airline.toml", "2027-01-13", "2027-01-15");

    let page =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/programme.md"))
            .unwrap();
    for line in page.split("```").filter_map(|part| part.strip_prefix("sh\n")).flat_map(str::lines)
    {
        match line.strip_prefix("cp ").and_then(|names| names.split_once(' ')) {
            Some((from, to)) => desk.write(to, desk.read(from)),
            // Whole negotiations take long with debug assertions.
            None if line.contains(" run ") => drop(desk.succeed(&format!("{line} --max-rounds 1"))),
            None => drop(desk.succeed(line)),
        }
    }
    for (case, plan) in
        [("case", "out/rotations.csv"), ("case", "out/plan.xlsx"), ("next", "out2/plan.json")]
    {
        desk.succeed(&format!("tailpact check {case} {plan}"));
    }
    assert!(
        desk.read("out/visits.csv").contains("weather radar")
            && !desk.read("out/next-tasks.csv").contains("weather radar")
    );
    // Booked again as slots, the visits are for the same work.
    let booked = desk.read("out/visits.csv").replacen("start,end", "begins,ends", 1);
    let booked = booked.replace(",,\n", ",,,1\n").replacen("tasks\n", "tasks,workload_hours\n", 1);
    desk.write("case/airline/rules/slots.csv", booked);
    // In round 1 the provider may plan work to end late, which a slot does not allow.
    let findings: serde_json::Value =
        serde_json::from_str(&desk.run("tailpact check case out/plan.json --json").stdout).unwrap();
    assert!(
        findings["breaches"]
            .as_array()
            .unwrap()
            .iter()
            .all(|breach| breach["message"].to_string().contains("planned to end")),
        "{findings}"
    );
    assert!(desk.read("out2/due.csv").contains("AC26,placard directive,task,2027-02-01"));
    assert!(
        !desk.read("out/shifts.csv").contains("one_more_saves")
            && desk.read("valued/shifts.csv").contains("one_more_saves")
    );
}

#[test]
fn a_visits_file_carries_the_work_to_the_provider_in_a_format_of_its_own() {
    let desk = with_programme();
    desk.succeed(
        "airline-sar solve plan/airline --time-limit 2 --out plan.json --visits-out visits.json \
         --counters-out c.csv --tasks-out t.csv",
    );
    assert_eq!(
        (&desk.json("visits.json")["format"], &desk.json("plan.json")["format"]),
        (&2.into(), &1.into())
    );
    assert_eq!(
        (desk.read("c.csv").lines().count(), desk.read("t.csv").contains("placard")),
        (91, true)
    );
    for visits in ["visits.json", "plan.json"] {
        desk.succeed(&format!(
            "provider-msp solve plan/provider --visits {visits} --out staffed.json"
        ));
        assert!(
            desk.fail(&format!(
                "provider-msp solve case/provider --visits {visits} --out staffed.json"
            ))
            .contains("with the licence \"B1\"")
        );
    }
    assert!(
        desk.fail("airline-sar solve case/airline --out plan.json --counters-out c.csv")
            .contains("needs [[check_type]]")
    );
}

#[test]
fn each_fault_of_a_programme_is_named_with_its_place() {
    let desk = with_programme();
    for (file, from, to, said) in [
        (
            "airline/airline.toml",
            "includes = [\"daily\"]",
            "includes = [\"A\"]",
            "comes to include itself",
        ),
        (
            "airline/airline.toml",
            "includes = [\"daily\"]",
            "includes = [\"Daily\"]",
            "\"Daily\" is not among the check types",
        ),
        (
            "airline/airline.toml",
            "name = \"weekly\"",
            "name = \"daily\"",
            "is listed twice for fleet",
        ),
        (
            "airline/airline.toml",
            "licences = { B1 = 1 }",
            "licences = { B1 = 5 }",
            "max_team: is below the 5 heads",
        ),
        ("airline/airline.toml", "[end]", "[check]\n[end]", "either [check] or [[check_type]]"),
        ("airline/airline.toml", "days_left = 0.5", "days_left = 3", "is more than a check gives"),
        (
            "airline/counters.csv",
            "AC01,daily",
            "AC01,weekly",
            "has no row of counters for [\"daily\"]",
        ),
        (
            "airline/counters.csv",
            "AC01,A,1800",
            "AC01,A,",
            "counters.csv:4: flying_minutes: is required",
        ),
        ("airline/rules/tasks.csv", ",,,,4", ",,,,", "a task needs due"),
        ("airline/rules/tasks.csv", "B2=1", "B2=one", "tasks.csv:3: licences"),
        ("airline/rules/tasks.csv", "nose wheel", "daily", "already names a check type"),
        ("airline/rules/slots.csv", "weekly,", "A,", "takes 450 minutes at least"),
        ("airline/rules/slots.csv", "weekly,", ",", "needs the checks that it is for"),
        (
            "airline/rules/slots.csv",
            "AC12,CAI,2027-01-12T02:30Z,2027-01-12T04:00Z,,1",
            "AC21,CAI,2027-01-11T20:00Z,2027-01-11T22:00Z,nose \
             wheel,\nAC21,CAI,2027-01-11T23:00Z,2027-01-12T01:00Z,nose wheel,",
            "is done once",
        ),
        ("provider/provider.toml", "B1 = 3,", "B1 = 30,", "licences.B1"),
    ] {
        let (name, sound) = (format!("plan/{file}"), desk.read(&format!("plan/{file}")));
        desk.edit(&name, from, to);
        let told = desk.fail("tailpact run plan --out out");
        assert!(told.contains(said), "{to}: {told}");
        desk.write(&name, sound);
    }
}
