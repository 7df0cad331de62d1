//! The propagation kernel: one connection in every scenario, lane by lane and in vector registers.

use divan::Bencher;
use tailpact_routing::internal::one_connection;

const SCENARIOS: [usize; 2] = [100, 1000];

fn main() {
    divan::main();
}

#[divan::bench(args = SCENARIOS, min_time = 0.5)]
fn portable(bencher: Bencher, scenarios: usize) {
    bencher.bench_local(one_connection(scenarios, true));
}

#[divan::bench(args = SCENARIOS, min_time = 0.5)]
fn detected(bencher: Bencher, scenarios: usize) {
    bencher.bench_local(one_connection(scenarios, false));
}
