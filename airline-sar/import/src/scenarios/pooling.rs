//! How late each flight runs: its own record, drawn towards that of flights like it.
//!
//! A flight's distribution is given as the means of equally likely slices, one for each scenario.
//! Random draws would give one flight a five-hour delay and spare its twin, and the plan would
//! route around the accident.

use std::collections::HashMap;

use super::history::{Sample, Slot};

// Checked by how well they forecast the last weeks of three airlines' histories: the error changes
// by about 1% at most when the half-life or a doubt changes threefold.
const HALF_LIFE_DAYS: f64 = 30.0;
/// How far apart in the day two flights count for a quarter of each other.
const BROAD_REACH_MINUTES: f64 = 180.0;
const ROUTE_REACH_MINUTES: f64 = 480.0;
const FLIGHT_REACH_MINUTES: f64 = 45.0;
/// How many flights it takes to move an estimate half way.
const AIRPORT_DOUBT: f64 = 20.0;
const ROUTE_DOUBT: f64 = 20.0;
const FLIGHT_DOUBT: f64 = 8.0;
/// The part of a longer block time that is slack. The rest answers winds and queues.
const PADDING_SHARE: f64 = 0.5;

/// Samples by rising delay, each with the weight that its age gives it.
type Group = Vec<(Sample, f64)>;

/// A group's slices, and how many flights of full weight they rest on.
#[derive(Clone)]
struct Estimate {
    slices: Vec<f64>,
    evidence: f64,
}

pub(super) struct Pools {
    count: usize,
    all: Group,
    by_origin: HashMap<usize, Group>,
    by_destination: HashMap<usize, Group>,
    by_route: HashMap<(usize, usize), Group>,
    /// By pool, hour and length class.
    broad: HashMap<(Pool, i32, i32), Estimate>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Pool {
    All,
    Origin(usize),
    Destination(usize),
}

impl Pools {
    /// There must be samples.
    pub(super) fn new(samples: &[Sample], count: usize) -> Self {
        let last = samples.iter().map(|sample| sample.day).max().unwrap_or(0);
        let weighed = |sample: &Sample| {
            (*sample, 0.5_f64.powf(f64::from(last - sample.day) / HALF_LIFE_DAYS))
        };
        let mut all: Group = samples.iter().map(weighed).collect();
        all.sort_by_key(|(sample, _)| sample.primary);
        let (mut by_origin, mut by_destination, mut by_route) =
            (HashMap::<_, Group>::new(), HashMap::<_, Group>::new(), HashMap::<_, Group>::new());
        for &entry in &all {
            let Slot { origin, destination, .. } = entry.0.slot;
            by_origin.entry(origin).or_default().push(entry);
            by_destination.entry(destination).or_default().push(entry);
            by_route.entry((origin, destination)).or_default().push(entry);
        }
        Self { count, all, by_origin, by_destination, by_route, broad: HashMap::new() }
    }

    pub(super) fn knows_route(&self, slot: Slot) -> bool {
        self.by_route.contains_key(&(slot.origin, slot.destination))
    }

    /// The flight's delays, rising. They start from the airline's, and move towards those of its
    /// airports, its route and its time of day as far as each has evidence.
    pub(super) fn delays(&mut self, slot: Slot) -> Vec<i32> {
        let airline = self.broad(Pool::All, slot).slices;
        let [leaving, landing] = [Pool::Origin(slot.origin), Pool::Destination(slot.destination)]
            .map(|pool| self.broad(pool, slot).pull(&airline, AIRPORT_DOUBT));
        let mut slices: Vec<f64> =
            leaving.iter().zip(landing).map(|(a, b)| a.midpoint(b)).collect();
        if let Some(route) = self.by_route.get(&(slot.origin, slot.destination)) {
            for (reach, doubt) in
                [(ROUTE_REACH_MINUTES, ROUTE_DOUBT), (FLIGHT_REACH_MINUTES, FLIGHT_DOUBT)]
            {
                let likeness =
                    |other: &Slot| falloff(f64::from(other.minutes_from(slot.minute)) / reach);
                let mut estimate = Estimate::of(route, self.count, likeness);
                // More time in the schedule makes for less delay.
                let (mut weights, mut padding) = (f64::MIN_POSITIVE, 0.0);
                for (sample, recency) in route {
                    let weight = recency * likeness(&sample.slot);
                    weights += weight;
                    padding += weight * f64::from((slot.block - sample.slot.block).clamp(-30, 30));
                }
                estimate
                    .slices
                    .iter_mut()
                    .for_each(|slice| *slice -= PADDING_SHARE * padding / weights);
                slices = estimate.pull(&slices, doubt);
            }
        }
        slices.sort_by(f64::total_cmp);
        slices.into_iter().map(|minutes| minutes.round() as i32).collect()
    }

    /// Among flights of about the same length and time of day.
    fn broad(&mut self, pool: Pool, slot: Slot) -> Estimate {
        let (hour, class) = (slot.minute / 60, length_class(slot.block));
        let group = match pool {
            Pool::All => Some(&self.all),
            Pool::Origin(airport) => self.by_origin.get(&airport),
            Pool::Destination(airport) => self.by_destination.get(&airport),
        };
        let likeness = |other: &Slot| {
            falloff(f64::from(other.minutes_from(hour * 60 + 30)) / BROAD_REACH_MINUTES)
                * falloff(f64::from(length_class(other.block) - class))
        };
        let estimate = || Estimate::of(group.map_or(&[], Vec::as_slice), self.count, likeness);
        self.broad.entry((pool, hour, class)).or_insert_with(estimate).clone()
    }
}

/// Rises by one when the length grows by two fifths.
fn length_class(block: i32) -> i32 {
    (block.max(1) * block.max(1)).ilog2() as i32
}

/// 1 at no distance, a quarter at 1, and never quite 0.
fn falloff(distance: f64) -> f64 {
    (1.0 + distance * distance).powi(-2)
}

impl Estimate {
    fn of(group: &[(Sample, f64)], count: usize, likeness: impl Fn(&Slot) -> f64) -> Self {
        let weights: Vec<f64> =
            group.iter().map(|(sample, recency)| recency * likeness(&sample.slot)).collect();
        let evidence: f64 = weights.iter().sum();
        let mut slices = vec![0.0; count];
        // Lays the samples end to end on a line that is `count` long.
        let mut from = 0.0;
        for ((sample, _), weight) in group.iter().zip(weights).filter(|_| evidence > 0.0) {
            let to = from + weight / evidence * count as f64;
            for (index, slice) in
                slices.iter_mut().enumerate().take(to as usize + 1).skip(from as usize)
            {
                *slice += f64::from(sample.primary)
                    * (to.min(index as f64 + 1.0) - from.max(index as f64));
            }
            from = to;
        }
        Self { slices, evidence }
    }

    /// Moves `prior` towards these slices: half way where `doubt` flights ran later than the slice.
    /// So rare long delays are pooled widely, and a flight's usual few minutes are its own.
    fn pull(&self, prior: &[f64], doubt: f64) -> Vec<f64> {
        let count = prior.len() as f64;
        let moved = |(index, (slice, prior)): (usize, (&f64, &f64))| {
            let later = self.evidence * (1.0 - (index as f64 + 0.5) / count);
            prior + (slice - prior) * later / (later + doubt)
        };
        self.slices.iter().zip(prior).enumerate().map(moved).collect()
    }
}
