//! Each of the airline's rules changes the plan, and the checker catches the plan without it.

use tailpact_checker::Checker;
use tailpact_input_files::PlanFile;
use tailpact_proto::{airline::v1 as airline, exchange::v1::SolveOptions};
use tailpact_service_runtime::{Parameters, Solver};
use tonic::Code;

use super::rig::{Rig, run};
use tailpact_test_cases::*;

/// P and Q land at HUB. Q is the later to land, but P is late, so at best Q takes the first flight
/// out. That flight is the longer one. Both then stand at a station for the night, and fly home.
pub(super) fn crossing() -> airline::Case {
    let mut case = empty_airline();
    check(&mut case).stations = vec!["NORTH".into(), "SOUTH".into()];
    add_aircraft(&mut case, "P", "WEST");
    add_aircraft(&mut case, "Q", "EAST");
    add_flight(&mut case, "P-IN", ("WEST", 0), ("HUB", 60), &[60]);
    add_flight(&mut case, "Q-IN", ("EAST", 0), ("HUB", 80), &[0]);
    add_flight(&mut case, "EARLY", ("HUB", 120), ("NORTH", 400), &[0]);
    add_flight(&mut case, "LATE", ("HUB", 200), ("SOUTH", 300), &[0]);
    add_flight(&mut case, "N-HOME", ("NORTH", 1000), ("EAST", 1100), &[0]);
    add_flight(&mut case, "S-HOME", ("SOUTH", 1000), ("WEST", 1100), &[0]);
    case
}

pub(super) fn fix(case: &mut airline::Case, flight: &str, tail: &str) {
    let flight = case.flights.iter_mut().find(|other| other.flight == flight).unwrap();
    (flight.fixed, flight.tail) = (true, tail.into());
}

fn fleet(case: &mut airline::Case) -> &mut airline::Fleet {
    settings(case).fleets.push_mut(airline::Fleet { name: "A320".into(), ..Default::default() })
}

pub(super) fn end<'a>(case: &'a mut airline::Case, tail: &str) -> &'a mut airline::End {
    case.ends.push_mut(airline::End { tail: tail.into(), ..Default::default() })
}

/// Who flies EARLY, and each visit.
pub(super) fn outline(plan: &PlanFile) -> String {
    let early = plan.routes.iter().find(|route| route.flights.iter().any(|name| name == "EARLY"));
    let visits = plan.visits.iter().map(|visit| format!(" {}@{}", visit.tail, visit.station));
    early.unwrap().tail.clone() + &visits.collect::<String>()
}

type Edit = fn(&mut airline::Case);

/// The rule, the plan under it, and what the plan without it breaks.
const RULES: &[(Edit, &str, &[&str])] = &[
    (|case| settings(case).turns.push(turn("HUB", "", 45)), "P", &["turn"]),
    (|case| settings(case).turns.push(turn("", "A320", 45)), "P", &["turn"]),
    (
        |case| settings(case).turns = vec![turn("HUB", "A320", 45), turn("HUB", "", 20)],
        "P",
        &["turn"],
    ),
    (|case| fleet(case).max_flying_hours = Some(7.0), "Q Q@NORTH", &["max_flying_hours"]),
    (|case| fleet(case).max_takeoffs = Some(2), "Q P@SOUTH Q@NORTH", &["max_takeoffs"; 2]),
    (|case| fleet(case).max_days = Some(0.625), "Q P@SOUTH Q@NORTH", &["max_days"; 2]),
    (|case| fix(case, "EARLY", "P"), "P", &["fixed"]),
    (|case| case.connections.push(connection("P-IN", "EARLY")), "P", &["kept_connection"; 2]),
    (|case| case.bans.push(ban("Q", "NORTH")), "P", &["ban"]),
    (|case| case.slots.push(slot("P", "NORTH", 500, 900)), "P P@NORTH", &["slot"]),
    (|case| case.slots.push(slot("P", "SOUTH", 500, 900)), "Q P@SOUTH", &["slot"]),
    (|case| case.outages.push(outage("Q", "", 310, 390)), "P", &["outage"]),
    (|case| case.outages.push(outage("Q", "SOUTH", 500, 600)), "P", &["outage"]),
    (|case| end(case, "P").airport = "EAST".into(), "P", &["end_airport"]),
    (|case| end(case, "P").takeoffs_left = Some(8), "Q P@SOUTH", &["end_counters"]),
    (|case| end(case, "Q").flying_hours_left = Some(33.0), "Q Q@NORTH", &["end_counters"]),
    (
        |case| settings(case).end.get_or_insert_default().days_left = Some(3.4),
        "Q P@SOUTH Q@NORTH",
        &["end_counters"; 2],
    ),
    (
        |case| (case.flights[2].tail, settings(case).change_cost) = ("P".into(), Some(4000.0)),
        "P",
        &["stated_cost"],
    ),
];

pub(super) fn broken(case: &airline::Case, plan: &PlanFile) -> Vec<&'static str> {
    let findings = Checker::new(case, None).check(plan);
    let findings =
        if findings.breaches.is_empty() { findings.compared_with(plan) } else { findings };
    findings.breaches.iter().map(|breach| breach.rule).collect()
}

pub(super) async fn solved(rig: &mut Rig, case: &airline::Case) -> PlanFile {
    rig.route(case, SolveOptions::default()).await.unwrap().0
}

#[tokio::test]
async fn each_rule_changes_the_plan_and_its_breach_is_caught() {
    let mut rig = Rig::new().await;
    let free = solved(&mut rig, &crossing()).await;
    assert_eq!(outline(&free), "Q");
    for (index, (add, expected, breaches)) in RULES.iter().enumerate() {
        let mut case = crossing();
        add(&mut case);
        assert_eq!(outline(&solved(&mut rig, &case).await), *expected, "rule {index}");
        assert_eq!(broken(&case, &free), *breaches, "rule {index}");
    }
}

#[tokio::test]
async fn each_rule_holds_through_a_negotiation() {
    let (mut rig, provider) = (Rig::new().await, provider_at(&["NORTH", "SOUTH"], 20));
    for (index, (add, expected, _)) in RULES.iter().enumerate() {
        let mut case = crossing();
        add(&mut case);
        let negotiation = rig.prepare(&case, &provider).await;
        run(&negotiation).await.unwrap();
        let [_, plan] = rig.plans(&negotiation.id, &case, &provider).await;
        assert_eq!(outline(&plan), *expected, "rule {index}");
    }
}

#[tokio::test]
async fn a_fleet_has_its_own_stations_and_length_of_check() {
    let (mut rig, mut general) = (Rig::new().await, crossing());
    general.aircraft[1].takeoffs = 8;
    let free = solved(&mut rig, &general).await;
    assert_eq!(outline(&free), "Q Q@NORTH");
    let edits: [(Edit, &[&str]); 2] = [
        (|case| fleet(case).stations = vec!["SOUTH".into()], &["station"]),
        (|case| fleet(case).standard_minutes = Some(650), &["ground_time", "due"]),
    ];
    for (add, breaches) in edits {
        let mut case = general.clone();
        add(&mut case);
        assert_eq!(outline(&solved(&mut rig, &case).await), "P Q@SOUTH");
        assert_eq!(broken(&case, &free), breaches);
    }
}

#[tokio::test]
async fn each_fleet_is_staffed_for_its_own_workload() {
    let (mut rig, mut case) = (Rig::new().await, shuttles(3, 6, 8));
    // The third and the sixth are those at BASE.
    for index in [2, 5] {
        case.aircraft[index].fleet = "E190".into();
        case.flights[12 * index..][..12].iter_mut().for_each(|leg| leg.fleet = "E190".into());
    }
    let light =
        airline::Fleet { name: "E190".into(), workload_hours: Some(20.0), ..Default::default() };
    settings(&mut case).fleets.push(light);
    let provider = provider_at(&["HUB", "BASE"], 30);
    let negotiation = rig.prepare(&case, &provider).await;
    let agreed = run(&negotiation).await.unwrap().0.agreed.unwrap();
    let [non_joint, plan] = rig.plans(&negotiation.id, &case, &provider).await;
    for visit in &agreed.proposal.visits {
        assert_eq!(visit.workload_hours, if visit.station == "BASE" { 20.0 } else { 50.0 });
    }
    assert!(plan.provider.unwrap().provider_cost < non_joint.provider.unwrap().provider_cost);
    settings(&mut case).fleets.clear();
    let findings = Checker::new(&case, Some(&provider)).check(&plan).compared_with(&plan);
    assert!(findings.breaches.iter().any(|breach| breach.message.contains("labour_cost")));
}

#[tokio::test]
async fn the_ants_honour_a_rule_or_refuse_it_by_name() {
    let mut rig = Rig::with(Solver::Ants(Parameters::default())).await;
    let mut refused = Vec::new();
    for (add, ..) in RULES {
        let mut case = crossing();
        add(&mut case);
        if let Err(status) = rig.route(&case, SolveOptions::default()).await {
            assert_eq!(status.code(), Code::Unimplemented, "{status}");
            refused.push(status.message().lines().last().unwrap().trim().to_owned());
        }
    }
    refused.dedup();
    assert_eq!(
        refused,
        ["fixed", "ban", "slot", "outage", "end_airport", "end_counters", "change_cost"]
    );
}

#[tokio::test]
async fn many_rules_that_one_plan_keeps_are_all_kept_from_a_cold_start() {
    let (mut rig, mut case) = (Rig::new().await, shuttles(4, 18, 4));
    let known = solved(&mut rig, &case).await;
    for route in &known.routes {
        route
            .flights
            .iter()
            .skip(3)
            .step_by(4)
            .for_each(|flight| fix(&mut case, flight, &route.tail));
    }
    for visit in known.visits.iter().step_by(3) {
        let due = visit.due - at(0);
        case.slots.push(slot(&visit.tail, &visit.station, due - 480, due));
    }
    let [known, found] = [known, solved(&mut rig, &case).await]
        .map(|plan| plan.airline.unwrap().airline_cost.unwrap());
    assert!(found <= known * 1.05, "{found} {known}");
}
