//! Puts a solution together from rotations that the runs have met with, by set partitioning. Swaps change two
//! aircraft at a time, and this any number.

use std::{
    collections::{HashMap, hash_map::Entry},
    hash::{DefaultHasher, Hash, Hasher},
    iter::repeat_n,
};

use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::partition::{Column, cheapest_partition};
use crate::{
    evaluation::{Context, Standing},
    model::{Leg, Problem},
    parameters::recombine::{LONGEST_ROTATION, MOST_ROTATIONS, STEPS_FOR_A_MOVE},
    search::found::Found,
    solution::Solution,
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

    /// Long rotations are passed over, since they all but never fit together in a new way.
    pub(in crate::search) fn add(&mut self, solution: &Solution, standings: &[Standing]) {
        for (aircraft, (rotation, standing)) in solution.rotations.iter().zip(standings).enumerate()
        {
            if rotation.legs.len() <= LONGEST_ROTATION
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

    fn insert(&mut self, class: usize, legs: &[Leg], cost: Money) {
        let mut hasher = DefaultHasher::new();
        let flights = legs.iter().filter_map(|leg| leg.flight);
        flights.chain([class]).for_each(|id| (id as u32).hash(&mut hasher));
        match self.indices.entry(hasher.finish()) {
            Entry::Vacant(place) => {
                place.insert(self.rotations.len());
                self.rotations.push((class, legs.to_vec(), cost));
            }
            Entry::Occupied(known) if cost < self.rotations[*known.get()].2 => {
                self.rotations[*known.get()] = (class, legs.to_vec(), cost)
            }
            Entry::Occupied(_) => {}
        }
    }

    /// One that may be better than `found`. Crowding is left out, so it has to be priced again.
    pub(in crate::search) fn recombine(
        &mut self,
        context: &Context,
        found: &Found,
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
        let flown = self.rotations.iter().map(|(class, legs, cost)| Column {
            cost: cost.amount(),
            rows: [flights + class]
                .into_iter()
                .chain(legs.iter().filter_map(|leg| leg.flight))
                .collect(),
        });
        let may_stay_open = |&flight: &usize| {
            problem.may_stay_open(flight) && !problem.is_private(problem.flights[flight].from)
        };
        let open = (0..flights).filter(|flight| {
            may_stay_open(flight) || best.open.iter().any(|leg| leg.flight == Some(*flight))
        });
        let open = open.map(|flight| Column {
            cost: context.cost_if_open(&problem.stated_leg(flight), context.open_cost).amount(),
            rows: vec![flight],
        });
        let columns = Vec::from_iter(flown.chain(open));
        let mut members = vec![Vec::new(); self.classes.iter().max()? + 1];
        self.classes.iter().zip(0..).for_each(|(&class, aircraft)| members[class].push(aircraft));
        let demands = Vec::from_iter(repeat_n(1, flights).chain(members.iter().map(Vec::len)));
        let steps = STEPS_FOR_A_MOVE * *moves as usize;
        let chosen =
            cheapest_partition(&columns, (&demands, flights), to_beat.amount(), steps, budget)?;
        let mut legs = vec![Vec::new(); problem.aircraft.len()];
        for (class, rotation, _) in
            chosen.into_iter().filter_map(|column| self.rotations.get(column))
        {
            legs[members[*class].pop()?].clone_from(rotation);
        }
        Some(Solution::flying(problem, legs))
            .filter(|solution| solution.timetable_breaches(problem).is_empty())
    }
}
