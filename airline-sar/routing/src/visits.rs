//! A rotation's visits under a programme: when each arrives, and what that leaves of its ground time.

use tailpact_shared_model::{Enquiry, Minute};

use crate::{
    activity::Usage,
    check::Check,
    kernel::Ground,
    parameters::programme::PRICED_WINDOW,
    problem::{Item, Limits, Problem, Programme, Reserve, Scope, TailProgramme, joined, members},
    trip::Trip,
};

/// Until when an aircraft is held in a ground time. Its turn and its visits go on side by side.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Hold {
    minutes: i32,
    /// The longest that any of them takes after a late landing.
    longest: i32,
    /// When the last ends after a punctual one, or else when the ground time does.
    finish: i32,
}

impl Hold {
    /// A ground time of so many `minutes`, with no visit yet.
    #[inline]
    pub(crate) fn new(minutes: i32, turn: i32) -> Self {
        Self { minutes, longest: turn, finish: minutes.max(turn) }
    }

    /// With a visit that arrives `wait` minutes after the scheduled landing.
    #[inline]
    pub(crate) fn with(self, wait: i32, turnaround: i32) -> Self {
        Self {
            longest: self.longest.max(turnaround),
            finish: self.finish.max(wait + turnaround),
            ..self
        }
    }

    /// Whether an aircraft that lands so late still leaves on time.
    #[inline]
    pub(crate) fn absorbs(self, late: i32) -> bool {
        self.finish == self.minutes && late <= self.minutes - self.longest
    }

    #[inline]
    pub(crate) fn ground(self) -> Ground {
        Ground::slot(self.finish - self.longest, self.minutes - self.finish)
    }
}

/// What an item's counters must still allow after the last flight, and until when. None if nothing.
#[inline]
pub(crate) fn at_the_end(
    programme: &Programme,
    item: &Item,
    reserve: Option<&Reserve>,
    landed: Option<Minute>,
) -> Option<(Usage, Minute)> {
    let time = reserve.map(|reserve| reserve.end(landed)).or(landed);
    let time = time.max(item.is_due_before(programme.end).then_some(programme.end))?;
    Some((reserve.map_or(Usage::default(), Reserve::usage), time))
}

/// The minutes from a landing to the arrival of a visit for `scope`. It comes as soon as it can, unless an
/// item must then last `until` a later time than it would, or its days have a price. `is_taken` says when a slot starts.
#[inline]
pub(crate) fn wait(
    tail: &TailProgramme,
    scope: Scope,
    (landing, ground_minutes): (Minute, i32),
    until: impl Fn(usize) -> Option<Minute>,
    is_taken: impl Fn(Minute) -> bool,
) -> i32 {
    let recurring = members(tail.covers(scope)).filter(|&at| !tail.items[at].is_task);
    let needed = recurring
        .filter_map(|at| Some(until(at)? - landing - tail.items[at].limits.age))
        .max()
        .unwrap_or(0);
    let earliest =
        tail.of(scope).filter_map(|item| item.earliest).max().map_or(0, |time| time - landing);
    let standard = tail.standard_minutes(scope);
    let has_priced_days =
        |item: &Item| item.limits.age < Limits::FAR && item.early_cost + item.end_cost > 0.0;
    let worthwhile = if tail.of(tail.covers(scope)).any(has_priced_days) {
        ground_minutes - PRICED_WINDOW.max(2 * standard)
    } else {
        0
    };
    let mut wait = needed.max(worthwhile).min(ground_minutes - standard).max(earliest).max(0);
    // Tail and arrival identify a visit.
    while is_taken(landing + wait) {
        wait += 1;
    }
    wait
}

/// The trip's slots, and a visit for the `work` in each ground time, in the order of time. `work` says how
/// many flights come before each item.
pub(crate) fn visits(
    programme: &Programme,
    trip: &Trip,
    work: impl Iterator<Item = (usize, usize)>,
) -> Vec<Check> {
    let (problem, rules) = (trip.problem, trip.rules());
    let (tail, mut scopes) = (&rules.programme, vec![0; trip.flights.len() + 1]);
    work.for_each(|(flown, item)| scopes[flown] |= 1 << item);
    let slots = Vec::from_iter(trip.slots());
    let landed = |flown: usize| (flown > 0).then(|| trip.ground(flown).arrival);
    let last = landed(trip.flights.len());
    let mut until = Vec::from_iter(
        tail.items
            .iter()
            .map(|item| Some(at_the_end(programme, item, rules.reserve.as_ref(), last)?.1)),
    );
    let mut visits = Vec::new();
    for (flown, &scope) in scopes.iter().enumerate().rev() {
        let here = || {
            slots.iter().filter(|kept| kept.0 == flown).map(|kept| (kept.1, rules.slots[kept.1]))
        };
        if scope == 0 && here().next().is_none() {
            continue;
        }
        let (stop, ground) = (trip.stop(flown), trip.ground(flown));
        let next = trip.flights.get(flown).map(|&next| problem.flights[next].departure);
        let minutes =
            next.map_or_else(|| problem.last_window(stop), |departure| departure - ground.arrival);
        let visit = Check {
            aircraft: trip.aircraft,
            flown,
            stop,
            slot: None,
            scope,
            station: ground.airport,
            arrival: ground.arrival,
            window: minutes,
            departure: next,
        };
        let mut covered = tail.covers(scope);
        if scope != 0 {
            let wait = wait(
                tail,
                scope,
                (ground.arrival, minutes),
                |at| until[at],
                |time| here().any(|slot| slot.1.from == time),
            );
            visits.push(Check {
                arrival: ground.arrival + wait,
                window: minutes - wait,
                departure: next.or(problem.rules.end),
                ..visit
            });
        }
        for (index, stand) in here() {
            let work = tail.slot(stand.from);
            visits.push(Check {
                slot: Some(index),
                scope: work.scope,
                arrival: stand.from,
                window: stand.until - stand.from,
                ..visit
            });
            covered |= work.covers;
        }
        members(covered).for_each(|at| until[at] = landed(flown));
    }
    visits.sort_by_key(|visit| (visit.flown, visit.arrival));
    visits
}

impl Check {
    /// Under a programme: its workload, with what it is for and what that needs.
    pub fn work(&self, problem: &Problem) -> Option<Enquiry> {
        let (kinds, tail) =
            (&problem.programme.as_ref()?.kinds, &problem.rules.tails[self.aircraft].programme);
        let mut all = match self.slot {
            Some(_) => kinds[tail.slot(self.arrival).kind].clone(),
            None => joined(tail.of(self.scope).map(|item| &kinds[item.kind])),
        };
        for item in tail.of(self.scope) {
            if item.is_task { &mut all.work.tasks } else { &mut all.work.checks }
                .push(item.name.to_string());
        }
        Some(all)
    }
}
