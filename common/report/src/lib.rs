//! A plan for people: one self-contained web page, and tables as CSV and as a workbook.
//!
//! All of it is made from what a company's `GetPlan` returns, so one side's report cannot hold
//! anything of the other's.

mod book;
mod changes;
mod overloads;
mod page;
mod payroll;
mod programme;
mod recovery;
mod retiming;
mod sheets;
mod tables;
mod workforce;

#[doc(hidden)]
pub use changes::change_summary;
pub use overloads::overload_warning;
#[doc(hidden)]
pub use page::trim_for_page;
pub use page::{PAGE, case_name, page};
#[doc(hidden)]
pub use payroll::heads_summary;
#[doc(hidden)]
pub use recovery::{open_flights, recovery_summary};
pub use retiming::retiming_summary;
#[doc(hidden)]
pub use sheets::{add_book, add_roster, add_work};
pub use sheets::{add_next_aircraft, add_next_counters, add_next_tasks, add_tables};
#[doc(hidden)]
pub use workforce::{accounts_table, promise_line};
