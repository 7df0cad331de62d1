//! Staffing beside booked visits, and staffing those anew.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{at, shop::*};
use crate::{
    case::Workforce,
    internal::{BookedVisit, Effort, Makeup, Readiness, Staffing, Timetable},
    *,
};

fn provider(workers: i32, [ready, late]: [f64; 2]) -> Problem {
    let workforce = Workforce {
        promise_ready_minutes: Some(ready),
        promise_late_minutes: Some(late),
        ..Default::default()
    };
    Problem::new(&shop(vec![shift("", "00:00", Some(workers))], workforce)).unwrap()
}

/// As it is staffed alone, and with that as its promise.
pub(super) fn booked(problem: &Problem, order: &WorkOrder) -> Vec<BookedVisit> {
    let outcomes = Timetable::new(problem, &staff(problem, order)).visits;
    let booked = |(visit, outcome): (&Visit, Option<internal::Outcome>)| BookedVisit {
        visit: visit.clone(),
        package: None,
        scenarios: Arc::new(order.scenarios.clone()),
        late_cost_per_minute: 1.0,
        team: outcome.as_ref().unwrap().assignment.team.makeup(),
        start: outcome.as_ref().unwrap().assignment.start,
        done: 0,
        promise: outcome.unwrap().readiness,
        not_before: at(0),
        is_pinned: false,
    };
    order.visits.iter().zip(outcomes).map(booked).collect()
}

pub(super) fn beside(problem: &Problem, book: Vec<BookedVisit>) -> Problem {
    problem.around(&book.into(), &[], None).into_owned()
}

fn readiness(problem: &Problem, staffing: &Staffing) -> Vec<Readiness> {
    let outcomes = Timetable::new(problem, staffing).visits.split_off(staffing.assignments.len());
    outcomes.into_iter().map(|outcome| outcome.unwrap().readiness).collect()
}

#[test]
fn a_booked_aircraft_that_lands_late_holds_the_newcomer_up_in_that_scenario() {
    let problem = provider(1, [0.0, 0.0]);
    let problem = beside(&problem, booked(&problem, &order(&[(0, 100, 1.0, "")], &[0, 30])));
    assert_eq!(ready(&staff(&problem, &order(&[(60, 60, 1.0, "")], &[0, 0])).answer), [[60, 90]]);
}

#[test]
fn a_newcomer_waits_rather_than_take_a_late_aircrafts_team_beyond_the_tolerance() {
    let start = |tolerance| {
        let problem = provider(1, [tolerance, tolerance]);
        let problem =
            beside(&problem, booked(&problem, &order(&[(0, 60, 1.0, "")], &[0, 0, 0, 100])));
        staff(&problem, &order(&[(60, 60, 1.0, "")], &[0; 4])).assignments[0].unwrap().start - at(0)
    };
    assert_eq!([4.0, 5.0].map(start), [100, 60]);
}

#[test]
fn booked_work_is_sped_up_to_make_room_unless_it_is_pinned() {
    let (problem, newcomer) = (provider(2, [0.0, 0.0]), order(&[(120, 60, 2.0, "")], &[0]));
    let book = booked(&problem, &order(&[(0, 240, 4.0, "")], &[0]));
    let staffing = staff(&beside(&problem, book.clone()), &newcomer);
    assert_eq!((ready(&staffing.answer), staffing.restaffed[0].1.team.size), (vec![vec![60]], 2));
    assert_eq!(staffing.costs.book.amount(), 4.0);
    let staffing = staff(
        &beside(&problem, vec![BookedVisit { is_pinned: true, ..book[0].clone() }]),
        &newcomer,
    );
    assert!(staffing.restaffed.is_empty() && ready(&staffing.answer) == [[120]]);
}

#[test]
fn booked_work_with_time_to_spare_is_put_off_only_within_the_tolerance_on_its_ready_time() {
    let newcomer_ready = |tolerance| {
        let problem = provider(1, [tolerance, 0.0]);
        let problem = beside(&problem, booked(&problem, &order(&[(0, 600, 2.0, "")], &[0])));
        ready(&staff(&problem, &order(&[(0, 60, 1.0, "")], &[0])).answer)[0][0]
    };
    assert_eq!([59.0, 60.0].map(newcomer_ready), [180, 60]);
}

#[test]
fn an_airline_with_one_scenario_is_told_the_risk_in_anothers_many() {
    let problem = provider(1, [0.0, 0.0]);
    let problem = beside(&problem, booked(&problem, &order(&[(0, 200, 1.0, "")], &[0, 0, 0, 40])));
    let staffing = staff(&problem, &order(&[(60, 60, 1.0, "")], &[0]));
    assert_eq!((ready(&staffing.answer), staffing.costs.late.amount()), (vec![vec![70]], 10.0));
}

#[test]
fn a_deadline_that_only_a_broken_promise_could_meet_is_refused_with_a_proof() {
    let problem = provider(1, [0.0, 0.0]);
    let (problem, mut newcomer) = (
        beside(&problem, booked(&problem, &order(&[(0, 60, 1.0, "")], &[0]))),
        order(&[(0, 90, 1.0, "")], &[0]),
    );
    newcomer.proposal.visits[0].deadline = Some(at(90));
    let staffing = staff(&problem, &newcomer);
    assert!(staffing.answer.0[0].is_proved_refusal() && staffing.restaffed.is_empty());
}

#[test]
fn with_fewer_workers_the_book_is_staffed_anew_and_the_dearer_customer_goes_first() {
    let mut book =
        booked(&provider(4, [0.0, 0.0]), &order(&[(0, 60, 2.0, ""), (0, 60, 2.0, "")], &[0]));
    book[1].late_cost_per_minute = 5.0;
    let (problem, nothing) =
        (beside(&provider(2, [0.0, 0.0]), book), order(&[(0, 60, 1.0, "")], &[0]).only(0..0));
    let staffing = Staffing::of_book(
        &problem,
        nothing,
        Effort::Search,
        Options::seeded(1),
        &Budget::default(),
    );
    let starts = Vec::from_iter(
        staffing
            .restaffed
            .iter()
            .map(|(visit, assigned)| (*visit, assigned.team.makeup(), assigned.start)),
    );
    assert_eq!(starts, [(0, Makeup::new(2, None, false), at(60))]);
}

#[test]
fn no_search_and_no_exchange_of_times_breaks_a_promise() {
    let mut restaffed = 0;
    for seed in 0..30 {
        let dice = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let drawn = |dice: &mut Xoshiro256PlusPlus, scenarios: usize| {
            let each = [(); 4].map(|()| {
                (
                    dice.random_range(0..400),
                    dice.random_range(100..400),
                    dice.random_range(2..8).into(),
                    "",
                )
            });
            let mut order = order(&each, &vec![0; scenarios]);
            let landings = order.proposal.visits.iter_mut().flat_map(|visit| &mut visit.landed);
            landings.for_each(|late| *late = dice.random_range(-200..150).max(0));
            order
        };
        let problem = provider(5, [30.0, 1.0]);
        let problem = beside(&problem, booked(&problem, &drawn(dice, 6)));
        let (mut newcomer, options) = (drawn(dice, 3 + seed as usize % 4), Options::seeded(seed));
        let options =
            if seed % 5 == 0 { options.by(Solver::Ants(Default::default())) } else { options };
        let first = Staffing::find(
            &problem,
            newcomer.clone(),
            None,
            Effort::Search,
            options,
            &Budget::default(),
        );
        newcomer.proposal.visits.iter_mut().for_each(|visit| visit.landed[0] += 90);
        let held = Staffing::find(
            &problem,
            newcomer,
            Some(&first),
            Effort::Hold,
            options,
            &Budget::default(),
        );
        for staffing in [&first, &held] {
            let mut each = readiness(&problem, staffing).into_iter().zip(problem.book.iter());
            assert!(
                each.all(
                    |(now, booked)| now.is_within(booked.promise.plus(problem.promise_tolerance))
                ),
                "seed {seed}"
            );
            assert!(
                !staffing.refuses() && Timetable::new(&problem, staffing).is_sound,
                "seed {seed}"
            );
        }
        restaffed += first.restaffed.len();
    }
    assert!(restaffed > 5, "{restaffed}");
}

#[test]
fn a_promise_is_not_broken_to_better_another_on_a_night_that_has_no_trouble() {
    let problem = provider(1, [0.0, 0.0]);
    let mut book = booked(
        &problem,
        &order(&[(0, 60, 1.0, ""), (3000, 60, 1.0, ""), (3000, 60, 1.0, "")], &[0]),
    );
    book[0].visit.landed = vec![30];
    let later = if book[1].start < book[2].start { 2 } else { 1 };
    book[later].late_cost_per_minute = 1000.0;
    let nothing = order(&[(0, 60, 1.0, "")], &[0]).only(0..0);
    let staffing = Staffing::of_book(
        &beside(&problem, book),
        nothing,
        Effort::Search,
        Options::seeded(1),
        &Budget::default(),
    );
    assert!(staffing.restaffed.is_empty());
}
