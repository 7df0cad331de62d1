//! The commands that run the paper's experiment.

use crate::common::{Desk, json_lines};

/// Two aircraft meet at CAI. Whichever is late should take the later departure, but which that is
/// depends on the scenario. On mean delays, A looks the later.
fn small_case() -> Desk {
    let desk = Desk::new();
    let aircraft =
        ["T", "U"].map(|tail| format!("{tail},F,DXB,2027-01-11T00:00Z,0,8,2027-01-11T00:00Z\n"));
    desk.write(
        "case/airline/aircraft.csv",
        format!(
            "tail,fleet,airport,available,flying_minutes,takeoffs,last_check\n{}",
            aircraft.concat()
        ),
    );
    let legs = [
        ("A", "DXB,CAI", "00:00", "01:00", "40,40,0"),
        ("B", "DXB,CAI", "00:00", "01:00", "0,0,70"),
        ("C", "CAI,JED", "02:15", "03:00", "0,0,0"),
        ("D", "CAI,JED", "03:15", "04:00", "0,0,0"),
        ("E", "JED,DXB", "20:00", "21:00", "0,0,0"),
        ("F", "JED,DXB", "20:00", "21:00", "0,0,0"),
    ];
    let flights = legs.map(|(name, route, off, on, _)| {
        format!("{name},{route},2027-01-11T{off}Z,2027-01-11T{on}Z,F\n")
    });
    desk.write(
        "case/airline/flights.csv",
        format!("flight,origin,destination,departure,arrival,fleet\n{}", flights.concat()),
    );
    desk.write(
        "case/airline/delays.csv",
        format!("flight,s1,s2,s3\n{}", legs.map(|leg| format!("{},{}\n", leg.0, leg.4)).concat()),
    );
    desk
}

#[test]
fn foresight_is_cheaper_than_any_plan_that_can_be_flown() {
    let desk = small_case();
    let analysis = &json_lines(&desk.succeed("tailpact foresight case --json").stdout)[0];
    // C has 30 minutes of slack. After A it inherits 10 minutes twice; after B, 40 minutes once.
    assert_eq!(analysis["on_scenarios"]["airline_cost"], 2.0 * 10.0 * 75.0 / 3.0);
    assert_eq!(analysis["with_foresight"]["airline_cost"], 0.0);
    assert_eq!(analysis["cost_of_uncertainty"]["airline_cost"], 500.0);
    assert!(analysis["worth_of_scenarios"]["airline_cost"].as_f64().unwrap() >= 0.0);
    assert!(desk.succeed("tailpact foresight case").stdout.contains("foresight that nobody has"));
}

#[test]
fn the_comparison_covers_both_solvers_both_plans_and_both_levels() {
    let desk = small_case();
    let table =
        desk.succeed("tailpact compare case --seeds 2 --out out --aco-iterations 20").stdout;
    assert_eq!(
        table.lines().filter(|row| row.contains("anneal") && row.contains(" 500 ± 0")).count(),
        2,
        "{table}"
    );
    assert_eq!(desk.read("out/compare.csv").lines().count(), 1 + 2 * 2 * 2);
    assert!(
        desk.read("out/summary.csv").contains("\nanneal,negotiated,500.00,0.00,0.00,1340.00,0.00,")
    );
    let convergence = desk.read("out/convergence.csv");
    assert!(
        convergence.contains("\n2,1,upper,20,") && convergence.contains("\n2,1,lower,20,"),
        "{convergence}"
    );
}

#[test]
fn the_ants_negotiate_the_example() {
    let desk = Desk::new();
    desk.succeed("tailpact run case --out out --solver aco --aco-iterations 30");
    assert_eq!(desk.json("out/plan.json")["status"], "equilibrium");
    desk.succeed("tailpact check case out/plan.json");
    assert!(
        desk.fail("tailpact run case --out out --solver aco --aco-q0 2").contains("from 0 to 1")
    );
}

#[test]
fn an_unknown_variant_is_refused_with_the_known_ones() {
    let desk = Desk::new();
    desk.edit("case/provider/provider.toml", "handover", "capacity = \"day\"\nhandover");
    let message = desk.fail("tailpact run case --out out");
    assert!(
        message.contains("provider.toml:1: capacity: must be one of [\"minute\", \"shift\"]"),
        "{message}"
    );
}
