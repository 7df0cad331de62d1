use std::collections::BTreeMap;

use crate::{
    Budget, CostKind, Money, Options, Plan, Problem, Reason, Solver,
    input::*,
    model::Leg,
    search::Effort,
    solution::{Rotation, Solution},
    solver::Attempt,
    terms::Terms,
    tests::{
        brute_force::optimum_with,
        cases::at,
        generated::{add_rules, small, tangle},
        programmes::programme,
    },
};

fn retiming(case: &mut Case) -> &mut RetimingSettings {
    let usual = RetimingSettings {
        earlier_minutes: Some(10),
        later_minutes: Some(10),
        cost_per_minute: Some(5.0),
        ..Default::default()
    };
    case.settings.retiming.get_or_insert(usual)
}

fn solve(case: &Case) -> Plan {
    let problem = case.problem();
    let plan = problem.solve(Options::seeded(1), &Budget::default()).unwrap();
    assert_eq!(
        problem.price_retimed(&plan.rotations, &plan.retimed).unwrap().figures,
        plan.figures
    );
    plan
}

/// IN is 40 minutes late, and OUT follows it with no slack. The clock shows 10:40 in UTC at minute 0.
fn tight() -> Case {
    let mut case = Case::empty();
    case.add_aircraft("P", "AWAY");
    case.add_flight("IN", ["AWAY", "HUB"], [100, 160], &[40]);
    case.add_flight("OUT", ["HUB", "BASE"], [190, 250], &[0]);
    retiming(&mut case);
    case
}

fn window(flight: &str, airport: &str, minutes: [Option<i32>; 2]) -> Window {
    Window {
        flight: flight.into(),
        airport: airport.into(),
        earlier_minutes: minutes[0],
        later_minutes: minutes[1],
    }
}

#[test]
fn each_rule_holds_moves_back() {
    type Edit = fn(&mut Case);
    let edits: [(Edit, [i32; 2]); 11] = [
        (|_| {}, [-10, 10]),
        (|case| retiming(case).cost_per_minute = Some(200.0), [0, 0]),
        (|case| retiming(case).step_minutes = Some(4), [-8, 8]),
        (|case| retiming(case).not_before = at(95), [-5, 10]),
        (|case| retiming(case).not_before = at(101), [0, 10]),
        (|case| case.aircraft[0].available = at(97), [0, 10]),
        (|case| case.windows.push(window("IN", "", [Some(25), None])), [-25, 10]),
        (|case| case.windows.push(window("", "base", [None, Some(0)])), [-10, 0]),
        // OUT lands at 14:50 in UTC, which is 15:50 there.
        (
            |case| {
                case.curfews.push(Curfew {
                    airport: "BASE".into(),
                    start: "16:00".into(),
                    end: "6:00".into(),
                    time_zone: "Africa/Lagos".into(),
                })
            },
            [-10, 5],
        ),
        (
            |case| {
                case.add_aircraft("Q", "FAR");
                case.add_flight("ON", ["FAR", "AWAY"], [300, 400], &[0]);
                case.windows.push(window("ON", "", [Some(0), Some(0)]));
                case.transfers.push(Transfer {
                    inbound: "OUT".into(),
                    outbound: "ON".into(),
                    minutes: Some(45),
                });
            },
            [-10, 5],
        ),
        (
            |case| {
                retiming(case).budget_minutes = Some(14);
                retiming(case).earlier_minutes = None;
                retiming(case).later_minutes = Some(30);
            },
            [0, 10],
        ),
    ];
    for (index, (edit, expected)) in edits.into_iter().enumerate() {
        let mut case = tight();
        edit(&mut case);
        let plan = solve(&case);
        assert_eq!(
            ["IN", "OUT"].map(|name| plan.retimed.get(name).copied().unwrap_or(0)),
            expected,
            "edit {index}"
        );
    }
    let plan = solve(&tight());
    assert_eq!(
        (plan.figures.delay_cost.amount(), plan.figures.retiming_cost.amount()),
        (20.0 * 125.0, 100.0)
    );
    let too_far = BTreeMap::from([("IN".to_owned(), -15)]);
    assert_eq!(
        tight().problem().price_retimed(&plan.rotations, &too_far).unwrap_err().0,
        ["flight \"IN\" may not move by -15 minutes"]
    );
}

#[test]
fn a_flight_moves_alike_on_every_day_only_if_asked() {
    let mut case = Case::empty();
    case.add_aircraft("P", "AWAY");
    // On the second day nothing is late, and the clocks have changed.
    for (names, start, late) in [(["XX-1-1", "XX-2-1"], 100, 40), (["XX-1-2", "XX-2-2"], 1600, 0)] {
        case.add_flight(names[0], ["AWAY", "HUB"], [start, start + 60], &[late]);
        case.add_flight(names[1], ["HUB", "AWAY"], [start + 90, start + 150], &[0]);
    }
    retiming(&mut case);
    assert_eq!(Vec::from_iter(solve(&case).retimed.into_values()), [-10, 10]);
    retiming(&mut case).same_every_day = true;
    assert_eq!(Vec::from_iter(solve(&case).retimed.into_values()), [-10, -10, 10, 10]);
    // Other flights on the same routes.
    for (at, name) in [(2, "XX-3"), (3, "XX-4")] {
        (case.flights[at].flight, case.delays[at].flight) = (name.into(), name.into());
    }
    assert_eq!(solve(&case).retimed.len(), 2);
}

#[test]
fn moves_make_room_for_a_turn_or_a_check_and_their_failure_proves_nothing() {
    let mut short_turn = tight();
    short_turn.settings.turn_minutes = Some(50);
    let mut short_check = tight();
    short_check.check().max_takeoffs = Some(1);
    short_check.check().standard_minutes = Some(50);
    for mut case in [short_turn, short_check] {
        assert_eq!(solve(&case).retimed.len(), 2);
        retiming(&mut case).later_minutes = Some(5);
        let no_plan = case.problem().solve(Options::seeded(1), &Budget::default()).unwrap_err();
        assert!(
            no_plan.reason == Reason::NotFound && no_plan.to_string().contains("wider windows"),
            "{no_plan}"
        );
    }
}

#[test]
fn the_ants_and_the_bound_refuse_by_name() {
    let problem = tight().problem();
    let ants = Options::seeded(1).by(Solver::Ants(Default::default()));
    assert_eq!(problem.solve(ants, &Budget::default()).unwrap_err().causes, ["retiming"]);
    assert!(
        problem.lower_bound(&solve(&tight()), &Budget::default()).unwrap_err().0[0]
            .contains("retiming")
    );
}

/// The best solution at each timetable that the rules allow.
fn best_of_all(problem: &Problem) -> Option<Money> {
    let mut timetables = vec![Vec::new()];
    for series in &problem.retiming.as_ref().unwrap().series {
        let with = |known: &Vec<Leg>, shift: i32| {
            known
                .iter()
                .copied()
                .chain(series.flights.iter().map(|&flight| problem.stated_leg(flight).moved(shift)))
                .collect()
        };
        timetables = timetables
            .iter()
            .flat_map(|known| series.shifts.iter().map(|&shift| with(known, shift)))
            .collect();
    }
    let is_allowed = |legs: &&Vec<Leg>| {
        Solution { rotations: Vec::new(), open: legs.to_vec() }
            .timetable_breaches(problem)
            .is_empty()
    };
    timetables.iter().filter(is_allowed).filter_map(|legs| optimum_with(problem, legs)).min()
}

#[test]
fn small_cases_match_brute_force() {
    let (mut solved, mut moved, mut missed) = (0, 0, Vec::new());
    for seed in 0..60 {
        let mut case = if seed % 4 == 3 { programme(seed, 2, 2) } else { small(seed) };
        let settings = retiming(&mut case);
        (settings.earlier_minutes, settings.later_minutes, settings.step_minutes) =
            (Some(15), Some(15), Some(15));
        settings.budget_minutes = (seed % 5 == 0).then_some(30);
        // Five flights may move, which gives 243 timetables.
        let staying = case
            .flights
            .iter()
            .cycle()
            .skip(seed as usize)
            .take(case.flights.len().saturating_sub(5));
        case.windows = staying.map(|given| window(&given.flight, "", [Some(0); 2])).collect();
        let problem = case.problem();
        match (problem.solve(Options::seeded(1), &Budget::default()), best_of_all(&problem)) {
            (Ok(plan), Some(best)) => {
                let cost =
                    problem.price_retimed(&plan.rotations, &plan.retimed).unwrap().figures.cost();
                missed.extend(((cost - best).amount().abs() > 0.01).then_some((
                    seed,
                    Some(cost),
                    best,
                )));
                (solved, moved) = (solved + 1, moved + usize::from(!plan.retimed.is_empty()));
            }
            (Ok(plan), None) => panic!("seed {seed}: {plan:?}"),
            (Err(_), best) => missed.extend(best.map(|best| (seed, None, best))),
        }
    }
    assert!(missed.is_empty() && solved >= 40 && moved >= 30, "{solved} {moved} {missed:?}");
}

#[test]
fn any_first_few_moves_can_be_flown_and_save_what_they_say() {
    for seed in 0..4 {
        let mut case = tangle(seed, 8, 8);
        case.check().max_takeoffs = Some(7);
        (case.check().max_flying_hours, case.check().max_days) = (Some(9.0), Some(1.0));
        add_rules(&mut case, seed, 0.03);
        retiming(&mut case).cost_per_minute = Some(0.0);
        let (problem, budget) = (case.problem(), Budget::default());
        let effort = Effort { length: 0.1, ..Effort::FULL };
        let planned = Attempt::new(Options::seeded(1), &budget)
            .search(&problem, &Terms::default(), None, effort)
            .unwrap()
            .solution;
        let turnarounds =
            Vec::from_iter(planned.visits().map(|visit| visit.standard_minutes(&problem)));
        let moves = planned.ranked_moves(&problem, &turnarounds);
        let (mut moved, mut before) = (Vec::new(), None);
        for next in &moves {
            moved.extend(next.flights.iter().copied().map(Some));
            let rotations = planned.trips(&problem).map(|trip| {
                let timed = |leg: &Leg| {
                    leg.moved(if moved.contains(&leg.flight) { 0 } else { -problem.shift(leg) })
                };
                let work = trip
                    .visits
                    .iter()
                    .filter(|visit| visit.slot.is_none())
                    .map(|visit| (visit.flown, visit.scope));
                Rotation::with_work(
                    &problem,
                    trip.aircraft,
                    trip.legs.iter().map(timed).collect(),
                    trip.visits.iter().filter_map(|visit| visit.slot),
                    work,
                )
            });
            let solution = Solution { rotations: rotations.collect(), open: Vec::new() };
            assert_eq!(solution.breaches(&problem), [""; 0]);
            let cost = solution.simulate_alone(&problem).of(CostKind::Delay);
            assert!(
                before
                    .replace(cost)
                    .is_none_or(|before| (before - cost - next.saving).amount().abs() < 0.01),
                "seed {seed}"
            );
        }
        let each = Vec::from_iter(
            moves[1..].iter().map(|given| given.saving.amount() / given.flights.len() as f64),
        );
        assert!(
            moved.len() == planned.shifts(&problem).count()
                && each.len() > 10
                && each.is_sorted_by(|one, other| one + 1e-6 >= *other),
            "{each:?}"
        );
    }
}
