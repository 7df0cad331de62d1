//! Wages, chosen heads and payments, from the files to the checker.

use std::fs;

use serde_json::{Value, json};

use crate::common::{
    Desk, Service, blocks,
    day::Day,
    hangar::{add_airline, assignments, confirm, rows},
    market::small_case,
};

const DAY_SHIFT: &str =
    "name = 'day', start = '06:00', end = '18:00', max_workers = 12, licences = { B1 = 6 }";

/// The small case, whose three checks need a team of two for an hour each. `sections` go at the end of provider.toml.
fn paying(shift: &str, sections: &str) -> Desk {
    let desk = small_case();
    desk.write(
        "case/provider/provider.toml",
        format!("handover_minutes = 10\nlate_cost_per_minute = 50\nteam_cost = [2, 3]\n[[station]]\nairport = 'CAI'\nshifts = [{{ {shift} }}]\n[payroll]\nper_hour = 10\n{sections}"),
    );
    desk
}

fn planned(desk: &Desk, flags: &str) -> Value {
    desk.succeed(format!("tailpact run case --out out {flags}").trim());
    desk.succeed("tailpact check case out/plan.json");
    desk.json("out/plan.json")
}

fn add(desk: &Desk, file: &str, text: &str) {
    desk.write(file, desk.read(file) + text);
}

#[test]
fn the_recipes_of_the_manual_work() {
    let desk = Desk::new();
    fs::remove_dir_all(desk.path("case")).unwrap();
    for line in blocks("payroll", "sh").concat().lines() {
        if line.starts_with("provider-msp roster") {
            let people = ["CAI", "HRG", "LXR", "JED"].map(|station| {
                String::from_iter((0..3).map(|number| format!("{station}{number},{station}\n")))
            });
            desk.write("case/provider/people.csv", format!("name,station\n{}", people.concat()));
        }
        // Curves for a whole week take long without optimisation.
        let desk = if line.contains("--shift-values") { &paying(DAY_SHIFT, "") } else { &desk };
        desk.succeed(&line.replace("--out out", "--out out --max-rounds 2"));
    }
    assert_eq!(rows(&desk, "out/heads.csv").len(), 8);
    assert!(rows(&desk, "case/provider/roster.csv").len() > 7);
    let (example, settings) = (desk.read("case/provider/provider.toml"), blocks("payroll", "toml"));
    assert!(settings[..2].concat().lines().all(|line| example.contains(line)));

    let desk = paying(DAY_SHIFT, &settings[2]);
    add(&desk, "case/airline/airline.toml", &settings[2]);
    planned(&desk, "");
}

#[test]
fn heads_and_licences_are_chosen_and_the_checker_holds_a_plan_to_them() {
    let desk = paying(DAY_SHIFT, "licences = { B1 = 5 }");
    let plan = planned(&desk, "--shift-values");
    assert_eq!(
        plan["shifts"],
        json!([{ "station": "CAI", "name": "day", "start": "06:00", "end": "18:00", "workers": 2, "licences": { "B1": 1 } }])
    );
    assert_eq!(plan["provider"]["payroll_cost"], 12.0 * (2.0 * 10.0 + 5.0));
    let curve = rows(&desk, "out/curves.csv");
    assert!(
        curve
            .iter()
            .any(|row| [&row["staff"], &row["heads"], &row["cost"]] == ["workers", "3", "420"]),
        "{curve:?}"
    );
    for table in ["rotations.csv", "plan.xlsx"] {
        assert!(
            desk.succeed(&format!("tailpact check case out/{table}")).stdout.contains("300.00")
        );
    }
    let edited = |key: &str, value: Value| {
        let mut plan = plan.clone();
        plan["shifts"][0][key] = value;
        desk.write("edited.json", plan.to_string());
        desk.run("tailpact check case edited.json").stdout
    };
    for (key, value, rule) in [
        ("workers", json!(1), "pause: "),
        ("workers", json!(3), "stated_cost: "),
        ("workers", json!(13), "shift: "),
        ("start", json!("07:00"), "shift: "),
        ("licences", json!({}), "pause: "),
    ] {
        let said = edited(key, value);
        assert!(said.contains(rule), "{key}: {said}");
    }
}

#[test]
fn a_shift_takes_the_shortest_times_that_hold_the_work() {
    let desk = paying(
        "starts = ['03:00', '07:00', '22:00'], hours = [4, 8], max_workers = 12, licences = { B1 = 6 }",
        "by_day = true",
    );
    let shift = &planned(&desk, "")["shifts"][0];
    assert_eq!([&shift["date"], &shift["start"], &shift["end"]], ["2027-01-11", "07:00", "11:00"]);
}

#[test]
fn the_chosen_heads_are_rostered_and_then_worked_by_name() {
    let desk = paying(DAY_SHIFT, "");
    desk.write(
        "case/provider/people.csv",
        "name,station,licences\nAnn,CAI,\nBen,CAI,\nCy,CAI,B1\nDi,CAI,\n",
    );
    let by_heads = planned(&desk, "");
    desk.succeed(
        "provider-msp roster case/provider --plan out/plan.json --out case/provider/roster.csv",
    );
    let by_name = planned(&desk, "");
    assert_eq!((&by_name["provider"], &by_name["shifts"]), (&by_heads["provider"], &Value::Null));
    assert!(assignments(&desk, "out").iter().any(|row| row["name"] == "Cy"));
}

#[test]
fn the_next_customers_heads_cover_the_book_too() {
    let desk = paying(DAY_SHIFT, "");
    let provider = Service::start(&desk, "provider-msp serve case/provider");
    desk.write(
        "case/provider/people.csv",
        format!(
            "name,station,licences\n{}",
            String::from_iter((0..14).map(|number| format!("P{number},CAI,B1\n")))
        ),
    );
    let rostered = ["first", "second"].map(|name| {
        add_airline(&desk, name, "08:20", [0, 0]);
        confirm(&desk, &provider, name);
        desk.succeed("provider-msp roster case/provider --book --out roster.csv");
        rows(&desk, "roster.csv").iter().filter(|row| row["shift"] == "day").count()
    });
    assert_eq!(rostered, [6, 12]);
    desk.succeed(&format!("tailpact release --provider {} --id first", provider.address));
    assert!(
        desk.succeed(&format!("tailpact promises --provider {} --id second", provider.address))
            .stdout
            .contains("hold")
    );
}

#[test]
fn a_re_plan_keeps_the_heads_that_are_rostered() {
    let desk = paying(DAY_SHIFT, "");
    let flights = desk.read("case/airline/flights.csv");
    desk.write("case/airline/flights.csv", flights.replace("T23:00", "T08:20"));
    assert_eq!(planned(&desk, "")["shifts"][0]["workers"], 9);
    fs::rename(desk.path("out"), desk.path("monday")).unwrap();
    // Its told-once plan is its first, and to repeat that would end the negotiation.
    assert!(
        planned(&desk, "--previous monday --now 2027-01-11T05:00Z")["rounds"].as_u64() > Some(2)
    );
    desk.write("case/airline/flights.csv", flights);
    assert_eq!(
        planned(&desk, "--previous monday --now 2027-01-11T05:00Z")["shifts"][0]["workers"],
        9
    );
    assert_eq!(planned(&desk, "--previous monday")["shifts"][0]["workers"], 2);
}

/// The check takes two hours at CAI, which holds the next flights up. At LXR it takes one, and costs the provider more.
#[test]
fn a_veto_is_priced_and_a_payment_ends_it() {
    let day = Day::new(
        "[check]\nstations = ['CAI', 'LXR']\nworkload_hours = 2\nstandard_minutes = 60\nmax_flying_hours = 99\nmax_takeoffs = 3\nmax_days = 99\n",
    );
    day.write(
        "case/provider/provider.toml",
        "handover_minutes = 0\nlate_cost_per_minute = 1\nteam_cost = { 1 = 500, 2 = 500 }\nteam_cost_hours = 2\n\
         [[station]]\nairport = 'CAI'\nshifts = [{ start = '00:00', workers = 1 }]\n\
         [[station]]\nairport = 'LXR'\nprice = 1\nshifts = [{ start = '00:00', workers = 2, cost_factor = 2 }]\n",
    );
    let (vetoed, ran) = day.plan("first", "");
    assert_eq!(vetoed["visits"][0]["station"], "CAI");
    assert!(ran.stdout.contains("A veto cost 8560.00"), "{}", ran.stdout);

    add(&day, "case/airline/airline.toml", "[payments]\nlimit = 2000\n");
    add(&day, "case/provider/provider.toml", "[payments]\nlimit = 0\n");
    for (mut plan, ran) in [day.plan("paid", ""), day.replan("07:00")] {
        let payment = &plan["payments"][0];
        assert_eq!([&plan["visits"][0]["station"], &payment["from"]], ["LXR", "airline"]);
        assert_eq!([&payment["amount"], &payment["for_loss"]], [2000.0, 439.0]);
        assert!(
            ran.stdout.contains("The airline pays the provider 2000.00")
                && !ran.stdout.contains("veto"),
            "{}",
            ran.stdout
        );
        plan["payments"][0]["amount"] = json!(2001);
        assert!(day.findings(&plan).contains("payment: "));
    }
    assert_eq!(day.json("paid/agreement.json")["payments"], day.json("paid/plan.json")["payments"]);
}

#[test]
fn keys_of_a_payroll_and_of_payments_are_checked_by_file_and_line() {
    for (shift, sections, said) in [
        (DAY_SHIFT, "per_huor = 1", "per_huor"),
        (DAY_SHIFT, "[payments]\nshare_percent = 10", "payments.limit"),
        (DAY_SHIFT, "[payments]\nlimit = 1\nshare_percent = 60", "provider.toml:11"),
        ("start = '06:00', workers = 3, max_workers = 4", "", "provider.toml:6"),
    ] {
        let error = paying(shift, sections).fail("tailpact run case --out out");
        assert!(error.contains(said), "{said}: {error}");
    }
    let desk = small_case();
    desk.edit("case/provider/provider.toml", "{ 2 = 100, 3 = 101 }", "[2, 3]");
    assert!(desk.fail("tailpact run case --out out").contains("[payroll]"));
}
