//! One row of flight records.

use std::collections::HashSet;

use jiff::{civil::Date, tz::TimeZone};
use tailpact_airline_case::Zones;
use tailpact_input_files::{Conventions, Row, Zone};
use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

use super::{
    Carriers, Diversion, Operation, Records, Selection, Source,
    airports::{Airports, is_id},
    cells::{carrier_of, clock, filled, is_bare, is_cancelled, is_diverted, marks, minutes, tail},
    clock::schedule,
};
use crate::{options::days_after, summary::some_of};

/// A bare time of day is read as the moment nearest to this long after the scheduled one, since
/// flights run many hours late and hardly ever early.
const LATE_BIAS_MINUTES: i32 = 9 * 60;
const TOO_LONG: &str = "is not within 20 hours after the departure; if that is right, mark its \
                        day as in 06:30+2, or give an arrival_date";

pub(super) struct RowReader<'a> {
    pub(super) conventions: &'a Conventions,
    pub(super) zones: &'a Zones,
    pub(super) airports: Airports,
    pub(super) selection: &'a Selection<'a>,
    pub(super) records: &'a mut Records,
    /// Causes that would be the same on thousands of rows, and have been given once.
    pub(super) said: HashSet<String>,
}

/// The column of a time, and the column and the name of the airport where it is taken.
#[derive(Clone, Copy)]
struct Time<'a> {
    column: &'a str,
    airport: (&'a str, &'a str),
}

impl RowReader<'_> {
    pub(super) fn take(&mut self, row: &mut Row) {
        self.records.rows += 1;
        if self.records.rows == 1
            && self.selection.source == Source::Schedule
            && !(row.has("tail") && row.has("fleet"))
        {
            self.records.unread =
                some_of(row.unread_headings().map(|heading| format!("{heading:?}")));
        }
        let Some(carrier) = self.carrier(row) else { return };
        if !carrier.is_empty() && !self.selection.carriers.include(carrier) {
            self.records.note_other_carrier(carrier);
        } else if let Some(operation) = self.operation(row, carrier) {
            self.records.keep(operation);
        }
    }

    /// Empty if the row does not say, and need not.
    fn carrier<'a>(&mut self, row: &mut Row<'a>) -> Option<&'a str> {
        if row.has("carrier") {
            return filled(row, "carrier")
                .ok_or_else(|| row.fault("carrier", "is empty".to_owned()))
                .ok();
        } else if !matches!(self.selection.carriers, Carriers::Named(_)) {
            self.records.of_no_carrier += 1;
            return Some("");
        }
        carrier_of(row.text("flight")).or_else(|| {
            let advice = if self.selection.source == Source::Bts {
                "use import table"
            } else {
                "leave --carrier out"
            };
            let cause = format!(
                "--carrier cannot be applied, as no column names the carrier. {}, or {advice} if \
                 all rows are one airline's",
                row.how_to_name("carrier")
            );
            self.say_once(row, "", cause)
        })
    }

    /// Nothing if the row is on another date, was never scheduled, or has a fault.
    fn operation(&mut self, row: &mut Row, carrier: &str) -> Option<Operation> {
        let [origin, destination] =
            ["origin", "destination"].map(|column| self.airport(row, column));
        let (origin, destination) = (origin?, destination?);
        let [leaves, lands] = match self.selection.source {
            Source::Schedule => ["departure", "arrival"],
            Source::Bts | Source::History => ["scheduled_departure", "scheduled_arrival"],
        };
        let leaves = Time { column: leaves, airport: ("origin", &origin) };
        let lands = Time { column: lands, airport: ("destination", &destination) };
        // Such a row tells of a flight that took place all the same.
        let happened = ["status", "actual_departure", "actual_arrival"]
            .iter()
            .any(|column| filled(row, column).is_some());
        if happened && filled(row, leaves.column).is_none() {
            self.records.unscheduled += 1;
            return None;
        }
        let (date, departure, arrival) = self.scheduled(row, leaves, lands)?;
        if !(1..=2 * MINUTES_PER_DAY).contains(&(arrival - departure)) {
            row.fault(
                lands.column,
                format!("must be after the departure at {departure}, by 48 hours at most"),
            );
        }
        let elsewhere = filled(row, "diverted_to").map(|airport| self.airports.name(airport));
        let (cancelled, diverted) = (is_cancelled(row), is_diverted(row) || elsewhere.is_some());
        let (mut departure_delay, mut arrival_delay) = (None, None);
        if !cancelled {
            departure_delay = minutes(row, "departure_delay").or_else(|| {
                self.delay(
                    row,
                    Time { column: "actual_departure", ..leaves },
                    departure,
                    LATE_BIAS_MINUTES,
                )
            });
        }
        if !cancelled && !diverted {
            let likely = departure_delay.unwrap_or(LATE_BIAS_MINUTES);
            arrival_delay = minutes(row, "arrival_delay").or_else(|| {
                self.delay(row, Time { column: "actual_arrival", ..lands }, arrival, likely)
            });
        }
        // BTS tells of a diverted flight that went on to its destination in columns of their own.
        let went_on = minutes(row, "diverted_arrival_delay");
        let diverted_to = (diverted && !cancelled).then(|| elsewhere.unwrap_or_default());
        let diversion = diverted_to.map(|airport| Box::new(Diversion { airport, went_on }));
        Some(Operation {
            carrier: carrier.to_ascii_uppercase(),
            number: filled(row, "flight").unwrap_or("").trim_end_matches(".0").to_owned(),
            tail: self.records.tails.spelling(tail(row)),
            fleet: filled(row, "fleet").unwrap_or("").into(),
            origin,
            destination,
            date,
            departure,
            arrival,
            cancelled,
            departure_delay,
            arrival_delay,
            late_aircraft_delay: minutes(row, "late_aircraft_delay"),
            diversion,
        })
    }

    fn airport(&mut self, row: &mut Row, column: &str) -> Option<String> {
        let name = self.airports.name(
            filled(row, column).ok_or_else(|| row.fault(column, "is empty".to_owned())).ok()?,
        );
        if is_id(&name)
            && self.zones.of(&name).is_none()
            && self.selection.source != Source::Schedule
        {
            let cause = "is a BTS airport id; give --airport-ids a table with the columns id and \
                         airport that lists it, such as BTS's Master Coordinate table";
            return self.say_once(row, column, cause.to_owned());
        }
        Some(name)
    }

    /// The local date, the departure and the arrival.
    fn scheduled(
        &mut self,
        row: &mut Row,
        leaves: Time,
        lands: Time,
    ) -> Option<(Date, Minute, Minute)> {
        let is_marked =
            |time: Time| is_bare(row.text(time.column)) && marks(row.text(time.column)).1.is_some();
        let (leaves_later, lands_later) = (is_marked(leaves), is_marked(lands));
        let (date, departure) = if is_bare(row.text(leaves.column)) {
            let date = self.date(row, leaves.column).filter(|&date| self.selects(date))?;
            if is_bare(row.text(lands.column))
                && !leaves_later
                && !lands_later
                && filled(row, "arrival_date").is_none()
            {
                return self
                    .by_clocks(row, date, leaves, lands)
                    .map(|times| (date, times.0, times.1));
            }
            (date, self.on(row, date, leaves)?)
        } else {
            let departure = self.dated(row, leaves)?;
            (
                Some(self.zones.clock(leaves.airport.1, departure).date())
                    .filter(|&date| self.selects(date))?,
                departure,
            )
        };
        let arrival = if !is_bare(row.text(lands.column)) {
            self.dated(row, lands)?
        } else if filled(row, "arrival_date").is_some() {
            let date = row.date("arrival_date")?;
            clock(row, lands.column)?.on(date, &self.zone(row, lands)?).next()?
        } else if lands_later {
            // The mark counts from the date that the departure is written under.
            let written =
                if is_bare(row.text(leaves.column)) { date } else { row.date(leaves.column)? };
            self.on(row, written, lands)?
        } else {
            let arrival = clock(row, lands.column)?.after(departure, &self.zone(row, lands)?);
            arrival.ok_or_else(|| row.fault(lands.column, TOO_LONG.to_owned())).ok()?
        };
        Some((date, departure, arrival))
    }

    fn selects(&mut self, date: Date) -> bool {
        let (first, last) = self.records.span.unwrap_or((date, date));
        self.records.span = Some((first.min(date), last.max(date)));
        let selected = self.selection.dates.contains(&date);
        self.records.on_other_dates += usize::from(!selected);
        selected
    }

    /// Year, month and day are never ambiguous, and so go before a date.
    fn date(&mut self, row: &mut Row, time: &str) -> Option<Date> {
        let parts = ["year", "month", "day"];
        if parts.iter().all(|part| row.has(part)) {
            let [year, month, day] = parts.map(|part| row.integer(part));
            let (year, month, day) = (year?, month?, day?);
            let date = || {
                Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()
            };
            date()
                .ok_or_else(|| row.fault("day", format!("{year}-{month}-{day} is not a date")))
                .ok()
        } else if row.has("date") {
            row.date("date")
        } else if filled(row, time).is_none() {
            row.fault(time, "is empty".to_owned());
            None
        } else {
            let cause = format!(
                "is no date and time, and the header has no column date, nor year, month and day. \
                 {}",
                row.how_to_name("date")
            );
            self.say_once(row, time, cause)
        }
    }

    fn by_clocks(
        &mut self,
        row: &mut Row,
        date: Date,
        leaves: Time,
        lands: Time,
    ) -> Option<(Minute, Minute)> {
        let (origin, destination) = (
            self.zone(row, leaves),
            self.zone(
                row,
                if marks(row.text(lands.column)).2.is_some() {
                    lands
                } else {
                    Time { airport: lands.airport, ..leaves }
                },
            ),
        );
        let departure = clock(row, leaves.column);
        let arrival = filled(row, lands.column).map(|_| clock(row, lands.column));
        let elapsed = minutes(row, "scheduled_minutes");
        let arrival = arrival.map_or(Some(None), |arrival| arrival.map(Some))?;
        let Some(times) = schedule(date, (departure?, &origin?), (arrival, &destination?), elapsed)
        else {
            row.fault(
                lands.column,
                if arrival.is_none() { "is empty" } else { TOO_LONG }.to_owned(),
            );
            return None;
        };
        self.records.inconsistent +=
            usize::from(elapsed.is_some_and(|elapsed| elapsed != times.1 - times.0));
        Some(times)
    }

    fn delay(&mut self, row: &mut Row, time: Time, scheduled: Minute, likely: i32) -> Option<i32> {
        let actual = if is_bare(filled(row, time.column)?) {
            clock(row, time.column)?.nearest(scheduled + likely, &self.zone(row, time)?)
        } else {
            self.dated(row, time)
        };
        Some(actual? - scheduled)
    }

    fn on(&mut self, row: &mut Row, date: Date, time: Time) -> Option<Minute> {
        let date = days_after(date, marks(row.text(time.column)).1.unwrap_or(0));
        clock(row, time.column)?.on(date, &self.zone(row, time)?).next()
    }

    fn dated(&self, row: &mut Row, time: Time) -> Option<Minute> {
        row.rounded_time(time.column, || self.local(time.airport.1))
    }

    /// The zone of a bare time. BTS defines its hhmm as local; any other time could be anything.
    fn zone(&mut self, row: &mut Row, time: Time) -> Option<TimeZone> {
        if let Some(offset) = marks(row.text(time.column)).2 {
            return Some(TimeZone::fixed(offset));
        }
        match &self.conventions.time_zone {
            Some(Zone::Named(zone)) => Some(zone.clone()),
            None if self.selection.source == Source::Schedule
                || row.text(time.column).contains([':', 'h', 'H']) =>
            {
                let cause =
                    "has no time zone; set --time-zone to \"UTC\", \"local\" or an IANA name";
                self.say_once(row, time.column, cause.to_owned())
            }
            _ => self
                .local(time.airport.1)
                .map_or_else(|cause| self.say_once(row, time.airport.0, cause), Some),
        }
    }

    fn local(&self, airport: &str) -> Result<TimeZone, String> {
        self.zones.of(airport).cloned().ok_or_else(|| {
            format!(
                "the time zone of {airport:?} is not known; add --airport-zone {}=ZONE, with an \
                 IANA name",
                airport.escape_debug()
            )
        })
    }

    fn say_once<T>(&mut self, row: &mut Row, column: &str, cause: String) -> Option<T> {
        if self.said.insert(cause.clone()) {
            row.fault(column, cause);
        }
        None
    }
}
