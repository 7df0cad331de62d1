//! The plan as rows: rotations, visits, and each station's work by shift.

use jiff::tz::TimeZone;
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::{Minute, same_airport};

#[derive(Clone)]
pub(crate) enum Cell {
    Text(String),
    Number(f64),
}

pub(crate) struct Table {
    pub(crate) headings: &'static [&'static str],
    pub(crate) rows: Vec<Vec<Cell>>,
}

fn text(text: &str) -> Cell {
    Cell::Text(text.to_owned())
}

fn minute(time: Option<impl TryInto<Minute>>) -> Minute {
    time.and_then(|time| time.try_into().ok()).unwrap_or_default()
}

/// As text, since a spreadsheet's dates have no zone.
fn time(time: Option<impl TryInto<Minute>>) -> Cell {
    Cell::Text(minute(time).to_string())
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
    let flag = |set: bool| text(if set { "true" } else { "" });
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
        names.into_iter().chain(rest).take(headings.len()).collect()
    };
    Table { headings, rows: legs.iter().map(row).collect() }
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
    Table {
        headings: &[
            "tail",
            "fleet",
            "airport",
            "available",
            "flying_minutes",
            "takeoffs",
            "last_check",
        ],
        rows: plan.next_aircraft.iter().map(row).collect(),
    }
}

pub(crate) fn visits(plan: &airline::Plan, staffing: Option<&provider::Plan>) -> Table {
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
        row
    };
    let headings = &["tail", "station", "after", "arrival", "due", "ready", "team", "start", "end"];
    Table {
        headings: if staffing.is_some() { headings } else { &headings[..6] },
        rows: plan.visits.iter().enumerate().map(row).collect(),
    }
}

/// A visit is listed in every shift that works on it. Times are the station's own.
pub(crate) fn work<'a>(
    plan: &provider::Plan,
    stations: impl IntoIterator<Item = &'a provider::StationDuty>,
) -> Table {
    let mut rows = Vec::new();
    for station in stations {
        let zone = TimeZone::get(&station.time_zone).unwrap_or(TimeZone::UTC);
        let local = |time| {
            Cell::Text(
                minute(time)
                    .timestamp()
                    .to_zoned_datetime(zone.clone())
                    .strftime("%Y-%m-%d %H:%M%:z")
                    .to_string(),
            )
        };
        let mut here: Vec<_> = plan
            .visits
            .iter()
            .filter(|visit| same_airport(&visit.station, &station.station))
            .collect();
        here.sort_by_key(|visit| minute(visit.start));
        for pair in station.shifts.windows(2) {
            let (from, until) = (minute(pair[0].start), minute(pair[1].start));
            for visit in &here {
                let minutes = minute(visit.end).min(until) - minute(visit.start).max(from);
                if minutes > 0 {
                    let shift = [
                        text(&station.station),
                        local(pair[0].start),
                        Cell::Number(pair[0].workers.into()),
                    ];
                    let job = [
                        text(&visit.tail),
                        Cell::Number(visit.team.into()),
                        Cell::Number(minutes.into()),
                    ];
                    rows.push(
                        [shift, job, [visit.start, visit.end, visit.due].map(local)].concat(),
                    );
                }
            }
        }
    }
    Table {
        headings: &[
            "station",
            "shift",
            "workers",
            "tail",
            "team",
            "minutes_in_shift",
            "start",
            "end",
            "due",
        ],
        rows,
    }
}
