//! The first roster: each person in turn takes the line that helps most.

use crate::{
    parameters::{OVERLAP, WINDOW},
    pricing::{Pricer, Shortfall},
    problem::{Line, OFF, Problem},
    rules::Rules,
};

/// Where single shifts have limits, their multipliers need some searches to settle.
const TRIES: usize = 4;

pub(crate) fn construct(problem: &Problem, rules: &[Rules], shortfall: Shortfall) -> Vec<Line> {
    let mut heads = vec![0; problem.needs.len()];
    let line = |(person, rules): (usize, &Rules)| {
        let mut prices = rules.person.wish_costs.clone();
        for (need, &heads) in
            problem.needs.iter().zip(&heads).filter(|(need, _)| need.is_met_by(person))
        {
            // The emptier a shift is, the more it draws, so that the first people spread out.
            let emptiness =
                1.0 + f64::from((need.heads - heads).max(0)) / f64::from(need.heads.max(1));
            prices[need.day][usize::from(need.shift)] +=
                emptiness * (need.cost(heads + 1) - need.cost(heads));
        }
        // Days off alone are always lawful.
        let line = in_windows(rules, &prices, shortfall).unwrap_or(vec![OFF; problem.days.len()]);
        for (need, heads) in problem.needs.iter().zip(&mut heads) {
            *heads += i32::from(line[need.day] == need.shift && need.is_met_by(person));
        }
        line
    };
    rules.iter().enumerate().map(line).collect()
}

fn in_windows(rules: &Rules, prices: &[Vec<f64>], shortfall: Shortfall) -> Option<Line> {
    let (mut line, mut from) = (vec![OFF; prices.len()], 0);
    loop {
        let until = prices.len().min(from + WINDOW.end());
        let mut pricer = Pricer::new(rules, &line, (from..until, until), shortfall)?;
        let prices =
            Vec::from_iter(prices[from..until].iter().flatten().map(|&price| price as f32));
        let tries = if pricer.has_limits() { TRIES } else { 1 };
        let found = Vec::from_iter((0..tries).flat_map(|_| pricer.cheapest(&prices, &mut 0)));
        let short = |line: &Line| pricer.shortfall(rules.problem, line);
        line[from..until].copy_from_slice(
            &found.into_iter().min_by(|one, other| short(one).total_cmp(&short(other)))?,
        );
        if until == line.len() {
            return Some(line);
        }
        from = until - OVERLAP;
    }
}
