//! The propagation kernel: one connection in every scenario, lane by lane and in vector registers.

use divan::{Bencher, black_box};
use tailpact_routing::internal::{Connection, Ground, Instructions, Kernel, Rows, Tariff, Tier};
use tailpact_shared_model::{Faults, Scenarios};

const SCENARIOS: [usize; 2] = [100, 1000];

fn main() {
    divan::main();
}

#[divan::bench(args = SCENARIOS, min_time = 0.5)]
fn portable(bencher: Bencher, scenarios: usize) {
    carry(bencher, scenarios, Instructions::Portable);
}

#[divan::bench(args = SCENARIOS, min_time = 0.5)]
fn detected(bencher: Bencher, scenarios: usize) {
    carry(bencher, scenarios, Instructions::detect());
}

fn carry(bencher: Bencher, count: usize, instructions: Instructions) {
    let tiers =
        [(15, 75.0), (i32::MAX, 125.0)].map(|(up_to, per_minute)| Tier { up_to, per_minute });
    let scenarios = Scenarios::new(count, &[], "", &mut Faults::default());
    let kernel = Kernel::new(&Tariff(tiers.to_vec()), &scenarios, instructions);
    let (mut rows, mut landed) = (Rows::new(count, 2), Rows::new(count, 1));
    rows.set(0, (-20..70).cycle());
    rows.set(1, (-10..25).cycle());
    let connection = Connection {
        inbound: rows.row(0),
        ground: Ground::turn(10),
        primary: rows.row(1),
        before: rows.row(1),
    };
    bencher.bench_local(|| kernel.carry(black_box(connection), landed.row_mut(0)));
}
