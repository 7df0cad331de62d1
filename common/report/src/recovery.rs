//! What a controller reads first of a re-plan: the commitments that it breaks, and what it does against doing nothing.

use tailpact_proto::airline::v1 as airline;

/// The flights that nobody flies: those that are cancelled at their price, and the others.
pub fn open_flights(plan: &airline::Plan) -> [Vec<String>; 2] {
    [true, false].map(|has_price| {
        let legs = plan.open_flights.iter().filter(|leg| leg.cancel_cost.is_some() == has_price);
        legs.map(|leg| leg.flight.clone()).collect()
    })
}

/// The minutes of each flight that is still to leave and waits.
pub(crate) fn holds(plan: &airline::Plan) -> impl Iterator<Item = i32> {
    let legs = plan.routes.iter().flat_map(|route| &route.legs).filter(|leg| !leg.past);
    legs.filter_map(|leg| plan.held.get(&leg.flight).copied())
}

/// A line each. There are none for a first plan.
pub fn recovery_summary(plan: &airline::Plan) -> Vec<String> {
    let mut lines = Vec::new();
    for broken in plan.broken.iter().filter(|broken| broken.commitment) {
        let who = if broken.tail.is_empty() {
            "the plan".to_owned()
        } else {
            format!("tail {:?}", broken.tail)
        };
        lines.push(format!(
            "Commitment broken: {who} does not {} ({}).",
            broken.description, broken.rule
        ));
    }
    let Some(left_alone) = &plan.left_alone else { return lines };
    let changes =
        |kind: &'static str| plan.changes.iter().filter(move |change| change.kind == kind);
    let swaps = changes("flight").filter(|change| change.from_tail != change.to_tail);
    let swaps = swaps.filter(|change| !change.from_tail.is_empty() && !change.to_tail.is_empty());
    let minutes = plan.costs.unwrap_or_default().propagated_minutes;
    let line =
        |name: &str, [before, after]: [String; 2]| format!("{name:<26} {before:>14} {after:>14}");
    lines.push(line("", ["doing nothing", "this plan"].map(str::to_owned)));
    for (name, figures) in [
        ("flights cancelled", [left_alone.open_flights.len(), plan.open_flights.len()]),
        ("flights held", [left_alone.held.len(), holds(plan).count()]),
        (
            "minutes held",
            [left_alone.held.values().sum::<i32>(), holds(plan).sum()]
                .map(|minutes| minutes as usize),
        ),
        (
            "minutes of delay, expected",
            [left_alone.propagated_minutes, minutes].map(|minutes| minutes.round() as usize),
        ),
        ("flights swapped", [0, swaps.count()]),
        ("checks moved", [0, changes("visit").filter(|change| !change.only_retimed).count()]),
    ] {
        lines.push(line(name, figures.map(|figure| figure.to_string())));
    }
    if let [first, more @ ..] = &left_alone.breaches[..] {
        let more =
            if more.is_empty() { String::new() } else { format!(", and {} more", more.len()) };
        lines.push(format!("Doing nothing also breaks a limit or a commitment: {first}{more}."));
    }
    lines.push(String::new());
    lines
}
