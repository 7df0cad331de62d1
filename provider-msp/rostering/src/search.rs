//! The large neighbourhood search.

use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use tailpact_solver_options::Budget;

use crate::{
    construct::construct,
    dive::{Dive, Neighbourhood},
    parameters::*,
    pricing::Shortfall,
    problem::{Line, Problem},
    rules::Rules,
};

/// A line for each person. It runs on the current rayon pool, and without a time limit depends on `seed` alone.
pub fn solve(problem: &Problem, seed: u64, budget: &Budget) -> Vec<Line> {
    let rules = Vec::from_iter(problem.people.iter().map(|person| Rules::new(problem, person)));
    let (shortfall, mut rng) = (Shortfall::new(problem), Xoshiro256PlusPlus::seed_from_u64(seed));
    let cost_of = |roster: &[Line]| {
        let short = |(rules, line): (&Rules, &Line)| {
            shortfall.cost(rules.person.minutes.start() - problem.minutes(line))
        };
        problem.wish_cost(roster)
            + problem.cover_cost(roster)
            + rules.iter().zip(roster).map(short).sum::<f64>()
    };
    let mut roster = construct(problem, &rules, shortfall);
    let whole = problem.people.len() * problem.days.len();
    let effort = (WORK_FOR_A_DAY * whole as u64).clamp(*WORK.start(), *WORK.end());
    let (mut cost, mut size, mut work, mut fruitless) = (cost_of(&roster), FIRST_SIZE, 0, 0);
    let is_timed = budget.remaining().is_some();
    while cost > 0.0
        && !budget.spent()
        && (is_timed || work < effort)
        && fruitless < FRUITLESS_ROUNDS[usize::from(is_timed)]
    {
        let heads = problem.heads(&roster);
        let drawn = Vec::from_iter(
            (0..NEIGHBOURHOODS).map(|_| (draw(problem, size, &mut rng), rng.random())),
        );
        let search = |(neighbourhood, seed): (Neighbourhood, u64)| {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
            let mut dive = Dive::new(
                (problem, &rules, shortfall),
                (&roster, &heads),
                &neighbourhood,
                &mut rng,
            )?;
            Some((neighbourhood.days.start, dive.run(&mut rng, budget), dive.work))
        };
        let found: Vec<_> = drawn.into_par_iter().with_max_len(1).filter_map(search).collect();
        let spent: u64 = found.iter().map(|found| found.2).sum();
        let (before, earlier_cost) = (roster.clone(), cost);
        for (from, lines, _) in found {
            // A line is lawful with the days around it as they were, so those come back too.
            let mut tried = roster.clone();
            for (person, line) in lines.into_iter().flatten() {
                tried[person].clone_from(&before[person]);
                tried[person][from..][..line.len()].copy_from_slice(&line);
            }
            let tried_cost = cost_of(&tried);
            if tried_cost <= cost {
                (roster, cost) = (tried, tried_cost);
            }
        }
        budget.note_best(cost);
        (work, fruitless) = (work + spent, if cost < earlier_cost { 0 } else { fruitless + 1 });
        let is_cheap = spent / (NEIGHBOURHOODS as u64) < WORK.start() / NEIGHBOURHOODS_IN_ALL;
        size = (if is_cheap { size * GROWTH } else { size / GROWTH })
            .min(1.5 * whole as f64)
            .max(LEAST_SIZE);
    }
    roster
}

/// About `size` days of people at most.
fn draw(problem: &Problem, size: f64, rng: &mut Xoshiro256PlusPlus) -> Neighbourhood {
    let (all_days, everybody) = (problem.days.len(), problem.people.len());
    let size = (size * rng.random_range(0.3..1.0)) as usize;
    let longest =
        all_days.min(*WINDOW.end()).min(MOST_ROWS * all_days / problem.needs.len().max(1)).max(1);
    let shortest = (size / everybody).max(*WINDOW.start()).min(longest);
    let length = if rng.random() { longest } else { rng.random_range(shortest..=longest) };
    // Drawn beyond both ends, so that the first and the last days are freed as often as the others.
    let from = rng
        .random_range(0..=all_days - length / 2)
        .saturating_sub(length / 4)
        .min(all_days - length);
    let mut people = Vec::from_iter(0..everybody);
    people.shuffle(rng);
    people.truncate((size / length).max(2));
    Neighbourhood { people, days: from..from + length }
}
