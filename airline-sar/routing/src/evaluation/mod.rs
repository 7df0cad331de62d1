//! What a rotation costs, and what a change to a few rotations would add. Every move is priced here.
//!
//! Delay is kept as if there were no visits, and what the visits add is each route's placement. That split lets
//! most changes be turned down before anyone asks where the work would go.

mod change;
mod context;
mod corridors;
mod draft;
mod flight_rows;
mod group;
mod placement;
mod prices;
mod proposal;
mod route;
mod rule_costs;
mod sharing;
mod side;
mod waypoints;

pub(crate) use change::{Change, Verdict};
pub(crate) use context::Context;
pub(crate) use draft::{Draft, Standing};
pub(crate) use group::{Event, Group, Place};
pub(crate) use prices::{MissPrice, Prices};
pub(crate) use route::{Route, Stay};
