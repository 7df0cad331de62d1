//! Routes aircraft so that delays spread as little as possible and every aircraft gets its checks.
//!
//! Describe an [`input::Case`] and [prepare](input::Case::prepare) it. Then [solve](Problem::solve) it,
//! [price](Problem::price) rotations of your own, or [re-plan](Prepared::replan) as news comes in. The
//! library reads no files and opens no sockets.
//!
//! ```
//! use tailpact_routing::{Activity, Budget, Minute, Options, filled, input::*};
//!
//! let at = |time: &str| format!("2027-01-11T{time}Z").parse::<Minute>().ok();
//! let mut case = Case::default();
//! case.settings = filled!(Settings {
//!     turn_minutes: Some(30),
//!     delay_cost: vec![filled!(DelayTier { per_minute: Some(100.0) })],
//!     cancel_cost: Some(20_000.0),
//!     check: Some(filled!(CheckSettings {
//!         stations: vec!["CAI".into()],
//!         workload_hours: Some(50.0),
//!         standard_minutes: Some(480),
//!         max_flying_hours: Some(40.0),
//!         max_takeoffs: Some(10),
//!         max_days: Some(4.0),
//!     })),
//! });
//! for names in [["A", "A320", "LXR"], ["B", "A320", "CAI"]] {
//!     let ([tail, fleet, airport], available) = (names.map(String::from), at("00:00"));
//!     case.aircraft.push(filled!(Aircraft { tail, fleet, airport, available, last_check: available }));
//! }
//! // In one of two scenarios, the first flight is 40 minutes late.
//! for (names, times, minutes) in [
//!     (["IN", "LXR", "CAI", "A320"], ["06:00", "07:00"], vec![0, 40]),
//!     (["OUT", "CAI", "HRG", "A320"], ["07:30", "08:30"], vec![0, 0]),
//! ] {
//!     let [flight, origin, destination, fleet] = names.map(String::from);
//!     let [departure, arrival] = times.map(at);
//!     case.delays.push(filled!(FlightDelays { flight: flight.clone(), minutes }));
//!     case.flights.push(filled!(Flight { flight, origin, destination, departure, arrival, fleet }));
//! }
//! let prepared = case.prepare()?;
//!
//! // The best plan gives the second flight to the aircraft that is already there.
//! let plan = prepared.problem.solve(Options::seeded(1), &Budget::default())?;
//! assert_eq!(plan.rotations["B"], [Activity::Flight("OUT".to_owned())]);
//! assert_eq!(plan.figures.cost().amount(), 0.0);
//!
//! let both = ["IN", "OUT"].map(|name| Activity::Flight(name.to_owned()));
//! let by_hand = prepared.problem.price(&[("A".to_owned(), both.to_vec())].into())?;
//! assert_eq!(by_hand.figures.cost().amount(), 0.5 * 40.0 * 100.0);
//!
//! // At 06:30 B is grounded for the day, so A takes over.
//! case.replan = Some(prepared.replan(&plan, at("06:30").unwrap())?);
//! case.outages.push(filled!(Outage { tail: "B".into(), start: at("06:30"), end: at("23:00") }));
//! let mended = case.prepare()?.problem.solve(Options::seeded(1), &Budget::default())?;
//! assert_eq!(mended.rotations["A"], [Activity::Flight("OUT".to_owned())]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod ants;
mod bound;
pub mod case;
mod evaluation;
mod feasibility;
pub mod input;
mod kernel;
mod model;
mod no_plan;
mod parameters;
mod plan;
mod prepared;
mod ranking;
mod replan;
mod rows;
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
pub use plan::{Activity, Breaches, Plan, Rotations};
pub use prepared::Prepared;
pub use replan::{FlownLeg, History};
pub use solution::Figures;
pub use tailpact_shared_model::{CostKind, Faults, Minute, Money, filled};
pub use tailpact_solver_options::{Budget, Options, Solver};

/// What the airline's own service negotiates with: a solution by ids, the terms that it is searched on, and one
/// search. It is released together with this library, and promised to nobody else.
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        kernel::benchmark::one_connection,
        model::{AirportId, Item, Landing, Leg},
        search::Effort,
        solution::{PlannedVisit, Releases, Rotation, Solution, Trip},
        solver::Attempt,
        terms::{
            Booking, Crowding, Offer, Pace, PacePrices, Paces, Period, Service, Terms, WHOLE_CHECK,
        },
    };
}
