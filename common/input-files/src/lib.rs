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
mod payment_record;
mod plan_file;
mod plan_parts;
mod plan_shift;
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
pub use lists::{split_licences, split_names};
pub use output::Output;
#[doc(hidden)]
pub use payment_record::{Company, PaymentRecord};
pub use plan_file::{AirlineCosts, PlanFile, ProviderCosts};
pub use plan_parts::{PlanFerry, PlanRoute, PlanVisit};
#[doc(hidden)]
pub use plan_shift::PlanShift;
pub use reading::{InputError, Reading};
pub use settings::{Section, toml_string};
pub use starter_provider::ExpectedWork;
pub use table::{
    Column, ColumnMapping, Conventions, DateOrder, DecimalMark, Row, RuleTables, Table,
    TextEncoding, Zone,
};
pub use visits_file::{VisitRecord, VisitsFile};
