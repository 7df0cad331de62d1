//! The search's mutable state: some of the aircraft, with their flights and delays.
//!
//! Delays are kept as if there were no checks. What the checks add is each route's placement. That
//! split lets most moves be turned down before anyone asks where the checks would go.

use tailpact_shared_model::{Minute, Money};

use super::{
    context::Context,
    penalty::Penalty,
    route::{Held, Leg, Route, Stay},
    waypoints::Holders,
};
use crate::{
    kernel::{Connection, Ground},
    parameters::nudge::{FOR_A_BURDEN, FOR_A_VISIT, MOST_FOR_A_BURDEN, NOTICED_FEE},
    problem::members,
    rotation::Routing,
    rows::Rows,
    terms::Crowding,
};

/// The prices that hold for one epoch.
pub(super) struct Prices<'a> {
    pub(super) temperature: f64,
    /// For each aircraft, of being over a limit or breaking a rule.
    pub(super) weights: &'a [f64],
    pub(super) crowding: &'a Crowding,
    /// Who holds the waypoints, and the price of missing each constraint. Without them, every aircraft
    /// is taken for itself, and answers for its constraints at its own weight.
    pub(super) waypoints: Option<(&'a Holders, &'a [Money])>,
}

pub(super) struct Group<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) legs: Vec<Leg>,
    pub(super) routes: Vec<Route>,
    /// How late each leg lands.
    pub(super) landed: Rows,
    pub(super) by_readiness: Vec<u32>,
    /// With the checks of every aircraft booked, also of those in other groups.
    pub(super) crowding: Crowding,
    /// For each constraint, where waypoints are in use: the price of missing it, and whether it is a
    /// waypoint that some aircraft holds.
    pub(super) constraint_prices: Vec<Money>,
    pub(super) is_held: Vec<bool>,
    /// What `nudge` charges for any visit, and for the heaviest burden on top.
    nudges: (f64, f64),
}

impl<'a> Group<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            legs: Vec::new(),
            routes: Vec::new(),
            landed: Rows::new(context.kernel.lanes(), 0),
            by_readiness: Vec::new(),
            crowding: Crowding::default(),
            constraint_prices: Vec::new(),
            is_held: Vec::new(),
            nudges: (0.0, 0.0),
        }
    }

    /// Takes up `members` of `routing`. Their opportunities and checks are yet to be worked out.
    pub(super) fn load(&mut self, routing: &Routing, members: &[usize], prices: &Prices) {
        const ABSENT: u32 = u32::MAX;
        let context = self.context;
        let problem = context.problem;
        let mut leg_of = vec![ABSENT; problem.stops()];
        self.legs.clear();
        for &aircraft in members {
            leg_of[problem.first_stop(aircraft)] = self.legs.len() as u32;
            self.legs.push(context.legs[problem.first_stop(aircraft)]);
            routing.0[aircraft].flights().for_each(|flight| leg_of[flight] = 0);
        }
        let flights = leg_of.iter_mut().zip(&context.legs).take(problem.flights.len());
        for (index, leg) in flights.filter(|(index, _)| **index != ABSENT) {
            *index = self.legs.len() as u32;
            self.legs.push(*leg);
        }
        self.by_readiness.clear();
        let ordered = context.by_readiness.iter().map(|&stop| leg_of[stop]);
        self.by_readiness.extend(ordered.filter(|&leg| leg != ABSENT));

        self.routes.resize_with(members.len(), Route::default);
        for (index, &aircraft) in members.iter().enumerate() {
            let (route, rotation) = (&mut self.routes[index], &routing.0[aircraft]);
            route.aircraft = aircraft;
            route.counters = problem.aircraft[aircraft].counters;
            route.penalty =
                Penalty::new(problem, aircraft, prices.weights[aircraft], context.slots);
            route.held.clear();
            route.legs.clear();
            route.legs.push(index as u32);
            route.legs.extend(rotation.flights().map(|flight| leg_of[flight]));
            route.placement.checks.clear();
            route.placement.known.clear();
            for check in rotation.checks(problem, aircraft) {
                context.each_booking(check, |booking| route.placement.checks.push((0, booking)));
            }
            self.legs[index].route = index as u32;
            self.renumber(index, 1);
        }
        self.constraint_prices.clear();
        if let Some((holders, constraint_prices)) = prices.waypoints {
            self.constraint_prices.extend(constraint_prices);
            self.is_held = vec![false; constraint_prices.len()];
            for (waypoint, holder) in holders.iter().enumerate() {
                self.is_held[context.waypoints.all[waypoint].constraint] = holder.is_some();
                if let Some(leg) = holder.and_then(|stop| self.legs.get(leg_of[stop] as usize)) {
                    let held = Held { waypoint: waypoint as u32, position: leg.position };
                    self.routes[leg.route as usize].held.push(held);
                }
            }
        }
        self.crowding.clone_from(prices.crowding);
        // At the temperature of stand-ins, a nudge would make a check dearer than an open flight.
        let temperature = if context.stand_ins { 0.0 } else { prices.temperature };
        self.nudges = (
            FOR_A_VISIT * (NOTICED_FEE * temperature - context.fee.amount()).max(0.0),
            (FOR_A_BURDEN * temperature).min(MOST_FOR_A_BURDEN * problem.tariff.top_rate()),
        );
        self.propagate();
    }

    fn propagate(&mut self) {
        self.landed.reserve(self.legs.len());
        for start in 0..self.routes.len() {
            self.landed
                .start_with(start, self.context.problem.delays.row(self.legs[start].stop as usize));
        }
        for index in self.routes.len()..self.legs.len() {
            let (previous, leg) = (self.previous(index), self.legs[index]);
            let ground = Ground::turn(leg.departure - self.legs[previous].ready);
            let primary = self.context.problem.delays.row(leg.stop as usize);
            let (inbound, landed) = self.landed.pair(previous, index);
            let connection = Connection { inbound, ground, primary, before: primary };
            self.legs[index].inherited = self.context.kernel.carry(connection, landed).cost;
        }
    }

    /// Tells the legs of a route where they are, from position `from` on.
    #[inline]
    pub(super) fn renumber(&mut self, route: usize, from: usize) {
        let Route { legs, stays, .. } = &mut self.routes[route];
        let last = &self.legs[legs[from - 1] as usize];
        let (mut flown, mut node, mut ready) = (last.flown, last.to, last.ready);
        stays.truncate(from - 1);
        for (position, &leg) in legs.iter().enumerate().skip(from) {
            let leg = &mut self.legs[leg as usize];
            stays.push(Stay { node, ready, leaves: leg.departure });
            (flown, node, ready) = (flown + (leg.arrival - leg.departure), leg.to, leg.ready);
            (leg.route, leg.position, leg.flown) = (route as u32, position as u32, flown);
        }
        stays.push(Stay { node, ready, leaves: Minute::NEVER });
    }

    /// The leg that a flight's aircraft comes from.
    #[inline]
    pub(super) fn previous(&self, flight: usize) -> usize {
        let leg = &self.legs[flight];
        self.routes[leg.route as usize].legs[leg.position as usize - 1] as usize
    }

    /// The passing charge on a check that is so hard on the provider.
    #[inline]
    pub(super) fn nudge(&self, burden: f64) -> Money {
        Money::new(self.nudges.0 + self.nudges.1 * burden)
    }

    /// Delay and placements, without crowding.
    pub(super) fn cost(&self) -> Money {
        let delay: Money = self.legs.iter().map(|leg| leg.inherited).sum();
        delay + self.routes.iter().map(|route| route.placement.cost).sum()
    }

    pub(super) fn breaches(&self) -> usize {
        self.routes.iter().filter(|route| route.placement.in_breach).count()
    }

    pub(super) fn store_holders(&self, holders: &mut Holders) {
        for route in &self.routes {
            for held in &route.held {
                let leg = &self.legs[route.legs[held.position as usize] as usize];
                holders[held.waypoint as usize] = Some(leg.stop as usize);
            }
        }
    }

    pub(super) fn store(&self, routing: &mut Routing) {
        for route in &self.routes {
            let flights = route.legs[1..].iter().map(|&leg| self.legs[leg as usize].stop as usize);
            let (rotation, placement) = (&mut routing.0[route.aircraft], &route.placement);
            if self.context.problem.programme.is_some() {
                rotation.set(flights, []);
                rotation.add_work(
                    placement
                        .work
                        .iter()
                        .flat_map(|&(flown, scope)| members(scope).map(move |item| (flown, item))),
                );
            } else {
                rotation.set(flights, placement.checks.iter().map(|check| check.0 as usize));
            }
        }
    }
}
