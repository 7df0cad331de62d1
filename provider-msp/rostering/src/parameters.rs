//! Every value that the search was tuned with, and why it is what it is.

use std::ops::RangeInclusive;

/// Work is counted in steps of the inner loops, so that results do not depend on the machine. This is the default for
/// each day of each person, and the range of the whole: about 30 to 80 seconds of one core.
pub(crate) const WORK_FOR_A_DAY: u64 = 30_000_000;
pub(crate) const WORK: RangeInclusive<u64> = 90_000_000_000..=240_000_000_000;
/// The search also ends after so many rounds with no gain: without a time limit, and with one.
pub(crate) const FRUITLESS_ROUNDS: [usize; 2] = [30, 300];
/// Neighbourhoods in one round. They are searched side by side, on any number of threads.
pub(crate) const NEIGHBOURHOODS: usize = 4;
/// A neighbourhood grows while it takes less than one part in so many of the least default, and shrinks otherwise.
/// A few large ones do better than many small ones.
pub(crate) const NEIGHBOURHOODS_IN_ALL: u64 = 12;
pub(crate) const GROWTH: f64 = 1.6;
/// In days of people: that of the first neighbourhoods, and the least.
pub(crate) const FIRST_SIZE: f64 = 600.0;
pub(crate) const LEAST_SIZE: f64 = 30.0;

/// The days that are searched at once. The tables grow with the cube of this.
pub(crate) const WINDOW: RangeInclusive<usize> = 10..=56;
/// The first roster is built in windows that overlap by so many days, so that a run can be finished.
pub(crate) const OVERLAP: usize = 14;
/// The basis is kept as a dense inverse, so a window is cut short at so many needs.
pub(crate) const MOST_ROWS: usize = 500;

/// Minutes worked are told apart in at most so many steps. Beyond that the bound is only a guide.
pub(crate) const MOST_LEVELS: i32 = 80;
/// Partial lines that are kept for each day. One would do if no shift had a limit of its own.
pub(crate) const BEAM: usize = 6;
pub(crate) const WIDE_BEAM: usize = 24;
/// The best lines of one search that become columns.
pub(crate) const COLUMNS_AT_ONCE: usize = 3;
/// How far a shift's Lagrange multiplier moves for each shift over its limit, against the spread of the prices.
pub(crate) const MULTIPLIER_STEP: f32 = 0.02;

/// Rounds of pricing at the root of a dive, and after each fixing.
pub(crate) const ROOT_ROUNDS: usize = 60;
pub(crate) const DIVE_ROUNDS: usize = 15;
/// The share of the dearest day by which a dive may seem dearer than what it is to replace, for rounding.
pub(crate) const SLACK: f64 = 0.002;
/// One in so many of the split choices is fixed at once. They go by their shares, with this much chance added.
pub(crate) const FIXED_ONE_IN: usize = 8;
pub(crate) const FIXING_NOISE: f64 = 0.05;
/// Dives take a few dozen, so one that takes this many has met rounding errors.
pub(crate) const MOST_FIXINGS: usize = 1000;

/// Falling short of the least hours costs so many of the dearest days, and so many more for each minute. No wish or
/// need makes up for that.
pub(crate) const SHORTFALL_DAYS: f64 = 20.0;
pub(crate) const SHORTFALL_DAYS_A_MINUTE: f64 = 0.01;
