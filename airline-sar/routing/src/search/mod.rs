//! The default routing search: simulated annealing on swaps between rotations.

mod anneal;
mod check_placement;
mod conflict;
mod context;
mod cooling;
mod corridors;
mod driver;
mod evaluation;
mod exchange;
mod found;
mod group;
mod incumbent;
mod moves;
mod opportunities;
mod partial;
mod penalty;
mod penalty_weights;
mod programme;
mod proposed_route;
mod route;
mod sweep;
mod waypoints;

pub(crate) use context::Context;
pub(crate) use cooling::Clock;
pub use cooling::Effort;
pub use found::Found;
pub(crate) use partial::search_partial;
