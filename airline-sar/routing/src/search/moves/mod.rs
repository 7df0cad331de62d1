//! The moves, one to a file. Each proposes a change, which `evaluation` prices.

pub(super) mod cross_exchange;
pub(super) mod detour;
pub(super) mod ferry;
mod holds;
mod itinerary;
mod labelling;
mod partition;
pub(super) mod recombine;
mod refusals;
pub(super) mod resequence;
pub(super) mod restore;
pub(super) mod shift;
pub(super) mod swap_tails;
pub(super) mod sweep;
mod switches;
#[cfg(test)]
mod tests;
pub(super) mod transfer;
mod trial;
pub(super) mod wait;

pub(super) use trial::{Dice, Trial};
