//! What a run says that it saves, and what its logs say of each provider.

use serde_json::Value;

use crate::common::{Desk, json_lines};

const SIDES: [(&str, &str); 2] = [("airline", "airline_cost"), ("provider", "provider_cost")];

/// The figures in a company's row of the summary.
fn row(summary: &str, company: &str) -> Vec<f64> {
    let line = summary.lines().find_map(|line| line.strip_prefix(company)).expect(summary);
    line.split_whitespace().map(|cell| cell.trim_end_matches('%').parse().expect(line)).collect()
}

fn visits(plan: &Value, keys: &[&str]) -> Vec<Vec<String>> {
    let fields = |visit: &Value| keys.iter().map(|key| visit[key].to_string()).collect();
    plan["visits"].as_array().unwrap().iter().map(fields).collect()
}

#[test]
fn a_first_plan_is_compared_with_one_message_and_a_re_plan_with_leaving_it_alone() {
    let desk = Desk::new();
    let summary = desk.succeed("tailpact run case --out out --max-rounds 3").stdout;
    let [told_once, plan, non_joint] =
        ["told-once", "plan", "non-joint"].map(|name| desk.json(&format!("out/{name}.json")));
    for (side, key) in SIDES {
        let [before, after, first] =
            [&told_once, &plan, &non_joint].map(|plan| plan[side][key].as_f64().unwrap());
        let saving = ((before - after) / before * 1e4).round() / 100.0;
        assert_eq!(row(&summary, side), [before, after, saving, first]);
    }
    desk.succeed("tailpact check case out/told-once.json");
    let place = ["tail", "station", "after", "arrival"];
    assert_eq!(told_once["routes"], non_joint["routes"]);
    assert_eq!(visits(&told_once, &place), visits(&non_joint, &place));
    let flights = desk.read("case/airline/flights.csv");
    for visit in told_once["visits"].as_array().unwrap() {
        let routes = told_once["routes"].as_array().unwrap().iter();
        let route = routes.filter(|route| route["tail"] == visit["tail"]);
        let flown = Vec::from_iter(route.flat_map(|route| route["flights"].as_array().unwrap()));
        let next =
            flown.iter().position(|flight| **flight == visit["after"]).map_or(0, |at| at + 1);
        let Some(next) = flown.get(next).and_then(|flight| flight.as_str()) else { continue };
        let departure =
            flights.lines().find(|line| line.starts_with(next)).unwrap().split(',').nth(3);
        assert_eq!(departure.unwrap()[..16], visit["due"].as_str().unwrap()[..16]);
    }

    // From before the first flight and with no news, the plan left alone costs what it did.
    let replan = "tailpact run case --previous out --max-rounds 2 --out again";
    let summary = desk.succeed(&format!("{replan} --now 2027-01-10T00:00Z")).stdout;
    assert!(summary.contains("left alone") && !summary.contains("told once"), "{summary}");
    for (side, key) in SIDES {
        assert_eq!(Some(row(&summary, side)[0]), plan[side][key].as_f64());
    }
    std::fs::create_dir(desk.path("case/airline/rules")).unwrap();
    let defect = "tail,task,stations,workload_hours,standard_minutes,due\nAC01,tyre,CAI,2,60,2027-01-12T09:00Z\n";
    desk.write("case/airline/rules/tasks.csv", defect);
    let summary = desk.run(&format!("{replan} --now 2027-01-12T08:00Z")).stdout;
    assert!(summary.contains("No saving is claimed") && !summary.contains('%'), "{summary}");
}

#[test]
fn each_provider_has_its_own_costs_in_the_rounds_and_a_declined_round_says_by_how_much() {
    let desk = Desk::new();
    desk.succeed("tailpact example two --providers");
    // With no prices, it declines work that the other had in round 1.
    let unpaid = "two/providers/oasis/provider.toml";
    desk.write(unpaid, desk.read(unpaid).replace("price = 1400", ""));
    let log = desk.succeed("tailpact run two --out out --max-rounds 3 --log-format json").stderr;
    desk.write("log.jsonl", &log);
    let plan = desk.json("out/non-joint.json");
    for file in ["out/rounds.jsonl", "log.jsonl"] {
        let table = desk.succeed(&format!("tailpact rounds {file}")).stdout;
        let rows = table.lines().filter(|line| line.starts_with('|'));
        let rows = Vec::from_iter(rows.map(|line| Vec::from_iter(line.split('|').map(str::trim))));
        for name in ["delta", "oasis"] {
            let column = rows[0].iter().position(|heading| *heading == format!("{name} cost"));
            let cost = rows[2][column.expect(&table)].parse().ok();
            assert_eq!(cost, plan["providers"][name]["provider_cost"].as_f64(), "{table}");
        }
    }
    let lines = json_lines(&log);
    let of_providers = |message: &'static str| {
        lines.iter().filter(move |line| line["party"] == "provider" && line["message"] == message)
    };
    assert!(of_providers("round").all(|line| line["provider"].is_string()));
    let declined = Vec::from_iter(of_providers("round").filter(|line| line["accepts"] == false));
    assert!(!declined.is_empty());
    for round in declined {
        let same = |line: &&Value| ["round", "provider"].iter().all(|key| line[key] == round[key]);
        let why = of_providers("declined").find(same).unwrap();
        let [limit, excess] = ["limit", "excess"].map(|key| why[key].as_f64().unwrap());
        assert!(excess > 0.0 && why["dearest"].as_str().unwrap().contains(" at "), "{why}");
        assert!((limit + excess - round["provider_cost"].as_f64().unwrap()).abs() < 0.02, "{why}");
    }
}
