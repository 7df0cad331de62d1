//! What the rules make of a proposed route, wherever its work goes. This is the one place where a move meets them.

use std::ops::Range;

use tailpact_shared_model::{Minute, Money};

use super::{
    group::Group,
    prices::MissPrice,
    route::{KeptSlot, Route, RouteLeg, RuleCosts},
    waypoints::{Goal, Held, Waypoint},
};
use crate::{
    model::Kind,
    parameters::{penalty::SHORTFALL, waypoints::GAP_MINUTES},
};

/// What an aircraft is headed for, from the leg at `position` and from `time` on.
struct Heading {
    position: usize,
    time: Minute,
    goal: Option<Goal>,
}

impl Heading {
    /// For the time between the goal and where `legs` stop leading to it.
    fn gap(&self, group: &Group, tail: usize, legs: &[RouteLeg]) -> Money {
        let Some(goal) = self.goal else { return Money::ZERO };
        let onward = legs.iter().skip(self.position + 1).map(AsRef::as_ref);
        let furthest = group.context.waypoints.corridors.furthest(tail, onward);
        gap(group, goal.constraint, goal.time - furthest.map_or(self.time, |leg| leg.arrival))
    }
}

/// A missed waypoint costs less the nearer its tail gets to it, so that the search has a slope to follow.
fn gap(group: &Group, constraint: usize, minutes: i32) -> Money {
    let MissPrice::Penalty(price) = group.misses[constraint] else { return Money::ZERO };
    Money::new(price.amount() * f64::from(minutes.max(0)) / GAP_MINUTES)
}

impl RuleCosts {
    #[inline]
    pub(super) fn clear(&mut self, aircraft: usize) {
        (self.cost, self.in_breach, self.has_short_turn) = (Money::ZERO, false, false);
        self.slots.clear();
        self.missed.clear();
        (self.last_tail, self.given_up) = (aircraft, 0);
    }

    #[inline]
    pub(super) fn add_short_turns(&mut self, route: &Route, legs: &[RouteLeg]) {
        for pair in legs.windows(2) {
            let minutes = (pair[0].leg.ready - pair[1].leg.departure).max(pair[1].amiss.into());
            if minutes > 0 {
                self.cost += route.penalty.least * (SHORTFALL + i64::from(minutes));
                self.has_short_turn = true;
            }
        }
    }

    /// Of the aircraft of `route`, if it flies `legs` and answers for the waypoints in `held`.
    #[inline]
    pub(super) fn work_out(
        &mut self,
        group: &Group,
        route: &Route,
        legs: &[RouteLeg],
        held: &[Held],
    ) {
        let (problem, waypoints) = (group.context.problem, &group.context.waypoints);
        let (mut tail, mut first, mut since) = (route.aircraft, 1, Minute::default() - 1);
        let (mut gaps, mut heading) = (
            Money::ZERO,
            Heading { position: 0, time: legs[0].leg.arrival, goal: waypoints.first_goals[tail] },
        );
        for held in held {
            let (waypoint, position) =
                (&waypoints.all[held.waypoint as usize], held.position as usize);
            let may_stand_in = group.misses[waypoint.constraint].allows_stand_in()
                && waypoint.suits(problem, route.aircraft);
            let is_flight = matches!(waypoint.kind, Kind::Fly(_));
            if !held.is_met {
                let steps = waypoint.kind.shortfall(legs[0].leg.destination, &legs[1..]);
                self.miss(group, waypoint.constraint, steps.max(1));
                self.in_breach |= waypoint.tail != tail;
            } else if waypoint.tail != tail {
                self.miss(group, waypoint.constraint, 1);
                self.in_breach |= !is_flight;
                if may_stand_in {
                    let end = first.max(position + usize::from(!is_flight));
                    let back = waypoints
                        .corridors
                        .furthest(waypoint.tail, legs[1..end].iter().rev().map(AsRef::as_ref));
                    gaps += gap(
                        group,
                        waypoint.constraint,
                        back.map_or(waypoint.time, |leg| leg.departure) - waypoint.previous,
                    );
                    gaps += heading.gap(group, tail, &legs[..end]);
                    self.add_stretch(group, tail, legs, first..end, since..waypoint.time);
                    (tail, first, since) = (waypoint.tail, end, waypoint.time);
                }
            }
            if waypoint.tail == tail && (held.is_met || waypoint.may_be_missed(&group.misses)) {
                heading = Heading { position, time: waypoint.time, goal: waypoint.next };
            }
            if let Kind::Visit { slot, .. } = waypoint.kind
                && held.is_met
                && waypoint.tail == tail
            {
                self.keep_slot(group, waypoint, KeptSlot { position, tail, slot });
            }
        }
        self.add_stretch(group, tail, legs, first..legs.len(), since..Minute::NEVER + 1);
        self.last_tail = tail;
        if self.in_breach {
            let is_reached = |goal: Goal| matches!(goal.kind, Kind::Stand(end) if end.from == Minute::NEVER && end.airport == legs.last().map(|last| last.leg.destination));
            self.cost += gaps
                + if heading.goal.is_some_and(is_reached) {
                    Money::ZERO
                } else {
                    heading.gap(group, tail, legs)
                };
        }
    }

    fn keep_slot(&mut self, group: &Group, waypoint: &Waypoint, kept: KeptSlot) {
        let problem = group.context.problem;
        if group.context.terms.refused_slots.contains(&(kept.tail, kept.slot)) {
            return self.miss(group, waypoint.constraint, 1);
        }
        // In the core model a ground time holds one visit, so the cheaper of two slots is given up.
        let shares_ground =
            |last: &&mut KeptSlot| last.position == kept.position && !problem.programme.names_work;
        let Some(last) = self.slots.last_mut().filter(shares_ground) else {
            return self.slots.push(kept);
        };
        let price = |kept: &KeptSlot| {
            problem.programme_of(kept.tail).slots[kept.slot].break_cost.unwrap_or(f64::INFINITY)
        };
        let lost = if price(last) < price(&kept) { std::mem::replace(last, kept) } else { kept };
        let is_lost = |other: &&Waypoint| {
            other.tail == lost.tail
                && matches!(other.kind, Kind::Visit { slot, .. } if slot == lost.slot)
        };
        let constraint =
            group.context.waypoints.all.iter().find(is_lost).unwrap_or(waypoint).constraint;
        self.miss(group, constraint, 1);
    }

    /// Charges for the `positions` and the `time` in which the aircraft stands in for `tail`, or is itself.
    #[inline]
    fn add_stretch(
        &mut self,
        group: &Group,
        tail: usize,
        legs: &[RouteLeg],
        positions: Range<usize>,
        time: Range<Minute>,
    ) {
        let (context, problem) = (group.context, group.context.problem);
        if context.has_tail_prices {
            for pair in legs[positions.start - 1..positions.end].windows(2) {
                let leg = &pair[1].leg;
                let is_moved =
                    leg.flight.is_some_and(|flight| problem.flights[flight].is_moved_to(tail));
                let broken = problem.rules.broken_connections(pair[0].leg.flight, leg);
                self.cost += context.change_cost * i64::from(is_moved)
                    + problem.rules.tails[tail].flying_cost(leg)
                    + broken.map(|wish| Money::new(wish.break_cost)).sum();
            }
        }
        for &(constraint, kind) in &context.waypoints.others[tail] {
            let judged = match kind.stand() {
                Some(stand) if time.contains(&stand.from) => &legs[1..],
                Some(_) => continue,
                None => &legs[positions.clone()],
            };
            match kind.shortfall(legs[0].leg.destination, judged) {
                0 => {}
                steps => self.miss(group, constraint, steps),
            }
        }
    }

    fn miss(&mut self, group: &Group, constraint: usize, steps: usize) {
        self.missed.push(constraint);
        match group.misses[constraint] {
            MissPrice::Paid(break_cost) => {
                self.cost += break_cost;
                self.given_up += usize::from(group.context.waypoints.are_commitments[constraint]);
            }
            price => {
                (self.cost, self.in_breach) = (self.cost + price.amount() * steps as i64, true)
            }
        }
    }
}
