//! Puts a solution together from rotations that the runs have met with, by set partitioning. Swaps change two
//! aircraft at a time, and this any number.

use std::{
    collections::HashMap,
    hash::{DefaultHasher, Hash, Hasher},
    iter::repeat_n,
};

use rayon::prelude::*;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::{
    labelling::best_rotations,
    partition::{Column, cheapest_partition},
};
use crate::{
    evaluation::{Change, Context, Group, Standing},
    model::{Leg, Problem},
    parameters::recombine::*,
    search::found::Found,
    solution::{Ending, Solution, Trip},
};

/// Rotations that break nothing. Of those in which one class flies the same flights, it keeps the cheapest.
pub(in crate::search) struct Pool {
    /// For each aircraft. Those of one class can fly each other's rotations at the same cost.
    classes: Vec<usize>,
    /// Each with its class and its cost.
    rotations: Vec<(usize, Vec<Leg>, Money)>,
    /// By a hash of the class and the flights.
    indices: HashMap<u64, usize>,
}

/// A wrong yes does no harm, since what is recombined is priced again.
fn are_interchangeable(problem: &Problem, pair: [usize; 2]) -> bool {
    let [one, other] = pair.map(|aircraft| &problem.rules.tails[aircraft]);
    let [demands, others] = [one, other].map(|tail| {
        tail.constraints.iter().map(|constraint| (constraint.kind, constraint.break_cost))
    });
    let [limits, other_limits] = [one, other]
        .map(|tail| tail.programme.useful_items().map(|item| (item.counters, item.limits)));
    let [start, other_start] = pair.map(|aircraft| {
        let reserve = problem.rules.tails[aircraft].reserve.as_ref();
        let reserve = reserve.map(|reserve| &reserve.description);
        (problem.aircraft[aircraft].fleet, problem.start(aircraft), reserve)
    });
    problem.rules.change_price() == 0.0
        && start == other_start
        && one.flying_rates == other.flying_rates
        && demands.eq(others)
        && limits.eq(other_limits)
}

/// Long rotations all but never fit together in a new way, unless a price on changes keeps them much as they were.
pub(in crate::search) fn is_worth_keeping(trip: &Trip) -> bool {
    let is_anchored =
        trip.problem.rules.change_cost > 0.0 && trip.legs.len() <= 2 * LONGEST_ROTATION;
    trip.legs.len() <= LONGEST_ROTATION || (is_anchored && trip.changes() <= LONGEST_ROTATION)
}

fn key(class: usize, legs: &[Leg]) -> u64 {
    let mut hasher = DefaultHasher::new();
    let flights = legs.iter().filter_map(|leg| leg.flight);
    flights.chain([class]).for_each(|id| (id as u32).hash(&mut hasher));
    hasher.finish()
}

impl Pool {
    pub(in crate::search) fn new(problem: &Problem) -> Self {
        let mut firsts = Vec::new();
        let classes = (0..problem.aircraft.len()).map(|aircraft| {
            let class =
                firsts.iter().position(|&first| are_interchangeable(problem, [first, aircraft]));
            class.unwrap_or_else(|| {
                firsts.push(aircraft);
                firsts.len() - 1
            })
        });
        Self { classes: classes.collect(), rotations: Vec::new(), indices: HashMap::new() }
    }

    pub(in crate::search) fn add(
        &mut self,
        problem: &Problem,
        solution: &Solution,
        standings: &[Standing],
    ) {
        for (aircraft, (rotation, standing)) in solution.rotations.iter().zip(standings).enumerate()
        {
            if is_worth_keeping(&rotation.on(problem, aircraft))
                && !standing.in_breach
                && self.rotations.len() < MOST_ROTATIONS
            {
                self.insert(self.classes[aircraft], &rotation.legs, standing.cost);
            }
        }
    }

    pub(in crate::search) fn merge(&mut self, other: Self) {
        for (class, legs, cost) in other.rotations {
            self.insert(class, &legs, cost);
        }
    }

    fn has(&self, class: usize, legs: &[Leg]) -> bool {
        self.indices.get(&key(class, legs)).is_some_and(|&index| self.rotations[index].1 == legs)
    }

    /// Returns its index, unless the pool has those flights at no more cost.
    fn insert(&mut self, class: usize, legs: &[Leg], cost: Money) -> Option<usize> {
        let index = *self.indices.entry(key(class, legs)).or_insert(self.rotations.len());
        match self.rotations.get_mut(index) {
            Some(known) if known.2 <= cost => return None,
            Some(known) => *known = (class, legs.to_vec(), cost),
            None => self.rotations.push((class, legs.to_vec(), cost)),
        }
        Some(index)
    }

    /// One that may be better than `found`. Crowding is left out, so it has to be priced again. If it `generates`, it
    /// also seeks rotations that no run has met with.
    pub(in crate::search) fn recombine(
        &mut self,
        context: &Context,
        found: &Found,
        generates: bool,
        budget: &Budget,
    ) -> Option<Solution> {
        let (problem, flights) = (context.problem, context.problem.flights.len());
        let Found { solution: best, standings, moves, .. } = found;
        self.rotations.first()?;
        let mut to_beat: Money =
            best.open.iter().map(|leg| context.cost_if_open(leg, context.open_cost)).sum();
        for (aircraft, (rotation, standing)) in best.rotations.iter().zip(standings).enumerate() {
            match standing.in_breach {
                true => to_beat += context.open_cost,
                false => {
                    to_beat += standing.cost;
                    self.insert(self.classes[aircraft], &rotation.legs, standing.cost);
                }
            }
        }
        let mut members = vec![Vec::new(); self.classes.iter().max()? + 1];
        self.classes.iter().zip(0..).for_each(|(&class, aircraft)| members[class].push(aircraft));
        let balances = &problem.rules.balances;
        let mut table = Table { context, members, sources: Vec::new() };
        let may_stay_open = |&flight: &usize| {
            problem.may_stay_open(flight) && !problem.is_private(problem.flights[flight].from)
        };
        let open = (0..flights).filter(|flight| {
            may_stay_open(flight) || best.open.iter().any(|leg| leg.flight == Some(*flight))
        });
        let open = open.map(|flight| {
            (flight, context.cost_if_open(&problem.stated_leg(flight), context.open_cost))
        });
        let short = (flights..).zip(balances.iter().map(|balance| context.shortage_cost(balance)));
        let mut columns = Vec::new();
        (0..self.rotations.len()).for_each(|index| table.add(self, index, &mut columns));
        columns.extend(
            open.chain(short).map(|(row, cost)| Column { cost: cost.amount(), rows: vec![row] }),
        );
        table.sources.resize(columns.len(), None);
        let wanted = balances.iter().map(|balance| balance.aircraft);
        let demands = Vec::from_iter(
            repeat_n(1, flights).chain(wanted).chain(table.members.iter().map(Vec::len)),
        );
        let to_beat = (to_beat + context.balance_cost(&Ending::of(problem, best))).amount();
        let (mut patience, steps) = match generates {
            true => (PATIENCE, STEPS_WHEN_GENERATING * STEPS_FOR_A_MOVE * *moves as usize),
            false => (0, STEPS_FOR_A_MOVE * *moves as usize),
        };
        let generate = |prices: &[f64], temperature: f64, columns: &mut Vec<Column>| {
            if patience > 0 {
                let is_of_use = table.generate(self, prices, temperature, columns);
                patience = if is_of_use { PATIENCE } else { patience - 1 };
            }
        };
        let chosen = cheapest_partition(
            &mut columns,
            (&demands, flights + balances.len()),
            to_beat,
            (steps, budget),
            generate,
        )?;
        let mut legs = vec![Vec::new(); problem.aircraft.len()];
        for (class, rotation, _) in
            chosen.into_iter().filter_map(|column| Some(&self.rotations[table.sources[column]?]))
        {
            legs[table.members[*class].pop()?].clone_from(rotation);
        }
        Some(Solution::flying(problem, legs))
            .filter(|solution| solution.timetable_breaches(problem).is_empty())
    }
}

/// A pool's rotations as columns. The rows are the flights, then the balances, then the classes.
struct Table<'a> {
    context: &'a Context<'a>,
    /// The aircraft of each class.
    members: Vec<Vec<usize>>,
    /// For each column, its rotation in the pool.
    sources: Vec<Option<usize>>,
}

impl Table<'_> {
    fn class_row(&self, class: usize) -> usize {
        self.context.problem.flights.len() + self.context.problem.rules.balances.len() + class
    }

    /// The row of the balance that `legs` would count for.
    fn balance_row(&self, class: usize, legs: &[Leg]) -> Option<usize> {
        let problem = self.context.problem;
        let aircraft = &problem.aircraft[self.members[class][0]];
        let end = (aircraft.fleet, legs.last().map_or(aircraft.airport, |leg| leg.destination));
        let found = problem
            .rules
            .balances
            .iter()
            .position(|balance| (balance.fleet, balance.airport) == end);
        found.map(|balance| problem.flights.len() + balance)
    }

    /// A rotation that ends where aircraft are wanted has two columns, since it may be one too many there.
    fn add(&mut self, pool: &Pool, index: usize, columns: &mut Vec<Column>) {
        let (class, legs, cost) = &pool.rotations[index];
        let rows =
            || [self.class_row(*class)].into_iter().chain(legs.iter().filter_map(|leg| leg.flight));
        for counted in [None].into_iter().chain(self.balance_row(*class, legs).map(Some)) {
            columns.push(Column { cost: cost.amount(), rows: rows().chain(counted).collect() });
        }
        self.sources.resize(columns.len(), Some(index));
    }

    /// Adds the rotations that pay best at `prices`. Returns whether any is likely to be chosen at that `temperature`.
    fn generate(
        &mut self,
        pool: &mut Pool,
        prices: &[f64],
        temperature: f64,
        columns: &mut Vec<Column>,
    ) -> bool {
        let (context, known) = (self.context, columns.len());
        let scratch = || {
            let group = Group::new(context);
            (Change::new(&group), group)
        };
        let of_class = |(change, group): &mut (Change, Group), class: usize| {
            let aircraft = self.members[class][0];
            let mut found = best_rotations(context, aircraft, prices);
            for (cost, legs) in &mut found {
                *cost -= prices[self.class_row(class)]
                    + self.balance_row(class, legs).map_or(0.0, |row| prices[row].max(0.0));
            }
            found.sort_by(|one, other| one.0.total_cmp(&other.0));
            let new =
                found.into_iter().take(NEW_ROTATIONS).filter(|(_, legs)| !pool.has(class, legs));
            let priced =
                new.map(|(_, legs)| (context.standing_of((group, change), aircraft, &legs), legs));
            Vec::from_iter(
                priced
                    .filter(|(standing, _)| !standing.in_breach)
                    .map(|(standing, legs)| (class, legs, standing.cost)),
            )
        };
        let found: Vec<_> =
            (0..self.members.len()).into_par_iter().map_init(scratch, of_class).collect();
        for (class, legs, cost) in found.into_iter().flatten() {
            pool.insert(class, &legs, cost).inspect(|&index| self.add(pool, index, columns));
        }
        columns[known..].iter().any(|column| column.surplus(prices) < 3.0 * temperature)
    }
}
