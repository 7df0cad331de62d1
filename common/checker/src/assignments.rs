//! Rules on who does what: each is there and in one place, and each team is whole and has its licences.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use tailpact_proto::provider::v1::Assignment;
use tailpact_shared_model::{Minute, name_key, same_airport};

use super::{
    Findings,
    case::Provider,
    minute,
    routes::{Route, Visit},
    stations::Station,
};

/// A row, with its person's position at their station.
pub(super) struct Row<'a> {
    given: &'a Assignment,
    station: &'a Station,
    person: usize,
    start: Minute,
    end: Minute,
}

/// For a whole plan. A row names its provider where there are several.
pub(super) fn check_plan(
    providers: &[Provider],
    routes: &[Route],
    all: &[Assignment],
    findings: &mut Findings,
) {
    let is_for = |row: &Assignment, provider: &Provider| {
        providers.len() == 1 || row.provider == provider.name
    };
    for row in all.iter().filter(|row| !providers.iter().any(|provider| is_for(row, provider))) {
        findings.breach(
            "assignment",
            format!(
                "the work of {:?} on {:?} is with no provider of this plan",
                row.name, row.tail
            ),
        );
    }
    for (nth, provider) in providers.iter().enumerate() {
        let visits =
            routes.iter().flat_map(|route| &route.visits).filter(|visit| visit.provider == nth);
        let given = Vec::from_iter(all.iter().filter(|row| is_for(row, provider)));
        let rows = check(provider, visits.clone(), &given, findings);
        check_extras(&rows, visits, findings);
    }
}

/// Returns the rows whose person and times are sound.
pub(super) fn check<'a, 'r>(
    provider: &'r Provider,
    visits: impl Iterator<Item = &'a Visit<'a>>,
    given: &[&'r Assignment],
    findings: &mut Findings,
) -> Vec<Row<'r>> {
    let stations =
        provider.given.stations.iter().filter_map(|station| provider.station(&station.airport));
    let people = stations.flat_map(|station| {
        station
            .people
            .iter()
            .enumerate()
            .map(move |(at, person)| (name_key(&person.given.name), (station, at)))
    });
    let (people, mut rows) = (HashMap::<_, _>::from_iter(people), Vec::new());
    for &given in given {
        let ([start, end], name) = ([given.start, given.end].map(minute), &given.name);
        match people.get(&name_key(name)) {
            Some(_) if !(1..=30 * 1440).contains(&(end - start)) => {
                findings.breach(
                    "assignment",
                    format!(
                        "the work of {name:?} from {start} must end after that, within 30 days"
                    ),
                );
            }
            Some(&(station, person)) => rows.push(Row { given, station, person, start, end }),
            None => findings.breach("assignment", format!("{name:?} is not in people.csv")),
        }
    }
    rows.sort_by_key(|row| (&row.station.given.airport, row.person, row.start));
    for own in rows.chunk_by(|one, other| {
        (&one.station.given.airport, one.person) == (&other.station.given.airport, other.person)
    }) {
        for pair in own.windows(2).filter(|pair| pair[1].start < pair[0].end) {
            let (Row { given, start, .. }, first) = (&pair[1], &pair[0].given.tail);
            findings.breach(
                "two_places",
                format!("{:?} is on both {first:?} and {:?} at {start}", given.name, given.tail),
            );
        }
    }
    rows.iter().for_each(|row| check_presence(row, findings));
    let mut explained = vec![0; rows.len()];
    let mut by_aircraft = BTreeMap::<_, (&Station, Vec<&Visit>)>::new();
    for visit in visits {
        if let Some(station) =
            provider.station(visit.station).filter(|station| !station.people.is_empty())
        {
            let key = (visit.tail, &station.given.airport);
            by_aircraft.entry(key).or_insert((station, Vec::new())).1.push(visit);
        }
    }
    for (station, visits) in by_aircraft.into_values() {
        check_teams(&visits, station, &rows, &mut explained, findings);
    }
    let begun = provider
        .given
        .replan
        .iter()
        .flat_map(|replan| &replan.visits)
        .filter(|work| Some(minute(work.start)) < provider.now);
    let has_begun = |row: &Row| {
        begun.clone().any(|work| work.tail == row.given.tail && row.end <= minute(work.end))
    };
    for (row, _) in rows
        .iter()
        .zip(explained)
        .filter(|(row, minutes)| *minutes < row.end - row.start && !has_begun(row))
    {
        let (name, tail) = (&row.given.name, &row.given.tail);
        findings.breach("assignment", format!("{name:?} is on {tail:?} from {} to {}, but no work on it is planned for all that time", row.start, row.end));
    }
    rows
}

/// Overtime and contractors are paid for only while a visit that is `extra` is in work. They may then be on
/// another aircraft, to free somebody for it.
fn check_extras<'a>(
    rows: &[Row],
    visits: impl Iterator<Item = &'a Visit<'a>>,
    findings: &mut Findings,
) {
    let drawing = Vec::from_iter(visits.filter(|visit| visit.work.is_some_and(|work| work.extra)));
    for row in rows {
        let here =
            drawing.iter().filter(|visit| same_airport(visit.station, &row.station.given.airport));
        let paid = Vec::from_iter(
            here.filter_map(|visit| visit.work).map(|work| work.start..work.start + work.minutes),
        );
        let has_a_price =
            |&(person, price): &(usize, Option<f64>)| person == row.person && price > Some(0.0);
        let is_unpaid = |moment: &Minute| {
            !paid.iter().any(|time| time.contains(moment))
                && !row.station.is_booked(*moment)
                && row.station.shift_at(*moment).0.people.iter().any(has_a_price)
        };
        if let Some(moment) =
            (0..row.end - row.start).map(|minutes| row.start + minutes).find(is_unpaid)
        {
            let (name, tail) = (&row.given.name, &row.given.tail);
            findings.breach("extra", format!("{name:?} is on {tail:?} at {moment} as a contractor or on overtime, which the plan does not pay for: no visit that is marked extra is in work then"));
        }
    }
}

fn check_presence(row: &Row, findings: &mut Findings) {
    let mut now = row.start;
    while now < row.end {
        let (shift, next) = row.station.shift_at(now);
        if shift.is_break || shift.people.iter().all(|person| person.0 != row.person) {
            return findings.breach(
                "off_duty",
                format!(
                    "{:?} is on {:?} at {now}, but is not there to work then",
                    row.given.name, row.given.tail
                ),
            );
        }
        now = next;
    }
}

/// For one aircraft's visits, whose teams count together where one overruns into the next. Adds to each row the
/// minutes that they have `explained`.
fn check_teams(
    visits: &[&Visit],
    station: &Station,
    rows: &[Row],
    explained: &mut [i32],
    findings: &mut Findings,
) {
    let is_on_it = |row: &Row| {
        row.given.tail == visits[0].tail && row.station.given.airport == station.given.airport
    };
    let team = Vec::from_iter(rows.iter().enumerate().filter(|(_, row)| is_on_it(row)));
    let stints = Vec::from_iter(visits.iter().enumerate().flat_map(|(nth, visit)| {
        let planned = visit.work.zip(visit.as_planned(station));
        let stints = planned.and_then(|(work, job)| station.stints(&job, work.worker_minutes));
        stints.into_iter().flatten().map(move |(start, end, heads)| (start..end, heads, nth))
    }));
    let changes = team
        .iter()
        .map(|(_, row)| [row.start, row.end])
        .chain(stints.iter().map(|(time, ..)| [time.start, time.end]));
    let mut first_faults = BTreeMap::new();
    for pair in Vec::from_iter(BTreeSet::from_iter(changes.flatten())).windows(2) {
        let moment = pair[0];
        let under_way = || stints.iter().filter(|(time, ..)| time.contains(&moment));
        let Some(&(_, _, nth)) = under_way().next_back() else { continue };
        let mut at_work = BTreeSet::new();
        for (at, row) in team.iter().filter(|(_, row)| (row.start..row.end).contains(&moment)) {
            explained[*at] += pair[1] - moment;
            at_work.insert(row.person);
        }
        let (mut heads, mut licensed) = (0, BTreeMap::<&String, i32>::new());
        for &(_, size, nth) in under_way() {
            heads += size;
            visits[nth]
                .needs
                .licences
                .iter()
                .for_each(|(licence, heads)| *licensed.entry(licence).or_default() += heads);
        }
        let holders = |licence: &String| {
            at_work
                .iter()
                .filter(|&&person| station.people[person].licences.contains(licence))
                .count()
        };
        if at_work.len() as i32 != heads {
            let cause =
                format!("has {} at work at {moment}, and its team is {heads}", at_work.len());
            first_faults.entry(nth).or_insert(("team", cause));
        } else if let Some((licence, heads)) =
            licensed.iter().find(|&(licence, &heads)| (holders(licence) as i32) < heads)
        {
            first_faults.entry(nth).or_insert((
                "licences",
                format!("has fewer than {heads} with {licence:?} at {moment}"),
            ));
        }
    }
    for (nth, (rule, cause)) in first_faults {
        findings.breach(rule, format!("{} {cause}", visits[nth].name));
    }
}
