//! Delays from a stated distribution, for when there is no history.

use std::{collections::HashMap, fmt};

use clap::Args;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Scenarios in a case, unless the user says.
pub(crate) const DEFAULT_COUNT: usize = 100;
const LATE_PERCENT: u32 = 20;
const LATE_MINUTES: u32 = 30;
/// How much of a flight's luck is that of its day. It gives a rank correlation of about 0.2.
const DAY_WEIGHT: f64 = 0.5;

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "With no history")]
pub(crate) struct Stated {
    /// How many flights in a hundred are late by their own fault
    #[arg(long, value_name = "PERCENT", default_value_t = LATE_PERCENT, conflicts_with = "history", value_parser = clap::value_parser!(u32).range(0..=100))]
    late_percent: u32,
    /// Their mean delay, which is exponentially distributed
    #[arg(long, value_name = "MINUTES", default_value_t = LATE_MINUTES, conflicts_with = "history", value_parser = clap::value_parser!(u32).range(1..=600))]
    late_minutes: u32,
}

impl Default for Stated {
    fn default() -> Self {
        Self { late_percent: LATE_PERCENT, late_minutes: LATE_MINUTES }
    }
}

impl fmt::Display for Stated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { late_percent, late_minutes } = self;
        write!(f, "{late_percent}% of flights are late, by {late_minutes} minutes on average")
    }
}

impl Stated {
    /// A row for each flight, given its day. All rows hold the same delays, in different orders.
    pub(crate) fn draw(self, days: &[i32], count: usize, seed: u64) -> Vec<Vec<i32>> {
        let (share, mean) = (f64::from(self.late_percent) / 100.0, f64::from(self.late_minutes));
        // The expected delay that falls in the worst `part` of all outcomes.
        let worst = |part: f64| match part.min(share) {
            part if part > 0.0 => mean * part * (1.0 + (share / part).ln()),
            _ => 0.0,
        };
        let width = 1.0 / count as f64;
        let slice =
            |rank: usize| (worst((rank + 1) as f64 * width) - worst(rank as f64 * width)) / width;
        let rising: Vec<i32> = (0..count).rev().map(|rank| slice(rank).round() as i32).collect();

        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut luck_of_day: HashMap<i32, Vec<f64>> = HashMap::new();
        let row = |&day: &i32| {
            let luck = luck_of_day
                .entry(day)
                .or_insert_with(|| (0..count).map(|_| rng.random()).collect());
            let scores: Vec<f64> =
                luck.iter().map(|day| DAY_WEIGHT * day + rng.random::<f64>()).collect();
            in_order_of(&scores, &rising)
        };
        days.iter().map(row).collect()
    }
}

/// The `rising` values, with the highest where the score is highest, and so on down.
pub(crate) fn in_order_of(scores: &[f64], rising: &[i32]) -> Vec<i32> {
    let mut order: Vec<usize> = (0..scores.len()).collect();
    order.sort_by(|&a, &b| scores[a].total_cmp(&scores[b]));
    let mut values = vec![0; scores.len()];
    order.into_iter().zip(rising).for_each(|(place, &value)| values[place] = value);
    values
}
