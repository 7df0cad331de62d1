//! The checker names each rule that a plan breaks, and no other.

use tailpact_checker::Checker;
use tailpact_input_files::{AirlineCosts, PlanFile};
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};

use super::worked_examples::two_checks;
use tailpact_test_cases::*;

type Spoil = fn(&mut airline::Case, &mut provider::Case, &mut PlanFile);

#[test]
fn each_rule_is_caught() {
    let spoilers: &[(&[&str], Spoil)] = &[
        (&[], |_, _, _| {}),
        (&["coverage"], |_, _, plan| drop(plan.routes[0].flights.pop())),
        (&["unknown_flight"], |_, _, plan| plan.routes[0].flights.push("Z".into())),
        (&["repeated_tail"], |_, _, plan| plan.routes.push(plan.routes[0].clone())),
        (&["unknown_tail"], |_, _, plan| {
            plan.routes.push_mut(Default::default()).tail = "Z".into()
        }),
        (&["fleet"], |airline, _, _| airline.flights[2].fleet = "E190".into()),
        (&["connection"], |airline, _, _| airline.aircraft[0].airport = "HUB".into()),
        (&["turn"], |airline, _, _| airline.aircraft[0].available = Some(at(1).into())),
        (&["max_takeoffs"], |_, _, plan| drop(plan.visits.pop())),
        (&["max_flying_hours"], |airline, _, _| airline.aircraft[0].flying_minutes = 2341),
        (&["max_days"], |airline, _, _| {
            airline.aircraft[0].last_check = Some(at(59 - 4 * 1440).into())
        }),
        (&["station"], |_, _, plan| plan.visits[0].station = "AWAY".into()),
        (&["station", "station"], |airline, _, _| check(airline).stations.clear()),
        (&["station", "station"], |_, provider, _| provider.stations[0].airport = "BASE".into()),
        (&["due", "due"], |_, _, plan| {
            (plan.visits[0].due, plan.visits[1].due) = (at(539), at(1121))
        }),
        (&["ground_time", "ground_time"], |airline, _, _| {
            (check(airline).standard_minutes, check(airline).shortest_minutes) =
                (Some(600), Some(501));
        }),
        (&["repeated_visit", "workers"], |_, provider, plan| {
            plan.visits.push(plan.visits[0].clone());
            provider.stations[0].shifts.extend([shift("02:00", 7), shift("02:01", 10)]);
        }),
        (&["visit_route", "max_takeoffs"], |_, _, plan| plan.visits[0].after = Some("Z".into())),
        (&["unstaffed"], |_, _, plan| plan.visits[0].start = None),
        (&["team"], |_, _, plan| plan.visits[0].team = Some(0)),
        (&["handover"], |_, _, plan| plan.visits[0].start = Some(at(104))),
        (&["workers"], |_, _, plan| plan.visits[0].start = Some(at(291))),
        (&["bays"], |_, provider, plan| {
            (provider.stations[0].bays, provider.stations[0].shifts[0].workers) =
                (Some(1), Some(99));
            plan.visits[0].start = Some(at(291));
        }),
        (&["stated_cost"], |_, _, plan| {
            plan.airline.insert(AirlineCosts::default()).airline_cost = Some(16_250.02)
        }),
    ];
    for (index, (rules, spoil)) in spoilers.iter().enumerate() {
        let (mut airline, mut provider) = (two_checks(), provider_at(&["HUB"], 10));
        let visits = vec![
            visit("T", "HUB", Some("A"), 560, Some((8, 105))),
            visit("T", "HUB", Some("B"), 1120, Some((8, 665))),
        ];
        let mut plan = plan(&[("T", &["A", "B", "C"])], visits);
        spoil(&mut airline, &mut provider, &mut plan);
        let findings = Checker::new(&airline, Some(&provider)).check(&plan).compared_with(&plan);
        let broken: Vec<_> = findings.breaches.iter().map(|breach| breach.rule).collect();
        assert_eq!(broken, *rules, "spoiler {index}");
    }
}
