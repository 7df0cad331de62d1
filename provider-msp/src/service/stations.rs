//! The stations of a plan, with their shifts and who works on what.

use std::{
    borrow::Cow,
    collections::{BTreeSet, HashMap},
};

use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{MINUTES_PER_DAY, Minute, Visit, name_key, same_airport};
use tailpact_staffing::Problem;
use tailpact_staffing::internal::{
    DatedShift, Person, PostedWork, Posting, Roster, Station, TeamLimits, Timetable, dated_shifts,
    presences,
};

use crate::message::minute;

/// Those that have any of `visits`, from `first` to `last`.
pub(super) fn stations(
    case: &wire::Case,
    problem: &Problem,
    visits: &[wire::StaffedVisit],
    (first, last): (Minute, Minute),
) -> Vec<wire::StationDuty> {
    let of_station = |station: &Station| {
        // A station goes by the name that its visits give it.
        let name =
            &visits.iter().find(|visit| same_airport(&visit.station, &station.airport))?.station;
        let all = dated_shifts(station, first, last + MINUTES_PER_DAY);
        let [from, to] = [first, last].map(|time| all.partition_point(|shift| shift.start <= time));
        let from = all
            .iter()
            .position(|shift| shift.end > first)
            .map_or(from - 1, |open| open.min(from - 1));
        let span = all[from].start..all[to].start;
        let booked = station.booked.iter().filter(|work| {
            work.end > span.start && work.start < span.end && work.workers + work.bays > 0
        });
        let roster =
            station.pauses.then(|| Roster::of_shifts(station, first, last + MINUTES_PER_DAY));
        let parts = roster
            .iter()
            .flat_map(|roster| roster.duties.windows(2))
            .filter(|pair| span.contains(&pair[0].start));
        Some(wire::StationDuty {
            station: name.clone(),
            provider: String::new(),
            time_zone: station.zone.iana_name().unwrap_or("UTC").to_owned(),
            shifts: duties(case, station, &all[from..=to]),
            on_duty: parts
                .map(|pair| {
                    stint(
                        pair[0].start,
                        pair[1].start,
                        if pair[0].is_break { 0 } else { pair[0].heads },
                    )
                })
                .collect(),
            booked: booked
                .map(|work| wire::BookedWork {
                    station: name.clone(),
                    start: Some(work.start.into()),
                    end: Some(work.end.into()),
                    workers: Some(work.workers),
                    bays: Some(work.bays),
                })
                .collect(),
        })
    };
    problem.stations.iter().filter_map(of_station).collect()
}

fn stint(start: Minute, end: Minute, team: i32) -> wire::Stint {
    wire::Stint { start: Some(start.into()), end: Some(end.into()), team }
}

fn duties(case: &wire::Case, station: &Station, shifts: &[DatedShift]) -> Vec<wire::Duty> {
    let mut on_duty = vec![BTreeSet::new(); shifts.len()];
    for presence in presences(station, shifts).iter().filter(|presence| presence.price.is_none()) {
        on_duty[presence.shift].insert(station.people[presence.person].row);
    }
    let duty = |(dated, people): (&DatedShift, BTreeSet<usize>)| {
        let limit = |of: fn(TeamLimits) -> i32| {
            Some(of(dated.shift.teams)).filter(|&limit| limit != of(TeamLimits::NONE))
        };
        let attendee = |&row: &usize| wire::Attendee {
            name: case.people[row].name.clone(),
            licences: case.people[row].licences.clone(),
        };
        wire::Duty {
            start: Some(dated.start.into()),
            workers: if station.people.is_empty() {
                dated.shift.workers
            } else {
                people.len() as i32
            },
            min_team: limit(|teams| teams.smallest),
            max_team: limit(|teams| teams.largest),
            max_teams: limit(|teams| teams.at_once),
            name: dated
                .shift
                .name
                .map(|name| station.calendar.names[usize::from(name)].clone())
                .unwrap_or_default(),
            end: station.pauses.then(|| dated.end.into()),
            people: people.iter().map(attendee).collect(),
            breaks: dated.breaks(station).map(|pause| stint(pause.start, pause.end, 0)).collect(),
        }
    };
    shifts.iter().zip(on_duty).map(duty).collect()
}

/// Finds the shift that somebody came in for, among those that are shown of a station.
pub(super) struct Shifts<'a> {
    station: &'a Station,
    people: HashMap<Cow<'a, str>, &'a Person>,
    shown: &'a [wire::Duty],
}

impl<'a> Shifts<'a> {
    pub(super) fn new(station: &'a Station, duty: Option<&'a wire::StationDuty>) -> Self {
        let people = station.people.iter().map(|person| (name_key(&person.name), person)).collect();
        Self { station, people, shown: duty.map_or(&[], |duty| &duty.shifts) }
    }

    /// If the roster no longer has them, the last that had started.
    pub(super) fn of(&self, name: &str, start: Option<Minute>) -> u32 {
        let begun = &self.shown[..self.shown.partition_point(|shift| minute(shift.start) <= start)];
        let is_theirs = |shift: &wire::Duty| {
            let date = self
                .station
                .zone
                .to_datetime(minute(shift.start).unwrap_or_default().timestamp())
                .date();
            let mut rostered = self
                .people
                .get(&name_key(name))
                .into_iter()
                .flat_map(|person| person.shifts_on(date));
            rostered.any(|rostered| {
                Some(rostered.shift) == self.station.calendar.shift_named(&shift.name)
            })
        };
        begun.iter().rposition(is_theirs).unwrap_or(begun.len().saturating_sub(1)) as u32
    }
}

/// Of the timetable's own `visits`. Each row names its shift if its station is among `shown`.
pub(super) fn assignments(
    problem: &Problem,
    timetable: &Timetable,
    shown: &[wire::StationDuty],
    visits: &[Visit],
) -> Vec<wire::Assignment> {
    let mut rows = Vec::new();
    for (station, postings) in problem.stations.iter().zip(timetable.postings(&[])) {
        let duty = shown.iter().find(|duty| same_airport(&duty.station, &station.airport));
        let shifts = Shifts::new(station, duty);
        for Posting { person, work, start, end, is_extra } in postings {
            let tail = match work {
                PostedWork::Visit(visit) => visits.get(visit).map(|visit| visit.tail.clone()),
                PostedWork::Fixed(tail) => Some(tail).filter(|tail| !tail.is_empty()),
            };
            let name = &station.people[person].name;
            rows.extend(tail.map(|tail| wire::Assignment {
                name: name.clone(),
                tail,
                start: Some(start.into()),
                end: Some(end.into()),
                station: duty.map_or(&station.airport, |duty| &duty.station).clone(),
                extra: is_extra,
                shift: shifts.of(name, Some(start)),
                ..Default::default()
            }));
        }
    }
    rows
}
