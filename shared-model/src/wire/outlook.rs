use tailpact_proto::exchange::v1 as wire;

use crate::{
    Band, FaultKind, Faults, MAX_ENQUIRIES, MAX_HORIZON_MINUTES, MAX_WORKLOAD_HOURS, Outlook, Pool,
    Quote, SLOT_MINUTES, StationOutlook, StationWork, Steering, WorkOutlook, name_key,
    proposal::MAX_LATE_MINUTES,
};

const MAX_QUOTES: usize = 1000;
const MAX_POOLS: usize = 1000;
const MAX_SLOTS: usize = (2 * MAX_HORIZON_MINUTES / SLOT_MINUTES) as usize;
/// As many as a day can have shifts.
const MOST_OVERLAPS: usize = 48;
const MAX_ROOM: f64 = 1e6;

fn quote(quote: &Quote) -> wire::Quote {
    wire::Quote {
        workload_hours: quote.workload_hours,
        window_minutes: quote.window,
        turnaround_minutes: quote.turnaround,
    }
}

impl From<&Outlook> for wire::Outlook {
    fn from(outlook: &Outlook) -> Self {
        let station = |station: &StationOutlook| wire::StationOutlook {
            station: station.station.clone(),
            quotes: station.quotes.iter().map(quote).collect(),
            start: Some(station.start.into()),
            room: station.room.clone(),
            room_ceiling: station.room_ceiling,
            ..Default::default()
        };
        Self { stations: outlook.0.iter().map(station).collect() }
    }
}

impl From<&WorkOutlook> for wire::Outlook {
    fn from(whole: &WorkOutlook) -> Self {
        let mut outlook = Self::from(&whole.outlook);
        for (station, work) in outlook.stations.iter_mut().zip(&whole.work) {
            let enquiry = |quotes: &Vec<Quote>| wire::EnquiryQuotes {
                quotes: quotes.iter().map(quote).collect(),
            };
            let pool = |Pool { licence, free, ceiling }| wire::Pool { licence, free, ceiling };
            station.enquiries = work.quotes.iter().map(enquiry).collect();
            station.pools = work.pools.iter().cloned().map(pool).collect();
        }
        for (&at, Steering { room, pace, pauses, bands }) in &whole.steering {
            let band = |&Band { ref half_hours, price, most_less, most_more }| wire::Band {
                half_hours: half_hours.iter().map(|&at| at as u32).collect(),
                price,
                most_less,
                most_more,
            };
            outlook.stations[at].steering = Some(wire::Steering {
                room: room.clone(),
                pace: pace.clone(),
                pauses: *pauses,
                bands: bands.iter().map(band).collect(),
            });
        }
        outlook
    }
}

impl TryFrom<wire::Outlook> for Outlook {
    type Error = Faults;

    fn try_from(wire: wire::Outlook) -> Result<Self, Faults> {
        WorkOutlook::try_from(wire).map(|whole| whole.outlook)
    }
}

impl TryFrom<wire::Outlook> for WorkOutlook {
    type Error = Faults;

    fn try_from(wire: wire::Outlook) -> Result<Self, Faults> {
        let (mut faults, mut whole) = (Faults::default(), Self::default());
        let answers_enquiries = wire.stations.iter().any(|station| !station.enquiries.is_empty());
        for (index, mut station) in wire.stations.into_iter().enumerate() {
            let at = format!("stations[{index}]");
            let steering = station.steering.take().map(|given| {
                read_steering(given, station.room.len(), &format!("{at}.steering"), &mut faults)
            });
            whole.steering.extend(steering.map(|steering| (index, steering)));
            whole.work.extend(answers_enquiries.then(|| read_work(&station, &at, &mut faults)));
            whole.outlook.0.push(read_station(station, &at, &mut faults));
        }
        faults.or(whole)
    }
}

fn read_station(wire: wire::StationOutlook, at: &str, faults: &mut Faults) -> StationOutlook {
    faults.name(format_args!("{at}.station"), &wire.station);
    if wire.quotes.len() > MAX_QUOTES || wire.room.len() > MAX_SLOTS {
        let message = format!("has over {MAX_QUOTES} quotes or {MAX_SLOTS} half hours");
        faults.add(FaultKind::OutOfRange, at, message);
    }
    let quotes = read_quotes(&wire.quotes, at, faults);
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

fn read_quotes(given: &[wire::Quote], at: &str, faults: &mut Faults) -> Vec<Quote> {
    let read = |(i, quote): (usize, &wire::Quote)| Quote {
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
    };
    let mut quotes = Vec::from_iter(given.iter().enumerate().take(MAX_QUOTES).map(read));
    quotes.sort_by(|a, b| {
        (a.workload_hours.total_cmp(&b.workload_hours)).then(a.window.cmp(&b.window))
    });
    quotes
}

fn read_work(wire: &wire::StationOutlook, at: &str, faults: &mut Faults) -> StationWork {
    if wire.enquiries.len() > MAX_ENQUIRIES
        || wire.pools.len() > MAX_POOLS
        || wire.enquiries.iter().any(|enquiry| enquiry.quotes.len() > MAX_QUOTES)
    {
        let message = format!(
            "has over {MAX_ENQUIRIES} enquiries, {MAX_QUOTES} quotes for one, or {MAX_POOLS} pools"
        );
        faults.add(FaultKind::OutOfRange, at, message);
        return StationWork::default();
    }
    let mut work = StationWork::default();
    for (index, enquiry) in wire.enquiries.iter().enumerate() {
        work.quotes.push(read_quotes(&enquiry.quotes, &format!("{at}.enquiries[{index}]"), faults));
    }
    for (index, pool) in wire.pools.iter().enumerate() {
        let (at, most) = (format!("{at}.pools[{index}]"), MAX_ROOM as i32);
        if pool.free.len() != wire.room.len() {
            let message =
                format!("has {} values for {} half hours", pool.free.len(), wire.room.len());
            faults.add(FaultKind::Conflict, format_args!("{at}.free"), message);
        }
        for &free in pool.free.iter().take(MAX_SLOTS) {
            faults.number(format_args!("{at}.free"), Some(free), -most..=most);
        }
        let ceiling = faults.number(format_args!("{at}.ceiling"), Some(pool.ceiling), 0..=most);
        work.pools.push(Pool {
            licence: name_key(&pool.licence).into_owned(),
            free: pool.free.clone(),
            ceiling,
        });
    }
    work
}

fn read_steering(
    given: wire::Steering,
    half_hours: usize,
    at: &str,
    faults: &mut Faults,
) -> Steering {
    let wire::Steering { room, pace, pauses, bands } = given;
    let listed: usize = bands.iter().map(|band| band.half_hours.len().max(1)).sum();
    if room.len() != half_hours
        || pace.len() != half_hours
        || half_hours > MAX_SLOTS
        || listed > MOST_OVERLAPS * half_hours
    {
        faults.add(
            FaultKind::Conflict,
            at,
            format!("does not suit the outlook's {half_hours} half hours"),
        );
        return Steering::default();
    }
    for (&room, &pace) in room.iter().zip(&pace) {
        faults.number(format_args!("{at}.room"), Some(room), -MAX_ROOM..=MAX_ROOM);
        faults.number(format_args!("{at}.pace"), Some(pace), 0.0..=1.0);
    }
    let band = |(index, band): (usize, wire::Band)| {
        let mut number = |key: &str, value: f64, most: f64| {
            faults.number(format_args!("{at}.bands[{index}].{key}"), Some(value), 0.0..=most)
        };
        Band {
            price: number("price", band.price, Band::MAX_PRICE),
            most_less: number("most_less", band.most_less, MAX_ROOM),
            most_more: number("most_more", band.most_more, MAX_ROOM),
            half_hours: band
                .half_hours
                .iter()
                .map(|&at| number("half_hours", at.into(), half_hours as f64 - 1.0) as usize)
                .collect(),
        }
    };
    Steering { room, pace, pauses, bands: bands.into_iter().enumerate().map(band).collect() }
}
