//! One row of on-time records.

use std::collections::HashSet;

use jiff::{civil::Date, tz::TimeZone};
use tailpact_airline_case::Zones;
use tailpact_input_files::{Conventions, Row, Zone};
use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

use super::{
    Operation, Records, Selection,
    clock::{self, Clock},
};

/// How exports write a hole.
const HOLES: [&str; 8] = ["", "NA", "\\N", "N/A", "#N/A", "NULL", "NaN", "-"];
/// What exports have for a tail that nobody reported.
const NO_TAIL: [&str; 2] = ["0", "000000"];
/// A bare time of day is read as the moment nearest to this long after the scheduled one, since
/// flights run many hours late and hardly ever early.
const LATE_BIAS_MINUTES: i32 = 9 * 60;

pub(super) struct RowReader<'a> {
    pub(super) conventions: &'a Conventions,
    pub(super) zones: &'a Zones,
    pub(super) selection: &'a Selection<'a>,
    pub(super) records: &'a mut Records,
    /// Causes that would be the same on thousands of rows, and have been given once.
    pub(super) said: HashSet<String>,
}

impl RowReader<'_> {
    pub(super) fn take(&mut self, row: &mut Row) {
        self.records.rows += 1;
        let carrier = filled(row, "carrier").unwrap_or("");
        if row.has("carrier") && carrier.is_empty() {
            row.fault("carrier", "is empty".to_owned());
        } else if row.has("carrier") && !(self.selection.carrier)(carrier) {
            self.records.of_other_carriers += 1;
            if !self.records.other_carriers.contains(carrier) {
                self.records.other_carriers.insert(carrier.to_owned());
            }
        } else if let Some(operation) = self.operation(row, carrier) {
            self.records.operations.push(operation);
        }
    }

    /// Nothing if the row is on another date, or has a fault.
    fn operation(&mut self, row: &mut Row, carrier: &str) -> Option<Operation> {
        let [origin, destination] = ["origin", "destination"].map(|column| {
            let airport = filled(row, column).map(str::to_ascii_uppercase);
            airport.ok_or_else(|| row.fault(column, "is empty".to_owned())).ok()
        });
        let (origin, destination) = (origin?, destination?);
        let (date, departure, arrival) = if is_bare(row.text("scheduled_departure")) {
            let date = self.date(row).filter(|&date| self.selects(date))?;
            let (departure, arrival) = self.by_clocks(row, date)?;
            (date, departure, arrival)
        } else {
            let departure = self.dated(row, "scheduled_departure", "origin")?;
            let date = Some(self.zones.clock(&origin, departure).date());
            let date = date.filter(|&date| self.selects(date))?;
            (date, departure, self.dated(row, "scheduled_arrival", "destination")?)
        };
        if !(1..=2 * MINUTES_PER_DAY).contains(&(arrival - departure)) {
            let cause = format!("must be after the departure at {departure}, by 48 hours at most");
            row.fault("scheduled_arrival", cause);
        }
        let (cancelled, diverted) = (flag(row, "cancelled"), flag(row, "diverted"));
        let (mut departure_delay, mut arrival_delay) = (None, None);
        if !cancelled {
            departure_delay = minutes(row, "departure_delay").or_else(|| {
                self.delay(row, ["actual_departure", "origin"], departure, LATE_BIAS_MINUTES)
            });
        }
        if !cancelled && !diverted {
            let likely = departure_delay.unwrap_or(LATE_BIAS_MINUTES);
            arrival_delay = minutes(row, "arrival_delay")
                .or_else(|| self.delay(row, ["actual_arrival", "destination"], arrival, likely));
        }
        let tail = filled(row, "tail").map(str::to_ascii_uppercase);
        // The word UNKNOWN also comes cut short, or with garbled ends.
        let is_tail = |tail: &String| !NO_TAIL.contains(&tail.as_str()) && !tail.contains("NKNO");
        Some(Operation {
            carrier: carrier.to_ascii_uppercase(),
            number: filled(row, "flight").unwrap_or("").trim_end_matches(".0").to_owned(),
            tail: tail.filter(is_tail).unwrap_or_default(),
            origin,
            destination,
            date,
            departure,
            arrival,
            cancelled,
            departure_delay,
            arrival_delay,
            late_aircraft_delay: minutes(row, "late_aircraft_delay"),
        })
    }

    fn selects(&mut self, date: Date) -> bool {
        let (first, last) = self.records.span.unwrap_or((date, date));
        self.records.span = Some((first.min(date), last.max(date)));
        let selected = self.selection.dates.contains(&date);
        self.records.on_other_dates += usize::from(!selected);
        selected
    }

    /// Year, month and day are never ambiguous, and so go before a date.
    fn date(&mut self, row: &mut Row) -> Option<Date> {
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
        } else {
            let cause =
                "is no date and time, and the header has no column date, nor year, month and day";
            self.say_once(row, "scheduled_departure", cause.to_owned())
        }
    }

    fn by_clocks(&mut self, row: &mut Row, date: Date) -> Option<(Minute, Minute)> {
        let origin = self.zone(row, "scheduled_departure", "origin");
        let destination = self.zone(row, "scheduled_departure", "destination");
        let leaves = clock(row, "scheduled_departure");
        let lands = filled(row, "scheduled_arrival").map(|_| clock(row, "scheduled_arrival"));
        let elapsed = minutes(row, "scheduled_minutes");
        let lands = lands.map_or(Some(None), |lands| lands.map(Some))?;
        let times = clock::schedule(date, (leaves?, &origin?), (lands, &destination?), elapsed);
        let Some((departure, arrival)) = times else {
            let cause = if lands.is_none() {
                "is empty"
            } else {
                "is not within 20 hours after the departure"
            };
            row.fault("scheduled_arrival", cause.to_owned());
            return None;
        };
        self.records.inconsistent += usize::from(elapsed.is_some_and(|e| e != arrival - departure));
        Some((departure, arrival))
    }

    fn delay(
        &mut self,
        row: &mut Row,
        [column, airport]: [&str; 2],
        scheduled: Minute,
        likely: i32,
    ) -> Option<i32> {
        let actual = if is_bare(filled(row, column)?) {
            clock(row, column)?.nearest(scheduled + likely, &self.zone(row, column, airport)?)
        } else {
            self.dated(row, column, airport)
        };
        Some(actual? - scheduled)
    }

    fn dated(&self, row: &mut Row, column: &str, airport: &str) -> Option<Minute> {
        let airport = row.text(airport);
        row.time(column, || self.local(airport))
    }

    /// The zone of the bare time in `column`. BTS defines its hhmm as local; hh:mm could be anything.
    fn zone(&mut self, row: &mut Row, column: &str, airport: &str) -> Option<TimeZone> {
        match &self.conventions.time_zone {
            Some(Zone::Named(zone)) => Some(zone.clone()),
            None if row.text(column).contains(':') => {
                let cause =
                    "has no time zone; set --time-zone to \"UTC\", \"local\" or an IANA name";
                self.say_once(row, column, cause.to_owned())
            }
            _ => self
                .local(row.text(airport))
                .map_or_else(|cause| self.say_once(row, airport, cause), Some),
        }
    }

    fn local(&self, airport: &str) -> Result<TimeZone, String> {
        let airport = airport.to_ascii_uppercase();
        self.zones.of(&airport).cloned().ok_or_else(|| {
            format!("the time zone of {airport:?} is not known; add --airport-zone {}=ZONE, with an IANA name", airport.escape_debug())
        })
    }

    fn say_once<T>(&mut self, row: &mut Row, column: &str, cause: String) -> Option<T> {
        if self.said.insert(cause.clone()) {
            row.fault(column, cause);
        }
        None
    }
}

fn filled<'a>(row: &Row<'a>, column: &str) -> Option<&'a str> {
    Some(row.text(column)).filter(|text| !HOLES.iter().any(|hole| text.eq_ignore_ascii_case(hole)))
}

/// Whether it is too short to hold a date as well as a time.
fn is_bare(time: &str) -> bool {
    time.len() <= "hh:mm:ss".len()
}

fn clock(row: &mut Row, column: &str) -> Option<Clock> {
    let text = row.text(column);
    let cause = || format!("{text:?} is not a time of day from 0000 to 2400");
    Clock::parse(text).ok_or_else(|| row.fault(column, cause())).ok()
}

fn minutes(row: &mut Row, column: &str) -> Option<i32> {
    const MOST: i32 = 30 * MINUTES_PER_DAY;
    filled(row, column)?;
    let minutes = row.integer(column)?;
    if !(-MOST..=MOST).contains(&minutes) {
        row.fault(column, format!("{minutes} minutes is more than 30 days"));
        return None;
    }
    Some(minutes)
}

fn flag(row: &mut Row, column: &str) -> bool {
    let text = filled(row, column).unwrap_or("0");
    let is = |words: &[&str]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    let set = is(&["1", "1.0", "1.00", "1,0", "1,00", "true", "yes", "y"]);
    if !set && !is(&["0", "0.0", "0.00", "0,0", "0,00", "false", "no", "n"]) {
        row.fault(column, format!("{text:?} is not 0, 1, yes, no, true or false"));
    }
    set
}
