use crate::{
    Activity, Budget, CostKind, Money, Options, Problem, Reason, Solver,
    evaluation::Context,
    input::*,
    solution::Solution,
    terms::Terms,
    tests::{
        brute_force::best_work,
        cases::{at, names, outline},
        generated::{add_rules, tangle},
        programmes::{programme, work},
    },
};

/// P lands at HUB at 60, 1,060 and 2,060, stays 500 minutes each time, and lands for good at 2,620.
fn shuttle(types: Vec<CheckType>) -> Case {
    let mut case = Case::empty();
    case.add_aircraft("P", "AWAY");
    for day in 0..3 {
        case.add_flight(&format!("in{day}"), ["AWAY", "HUB"], [1000 * day, 1000 * day + 60], &[0]);
        case.add_flight(
            &format!("out{day}"),
            ["HUB", "AWAY"],
            [1000 * day + 560, 1000 * day + 620],
            &[0],
        );
    }
    let fresh = |check: &CheckType| Counter {
        tail: "P".into(),
        check: check.name.clone(),
        flying_minutes: Some(0),
        takeoffs: Some(0),
        last_check: at(0),
    };
    case.counters = types.iter().map(fresh).collect();
    (case.settings.check, case.settings.check_types) = (None, types);
    case
}

fn every(name: &'static str, minutes: i32, fee: f64) -> CheckType {
    CheckType {
        name: name.into(),
        work: work(&["HUB"], 100, fee),
        max_days: Some(f64::from(minutes) / 1440.0),
        ..Default::default()
    }
}

/// The current tails, or else the first, with their work placed, if that keeps the limits.
fn placed(problem: &Problem) -> Option<Solution> {
    let start = Solution::current(problem).unwrap_or_else(|| Solution::first_in_first_out(problem));
    let found = Context::new(problem, &Terms::default()).with_best_work(start);
    (found.breaches == 0).then_some(found.solution)
}

fn best_of_all(problem: &Problem) -> Option<Money> {
    best_work(problem, 0, &Solution::current(problem).unwrap().rotations[0].legs)
}

#[test]
fn a_check_is_placed_only_where_a_limit_calls_for_it() {
    let mut case = Case::side_by_side();
    case.check().max_takeoffs = Some(4);
    case.aircraft[1].takeoffs = 1;
    let problem = case.problem();
    assert_eq!(outline(&problem, &placed(&problem).unwrap()), ["P0 P1 P2 P3", "Q0 Q1 Q2 * Q3"]);
}

#[test]
fn the_shortest_path_finds_the_cheapest_places_for_one_check() {
    let mut with_checks = 0;
    for seed in 0..150 {
        let mut case = tangle(seed, 1, 7);
        add_rules(&mut case, seed, 0.1);
        let problem = case.problem();
        let found = placed(&problem).map(|solution| solution.simulate_alone(&problem));
        assert_eq!(found.map(|found| found.cost()), best_of_all(&problem), "seed {seed}");
        with_checks += usize::from(found.is_some_and(|found| found.visits > 1));
    }
    assert!(with_checks >= 20, "{with_checks}");
}

/// Each visit's work and arrival.
fn visits(case: &Case) -> Vec<String> {
    let problem = case.problem();
    let solution = placed(&problem).unwrap();
    let visits =
        solution.visits().map(|check| (check.work(&problem).work, check.arrival - at(0).unwrap()));
    visits
        .map(|(work, arrival)| {
            format!("{} at {arrival}", [work.checks, work.tasks].concat().join("+"))
        })
        .collect()
}

#[test]
fn it_finds_the_cheapest_of_all_placements() {
    let mut shared = 0;
    for seed in 0..200 {
        let problem = programme(seed, 1, 4).problem();
        let found = placed(&problem);
        let cost = found.as_ref().map(|solution| solution.simulate_alone(&problem).cost());
        let best = best_of_all(&problem);
        // Delay that accumulates ties the visits together, and the search may then miss the cheapest.
        let allowed = |best: Money| {
            if problem.accumulate_delay { best.plus_percent(50.0) } else { best + Money::new(0.01) }
        };
        assert!(
            cost.zip(best).map_or(cost == best, |(cost, best)| cost <= allowed(best)),
            "seed {seed}: {cost:?} {best:?}"
        );
        shared +=
            usize::from(found.is_some_and(|solution| {
                solution.visits().any(|check| check.scope.count_ones() > 1)
            }));
    }
    assert!(shared >= 20, "{shared}");
}

#[test]
fn a_visit_arrives_later_than_the_landing_only_as_far_as_a_limit_needs() {
    assert_eq!(visits(&shuttle(vec![every("daily", 1600, 100.0)])), ["daily at 1060"]);
    assert_eq!(visits(&shuttle(vec![every("daily", 1200, 100.0)])), ["daily at 1420"]);
}

#[test]
fn a_check_stands_in_for_those_that_it_includes_through_another() {
    let weekly = CheckType { includes: names(&["daily"]), ..every("weekly", 9000, 300.0) };
    let heavy = CheckType { includes: names(&["weekly"]), ..every("A", 2400, 900.0) };
    assert_eq!(visits(&shuttle(vec![every("daily", 1600, 100.0), weekly, heavy])), ["A at 1060"]);
}

#[test]
fn a_task_joins_a_visit_if_it_can_and_otherwise_gets_its_own() {
    let mut case = shuttle(vec![every("daily", 1600, 100.0)]);
    case.tasks.push(Task {
        tail: "P".into(),
        task: "seat".into(),
        work: work(&["HUB"], 30, 0.0),
        due: at(2500),
        ..Default::default()
    });
    assert_eq!(visits(&case), ["daily+seat at 1060"]);
    case.tasks[0].earliest = at(2100);
    assert_eq!(visits(&case), ["daily at 1060", "seat at 2100"]);
    (case.tasks[0].earliest, case.tasks[0].due) = (None, at(9000));
    assert_eq!(visits(&case), ["daily at 1060"]);
}

#[test]
fn slots_and_a_check_share_a_ground_time() {
    let mut case = shuttle(vec![
        every("daily", 1600, 100.0),
        CheckType { max_days: None, ..every("wash", 1, 0.0) },
    ]);
    let slot = |start, end, checks: &[&'static str]| Slot {
        tail: "P".into(),
        station: "HUB".into(),
        start: at(start),
        end: at(end),
        checks: names(checks),
        workload_hours: Some(0.1),
        ..Default::default()
    };
    case.slots = vec![slot(1060, 1065, &[]), slot(1200, 1400, &["wash"]), slot(1200, 1300, &[])];
    assert_eq!(visits(&case), [" at 1060", "daily at 1061", "wash at 1200"]);
    case.slots[2].checks.push("daily".into());
    assert_eq!(visits(&case), [" at 1060", "daily+wash at 1200"]);
}

#[test]
fn prices_and_a_margin_move_a_check() {
    let by_takeoffs =
        |most| CheckType { max_days: None, max_takeoffs: Some(most), ..every("A", 1, 100.0) };
    assert!(visits(&shuttle(vec![by_takeoffs(6)])).is_empty());
    let priced = CheckType { early_cost: Some(600.0), end_cost: Some(600.0), ..by_takeoffs(6) };
    let (case, problem) = (shuttle(vec![priced.clone()]), shuttle(vec![priced]).problem());
    assert_eq!(visits(&case), ["A at 2060"]);
    // One take-off of six is thrown away, and one is used by the end.
    assert_eq!(
        placed(&problem).unwrap().simulate_alone(&problem).of(CostKind::Interval).amount(),
        200.0
    );
    let mut case = shuttle(vec![by_takeoffs(6)]);
    case.settings.margin_percent = Some(40.0);
    assert_eq!(visits(&case), ["A at 1060"]);
}

#[test]
fn a_parked_aircraft_has_a_check_late_where_its_days_have_a_price() {
    let mut case =
        shuttle(vec![CheckType { early_cost: Some(100.0), ..every("daily", 4000, 100.0) }]);
    case.flights.truncate(2);
    case.delays.truncate(2);
    (case.flights[1].departure, case.flights[1].arrival) = (at(3990), at(4050));
    assert_eq!(visits(&case), ["daily at 3270"]);
}

#[test]
fn a_tail_that_is_away_until_after_the_end_owes_this_plan_nothing() {
    let mut case = shuttle(vec![every("daily", 1600, 100.0)]);
    case.add_aircraft("Q", "HUB").available = at(30_000);
    case.counters.push(Counter { tail: "Q".into(), ..case.counters[0].clone() });
    case.tasks.push(Task {
        tail: "Q".into(),
        task: "seat".into(),
        work: work(&["HUB"], 30, 0.0),
        due: at(500),
        ..Default::default()
    });
    (case.settings.end.time, case.settings.end.days_left) = (at(2700), Some(0.5));
    assert!(
        case.problem().solve(Options::seeded(1), &Budget::default()).unwrap().rotations["Q"]
            .is_empty()
    );
}

#[test]
fn a_slot_that_is_too_late_for_its_task_is_named_with_it() {
    let mut case = shuttle(vec![every("daily", 9000, 0.0)]);
    case.tasks.push(Task {
        tail: "P".into(),
        task: "seat".into(),
        work: work(&["HUB"], 30, 0.0),
        takeoffs_left: Some(3),
        ..Default::default()
    });
    case.slots.push(Slot {
        tail: "P".into(),
        station: "HUB".into(),
        start: at(2100),
        end: at(2200),
        checks: names(&["seat"]),
        ..Default::default()
    });
    let no_plan = case.problem().solve(Options::seeded(1), &Budget::default()).unwrap_err();
    assert!(no_plan.causes.len() == 2 && no_plan.causes[0].ends_with("(slot)"), "{no_plan}");
}

#[test]
fn what_cannot_be_kept_is_named_and_the_ants_refuse() {
    let solve = |case: &Case, solver| {
        let mut options = Options::seeded(1);
        options.solver = solver;
        case.problem().solve(options, &Budget::default())
    };
    let no_plan = solve(&shuttle(vec![every("daily", 400, 0.0)]), Solver::Anneal).unwrap_err();
    assert!(
        no_plan.reason == Reason::Impossible
            && no_plan.causes[0].contains("max_days of the check \"daily\""),
        "{no_plan}"
    );
    let mut case = shuttle(vec![every("daily", 1600, 0.0)]);
    assert_eq!(
        solve(&case, Solver::Anneal).unwrap().rotations["P"][3],
        Activity::Work("daily".to_owned())
    );
    assert_eq!(solve(&case, Solver::Ants(Default::default())).unwrap_err().causes, ["check_type"]);
    case.tasks.push(Task {
        tail: "P".into(),
        task: "seat".into(),
        work: work(&["HUB"], 600, 0.0),
        due: at(2500),
        ..Default::default()
    });
    let no_plan = solve(&case, Solver::Anneal).unwrap_err();
    assert_eq!(no_plan.causes, ["tail \"P\" must have the task \"seat\" done in time (task)"]);
}
