//! The kernel lane by lane. It defines what the vector paths must give.

use super::{Connection, Sums};
use crate::model::{Block, LANES};

pub(super) fn sums(rows: &Connection, weights: &[Block], bound: i16, landed: &mut [Block]) -> Sums {
    let (mut all, mut over, mut differences) = (0, 0, 0);
    let ground = rows.ground;
    for (block, landed) in landed.iter_mut().enumerate() {
        let (inbound, primary) = (&rows.inbound[block].0, &rows.primary[block].0);
        let (before, weights) = (&rows.before[block].0, &weights[block].0);
        for lane in 0..LANES {
            let inherited = inbound[lane].max(ground.floor).saturating_sub(ground.slack).max(0);
            let long = if inherited > bound { inherited } else { 0 };
            all += i32::from(inherited) * i32::from(weights[lane]);
            over += i32::from(long) * i32::from(weights[lane]);
            landed.0[lane] = inherited.saturating_add(primary[lane]);
            differences |= landed.0[lane] ^ before[lane];
        }
    }
    Sums { all, over, changed: differences != 0 }
}
