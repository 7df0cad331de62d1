//! Rules that cannot hold together are reported at once, each by name.

use tailpact_proto::{
    airline::v1 as airline,
    exchange::v1::{Proposal, SolveOptions},
};
use tailpact_test_cases::*;
use tonic::{Code, Status};
use tonic_types::StatusExt;

use super::{
    rig::Rig,
    routing_rules::{crossing, fix},
};

/// Each fault's field and description.
fn conflicts(status: &Status) -> Vec<(String, String)> {
    let faults = status.get_details_bad_request().expect("it is bad input").field_violations;
    faults.into_iter().map(|fault| (fault.field, fault.description)).collect()
}

fn assert_conflicts(status: &Status, expected: &[(&str, &[&str])]) {
    let found = conflicts(status);
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for (field, names) in expected {
        let named = |fault: &(String, String)| {
            fault.0 == format!("case.{field}") && names.iter().all(|name| fault.1.contains(name))
        };
        assert!(found.iter().any(named), "{field} {names:?} in {found:#?}");
    }
}

async fn refusal(case: &airline::Case) -> Status {
    Rig::new().await.route(case, SolveOptions::default()).await.unwrap_err()
}

#[tokio::test]
async fn the_airline_hears_of_every_contradiction_at_once() {
    let mut case = crossing();
    fix(&mut case, "EARLY", "P");
    fix(&mut case, "LATE", "P");
    fix(&mut case, "S-HOME", "Q");
    case.connections = vec![
        connection("LATE", "S-HOME"),
        connection("P-IN", "N-HOME"),
        connection("EARLY", "N-HOME"),
    ];
    case.bans = vec![ban("P", "EAST"), ban("Q", "WEST")];
    case.slots = vec![slot("Q", "HUB", 90, 100), slot("Q", "SOUTH", 500, 900)];
    case.outages = vec![outage("P", "", 390, 450), outage("Q", "NORTH", 450, 510)];
    case.ends.push(airline::End {
        tail: "Q".into(),
        airport: "WEST".into(),
        takeoffs_left: Some(11),
        ..Default::default()
    });
    assert_conflicts(
        &refusal(&case).await,
        &[
            ("connections[1]", &["(kept_connection)", "(connection)"]),
            ("flights[3].fixed", &["\"LATE\" (fixed)", "\"EARLY\" (fixed)"]),
            ("flights[5].fixed", &["(fixed)", "(kept_connection)", "\"LATE\""]),
            ("bans[0]", &["(ban)", "\"N-HOME\", which is kept together with \"EARLY\" (fixed)"]),
            ("slots[0]", &["(slot)", "(station)", "(ground_time)"]),
            ("outages[0]", &["(outage)", "\"EARLY\" (fixed)"]),
            ("outages[1]", &["(outage)", "(slot)"]),
            ("ends[0].airport", &["(end_airport)", "(ban)"]),
            ("ends[0].takeoffs_left", &["end_counters", "max_takeoffs"]),
        ],
    );
}

#[tokio::test]
async fn two_slots_need_a_flight_between_them() {
    let mut case = crossing();
    case.slots = vec![slot("Q", "SOUTH", 2000, 2400), slot("Q", "SOUTH", 9000, 9400)];
    let other = "also have a check at \"SOUTH\" from 2027-01-12T09:20";
    assert_conflicts(&refusal(&case).await, &[("slots[1]", &[other])]);
}

#[tokio::test]
async fn rules_that_the_schedule_leaves_no_way_between_are_named_together() {
    let mut case = crossing();
    fix(&mut case, "EARLY", "P");
    let ends = ["P", "Q"].map(|tail| airline::End {
        tail: tail.into(),
        airport: "WEST".into(),
        ..Default::default()
    });
    case.ends = ends.into();
    case.outages.push(outage("Q", "", 10, 20));
    let status = refusal(&case).await;
    assert_eq!(status.code(), Code::FailedPrecondition);
    for cause in [
        r#"tail "P" must fly "EARLY" (fixed), and no flights open to it then let it end at "WEST" (end_airport)"#,
        r#"["P", "Q"] must end at "WEST" (end_airport), but the schedule leaves 1 aircraft"#,
        r#"(outage), but the schedule spares no aircraft of fleet "A320""#,
    ] {
        assert!(status.message().contains(cause), "{}", status.message());
    }
}

#[tokio::test]
async fn a_name_that_the_case_does_not_have_is_never_passed_over() {
    let mut case = crossing();
    case.flights[0].fixed = true;
    settings(&mut case).turns = vec![turn("hub", "", 40), turn("", "A-320", 40), turn("", "", 40)];
    settings(&mut case).fleets.push(airline::Fleet { name: "B737".into(), ..Default::default() });
    case.connections.push(connection("P-IN", "Z"));
    case.bans = vec![ban("Z", "HUB"), ban("P", "ELSEWHERE")];
    case.slots = vec![slot("P", "ELSEWHERE", 500, 900), slot("P", "SOUTH", 900, 500)];
    assert_conflicts(
        &refusal(&case).await,
        &[
            ("flights[0].fixed", &["no tail"]),
            ("settings.turns[1].fleet", &["not among the fleets"]),
            ("settings.turns[2]", &["needs an airport"]),
            ("settings.fleets[0].name", &["not among the fleets"]),
            ("connections[0].outbound", &["not among the flights"]),
            ("bans[0].tail", &["not among the aircraft"]),
            ("slots[0].station", &["airports"]),
            ("slots[1].end", &["after the start"]),
        ],
    );
}

#[tokio::test]
async fn the_provider_hears_of_every_contradiction_at_once() {
    let mut case = provider_at(&["HUB", "BASE"], 10);
    case.booked = vec![booked(6, 0, 100), booked(6, 99, 200), booked(4, 100, 300)];
    let base = &mut case.stations[1];
    (base.min_team, base.shifts[0].max_team) = (Some(8), Some(7));
    base.rosters =
        ["sat", "Saturday", "someday"].map(|day| roster(day, vec![shift("00:00", 5)])).into();
    let proposal = Proposal { scenarios: 1, ..Default::default() };
    assert_conflicts(
        &Rig::new().await.staff(&case, proposal).await.unwrap_err(),
        &[
            ("stations[1].shifts[0].max_team", &["the station's min_team 8 and max_team 7"]),
            ("stations[1].rosters[1].days[0]", &["rosters 1 and 2"]),
            ("stations[1].rosters[2].days[0]", &["not a weekday"]),
            ("booked[0]", &["2 over workers at 2027-01-11T01:39"]),
            ("booked[1]", &["2 over workers at 2027-01-11T01:39"]),
        ],
    );
}
