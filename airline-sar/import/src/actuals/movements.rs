//! IATA's movement messages (MVT, AHM 780) and diversion messages (DIV, AHM 781). All their times are in UTC.
//!
//! ```text
//! MVT
//! XX237/12.AC01.CAI
//! AD0540/0552 EA0905 JED
//! ```

use std::path::{Path, PathBuf};

use jiff::tz::TimeZone;
use tailpact_input_files::Reading;
use tailpact_shared_model::{MINUTES_PER_DAY, Minute, same_airport};

use super::news::{News, Report, Scheduled, Time};
use crate::summary::{counted, some_of, tally};

/// A time with no date is the first that is less than so many minutes before the scheduled one.
const MOST_EARLY: i32 = 180;
/// A time that comes to more minutes after it has a slip in its day, or in the flight's.
const MOST_LATE: i32 = 7 * MINUTES_PER_DAY;

/// As written: `hhmm` or `ddhhmm`.
#[derive(Clone, Copy)]
struct Clock {
    day: Option<i8>,
    minutes: i32,
}

#[derive(Default)]
struct Message {
    is_diversion: bool,
    carrier: String,
    number: String,
    /// Of the month, when the flight was scheduled to leave its first airport.
    day: i8,
    tail: String,
    /// Where the movement is, or for a diversion where the flight was bound.
    airport: String,
    /// Each with its identifier, and the airport that follows it if one does.
    elements: Vec<(String, Vec<Clock>, String)>,
}

#[derive(Default)]
enum State {
    #[default]
    Between,
    Heading(Message),
    Body(Message),
}

/// Returns whether `line` begins a diversion, if it begins a message. A correction or a repeat is read like any other.
fn heading(line: &str) -> Option<bool> {
    match line.split_whitespace().filter(|word| !["COR", "PDM"].contains(word)).collect::<Vec<_>>()
        [..]
    {
        ["MVT" | "MVA"] => Some(false),
        ["DIV"] => Some(true),
        _ => None,
    }
}

/// Without the control characters that frame a telex.
fn text(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes).to_ascii_uppercase();
    text.trim_matches(|letter: char| {
        letter.is_control() || letter.is_whitespace() || letter == '\u{feff}'
    })
    .to_owned()
}

/// Whether the file holds any. One that cannot be read is left for the reader of tables to refuse.
pub(super) fn are_in(path: &Path) -> bool {
    let mut found = false;
    Reading::default().lines(path, "messages", |_, line| {
        found |= line.len() < 20 && heading(&text(line)).is_some();
        Vec::new()
    });
    found
}

/// Returns what became of every message.
pub(super) fn read(files: &[PathBuf], reading: &mut Reading, news: &mut News) -> String {
    let mut messages = Vec::new();
    for (index, path) in files.iter().enumerate() {
        let mut state = State::Between;
        reading.lines(path, &format!("messages{index}"), |_, line| {
            let fault = state.take(&text(line), &mut messages).err();
            Vec::from_iter(fault.map(|cause| ("message", cause)))
        });
        let _ = state.take("NNNN", &mut messages);
    }
    let (mut unknown, mut misdated, mut silent) = (Vec::new(), Vec::new(), 0);
    for message in &messages {
        match message.flight(news) {
            Some(_) if message.elements.is_empty() => silent += 1,
            Some((flight, _)) if !message.is_near(news.flights[flight].departure) => {
                misdated.push(message.name())
            }
            Some((flight, is_onward)) => message.tell(news, flight, is_onward),
            None => unknown.push(message.name()),
        }
    }
    let about_others = format!("About no flight of the case ({})", some_of(&unknown));
    let far_off = format!(
        "Left out, as a time is over three hours before the flight of that day, or a week after ({})",
        some_of(&misdated)
    );
    format!("Read {}.", counted(messages.len(), "message"))
        + &tally(&[
            (&about_others, unknown.len()),
            (&far_off, misdated.len()),
            ("With no time of a movement", silent),
        ])
}

impl State {
    /// Addresses, other kinds of message and supplementary information are passed over.
    fn take(&mut self, line: &str, messages: &mut Vec<Message>) -> Result<(), String> {
        let is_over =
            line.starts_with("SI") || line.starts_with('=') || line == "NNNN" || line.is_empty();
        let (begins, mut fault) = (heading(line), Ok(()));
        *self = match std::mem::take(self) {
            Self::Heading(message) if line.is_empty() => Self::Heading(message),
            Self::Heading(message) => match message.identified(line) {
                Some(message) => Self::Body(message),
                None => {
                    return Err(format!(
                        "{line:?} is not a flight, its day, a tail and an airport, such as XX237/12.AC01.CAI"
                    ));
                }
            },
            Self::Body(mut message) if begins.is_none() && !is_over => {
                fault = message.add_elements(line);
                Self::Body(message)
            }
            state => {
                if let Self::Body(message) = state {
                    messages.push(message);
                }
                begins.map_or(Self::Between, |is_diversion| {
                    Self::Heading(Message { is_diversion, ..Message::default() })
                })
            }
        };
        fault
    }
}

impl Clock {
    fn read(text: &str) -> Option<Self> {
        let number =
            text.parse::<i32>().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit()))?;
        let (day, hour, minute) = (number / 10_000, number / 100 % 100, number % 100);
        let is_dated = text.len() == 6 && (1..=31).contains(&day);
        ((is_dated || text.len() == 4) && minute < 60 && hour * 60 + minute <= MINUTES_PER_DAY)
            .then_some(Self { day: is_dated.then_some(day as i8), minutes: hour * 60 + minute })
    }

    /// The first moment from `earliest` on that it may mean.
    fn first_from(self, earliest: Minute) -> Option<Minute> {
        let midnights =
            (-1..32).map(|days| earliest.floor(MINUTES_PER_DAY) + days * MINUTES_PER_DAY);
        let dated =
            midnights.filter(|&midnight| self.day.is_none_or(|day| day_of_month(midnight) == day));
        dated.map(|midnight| midnight + self.minutes).find(|&time| time >= earliest)
    }
}

fn day_of_month(time: Minute) -> i8 {
    TimeZone::UTC.to_datetime(time.timestamp()).day()
}

impl Message {
    fn identified(self, line: &str) -> Option<Self> {
        let (flight, rest) = line.split_once('/')?;
        let [day, tail, airport] = *Vec::from_iter(rest.split('.').map(str::trim)).first_chunk()?;
        let letters = flight.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (carrier, number) = flight.split_at_checked(if letters == 3 { 3 } else { 2 })?;
        let day = day.get(..2).unwrap_or(day).parse().ok().filter(|day| (1..=31).contains(day))?;
        let [carrier, number, tail, airport] = [carrier, number, tail, airport].map(str::to_owned);
        Some(Self { carrier, number, day, tail, airport, ..self })
    }

    fn add_elements(&mut self, line: &str) -> Result<(), String> {
        const READ: [&str; 8] = ["AD", "AA", "EA", "EB", "ED", "NI", "RR", "FR"];
        let mut words = line.split_whitespace().peekable();
        while let Some((identifier, times)) = words.next().and_then(|word| word.split_at_checked(2))
        {
            if !READ.contains(&identifier)
                || !times.starts_with(|letter: char| letter.is_ascii_digit() || letter == '/')
            {
                // Another element may follow an estimated take-off, but nothing else that is passed over.
                if identifier == "EO" { continue } else { break }
            }
            let clocks = Option::<Vec<_>>::from_iter(
                times.split('/').filter(|time| !time.is_empty()).map(Clock::read),
            );
            let clocks = clocks.filter(|clocks| !clocks.is_empty());
            let clocks = clocks.ok_or_else(|| {
                format!("{identifier}{times} does not give a time such as 0540 or 120540")
            })?;
            let airport = words.next_if(|word| word.bytes().all(|byte| byte.is_ascii_alphabetic()));
            self.elements.push((identifier.to_owned(), clocks, airport.unwrap_or("").to_owned()));
        }
        Ok(())
    }

    fn name(&self) -> String {
        format!("{}{}/{:02} at {}", self.carrier, self.number, self.day, self.airport)
    }

    fn is_near(&self, departure: Minute) -> bool {
        let mut clocks = self.elements.iter().flat_map(|(_, clocks, _)| clocks);
        clocks.all(|clock| {
            clock
                .first_from(departure - MOST_EARLY)
                .is_some_and(|time| time - departure <= MOST_LATE)
        })
    }

    fn has(&self, identifiers: &[&str]) -> bool {
        self.elements.iter().any(|(identifier, ..)| identifiers.contains(&&**identifier))
    }

    fn is_about_leaving(&self) -> bool {
        !self.is_diversion && self.has(&["AD", "ED", "NI", "RR", "FR"])
    }

    /// The flight that it is about, and whether that is on its way on from a diversion.
    fn flight(&self, news: &News) -> Option<(usize, bool)> {
        let numbered = || {
            news.flights
                .iter()
                .enumerate()
                .filter(|(_, flight)| flight.is_numbered(&self.carrier, &self.number))
        };
        // A later leg keeps the day of the first, which may be the day before its own.
        let leads_to = |leg: &Scheduled, before: &Scheduled| {
            same_airport(before.destination, leg.origin)
                && (0..MINUTES_PER_DAY / 2).contains(&(leg.departure - before.arrival))
        };
        let before = |&index: &usize| {
            numbered()
                .find(|(_, other)| leads_to(&news.flights[index], other))
                .map(|(index, _)| index)
        };
        let of_its_flight = |&(index, _): &(usize, &Scheduled)| {
            let first = std::iter::successors(Some(index), before).last().unwrap_or(index);
            day_of_month(news.flights[first].departure) == self.day
        };
        let of_its_own = |(_, leg): &(usize, &Scheduled)| day_of_month(leg.departure) == self.day;
        let legs =
            Vec::from_iter(numbered().filter(of_its_flight).chain(numbered().filter(of_its_own)));
        let is_here = |airport: &str| same_airport(airport, &self.airport);
        let diverted_to =
            |index: usize| news.known(index, false).map_or("", |report| &report.diverted_to);
        let is_onward = |index: usize| news.known(index, true).is_some();
        if self.is_about_leaving() {
            let onward = legs
                .iter()
                .find(|(index, _)| is_here(diverted_to(*index)))
                .map(|(index, _)| (*index, true));
            return onward.or_else(|| {
                legs.iter().find(|(_, leg)| is_here(leg.origin)).map(|(index, _)| (*index, false))
            });
        }
        let bound_here = legs.iter().find(|(_, leg)| is_here(leg.destination));
        // A landing anywhere else ends the leg that is in the air.
        let is_airborne = |&&(index, _): &&(usize, _)| {
            let report = news.known(index, is_onward(index));
            report.is_some_and(|report| {
                report.departure.is_some() && !matches!(report.arrival, Some(Time::Actual(_)))
            })
        };
        let elsewhere = || {
            legs.iter()
                .find(|(index, _)| is_here(diverted_to(*index)))
                .or(legs.iter().find(is_airborne))
                .or(legs.first())
        };
        let &(index, _) = bound_here.or_else(elsewhere)?;
        Some((index, is_onward(index) && !is_here(diverted_to(index))))
    }

    fn tell(&self, news: &mut News, flight: usize, is_onward: bool) {
        let Scheduled { departure, origin, destination, .. } = news.flights[flight];
        let report: &mut Report = news.report(flight, is_onward);
        report.tail.clone_from(&self.tail);
        for (identifier, clocks, airport) in &self.elements {
            let left = report.departure.map_or(departure - MOST_EARLY, |time| time.minute() + 1);
            let leaves = clocks[0].first_from(departure - MOST_EARLY);
            // Of two times of a landing, the second is at the gate.
            let lands = clocks[clocks.len() - 1].first_from(left);
            let is_still_to_land = !matches!(report.arrival, Some(Time::Actual(_)));
            let lands_at = match &**identifier {
                "AD" => {
                    report.departure = leaves.map(Time::Actual);
                    continue;
                }
                "ED" | "NI" if !matches!(report.departure, Some(Time::Actual(_))) => {
                    (report.departure, report.arrival) = (leaves.map(Time::Expected), None);
                    continue;
                }
                "RR" => {
                    (report.departure, report.arrival) = (lands.map(Time::Expected), None);
                    continue;
                }
                "FR" => {
                    report.arrival = lands.map(Time::Actual);
                    origin
                }
                "AA" => {
                    report.arrival = lands.map(Time::Actual);
                    &self.airport
                }
                "EA" | "EB" if is_still_to_land => {
                    report.arrival = lands.map(Time::Expected);
                    match airport.is_empty() {
                        true => continue,
                        false => airport,
                    }
                }
                _ => continue,
            };
            report.diverted_to = if same_airport(lands_at, destination) {
                String::new()
            } else {
                lands_at.to_owned()
            };
        }
    }
}
