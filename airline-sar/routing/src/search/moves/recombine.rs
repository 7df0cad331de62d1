//! Puts a solution together from rotations that the runs have met with, by set partitioning. Swaps change two
//! aircraft at a time, and this any number.

use std::{
    collections::{HashMap, hash_map::Entry},
    hash::{DefaultHasher, Hash, Hasher},
};

use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::partition::{Column, cheapest_partition};
use crate::{
    evaluation::{Context, Standing},
    model::Leg,
    parameters::recombine::{LONGEST_ROTATION, MOST_ROTATIONS, STEPS_FOR_A_MOVE},
    search::found::Found,
    solution::{Rotation, Solution},
};

/// Rotations that break nothing. Of those in which one aircraft flies the same flights, it keeps the cheapest.
#[derive(Default)]
pub(in crate::search) struct Pool {
    /// Each with its aircraft and its cost.
    rotations: Vec<(usize, Rotation, Money)>,
    /// By a hash of the aircraft and the flights.
    indices: HashMap<u64, usize>,
}

impl Pool {
    /// Long rotations are passed over, since they all but never fit together in a new way.
    pub(in crate::search) fn add(&mut self, solution: &Solution, standings: &[Standing]) {
        for (aircraft, (rotation, standing)) in solution.rotations.iter().zip(standings).enumerate()
        {
            if rotation.legs.len() <= LONGEST_ROTATION
                && !standing.in_breach
                && self.rotations.len() < MOST_ROTATIONS
            {
                self.insert(aircraft, rotation, standing.cost);
            }
        }
    }

    pub(in crate::search) fn merge(&mut self, other: Self) {
        for (aircraft, rotation, cost) in other.rotations {
            self.insert(aircraft, &rotation, cost);
        }
    }

    fn insert(&mut self, aircraft: usize, rotation: &Rotation, cost: Money) {
        let mut hasher = DefaultHasher::new();
        rotation
            .legs
            .iter()
            .filter_map(|leg| leg.flight)
            .chain([aircraft])
            .for_each(|id| (id as u32).hash(&mut hasher));
        match self.indices.entry(hasher.finish()) {
            Entry::Vacant(place) => {
                place.insert(self.rotations.len());
                self.rotations.push((aircraft, rotation.clone(), cost));
            }
            Entry::Occupied(known) if cost < self.rotations[*known.get()].2 => {
                self.rotations[*known.get()] = (aircraft, rotation.clone(), cost)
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
                    self.insert(aircraft, rotation, standing.cost);
                }
            }
        }
        let flown = self.rotations.iter().map(|(aircraft, rotation, cost)| Column {
            cost: cost.amount(),
            rows: [flights + aircraft]
                .into_iter()
                .chain(rotation.legs.iter().filter_map(|leg| leg.flight))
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
        let chosen = cheapest_partition(
            &columns,
            [flights, problem.aircraft.len()],
            to_beat.amount(),
            STEPS_FOR_A_MOVE * *moves as usize,
            budget,
        )?;
        let mut legs = vec![Vec::<Leg>::new(); problem.aircraft.len()];
        for (aircraft, rotation, _) in
            chosen.into_iter().filter_map(|column| self.rotations.get(column))
        {
            legs[*aircraft].clone_from(&rotation.legs);
        }
        Some(Solution::flying(problem, legs))
            .filter(|solution| solution.timetable_breaches(problem).is_empty())
    }
}
