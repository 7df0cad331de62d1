//! What both companies mean by a time, an amount, a visit, a proposal and an answer.
//!
//! Messages become these types through `TryFrom`, which reports every [`Fault`] at once.

mod answer;
mod bargain;
mod choice;
mod cost_kind;
mod faults;
mod hashing;
mod money;
mod names;
mod outlook;
mod places;
mod planned_days;
mod prices;
mod proposal;
mod scenarios;
mod steering;
mod time;
#[cfg(feature = "wire")]
mod wire;
mod work;
mod work_outlook;
mod zones;

pub use answer::{Answer, Reply};
pub use choice::Choice;
pub use cost_kind::CostKind;
pub use faults::{Fault, FaultKind, Faults};
pub use money::{Money, two_decimals, two_digits};
pub use names::{airport_key, name_key, same_airport};
pub use outlook::{Outlook, Quote, SLOT_MINUTES, StationOutlook};
pub use proposal::{MAX_WORKLOAD_HOURS, Proposal, Visit};
pub use scenarios::Scenarios;
pub use time::{MAX_HORIZON_MINUTES, MINUTES_PER_DAY, Minute};
pub use work::{Enquiry, WorkOrder, WorkPackage};
#[doc(hidden)]
pub use {
    bargain::{Payment, PaymentTerms, Stake},
    hashing::mix,
    names::note_names,
    places::{jet_minutes, kilometres},
    planned_days::PlannedDays,
    prices::{Price, Prices},
    steering::{Band, Steering},
    work::{MAX_ENQUIRIES, MAX_PROVIDERS, read_licences},
    work_outlook::{Pool, StationWork, WorkOutlook},
    zones::airport_zone,
};

/// A struct literal for a `#[non_exhaustive]` type, whose other fields keep their defaults.
#[macro_export]
macro_rules! filled {
    (@value $field:ident) => {
        $field
    };
    (@value $field:ident $value:expr) => {
        $value
    };
    ($type:path { $($field:ident $(: $value:expr)?),* $(,)? }) => {{
        let mut filled = <$type>::default();
        $(filled.$field = $crate::filled!(@value $field $($value)?);)*
        filled
    }};
}
