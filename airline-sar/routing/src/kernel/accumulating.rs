//! The paper's Eq. 2, in which slack absorbs only the last flight's own delay and never what that
//! flight inherited. A row holds how late a flight lands, then what it inherited.

use super::{Connection, Sums};
use crate::model::{Block, LANES};

pub(super) fn sums(
    rows: &Connection,
    weights: &[Block],
    bound: i16,
    written: &mut [Block],
) -> Sums {
    let (mut all, mut over) = (0, 0);
    let (ground, width) = (rows.ground, weights.len());
    // A check clears what has accumulated.
    let kept = if ground.floor < 0 { i16::MAX } else { 0 };
    for (block, weights) in weights.iter().enumerate() {
        for lane in 0..LANES {
            let passed_on =
                rows.inbound[block].0[lane].max(ground.floor).saturating_sub(ground.slack);
            let inherited = passed_on.max(rows.inbound[width + block].0[lane].min(kept));
            all += i32::from(inherited) * i32::from(weights.0[lane]);
            over += i32::from(if inherited > bound { inherited } else { 0 })
                * i32::from(weights.0[lane]);
            written[block].0[lane] = inherited.saturating_add(rows.primary[block].0[lane]);
            written[width + block].0[lane] = inherited;
        }
    }
    Sums { all, over, changed: written != rows.before }
}
