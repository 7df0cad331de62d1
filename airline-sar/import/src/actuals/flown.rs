//! Tables of flights as flown. A row is the case's flight with the same airports and scheduled departure.

use std::{collections::HashMap, path::PathBuf};

use anyhow::Result;
use jiff::tz::TimeZone;
use tailpact_input_files::Reading;
use tailpact_shared_model::{Minute, airport_key};

use super::{
    Actuals,
    news::{News, Report, Time},
};
use crate::{
    options::days_after,
    records::{Carriers, Operation, Records, Selection, Source},
    summary::{some_of, tally},
};

/// A row with a flight's number and airports is that flight if it was scheduled within so many minutes of it.
const RESCHEDULED: i32 = 180;

/// Returns what became of every row.
pub(super) fn read(
    args: &Actuals,
    files: &[PathBuf],
    reading: &mut Reading,
    news: &mut News,
) -> Result<String> {
    let (conventions, zones) =
        (args.tables.conventions(Source::History.table()), args.tables.airports.zones());
    let dates = || {
        news.flights
            .iter()
            .map(|flight| TimeZone::UTC.to_datetime(flight.departure.timestamp()).date())
    };
    let selection = Selection {
        source: Source::History,
        carriers: args.carrier.as_deref().map_or(Carriers::All, Carriers::Named),
        dates: days_after(dates().min().unwrap_or_default(), -1)
            ..=days_after(dates().max().unwrap_or_default(), 1),
        airport_ids: args.tables.airport_ids.as_deref(),
    };
    let records = Records::read(reading, files, (&conventions, &zones), &selection);
    conventions.require_columns_applied(reading);
    records.require_whole()?;

    let mut by_route = HashMap::<_, Vec<usize>>::new();
    for (index, flight) in news.flights.iter().enumerate() {
        by_route
            .entry([flight.origin, flight.destination].map(airport_key))
            .or_default()
            .push(index);
    }
    // The best matches come first: by number and time, then by number, then by time.
    let mut matches = Vec::new();
    for (row, operation) in records.operations.iter().enumerate() {
        let route = [&operation.origin, &operation.destination].map(|airport| airport_key(airport));
        for &index in by_route.get(&route).into_iter().flatten() {
            let (flight, carrier) = (&news.flights[index], &operation.carrier);
            let number = operation.number.strip_prefix(carrier).unwrap_or(&operation.number);
            let is_named = flight.name == operation.number || flight.is_numbered(carrier, number);
            let minutes = (flight.departure - operation.departure).abs();
            matches.extend(
                (minutes == 0 || (is_named && minutes <= RESCHEDULED))
                    .then_some((!is_named, minutes, row, index)),
            );
        }
    }
    matches.sort_unstable();
    let (mut is_used, mut silent, mut lost) =
        (vec![false; records.operations.len()], 0, Vec::new());
    let mut is_matched = vec![false; news.flights.len()];
    for (.., row, index) in matches {
        if is_used[row] || std::mem::replace(&mut is_matched[index], true) {
            continue;
        }
        is_used[row] = true;
        let (operation, report) = (&records.operations[row], report(&records.operations[row]));
        let is_lost = operation.diversion.is_some()
            && report.diverted_to.is_empty()
            && report.arrival.is_none();
        lost.extend(is_lost.then_some(news.flights[index].name));
        match report.departure.or(report.arrival).is_some()
            || report.cancelled
            || !report.diverted_to.is_empty()
        {
            true => *news.report(index, false) = report,
            false => silent += 1,
        }
    }
    let count = |flags: &[bool]| flags.iter().filter(|&&is_set| !is_set).count();
    let mut account = records.account()
        + &tally(&[
            ("Of those kept, no flight of the case", count(&is_used)),
            ("With no actual time", silent),
            ("Flights of the case with no row", count(&is_matched)),
        ]);
    if !lost.is_empty() {
        account += &format!(
            " Diverted to an airport that is not given, and taken to have gone on: {}.",
            some_of(lost)
        );
    }
    Ok(account)
}

fn report(operation: &Operation) -> Report {
    let actual = |scheduled: Minute, late: Option<i32>| {
        late.map(|minutes| Time::Actual(scheduled + minutes))
    };
    let went_on = operation.diversion.as_ref().and_then(|diversion| diversion.went_on);
    let ended_elsewhere = operation.diversion.as_ref().filter(|_| went_on.is_none());
    Report {
        departure: actual(operation.departure, operation.departure_delay),
        arrival: actual(operation.arrival, operation.arrival_delay.or(went_on)),
        cancelled: operation.cancelled,
        diverted_to: ended_elsewhere.map(|diversion| diversion.airport.clone()).unwrap_or_default(),
        tail: operation.tail.clone(),
    }
}
