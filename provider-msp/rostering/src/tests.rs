//! Against every roster of small problems. `is_lawful` states the rules again, and shares nothing with the search.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_solver_options::Budget;

use crate::*;

/// An early shift from 06:00 and a night from 22:00 to 08:00. Day 0 is a Wednesday.
fn days(count: usize) -> Vec<Day> {
    let day = |day: usize| {
        let at = |hour: i32| (day as i32 * 24 + hour) * 60;
        let weekend = [Weekend::FirstDay, Weekend::SecondDay].get((day + 4) % 7).copied();
        Day { times: vec![None, Some(at(6)..at(14)), Some(at(22)..at(32))], weekend }
    };
    (0..count).map(day).collect()
}

fn anybody(days: usize) -> Person {
    Person {
        allowed: vec![0b110; days],
        wish_costs: vec![vec![0.0; 3]; days],
        rest_minutes: 0,
        minutes: 0..=1_000_000,
        days_on: 1..=days,
        least_days_off: 1,
        most_weekends: 99,
        most_of_shift: vec![999; 3],
        on_before: 0,
        on_after: 0,
        off_before: None,
    }
}

fn need(day: usize, shift: Choice, heads: i32, short_cost: f64) -> Need {
    Need { day, shift, heads, counts: Vec::new(), short_cost, over_cost: 1.0 }
}

fn is_lawful(problem: &Problem, person: &Person, line: &[Choice]) -> bool {
    let worked = Vec::from_iter((0..line.len()).filter(|&day| line[day] != OFF));
    let time = |day: usize| problem.days[day].times[usize::from(line[day])].clone().unwrap();
    let mut weekends = Vec::from_iter(
        worked.iter().filter(|&&day| problem.days[day].weekend.is_some()).map(|day| (day + 4) / 7),
    );
    weekends.dedup();
    let runs = Vec::from_iter(line.chunk_by(|one, other| (*one == OFF) == (*other == OFF)));
    let is_long_enough = |run: &&[Choice]| {
        run.len() >= if run[0] == OFF { person.least_days_off } else { *person.days_on.start() }
    };
    worked.iter().all(|&day| person.allowed[day] >> line[day] & 1 == 1)
        && worked
            .windows(2)
            .all(|pair| time(pair[0]).end + person.rest_minutes <= time(pair[1]).start)
        && person.minutes.contains(&problem.minutes(line))
        && weekends.len() as i32 <= person.most_weekends
        && (1..3).all(|shift| {
            line.iter().filter(|&&choice| choice == shift).count() as i32
                <= person.most_of_shift[usize::from(shift)]
        })
        && runs.iter().all(|run| run[0] == OFF || run.len() <= *person.days_on.end())
        && runs.iter().take(runs.len() - 1).skip(1).all(is_long_enough)
}

fn drawn_person(days: usize, dice: &mut Xoshiro256PlusPlus) -> Person {
    let weeks = days.div_ceil(7) as i32;
    let mut person = Person {
        rest_minutes: [0, 11, 24][dice.random_range(0..3)] * 60,
        minutes: weeks * 480..=weeks * 480 * dice.random_range(3..6),
        days_on: dice.random_range(1..3)..=dice.random_range(3..6),
        least_days_off: dice.random_range(1..4),
        most_weekends: dice.random_range(0..=weeks),
        most_of_shift: vec![0, 999, weeks * dice.random_range(0..4)],
        ..anybody(days)
    };
    person.allowed[dice.random_range(2..days)] = 0;
    person
        .wish_costs
        .iter_mut()
        .for_each(|costs| costs[dice.random_range(0..3)] = dice.random_range(0..4).into());
    person
}

fn drawn(seed: u64, people: usize, count: usize) -> Problem {
    let dice = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let people = Vec::from_iter((0..people).map(|_| drawn_person(count, dice)));
    let needs = (0..2 * count).map(|at| {
        need(at / 2, 1 + (at % 2) as Choice, dice.random_range(0..=people.len() as i32 / 2), 20.0)
    });
    Problem { days: days(count), needs: needs.collect(), people }
}

fn cost(problem: &Problem, roster: &[Line]) -> f64 {
    problem.cover_cost(roster) + problem.wish_cost(roster)
}

/// The line of one person who is wanted on every shift, at night most.
fn busiest(person: Person) -> String {
    let count = person.allowed.len();
    let needs = (0..count).flat_map(|day| {
        [need(day, 1, 1, 10.0 - day as f64 / 100.0), need(day, 2, 1, 11.0 - day as f64 / 50.0)]
    });
    let problem = Problem { days: days(count), people: vec![person], needs: needs.collect() };
    solve(&problem, 1, &Budget::default())[0]
        .iter()
        .map(|&choice| ['-', 'E', 'N'][usize::from(choice)])
        .collect()
}

#[test]
fn the_search_finds_the_cheapest_of_all_lawful_rosters() {
    for seed in 0..25 {
        let problem = drawn(seed, 2, 7);
        let all = (0..3_u32.pow(7))
            .map(|code| Line::from_iter((0..7).map(|day| (code / 3_u32.pow(day) % 3) as Choice)));
        let [first, second] = [0, 1].map(|at| {
            Vec::from_iter(
                all.clone().filter(|line| is_lawful(&problem, &problem.people[at], line)),
            )
        });
        let pairs = first.iter().flat_map(|one| {
            second.iter().map(|other| cost(&problem, &[one.clone(), other.clone()]))
        });
        let roster = solve(&problem, seed, &Budget::default());
        assert!(first.contains(&roster[0]) && second.contains(&roster[1]), "seed {seed}");
        assert_eq!(cost(&problem, &roster), pairs.fold(f64::MAX, f64::min), "seed {seed}");
    }
}

#[test]
fn a_period_longer_than_one_window_is_lawful_throughout() {
    let problem = drawn(1, 3, 70);
    let roster = solve(&problem, 1, &Budget::default());
    assert!(
        problem.people.iter().zip(&roster).all(|(person, line)| is_lawful(&problem, person, line)),
        "{roster:?}"
    );
}

#[test]
fn any_number_of_threads_gives_the_same_roster() {
    let problem = drawn(2, 6, 14);
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| solve(&problem, 1, &Budget::default()))
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn each_rule_holds_the_busiest_line_back() {
    let free = || anybody(7);
    assert_eq!(busiest(free()), "NNNNNNN");
    assert_eq!(busiest(Person { days_on: 1..=3, least_days_off: 2, ..free() }), "NNN--NN");
    assert_eq!(busiest(Person { most_weekends: 0, ..free() }), "NNN--NN");
    assert_eq!(busiest(Person { minutes: 0..=1300, ..free() }), "NN-----");
    assert_eq!(busiest(Person { most_of_shift: vec![0, 9, 2], ..free() }), "EEEEENN");
    assert_eq!(busiest(Person { rest_minutes: 15 * 60, ..free() }), "EEEEEEN");
    assert_eq!(busiest(Person { allowed: vec![4, 0, 2, 2, 0, 4, 4], ..free() }), "N-EE-NN");
    assert_eq!(
        busiest(Person { allowed: vec![4, 0, 4, 0, 4, 4, 0], days_on: 2..=7, ..free() }),
        "N---NN-"
    );
}

#[test]
fn runs_go_on_from_before_the_period_and_after_it() {
    let person = || Person { days_on: 1..=4, least_days_off: 2, ..anybody(7) };
    assert_eq!(busiest(Person { on_before: 3, ..person() }), "N--NNNN");
    assert_eq!(busiest(Person { off_before: Some(1), ..person() }), "-NNNN--");
    assert_eq!(busiest(Person { on_after: 4, ..person() }), "NNNN---");
}

#[test]
fn the_least_hours_are_worked_though_nobody_is_needed_and_give_way_only_where_they_must() {
    let minutes = |person| {
        let problem = Problem {
            days: days(7),
            people: vec![person],
            needs: (0..14).map(|at| need(at / 2, 1 + at as Choice % 2, 0, 9.0)).collect(),
        };
        problem.minutes(&solve(&problem, 1, &Budget::default())[0])
    };
    assert_eq!(minutes(Person { minutes: 1800..=1800, ..anybody(7) }), 1800);
    assert_eq!(
        minutes(Person { minutes: 1800..=1800, allowed: vec![0, 0, 6, 0, 0, 6, 0], ..anybody(7) }),
        1200
    );
}

#[test]
fn a_need_for_a_licence_is_met_by_its_holder() {
    let licensed = Need { counts: vec![false, true], ..need(0, 2, 1, 50.0) };
    let problem = Problem {
        days: days(1),
        people: vec![anybody(1); 2],
        needs: vec![need(0, 1, 1, 9.0), need(0, 2, 1, 9.0), licensed],
    };
    assert_eq!(solve(&problem, 1, &Budget::default()), [[1], [2]]);
}
