//! Gives every flight to an aircraft that stands ready for it.

use std::collections::VecDeque;

use tailpact_shared_model::Minute;

use crate::{
    problem::Problem,
    rotation::Routing,
    timeline::{Event, events},
};

pub(super) struct Cover {
    pub(super) routing: Routing,
    /// The flights that find no aircraft on their node.
    pub(super) stranded: Vec<usize>,
    /// For each flight, whether it takes the last aircraft from its node.
    pub(super) empties: Vec<bool>,
}

/// First in, first out, but for the `open` flights. Where tails matter, an aircraft stays on the ground for each
/// slot and outage, a flight's own tail comes
/// first, and one that may not fly it last. Whether flights can be covered is a matter of counting
/// aircraft on each node, so if this strands one, everything does.
pub(super) fn cover(problem: &Problem, open: &[bool]) -> Cover {
    let tails_matter = !problem.rules.names().iter().all(|&name| name == "partial");
    let mut rotations = vec![Vec::new(); problem.aircraft.len()];
    let mut flown_by: Vec<Option<usize>> = vec![None; problem.flights.len()];
    flown_by.extend((0..problem.aircraft.len()).map(Some));
    let mut waiting = vec![VecDeque::<usize>::new(); problem.nodes];
    let mut holds = Holds::new(problem);
    let (mut stranded, mut empties) = (Vec::new(), vec![false; problem.flights.len()]);
    for event in events(problem, &problem.stops_by_readiness()).filter(|e| !e.is_open(open)) {
        match event {
            Event::Ready { stop, node } => waiting[node].push_back(stop),
            Event::Departure { flight, node } => {
                let leg = &problem.flights[flight];
                holds.begin(leg.departure, &flown_by);
                let unwilling = |&at: &usize| {
                    let aircraft = flown_by[waiting[node][at]];
                    let mut constraints =
                        aircraft.iter().flat_map(|&a| &problem.rules.tails[a].constraints);
                    (
                        holds.until[waiting[node][at]] > leg.departure,
                        constraints.any(|constraint| constraint.kind.forbids(leg)),
                        aircraft != leg.owner.or(leg.current.filter(|_| holds.keep_tails)),
                    )
                };
                let choice = if tails_matter { waiting[node].len() } else { 0 };
                let chosen = (0..choice).min_by_key(unwilling).unwrap_or(0);
                // An open flight still counts as landing, so that it alone is blamed.
                match waiting[node].remove(chosen) {
                    Some(stop) => {
                        flown_by[flight] = flown_by[stop];
                        holds.fly(stop, flight);
                    }
                    None => stranded.push(flight),
                }
                if let Some(aircraft) = flown_by[flight] {
                    rotations[aircraft].push(flight);
                }
                empties[flight] = waiting[node].is_empty();
            }
        }
    }
    Cover { routing: Routing::flying(rotations), stranded, empties }
}

/// Keeps some aircraft on the ground for each constraint to stand at an airport, whichever tail it is.
struct Holds<'a> {
    problem: &'a Problem,
    /// Whether flights should stay with their current tails.
    keep_tails: bool,
    /// From, until, node and tail of those yet to begin, the first last.
    coming: Vec<(Minute, Minute, usize, usize)>,
    /// For each node, the stops that are there or on their way. Empty if nothing is to be held.
    present: Vec<Vec<usize>>,
    /// For each stop, how long it is held.
    until: Vec<Minute>,
}

impl<'a> Holds<'a> {
    fn new(problem: &'a Problem) -> Self {
        let mut coming = Vec::new();
        for (tail, rules) in problem.rules.tails.iter().enumerate() {
            for kind in rules.constraints.iter().map(|constraint| constraint.kind) {
                if let Some(((airport, from), stand)) = kind.place_and_time().zip(kind.stand()) {
                    coming.push((
                        from,
                        stand.until,
                        problem.node(problem.aircraft[tail].fleet, airport),
                        tail,
                    ));
                }
            }
        }
        coming.sort_unstable_by(|a, b| b.cmp(a));
        let mut present = vec![Vec::new(); if coming.is_empty() { 0 } else { problem.nodes }];
        for stop in (problem.flights.len()..problem.stops()).filter(|_| !coming.is_empty()) {
            present[problem.stop(stop).node].push(stop);
        }
        let keep_tails = problem.rules.change_price() > 0.0 || problem.rules.partial;
        Self {
            problem,
            keep_tails,
            coming,
            present,
            until: vec![Minute::default(); problem.stops()],
        }
    }

    /// The last to land is held, as it is of the least use to the flights that leave meanwhile.
    fn begin(&mut self, now: Minute, flown_by: &[Option<usize>]) {
        while let Some((from, until, node, tail)) = self.coming.pop_if(|next| next.0 <= now) {
            let arrival = |stop: usize| self.problem.stop(stop).arrival;
            let there = self.present[node].iter().copied().filter(|&stop| arrival(stop) <= from);
            let own = |stop: usize| self.keep_tails && flown_by[stop] == Some(tail);
            let fit = |&stop: &usize| (own(stop), self.until[stop] <= from, arrival(stop));
            if let Some(stop) = there.max_by_key(fit) {
                self.until[stop] = self.until[stop].max(until);
            }
        }
    }

    fn fly(&mut self, stop: usize, flight: usize) {
        if !self.coming.is_empty() {
            let leg = &self.problem.flights[flight];
            self.present[leg.from].retain(|&other| other != stop);
            self.present[leg.to].push(flight);
        }
    }
}
