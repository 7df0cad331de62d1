//! Every value that the search was tuned with, and why it is what it is.

use std::{ops::RangeInclusive, time::Duration};

/// Annealing moves in all, and the range for each visit: many in a small case, where they are
/// cheap, and fewer as the case grows.
pub(crate) const MOVES: usize = 40_000;
pub(crate) const MOVES_FOR_A_VISIT: RangeInclusive<usize> = 150..=1500;
/// Under a time limit passes get ever longer, up to this, beyond which a fresh pass does more.
pub(crate) const LONGEST_PASS: usize = 100_000;

/// Under a time limit, the usual pass follows ones with so many times fewer moves.
pub(crate) const ROUGH_PASSES: [usize; 2] = [40, 6];
/// The first and the last temperature, against the cost of an average job. The first lets a job
/// take the next team size, and the last tells minutes of lateness apart.
pub(crate) const HOT: f64 = 0.15;
pub(crate) const COLD: f64 = 0.002;
/// Where crowding costs under one part in so many, there is little for annealing to find, and it
/// gets fewer moves, down to this share.
pub(crate) const CROWDED_ONE_IN: f64 = 20.0;
pub(crate) const FEWEST_MOVES: f64 = 0.1;
/// Jobs that are played in stints take several times as long to price, and get this share of the moves.
pub(crate) const MOVES_IN_STINTS: f64 = 0.4;
/// So few jobs have no small steps between their plans, and are annealed again, so much hotter.
pub(crate) const FEW_JOBS: usize = 4;
pub(crate) const FEW_JOBS_HEAT: f64 = 6.0;
/// How far annealing moves a start at random. Longer ways are taken by the other changes.
pub(crate) const SHIFT_MINUTES: i32 = 30;

/// A staffing is changed only to save at least this, which shows in the cents.
pub(crate) const LEAST_GAIN: f64 = 0.005;
/// Descent is repeated while it finds something, but no more often than this.
pub(crate) const MOST_DESCENTS: usize = 8;
/// The minutes by which descent tries to move a start: a few steps lead to any nearby one.
pub(crate) const NUDGES: [i32; 8] = [-32, -8, -2, -1, 1, 2, 8, 32];

/// Larger runs of jobs are cut, which keeps the cost of a move independent of the length of the case.
pub(crate) const MOST_JOBS: usize = 24;
/// With more jobs than this in one pricing, the clock is read between jobs or options, and not between moves.
pub(crate) const MANY_JOBS: usize = 100;
/// Jobs that come within this many minutes of a block are played along with it, since a late
/// landing can bring them together.
pub(crate) const REACH: i32 = 300;

/// The price of overrunning a deadline, which no saving makes up for: so many of the dearest jobs,
/// each so many minutes late, and one more for each step of minutes, to leave a slope to follow.
pub(crate) const OVERRUN_JOBS: f64 = 20.0;
pub(crate) const OVERRUN_LATE_MINUTES: f64 = 60.0;
pub(crate) const OVERRUN_STEP: f64 = 30.0;

/// Deadlines are decided exactly for up to so many jobs, in so many tries to place a team. That is about
/// a tenth of a second, and enough for most nights.
pub(crate) const EXACT_JOBS: usize = 12;
pub(crate) const EXACT_STEPS: usize = 2_000_000;
/// Otherwise their order is annealed so many times, with so many moves for each job, between these
/// temperatures in minutes of overrun.
pub(crate) const REORDER_RUNS: usize = 4;
pub(crate) const REORDER_MOVES: usize = 5000;
pub(crate) const REORDER_HEAT: [f64; 2] = [40.0, 2.0];
/// A job moves so many places in the order at most. Those further apart seldom meet.
pub(crate) const REORDER_REACH: usize = 8;
/// Where the same annealing looks for a cheaper staffing, an average job's labour counts as so many
/// minutes of overrun. More would settle on plans that overrun.
pub(crate) const JOB_IN_OVERRUN_MINUTES: f64 = 80.0;
pub(crate) const CHEAPENING_HEAT: [f64; 2] = [12.0, 1.0];
/// A refusal fails a whole proposal, so deadlines are still mended for so long after the time is up.
pub(crate) const OVERTIME: Duration = Duration::from_millis(200);
/// Once a night has had a refusal, the proposal fails anyway, and each search is so many times shorter.
pub(crate) const AFTER_A_REFUSAL: usize = 20;
/// Moves that play no scenario are quick, so there are so many for each of the usual search's.
pub(crate) const CHEAPENING_MOVES: usize = 4;

/// In a re-plan where changes have no stated price, one must still save so many minutes of lateness.
pub(crate) const RELUCTANCE_MINUTES: f64 = 0.1;
/// And a booked visit is staffed anew only to save so many.
pub(crate) const BOOKED_RELUCTANCE_MINUTES: f64 = 1.0;
/// Of two plans that cost the same, a search takes the one with fewer extras and changes of size.
pub(crate) const INTRICACY_PRICE: f64 = 0.01;

/// Where not every promise can be kept, a broken one costs a search so many minutes of lateness, so that few are
/// broken. Each minute beyond its limit of lateness counts so many times, and each beyond its ready time so many.
pub(crate) const BROKEN_PROMISE_MINUTES: f64 = 120.0;
pub(crate) const BROKEN_PROMISE_WEIGHTS: [f64; 2] = [3.0, 0.3];
/// Beside booked work, a job tries to start so long after another ends, which leaves slack for a late landing.
pub(crate) const SLACK_MINUTES: [i32; 5] = [0, 30, 90, 180, 360];

/// The search for teams of people gives up after so many seats. Real shifts take a few hundred at most.
pub(crate) const COVER_STEPS: usize = 100_000;

/// A change of roster is first mended with so many times fewer moves than the usual search's. With no roster to
/// start from, the best is then tried against its neighbours again, with the second.
pub(crate) const ROSTER_PASSES: [usize; 2] = [10, 2];
/// Of a time limit, the share that goes to choosing heads.
pub(crate) const ROSTER_TIME: f64 = 0.7;
/// Before that it is annealed as planned, with so many of those quick moves for each usual one.
pub(crate) const MOVES_AS_PLANNED: usize = 2;
/// So many changes of roster are tried side by side. It is fixed, so that a plan does not depend on the threads.
pub(crate) const ROSTERS_AT_ONCE: usize = 2;
/// Of two rosters that cost the same, a search takes the one with fewer heads and licences.
pub(crate) const LICENCE_PRICE: f64 = 0.01;
/// Quotes take one more worker in a team to cost the wages of so many hours, since others must then be found at a peak.
pub(crate) const HOURS_FOR_A_JOB: f64 = 8.0;

/// A shift's curve goes so many heads either way. It is swept so many times at most, each with that part of the usual moves.
pub(crate) const CURVE_REACH: i32 = 5;
pub(crate) const CURVE_SWEEPS: u64 = 3;
/// The trials of heads leave a plan that is nearly final, so the search after them is this many times shorter.
pub(crate) const AFTER_TRIALS: usize = 8;
/// Where a shift offers several starts, heads are sought afresh for so many of them at most.
pub(crate) const WIDEST_TIMES: usize = 4;
/// A station is on a lean roster once a proposal's work takes this share of its hours. Queues then last beyond a night.
pub(crate) const LEAN_LOAD: f64 = 0.35;
