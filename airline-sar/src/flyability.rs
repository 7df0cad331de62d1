//! A first routing that covers every flight, and proofs that no routing exists.

use std::{collections::VecDeque, fmt};

use tailpact_shared_model::Minute;

use crate::{
    problem::{Counters, Flight, Problem},
    routing::{Rotation, Routing},
    search::Terms,
};

/// Why there is no plan. Each cause is a sentence that names a flight or a tail.
#[derive(Debug)]
pub(crate) enum NoPlan {
    Exists(Vec<String>),
    Found(Vec<String>),
}

impl fmt::Display for NoPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 12;
        let (headline, causes) = match self {
            Self::Exists(causes) => ("no plan exists:", causes),
            Self::Found(causes) => (
                "no plan was found in the time given, though one may exist; try a longer \
                 --time-limit. In the last attempt:",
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

/// Covers every flight, first in, first out, with no checks yet. Whether flights can be covered is
/// a matter of counting aircraft at each airport, so if this fails, everything does.
pub(crate) fn first_routing(problem: &Problem, terms: &Terms) -> Result<Routing, NoPlan> {
    let mut rotations = vec![Rotation::default(); problem.aircraft.len()];
    let mut flown_by: Vec<Option<usize>> = vec![None; problem.flights.len()];
    flown_by.extend((0..problem.aircraft.len()).map(Some));
    let mut waiting = vec![VecDeque::new(); problem.aprons()];
    let mut empties = vec![false; problem.flights.len()];
    let mut causes = Vec::new();
    let order = problem.stops_by_readiness();
    for event in events(problem, &order) {
        match event {
            Event::Ready { stop, apron } => waiting[apron].push_back(stop),
            Event::Departure { flight, apron } => {
                // An open flight still counts as landing, so that it alone is blamed.
                match waiting[apron].pop_front() {
                    Some(stop) => flown_by[flight] = flown_by[stop],
                    None => causes.push(no_aircraft(problem, &problem.flights[flight])),
                }
                if let Some(aircraft) = flown_by[flight] {
                    rotations[aircraft].flights.push(flight);
                }
                empties[flight] = waiting[apron].is_empty();
            }
        }
    }
    if causes.is_empty() {
        causes = Reach { problem, terms, order, empties }.impossibilities();
    }
    if causes.is_empty() { Ok(Routing(rotations)) } else { Err(NoPlan::Exists(causes)) }
}

fn no_aircraft(problem: &Problem, flight: &Flight) -> String {
    format!(
        "flight {:?} leaves {:?} at {}, but no aircraft of fleet {:?} is at that airport by then",
        flight.name,
        problem.airports[flight.origin],
        flight.departure,
        problem.fleets[flight.fleet]
    )
}

enum Event {
    Ready { stop: usize, apron: usize },
    Departure { flight: usize, apron: usize },
}

/// Aircraft becoming ready and flights leaving, in the order of time, up to the last departure.
fn events(problem: &Problem, by_readiness: &[usize]) -> impl Iterator<Item = Event> {
    let mut stops = by_readiness.iter().copied().peekable();
    let mut flights = problem.flights.iter().enumerate().peekable();
    std::iter::from_fn(move || {
        let &(flight, next) = flights.peek()?;
        if let Some(stop) = stops.next_if(|&stop| problem.stop(stop).ready <= next.departure) {
            let ground = problem.stop(stop);
            let apron = problem.apron(ground.fleet, ground.airport);
            return Some(Event::Ready { stop, apron });
        }
        flights.next();
        let apron = problem.apron(next.fleet, next.origin);
        Some(Event::Departure { flight, apron })
    })
}

/// Follows the lowest counters that any aircraft could have. Each counter is taken at its own best,
/// so what is impossible here is impossible in fact.
struct Reach<'a> {
    problem: &'a Problem,
    terms: &'a Terms,
    order: Vec<usize>,
    /// For each flight, whether it takes the last aircraft from its apron.
    empties: Vec<bool>,
}

/// The best that the aircraft on an apron could offer.
#[derive(Clone, Copy)]
struct Best {
    counters: Counters,
    /// When a check could be over at the earliest.
    checked_by: Minute,
}

/// What a sweep through the schedule meets.
enum Finding {
    CanBeChecked,
    OverLimit { flight: usize, limit: &'static str },
}

impl Reach<'_> {
    fn impossibilities(&self) -> Vec<String> {
        let problem = self.problem;
        let stranded: Vec<_> =
            (0..problem.aircraft.len()).filter_map(|a| self.stranded(a)).collect();
        if !stranded.is_empty() {
            return stranded;
        }
        let mut causes = Vec::new();
        self.sweep(
            |_| true,
            |finding| {
                if let Finding::OverLimit { flight, limit } = finding {
                    let name = &problem.flights[flight].name;
                    causes.push(format!(
                        "flight {name:?} would land over {limit}, whichever aircraft flies it"
                    ));
                }
                true
            },
        );
        causes
    }

    /// Why an aircraft can neither reach a check nor stay anywhere, if that is so.
    fn stranded(&self, aircraft: usize) -> Option<String> {
        let (mut checked, mut blocked) = (false, None);
        let can_rest = self.sweep(
            |other| other == aircraft,
            |finding| {
                match finding {
                    Finding::CanBeChecked => checked = true,
                    Finding::OverLimit { flight, limit } => {
                        blocked = blocked.or(Some((flight, limit)))
                    }
                }
                !checked
            },
        );
        let (flight, limit) = blocked.filter(|_| !checked && !can_rest)?;
        Some(format!(
            "tail {:?} is needed, but cannot reach a station in time for a check within {limit}: \
             it would land over it on flight {:?}",
            self.problem.aircraft[aircraft].tail, self.problem.flights[flight].name
        ))
    }

    /// Sends out the `chosen` aircraft for as long as `found` returns true. Returns whether one of
    /// them could be on the ground at the end.
    fn sweep(
        &self,
        chosen: impl Fn(usize) -> bool,
        mut found: impl FnMut(Finding) -> bool,
    ) -> bool {
        let problem = self.problem;
        let mut on_landing: Vec<Option<Counters>> = vec![None; problem.flights.len()];
        let starts = problem.aircraft.iter().enumerate();
        on_landing
            .extend(starts.map(|(index, aircraft)| chosen(index).then_some(aircraft.counters)));
        let mut aprons: Vec<Option<Best>> = vec![None; problem.aprons()];
        for event in events(problem, &self.order) {
            match event {
                Event::Ready { stop, apron } => {
                    let Some(counters) = on_landing[stop].take() else {
                        continue;
                    };
                    let window = self.terms.shortest_window(stop);
                    let checked_by =
                        window.map_or(Minute::NEVER, |w| problem.stop(stop).arrival + w);
                    let best = aprons[apron].get_or_insert(Best { counters, checked_by });
                    best.counters.flying = best.counters.flying.min(counters.flying);
                    best.counters.takeoffs = best.counters.takeoffs.min(counters.takeoffs);
                    best.counters.since = best.counters.since.max(counters.since);
                    best.checked_by = best.checked_by.min(checked_by);
                }
                Event::Departure { flight, apron } => {
                    let Some(mut best) = aprons[apron] else {
                        continue;
                    };
                    let leg = &problem.flights[flight];
                    if best.checked_by <= leg.departure {
                        best.counters =
                            Counters::after_check(best.counters.since.max(leg.departure));
                        if !found(Finding::CanBeChecked) {
                            return true;
                        }
                    }
                    let counters = best.counters.after(leg);
                    match problem.check.limits.exceeded(counters, leg.arrival) {
                        Some(limit) => drop(found(Finding::OverLimit { flight, limit })),
                        None => on_landing[flight] = Some(counters),
                    }
                    if self.empties[flight] {
                        aprons[apron] = None;
                    }
                }
            }
        }
        aprons.iter().any(Option::is_some) || on_landing.iter().any(Option::is_some)
    }
}
