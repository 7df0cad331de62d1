//! Rosters some people anew for some days: column generation, and then fixing choices until all are whole.

use std::{collections::BTreeMap, ops::Range};

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_solver_options::Budget;

use crate::{
    master::{Master, Row},
    parameters::*,
    pricing::{Pricer, Shortfall},
    problem::{Choice, Line, Problem},
    rules::Rules,
};

/// A share this near to 0 or 1 counts as whole.
const WHOLE: f64 = 0.01;

pub(crate) struct Neighbourhood {
    pub(crate) people: Vec<usize>,
    pub(crate) days: Range<usize>,
}

struct Member {
    person: usize,
    pricer: Pricer,
    /// By day and choice: the rows that it meets, and its price, which is infinite once it is ruled out.
    rows: Vec<Vec<u32>>,
    prices: Vec<f64>,
}

pub(crate) struct Dive<'a> {
    problem: &'a Problem,
    members: Vec<Member>,
    /// As the master numbers them, each with its member.
    lines: Vec<(usize, Line)>,
    master: Master,
    /// A dive goes on while it costs no more than this above the present lines.
    slack: f64,
    pub(crate) work: u64,
}

impl Member {
    fn column(&self, problem: &Problem, line: &[Choice]) -> (f64, Vec<u32>) {
        let cells = || {
            line.iter()
                .enumerate()
                .map(|(day, &choice)| day * problem.choices() + usize::from(choice))
        };
        let wishes: f64 = cells().map(|cell| self.prices[cell]).sum();
        (
            wishes + self.pricer.shortfall(problem, line),
            cells().flat_map(|cell| self.rows[cell].iter().copied()).collect(),
        )
    }
}

impl<'a> Dive<'a> {
    /// `heads` are those that `roster` gives each need.
    pub(crate) fn new(
        (problem, rules, shortfall): (&'a Problem, &[Rules], Shortfall),
        (roster, heads): (&[Line], &[i32]),
        Neighbourhood { people, days }: &Neighbourhood,
        rng: &mut Xoshiro256PlusPlus,
    ) -> Option<Self> {
        let needs = Vec::from_iter(
            (0..heads.len()).filter(|&need| days.contains(&problem.needs[need].day)),
        );
        let mut rows = Vec::from_iter(needs.iter().map(|&index| {
            let need = &problem.needs[index];
            // A slight and random excess keeps the simplex from stalling, and varies the dives.
            let heads = f64::from(need.heads - heads[index]) + 1e-5 * rng.random_range(-1.0..1.0);
            Row { heads, short_cost: need.short_cost, over_cost: need.over_cost }
        }));
        let (mut members, mut lines, mut columns) = (Vec::new(), Vec::new(), Vec::new());
        for &person in people {
            let pricer = Pricer::new(
                &rules[person],
                &roster[person],
                (days.clone(), problem.days.len()),
                shortfall,
            )?;
            let prices = problem.people[person].wish_costs[pricer.days()].concat();
            let mut member =
                Member { person, rows: vec![Vec::new(); prices.len()], prices, pricer };
            for (row, need) in needs.iter().map(|&need| &problem.needs[need]).enumerate() {
                let cell = (need.day - days.start) * problem.choices() + usize::from(need.shift);
                member.rows[cell].extend(need.is_met_by(person).then_some(row as u32));
            }
            let line = roster[person][member.pricer.days()].to_vec();
            let column = columns.push_mut(member.column(problem, &line));
            column.1.iter().for_each(|&row| rows[row as usize].heads += 1.0);
            lines.push((members.len(), line));
            members.push(member);
        }
        let ban = shortfall.cost(1) + 10.0 * shortfall.dearest_day * days.len() as f64;
        Some(Self {
            problem,
            members,
            lines,
            master: Master::new(&rows, columns, ban),
            slack: SLACK * shortfall.dearest_day,
            work: 0,
        })
    }

    /// Each person with a line from the first day on, unless the dive comes to cost more than their present ones.
    pub(crate) fn run(
        &mut self,
        rng: &mut Xoshiro256PlusPlus,
        budget: &Budget,
    ) -> Option<Vec<(usize, Line)>> {
        let present = self.master.cost();
        for fixings in 0.. {
            self.generate_columns(if fixings == 0 { ROOT_ROUNDS } else { DIVE_ROUNDS }, budget);
            if budget.spent()
                || self.master.cost() > present + self.slack
                || fixings == MOST_FIXINGS
            {
                return None;
            } else if !self.fix(rng) {
                break;
            }
        }
        let whole = self.master.shares().filter(|&(_, share)| share > 0.5);
        Some(
            whole
                .map(|(line, _)| {
                    (self.members[self.lines[line].0].person, self.lines[line].1.clone())
                })
                .collect(),
        )
    }

    fn generate_columns(&mut self, rounds: usize, budget: &Budget) {
        self.master.solve(&mut self.work);
        for _ in (0..rounds).take_while(|_| !budget.spent()) {
            let known = self.lines.len();
            for (index, member) in self.members.iter_mut().enumerate() {
                let reduced = |(price, rows): (&f64, &Vec<u32>)| {
                    (price - rows.iter().map(|&row| self.master.duals[row as usize]).sum::<f64>())
                        as f32
                };
                let prices = Vec::from_iter(member.prices.iter().zip(&member.rows).map(reduced));
                for line in member.pricer.cheapest(&prices, &mut self.work) {
                    let (cost, rows) = member.column(self.problem, &line);
                    if self.master.would_gain(index, cost, &rows) {
                        self.master.add(index, cost, rows);
                        self.lines.push((index, line));
                    }
                }
            }
            if self.lines.len() == known {
                return;
            }
            self.master.solve(&mut self.work);
        }
    }

    /// The choices that the solution splits, as member, day and choice. Those nearest to whole come first.
    fn split_choices(&self, rng: &mut Xoshiro256PlusPlus) -> Vec<(usize, usize, Choice)> {
        let mut shares = BTreeMap::<_, f64>::new();
        for (line, share) in self.master.shares() {
            let (member, line) = &self.lines[line];
            line.iter().enumerate().for_each(|(day, &choice)| {
                *shares.entry((*member, day, choice)).or_default() += share
            });
        }
        let split = shares.into_iter().filter(|(_, share)| (WHOLE..1.0 - WHOLE).contains(share));
        let mut split = Vec::from_iter(
            split.map(|(choice, share)| (choice, share + FIXING_NOISE * rng.random::<f64>())),
        );
        split.sort_by(|one, other| other.1.total_cmp(&one.1));
        split.into_iter().map(|(choice, _)| choice).collect()
    }

    /// Fixes some of the split choices. False if there are none.
    fn fix(&mut self, rng: &mut Xoshiro256PlusPlus) -> bool {
        let (split, choices) = (self.split_choices(rng), self.problem.choices());
        let mut in_use = Vec::from_iter(
            self.master.shares().filter(|&(_, share)| share > 0.0).map(|(line, _)| line),
        );
        for &(member, day, choice) in split.iter().take(split.len().div_ceil(FIXED_ONE_IN)) {
            let agrees =
                |line: &usize| self.lines[*line].0 != member || self.lines[*line].1[day] == choice;
            // Some line must be left for the person.
            if in_use.iter().any(|line| self.lines[*line].0 == member && agrees(line)) {
                in_use.retain(agrees);
                let prices =
                    self.members[member].prices[day * choices..][..choices].iter_mut().zip(0..);
                prices
                    .filter(|(_, other)| *other != choice)
                    .for_each(|(price, _)| *price = f64::INFINITY);
                (0..self.lines.len())
                    .filter(|line| !agrees(line))
                    .for_each(|line| self.master.ban(line));
            }
        }
        !split.is_empty()
    }
}
