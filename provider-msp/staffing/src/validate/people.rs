//! People, the shifts that they are rostered for, and their absences.

use std::collections::HashMap;

use jiff::civil::Date;
use tailpact_shared_model::{FaultKind, Faults, Money, name_key, same_airport};

use super::rosters::{date, is_day_off};
use crate::{
    case,
    people::{Person, Rostered},
    problem::Station,
};

const MAX_PEOPLE: usize = 10_000;
const MAX_LICENCES: usize = 200;
const MAX_PATTERN_DAYS: usize = 400;
const MAX_ABSENCES: usize = 2000;

/// `sound` says which of the `stations` have no fault. The others would only seem to lack shifts.
pub(super) fn read(
    given: &case::Workforce,
    stations: &mut [Station],
    sound: &[bool],
    faults: &mut Faults,
) {
    if given.people.len() > MAX_PEOPLE {
        let message = format!("there are {} people; the limit is {MAX_PEOPLE}", given.people.len());
        return faults.add(FaultKind::OutOfRange, "people", message);
    }
    let terms = Terms::of_everybody(given, faults);
    // Each with the position of their station, if that is sound.
    let (mut people, mut rows) = (Vec::<(Person, Option<usize>)>::new(), HashMap::new());
    for (row, person) in given.people.iter().enumerate() {
        let at = format!("people[{row}]");
        if faults.name(format_args!("{at}.name"), &name_key(person.name))
            && rows.insert(name_key(person.name), row).is_some()
        {
            faults.add(
                FaultKind::Duplicate,
                format_args!("{at}.name"),
                format!("{:?} is listed twice", person.name),
            );
        }
        let station =
            stations.iter().position(|known| same_airport(&known.airport, person.station));
        if faults.name(format_args!("{at}.station"), person.station)
            && station.is_none()
            && !stations.is_empty()
        {
            faults.add(
                FaultKind::Unknown,
                format_args!("{at}.station"),
                format!("{:?} is not among the stations", person.station),
            );
        }
        let station = station.filter(|&station| sound[station]);
        people.push((
            self::person(row, person, (station.map(|at| &stations[at]), terms), faults),
            station,
        ));
    }
    let find = |name: &str, field: String, faults: &mut Faults| {
        let row = rows.get(&name_key(name)).copied();
        if faults.name(&field, name) && row.is_none() && !faults.covers("people") {
            faults.add(FaultKind::Unknown, field, format!("{name:?} is not in people.csv"));
        }
        row
    };
    for (row, rostered) in given.roster.iter().enumerate() {
        let at = format!("roster[{row}]");
        let (found, date) = (
            find(rostered.name, format!("{at}.name"), faults),
            required_date(rostered.date, format!("{at}.date"), faults),
        );
        if let Some((found, date)) = found.zip(date)
            && let (person, Some(station)) = &mut people[found]
        {
            let is_priced = given.people[found]
                .overtime_per_hour
                .or(terms.per_hour)
                .or(person.contractor_per_hour)
                .is_some();
            if rostered.overtime && !is_priced {
                faults.add(FaultKind::Missing, format_args!("{at}.overtime"), NO_PRICE);
            }
            add_shift(person, &stations[*station], (rostered, date), &at, faults);
        }
    }
    for (row, absence) in given.absences.iter().enumerate() {
        let at = format!("absences[{row}]");
        if let Some(found) = find(absence.name, format!("{at}.name"), faults) {
            add_absence(&mut people[found].0, absence, &at, faults);
        }
    }
    for (index, station) in stations.iter_mut().enumerate().filter(|_| !given.people.is_empty()) {
        station.people = people
            .extract_if(.., |(_, station)| *station == Some(index))
            .map(|(person, _)| person)
            .collect();
    }
}

const NO_PRICE: &str =
    "overtime needs a price: per_hour under [overtime], or overtime_per_hour in people.csv";

#[derive(Clone, Copy)]
struct Terms {
    hours: Option<f64>,
    per_hour: Option<f64>,
    rest_hours: Option<f64>,
}

impl Terms {
    fn of_everybody(given: &case::Workforce, faults: &mut Faults) -> Self {
        let terms = Self {
            hours: given.overtime_hours,
            per_hour: given.overtime_per_hour,
            rest_hours: given.rest_hours,
        };
        if given.people.is_empty() && terms.hours.or(terms.per_hour).is_some() {
            faults.add(
                FaultKind::Conflict,
                "overtime",
                "applies to the people of people.csv, and there are none",
            );
        }
        terms.checked(
            ["overtime.hours", "overtime.per_hour", "rostering.rest_hours"].map(str::to_owned),
            faults,
        )
    }

    fn checked(self, [hours, per_hour, rest_hours]: [String; 3], faults: &mut Faults) -> Self {
        let mut within = |field, given: Option<f64>, most| {
            given.map(|_| faults.number(field, given, 0.0..=most))
        };
        Self {
            hours: within(hours, self.hours, 12.0),
            per_hour: within(per_hour, self.per_hour, Money::MAX_RATE),
            rest_hours: within(rest_hours, self.rest_hours, 24.0),
        }
    }
}

fn person(
    row: usize,
    given: &case::Person,
    (station, usual): (Option<&Station>, Terms),
    faults: &mut Faults,
) -> Person {
    let field = |key: &str| format!("people[{row}].{key}");
    for (key, count, most) in [
        ("licences", given.licences.len(), MAX_LICENCES),
        ("pattern", given.pattern.len(), MAX_PATTERN_DAYS),
    ] {
        if count > most {
            faults.add(FaultKind::OutOfRange, field(key), format!("has more than {most} items"));
        }
    }
    let licences = given.licences.iter().map(|licence| name_key(licence).into_owned());
    let licences = licences.filter(|licence| faults.name(field("licences"), licence)).collect();
    let own = Terms {
        hours: given.overtime_hours,
        per_hour: given.overtime_per_hour,
        rest_hours: given.rest_hours,
    };
    let own = own.checked(["overtime_hours", "overtime_per_hour", "rest_hours"].map(field), faults);
    let minutes = |hours: Option<f64>| (60.0 * hours.unwrap_or(0.0)).round() as i32;
    let (overtime_minutes, overtime_per_hour) =
        (minutes(own.hours.or(usual.hours)), own.per_hour.or(usual.per_hour));
    if overtime_minutes > 0 && overtime_per_hour.or(given.contractor_per_hour).is_none() {
        faults.add(
            FaultKind::Missing,
            own.hours.map_or("overtime.per_hour".to_owned(), |_| field("overtime_hours")),
            NO_PRICE,
        );
    }
    let pattern = match (given.pattern, given.pattern_start) {
        ([], "") => None,
        ([], _) => {
            faults.add(FaultKind::Missing, field("pattern"), "is required with a pattern_start");
            None
        }
        // A cycle of one day is the same from any.
        ([_], "") => Some(Date::default()),
        (_, start) => required_date(start, field("pattern_start"), faults),
    };
    let pattern = pattern.zip(station).map(|(start, station)| {
        (
            given
                .pattern
                .iter()
                .map(|name| shift(station, name, &field("pattern"), faults))
                .collect(),
            start,
        )
    });
    Person {
        row,
        name: given.name.to_owned(),
        licences,
        pattern,
        contractor_per_hour: (given.contractor_per_hour).map(|price| {
            faults.number(field("contractor_per_hour"), Some(price), 0.0..=Money::MAX_RATE)
        }),
        overtime_minutes,
        overtime_per_hour: overtime_per_hour.unwrap_or(0.0),
        rest_minutes: own
            .rest_hours
            .or(usual.rest_hours)
            .map_or(Person::USUAL_REST_MINUTES, |hours| minutes(Some(hours))),
        ..Person::default()
    }
}

/// None for a day off.
fn shift(station: &Station, name: &str, field: &str, faults: &mut Faults) -> Option<u16> {
    let found = station.calendar.shift_named(name);
    if faults.name(field, name) && found.is_none() && !is_day_off(name) {
        let (airport, names) = (&station.airport, &station.calendar.names);
        faults.add(
            FaultKind::Unknown,
            field,
            format!("{name:?} is not \"off\" or a shift at {airport:?}, which has {names:?}"),
        );
    }
    found
}

fn add_shift(
    person: &mut Person,
    station: &Station,
    (given, date): (&case::RosterRow, Date),
    at: &str,
    faults: &mut Faults,
) {
    let field = format!("{at}.shift");
    let found = shift(station, given.shift, &field, faults);
    let listed = person.days.entry(date).or_default();
    let has_shift = listed.rostered.iter().any(|other| !other.overtime);
    if given.overtime && found.is_none() {
        faults.add(FaultKind::Conflict, &field, "a day off cannot be overtime");
    } else if !given.overtime && listed.replaces_pattern && has_shift == found.is_none() {
        faults.add(
            FaultKind::Conflict,
            &field,
            format!("{:?} has both a shift and a day off on {date}", given.name),
        );
    }
    listed.replaces_pattern |= !given.overtime;
    let listed = &mut listed.rostered;
    let Some(shift) = found else { return };
    if station.calendar.on(date).iter().all(|known| known.name != Some(shift)) {
        faults.add(
            FaultKind::Conflict,
            field,
            format!("{:?} has no shift {:?} on {date}", station.airport, given.shift),
        );
    } else if listed.iter().any(|other| other.shift == shift) {
        faults.add(
            FaultKind::Duplicate,
            field,
            format!("{:?} has this shift twice on {date}", given.name),
        );
    }
    listed.push(Rostered { shift, overtime: given.overtime });
}

fn add_absence(person: &mut Person, given: &case::Absence, at: &str, faults: &mut Faults) {
    let has_dates = !given.date.is_empty() || !given.last_date.is_empty();
    if person.absent_dates.len() + person.absent_times.len() >= MAX_ABSENCES {
        faults.add(
            FaultKind::OutOfRange,
            at,
            format!("one person may have {MAX_ABSENCES} absences"),
        );
    } else if given.start.or(given.end).is_none() {
        let first = required_date(given.date, format!("{at}.date"), faults);
        let last = if given.last_date.is_empty() {
            first
        } else {
            required_date(given.last_date, format!("{at}.last_date"), faults)
        };
        if let Some((first, last)) = first.zip(last) {
            if last < first {
                faults.add(
                    FaultKind::Conflict,
                    format_args!("{at}.last_date"),
                    format!("{last} is before {first}"),
                );
            }
            person.absent_dates.push(first..=last);
        }
    } else if has_dates {
        faults.add(
            FaultKind::Conflict,
            format_args!("{at}.start"),
            "an absence has either dates, or a start and an end",
        );
    } else {
        person
            .absent_times
            .extend(faults.span(at, given.start, given.end).map(|(start, end)| start..end));
    }
}

/// The date in `text`, with a fault if it has none.
pub fn required_date(text: &str, field: String, faults: &mut Faults) -> Option<Date> {
    let found = date(text);
    if faults.name(&field, text) && found.is_none() {
        faults.add(
            FaultKind::Malformed,
            field,
            format!("{text:?} is not a date such as 2027-01-13"),
        );
    }
    found
}
