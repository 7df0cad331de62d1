//! Cases for the library's own tests, and the tests of it as a whole.

pub(crate) mod brute_force;
pub(crate) mod cases;
pub(crate) mod generated;
mod options;
mod pricing;
pub(crate) mod programmes;
mod replanning;
mod retiming;
mod slots;
