//! Re-planning from one plan to the next.

use super::cases::at;
use crate::{Activity, Budget, CostKind, Options, Plan, Prepared, input::*};

/// Plans `case`, and makes that plan the one to re-plan from at `now`.
fn plan_until(case: &mut Case, now: i32) -> (Prepared, Plan) {
    let prepared = case.prepare().unwrap();
    let plan = prepared.problem.solve(Options::seeded(1), &Budget::default()).unwrap();
    case.replan = Some(prepared.replan(&plan, at(now).unwrap()).unwrap());
    (prepared, plan)
}

fn flown(prepared: &Prepared, tail: &str) -> Vec<String> {
    let legs = &prepared.history.as_ref().unwrap().flown[tail];
    legs.iter().map(|leg| leg.flight.clone()).collect()
}

#[test]
fn a_grounded_tails_flights_are_cancelled_and_what_it_flew_stays_history() {
    let mut case = Case::side_by_side();
    (case.settings.cancel_cost, case.settings.change_cost) = (Some(5000.0), Some(10_000.0));
    case.flights.iter_mut().for_each(|flight| flight.fixed = flight.tail == "Q");
    plan_until(&mut case, 250);
    case.outages.push(Outage {
        tail: "P".into(),
        start: at(240),
        end: at(900),
        ..Default::default()
    });
    let (prepared, plan) = plan_until(&mut case, 500);
    assert_eq!(flown(&prepared, "P"), ["P0", "P1"]);
    assert_eq!(plan.open_flights, ["P2", "P3"]);
    assert_eq!(plan.figures.of(CostKind::Cancel).amount(), 10_000.0);

    let (prepared, plan) = plan_until(&mut case, 600);
    assert_eq!(flown(&prepared, "Q"), ["Q0", "Q1", "Q2"]);
    assert_eq!(prepared.history.unwrap().cancelled, ["P2"]);
    assert_eq!(plan.rotations["Q"], [Activity::Flight("Q3".to_owned())]);
}

#[test]
fn a_ferry_and_a_check_that_have_begun_carry_over_two_replans() {
    let mut case = Case::empty();
    case.settings.ferry = Some(FerrySettings { cost: Some(100.0), cost_per_hour: None });
    case.check().max_takeoffs = Some(2);
    case.add_aircraft("P", "AWAY").takeoffs = 1;
    case.add_flight("OUT", ["HUB", "AWAY"], [400, 460], &[0]);
    case.add_flight("BACK", ["AWAY", "HUB"], [600, 660], &[0]);
    let (_, first) = plan_until(&mut case, 390);
    assert!(matches!(first.rotations["P"][..2], [Activity::Ferry { .. }, Activity::Check]));
    plan_until(&mut case, 500);
    let (prepared, plan) = plan_until(&mut case, 550);
    let history = prepared.history.unwrap();
    assert_eq!(Vec::from_iter(history.flown["P"].iter().map(|leg| leg.is_ferry)), [true, false]);
    assert_eq!(history.begun.len(), 1);
    assert_eq!(prepared.case.unwrap().aircraft[0].takeoffs, 1);
    assert_eq!(plan.figures.cost().amount(), 0.0);
}

#[test]
fn a_tail_that_is_grounded_on_landing_starts_the_search_where_it_stands() {
    let mut case = Case::side_by_side();
    case.settings.change_cost = Some(10.0);
    case.add_aircraft("SPARE", "HUB");
    plan_until(&mut case, 120);
    let tail = case
        .replan
        .as_ref()
        .unwrap()
        .routes
        .iter()
        .find(|route| route.flights.contains(&"P1".into()));
    let tail = tail.unwrap().tail.clone();
    case.outages.push(Outage { tail, start: at(150), end: at(2000), ..Default::default() });
    let problem = case.problem();
    let first = &crate::solution::Solution::covering(&problem, &Budget::default())[0];
    assert_eq!(first.breaches(&problem), [""; 0]);
    assert_eq!(first.open.len(), 1);
}

#[test]
fn a_tail_is_ferried_to_its_end_or_its_slot_where_the_last_flight_there_is_called_off() {
    let (tail, there) = (String::from("P"), String::from("HUB"));
    for has_slot in [false, true] {
        let mut case = Case::empty();
        case.settings.ferry = Some(FerrySettings { cost: Some(700.0), cost_per_hour: None });
        case.add_aircraft(&tail, "AWAY");
        case.add_flight("ROUND", ["AWAY", "AWAY"], [100, 160], &[0]);
        case.add_flight("HOME", ["AWAY", &there], [300, 360], &[0]);
        let (tail, airport, station) = (tail.clone(), there.clone(), there.clone());
        match has_slot {
            true => case.slots.push(Slot {
                tail,
                station,
                start: at(500),
                end: at(600),
                ..Default::default()
            }),
            false => case.ends.push(End { tail, airport, ..Default::default() }),
        }
        plan_until(&mut case, 50);
        case.actuals.push(Actual { flight: "HOME".into(), cancelled: true, ..Default::default() });
        let (_, plan) = plan_until(&mut case, 60);
        assert_eq!(plan.figures.of(CostKind::Ferry).amount(), 700.0);
    }
}

#[test]
fn a_ferry_at_an_absurd_time_is_a_fault() {
    let (mut case, time) = (Case::side_by_side(), Some(crate::Minute::default() + i32::MAX));
    let ferry = Flight { flight: "F".into(), departure: time, arrival: time, ..Default::default() };
    let retimed = [("F".to_owned(), 5)].into();
    case.replan = Some(Replan { ferries: vec![ferry], retimed, ..Default::default() });
    assert_eq!(case.prepare().err().unwrap().list()[0].field, "replan.ferries[0].departure");
}
