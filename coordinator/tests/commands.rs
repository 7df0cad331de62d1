//! The commands on the bundled example.

use crate::common::{Desk, json_lines};

#[test]
fn the_example_negotiates_to_an_equilibrium_that_checks_out() {
    let desk = Desk::new();
    let ran = desk.succeed("tailpact run case --out out");
    let (plan, non_joint) = (desk.json("out/plan.json"), desk.json("out/non-joint.json"));
    assert_eq!((&plan["format"], &plan["status"]), (&1.into(), &"equilibrium".into()));
    for (side, key) in [("airline", "airline_cost"), ("provider", "provider_cost")] {
        let [after, before] = [&plan, &non_joint].map(|plan| plan[side][key].as_f64().unwrap());
        assert!(after <= before * 1.001);
    }
    assert!(
        ran.stdout.contains("equilibrium")
            && !ran.stdout.contains("INFO")
            && ran.stderr.contains("round party=\"airline\"")
    );
    assert_eq!(plan["rounds"], json_lines(&desk.read("out/rounds.jsonl")).len());
    desk.succeed("tailpact check case out/non-joint.json");
    desk.succeed("tailpact check case out/plan.json");

    desk.edit("out/plan.json", "\"XX101\", ", "");
    let ran = desk.run("tailpact check case out/plan.json");
    assert!(
        !ran.ok && ran.stdout.contains("coverage: flight \"XX101\" is not flown"),
        "{}",
        ran.stdout
    );
}

#[test]
fn at_a_limit_the_best_answered_proposal_stands_and_says_so() {
    let desk = Desk::new();
    let ran = desk.succeed("tailpact run case --out out --max-rounds 1");
    assert!(ran.stdout.contains("not an equilibrium"));
    assert_eq!(desk.json("out/plan.json")["status"], "round_limit");
    assert_eq!(desk.json("out/plan.json")["visits"], desk.json("out/non-joint.json")["visits"]);

    // With no check needed, the very first routing will do.
    desk.edit("case/airline/airline.toml", "max_takeoffs = 10", "max_takeoffs = 99");
    desk.edit("case/airline/airline.toml", "max_flying_hours = 40", "max_flying_hours = 999");
    desk.edit("case/airline/airline.toml", "max_days = 4", "max_days = 99");
    desk.succeed("tailpact run case --out out --time-limit 0.001");
    assert_eq!(desk.json("out/plan.json")["status"], "time_limit");
    desk.succeed("tailpact check case out/plan.json");
}

#[test]
fn each_company_solves_alone_and_hands_over_a_file() {
    let desk = Desk::new();
    desk.succeed("airline-sar solve case/airline --out alone.json --visits-out visits.json");
    desk.succeed("tailpact check case alone.json");
    let mut plan = desk.json("alone.json");
    assert!(plan.get("provider").is_none() && plan["visits"][0].get("team").is_none());
    assert!(!desk.read("visits.json").contains("XX"));

    desk.succeed("provider-msp solve case/provider --visits visits.json --out staffing.json");
    desk.succeed(
        "provider-msp solve case/provider --visits alone.json --out same.json --threads 1",
    );
    assert_eq!(desk.read("staffing.json"), desk.read("same.json"));
    let staffing = desk.json("staffing.json");
    for (visit, staffed) in plan["visits"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .zip(staffing["visits"].as_array().unwrap())
    {
        (visit["team"], visit["start"]) = (staffed["team"].clone(), staffed["start"].clone());
    }
    plan["airline"].take();
    desk.write("staffed.json", plan.to_string());
    let checked = json_lines(&desk.succeed("tailpact check case staffed.json --json").stdout);
    assert_eq!(checked[0]["labour_cost"], staffing["provider"]["labour_cost"]);
}

#[test]
fn other_scenarios_change_the_price_and_not_the_verdict() {
    let desk = Desk::new();
    desk.succeed("airline-sar solve case/airline --out alone.json");
    let calm: String = (101..=340).map(|number| format!("XX{number},0\n")).collect();
    desk.write("calm.csv", format!("flight,s1\n{calm}"));
    for plan in ["alone.json", "--current"] {
        let checked = desk.succeed(&format!("tailpact check case {plan} --delays calm.csv --json"));
        assert_eq!(json_lines(&checked.stdout)[0]["delay_cost"], 0.0);
    }
}

#[test]
fn the_example_does_not_overwrite_a_users_case() {
    let desk = Desk::new();
    desk.succeed("tailpact example case");
    desk.edit("case/provider/provider.toml", "100", "99");
    assert!(desk.fail("tailpact example case").contains("provider.toml exists"));
    assert!(desk.read("case/provider/provider.toml").contains("99"));
}

#[test]
fn the_benchmark_prints_the_gap_to_a_reference() {
    let desk = Desk::new();
    desk.succeed("airline-sar solve case/airline --out alone.json");
    let cost = desk.json("alone.json")["airline"]["airline_cost"].as_f64().unwrap();
    desk.write("reference.json", format!(r#"{{"case": {{"alone": {}}}}}"#, cost / 1.25));
    let table =
        desk.succeed("tailpact bench . --reference reference.json --seeds 1 --only alone").stdout;
    assert!(table.contains("+25.00%") && table.contains("seconds"), "{table}");
}

#[test]
fn a_bound_is_in_the_plan_the_summary_and_the_report() {
    let desk = Desk::new();
    let ran = desk.succeed("airline-sar solve case/airline --out alone.json --report out --bound");
    let costs = &desk.json("alone.json")["airline"];
    let [cost, bound] = ["airline_cost", "lower_bound"].map(|key| costs[key].as_f64().unwrap());
    assert!(bound <= cost && cost <= bound * 1.0028, "{costs}");
    let said = format!("% above the best possible: no plan costs less than {bound:.2}.");
    assert!(
        ran.stdout.contains("That is at most 0.") && ran.stdout.contains(&said),
        "{}",
        ran.stdout
    );
    assert!(desk.read("out/report.html").contains(&format!("\"lower_bound\":{bound}")));
    desk.succeed("tailpact check case alone.json");
}

#[test]
fn a_provider_that_cannot_carry_the_work_is_said_first() {
    let desk = Desk::new();
    desk.edit("case/provider/provider.toml", "airport = \"CAI\"", "airport = \"CAI\"\nbays = 1");
    let said = desk.succeed("tailpact run case --out out --max-rounds 1").stdout;
    assert!(
        said.starts_with("The provider cannot carry this work in time.\n  At CAI, from 2027-"),
        "{said}"
    );
    assert!(desk.read("out/report.html").contains("\"worst_minutes\":"));
}
