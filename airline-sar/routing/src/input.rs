//! What an airline states: its settings, flights, aircraft, delays and rules, and for a re-plan what has happened.
//!
//! Fields have the names, meanings and defaults of airline.toml and the tables beside it, as
//! docs/files.md and docs/rules.md give them. An empty name is one that is not given. Nothing is
//! checked until [`Case::prepare`], which lists every fault at once.

pub use crate::rules::case::*;
