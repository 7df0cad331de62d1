//! A flight as every source gives it.

use jiff::civil::Date;
use tailpact_shared_model::Minute;

#[derive(Clone, Debug)]
pub(crate) struct Leg {
    /// Such as F9447. It may cover several legs.
    pub(crate) designator: String,
    /// Local, of the departure.
    pub(crate) date: Date,
    pub(crate) origin: String,
    pub(crate) destination: String,
    pub(crate) departure: Minute,
    pub(crate) arrival: Minute,
    pub(crate) fleet: String,
    /// Empty if it is not known.
    pub(crate) tail: String,
    /// The leg that the same aircraft flies next, if the source says.
    pub(crate) onward: Option<usize>,
}
