//! Written by released/make_api.py.

use serde::{Deserialize, Serialize};
use std::{fmt::Debug, hash::Hash, panic::RefUnwindSafe, panic::UnwindSafe};
use tailpact_ant_colony::{Colony, Parameters, Walk};

fn parameters_shape(it: Parameters) {
    let Parameters { alpha, beta, q0, rho, q, patience, iterations, .. } = it;
    let _: f64 = alpha;
    let _: f64 = beta;
    let _: f64 = q0;
    let _: f64 = rho;
    let _: f64 = q;
    let _: u32 = patience;
    let _: u32 = iterations;
}

fn walk_shape<A, S>(it: Walk<A, S>) {
    let Walk { arcs, solution, faults, cost } = it;
    let _: Vec<A> = arcs;
    let _: S = solution;
    let _: usize = faults;
    let _: f64 = cost;
}

fn colony_new<A: Copy + Eq + Hash>(parameters: Parameters, seed: u64) -> Colony<A> {
    Colony::new(parameters, seed)
}

fn colony_choose<A: Copy + Eq + Hash>(it: &mut Colony<A>, options: &[(A, f64)]) -> usize {
    Colony::choose(it, options)
}

fn colony_run<A: Copy + Eq + Hash, S>(
    it: &mut Colony<A>,
    best: Option<Walk<A, S>>,
    walk: impl FnMut(&mut Colony<A>) -> Option<Walk<A, S>>,
    stop: impl Fn() -> bool,
) -> (Option<Walk<A, S>>, Vec<f64>) {
    Colony::run::<S>(it, best, walk, stop)
}

fn colony_impls<A: RefUnwindSafe>(it: Colony<A>) -> impl RefUnwindSafe {
    it
}

fn colony_impls_2<A: Send>(it: Colony<A>) -> impl Send {
    it
}

fn colony_impls_3<A: Sync>(it: Colony<A>) -> impl Sync {
    it
}

fn colony_impls_4<A: Unpin>(it: Colony<A>) -> impl Unpin {
    it
}

fn colony_impls_5<A: UnwindSafe>(it: Colony<A>) -> impl UnwindSafe {
    it
}

fn parameters_impls(
    it: Parameters,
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

fn parameters_impls_2<'de>(it: Parameters) -> impl Deserialize<'de> {
    it
}

fn walk_impls<A: RefUnwindSafe, S: RefUnwindSafe>(it: Walk<A, S>) -> impl RefUnwindSafe {
    it
}

fn walk_impls_2<A: Send, S: Send>(it: Walk<A, S>) -> impl Send {
    it
}

fn walk_impls_3<A: Sync, S: Sync>(it: Walk<A, S>) -> impl Sync {
    it
}

fn walk_impls_4<A: Unpin, S: Unpin>(it: Walk<A, S>) -> impl Unpin {
    it
}

fn walk_impls_5<A: UnwindSafe, S: UnwindSafe>(it: Walk<A, S>) -> impl UnwindSafe {
    it
}
