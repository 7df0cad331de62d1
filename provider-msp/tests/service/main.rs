//! The provider's service by itself. The checker has the last word on every plan.

mod brute_force;
mod command;
mod rig;
