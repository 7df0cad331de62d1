use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_shared_model::Faults;

use super::*;
use crate::model::Tier;

fn kernel(weights: &[f64], tiers: &[(i32, f64)], instructions: Instructions) -> Kernel {
    let tiers = tiers.iter().map(|&(up_to, per_minute)| Tier { up_to, per_minute });
    let scenarios = Scenarios::new(weights.len(), weights, "weights", &mut Faults::default());
    Kernel::new(&Tariff(tiers.collect()), &scenarios, instructions)
}

/// Returns the cost, whether the flight lands otherwise than `before`, and how late it lands.
fn carry(
    kernel: &Kernel,
    ground: Ground,
    [inbound, primary, before]: [&[i16]; 3],
) -> (f64, bool, Vec<i16>) {
    let mut rows = Rows::new(inbound.len(), 3);
    for (row, values) in [inbound, primary, before].into_iter().enumerate() {
        rows.set(row, values.iter().copied());
    }
    let connection =
        Connection { inbound: rows.row(0), ground, primary: rows.row(1), before: rows.row(2) };
    let mut landed = Rows::new(inbound.len(), 1);
    let carried = kernel.carry(connection, landed.row_mut(0));
    (carried.cost.amount(), carried.changed, landed.values(0).take(inbound.len()).collect())
}

const PAPER: [(i32, f64); 2] = [(15, 75.0), (i32::MAX, 125.0)];

#[test]
fn a_turn_passes_on_what_its_slack_does_not_absorb() {
    let kernel = kernel(&[1.0; 4], &PAPER, Instructions::detect());
    // With 10 minutes of slack the flight inherits 0, 0, 15 and 16 minutes.
    let rows: [&[i16]; 3] = [&[-5, 10, 25, 26], &[3, -4, 0, 1], &[3, -4, 15, 17]];
    let cost = (15.0 * 75.0 + 16.0 * 125.0) / 4.0;
    assert_eq!(carry(&kernel, Ground::turn(10), rows), (cost, false, vec![3, -4, 15, 17]));
}

#[test]
fn an_early_landing_does_not_bring_a_check_forward() {
    let kernel = kernel(&[3.0, 1.0], &PAPER, Instructions::detect());
    // The check overruns its window by 5 minutes even when the aircraft is early.
    let rows: [&[i16]; 3] = [&[-30, 20], &[0, 0], &[0, 0]];
    let cost = 0.75 * 5.0 * 75.0 + 0.25 * 25.0 * 125.0;
    assert_eq!(carry(&kernel, Ground::check(-5), rows), (cost, true, vec![5, 25]));
}

#[test]
fn each_delay_is_charged_at_its_own_tier_of_three() {
    let kernel =
        kernel(&[1.0; 3], &[(5, 3.0), (10, 30.0), (i32::MAX, 300.0)], Instructions::detect());
    let (cost, ..) = carry(&kernel, Ground::turn(0), [&[5, 10, 11], &[0; 3], &[0; 3]]);
    assert_eq!(cost, 5.0 + 100.0 + 1100.0);
}

#[test]
fn lanes_saturate() {
    let kernel = kernel(&[1.0], &PAPER, Instructions::detect());
    let (.., landed) = carry(&kernel, Ground::check(-100_000), [&[30_000], &[10_000], &[0]]);
    assert_eq!(landed, [i16::MAX]);
}

#[test]
fn the_vector_path_gives_what_the_scalar_path_does() {
    if matches!(Instructions::detect(), Instructions::Portable) {
        // Written past the test harness, which would hide it.
        let notice = b"SKIPPED: this processor has no vector path to compare\n";
        return std::io::Write::write_all(&mut std::io::stderr(), notice).unwrap();
    }
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..2000 {
        let count = rng.random_range(1..150);
        let reach = if rng.random_bool(0.8) { 60 } else { i16::MAX };
        let mut row = || (0..count).map(|_| rng.random_range(-reach..=reach)).collect::<Vec<i16>>();
        let (inbound, primary) = (row(), row());
        let weights: Vec<f64> = (0..count).map(|_| f64::from(rng.random_range(1..4))).collect();
        let slack = rng.random_range(-i32::from(reach)..i32::from(reach));
        let ground = if rng.random() { Ground::turn(slack) } else { Ground::check(slack) };
        let [scalar, vector] = [Instructions::Portable, Instructions::detect()]
            .map(|set| kernel(&weights, &PAPER, set));
        let (.., landed) = carry(&scalar, ground, [&inbound, &primary, &primary]);
        for before in [&primary, &landed] {
            let rows = [&inbound, &primary, before].map(Vec::as_slice);
            assert_eq!(carry(&vector, ground, rows), carry(&scalar, ground, rows));
        }
    }
}
