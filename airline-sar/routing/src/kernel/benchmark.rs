//! What benches/kernel.rs times.

use std::hint::black_box;

use tailpact_shared_model::{Faults, Money, Scenarios};

use super::{Connection, Ground, Instructions, Kernel};
use crate::model::{Rows, Tariff, Tier};

/// Each call carries delay over one connection in `count` scenarios.
pub fn one_connection(count: usize, is_portable: bool) -> impl FnMut() -> Money {
    let instructions = if is_portable { Instructions::Portable } else { Instructions::detect() };
    let tiers =
        [(15, 75.0), (i32::MAX, 125.0)].map(|(up_to, per_minute)| Tier { up_to, per_minute });
    let scenarios = Scenarios::new(count, &[], "", &mut Faults::default());
    let kernel = Kernel::new(&Tariff(tiers.to_vec()), &scenarios, instructions);
    let (mut rows, mut landed) = (Rows::new(count, 2), Rows::new(count, 1));
    rows.set(0, (-20..70).cycle());
    rows.set(1, (-10..25).cycle());
    move || {
        let (inbound, primary) = (rows.row(0), rows.row(1));
        let connection = Connection { inbound, ground: Ground::turn(10), primary, before: primary };
        kernel.carry(black_box(connection), landed.row_mut(0)).cost
    }
}
