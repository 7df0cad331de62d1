use crate::{
    Budget, Money, Options, Problem,
    solution::Solution,
    tests::{
        brute_force::optimum,
        generated::{add_rules, small, tangle},
    },
};

/// The cost of the plan that the search finds, and the bound.
fn solve_and_bound(problem: &Problem) -> Option<(Money, Money)> {
    let plan = problem.solve(Options::seeded(1), &Budget::default()).ok()?;
    Some((plan.figures.cost(), problem.lower_bound(&plan, &Budget::default()).unwrap()))
}

#[test]
fn it_never_exceeds_the_optimum_under_any_mix_of_rules_and_mostly_meets_it() {
    let (mut solved, mut met) = (0, 0);
    for seed in 0..300 {
        let problem = small(seed).problem();
        let (Some(best), Some((_, bound))) = (optimum(&problem), solve_and_bound(&problem)) else {
            continue;
        };
        assert!(bound <= best, "seed {seed}: {bound:?} against {best:?}");
        (solved, met) = (solved + 1, met + usize::from(best <= bound.plus_percent(0.5)));
    }
    assert!(solved >= 180 && met * 4 >= solved * 3, "{met} of {solved}");
}

#[test]
fn a_partial_plan_is_bounded_among_those_that_fly_the_same_flights() {
    let mut case = crate::input::Case::side_by_side();
    case.aircraft.pop();
    case.flights.iter_mut().for_each(|flight| flight.tail = "".into());
    case.settings.partial = true;
    let problem = case.problem();
    let flown = (0..8).filter(|&flight| problem.flights[flight].name.starts_with('P'));
    let bound =
        Solution::flying(&problem, vec![flown.map(|flight| problem.stated_leg(flight)).collect()])
            .lower_bound(&problem, &Budget::default());
    assert!((4999.0..=5000.0).contains(&bound.amount()), "{bound:?}");
}

#[test]
fn with_no_time_it_claims_nothing() {
    let (problem, budget) = (crate::input::Case::side_by_side().problem(), Budget::default());
    budget.cancel();
    assert_eq!(Solution::current(&problem).unwrap().lower_bound(&problem, &budget), Money::ZERO);
}

/// Too large for brute force, so the search and the bound guard each other's quality.
#[test]
fn a_plan_under_many_rules_is_close_to_its_bound() {
    let mut case = tangle(1, 12, 12);
    let check = case.check();
    (check.max_takeoffs, check.max_flying_hours, check.max_days) =
        (Some(12), Some(14.0), Some(3.0));
    // Delays that mostly die out within a few flights, as real ones do.
    for row in &mut case.delays {
        row.minutes = Vec::from_iter(row.minutes.iter().map(|minutes| minutes / 2)).leak().to_vec();
    }
    add_rules(&mut case, 1, 0.1);
    case.flights
        .iter_mut()
        .filter(|flight| !flight.fixed)
        .for_each(|flight| flight.tail = "".into());
    let (cost, bound) = solve_and_bound(&case.problem()).unwrap();
    assert!(bound <= cost && cost <= bound.plus_percent(1.5), "{cost:?} against {bound:?}");
}

/// The delay outgrows any one flight's, and still reaches over the long turn at the end.
#[test]
fn a_delay_that_builds_up_over_many_flights_is_counted_in_full() {
    let mut case = crate::input::Case::empty();
    case.add_aircraft("P", "HUB");
    for (leg, departure) in [0, 90, 180, 270, 360, 700].into_iter().enumerate() {
        case.add_flight(&format!("P{leg}"), ["HUB"; 2], [departure, departure + 60], &[100]);
    }
    let (cost, bound) = solve_and_bound(&case.problem()).unwrap();
    assert_eq!(cost, Money::new(125.0 * f64::from(100 + 200 + 300 + 400 + 250)));
    assert!(bound <= cost && cost <= bound.plus_percent(0.01), "{bound:?}");
}
