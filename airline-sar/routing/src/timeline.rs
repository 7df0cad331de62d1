//! The schedule as events at fleet-station nodes, in the order of time.

use crate::problem::Problem;

pub(crate) enum Event {
    Ready { stop: usize, node: usize },
    Departure { flight: usize, node: usize },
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
            return Some(Event::Ready { stop, node: problem.stop(stop).node });
        }
        flights.next();
        Some(Event::Departure { flight, node: next.from })
    })
}
