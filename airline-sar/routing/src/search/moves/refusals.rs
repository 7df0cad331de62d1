//! Remembers the swaps that were far too dear, so that they are passed over for a while. Most of what a cool
//! search is offered it has refused many times before.

use std::hint::select_unpredictable;

use tailpact_shared_model::{Minute, Money};

use crate::{
    evaluation::{Group, Place},
    parameters::sweep::{LONGEST_WAIT, WAIT_FOR_A_TEMPERATURE},
};

/// How many more times a move is passed over.
#[derive(Clone, Copy, Default)]
pub(super) struct Wait(u8);

/// Of two ground times.
#[derive(Clone, Copy, Default)]
pub(super) struct Refusal {
    /// Some bits of their hash.
    tag: u16,
    pub(super) swap: Wait,
    pub(super) exchange: Wait,
}

/// A hash table in which a new entry takes the place of an old one.
pub(super) struct Refusals(Vec<Refusal>);

impl Wait {
    /// For a move that would have `added` so much before any work was placed.
    #[inline]
    pub(super) fn after(added: Money, temperature: f64) -> Self {
        let temperatures = added.amount() / temperature - 2.0;
        Self(((WAIT_FOR_A_TEMPERATURE * temperatures) as u8).min(LONGEST_WAIT))
    }

    /// Counts one offer.
    #[inline]
    pub(super) fn is_over(&mut self) -> bool {
        let left = self.0;
        self.0 = left.saturating_sub(1);
        left == 0
    }
}

impl Refusals {
    pub(super) fn new(flights: usize) -> Self {
        // A larger table would take the processor's cache from the delays.
        Self(vec![Refusal::default(); (16 * flights).next_power_of_two().min(1 << 15)])
    }

    /// For the ground times after the legs at `places`, in either order and whichever aircraft have them.
    #[inline]
    pub(super) fn of(&mut self, group: &Group, places: [Place; 2]) -> &mut Refusal {
        let [one, other] = places.map(|place| {
            let stay = group.routes[place.route].stays[place.position];
            let [ready, leaves] =
                [stay.ready, stay.leaves].map(|time| (time - Minute::default()) as u64);
            mixed(ready << 32 ^ u64::from(stay.node) << 22 ^ leaves)
        });
        let hash = mixed(one.wrapping_add(other));
        let (index, tag) = (hash as usize & (self.0.len() - 1), (hash >> 48) as u16);
        let entry = &mut self.0[index];
        *entry =
            select_unpredictable(entry.tag == tag, *entry, Refusal { tag, ..Refusal::default() });
        entry
    }
}

/// Fibonacci hashing, with the high bits folded into the low ones.
#[inline]
fn mixed(key: u64) -> u64 {
    let product = key.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ product >> 32
}
