//! A rotation's visits: when each arrives, and what that leaves of its ground time.

use tailpact_shared_model::{Enquiry, Minute, Money};

use super::rotation::{PlannedVisit, Rotation, Trip};
use crate::{
    kernel::Ground,
    model::{
        Item, Kind, Leg, Limits, Problem, Reserve, Scope, TailProgramme, Usage, joined, members,
    },
};

/// Where days have a price, a visit is put off until so many minutes before the departure, or twice its
/// standard time. The last hours would save little, and leave the provider no room.
const PRICED_WINDOW: i32 = 720;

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
    /// The ground time of so many `minutes` after `inbound`, before its visits are added.
    #[inline]
    pub(crate) fn new(problem: &Problem, inbound: &Leg, minutes: i32) -> Self {
        let turn = if problem.programme.names_work { inbound.ready - inbound.arrival } else { 0 };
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

/// The minutes from a landing to the arrival of a visit for `scope`. It comes as soon as it can, unless an
/// item must then last `until` a later time than it would, or its days have a price. `first` is the earliest that it may
/// arrive, and `is_taken` says when a slot starts.
#[inline]
pub(crate) fn wait(
    tail: &TailProgramme,
    scope: Scope,
    (landing, ground_minutes): (Minute, i32),
    first: Minute,
    until: impl Fn(usize) -> Option<Minute>,
    is_taken: impl Fn(Minute) -> bool,
) -> i32 {
    if !tail.may_wait {
        return 0;
    }
    let recurring = members(tail.covers(scope)).filter(|&at| !tail.items[at].is_task);
    let standard = tail.standard_minutes(scope);
    let lasts = |item: &Item| item.counts_from([landing, landing + standard]) + item.limits.age;
    let needed =
        recurring.filter_map(|at| Some(until(at)? - lasts(&tail.items[at]))).max().unwrap_or(0);
    let has_priced_days =
        |item: &Item| item.limits.age < Limits::FAR && item.has_priced_intervals();
    let worthwhile = if tail.of(tail.covers(scope)).any(has_priced_days) {
        ground_minutes - PRICED_WINDOW.max(2 * standard)
    } else {
        0
    };
    let mut wait = needed.max(worthwhile).min(ground_minutes - standard).max(first - landing);
    // Tail and arrival identify a visit.
    while is_taken(landing + wait) {
        wait += 1;
    }
    wait
}

impl Trip<'_> {
    /// A visit for `scope` that arrives at `arrival`, after `flown` legs.
    pub fn visit(&self, flown: usize, scope: Scope, arrival: Minute) -> PlannedVisit {
        let (inbound, next) = (self.inbound(flown), self.legs.get(flown).map(|leg| leg.departure));
        let end = next.unwrap_or_else(|| {
            inbound.arrival + self.problem.last_window(self.aircraft, inbound.arrival)
        });
        PlannedVisit {
            aircraft: self.aircraft,
            flown,
            landing: inbound.landing(self.aircraft, flown),
            slot: None,
            scope,
            station: inbound.destination,
            arrival,
            window: end - arrival,
            departure: next.or(self.problem.rules.end),
        }
    }

    /// The visit of one of its slots.
    pub fn slot_visit(&self, slot: usize) -> PlannedVisit {
        let booked = &self.rules().programme.slots[slot];
        let flown = self.flown_by(booked.start);
        PlannedVisit {
            slot: Some(slot),
            window: booked.end - booked.start,
            departure: self.legs.get(flown).map(|leg| leg.departure),
            ..self.visit(flown, booked.scope, booked.start)
        }
    }

    /// The slots that it stands at the station for.
    pub(crate) fn slots_in_reach(&self) -> impl Iterator<Item = usize> {
        self.rules().constraints.iter().filter_map(|constraint| match constraint.kind {
            Kind::Visit { slot, .. } => self.stands_for(constraint.kind).then_some(slot),
            _ => None,
        })
    }

    /// The ground time before each leg, if its visits take what `turnaround` says of them.
    pub(crate) fn grounds(
        self,
        mut turnaround: impl FnMut(PlannedVisit) -> i32,
    ) -> impl Iterator<Item = Ground> {
        let mut visits = self.visits.iter().peekable();
        self.legs.iter().enumerate().map(move |(flown, leg)| {
            let (inbound, mut hold) = (self.inbound(flown), None);
            while let Some(&visit) = visits.next_if(|visit| visit.flown == flown) {
                let empty = || Hold::new(self.problem, &inbound, leg.departure - inbound.arrival);
                let wait = visit.arrival - inbound.arrival;
                hold = Some(hold.unwrap_or_else(empty).with(wait, turnaround(visit)));
            }
            hold.map_or(Ground::turn(leg.departure - inbound.ready), Hold::ground)
        })
    }
}

impl Rotation {
    /// With a visit in each of `slots`, and one for each of `work`, which says how many legs come before it.
    /// Each arrives as soon as the limits let it.
    pub(crate) fn with_work(
        problem: &Problem,
        aircraft: usize,
        legs: Vec<Leg>,
        slots: impl IntoIterator<Item = usize>,
        work: impl IntoIterator<Item = (usize, Scope)>,
    ) -> Self {
        let trip = Trip { problem, aircraft, legs: &legs, visits: &[] };
        let (tail, mut scopes) = (problem.programme_of(aircraft), vec![0; legs.len() + 1]);
        work.into_iter().for_each(|(flown, scope)| scopes[flown] |= scope);
        let mut visits = Vec::from_iter(slots.into_iter().map(|slot| trip.slot_visit(slot)));
        let landed = |flown: usize| (flown > 0).then(|| trip.inbound(flown).arrival);
        let lasts_until = |item| {
            let end = at_the_end(
                Some(problem.programme.end),
                item,
                trip.rules().reserve.as_ref(),
                landed(legs.len()),
            );
            end.map(|(_, time)| time)
        };
        let mut until = Vec::from_iter(tail.items.iter().map(lasts_until));
        for (flown, &scope) in scopes.iter().enumerate().rev() {
            if scope != 0 {
                let PlannedVisit { arrival, window, .. } =
                    trip.visit(flown, scope, trip.inbound(flown).arrival);
                let is_taken = |time| visits.iter().any(|other| other.arrival == time);
                let slots = visits.iter().filter(|other| other.flown == flown);
                let first = tail.first_arrival(
                    scope,
                    arrival,
                    slots.map(|slot| (tail.covers(slot.scope), slot.release(problem))),
                );
                let wait =
                    wait(tail, scope, (arrival, window), first, |item| until[item], is_taken);
                visits.push(trip.visit(flown, scope, arrival + wait));
            }
            for visit in visits.iter().filter(|visit| visit.flown == flown) {
                members(tail.covers(visit.scope)).for_each(|item| until[item] = landed(flown));
            }
        }
        visits.sort_by_key(|visit| (visit.flown, visit.arrival));
        Self { legs, visits }
    }
}

impl PlannedVisit {
    /// The latest that the work may be planned to end.
    pub fn deadline(&self, problem: &Problem) -> Option<Minute> {
        let slot_end = self.slot.map(|_| self.arrival + self.window);
        slot_end.or(self.departure.filter(|_| problem.programme.ready_by_departure))
    }

    /// The places of its check types and tasks in its tail's programme.
    pub fn items(&self) -> impl Iterator<Item = usize> + use<> {
        members(self.scope)
    }

    /// Whether a re-plan pays for it.
    pub(crate) fn is_new(&self, problem: &Problem) -> bool {
        self.slot.is_none() && problem.is_new_visit(self.aircraft, self.landing)
    }

    /// What a re-plan pays for its check types, on top of the price of a new visit.
    pub(crate) fn cost_of_moving(&self, problem: &Problem) -> Money {
        problem.cost_of_moving(self.aircraft, self.landing, self.slot.map_or(self.scope, |_| 0))
    }

    /// When its aircraft is taken to be released to service: after the standard time, or at the end of its slot.
    pub(crate) fn release(&self, problem: &Problem) -> Minute {
        self.arrival + self.slot.map_or_else(|| self.standard_minutes(problem), |_| self.window)
    }

    /// From its arrival to ready, when the airline plans alone.
    pub fn standard_minutes(&self, problem: &Problem) -> i32 {
        self.jobs(problem).map(|(_, minutes)| minutes).max().unwrap_or(0).min(self.window)
    }

    /// The kind and the standard minutes of each of its items. A slot is one job.
    pub fn jobs<'a>(&self, problem: &'a Problem) -> impl Iterator<Item = (usize, i32)> + use<'a> {
        let tail = problem.programme_of(self.aircraft);
        let slot = self.slot.map(|slot| (tail.slots[slot].kind, tail.slots[slot].standard_minutes));
        let items = tail.of(if slot.is_some() { 0 } else { self.scope });
        items.map(|item| (item.kind, item.standard_minutes)).chain(slot)
    }

    /// Its workload, with what it is for and what that needs.
    pub fn work(&self, problem: &Problem) -> Enquiry {
        let mut all = joined(self.jobs(problem).map(|(kind, _)| &problem.programme.kinds[kind]));
        for item in problem.programme_of(self.aircraft).of(self.scope) {
            let names = if item.is_task { &mut all.work.tasks } else { &mut all.work.checks };
            names.push(item.name.to_string());
        }
        all
    }
}

/// What an item's counters must still allow after the last leg, and until when. None if nothing. A task must be done
/// if it falls due before `end`.
#[inline]
pub(crate) fn at_the_end(
    end: Option<Minute>,
    item: &Item,
    reserve: Option<&Reserve>,
    landed: Option<Minute>,
) -> Option<(Usage, Minute)> {
    let time = reserve.map(|reserve| reserve.end(landed)).or(landed);
    let time = time.max(end.filter(|&end| item.is_due_before(end)))?;
    Some((reserve.map_or(Usage::default(), |reserve| reserve.usage), time))
}
