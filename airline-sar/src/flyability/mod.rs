//! A first routing that covers every flight, and proofs that no routing exists.

mod counters;
mod demands;
mod fewest_open;

use std::{
    collections::{HashSet, VecDeque},
    fmt,
};

use crate::{
    problem::{Flight, Problem},
    routing::{Rotation, Routing},
    search::Terms,
};
pub(crate) use demands::unmeetable;
pub(crate) use fewest_open::fewest_open;

/// Why there is no plan. Each cause is a sentence that names a flight or a tail.
#[derive(Debug)]
pub(crate) enum NoPlan {
    Exists(Vec<String>),
    /// With whether a partial plan was allowed.
    Found(Vec<String>, bool),
    /// The solver cannot honour these rules.
    Unsupported(Vec<String>),
}

impl fmt::Display for NoPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 12;
        let (headline, causes) = match self {
            Self::Exists(causes) => ("no plan exists:", causes),
            Self::Unsupported(rules) => {
                ("the ant colony cannot honour these rules; use --solver anneal:", rules)
            }
            Self::Found(causes, true) => (
                "no partial plan was found in the time given, though one may exist; try a longer \
                 --time-limit. In the last attempt:",
                causes,
            ),
            Self::Found(causes, false) => (
                "no plan was found in the time given, though one may exist; try a longer \
                 --time-limit, or --partial. In the last attempt:",
                causes,
            ),
        };
        f.write_str(headline)?;
        for cause in causes.iter().take(SHOWN) {
            write!(f, "\n  {cause}")?;
        }
        match causes.len().saturating_sub(SHOWN) {
            0 => Ok(()),
            more => write!(f, "\n  and {more} more"),
        }
    }
}

impl std::error::Error for NoPlan {}

/// Covers every flight, with no checks yet, unless it can be shown that no plan exists.
pub(crate) fn first_routing(problem: &Problem, terms: &Terms) -> Result<Routing, NoPlan> {
    let Cover { routing, stranded, empties } = cover(problem, &[]);
    let mut causes = unmeetable(problem, Some(&empties[..]).filter(|_| stranded.is_empty()));
    let kept = problem.flights.iter().filter(|leg| problem.is_private(leg.from));
    let kept = kept.map(|leg| (leg.fleet, leg.origin)).collect();
    causes.extend(
        stranded.iter().map(|&flight| no_aircraft(problem, &problem.flights[flight], &kept)),
    );
    if stranded.is_empty() {
        causes.extend(demands::without_room(problem, &routing));
        causes.extend(counters::over_limits(problem, terms, empties));
    }
    if causes.is_empty() { Ok(routing) } else { Err(NoPlan::Exists(causes)) }
}

struct Cover {
    routing: Routing,
    /// The flights that find no aircraft on their apron.
    stranded: Vec<usize>,
    /// For each flight, whether it takes the last aircraft from its apron.
    empties: Vec<bool>,
}

/// First in, first out, but for the `open` flights. Where tails matter, a flight's own tail comes
/// first, and one that may not fly it last. Whether flights can be covered is a matter of counting
/// aircraft on each apron, so if this strands one, everything does.
fn cover(problem: &Problem, open: &[bool]) -> Cover {
    let tails_matter = !problem.rules.names().iter().all(|&name| name == "partial");
    let mut rotations = vec![Rotation::default(); problem.aircraft.len()];
    let mut flown_by: Vec<Option<usize>> = vec![None; problem.flights.len()];
    flown_by.extend((0..problem.aircraft.len()).map(Some));
    let mut waiting = vec![VecDeque::<usize>::new(); problem.aprons];
    let (mut stranded, mut empties) = (Vec::new(), vec![false; problem.flights.len()]);
    for event in events(problem, &problem.stops_by_readiness()).filter(|e| !e.is_open(open)) {
        match event {
            Event::Ready { stop, apron } => waiting[apron].push_back(stop),
            Event::Departure { flight, apron } => {
                let leg = &problem.flights[flight];
                let unwilling = |&at: &usize| {
                    let aircraft = flown_by[waiting[apron][at]];
                    let mut demands =
                        aircraft.iter().flat_map(|&a| &problem.rules.tails[a].demands);
                    (
                        demands.any(|demand| demand.need.forbids(leg)),
                        aircraft != leg.owner.or(leg.current),
                    )
                };
                let choice = if tails_matter { waiting[apron].len() } else { 0 };
                let chosen = (0..choice).min_by_key(unwilling).unwrap_or(0);
                // An open flight still counts as landing, so that it alone is blamed.
                match waiting[apron].remove(chosen) {
                    Some(stop) => flown_by[flight] = flown_by[stop],
                    None => stranded.push(flight),
                }
                if let Some(aircraft) = flown_by[flight] {
                    rotations[aircraft].flights.push(flight);
                }
                empties[flight] = waiting[apron].is_empty();
            }
        }
    }
    Cover { routing: Routing(rotations), stranded, empties }
}

/// `kept` are the places where a connection is kept.
fn no_aircraft(problem: &Problem, flight: &Flight, kept: &HashSet<(usize, usize)>) -> String {
    format!(
        "flight {:?} leaves {:?} at {}, but no aircraft of fleet {:?} is at that airport by then{}",
        flight.name,
        problem.airports[flight.origin],
        flight.departure,
        problem.fleets[flight.fleet],
        if kept.contains(&(flight.fleet, flight.origin)) {
            " and free of a kept connection"
        } else {
            ""
        }
    )
}

pub(crate) enum Event {
    Ready { stop: usize, apron: usize },
    Departure { flight: usize, apron: usize },
}

impl Event {
    /// `open` may be empty.
    pub(crate) fn is_open(&self, open: &[bool]) -> bool {
        let (Self::Ready { stop: flight, .. } | Self::Departure { flight, .. }) = *self;
        open.get(flight) == Some(&true)
    }
}

/// Aircraft becoming ready and flights leaving, in the order of time, up to the last departure.
pub(crate) fn events(problem: &Problem, by_readiness: &[usize]) -> impl Iterator<Item = Event> {
    let mut stops = by_readiness.iter().copied().peekable();
    let mut flights = problem.flights.iter().enumerate().peekable();
    std::iter::from_fn(move || {
        let &(flight, next) = flights.peek()?;
        if let Some(stop) = stops.next_if(|&stop| problem.stop(stop).ready <= next.departure) {
            return Some(Event::Ready { stop, apron: problem.stop(stop).apron });
        }
        flights.next();
        Some(Event::Departure { flight, apron: next.from })
    })
}
