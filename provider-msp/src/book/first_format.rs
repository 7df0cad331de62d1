//! The book as state schema 2 holds it: one value with every visit, and no scenarios.

use prost::Message;
use tailpact_proto::provider::v1::{Booking, StaffedVisit};
use tonic::Status;

use super::{Book, Entry, stored::Means};
use crate::message::minute;

#[derive(Message)]
pub(super) struct FirstFormat {
    #[prost(message, repeated, tag = "1")]
    bookings: Vec<Booking>,
    #[prost(message, repeated, tag = "2")]
    ended: Vec<Booking>,
}

impl TryFrom<FirstFormat> for Book {
    type Error = Status;

    fn try_from(FirstFormat { bookings, ended }: FirstFormat) -> Result<Self, Status> {
        let mut book = Self { ended, is_in_first_format: !bookings.is_empty(), ..Self::default() };
        for mut booking in bookings {
            let entries = std::mem::take(&mut booking.visits).into_iter().map(entry).collect();
            book.add(booking, String::new(), entries)?;
        }
        Ok(book)
    }
}

/// It lands on time, has as much work as its team does in its time, and was promised its mean ready time.
fn entry(mut visit: StaffedVisit) -> Entry {
    let [arrival, due, start, end, ready] =
        [visit.arrival, visit.due, visit.start, visit.end, visit.ready.or(visit.end)]
            .map(|time| minute(time).unwrap_or_default());
    visit.workload_hours = f64::from(visit.team) * f64::from(end - start) / 60.0;
    let promised = Means {
        ready_minutes: (ready - arrival).into(),
        late_minutes: (ready - due).max(0).into(),
    };
    Entry { visit, landed: vec![0], promised, expected: Some(promised), ..Entry::default() }
}
