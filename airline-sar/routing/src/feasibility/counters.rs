//! Proofs that some flight or tail must go over a maintenance limit.

use std::collections::BTreeSet;

use tailpact_shared_model::Minute;

use crate::{
    model::{Counters, Limits},
    schedule::{Event, Schedule, Stop},
    terms::Terms,
};

/// `empties` says for each flight whether it takes the last aircraft from its node.
pub(super) fn over_limits(schedule: &Schedule, terms: &Terms, empties: &[bool]) -> Vec<String> {
    let items = schedule.problem.rules.tails.iter().flat_map(|tail| &tail.programme.items);
    let names = BTreeSet::from_iter(items.filter(|item| !item.is_task).map(|item| &*item.name));
    names
        .into_iter()
        .flat_map(|name| Reach::new(schedule, terms, empties, name).impossibilities())
        .collect()
}

/// Follows the lowest counters of one check type that any aircraft could have. Each counter is taken at its own
/// best, so what is impossible here is impossible in fact.
struct Reach<'a> {
    schedule: &'a Schedule<'a>,
    empties: &'a [bool],
    /// For each fleet, and for each aircraft.
    limits: Vec<Limits>,
    counters: Vec<Counters>,
    /// For each stop, the least ground time in which they could start again.
    windows: Vec<Option<i32>>,
    /// Follows the name of a limit.
    whose: String,
}

/// The best that the aircraft on a node could offer.
#[derive(Clone, Copy)]
struct Best {
    counters: Counters,
    /// When a check could be over at the earliest.
    checked_by: Minute,
}

impl<'a> Reach<'a> {
    fn new(schedule: &'a Schedule, terms: &Terms, empties: &'a [bool], name: &str) -> Self {
        let problem = schedule.problem;
        let (mut limits, mut counters) = (
            vec![Limits::NONE; problem.fleets.len()],
            vec![Counters::default(); problem.aircraft.len()],
        );
        // For each fleet, the types that satisfy it. For each node, its shortest slot.
        let (mut satisfying, mut booked) =
            (vec![Vec::new(); problem.fleets.len()], vec![None::<i32>; problem.nodes]);
        for (aircraft, rules) in problem.rules.tails.iter().enumerate() {
            let (tail, fleet) = (&rules.programme, problem.aircraft[aircraft].fleet);
            let Some(item) = tail.items.iter().find(|item| !item.is_task && *item.name == *name)
            else {
                continue;
            };
            (limits[fleet], counters[aircraft]) = (item.limits, item.counters);
            satisfying[fleet] = tail.of(item.covered_by).collect();
            for slot in &tail.slots {
                let shortest = &mut booked[problem.node(fleet, slot.station)];
                *shortest = [slot.end - slot.start].into_iter().chain(*shortest).min();
            }
        }
        let window = |(index, stop): (usize, &Stop)| {
            let landing = stop.leg.landing(index.saturating_sub(schedule.legs), 0);
            let site = terms.site(problem, landing, stop.leg.destination);
            let offered =
                satisfying[stop.fleet].iter().filter_map(|item| site.shortest_window(item));
            offered.chain(booked[problem.node(stop.fleet, stop.leg.destination)]).min()
        };
        let whose = if problem.programme.names_work {
            format!(" of the check {name:?}")
        } else {
            String::new()
        };
        let windows = schedule.stops.iter().enumerate().map(window).collect();
        Self { schedule, empties, limits, counters, windows, whose }
    }

    fn impossibilities(&self) -> Vec<String> {
        let problem = self.schedule.problem;
        let stranded: Vec<_> =
            (0..problem.aircraft.len()).filter_map(|aircraft| self.stranded(aircraft)).collect();
        if !stranded.is_empty() {
            return stranded;
        }
        let cause = |(flight, limit): (usize, &str)| {
            let (name, whose) = (&problem.flights[flight].name, &self.whose);
            format!("flight {name:?} would land over {limit}{whose}, whichever aircraft flies it")
        };
        self.sweep(None).0.into_iter().map(cause).collect()
    }

    /// Why an aircraft can neither reach a check nor stay anywhere, if that is so.
    fn stranded(&self, aircraft: usize) -> Option<String> {
        let (over_limits, is_safe) = self.sweep(Some(aircraft));
        let &(flight, limit) = over_limits.first().filter(|_| !is_safe)?;
        Some(format!(
            "tail {:?} is needed, but cannot reach a station in time for a check within \
             {limit}{}: it would land over it on flight {:?}",
            self.schedule.problem.aircraft[aircraft].tail,
            self.whose,
            self.schedule.problem.flights[flight].name
        ))
    }

    /// Sends out all aircraft, or `only` one until it can be checked. Returns each flight that would land over a limit
    /// with that limit, and whether the one aircraft gets to a check or any could be on the ground at the end.
    fn sweep(&self, only: Option<usize>) -> (Vec<(usize, &'static str)>, bool) {
        let (problem, mut over_limits) = (self.schedule.problem, Vec::new());
        // One aircraft's sweep soon ends, so this grows only as far as it gets.
        let mut on_landing: Vec<Option<Counters>> = Vec::new();
        let sent_out =
            |(aircraft, &counters)| only.is_none_or(|only| only == aircraft).then_some(counters);
        let mut at_start = Vec::from_iter(self.counters.iter().enumerate().map(sent_out));
        let mut nodes: Vec<Option<Best>> = vec![None; problem.nodes];
        for event in self.schedule.events() {
            match event {
                Event::Ready { stop, node } => {
                    let arriving = match stop.checked_sub(problem.flights.len()) {
                        Some(aircraft) => at_start.get_mut(aircraft),
                        None => on_landing.get_mut(stop),
                    };
                    let Some(counters) = arriving.and_then(Option::take) else {
                        continue;
                    };
                    let window = self.windows[stop];
                    let checked_by = window.map_or(Minute::NEVER, |window| {
                        self.schedule.stops[stop].leg.arrival + window
                    });
                    let best = nodes[node].get_or_insert(Best { counters, checked_by });
                    best.counters.flying = best.counters.flying.min(counters.flying);
                    best.counters.takeoffs = best.counters.takeoffs.min(counters.takeoffs);
                    best.counters.since = best.counters.since.max(counters.since);
                    best.checked_by = best.checked_by.min(checked_by);
                }
                Event::Departure { stop: flight, node } => {
                    let Some(mut best) = nodes[node] else {
                        continue;
                    };
                    let Stop { leg, fleet, .. } = self.schedule.stops[flight];
                    if best.checked_by <= leg.departure {
                        best.counters = Counters::checked(best.counters.since.max(leg.departure));
                        if only.is_some() {
                            return (over_limits, true);
                        }
                    }
                    let counters = best.counters.after(leg.usage());
                    match self.limits[fleet].exceeded(counters, leg.arrival) {
                        Some(limit) => over_limits.push((flight, limit)),
                        None => {
                            on_landing.resize(flight, None);
                            on_landing.push(Some(counters));
                        }
                    }
                    if self.empties[flight] {
                        nodes[node] = None;
                    }
                }
            }
        }
        let is_ready_later = on_landing.iter().chain(&at_start).any(Option::is_some);
        (over_limits, is_ready_later || nodes.iter().any(Option::is_some))
    }
}
