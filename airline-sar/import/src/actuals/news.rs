//! What is known of each of a case's flights, and the table that says so.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use anyhow::Result;
use tailpact_airline_case::{ACTUALS_HEADINGS, ActualCells};
use tailpact_input_files::guard_formula;
use tailpact_proto::airline::v1::Case;
use tailpact_shared_model::{Minute, name_key};

use crate::{
    folder::text::{csv, time},
    summary::{counted, some_of, tally},
};

pub(super) struct Scheduled<'a> {
    pub(super) name: &'a str,
    pub(super) origin: &'a str,
    pub(super) destination: &'a str,
    pub(super) departure: Minute,
    pub(super) arrival: Minute,
}

#[derive(Clone, Copy)]
pub(super) enum Time {
    Actual(Minute),
    Expected(Minute),
}

#[derive(Clone, Default)]
pub(super) struct Report {
    pub(super) departure: Option<Time>,
    pub(super) arrival: Option<Time>,
    pub(super) cancelled: bool,
    pub(super) diverted_to: String,
    pub(super) tail: String,
}

pub(super) struct News<'a> {
    pub(super) flights: Vec<Scheduled<'a>>,
    /// By their letters and digits.
    tails: HashMap<String, &'a str>,
    /// By a flight's position, and whether it is about the leg on from its diversion.
    reports: BTreeMap<(usize, bool), Report>,
}

impl Scheduled<'_> {
    /// Whether its name begins with that airline and number, as F9447-PHLDEN-3 does with F9 and 0447.
    pub(super) fn is_numbered(&self, carrier: &str, number: &str) -> bool {
        let digits = |text: &str| {
            let text = text.trim_start_matches([' ', '-', '0']);
            text[..text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len())]
                .to_owned()
        };
        let name = self.name.to_ascii_uppercase();
        !digits(number).is_empty()
            && digits(name.strip_prefix(carrier).unwrap_or(&name)) == digits(number)
    }
}

impl Time {
    pub(super) fn minute(self) -> Minute {
        let (Self::Actual(time) | Self::Expected(time)) = self;
        time
    }

    /// None if it is actual and had not come by `now`.
    fn known_at(self, now: Option<Minute>) -> Option<Self> {
        Some(self)
            .filter(|time| !matches!((time, now), (Self::Actual(time), Some(now)) if *time >= now))
    }
}

fn plain(tail: &str) -> String {
    name_key(tail).replace('-', "")
}

impl<'a> News<'a> {
    pub(super) fn new(case: &'a Case) -> Self {
        let minute =
            |time: Option<_>| time.and_then(|time| Minute::try_from(time).ok()).unwrap_or_default();
        let flights = case.flights.iter().map(|flight| Scheduled {
            name: &flight.flight,
            origin: &flight.origin,
            destination: &flight.destination,
            departure: minute(flight.departure),
            arrival: minute(flight.arrival),
        });
        let tails =
            case.aircraft.iter().map(|aircraft| (plain(&aircraft.tail), aircraft.tail.as_str()));
        Self { flights: flights.collect(), tails: tails.collect(), reports: BTreeMap::new() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.reports.is_empty()
    }

    pub(super) fn report(&mut self, flight: usize, is_onward: bool) -> &mut Report {
        self.reports.entry((flight, is_onward)).or_default()
    }

    pub(super) fn known(&self, flight: usize, is_onward: bool) -> Option<&Report> {
        self.reports.get(&(flight, is_onward))
    }

    fn name(&self, (flight, is_onward): (usize, bool)) -> String {
        format!("{}{}", self.flights[flight].name, if is_onward { "-onward" } else { "" })
    }

    /// actuals.csv as of `now`, with the `earlier` rows of other flights, and a few words on it.
    pub(super) fn table(
        &self,
        now: Option<Minute>,
        with_tails: bool,
        mut earlier: Vec<ActualCells>,
    ) -> Result<(Vec<u8>, String)> {
        let (mut rows, mut strangers, mut later) = (Vec::new(), BTreeSet::new(), 0);
        let (mut cancelled, mut diverted) = (0, 0);
        for (&(flight, is_onward), report) in &self.reports {
            let scheduled = &self.flights[flight];
            let [mut departure, arrival] =
                [report.departure, report.arrival].map(|time| time?.known_at(now));
            let is_yet_to_leave = report.departure.is_some() && departure.is_none();
            // A flight that is overdue is known to leave no sooner than now.
            if is_yet_to_leave && !is_onward && Some(scheduled.departure) < now {
                departure = now.map(Time::Expected);
            }
            let is_cancelled = report.cancelled && now.is_none_or(|now| scheduled.departure < now);
            if departure.is_none()
                && arrival.is_none()
                && !is_cancelled
                && (report.diverted_to.is_empty() || is_yet_to_leave)
            {
                later += 1;
                continue;
            }
            let is_estimated = matches!(departure, Some(Time::Expected(_)));
            let has_left = !is_estimated && !is_cancelled;
            let tail = Some(&report.tail).filter(|tail| with_tails && has_left && !tail.is_empty());
            let known = tail.and_then(|tail| self.tails.get(&plain(tail)));
            strangers.extend(tail.filter(|_| known.is_none()));
            let diverted_to = if has_left { &*report.diverted_to } else { "" };
            (cancelled, diverted) = (
                cancelled + usize::from(is_cancelled),
                diverted + usize::from(!diverted_to.is_empty()),
            );
            let arrival = arrival.filter(|arrival| {
                !is_yet_to_leave && departure.is_none_or(|left| left.minute() < arrival.minute())
            });
            let [departure, arrival] = [departure, arrival]
                .map(|given| given.map_or(String::new(), |given| time(given.minute())));
            let [is_cancelled, is_estimated] =
                [is_cancelled, is_estimated].map(|is_set| if is_set { "true" } else { "" });
            let name = self.name((flight, is_onward));
            rows.push(
                [
                    &name,
                    &departure,
                    &arrival,
                    is_cancelled,
                    diverted_to,
                    known.copied().unwrap_or(""),
                    is_estimated,
                ]
                .map(guard_formula),
            );
        }
        let (told, before) =
            (BTreeSet::from_iter(self.reports.keys().map(|&leg| self.name(leg))), earlier.len());
        earlier.retain(|[flight, ..]| !told.contains(flight));
        let mut words = format!("{}.", counted(rows.len(), "flight"))
            + &tally(&[
                ("Cancelled", cancelled),
                ("Diverted", diverted),
                ("Left out, as nothing was known of them by then", later),
                ("Earlier rows that are replaced", before - earlier.len()),
                ("Earlier rows of other flights, which are kept", earlier.len()),
            ]);
        if !strangers.is_empty() {
            words += &format!(
                " Tails that are not in aircraft.csv, and are left out: {}.",
                some_of(strangers)
            );
        }
        rows.extend(earlier.into_iter().map(|cells| cells.map(|cell| guard_formula(&cell))));
        Ok((csv(ACTUALS_HEADINGS, rows.into_iter())?, words))
    }
}
