//! Routes aircraft so that delays spread as little as possible and every aircraft gets its checks.
//!
//! Describe a [`case::Case`], turn it into a [`Problem`], and then [solve](Problem::solve) it or
//! [price](Problem::price) rotations of your own. The library reads no files and opens no sockets.
//!
//! ```
//! use tailpact_routing::{Activity, Budget, Minute, Options, Problem, case::*, filled};
//!
//! let at = |time: &str| format!("2027-01-11T{time}Z").parse::<Minute>().ok();
//! let mut case = Case::default();
//! case.settings = Some(filled!(Settings {
//!     turn_minutes: Some(30),
//!     delay_cost: vec![filled!(DelayTier { per_minute: Some(100.0) })],
//!     check: Some(filled!(CheckSettings {
//!         stations: vec!["CAI"],
//!         workload_hours: Some(50.0),
//!         standard_minutes: Some(480),
//!         max_flying_hours: Some(40.0),
//!         max_takeoffs: Some(10),
//!         max_days: Some(4.0),
//!     })),
//! }));
//! for (tail, airport) in [("A", "LXR"), ("B", "CAI")] {
//!     let (available, last_check) = (at("00:00"), at("00:00"));
//!     case.aircraft.push(filled!(Aircraft { tail, fleet: "A320", airport, available, last_check }));
//! }
//! // In one of two scenarios, the first flight is 40 minutes late.
//! for (flight, origin, destination, times, minutes) in [
//!     ("IN", "LXR", "CAI", ["06:00", "07:00"], &[0, 40]),
//!     ("OUT", "CAI", "HRG", ["07:30", "08:30"], &[0, 0]),
//! ] {
//!     let [departure, arrival] = times.map(at);
//!     let fleet = "A320";
//!     case.flights.push(filled!(Flight { flight, origin, destination, departure, arrival, fleet }));
//!     case.delays.push(filled!(FlightDelays { flight, minutes }));
//! }
//! let problem = Problem::new(&case)?;
//!
//! // The best plan gives the second flight to the aircraft that is already there.
//! let plan = problem.solve(Options::seeded(1), &Budget::default())?;
//! assert_eq!(plan.rotations["B"], [Activity::Flight("OUT".to_owned())]);
//! assert_eq!(plan.figures.cost().amount(), 0.0);
//!
//! let both = ["IN", "OUT"].map(|name| Activity::Flight(name.to_owned()));
//! let own = problem.price(&[("A".to_owned(), both.to_vec())].into())?;
//! assert_eq!(own.figures.cost().amount(), 0.5 * 40.0 * 100.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod ants;
mod bound;
pub mod case;
mod evaluation;
mod feasibility;
mod kernel;
mod model;
mod no_plan;
mod parameters;
mod plan;
mod ranking;
mod rules;
mod schedule;
mod search;
mod solution;
mod solver;
mod terms;
#[cfg(test)]
mod tests;
mod validate;

pub use model::Problem;
pub use no_plan::{NoPlan, Reason};
pub use plan::{Activity, Breaches, Figures, Plan, Rotations};
pub use tailpact_shared_model::{CostKind, Faults, Minute, Money, filled};
pub use tailpact_solver_options::{Budget, Options, Solver};

/// For the airline's own service and benchmarks, which are released together with this library.
/// Nothing that is hidden from the documentation is promised to anyone else.
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        bound::lower_bound,
        kernel::{Connection, Ground, Instructions, Kernel},
        model::*,
        ranking::{Move, rank_moves},
        search::{Effort, Found},
        solution::*,
        solver::Attempt,
        terms::*,
    };
}
