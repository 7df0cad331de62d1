//! Holds each leg of a rotation for as long as it must wait, and no longer.

use rand::RngExt;
use tailpact_shared_model::Minute;

use super::trial::Dice;
use crate::{
    evaluation::Group,
    model::{Leg, Scope, Stand},
};

/// What an aircraft waits for, beside its turns and the airports.
#[derive(Default)]
pub(super) struct Waits {
    /// In the order of time.
    stands: Vec<Stand>,
    /// Each with the leg that lands before it.
    pub(super) work: Vec<(Leg, Scope)>,
}

impl Waits {
    /// All the slots and outages of `route`, and all the work that it has.
    pub(super) fn all(group: &Group, route: usize) -> Self {
        Self::of(group, route, |_| true, true)
    }

    /// Most of those. A hold that is no longer worth its cost goes only if the dice leave it out now and then.
    pub(super) fn drawn(group: &Group, route: usize, dice: &mut Dice) -> Self {
        let keeps_work = dice.random_ratio(3, 4);
        Self::of(
            group,
            route,
            |has_price| dice.random_ratio(if has_price { 12 } else { 15 }, 16),
            keeps_work,
        )
    }

    fn of(
        group: &Group,
        route: usize,
        mut honours: impl FnMut(bool) -> bool,
        keeps_work: bool,
    ) -> Self {
        let route = &group.routes[route];
        let stands = group.context.problem.rules.tails[route.aircraft].timed_stands();
        let mut stands = Vec::from_iter(
            stands.filter(|(_, price)| honours(price.is_some())).map(|(stand, _)| stand),
        );
        stands.sort_by_key(|stand| stand.from);
        let work = route
            .work()
            .take_while(|_| keeps_work)
            .map(|(position, scope)| (route.legs[position].leg, scope));
        Self { stands, work: work.collect() }
    }

    /// Gives `legs` their times with the aircraft of `route`. None if a flight cannot wait long enough.
    pub(super) fn hold(&self, group: &Group, route: usize, legs: &mut [Leg]) -> Option<()> {
        let (problem, route) = (group.context.problem, &group.routes[route]);
        let mut inbound = route.legs[0].leg;
        for flown in 0..legs.len() {
            let is_it = |(other, _): &&(Leg, Scope)| {
                (other.flight, other.origin, other.destination)
                    == (inbound.flight, inbound.origin, inbound.destination)
            };
            let scope = self.work.iter().filter(is_it).fold(0, |all, (_, scope)| all | scope);
            let ready = (scope != 0).then(|| {
                group.context.terms.ready_after_work(
                    problem,
                    (route.aircraft, flown),
                    &inbound,
                    scope,
                )
            });
            let mut leg = legs[flown];
            // A ferry that a flight would wait for leaves as soon as it can.
            if leg.flight.is_none()
                && legs.get(flown + 1).is_some_and(|next| next.released().departure < leg.ready)
            {
                leg = leg.moved(problem.now().max(inbound.ready) - leg.departure);
            }
            let after = |ready: Minute| problem.soonest_after(&inbound, leg, ready, &self.stands);
            inbound = ready.flatten().and_then(after).or_else(|| after(inbound.ready))?;
            legs[flown] = inbound;
        }
        Some(())
    }
}
