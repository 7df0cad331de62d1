//! Written by released/make_api.py.

use serde::{Deserialize, Serialize};
use std::{fmt::Debug, panic::RefUnwindSafe, panic::UnwindSafe, time::Instant};
use tailpact_ant_colony::Parameters;
use tailpact_solver_options::{Budget, Options, Solver};

const _: fn(Option<Instant>) -> Budget = Budget::until;
const _: fn(Budget, fn(f64)) -> Budget = Budget::watched_by;
const _: fn(&Budget) -> Option<std::time::Duration> = Budget::remaining;
const _: fn(&Budget, f64) -> Budget = Budget::share;
const _: fn(&Budget) -> bool = Budget::cancelled;
const _: fn(&Budget) -> bool = Budget::spent;
const _: fn(&Budget) -> bool = Budget::was_cut_short;
const _: fn(&Budget) = Budget::note_cut_short;
const _: fn(&Budget, f64) = Budget::note_best;
const _: fn(&Budget) = Budget::cancel;

fn solver_shape(it: Solver) {
    match it {
        Solver::Anneal => {}
        Solver::Ants(field0) => {
            let _: Parameters = field0;
        }
        _ => {}
    }
}

fn options_shape(it: Options) {
    let Options { solver, seed, .. } = it;
    let _: Solver = solver;
    let _: u64 = seed;
}

const _: fn(u64) -> Options = Options::seeded;
const _: fn(Options, Solver) -> Options = Options::by;

fn budget_impls(
    it: Budget,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn options_impls(
    it: Options,
) -> impl Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn solver_impls(
    it: Solver,
) -> impl Clone
+ Copy
+ Debug
+ Default
+ PartialEq
+ RefUnwindSafe
+ Send
+ Serialize
+ Sync
+ Unpin
+ UnwindSafe {
    it
}

fn solver_impls_2<'de>(it: Solver) -> impl Deserialize<'de> {
    it
}
