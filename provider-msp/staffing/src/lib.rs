//! Chooses team sizes and start times for aircraft checks whose arrivals are uncertain.
//!
//! Describe a [`case::Case`], turn it into a [`Problem`], and then [solve](Problem::solve) it for
//! some visits or [price](Problem::price) a staffing of your own. The library reads no files and
//! opens no sockets.
//!
//! ```
//! use tailpact_staffing::{case::*, *};
//!
//! let shifts = vec![filled!(Shift { start: "00:00", workers: Some(10) })];
//! let problem = Problem::new(&filled!(Case {
//!     handover_minutes: Some(0),
//!     late_cost_per_minute: Some(100.0),
//!     team_cost: [(5, 670.0), (10, 1020.0)].into(),
//!     stations: vec![filled!(Station { airport: "CAI", shifts })],
//! }))?;
//!
//! // The aircraft is due after ten hours, and lands an hour late in one of two scenarios.
//! let arrival: Minute = "2027-01-11T18:00Z".parse()?;
//! let visit = Visit {
//!     tail: "A".into(),
//!     station: "CAI".into(),
//!     arrival,
//!     due: arrival + 600,
//!     workload_hours: 50.0,
//!     landed: vec![0, 60],
//!     deadline: None,
//! };
//! let proposal = Proposal::new(vec![visit], Scenarios::new(2, &[], "", &mut Faults::default()))?;
//!
//! // Five workers would take all ten hours, so the larger team is the cheaper.
//! let plan = problem.solve(&proposal, Options::seeded(1), &Budget::default())?;
//! assert_eq!(plan.work, [Some(Work::new(10, arrival))]);
//! let own = problem.price(&proposal, &[Work::new(5, arrival)])?;
//! assert_eq!(own.costs.total().amount(), 670.0 + 0.5 * 60.0 * 100.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod book;
pub mod case;
mod commitments;
mod cover;
mod deadlines;
mod dispatch;
mod findings;
mod joint_scenarios;
mod outlook;
mod parameters;
mod payroll;
mod people;
mod plan;
mod postings;
mod pricing;
mod problem;
mod promises;
mod roster;
mod search;
mod shift_choice;
mod shift_needs;
mod staffing;
mod subproblem;
mod team;
#[cfg(test)]
mod tests;
mod timetable;
mod validate;

pub use plan::{Plan, Work};
pub use problem::Problem;
pub use staffing::Costs;
pub use tailpact_shared_model::{
    Answer, Faults, Minute, Money, Proposal, Reply, Scenarios, Visit, WorkOrder, WorkPackage,
    filled,
};
pub use tailpact_solver_options::{Budget, Options, Solver};

/// For the provider's own service and benchmarks, which are released together with this library.
/// Nothing that is hidden from the documentation is promised to anyone else.
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        book::{BookedVisit, Readiness},
        commitments::Commitment,
        dispatch::{Dispatcher, Task},
        outlook::outlook,
        payroll::{ChosenShift, Times},
        people::Person,
        postings::{Posting, Work as PostedWork},
        problem::{Station, TeamLimits},
        roster::{
            DatedShift, Duty, Presence, Roster, Stint, dated_shifts, presences, unpaused_gap,
        },
        shift_needs::{CurvePoint, ShiftNeed, shift_needs},
        staffing::{Effort, Staffing},
        subproblem::Assignment,
        team::{Makeup, TeamOption},
        timetable::{Outcome, Timetable},
        validate::{
            clock as parse_clock, date as parse_date, is_day_off, required_date,
            weekday as parse_weekday,
        },
    };
}
