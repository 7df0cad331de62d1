//! The provider's confirmed work, as rows.

use tailpact_proto::provider::v1 as provider;

use crate::tables::{Cell, Table, flag, licences, minute, names, text, time};

/// By customer, then by station and start.
pub(crate) fn book(bookings: &[provider::Booking]) -> Table {
    let mut all = Vec::from_iter(
        bookings
            .iter()
            .flat_map(|booking| booking.visits.iter().map(move |visit| (booking, visit))),
    );
    all.sort_by_key(|(booking, visit)| (&booking.customer, &visit.station, minute(visit.start)));
    let row = |(booking, visit): (&provider::Booking, &provider::StaffedVisit)| {
        let work = visit.work.clone().unwrap_or_default();
        let named = [&booking.customer, &booking.negotiation_id, &visit.station, &visit.tail]
            .map(|name| text(name));
        let needs = [
            Cell::Number(visit.team.into()),
            licences(&work.licences),
            flag(work.hangar || visit.work.is_none()),
            names(&[work.checks, work.tasks].concat()),
            text(&booking.client),
        ];
        named
            .into_iter()
            .chain([visit.start, visit.end, visit.due].map(time))
            .chain(needs)
            .collect()
    };
    let held =
        Vec::from_iter(all.iter().map(|(booking, _)| if booking.held { "true" } else { "" }));
    let visits = Vec::from_iter(all.iter().map(|&(_, visit)| visit));
    let headings =
        "customer negotiation station tail start end due team licences hangar work client";
    Table { headings: headings.split(' ').collect(), rows: all.into_iter().map(row).collect() }
        .with("held", held)
        .with_teams(visits.into_iter())
}
