//! What a controller can say in a re-plan, and what comes of it. Every figure here is worked out by hand.

use std::fs;

use serde_json::{Value, json};

use crate::common::day::{Day, ONE_CHECK, PROVIDER, dated};

const TYPES: &str = r#"[[check_type]]
name = "daily"
stations = ["CAI"]
max_days = 1
workload_hours = 2
standard_minutes = 60
fee = 10
[[check_type]]
name = "A"
includes = ["daily"]
stations = ["CAI"]
workload_hours = 8
standard_minutes = 240
fee = 500
hangar = true
"#;
const COUNTERS: &str = "tail,check,flying_minutes,takeoffs,last_check\n";
const TASKS: &str = "tail,task,stations,workload_hours,standard_minutes";

fn planned(settings: &str) -> Day {
    let day = Day::new(&format!("{settings}{ONE_CHECK}"));
    day.plan("first", "");
    day
}

/// The daily check runs out at 06:00, and so is done before F1.
fn with_a_programme() -> Day {
    let day = Day::new(TYPES);
    day.table("counters", &format!("{COUNTERS}T1,daily,,,2027-02-28T06:00Z\n"));
    day
}

/// With an A check of four hours from 03:00.
fn with_a_slot() -> Day {
    let day = with_a_programme();
    day.table("rules/slots", "tail,station,start,end,checks\nT1,CAI,@03:00,@07:00,A\n");
    day
}

fn add_a_spare(day: &Day) {
    day.add_rows("aircraft", "T2,A320,CAI,@00:00,0,0,@00:00\n");
}

fn commitments(plan: &Value) -> Vec<&str> {
    let broken = plan["broken"].as_array().into_iter().flatten();
    broken
        .filter(|rule| rule["commitment"] == true)
        .map(|rule| rule["rule"].as_str().unwrap())
        .collect()
}

#[test]
fn a_re_plan_holds_flights_unasked_and_leads_with_what_doing_nothing_comes_to() {
    let day = Day::new(&format!("change_cost = 1000\n{ONE_CHECK}"));
    add_a_spare(&day);
    day.plan("first", "");
    day.table("rules/outages", "tail,start,end\nT1,@07:00,@08:15\n");
    assert_eq!(day.replan("07:00").0["held"], json!({"F1": 15}));

    day.table("rules/outages", "tail,start,end\nT1,@07:00,@08:40\n");
    let (plan, ran) = day.replan("07:00");
    assert_eq!(plan["airline"]["airline_cost"], 2000.0);
    let rows = Vec::from_iter(
        ran.stdout.lines().take(7).map(|row| Vec::from_iter(row.split_whitespace()).join(" ")),
    );
    let expected = [
        "doing nothing this plan",
        "flights cancelled 0 0",
        "flights held 2 0",
        "minutes held 50 0",
        "minutes of delay, expected 50 0",
        "flights swapped 0 2",
        "checks moved 0 0",
    ];
    assert_eq!(rows, expected);
}

#[test]
fn a_diversion_frees_the_aircraft_and_its_onward_leg_is_offered() {
    let day = planned("");
    day.table("rules/ferry_times", "origin,destination,minutes\nHRG,LXR,45\n");
    day.table("actuals", "flight,arrival,diverted_to\nF1,@08:40,HRG\n");
    let (plan, ran) = day.replan("08:45");
    assert!(!ran.stdout.contains("No saving is claimed"), "{}", ran.stdout);
    assert!(day.read("second/rotations.csv").contains(&dated("F1,CAI,HRG,@08:00,@08:40")));
    assert_eq!(plan["routes"][0]["flights"], json!(["F1", "F1-onward", "F2", "F3", "F4"]));
    assert!(day.read("second/rotations.csv").contains(&dated("F1-onward,HRG,LXR,@09:10")));

    day.add_rows("actuals", "F1-onward,@10:30,\n");
    let (later, ran_again) = day.plan("third", "--previous second --now @10:35");
    assert!(ran.stderr.contains("are offered") && !ran_again.stderr.contains("are offered"));
    assert_eq!(later["held"]["F2"], 60);
}

#[test]
fn an_earlier_plan_that_cancelled_everything_can_be_mended() {
    let day = Day::new(&format!("cancel_cost = 50\n{ONE_CHECK}"));
    day.table("rules/outages", "tail,start,end\nT1,@00:00,@23:00\n");
    assert_eq!(day.plan("first", "").0["routes"][0]["flights"], json!([]));
    day.table("rules/outages", "tail,start,end\nT1,@00:00,@07:00\n");
    assert!(day.replan("07:00").1.ok);
}

#[test]
fn an_added_flight_needs_no_row_of_delays() {
    let day = planned("");
    day.add_rows("flights", "F5,CAI,LXR,@15:20,@16:20,A320,\n");
    let (plan, ran) = day.replan("07:00");
    assert_eq!(plan["held"], json!({"F5": 10}));
    assert!(ran.stderr.contains("no row of delays"));
}

#[test]
fn an_expected_time_holds_any_tail_and_an_old_one_is_passed_over() {
    let day = Day::new(ONE_CHECK);
    add_a_spare(&day);
    day.plan("first", "");
    day.table("actuals", "flight,departure\nF3,@12:25\n");
    assert_eq!(day.replan("11:30").0["held"], json!({"F3": 25}));

    day.table("actuals", "flight,departure,diverted_to,arrival\nF1,,HRG,@08:40\nF2,@10:05,,\n");
    let (plan, ran) = day.replan("10:10");
    assert!(
        plan["held"]["F2"].as_i64() > Some(10) && ran.stderr.contains("old expectations"),
        "{}",
        ran.stderr
    );
}

#[test]
fn a_check_runs_late_grows_or_is_done_early() {
    for (row, end, held) in [
        ("begun,@08:10,", "@08:10", json!({"F1": 10})),
        ("begun,,11", "@08:30", json!({"F1": 30})),
        ("done,@05:30,", "@05:30", json!({})),
    ] {
        let day = with_a_slot();
        day.plan("first", "");
        day.table(
            "check_actuals",
            &format!("tail,arrival,status,end,workload_hours\nT1,@03:00,{row}\n"),
        );
        let (plan, _) = day.replan("06:00");
        assert_eq!(
            (&plan["visits"][0]["end"], &plan["held"]),
            (&json!(dated(end)), &held),
            "{row}"
        );
    }
}

#[test]
fn a_slot_that_states_more_work_has_grown() {
    let day = with_a_programme();
    day.table(
        "rules/slots",
        "tail,station,start,end,checks,workload_hours\nT1,CAI,@03:00,@07:00,A,8\n",
    );
    day.plan("first", "");
    day.edit("case/airline/rules/slots.csv", "A,8", "A,11");
    assert_eq!(day.replan("06:00").0["held"], json!({"F1": 30}));
}

#[test]
fn a_check_that_was_not_done_is_planned_again_and_the_flight_waits() {
    let day = with_a_programme();
    let arrival = day.plan("first", "").0["visits"][0]["arrival"].clone();
    day.table(
        "check_actuals",
        &format!("tail,arrival,status\nT1,{},not_done\n", arrival.as_str().unwrap()),
    );
    let (plan, ran) = day.replan("07:20");
    assert!(ran.stdout.contains("visits moved, added or dropped: 1"), "{}", ran.stdout);
    assert_eq!(
        (&plan["visits"][0]["start"], &plan["held"]),
        (&json!(dated("@07:20")), &json!({"F1": 20}))
    );
    let changes = day.read("second/changes.csv");
    assert!(changes.contains(",daily,daily"), "{changes}");
}

#[test]
fn news_of_checks_that_cannot_be_true_is_refused_with_its_line() {
    let day = with_a_slot();
    day.plan("first", "");
    for (row, cause) in [
        ("T9,@03:00,done,,", "tail: \"T9\" is not among"),
        ("T1,@03:00,maybe,,", "status: is \"maybe\""),
        ("T1,@03:00,done,@09:00,", "end: is after now"),
        ("T1,@03:00,done,,C", "checks: \"C\" is no check type"),
        ("T1,,done,,", "arrival: is required"),
    ] {
        day.table("check_actuals", &format!("tail,arrival,status,end,checks\n{row}\n"));
        let said = day.fail(&dated("tailpact run case --previous first --now @06:00 --out second"));
        assert!(said.contains(&format!("check_actuals.csv:2: {cause}")), "{said}");
    }
}

#[test]
fn a_task_counts_from_when_it_was_raised() {
    let day = planned("");
    day.table("rules/tasks", &format!("{TASKS},takeoffs_left,raised\nT1,seat,CAI,2,90,2,@11:05\n"));
    assert_eq!(day.replan("11:10").0["visits"], json!([]));

    day.table("rules/tasks", &format!("{TASKS},takeoffs_left\nT1,seat,CAI,2,90,1\n"));
    let (plan, ran) = day.replan("11:10");
    assert!(plan["held"]["F3"].as_i64() >= Some(30) && ran.stderr.contains("seat"), "{plan}");
}

#[test]
fn a_task_beside_a_slot_keeps_its_own_team_and_no_check_is_bought_inside_the_slot() {
    let day = with_a_slot();
    day.table("rules/tasks", &format!("{TASKS},earliest,due\nT1,radar,CAI,2,60,@05:00,@08:00\n"));
    day.plan("first", "");
    let (plan, _) = day.replan("04:00");
    let work = |visit: &Value| (visit["checks"].clone(), visit["tasks"].clone());
    let visits = Vec::from_iter(plan["visits"].as_array().unwrap().iter().map(work));
    assert_eq!(json!(visits), json!([[null, ["radar"]], [["A"], null]]));
    assert_eq!(plan["visits"][0]["end"], dated("@06:00"));
    assert_eq!(plan["visits"][0]["work"]["hangar"], false);
}

#[test]
fn days_may_count_from_the_release_to_service() {
    // The slot's check lasts until 03:00 or 07:00 the next day, and F5 lands between those.
    for (key, visits) in [("", 2), ("from_release = true\n", 1)] {
        let day = with_a_slot();
        day.edit("case/airline/airline.toml", "fee = 10\n", &format!("fee = 10\n{key}"));
        day.add_rows("flights", "F5,CAI,LXR,2027-03-02T05:00Z,2027-03-02T06:00Z,A320,T1\n");
        day.add_rows("delays", "F5,0\n");
        assert_eq!(day.plan("out", "").0["visits"].as_array().unwrap().len(), visits);
    }
}

#[test]
fn a_check_type_has_its_own_price_for_being_moved() {
    let day = with_a_programme();
    day.table("counters", &format!("{COUNTERS}T1,daily,,,@00:00\n"));
    day.plan("first", "");
    day.table("counters", &format!("{COUNTERS}T1,daily,,,2027-02-28T06:00Z\n"));
    day.edit("case/airline/airline.toml", "fee = 10\n", "fee = 10\nchange_cost = 77\n");
    assert_eq!(day.replan("01:00").0["airline"]["change_cost"], 77.0);
}

#[test]
fn frozen_flights_keep_their_tail_unless_it_cannot_fly_them() {
    let day = Day::new(&format!("frozen_hours = 2\nchange_cost = 10\n{ONE_CHECK}"));
    add_a_spare(&day);
    day.plan("first", "");
    day.table("rules/outages", "tail,start,end\nT1,@07:00,@08:25\n");
    assert_eq!(day.replan("07:00").0["held"], json!({"F1": 25}));
    assert_eq!(day.replan("05:30").0["held"], json!({}));

    day.table("rules/outages", "tail,start,end\nT1,@07:00,@23:00\n");
    let (plan, _) = day.replan("07:00");
    assert!(commitments(&plan) == ["frozen"] && plan["open_flights"].is_null());
}

#[test]
fn a_grounding_that_meets_a_fixed_flight_breaks_that_commitment_and_says_so_first() {
    let day = Day::new(ONE_CHECK);
    add_a_spare(&day);
    day.edit("case/airline/flights.csv", "tail\n", "tail,fixed\n");
    let flights = day.read("case/airline/flights.csv").replace("T1\n", "T1,\n");
    day.table("flights", &flights.replacen("T1,\n", "T1,true\n", 1));
    day.plan("first", "");
    day.table("rules/outages", "tail,start,end\nT1,@07:00,@23:00\n");
    let (mut plan, ran) = day.replan("07:00");
    assert!(ran.ok && commitments(&plan) == ["fixed"]);
    assert!(ran.stdout.lines().take(2).any(|line| line.contains("fly \"F1\"")), "{}", ran.stdout);
    assert!(day.findings(&plan).contains("given up"));
    plan["broken"] = json!([]);
    day.write("silent.json", plan.to_string());
    day.fail("tailpact check case silent.json");
}

#[test]
fn a_diversion_that_puts_a_slot_out_of_reach_leaves_a_plan() {
    let day = Day::new(ONE_CHECK);
    day.table("rules/slots", "tail,station,start,end\nT1,CAI,@15:00,@17:00\n");
    day.plan("first", "");
    day.table("actuals", "flight,arrival,diverted_to\nF4,@17:30,DOH\n");
    assert_eq!(commitments(&day.replan("14:30").0), ["slot"]);
}

#[test]
fn a_slot_stays_with_the_provider_that_it_names() {
    let day = with_a_programme();
    fs::remove_dir_all(day.path("case/provider")).unwrap();
    for (name, price) in [("cheap", 1), ("dear", 9000)] {
        fs::create_dir_all(day.path(&format!("case/providers/{name}"))).unwrap();
        day.write(
            &format!("case/providers/{name}/provider.toml"),
            format!("{PROVIDER}price = {price}\n"),
        );
    }
    day.table(
        "rules/slots",
        "tail,station,start,end,checks,provider\nT1,CAI,@03:00,@07:00,A,dear\n",
    );
    assert_eq!(day.plan("first", "").0["visits"][0]["provider"], "dear");
    assert_eq!(day.replan("01:00").0["visits"][0]["provider"], "dear");
    day.edit("case/airline/rules/slots.csv", "dear", "nobody");
    assert!(day.fail("tailpact run case --out none").contains("nobody"));
}

#[test]
fn a_limit_that_has_been_flown_past_is_reported() {
    let by_takeoffs = Day::new(&ONE_CHECK.replace("max_takeoffs = 99", "max_takeoffs = 4"));
    by_takeoffs.edit("case/airline/aircraft.csv", ",0,0,", ",0,4,");
    for (day, overrun) in [
        (by_takeoffs, "T1 at LXR: 5 of 4 take-offs since its check"),
        (with_a_programme(), "T1 at LXR: 1.13 of 1 days since its daily"),
    ] {
        let arrival = day.plan("first", "").0["visits"][0]["arrival"].clone();
        assert!(!day.replan("09:10").1.stderr.contains("flown past"));
        day.table(
            "check_actuals",
            &format!("tail,arrival,status\nT1,{},not_done\n", arrival.as_str().unwrap()),
        );
        let (plan, ran) = day.replan("09:10");
        assert!(ran.stderr.contains(overrun), "{}", ran.stderr);
        assert_eq!(plan["routes"][0]["flights"], json!(["F1"]));
    }
}

#[test]
fn an_early_arrival_does_not_make_a_flight_leave_early() {
    let day = planned("");
    day.table("actuals", "flight,arrival\nF1,@08:40\n");
    day.table("rules/outages", "tail,start,end\nT1,@07:45,@08:10\n");
    assert_eq!(day.replan("07:50").0["held"], json!({"F1": 10}));
}

#[test]
fn news_that_a_controller_must_look_at_again_is_named() {
    for (table, rows, warning) in [
        ("actuals", "flight,arrival\nF2,@09:30\n", "left before their tail had landed"),
        ("rules/closures", "airport,start,end\nCAI,@10:45,@11:30\n", "would land in a closure"),
        (
            "rules/closures",
            "airport,start,end\nCAI,2026-03-01T10:45Z,2026-03-01T11:30Z\n",
            "before or after the whole schedule",
        ),
    ] {
        let day = planned("");
        day.table(table, rows);
        let said = day.replan("10:30").1.stderr;
        assert!(said.contains(warning), "{said}");
    }
}

#[test]
fn a_balance_is_listed_once_however_short_and_may_not_ask_for_more_than_the_fleet() {
    let day = Day::new(ONE_CHECK);
    add_a_spare(&day);
    day.add_rows("aircraft", "T3,A320,CAI,@00:00,0,0,@00:00\n");
    day.plan("first", "");
    day.table("rules/balance", "airport,fleet,aircraft\nLXR,A320,2\n");
    let (plan, ran) = day.replan("11:30");
    assert!(commitments(&plan) == ["balance"] && ran.stdout.contains("2 short"), "{}", ran.stdout);

    day.table("rules/balance", "airport,fleet,aircraft\nLXR,A320,4\n");
    let said = day.fail(&dated("tailpact run case --previous first --now @11:30 --out third"));
    assert!(said.contains("balance.csv:2: aircraft: is 4, but"), "{said}");
}
