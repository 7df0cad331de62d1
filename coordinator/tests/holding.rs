//! Holds, closures and balances in a first plan. Every figure here is worked out by hand.

use std::fs;

use serde_json::json;

use crate::common::{
    Desk, blocks,
    day::{Day, ONE_CHECK, dated},
};

fn holding(minutes: i32) -> Day {
    Day::new(&format!("[holding]\nmax_minutes = {minutes}\n{ONE_CHECK}"))
}

#[test]
fn the_recipe_for_holding_works() {
    let desk = Desk::new();
    fs::create_dir(desk.path("case/airline/rules")).unwrap();
    let settings = desk.read("case/airline/airline.toml") + &blocks("holding", "toml").concat();
    desk.write("case/airline/airline.toml", settings);
    for (name, table) in ["closures", "balance"].into_iter().zip(blocks("holding", "csv")) {
        desk.write(&format!("case/airline/rules/{name}.csv"), table);
    }
    blocks("holding", "sh").concat().lines().for_each(|line| drop(desk.succeed(line)));
    // XX265 is to leave Luxor at 08:55.
    assert!(desk.json("out/plan.json")["held"]["XX265"].as_i64() >= Some(65));
    let refusal = desk.fail("airline-sar solve case/airline --out plan.json --solver aco");
    assert!(
        ["holding", "closure", "balance"].iter().all(|rule| refusal.contains(rule)),
        "{refusal}"
    );
}

#[test]
fn a_flight_waits_for_a_repair_as_long_as_it_may() {
    let day = holding(20);
    day.table("rules/outages", "tail,start,end\nT1,@07:00,@08:20\n");
    let (mut plan, _) = day.plan("out", "");
    assert_eq!(
        (&plan["held"], &plan["airline"]["airline_cost"]),
        (&json!({"F1": 20}), &json!(2000.0))
    );
    assert!(day.read("out/rotations.csv").contains(&dated("F1,CAI,LXR,@08:20,@09:20")));
    for (minutes, rule) in [(19, "outage: "), (21, "holding: ")] {
        plan["held"]["F1"] = json!(minutes);
        assert!(day.findings(&plan).contains(rule));
    }
    day.edit(
        "case/airline/airline.toml",
        "[holding]\nmax_minutes = 20",
        "partial = true\n[holding]\nmax_minutes = 19",
    );
    assert_eq!(day.plan("short", "").0["open_flights"], json!(["F1", "F2"]));
}

#[test]
fn no_flight_is_held_into_an_outage_that_begins_after_the_plan() {
    let day = Day::new(&dated(&format!(
        "partial = true\n[holding]\n[end]\ntime = '@15:00'\n{ONE_CHECK}"
    )));
    day.table("rules/closures", "airport,start,end\nHRG,@13:30,@14:20\n");
    let (held, _) = day.plan("held", "");
    assert_eq!(held["held"], json!({"F4": 20}));
    day.table("rules/outages", "tail,start,end,airport\nT1,@15:10,@23:00,AMM\n");
    assert!(day.findings(&held).contains("outage: "));
    assert_eq!(day.plan("open", "").0["open_flights"], json!(["F4"]));
}

#[test]
fn flights_go_out_of_their_order_around_a_closure() {
    let day = holding(600);
    day.table("rules/closures", "airport,start,end\nLXR,@08:30,@16:00\n");
    let (mut plan, _) = day.plan("out", "");
    assert_eq!(plan["routes"][0]["flights"], json!(["F3", "F4", "F1", "F2"]));
    assert_eq!(plan["held"], json!({"F1": 450, "F2": 420}));
    plan["held"]["F1"] = json!(419);
    assert!(day.findings(&plan).contains("closure: flight \"F1\" lands"));

    day.edit("case/airline/airline.toml", "[holding]\nmax_minutes = 600\n", "");
    assert!(day.fail("tailpact run case --out none").contains("no plan exists"));
}

#[test]
fn a_flight_that_is_late_in_one_scenario_waits_for_a_closure_there() {
    let day = Day::new(ONE_CHECK);
    day.table("delays", "flight,s1,s2\nF1,0,45\nF2,0,0\nF3,0,0\nF4,0,0\n");
    day.table("rules/closures", "airport,start,end\nLXR,@10:10,@11:00\n");
    // F2 is ready at 10:15 and leaves at 11:00, which makes F3 30 minutes late.
    assert_eq!(day.plan("out", "").0["airline"]["propagated_minutes"], 45.0);
}

#[test]
fn a_held_flight_keeps_a_curfew() {
    let day = holding(120);
    day.table("rules/outages", "tail,start,end\nT1,@07:00,@08:20\n");
    day.table("rules/curfews", "airport,start,end,time_zone\nCAI,08:10,09:00,UTC\n");
    let (mut plan, _) = day.plan("out", "");
    assert_eq!(plan["held"], json!({"F1": 60, "F2": 30}));
    plan["held"] = json!({"F1": 20});
    assert!(day.findings(&plan).contains("curfew: "));
}

#[test]
fn a_balance_is_kept_where_that_is_cheaper_than_its_price() {
    for (price, cost, open) in
        [("", 1000.0, json!(["F4"])), ("1500", 1000.0, json!(["F4"])), ("700", 700.0, json!(null))]
    {
        let day = Day::new(&format!("cancel_cost = 1000\n{ONE_CHECK}"));
        day.table(
            "rules/balance",
            &format!("airport,fleet,aircraft,break_cost\nHRG,A320,1,{price}\n"),
        );
        let (plan, ran) = day.plan("out", "");
        assert_eq!(
            (&plan["airline"]["airline_cost"], &plan["open_flights"]),
            (&json!(cost), &open)
        );
        assert!(ran.ok == open.is_null() && ran.stdout.contains("cancelled") != ran.ok);
        assert!(!ran.stderr.contains("error"), "{}", ran.stderr);
    }
}

#[test]
fn the_bound_is_no_higher_than_a_plan_with_holds() {
    let day = holding(600);
    day.table("rules/closures", "airport,start,end\nLXR,@08:30,@16:00\n");
    let said = day.succeed("airline-sar solve case/airline --out plan.json --bound").stdout;
    let costs = &day.json("plan.json")["airline"];
    assert!(costs["lower_bound"].as_f64().unwrap() <= 87_000.0 && said.contains("holds"), "{said}");
}

#[test]
fn rows_that_make_no_sense_are_refused_with_their_line() {
    for (table, rows, cause) in [
        ("closures", "airport,start,end\nLXR,@10:00,@09:00\n", "closures.csv:2: end"),
        ("balance", "airport,fleet,aircraft\nCAI,B737,1\n", "balance.csv:2: fleet"),
        ("balance", "airport,fleet,aircraft\nCAI,A320,-1\n", "balance.csv:2: aircraft"),
        ("balance", "airport,fleet,aircraft\nCAI,A320,1\ncai,A320,1\n", "balance.csv:3: repeats"),
    ] {
        let day = holding(60);
        day.table(&format!("rules/{table}"), rows);
        let said = day.fail("tailpact run case --out out");
        assert!(said.contains(cause), "{said}");
    }
    assert!(holding(-1).fail("tailpact run case --out out").contains("max_minutes"));
}
