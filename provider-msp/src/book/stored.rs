//! The book, as state schema 3 holds it. These messages are the format, so their tags never change.

use std::collections::BTreeMap;

use prost::Message;
use tailpact_proto::provider::v1::{Absence, Assignment, Booking, ChosenShift, StaffedVisit};

/// The ledger's one value.
#[derive(Clone, PartialEq, Message)]
pub(super) struct Contents {
    /// Schema 2 has its bookings under this tag, so a replica of that release that still runs cannot take this for a book.
    #[prost(uint32, tag = "1")]
    pub(super) schema: u32,
    #[prost(message, repeated, tag = "2")]
    pub(super) ended: Vec<Booking>,
    #[prost(message, repeated, tag = "3")]
    pub(super) headings: Vec<Heading>,
    #[prost(int64, tag = "4")]
    pub(super) last_serial: i64,
    /// In minutes since 1970.
    #[prost(int32, optional, tag = "5")]
    pub(super) now: Option<i32>,
    #[prost(message, repeated, tag = "6")]
    pub(super) absences: Vec<Absence>,
}

/// A booking without its visits.
#[derive(Clone, PartialEq, Message)]
pub(crate) struct Heading {
    #[prost(message, required, tag = "1")]
    pub(crate) booking: Booking,
    #[prost(int64, tag = "2")]
    pub(crate) serial: i64,
    #[prost(uint32, tag = "3")]
    pub(super) visits: u32,
    /// By the day of arrival, the mark of the page that counts.
    #[prost(btree_map = "int32, fixed32", tag = "4")]
    pub(super) pages: BTreeMap<i32, u32>,
    /// The customer whose terms it got; empty for the usual ones.
    #[prost(string, tag = "5")]
    pub(crate) terms: String,
    /// For each of its dates, the heads that the last agreement on that date chose.
    #[prost(message, repeated, tag = "6")]
    pub(crate) shifts: Vec<ChosenShift>,
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct Page {
    #[prost(message, repeated, tag = "1")]
    pub(super) entries: Vec<Entry>,
}

/// A booked visit.
#[derive(Clone, PartialEq, Message)]
pub(crate) struct Entry {
    #[prost(uint32, tag = "1")]
    pub(crate) position: u32,
    /// As it is staffed now.
    #[prost(message, required, tag = "2")]
    pub(crate) visit: StaffedVisit,
    /// For each of its airline's scenarios. With no weights they are equally likely.
    #[prost(int32, repeated, tag = "3")]
    pub(crate) landed: Vec<i32>,
    #[prost(double, repeated, tag = "4")]
    pub(crate) scenario_weights: Vec<f64>,
    /// In minutes after its arrival.
    #[prost(int32, optional, tag = "5")]
    pub(crate) deadline: Option<i32>,
    /// As they were agreed. The first is none if that is not known.
    #[prost(double, optional, tag = "6")]
    pub(crate) late_cost_per_minute: Option<f64>,
    #[prost(double, tag = "7")]
    pub(crate) price: f64,
    #[prost(message, required, tag = "8")]
    pub(crate) promised: Means,
    /// As it was last played. None if it could then not be staffed.
    #[prost(message, optional, tag = "9")]
    pub(crate) expected: Option<Means>,
    #[prost(bool, tag = "10")]
    pub(crate) is_broken: bool,
    #[prost(double, tag = "11")]
    pub(crate) labour_cost: f64,
    #[prost(double, tag = "12")]
    pub(crate) extra_cost: f64,
    /// The part of that for the worker-minutes that were behind it when it was last played.
    #[prost(double, tag = "13")]
    pub(crate) past_extra_cost: f64,
    #[prost(int32, tag = "14")]
    pub(crate) past_work: i32,
    /// Who was put on it, with only a name, the times and `extra`.
    #[prost(message, repeated, tag = "15")]
    pub(crate) people: Vec<Assignment>,
}

#[derive(Clone, Copy, PartialEq, Message)]
pub(crate) struct Means {
    /// After the scheduled arrival.
    #[prost(double, tag = "1")]
    pub(crate) ready_minutes: f64,
    #[prost(double, tag = "2")]
    pub(crate) late_minutes: f64,
}
