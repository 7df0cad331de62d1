//! Proofs that some flight or tail must go over a maintenance limit.

use std::collections::BTreeSet;

use tailpact_shared_model::Minute;

use crate::{
    activity::Effect,
    problem::{Counters, Limits, Problem},
    terms::Terms,
    timeline::{Event, events},
};

/// `empties` says for each flight whether it takes the last aircraft from its node.
pub(super) fn over_limits(problem: &Problem, terms: &Terms, empties: Vec<bool>) -> Vec<String> {
    let order = problem.stops_by_readiness();
    let reach = |counted: Counted| {
        Reach { problem, order: &order, empties: &empties, counted }.impossibilities()
    };
    if problem.programme.is_none() {
        return reach(Counted::of_one_check(problem, terms));
    }
    let types = problem
        .rules
        .tails
        .iter()
        .flat_map(|tail| &tail.programme.items)
        .filter(|item| !item.is_task);
    let names = BTreeSet::from_iter(types.map(|item| &*item.name));
    names.into_iter().flat_map(|name| reach(Counted::of_type(problem, terms, name))).collect()
}

/// One set of counters.
struct Counted {
    /// For each fleet, and for each aircraft.
    limits: Vec<Limits>,
    counters: Vec<Counters>,
    /// For each stop, the least ground time in which they could start again.
    windows: Vec<Option<i32>>,
    /// Follows the name of a limit.
    whose: String,
}

impl Counted {
    fn of_one_check(problem: &Problem, terms: &Terms) -> Self {
        // A slot may be shorter than any check that is on offer.
        let slots = problem.rules.tails.iter().any(|tail| !tail.slots.is_empty());
        let window = |stop| match slots && problem.is_at_station(stop) {
            true => Some(problem.checks_at(stop).shortest_minutes),
            false => terms.shortest_window(stop),
        };
        Self {
            limits: problem.check.fleets.iter().map(|fleet| fleet.limits).collect(),
            counters: problem.aircraft.iter().map(|aircraft| aircraft.counters).collect(),
            windows: (0..problem.stops()).map(window).collect(),
            whose: String::new(),
        }
    }

    fn of_type(problem: &Problem, terms: &Terms, name: &str) -> Self {
        let mut limits = vec![Limits::NONE; problem.fleets.len()];
        let mut counters =
            Vec::from_iter(problem.aircraft.iter().map(|aircraft| aircraft.counters));
        // By fleet, then by airport.
        let mut quickest = vec![vec![None::<i32>; problem.airports.len()]; problem.fleets.len()];
        for (aircraft, rules) in problem.rules.tails.iter().enumerate() {
            let (tail, fleet) = (&rules.programme, problem.aircraft[aircraft].fleet);
            let Some(at) = tail.items.iter().position(|item| !item.is_task && *item.name == *name)
            else {
                continue;
            };
            (limits[fleet], counters[aircraft]) = (tail.items[at].limits, tail.items[at].counters);
            for (airport, quickest) in quickest[fleet].iter_mut().enumerate() {
                let satisfying = tail.of(tail.items[at].covered_by);
                let offered = satisfying
                    .filter_map(|item| terms.work.shortest_window(problem, airport, item));
                let booked =
                    rules.slots.iter().any(|slot| slot.airport == Some(airport)).then_some(0);
                *quickest = offered.chain(booked).chain(*quickest).min();
            }
        }
        let windows = (0..problem.stops())
            .map(|stop| problem.stop(stop))
            .map(|stop| quickest[stop.fleet][stop.airport]);
        Self {
            limits,
            counters,
            windows: windows.collect(),
            whose: format!(" of the check {name:?}"),
        }
    }
}

/// Follows the lowest counters that any aircraft could have. Each counter is taken at its own best,
/// so what is impossible here is impossible in fact.
struct Reach<'a> {
    problem: &'a Problem,
    order: &'a [usize],
    empties: &'a [bool],
    counted: Counted,
}

/// The best that the aircraft on a node could offer.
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
                    let (name, whose) = (&problem.flights[flight].name, &self.counted.whose);
                    causes.push(format!(
                        "flight {name:?} would land over {limit}{whose}, whichever aircraft flies \
                         it"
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
            "tail {:?} is needed, but cannot reach a station in time for a check within \
             {limit}{}: it would land over it on flight {:?}",
            self.problem.aircraft[aircraft].tail,
            self.counted.whose,
            self.problem.flights[flight].name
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
        // One aircraft's sweep soon ends, so this grows only as far as it gets.
        let mut on_landing: Vec<Option<Counters>> = Vec::new();
        let mut at_start = Vec::from_iter(
            self.counted
                .counters
                .iter()
                .enumerate()
                .map(|(index, &counters)| chosen(index).then_some(counters)),
        );
        let mut nodes: Vec<Option<Best>> = vec![None; problem.nodes];
        for event in events(problem, self.order) {
            match event {
                Event::Ready { stop, node } => {
                    let arriving = match stop.checked_sub(problem.flights.len()) {
                        Some(aircraft) => at_start.get_mut(aircraft),
                        None => on_landing.get_mut(stop),
                    };
                    let Some(counters) = arriving.and_then(Option::take) else {
                        continue;
                    };
                    let window = self.counted.windows[stop];
                    let checked_by =
                        window.map_or(Minute::NEVER, |w| problem.stop(stop).arrival + w);
                    let best = nodes[node].get_or_insert(Best { counters, checked_by });
                    best.counters.flying = best.counters.flying.min(counters.flying);
                    best.counters.takeoffs = best.counters.takeoffs.min(counters.takeoffs);
                    best.counters.since = best.counters.since.max(counters.since);
                    best.checked_by = best.checked_by.min(checked_by);
                }
                Event::Departure { flight, node } => {
                    let Some(mut best) = nodes[node] else {
                        continue;
                    };
                    let leg = &problem.flights[flight];
                    if best.checked_by <= leg.departure {
                        best.counters = best
                            .counters
                            .after(Effect::Restart(best.counters.since.max(leg.departure)));
                        if !found(Finding::CanBeChecked) {
                            return true;
                        }
                    }
                    let counters = best.counters.after(Effect::of(leg));
                    match self.counted.limits[leg.fleet].exceeded(counters, leg.arrival) {
                        Some(limit) => drop(found(Finding::OverLimit { flight, limit })),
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
        nodes.iter().any(Option::is_some) || on_landing.iter().chain(&at_start).any(Option::is_some)
    }
}
