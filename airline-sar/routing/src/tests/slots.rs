//! Cases that are crowded with rules, all of which one plan is known to keep.

use super::generated::{add_rules, tangle};
use crate::{
    Budget, Options, evaluation::Context, search::Effort, solution::Solution, terms::Terms,
};

#[test]
fn a_plan_is_found_with_no_tail_column_and_beats_the_one_that_the_rules_came_from() {
    for seed in 0..3 {
        let mut case = tangle(seed, 16, 14);
        let check = case.check();
        (check.max_takeoffs, check.max_flying_hours, check.max_days) =
            (Some(900), Some(900.0), Some(60.0));
        add_rules(&mut case, seed, 0.25);
        case.flights.iter_mut().for_each(|flight| flight.fixed = false);
        let drawn = case.problem();
        let terms = Terms::standard(&drawn);
        let context = Context::new(&drawn, &terms);
        let known = context.with_best_work(Solution::current(&drawn).unwrap());
        assert_eq!(known.breaches, 0);
        case.flights.iter_mut().for_each(|flight| flight.tail = "".into());
        let problem = case.problem();
        let plan = problem.solve(Options::seeded(1), &Budget::default()).unwrap();
        assert!(case.slots.len() >= 30, "{}", case.slots.len());
        assert!(
            problem.price(&plan.rotations).unwrap().figures.cost().plus_percent(5.0) < known.cost,
            "seed {seed}"
        );
    }
}

#[test]
fn a_large_fleet_keeps_its_rules_and_gets_the_same_plan_on_any_number_of_threads() {
    let mut case = tangle(1, 384, 4);
    let check = case.check();
    (check.max_takeoffs, check.max_flying_hours, check.max_days) =
        (Some(900), Some(900.0), Some(60.0));
    add_rules(&mut case, 1, 0.03);
    case.flights
        .iter_mut()
        .filter(|flight| !flight.fixed)
        .for_each(|flight| flight.tail = "".into());
    let problem = case.problem();
    let terms = Terms::standard(&problem);
    let context = Context::new(&problem, &terms);

    let on = |threads| {
        let effort = Effort { heat: 1.0, length: 0.05 };
        let search = || context.search(None, effort, 1, &Budget::default()).solution;
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(search)
    };
    let solution = on(1);
    assert!(case.slots.len() >= 15, "{}", case.slots.len());
    assert_eq!(solution.breaches(&problem), [""; 0]);
    assert!(solution == on(8));
}
