//! Reading tables and settings, and writing results whole.
//!
//! A [`Reading`] turns files into the messages that planning tools would send, and remembers where
//! each field came from. One validator then serves files and gRPC alike, and its faults are
//! reported by file, line and field.

mod allowance;
mod earlier_plan;
mod formulas;
mod json;
mod lines;
mod lists;
mod output;
mod plan_file;
mod plan_parts;
mod reading;
mod settings;
mod source;
mod starter_provider;
mod table;
mod text;
mod visits_file;
mod work_record;

#[doc(hidden)]
pub use earlier_plan::EarlierPlan;
pub use formulas::guard_formula;
#[doc(hidden)]
pub use lists::split_names;
pub use output::Output;
pub use plan_file::{AirlineCosts, PlanFile, ProviderCosts};
pub use plan_parts::{PlanFerry, PlanRoute, PlanVisit};
pub use reading::{InputError, Reading};
pub use settings::{Section, toml_string};
pub use starter_provider::ExpectedWork;
pub use table::{
    Column, ColumnMapping, Conventions, DateOrder, DecimalMark, Row, RuleTables, Table,
    TextEncoding, Zone,
};
pub use visits_file::{VisitRecord, VisitsFile};
