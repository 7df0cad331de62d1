//! Lays past days over the schedule, so that flights are late together as they were then.

use std::collections::{BTreeSet, HashMap};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{
    Planned,
    history::{Sample, Slot},
    pooling::Pools,
};
use crate::stated::in_order_of;

/// Each scenario is a run of consecutive days of the history, which starts again at its end.
pub(super) struct Days<'a> {
    samples: &'a [Sample],
    /// Those with flights, in order.
    days: Vec<i32>,
    /// The samples of a day that leave an airport, and with no airport all of that day.
    leaving: HashMap<(i32, Option<usize>), Vec<usize>>,
}

impl<'a> Days<'a> {
    /// There must be samples.
    pub(super) fn new(samples: &'a [Sample]) -> Self {
        let mut leaving: HashMap<_, Vec<usize>> = HashMap::new();
        for (index, sample) in samples.iter().enumerate() {
            for airport in [Some(sample.slot.origin), None] {
                leaving.entry((sample.day, airport)).or_default().push(index);
            }
        }
        let days: BTreeSet<i32> = samples.iter().map(|sample| sample.day).collect();
        Self { samples, days: days.into_iter().collect(), leaving }
    }

    pub(super) fn all(&self) -> &[i32] {
        &self.days
    }

    /// For each day, the flight most like `slot`: on its route, else from its airport, else any.
    fn stand_ins(&self, slot: Slot) -> Vec<usize> {
        let unlikeness = |&index: &usize| {
            let other = self.samples[index].slot;
            (other.destination != slot.destination, other.minutes_from(slot.minute))
        };
        let of_day = |&day: &i32| {
            let near = self.leaving.get(&(day, Some(slot.origin)));
            near.or(self.leaving.get(&(day, None)))?.iter().copied().min_by_key(unlikeness)
        };
        self.days.iter().filter_map(of_day).collect()
    }

    /// The recorded delays themselves, with a scenario for each day that a run can start on.
    pub(super) fn replay(&self, flights: &[Planned]) -> Vec<Vec<i32>> {
        let (mut known, count) = (HashMap::new(), self.days.len());
        let row = |flight: &Planned| {
            let stand_ins = known.entry(flight.slot).or_insert_with(|| self.stand_ins(flight.slot));
            (0..count)
                .map(|start| self.samples[stand_ins[(start + flight.day) % count]].primary)
                .collect()
        };
        flights.iter().map(row).collect()
    }

    /// The pooled delays of each flight, dealt out so that its worst fall on its worst days.
    pub(super) fn deal(
        &self,
        pools: &mut Pools,
        flights: &[Planned],
        count: usize,
        seed: u64,
    ) -> Vec<Vec<i32>> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let days = self.days.len();
        let offset = rng.random_range(0..days);
        let starts: Vec<usize> =
            (0..count).map(|scenario| offset + scenario * days / count).collect();
        let badness = self.badness();
        // A short history shows few ways for flights to be late together; chance adds others.
        let blur = 1.0 / (days as f64).sqrt();
        let mut known = HashMap::new();
        let row = |flight: &Planned| {
            let (delays, stand_ins) = known
                .entry(flight.slot)
                .or_insert_with(|| (pools.delays(flight.slot), self.stand_ins(flight.slot)));
            let score = |start: &usize| {
                badness[stand_ins[(start + flight.day) % days]] + blur * rng.random::<f64>()
            };
            in_order_of(&starts.iter().map(score).collect::<Vec<_>>(), delays)
        };
        flights.iter().map(row).collect()
    }

    /// For each sample, the share of its route's flights that did better. Ties count half.
    fn badness(&self) -> Vec<f64> {
        let route = |sample: &Sample| (sample.slot.origin, sample.slot.destination);
        let mut routes: HashMap<_, Vec<i32>> = HashMap::new();
        for sample in self.samples {
            routes.entry(route(sample)).or_default().push(sample.primary);
        }
        routes.values_mut().for_each(|delays| delays.sort_unstable());
        let share = |sample: &Sample| {
            let delays = &routes[&route(sample)];
            let better = delays.partition_point(|&delay| delay < sample.primary);
            let no_worse = delays.partition_point(|&delay| delay <= sample.primary);
            (better + no_worse) as f64 / (2 * delays.len()) as f64
        };
        self.samples.iter().map(share).collect()
    }
}
