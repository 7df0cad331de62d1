//! Re-planning and the levers as a planner meets them: in the manual, on a bad morning, and in files that are wrong.

use std::fs;

use crate::common::{Desk, blocks};
use serde_json::{Value, json};

const TUESDAY: &str = "2027-01-12T08:00Z";
const ACTUALS: &str = "case/airline/actuals.csv";

/// The example, planned into `monday`.
fn planned(flags: &str) -> Desk {
    let desk = Desk::new();
    fs::remove_dir_all(desk.path("case")).unwrap();
    desk.succeed(format!("tailpact example case {flags}").trim());
    fs::create_dir_all(desk.path("case/airline/rules")).unwrap();
    desk.succeed("tailpact run case --out monday --max-rounds 3");
    desk
}

/// The plan, in which the checker finds nothing but its open flights.
fn replan(desk: &Desk, previous: &str, now: &str, out: &str) -> Value {
    let ran = desk.run(&format!("tailpact run case --previous {previous} --now {now} --out {out}"));
    assert!(ran.ok || ran.stderr.contains("the plan is partial"), "{}", ran.stderr);
    for plan in ["plan.json".to_owned(), format!("plan.xlsx --previous {previous} --now {now}")] {
        let found: Value = serde_json::from_str(
            &desk.run(&format!("tailpact check case {out}/{plan} --json")).stdout,
        )
        .unwrap();
        assert!(
            items(&found["breaches"]).iter().all(|breach| breach["rule"] == "coverage"),
            "{found}"
        );
    }
    desk.json(&format!("{out}/plan.json"))
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn route_of<'a>(plan: &'a Value, flight: &str) -> &'a Value {
    items(&plan["routes"])
        .iter()
        .find(|route| items(&route["flights"]).contains(&json!(flight)))
        .unwrap()
}

fn changes(desk: &Desk, out: &str, kind: &str) -> Vec<Vec<String>> {
    let rows = desk.read(&format!("{out}/changes.csv"));
    rows.lines()
        .map(|line| Vec::from_iter(line.split(',').map(str::to_owned)))
        .filter(|row| row[0] == kind)
        .collect()
}

fn prepend(desk: &Desk, file: &str, text: &str) {
    desk.write(file, format!("{text}\n{}", desk.read(file)));
}

#[test]
fn the_recipes_for_re_planning_work() {
    let (desk, tables) = (Desk::new(), blocks("replanning", "csv"));
    fs::create_dir(desk.path("case/airline/rules")).unwrap();
    for block in blocks("replanning", "sh") {
        desk.write("case/airline/rules/outages.csv", "tail,start,end\n");
        for line in block.lines() {
            if line.contains("--now") {
                desk.write(ACTUALS, &tables[0]);
                desk.write("case/airline/rules/outages.csv", &tables[1]);
            }
            let ran = desk.run(line);
            assert!(
                ran.ok || line.contains("--now") && ran.stderr.contains("the plan is partial"),
                "{}",
                ran.stderr
            );
        }
    }
    let (before, after) = (desk.json("monday/plan.json"), desk.json("tuesday/plan.json"));
    let flights = items(&after["routes"])
        .iter()
        .flat_map(|route| items(&route["flights"]))
        .map(|name| name.as_str().unwrap());
    let tails =
        |name: &str| [&before, &after].map(|plan| route_of(plan, name)["tail"].as_str().unwrap());
    let mut moved = Vec::from_iter(
        flights
            .filter(|name| tails(name)[0] != tails(name)[1])
            .map(|name| [name, tails(name)[0], tails(name)[1]]),
    );
    let (open, mut listed): (Vec<_>, Vec<_>) =
        changes(&desk, "tuesday", "flight").into_iter().partition(|row| row[3].is_empty());
    assert!(open.is_empty() && after["open_flights"].is_null());
    moved.sort_unstable();
    listed.sort_unstable();
    assert!(!moved.is_empty() && listed.iter().all(|row| row[6].as_str() >= "2027-01-12T08:00"));
    let is_held = |row: &Vec<String>| after["held"][&row[1]].is_number() && row[6] < row[7];
    listed.retain(|row| row[2] != row[3] || !is_held(row));
    assert_eq!(moved, Vec::from_iter(listed.iter().map(|row| [&*row[1], &row[2], &row[3]])));
    assert!(items(&desk.json("restaffed.json")["visits"]).iter().all(|visit| {
        (visit["start"].as_str() < Some("2027-01-12T08:00")) == (visit["past"] == true)
    }));

    desk.write("case/airline/check_actuals.csv", &tables[2]);
    let plan = replan(&desk, "monday", TUESDAY, "checks");
    let ends = |tail: &str| {
        let past = items(&plan["visits"])
            .iter()
            .filter(|visit| visit["tail"] == tail && visit["past"] == true);
        Vec::from_iter(past.map(|visit| visit["end"].as_str().unwrap()))
    };
    assert_eq!(
        ["AC01", "AC02", "AC03"].map(ends),
        [vec!["2027-01-12T09:00:00Z"], vec!["2027-01-12T08:15:00Z"], vec![]]
    );
}

#[test]
fn the_recipes_for_levers_work() {
    let desk = Desk::new();
    fs::remove_dir_all(desk.path("case")).unwrap();
    for line in blocks("levers", "sh").concat().lines() {
        desk.succeed(line);
        if line.contains("example") {
            desk.write(
                "case/airline/airline.toml",
                desk.read("case/airline/airline.toml") + &blocks("levers", "toml").concat(),
            );
            for (name, table) in ["ferry_times", "substitutes", "costs", "bans"]
                .into_iter()
                .zip(blocks("levers", "csv"))
            {
                desk.write(&format!("case/airline/rules/{name}.csv"), table);
            }
        }
    }
    assert!(desk.json("out/plan.json")["airline"]["flying_cost"].as_f64() > Some(1e5));
    assert!(
        desk.fail("airline-sar solve case/airline --out plan.json --solver aco")
            .contains("ferry, substitutes")
    );
}

/// With no actuals, a re-plan's history and its future are a plan of the whole week. The checker's own counters say so.
#[test]
fn with_nothing_new_little_moves_and_the_week_still_holds_as_one_plan() {
    for (flags, days) in [
        ("", ["2027-01-11T22:00Z", TUESDAY]),
        ("--rules", ["2027-01-14T01:00Z", "2027-01-15T21:00Z"]),
        ("--programme", ["2027-01-11T22:00Z", TUESDAY]),
    ] {
        let desk = planned(flags);
        prepend(&desk, "case/airline/airline.toml", "visit_change_cost = 100");
        if !desk.read("case/airline/airline.toml").contains("\nchange_cost") {
            prepend(&desk, "case/airline/airline.toml", "change_cost = 1000");
        }
        replan(&desk, "monday", days[0], "first");
        let mut plan = replan(&desk, "first", days[1], "second");
        assert!(changes(&desk, "second", "flight").len() <= 4, "{flags}");
        assert!(
            items(&plan["visits"])
                .iter()
                .any(|visit| visit["past"] == true && visit["team"].is_number()),
            "{flags}"
        );
        plan.as_object_mut().unwrap().retain(|key, _| ["routes", "visits"].contains(&key.as_str()));
        desk.write("whole.json", plan.to_string());
        desk.succeed("tailpact check case whole.json");
    }
}

#[test]
fn a_late_aircraft_delays_its_next_flight_or_is_swapped() {
    let desk = planned("");
    let monday = desk.json("monday/plan.json");
    let flights = items(&route_of(&monday, "XX237")["flights"]);
    let next =
        flights[flights.iter().position(|name| name == "XX237").unwrap() + 1].as_str().unwrap();
    desk.write(ACTUALS, "flight,departure,arrival\nXX237,2027-01-12T05:40Z,2027-01-12T14:35Z\n");
    prepend(&desk, "case/airline/airline.toml", "change_cost = 1000000");
    // By then its next flight is overdue.
    let plan = replan(&desk, "monday", "2027-01-12T12:00Z", "held");
    assert!(
        plan["open_flights"].is_null()
            && route_of(&plan, next)["tail"] == route_of(&monday, next)["tail"]
    );
    let held = plan["airline"]["propagated_minutes"].as_f64().unwrap();
    desk.edit("case/airline/airline.toml", "1000000", "10");
    let plan = replan(&desk, "monday", "2027-01-12T12:00Z", "swapped");
    assert!(
        plan["open_flights"].is_null()
            && held > 240.0
            && plan["airline"]["propagated_minutes"].as_f64().unwrap() < held
    );

    desk.edit("swapped/plan.json", "\"XX237\", ", "");
    assert!(desk.run("tailpact check case swapped/plan.json").stdout.contains("history: tail"));
}

#[test]
fn a_diverted_aircraft_is_ferried_back_and_the_ferry_becomes_history() {
    let desk = planned("");
    desk.write(
        ACTUALS,
        "flight,arrival,diverted_to,cancelled\nXX237,2027-01-12T07:55Z,DOH,\nXX237-onward,,,true\nXX339,,,true\n",
    );
    let stranded = replan(&desk, "monday", TUESDAY, "stranded");
    assert!(
        !items(&stranded["open_flights"]).is_empty()
            && stranded["cancelled"] == json!(["XX237-onward", "XX339"])
    );
    assert!(desk.read("stranded/next-aircraft.csv").contains(",DOH,"));

    desk.write(
        "case/airline/airline.toml",
        desk.read("case/airline/airline.toml") + "[ferry]\ncost = 900\n",
    );
    let plan = replan(&desk, "monday", TUESDAY, "ferried");
    let ferry = items(&plan["ferries"]).iter().find(|ferry| ferry["origin"] == "DOH").unwrap();
    assert!(
        plan["open_flights"].is_null()
            && plan["airline"]["ferry_cost"] == 900.0 * items(&plan["ferries"]).len() as f64
    );
    assert_eq!(
        route_of(&plan, ferry["flight"].as_str().unwrap())["tail"],
        route_of(&plan, "XX237")["tail"]
    );
    assert_eq!(changes(&desk, "ferried", "ferry").len(), items(&plan["ferries"]).len());
    let later = replan(&desk, "ferried", "2027-01-12T18:00Z", "later");
    assert!(items(&later["ferries"]).contains(ferry));

    desk.write(
        "case/airline/rules/ferry_times.csv",
        format!("origin,destination,minutes\nDOH,{},600\n", ferry["destination"].as_str().unwrap()),
    );
    assert!(desk.run("tailpact check case ferried/plan.json").stdout.contains("takes 600 minutes"));
}

#[test]
fn the_provider_keeps_its_teams_unless_a_change_is_worth_its_price() {
    let desk = planned("");
    desk.edit("case/provider/provider.toml", "5 = ", "4 = 1, 5 = ");
    desk.edit(
        "case/provider/provider.toml",
        "late_cost_per_minute = ",
        "late_cost_per_minute = 0.0",
    );
    prepend(&desk, "case/provider/provider.toml", "change_cost = 100000");
    prepend(&desk, "case/airline/airline.toml", "change_cost = 100000\nvisit_change_cost = 100000");
    replan(&desk, "monday", "2027-01-11T12:00Z", "dear");
    assert_eq!(desk.read("dear/changes.csv").lines().count(), 1);
    desk.edit("case/provider/provider.toml", "100000", "7");
    let plan = replan(&desk, "monday", "2027-01-11T12:00Z", "cheap");
    let work = changes(&desk, "cheap", "work");
    assert!(
        work.iter().any(|row| row[9] == "4")
            && plan["provider"]["change_cost"] == 7.0 * work.len() as f64
    );
}

#[test]
fn flights_that_were_moved_keep_their_times_and_none_moves_before_now() {
    let desk = Desk::new();
    desk.write(
        "case/airline/airline.toml",
        desk.read("case/airline/airline.toml")
            + "[retiming]\nlater_minutes = 30\nearlier_minutes = 30\ncost_per_minute = 20\n",
    );
    desk.succeed("tailpact run case --out monday --max-rounds 2");
    desk.write(ACTUALS, "flight,arrival\nXX237,2027-01-12T12:05Z\n");
    let (before, after) =
        (desk.json("monday/plan.json"), replan(&desk, "monday", TUESDAY, "tuesday"));
    assert!(
        before["retimed"]
            .as_object()
            .unwrap()
            .iter()
            .all(|(name, minutes)| after["retimed"][name] == *minutes)
    );
    let retimed = Vec::from_iter(
        changes(&desk, "tuesday", "flight").into_iter().filter(|row| row[6] != row[7]),
    );
    assert!(
        !retimed.is_empty()
            && retimed.iter().all(|row| row[6].as_str().min(&row[7]) >= "2027-01-12T08:00")
    );
}

#[test]
fn what_cannot_have_happened_is_refused_with_its_line() {
    let desk = Desk::new();
    let solve = format!("airline-sar solve case/airline --out plan.json --now {TUESDAY}");
    for (rows, cause) in [
        ("XX999,,,,,", "actuals.csv:2: flight: \"XX999\" is not among the flights"),
        ("XX237,,,,,\nXX237,,,,,", "actuals.csv:3: flight: \"XX237\" is listed twice"),
        ("XX237,2027-01-12T07:00Z,2027-01-12T06:00Z,,,", "must be after the departure"),
        ("XX237,,2028-01-12T06:00Z,,,", "over a week after"),
        ("XX237,,2027-01-12T09:00Z,true,,", "cancelled does not land"),
        ("XX237,,2027-01-11T09:05Z,,,", "over three hours before"),
        ("XX237,,,,yes,", "needs the airport"),
        ("XX339,,,,DOH,", "has not left by now"),
        ("XX237,,,,,AC99", "is not among the aircraft"),
        ("XX101,2027-01-11T03:05Z,,,,AC07", "\"AC07\" was at \"CAI\""),
    ] {
        desk.write(
            ACTUALS,
            format!("flight,departure,arrival,cancelled,diverted_to,tail\n{rows}\n"),
        );
        let said = desk.fail(&solve);
        assert!(said.contains(cause), "{said}");
    }
    assert!(
        desk.succeed("tailpact check case --current").stderr.contains("is not read without --now")
    );
    desk.write(ACTUALS, "flight\n");
    assert!(desk.fail(&solve.replace("01-12", "02-12")).contains("no flight is left to plan"));
    desk.write("other.json", r#"{"routes": [{"tail": "AC01", "flights": ["YY1"]}], "visits": []}"#);
    assert!(
        desk.fail(&format!("{solve} --previous other.json")).contains("is it of another case?")
    );
    fs::create_dir(desk.path("case/airline/rules")).unwrap();
    desk.write(
        "case/airline/rules/transfers.csv",
        "inbound,outbound,minutes,break_cost\nXX101,XX339,30,5\n",
    );
    assert!(
        desk.fail(&solve)
            .contains("transfers.csv:2: break_cost: the rules of this table always bind")
    );
    assert!(!desk.path("plan.json").exists());
}

#[test]
fn a_flight_waits_for_a_repair_or_until_its_expected_time() {
    let desk = Desk::new();
    fs::create_dir(desk.path("case/airline/rules")).unwrap();
    desk.succeed("airline-sar solve case/airline --out monday.json");
    // XX265 is to leave at 08:55.
    let tail = route_of(&desk.json("monday.json"), "XX265")["tail"].as_str().unwrap().to_owned();
    desk.write(
        "case/airline/rules/outages.csv",
        format!("tail,start,end\n{tail},2027-01-12T08:50Z,2027-01-12T09:10Z\n"),
    );
    let solve = |now: &str| {
        desk.run(&format!("airline-sar solve case/airline --previous monday.json --now 2027-01-12T{now}Z --out new.json --report new"))
    };
    assert!(solve("08:52").ok && desk.json("new.json")["held"]["XX265"] == 15);
    assert!(
        solve("09:20").ok
            && desk.read("new/rotations.csv").contains("XX265,LXR,CAI,2027-01-12T09:10")
    );
    desk.write(ACTUALS, "flight,departure\nXX265,2027-01-12T09:15Z\n");
    assert!(solve("08:52").ok);
    desk.succeed("tailpact check case new.json");
    let row = desk
        .read("new/rotations.csv")
        .lines()
        .find(|row| row.contains("XX265"))
        .unwrap()
        .to_owned();
    assert!(row.starts_with(&tail) && row.contains(",A320,15,"), "{row}");
}
