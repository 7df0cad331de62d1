//! Small cases whose plans are easy to get wrong, with their right values.

use std::fs;

use serde_json::{Value, json};

use crate::common::Desk;

const CHECK: &str = "[check]\nstations = ['CAI']\nworkload_hours = 12\nstandard_minutes = 180\nfee = 300\n\
                     max_flying_hours = 90\nmax_takeoffs = 50\nmax_days = 9\n";
const DAILY: &str = "[[check_type]]\nname = 'daily'\nstations = ['CAI']\nmax_days = 4\n\
                     workload_hours = 3\nstandard_minutes = 90\nfee = 400\n";
const ROUND_TRIPS: &str = "flight,origin,destination,departure,arrival,fleet
OUT1,CAI,LXR,2027-01-11T06:00Z,2027-01-11T07:00Z,A320
IN1,LXR,CAI,2027-01-11T09:00Z,2027-01-11T10:00Z,A320
OUT2,CAI,LXR,2027-01-12T06:00Z,2027-01-12T07:00Z,A320
IN2,LXR,CAI,2027-01-12T09:00Z,2027-01-12T10:00Z,A320";
const ONE_TAIL: &str = "tail,fleet,airport,available\nT1,A320,CAI,2027-01-11T00:00Z";

/// Two round trips with no delays. `tables` are by their paths under airline/.
fn case(settings: &str, tables: &[(&str, &str)]) -> Desk {
    let desk = Desk::new();
    fs::create_dir(desk.path("case/airline/rules")).unwrap();
    let top = "turn_minutes = 30\ndelay_cost = [{ per_minute = 10 }]\n";
    desk.write("case/airline/airline.toml", format!("{top}{settings}"));
    let calm = "flight,s1\nOUT1,0\nIN1,0\nOUT2,0\nIN2,0";
    let usual = [("flights", ROUND_TRIPS), ("delays", calm), ("aircraft", ONE_TAIL)];
    for (name, table) in usual.iter().chain(tables) {
        desk.write(&format!("case/airline/{name}.csv"), table);
    }
    desk.write(
        "case/provider/provider.toml",
        "handover_minutes = 10\nlate_cost_per_minute = 5\nteam_cost = { 1 = 100, 4 = 130 }\n\
         [[station]]\nairport = 'CAI'\nbays = 1\nshifts = [{ start = '00:00', workers = 8 }]\n",
    );
    desk
}

fn solve(desk: &Desk, flags: &str) -> Value {
    desk.succeed(&format!("airline-sar solve case/airline --out plan.json{flags}"));
    desk.json("plan.json")
}

fn visits(plan: &Value) -> &[Value] {
    plan["visits"].as_array().unwrap()
}

fn counters(checks: &[&str]) -> String {
    let rows = checks.iter().map(|check| format!("\nT1,{check},2027-01-10T12:00Z"));
    format!("tail,check,last_check{}", String::from_iter(rows))
}

#[test]
fn a_tail_that_stands_idle_at_its_station_still_gets_its_slot() {
    let aircraft = "tail,fleet,airport,available,flying_minutes,takeoffs,last_check
T1,A320,CAI,2027-01-11T00:00Z,60,1,2027-01-10T12:00Z
T2,A320,CAI,2027-01-11T00:10Z,60,1,2027-01-10T12:00Z
T3,A320,LXR,2027-01-11T01:00Z,60,1,2027-01-10T12:00Z";
    let slots = "tail,station,start,end
T1,CAI,2027-01-12T12:00Z,2027-01-12T20:00Z
T2,CAI,2027-01-12T01:00Z,2027-01-12T05:00Z";
    let flights =
        Vec::from_iter([0, 1, 4].map(|row| ROUND_TRIPS.lines().nth(row).unwrap())).join("\n");
    let tables = [
        ("aircraft", aircraft),
        ("rules/slots", slots),
        ("flights", &flights),
        ("delays", "flight,s1\nOUT1,0\nIN2,0"),
    ];
    let desk = case(CHECK, &tables);
    for seed in 1..=4 {
        let plan = solve(&desk, &format!(" --seed {seed}"));
        assert_eq!((visits(&plan).len(), &plan["airline"]["check_cost"]), (2, &json!(600.0)));
    }
}

#[test]
fn the_work_of_a_slot_that_is_given_up_is_no_part_of_the_bound() {
    let slots = "tail,station,start,end,checks,break_cost
T1,CAI,2027-01-11T12:00Z,2027-01-11T18:00Z,daily,25";
    let desk = case(DAILY, &[("counters", &counters(&["daily"])), ("rules/slots", slots)]);
    let costs = &solve(&desk, " --bound")["airline"];
    assert_eq!([&costs["airline_cost"], &costs["lower_bound"]], [25.0, 25.0]);
}

#[test]
fn a_check_is_not_done_again_while_its_slot_lasts() {
    // The later it is done, the less of its interval is used at the end.
    let settings =
        DAILY.replace("fee = 400", "fee = 0\nend_cost = 50000\n[end]\ntime = '2027-01-13T06:00Z'");
    let slots = "tail,station,start,end,checks\nT1,CAI,2027-01-12T10:00Z,2027-01-12T20:00Z,daily";
    let desk = case(&settings, &[("counters", &counters(&["daily"])), ("rules/slots", slots)]);
    let plan = solve(&desk, "");
    let arrivals = Vec::from_iter(visits(&plan).iter().map(|visit| &visit["arrival"]));
    assert_eq!(arrivals, ["2027-01-12T10:00:00Z", "2027-01-12T20:00:00Z"], "{plan}");
}

#[test]
fn two_visits_in_one_ground_time_keep_their_own_teams_in_a_re_plan() {
    let heavy = DAILY.replace("workload_hours = 3", "workload_hours = 40\nhangar = true");
    let slots = "tail,station,start,end,checks\nT1,CAI,2027-01-11T11:00Z,2027-01-12T06:00Z,daily";
    let tasks = "tail,task,stations,workload_hours,standard_minutes,earliest,due
T1,lamp,CAI,1,60,2027-01-11T14:00Z,2027-01-12T06:00Z";
    let tables =
        [("counters", &*counters(&["daily"])), ("rules/slots", slots), ("rules/tasks", tasks)];
    let desk = case(&heavy, &tables);
    desk.succeed("tailpact run case --out before");
    let mut before = desk.json("before/plan.json");
    before["visits"][1]["due"] = before["visits"][0]["due"].clone();
    before["visits"][1]["team"] = 1.into();
    assert_eq!((visits(&before).len(), &before["visits"][0]["team"]), (2, &json!(4)));
    desk.write("before.json", before.to_string());
    desk.succeed("tailpact run case --previous before.json --now 2027-01-12T05:00Z --out after");
    let staffing = |plan: &Value| {
        Vec::from_iter(
            visits(plan).iter().map(|visit| [visit["team"].clone(), visit["work"].clone()]),
        )
    };
    assert_eq!(staffing(&desk.json("after/plan.json")), staffing(&before));
}

#[test]
fn a_visit_after_a_ferry_is_no_change_when_a_re_plan_keeps_both() {
    let aircraft = "tail,fleet,airport,available,flying_minutes,takeoffs,last_check
T1,A320,LXR,2027-01-10T18:00Z,60,49,2027-01-10T12:00Z";
    let settings = format!("visit_change_cost = 70\n[ferry]\ncost = 1000\n{CHECK}");
    let desk = case(&settings, &[("aircraft", aircraft)]);
    let before = solve(&desk, "");
    assert_eq!(visits(&before)[0]["after"], before["routes"][0]["flights"][0]);
    desk.write("before.json", before.to_string());
    let after = solve(&desk, " --previous before.json --now 2027-01-10T12:00Z");
    assert_eq!(after["airline"]["airline_cost"], before["airline"]["airline_cost"], "{after}");
}

#[test]
fn a_provider_that_re_plans_the_same_visits_does_no_finished_work_again() {
    let desk = Desk::new();
    desk.succeed("tailpact run case --out out --max-rounds 1");
    let restaff = |previous: &str, now: &str, out: &str| {
        desk.succeed(&format!(
            "provider-msp solve case/provider --visits out/agreement.json --previous {previous} --now {now}Z --out {out}"
        ));
        let (before, after) = (desk.json(previous), desk.json(out));
        let work = |plan: &Value| {
            let begun = visits(plan).iter().filter(|visit| visit["start"].as_str() < Some(now));
            let mut work = Vec::from_iter(
                begun.map(|visit| ["tail", "team", "start"].map(|key| visit[key].to_string())),
            );
            work.sort_unstable();
            work
        };
        assert!(!work(&before).is_empty() && work(&before) == work(&after), "{after}");
        assert_eq!(visits(&before).len(), visits(&after).len());
        let [before, after] =
            [before, after].map(|plan| plan["provider"]["provider_cost"].as_f64());
        assert!(after < before, "{before:?} {after:?}");
    };
    restaff("out/plan.json", "2027-01-11T18:25", "second.json");
    restaff("second.json", "2027-01-11T23:00", "third.json");
}

#[test]
fn thousands_of_visits_at_the_same_times_are_all_answered_with_no_time_to_search() {
    let desk = Desk::new();
    let visit = |nth: usize| {
        json!({"tail": format!("T{nth}"), "station": "CAI", "arrival": "2027-01-11T17:00Z",
               "due": "2027-01-12T04:00Z", "workload_hours": 5, "landed_minutes": [0, 30]})
    };
    desk.write(
        "many.json",
        json!({"format": 1, "visits": Vec::from_iter((0..3000).map(visit))}).to_string(),
    );
    desk.succeed(
        "provider-msp solve case/provider --visits many.json --out out.json --time-limit 0.001",
    );
    let staffing = desk.json("out.json");
    assert_eq!(visits(&staffing).iter().filter(|visit| visit["team"].is_u64()).count(), 3000);
}
