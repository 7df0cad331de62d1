//! A maintenance programme: each tail's check types and tasks.

pub(super) mod intervals;
mod items;
pub(super) mod package;
