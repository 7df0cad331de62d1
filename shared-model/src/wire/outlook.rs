use tailpact_proto::exchange::v1 as wire;

use crate::{
    FaultKind, Faults, MAX_HORIZON_MINUTES, MAX_WORKLOAD_HOURS, Outlook, Quote, SLOT_MINUTES,
    StationOutlook, proposal::MAX_LATE_MINUTES,
};

impl From<&Outlook> for wire::Outlook {
    fn from(outlook: &Outlook) -> Self {
        let quote = |quote: &Quote| wire::Quote {
            workload_hours: quote.workload_hours,
            window_minutes: quote.window,
            turnaround_minutes: quote.turnaround,
        };
        let station = |station: &StationOutlook| wire::StationOutlook {
            station: station.station.clone(),
            quotes: station.quotes.iter().map(quote).collect(),
            start: Some(station.start.into()),
            room: station.room.clone(),
            room_ceiling: station.room_ceiling,
        };
        Self { stations: outlook.0.iter().map(station).collect() }
    }
}

impl TryFrom<wire::Outlook> for Outlook {
    type Error = Faults;

    fn try_from(wire: wire::Outlook) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        let stations = (wire.stations.into_iter().enumerate())
            .map(|(i, station)| read_station(station, &format!("stations[{i}]"), &mut faults))
            .collect();
        faults.or(Self(stations))
    }
}

fn read_station(wire: wire::StationOutlook, at: &str, faults: &mut Faults) -> StationOutlook {
    const MAX_QUOTES: usize = 1000;
    const MAX_SLOTS: usize = (2 * MAX_HORIZON_MINUTES / SLOT_MINUTES) as usize;
    const MAX_ROOM: f64 = 1e6;

    faults.name(format_args!("{at}.station"), &wire.station);
    if wire.quotes.len() > MAX_QUOTES || wire.room.len() > MAX_SLOTS {
        let message = format!("has over {MAX_QUOTES} quotes or {MAX_SLOTS} half hours");
        faults.add(FaultKind::OutOfRange, at, message);
    }
    let mut quotes: Vec<Quote> = (wire.quotes.iter().enumerate().take(MAX_QUOTES))
        .map(|(i, quote)| Quote {
            workload_hours: faults.number(
                format_args!("{at}.quotes[{i}].workload_hours"),
                Some(quote.workload_hours),
                0.01..=MAX_WORKLOAD_HOURS,
            ),
            window: faults.number(
                format_args!("{at}.quotes[{i}].window_minutes"),
                Some(quote.window_minutes),
                0..=MAX_LATE_MINUTES,
            ),
            turnaround: faults.number(
                format_args!("{at}.quotes[{i}].turnaround_minutes"),
                Some(quote.turnaround_minutes),
                1..=MAX_LATE_MINUTES,
            ),
        })
        .collect();
    quotes.sort_by(|a, b| {
        (a.workload_hours.total_cmp(&b.workload_hours)).then(a.window.cmp(&b.window))
    });
    for &room in wire.room.iter().take(MAX_SLOTS) {
        faults.number(format_args!("{at}.room"), Some(room), -MAX_ROOM..=MAX_ROOM);
    }
    let field = format!("{at}.room_ceiling");
    let room_ceiling = faults.number(field, Some(wire.room_ceiling), 0.0..=MAX_ROOM);
    let field = format!("{at}.start");
    let start = faults.time(&field, wire.start).unwrap_or_default();
    if start != start.floor(SLOT_MINUTES) {
        faults.add(FaultKind::Malformed, field, "is not on a half hour");
    }
    StationOutlook { station: wire.station, quotes, start, room: wire.room, room_ceiling }
}
