//! Pricing rotations that were made elsewhere.

use super::cases::at;
use crate::{Activity, input::*};

fn price(case: &Case, rotations: [&str; 2]) -> Result<f64, String> {
    let activity = |word: &str| match word {
        "*" => Activity::Check,
        name => Activity::Flight(name.to_owned()),
    };
    let rotations = rotations.map(|words| words.split_whitespace().map(activity).collect());
    let priced =
        case.problem().price(&["P", "Q"].map(String::from).into_iter().zip(rotations).collect());
    priced.map(|plan| plan.figures.cost().amount()).map_err(|breaches| breaches.to_string())
}

#[test]
fn delay_and_fees_are_priced() {
    let case = Case::side_by_side();
    assert_eq!(price(&case, ["P0 P1 P2 P3", "Q0 Q1 Q2 Q3"]), Ok(40.0 * 125.0));
    assert_eq!(price(&case, ["P0 Q1 Q2 * Q3", "Q0 P1 P2 P3"]), Ok(100.0));
}

#[test]
fn what_is_no_plan_is_refused_with_its_cause() {
    let mut case = Case::side_by_side();
    for (rotation, cause) in [
        ("P0 P1 P2", "nobody flies \"P3\""),
        ("P0 P1 P3 P2", "not at hand for flight \"P3\""),
        ("P0 P1 P2 P3 Q3", "\"Q3\" is unknown, or flown twice"),
        ("P0 * P1 P2 P3", "cannot be checked at \"HUB\""),
        ("P0 P1 * P2 P3", "cannot be checked at \"AWAY\""),
        ("P0 P1 P2 * * P3", "two checks in one ground time"),
    ] {
        let refusal = price(&case, [rotation, "Q0 Q1 Q2 Q3"]).unwrap_err();
        assert!(refusal.contains(cause), "{refusal}");
    }
    case.check().max_takeoffs = Some(3);
    case.slots.push(Slot {
        tail: "Q".into(),
        station: "HUB".into(),
        start: at(400),
        end: at(600),
        ..Default::default()
    });
    let refusal = price(&case, ["P0 P1 P2 P3", "Q0 Q1 Q2 Q3"]).unwrap_err();
    assert!(
        refusal.contains("over max_takeoffs") && refusal.contains("no check in one of its slots"),
        "{refusal}"
    );
}
