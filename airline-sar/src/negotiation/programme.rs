//! What the airline makes of the outlook under a programme. Each kind of work has quotes of its own, and
//! draws on a station's workers, licences and bays. A visit is always due at the next departure.

use std::collections::{BTreeMap, BTreeSet};

use tailpact_routing::{
    Problem,
    internal::{AirportId, Crowding, Pace, Period, Quoted, StationPeriods, Terms, WHOLE_CHECK},
};
use tailpact_shared_model::{Enquiry, Money, Pool, StationWork, WorkOrder, WorkOutlook};

use super::{parameters::USUAL_PRICE, quotes::TurnaroundQuote, station::Station};
use crate::candidate::enquiries;

/// The kinds that the outlook says nothing of. A provider that reads no enquiries quotes the proposed workloads.
pub(super) fn unquoted(order: &WorkOrder, outlook: &WorkOutlook) -> BTreeSet<usize> {
    let is_proposed = |kind: &usize| {
        order
            .visits
            .iter()
            .any(|visit| visit.workload_hours == order.enquiries[*kind].workload_hours)
    };
    (0..order.enquiries.len())
        .filter(|kind| outlook.work.is_empty() && !is_proposed(kind))
        .collect()
}

/// The stations as they are now, with what was learnt of those that were `known`.
pub(super) fn read(
    problem: &Problem,
    order: &WorkOrder,
    outlook: &WorkOutlook,
    mut known: BTreeMap<AirportId, Station>,
) -> BTreeMap<AirportId, Station> {
    let mut stations = BTreeMap::new();
    for (index, published) in outlook.outlook.0.iter().enumerate() {
        let Some(airport) = problem.airport(&published.station) else { continue };
        let by_workload =
            |own: &Enquiry| published.quotes_for(own.workload_hours).copied().collect();
        let plain = || StationWork {
            quotes: order.enquiries.iter().map(by_workload).collect(),
            pools: Vec::new(),
        };
        let work = outlook.work.get(index).cloned().unwrap_or_else(plain);
        let (mut station, share) = (known.remove(&airport).unwrap_or_default(), work.shares());
        station.quotes.clear();
        for (workload, quotes) in work.quotes.iter().enumerate().take(order.enquiries.len()) {
            station.quotes.extend(quotes.iter().map(|quote| TurnaroundQuote {
                workload,
                window: quote.window,
                turnaround: quote.turnaround,
                share: (share(quote) * WHOLE_CHECK).round() as i32,
                tolerated: 0.0,
            }));
        }
        let before = std::mem::take(&mut station.pools);
        for pool in &work.pools {
            let load =
                work.load(published, order, |work, _| Pool::taken_by(&pool.licence, work).into());
            // At the ceiling, the outlook only says that there are at least so many.
            let known = |at: usize| {
                before
                    .get(&pool.licence)
                    .and_then(|held| held.get(at))
                    .filter(|_| pool.free[at] >= pool.ceiling)
            };
            let held = pool
                .free
                .iter()
                .zip(load)
                .enumerate()
                .map(|(at, (free, load))| (free + load as i32).max(*known(at).unwrap_or(&0)));
            station.pools.insert(pool.licence.clone(), held.collect());
        }
        station.room.read(published, work.load(published, order, |_, quote| share(quote)));
        stations.insert(airport, station);
    }
    stations
}

/// Standard times, wherever `can_do` allows a kind of work at an airport.
pub(super) fn standard_terms(
    problem: &Problem,
    can_do: impl Fn(AirportId, usize) -> bool,
) -> Terms {
    let (mut terms, kinds) =
        (Terms::standard(problem), problem.programme.as_ref().map_or(0, |own| own.kinds.len()));
    let paces = |airport| {
        (0..kinds)
            .map(
                |kind| {
                    if can_do(airport, kind) { Pace::Standard } else { Pace::Quoted(Vec::new()) }
                },
            )
            .collect()
    };
    terms.work.paces = (0..problem.airports.len()).map(paces).collect();
    terms
}

/// A plan that was agreed has visits in less than the standard time, and a re-plan must be able to keep them.
pub(super) fn allow_short_windows(problem: &Problem, terms: &mut Terms) {
    let items = problem.rules.tails.iter().flat_map(|tail| &tail.programme.items);
    let times = BTreeMap::from_iter(
        items.map(|item| (item.kind, [item.shortest_minutes, item.standard_minutes])),
    );
    for (kind, pace) in terms.work.paces.iter_mut().flat_map(|kinds| kinds.iter_mut().enumerate()) {
        if let (Pace::Standard, Some(times)) = (&pace, times.get(&kind)) {
            *pace = Pace::Quoted(
                times
                    .map(|window| Quoted {
                        window,
                        turnaround: window,
                        burden: 0.0,
                        loads: Vec::new(),
                    })
                    .into(),
            );
        }
    }
}

/// `minute` is the price of a minute of delay, for crowding.
pub(super) fn terms(
    problem: &Problem,
    stations: &BTreeMap<AirportId, Station>,
    unquoted: &BTreeSet<usize>,
    minute: f64,
) -> Terms {
    let (mut terms, mut crowding) = (
        standard_terms(problem, |airport, _| stations.contains_key(&airport)),
        Crowding::default(),
    );
    terms.work.periods = vec![StationPeriods::default(); problem.airports.len()];
    let wanted = wanted(problem);
    for (&airport, station) in stations {
        let (mut firsts, count) = (BTreeMap::new(), station.room.half_hours.len());
        terms.work.periods[airport] = StationPeriods { start: station.room.start, count };
        let kinds = enquiries(problem).iter().enumerate();
        for (kind, enquiry) in
            kinds.filter(|own| !unquoted.contains(&own.0) && wanted.contains(&(airport, own.0)))
        {
            let mut first_of = |pool: Option<&String>| {
                *firsts.entry(pool.cloned()).or_insert_with(|| {
                    let price = Money::new(USUAL_PRICE * minute / WHOLE_CHECK);
                    match pool {
                        Some(name) => crowding.0.extend(station.pools[name].iter().map(|&held| {
                            Period { room: held.min(1_000_000) * WHOLE_CHECK as i32, price }
                        })),
                        None => crowding.0.extend(station.room.prices(minute)),
                    }
                    crowding.0.len() - count
                })
            };
            let taken = station
                .pools
                .keys()
                .map(|name| (name, Pool::taken_by(name, &enquiry.work)))
                .filter(|own| own.1 > 0);
            let pools = Vec::from_iter(
                taken.map(|(name, heads)| (first_of(Some(name)), heads * WHOLE_CHECK as i32)),
            );
            let (workers, quotes) = (first_of(None), station.quotes_for(kind));
            let quoted = quotes.iter().enumerate().map(|(nth, quote)| Quoted {
                window: quote.window,
                turnaround: quote.turnaround,
                // Faster work is harder on the provider.
                burden: (quotes.len() - 1 - nth) as f64 / quotes.len() as f64,
                loads: [&[(workers, quote.share)], &pools[..]].concat(),
            });
            terms.work.paces[airport][kind] = Pace::Quoted(quoted.collect());
        }
    }
    terms.crowding = crowding;
    terms
}

/// Each airport, with each kind of work that the case allows there.
pub(super) fn wanted(problem: &Problem) -> BTreeSet<(AirportId, usize)> {
    let mut all = BTreeSet::new();
    for rules in problem.rules.tails.iter().filter(|_| problem.programme.is_some()) {
        for item in &rules.programme.items {
            all.extend(
                (0..problem.airports.len())
                    .filter(|&airport| item.stations[airport])
                    .map(|airport| (airport, item.kind)),
            );
        }
        all.extend(
            rules
                .slots
                .iter()
                .filter_map(|slot| Some((slot.airport?, rules.programme.slot(slot.from).kind))),
        );
    }
    all
}
