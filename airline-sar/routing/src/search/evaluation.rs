//! What the tails' constraints make of a proposed route, wherever its checks go. This is the one
//! place where a move meets them.

use std::ops::Range;

use tailpact_shared_model::{Minute, Money};

use super::{
    group::Group,
    proposed_route::ProposedRoute,
    route::{Held, Route},
    waypoints::{Goal, Role},
};
use crate::{
    parameters::{penalty::SHORTFALL_WHEN_OPEN, waypoints::GAP_MINUTES},
    problem::Kind,
    trip::Trip,
};

/// A slot that a route keeps.
#[derive(Clone, Copy)]
pub(super) struct KeptSlot {
    /// Of the landing before it.
    pub(super) position: usize,
    pub(super) tail: usize,
    /// Which of that tail's it is.
    pub(super) slot: usize,
}

#[derive(Default)]
pub(super) struct Evaluation {
    flights: Vec<usize>,
    pub(super) held: Vec<Held>,
    /// With the penalty, if it is `broken`.
    pub(super) cost: Money,
    /// What it is charged for its distance from the waypoints that it misses.
    gaps: Money,
    pub(super) broken: bool,
    /// The constraints that it is charged for, where waypoints are in use.
    pub(super) missed: Vec<usize>,
    pub(super) slots: Vec<KeptSlot>,
    /// The other tail that its aircraft ends up being taken for, if any.
    pub(super) taken_for: Option<usize>,
}

fn route<'a>(group: &'a Group, proposed: &ProposedRoute) -> &'a Route {
    &group.routes[proposed.pieces[0].route]
}

/// Shares the waypoints of two routes out between what is proposed for them. Returns false if that
/// would leave one to nobody.
pub(super) fn share_waypoints(
    group: &Group,
    sides: [(&mut Evaluation, &ProposedRoute); 2],
) -> bool {
    let old = [0, 1].map(|side| route(group, sides[side].1));
    let [(first, one), (second, other)] = sides;
    first.held.clear();
    second.held.clear();
    if old.iter().all(|route| route.held.is_empty()) {
        return true;
    }
    let trips = [trip(&mut first.flights, group, one), trip(&mut second.flights, group, other)];
    let (legs, mut flown) = (&group.context.legs, [0, 0]);
    let (held, mut roles) =
        ([&mut first.held, &mut second.held], old.map(|own| Role::own(own.aircraft)));
    let mut left = old.map(|route| route.held.as_slice());
    loop {
        let next = |side: usize| left[side].first().map_or(u32::MAX, |held| held.waypoint);
        let from = usize::from(next(1) < next(0));
        let Some(&Held { waypoint: number, position }) = left[from].split_off_first() else {
            return true;
        };
        let waypoint = &group.context.waypoints.all[number as usize];
        for (flown, trip) in flown.iter_mut().zip(&trips) {
            while trip.flights.get(*flown).is_some_and(|&next| legs[next].departure < waypoint.time)
            {
                *flown += 1;
            }
        }
        let holds = |side: usize| {
            waypoint
                .position_after(&trips[side], legs, flown[side])
                .filter(|_| roles[side].is_free_for(waypoint))
        };
        let (side, position) = match [holds(0), holds(1)] {
            [None, None] => return false,
            [Some(position), None] => (0, position),
            [None, Some(position)] => (1, position),
            [Some(here), Some(there)] => {
                // Failing its own tail, it stays with the flights that lead on to the next waypoint.
                let onward = old[from].legs.get(position as usize + 1);
                let onward = onward.map(|&leg| group.legs[leg as usize].stop as usize);
                let rightful = roles.iter().position(|role| role.tail == waypoint.tail);
                let side =
                    rightful.unwrap_or(usize::from(trips[0].flights.get(here) != onward.as_ref()));
                (side, [here, there][side])
            }
        };
        held[side].push(Held { waypoint: number, position: position as u32 });
        roles[side].take(waypoint);
    }
}

/// Writes the proposed flights to `flights`, unless they are there already.
fn trip<'a>(flights: &'a mut Vec<usize>, group: &'a Group, proposed: &ProposedRoute) -> Trip<'a> {
    if flights.is_empty() {
        for piece in &proposed.pieces {
            let legs = &group.routes[piece.route].legs[piece.start..piece.end];
            flights.extend(legs.iter().map(|&at| group.legs[at as usize].stop as usize));
        }
    }
    let aircraft = route(group, proposed).aircraft;
    Trip { problem: group.context.problem, aircraft, flights: flights[1..].into() }
}

impl Evaluation {
    /// Must come before each new proposal is looked at.
    #[inline]
    pub(super) fn forget(&mut self) {
        self.flights.clear();
    }

    /// With the waypoints in `held`. Returns the cost.
    pub(super) fn evaluate(&mut self, group: &Group, proposed: &ProposedRoute) -> Money {
        let (context, route) = (group.context, route(group, proposed));
        let rules = &context.problem.rules.tails[route.aircraft];
        (self.cost, self.broken, self.taken_for) = (Money::ZERO, false, None);
        self.slots.clear();
        self.missed.clear();
        let free = rules.constraints.is_empty() && self.held.is_empty();
        if rules.stand_in {
            // An open flight inherits no delay, but the route was priced as if it did.
            let delay: Money = (1..proposed.len).map(|at| proposed.view(group, at).inherited).sum();
            let open = (1..proposed.len)
                .map(|at| context.cost_if_open(proposed.view(group, at).leg.stop as usize));
            self.cost = open.sum::<Money>() - delay;
        } else if context.open || context.priced || !free {
            let mut flights = std::mem::take(&mut self.flights);
            let trip = trip(&mut flights, group, proposed);
            match group.constraint_prices.is_empty() {
                true => self.as_itself(group, route, &trip),
                false => self.by_waypoints(group, &trip),
            }
            self.flights = flights;
        }
        self.cost
    }

    fn as_itself(&mut self, group: &Group, route: &Route, trip: &Trip) {
        let context = group.context;
        let mut shortfall: usize = trip.unmet(context.open).map(|unmet| unmet.1).sum();
        // With no flight open, its owner misses what another takes, and is the one to press.
        if context.open {
            shortfall += trip.trespasses().count();
        }
        if context.priced {
            self.cost = context.charges(trip);
        }
        let dearer = if context.open && !context.stand_ins { SHORTFALL_WHEN_OPEN } else { 1 };
        self.cost += route.penalty.for_shortfall(shortfall) * dearer;
        self.broken = shortfall > 0;
        let tail = trip.aircraft;
        self.slots.extend(trip.slots().map(|(position, slot)| KeptSlot { position, tail, slot }));
    }

    fn by_waypoints(&mut self, group: &Group, trip: &Trip) {
        self.gaps = Money::ZERO;
        let (mut tail, mut flown, mut since) = (trip.aircraft, 0, Minute::default() - 1);
        let waypoints = &group.context.waypoints;
        let mut heading =
            (0, group.context.problem.aircraft[tail].available, waypoints.first_goal[tail]);
        for index in 0..self.held.len() {
            let held = self.held[index];
            let (waypoint, position) =
                (waypoints.all[held.waypoint as usize], held.position as usize);
            // Without a programme, a ground time holds one visit.
            let doubled = waypoint.slot.is_some()
                && trip.problem.programme.is_none()
                && self.slots.last().is_some_and(|last| last.position == position);
            if waypoint.tail != tail || doubled {
                self.miss(group, waypoint.constraint, 1);
            }
            if waypoint.tail != tail {
                let until =
                    flown.max(position - usize::from(matches!(waypoint.kind, Kind::Fly(_))));
                // The gaps that are left: from the waypoint back to its own tail, and from this aircraft's last
                // waypoint on to the next of the tail that it is taken for.
                let back =
                    waypoints.corridors.furthest(waypoint.tail, trip.flights[..until].iter().rev());
                let reached =
                    back.map_or(waypoint.time, |flight| group.context.legs[flight].departure);
                self.gap(group, waypoint.constraint, reached - waypoint.previous);
                self.head(group, &trip.flights[..until], tail, heading);
                self.stretch(group, trip, tail, flown..until, since..waypoint.time);
                (tail, flown, since) = (waypoint.tail, until, waypoint.time);
            }
            self.slots.extend(waypoint.slot.filter(|_| !doubled).map(|slot| KeptSlot {
                position,
                tail,
                slot,
            }));
            heading = (position, waypoint.time, waypoint.next);
        }
        if heading
            .2
            .is_some_and(|goal| trip.shortfall(goal.kind) > 0 || group.is_held[goal.constraint])
        {
            self.head(group, &trip.flights, tail, heading);
        }
        self.stretch(group, trip, tail, flown..trip.flights.len(), since..Minute::NEVER + 1);
        if self.broken || tail != trip.aircraft {
            self.cost += self.gaps;
        }
        self.taken_for = Some(tail).filter(|&tail| tail != trip.aircraft);
    }

    /// Charges for the gap between a tail's goal and where `flights` stop leading to it. They are
    /// followed from the first `flown`, at `time`.
    fn head(
        &mut self,
        group: &Group,
        flights: &[usize],
        tail: usize,
        (flown, time, goal): (usize, Minute, Option<Goal>),
    ) {
        if let Some(goal) = goal {
            let furthest =
                group.context.waypoints.corridors.furthest(tail, flights.iter().skip(flown));
            let reached = furthest.map_or(time, |flight| group.context.legs[flight].arrival);
            self.gap(group, goal.constraint, goal.time - reached);
        }
    }

    fn gap(&mut self, group: &Group, constraint: usize, minutes: i32) {
        let share = f64::from(minutes.max(0)) / GAP_MINUTES;
        self.gaps += Money::new(group.constraint_prices[constraint].amount() * share);
    }

    /// Charges for the part of a trip in which its aircraft is taken for `tail`.
    fn stretch(
        &mut self,
        group: &Group,
        trip: &Trip,
        tail: usize,
        flown: Range<usize>,
        time: Range<Minute>,
    ) {
        let context = group.context;
        let part =
            Trip { problem: trip.problem, aircraft: tail, flights: trip.flights[flown].into() };
        if context.priced {
            self.cost += context.charges(&part);
        }
        let numbers = context.waypoints.first_constraint[tail]..;
        for (number, constraint) in numbers.zip(&part.rules().constraints) {
            let steps = match constraint.kind {
                _ if group.is_held[number] => 0,
                Kind::Stand(stand) | Kind::Visit(stand) if !time.contains(&stand.from) => 0,
                // A slot is kept only once it is held, which the next epoch sees to.
                Kind::Visit(_) => {
                    self.broken = true;
                    trip.shortfall(constraint.kind)
                }
                Kind::Stand(_) => trip.shortfall(constraint.kind),
                Kind::Fly(_) | Kind::Avoid(_) => part.shortfall(constraint.kind),
            };
            if steps > 0 {
                self.miss(group, number, steps);
            }
        }
    }

    fn miss(&mut self, group: &Group, constraint: usize, steps: usize) {
        self.cost += group.constraint_prices[constraint] * steps as i64;
        self.broken = true;
        self.missed.push(constraint);
    }
}
