//! The plan as rows: rotations, visits, and each station's work by shift.

use std::collections::BTreeMap;

use jiff::tz::TimeZone;
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::{Minute, same_airport};

#[derive(Clone)]
pub(crate) enum Cell {
    Text(String),
    Number(f64),
}

pub(crate) struct Table {
    pub(crate) headings: Vec<&'static str>,
    pub(crate) rows: Vec<Vec<Cell>>,
}

impl Table {
    /// Adds a column with a text for each row, unless all are empty.
    pub(crate) fn with<'a>(
        mut self,
        heading: &'static str,
        texts: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let texts = Vec::from_iter(texts);
        if texts.iter().any(|cell| !cell.is_empty()) {
            self.headings.push(heading);
            let texts = texts.into_iter().chain(std::iter::repeat(""));
            self.rows.iter_mut().zip(texts).for_each(|(row, cell)| row.push(text(cell)));
        }
        self
    }

    /// Adds `handover_team` and `extra`, where any row's visit has them.
    pub(crate) fn with_teams<'a>(
        self,
        visits: impl Iterator<Item = &'a provider::StaffedVisit> + Clone,
    ) -> Self {
        let sizes = Vec::from_iter(
            visits
                .clone()
                .map(|visit| visit.handover_team.map(|size| size.to_string()).unwrap_or_default()),
        );
        self.with("handover_team", sizes.iter().map(String::as_str))
            .with("extra", visits.map(|visit| if visit.extra { "true" } else { "" }))
    }
}

pub(crate) fn text(text: &str) -> Cell {
    Cell::Text(text.to_owned())
}

pub(crate) fn flag(set: bool) -> Cell {
    text(if set { "true" } else { "" })
}

pub(crate) fn licences(heads: &BTreeMap<String, i32>) -> Cell {
    names(&Vec::from_iter(heads.iter().map(|(licence, heads)| format!("{licence}={heads}"))))
}

pub(crate) fn minute(time: Option<impl TryInto<Minute>>) -> Minute {
    time.and_then(|time| time.try_into().ok()).unwrap_or_default()
}

/// As text, since a spreadsheet's dates have no zone.
pub(crate) fn time(time: Option<impl TryInto<Minute>>) -> Cell {
    Cell::Text(minute(time).to_string())
}

/// By the station's own clock, with its offset.
pub(crate) fn local_time(
    station: &provider::StationDuty,
    time: Option<impl TryInto<Minute>>,
) -> Cell {
    let zone = TimeZone::get(&station.time_zone).unwrap_or(TimeZone::UTC);
    Cell::Text(
        minute(time).timestamp().to_zoned_datetime(zone).strftime("%Y-%m-%d %H:%M%:z").to_string(),
    )
}

/// It has the columns of flights.csv, and so can take that file's place. An open flight has no
/// tail, unless it is fixed to one.
pub(crate) fn rotations(plan: &airline::Plan) -> Table {
    let flown = (plan.routes.iter())
        .flat_map(|route| route.legs.iter().map(|leg| (Some(&route.tail), leg, &route.fleet)));
    let open = plan.open_flights.iter().map(|leg| (None, leg, &leg.fleet));
    let legs: Vec<_> = flown.chain(open).collect();
    let headings = &[
        "tail",
        "flight",
        "origin",
        "destination",
        "departure",
        "arrival",
        "fleet",
        "propagated_minutes",
        "fixed",
        "open",
    ];
    let unused = match (plan.open_flights.is_empty(), legs.iter().any(|leg| leg.1.fixed)) {
        (false, _) => 0,
        (true, true) => 1,
        (true, false) => 2,
    };
    let headings = &headings[..headings.len() - unused];
    let is_retimed = !plan.retimed.is_empty();
    let (has_ferries, has_past) =
        (legs.iter().any(|leg| leg.1.ferry), legs.iter().any(|leg| leg.1.past));
    let row = |&(flown_by, leg, fleet): &(Option<&String>, &airline::Leg, &String)| {
        let tail = flown_by.or(leg.fixed.then_some(&leg.current_tail)).map_or("", String::as_str);
        let names = [tail, &leg.flight, &leg.origin, &leg.destination].map(text);
        let rest = [
            time(leg.departure),
            time(leg.arrival),
            text(fleet),
            Cell::Number(leg.propagated_minutes),
            flag(leg.fixed),
            flag(flown_by.is_none()),
        ];
        let moved = is_retimed
            .then(|| Cell::Number(plan.retimed.get(&leg.flight).copied().unwrap_or(0).into()));
        names
            .into_iter()
            .chain(rest)
            .take(headings.len())
            .chain(moved)
            .chain(has_ferries.then(|| flag(leg.ferry)))
            .chain(has_past.then(|| flag(leg.past)))
            .chain(
                plan.holding
                    .then(|| Cell::Number(plan.held.get(&leg.flight).copied().unwrap_or(0).into())),
            )
            .collect()
    };
    Table {
        headings: headings
            .iter()
            .copied()
            .chain(is_retimed.then_some("moved_minutes"))
            .chain(has_ferries.then_some("ferry"))
            .chain(has_past.then_some("past"))
            .chain(plan.holding.then_some("held_minutes"))
            .collect(),
        rows: legs.iter().map(row).collect(),
    }
}

pub(crate) fn next_aircraft(plan: &airline::Plan) -> Table {
    let row = |aircraft: &airline::Aircraft| {
        vec![
            text(&aircraft.tail),
            text(&aircraft.fleet),
            text(&aircraft.airport),
            time(aircraft.available),
            Cell::Number(aircraft.flying_minutes.into()),
            Cell::Number(aircraft.takeoffs.into()),
            time(aircraft.last_check),
        ]
    };
    let mut table = Table {
        headings: vec![
            "tail",
            "fleet",
            "airport",
            "available",
            "flying_minutes",
            "takeoffs",
            "last_check",
        ],
        rows: plan.next_aircraft.iter().map(row).collect(),
    };
    // Check types have their counters in a table of their own.
    if plan.next_aircraft.iter().any(|aircraft| aircraft.last_check.is_none()) {
        table.headings.truncate(4);
        table.rows.iter_mut().for_each(|row| row.truncate(4));
    }
    table
}

/// Whether its visits say what they are for.
pub(crate) fn has_programme(plan: &airline::Plan) -> bool {
    plan.routes.iter().any(|route| !route.due.is_empty())
        || plan.visits.iter().any(|visit| !visit.tasks.is_empty())
}

pub(crate) fn names(names: &[String]) -> Cell {
    Cell::Text(names.join("; "))
}

pub(crate) fn visits(plan: &airline::Plan, staffing: Option<&provider::Plan>) -> Table {
    let named = has_programme(plan);
    let row = |(index, visit): (usize, &airline::PlannedVisit)| {
        let mut row = vec![
            text(&visit.tail),
            text(&visit.station),
            text(visit.after()),
            time(visit.arrival),
            time(visit.due),
            time(visit.ready),
        ];
        row.extend(staffing.and_then(|staffing| staffing.visits.get(index)).into_iter().flat_map(
            |staffed| [Cell::Number(staffed.team.into()), time(staffed.start), time(staffed.end)],
        ));
        if staffing.is_some() && visit.start.is_some() {
            row.extend([text(""), time(visit.start), time(visit.ready)]);
        }
        row.extend(
            named.then(|| [names(&visit.checks), names(&visit.tasks)]).into_iter().flatten(),
        );
        row.extend((!plan.past_visits.is_empty()).then(|| flag(visit.start.is_some())));
        row
    };
    let headings = &["tail", "station", "after", "arrival", "due", "ready", "team", "start", "end"];
    Table {
        headings: [
            &headings[..if staffing.is_some() { 9 } else { 6 }],
            if named { &["checks", "tasks"] } else { &[] },
            if plan.past_visits.is_empty() { &[] } else { &["past"] },
        ]
        .concat(),
        rows: plan.visits.iter().chain(&plan.past_visits).enumerate().map(row).collect(),
    }
    .with("provider", plan.visits.iter().chain(&plan.past_visits).map(|visit| &*visit.provider))
    .with_teams(staffing.iter().flat_map(|staffing| &staffing.visits))
}

/// A visit is listed in every shift that works on it. Times are the station's own.
pub(crate) fn work<'a>(
    plan: &provider::Plan,
    stations: impl IntoIterator<Item = &'a provider::StationDuty>,
) -> Table {
    let (mut rows, named) = (Vec::new(), plan.visits.iter().any(|visit| visit.work.is_some()));
    let (mut providers, mut customers, mut shifts) = (Vec::new(), Vec::new(), Vec::new());
    for station in stations {
        let local = |time| local_time(station, time);
        let mut here: Vec<_> = plan
            .visits
            .iter()
            .filter(|visit| {
                visit.provider == station.provider && same_airport(&visit.station, &station.station)
            })
            .collect();
        here.sort_by_key(|visit| minute(visit.start));
        for pair in station.shifts.windows(2) {
            let (from, until) = (minute(pair[0].start), minute(pair[1].start));
            for visit in &here {
                let within = |stint: &provider::Stint| {
                    (minute(stint.end).min(until) - minute(stint.start).max(from)).max(0)
                };
                let worked =
                    Vec::from_iter(visit.worked_stints().filter(|stint| within(stint) > 0));
                for alike in worked.chunk_by(|one, next| one.team == next.team) {
                    let (stint, minutes) = (alike[0], alike.iter().map(within).sum::<i32>());
                    let shift = [
                        text(&station.station),
                        local(pair[0].start),
                        Cell::Number(pair[0].workers.into()),
                    ];
                    let job = [
                        text(&visit.tail),
                        Cell::Number(stint.team.into()),
                        Cell::Number(minutes.into()),
                    ];
                    let work = visit.work.clone().unwrap_or_default();
                    let work = [
                        names(&[work.checks, work.tasks].concat()),
                        licences(&work.licences),
                        flag(work.hangar || visit.work.is_none()),
                    ];
                    providers.push(&*station.provider);
                    customers.push(&*visit.customer);
                    shifts.push(&*pair[0].name);
                    rows.push(
                        [shift, job, [visit.start, visit.end, visit.due].map(local), work]
                            [..3 + usize::from(named)]
                            .concat(),
                    );
                }
            }
        }
    }
    Table {
        headings: [
            "station",
            "shift",
            "workers",
            "tail",
            "team",
            "minutes_in_shift",
            "start",
            "end",
            "due",
            "work",
            "licences",
            "hangar",
        ][..if named { 12 } else { 9 }]
            .to_vec(),
        rows,
    }
    .with("provider", providers)
    .with("shift_name", shifts)
    .with("customer", customers)
}
