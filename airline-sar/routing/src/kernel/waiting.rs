//! Delay on a leg that is held, or that a closure can keep waiting.

use tailpact_shared_model::Money;

use super::{Carried, Connection, Kernel};
use crate::model::{Block, LANES, Leg};

impl Kernel {
    /// `landed` counts from the leg's planned arrival, and the cost from its scheduled departure.
    #[inline(never)]
    pub(super) fn carry_with_waits(
        &self,
        leg: &Leg,
        connection: Connection,
        landed: &mut [Block],
    ) -> Carried {
        let carried = self.carry(connection, landed);
        let (weights, primary) = (self.weights.row(0), connection.primary);
        let meets_a_closure =
            leg.departure < self.open_from && self.may_meet_a_closure(leg, primary, landed);
        if leg.held == 0 && !meets_a_closure {
            return carried;
        }
        let mut cost = 0.0;
        for ((landed, primary), weights) in landed.iter_mut().zip(primary).zip(weights) {
            let mut late = inherited(landed, primary);
            for lane in (0..LANES).filter(|&lane| meets_a_closure && weights.0[lane] != 0) {
                let passed = self.closures.pass(leg, late[lane].into(), primary.0[lane].into());
                [late[lane], landed.0[lane]] =
                    passed.map(|minutes| minutes.min(i16::MAX.into()) as i16);
            }
            let late = late.map(|minutes| minutes.saturating_add(leg.held as i16));
            let over = |bound: i16| {
                let weighted = |lane: usize| {
                    i32::from(if late[lane] > bound { late[lane] } else { 0 })
                        * i32::from(weights.0[lane])
                };
                f64::from((0..LANES).map(weighted).sum::<i32>())
            };
            cost += self.base_rate * over(0);
            cost += self.surcharges.iter().map(|tier| tier.rate * over(tier.bound)).sum::<f64>();
        }
        let changed = if meets_a_closure { *landed != *connection.before } else { carried.changed };
        Carried { cost: Money::new(cost), changed }
    }

    fn may_meet_a_closure(&self, leg: &Leg, primary: &[Block], landed: &[Block]) -> bool {
        let closures = &self.closures;
        let ever = |airport, from| closures.touch(airport, [from, self.open_from]);
        if !ever(leg.origin, leg.departure)
            && !ever(leg.destination, leg.arrival - self.largest_gain)
        {
            return false;
        }
        let rows = || landed.iter().zip(primary);
        let leaves =
            rows().flat_map(|(landed, primary)| inherited(landed, primary)).fold(0, i16::max);
        let lands = Block::highest(&landed[..primary.len()]).max(leaves);
        closures.touch(leg.origin, [leg.departure, leg.departure + leaves.into()])
            || closures.touch(
                leg.destination,
                [leg.arrival - self.largest_gain, leg.arrival + lands.into()],
            )
    }
}

#[inline]
fn inherited(landed: &Block, primary: &Block) -> [i16; LANES] {
    std::array::from_fn(|lane| landed.0[lane].saturating_sub(primary.0[lane]))
}
