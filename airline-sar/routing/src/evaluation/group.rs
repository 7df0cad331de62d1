//! The search's mutable state: some of the aircraft, with their legs and delays.

use tailpact_shared_model::{Minute, Money};

use super::{
    context::{Context, LEAST_TIE_BREAK},
    draft::{Draft, Standing},
    flight_rows::FlightRows,
    prices::{MissPrice, Prices},
    route::{NO_ROW, Penalty, Remembered, Route, RouteLeg, Stay},
};
use crate::{
    kernel::{Connection, Ground},
    model::{Block, FleetId, FlightId, Leg, Rows},
    parameters::{
        nudge::{FOR_A_BURDEN, FOR_A_VISIT, MOST_FOR_A_BURDEN, NOTICED_FEE},
        penalty::SLOPES,
    },
    solution::{Ending, Trip},
    terms::Crowding,
};

/// Where a leg stands.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Place {
    pub(crate) route: usize,
    pub(crate) position: usize,
}

/// A leg's time, its row and its node then.
pub(crate) type Event = (Minute, u32, u32);

pub(crate) struct Group<'a> {
    pub(crate) context: &'a Context<'a>,
    pub(crate) routes: Vec<Route>,
    /// The open flights that its aircraft may take up, by id.
    pub(crate) open: Vec<Leg>,
    /// How many more minutes its flights may be shifted.
    pub(crate) minutes_left: i64,
    rows_of_flights: FlightRows,
    /// For each row: its route and position, how late it lands, and what a check after it would cost.
    places: Vec<(u32, u32)>,
    pub(super) landed: Rows,
    pub(super) remembered: Vec<Remembered>,
    /// With the visits of every aircraft booked, also of those in other groups.
    pub(crate) crowding: Crowding,
    /// Of every aircraft too.
    pub(super) ending: Ending,
    pub(crate) misses: Vec<MissPrice>,
    open_flight: Money,
    minute_price: Money,
    /// What `nudge` charges for any visit, and for the heaviest burden on top.
    nudges: [f64; 2],
}

impl<'a> Group<'a> {
    pub(crate) fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            routes: Vec::new(),
            open: Vec::new(),
            minutes_left: 0,
            rows_of_flights: FlightRows::new(context.problem.flights.len()),
            places: Vec::new(),
            landed: Rows::new(context.kernel.lanes(), 0),
            remembered: Vec::new(),
            crowding: Crowding::default(),
            ending: Ending::default(),
            misses: Vec::new(),
            open_flight: Money::ZERO,
            minute_price: Money::ZERO,
            nudges: [0.0; 2],
        }
    }

    /// Takes up `members` of `draft`, and the `open` flights. Their rules and work are yet to be priced.
    pub(super) fn load(&mut self, draft: &Draft, members: &[usize], open: &[Leg], prices: &Prices) {
        let (context, rotations) = (self.context, &draft.solution.rotations);
        self.set_prices(prices);
        self.crowding = draft.crowding(context);
        self.ending = Ending::of(context.problem, &draft.solution);
        open.clone_into(&mut self.open);
        let legs = members.iter().flat_map(|&aircraft| &rotations[aircraft].legs).chain(open);
        self.rows_of_flights.number(legs.filter_map(|leg| leg.flight), members.len());
        self.places.clear();
        self.remembered.clear();
        self.add_rows(members.len() + self.rows_of_flights.count());
        self.routes.resize_with(members.len(), Route::default);
        for (index, &aircraft) in members.iter().enumerate() {
            self.load_legs(index, aircraft, &rotations[aircraft].legs);
            let (route, least) = (&mut self.routes[index], prices.breaches[aircraft]);
            route.penalty =
                Penalty { least, slopes: SLOPES.map(|amount| Money::new(least.amount() / amount)) };
            route.held.clone_from(&draft.held[aircraft]);
            route.placement.clear();
            route.placement.bookings.clone_from(&draft.bookings[aircraft]);
        }
    }

    fn set_prices(&mut self, prices: &Prices) {
        let (context, temperature) = (self.context, prices.temperature);
        self.misses.clone_from(&prices.misses);
        (self.open_flight, self.minute_price) =
            (prices.open_flight, context.minute_cost + prices.minute_premium);
        self.nudges = [
            FOR_A_VISIT * (NOTICED_FEE * temperature - context.fee.amount()).max(0.0),
            (FOR_A_BURDEN * temperature).min(MOST_FOR_A_BURDEN * context.problem.tariff.top_rate()),
        ];
    }

    fn load_legs(&mut self, index: usize, aircraft: usize, legs: &[Leg]) {
        let (context, problem) = (self.context, self.context.problem);
        let (fleet, mut all) =
            (problem.aircraft[aircraft].fleet, std::mem::take(&mut self.routes[index].legs));
        let mut inbound =
            RouteLeg { row: index as u32, ..context.route_leg(problem.start(aircraft), fleet) };
        self.landed.start_with(index, problem.delays.row(problem.start_row(aircraft)));
        all.clear();
        all.push(inbound);
        // A large case does not fit in the cache. Read in a loop of their own, its rows arrive side by side.
        all.extend(legs.iter().map(|leg| {
            Block::fetch(self.primary(leg));
            leg.flight.map_or_else(RouteLeg::default, |flight| RouteLeg {
                row: self.rows_of_flights.of(flight),
                ..context.stated_legs[flight]
            })
        }));
        for (next, &leg) in all[1..].iter_mut().zip(legs) {
            if next.leg != leg || next.to as usize != problem.node(fleet, leg.destination) {
                *next = self.route_leg(leg, fleet);
            }
            if next.row == NO_ROW {
                next.row = self.add_rows(1);
            }
            let (ground, primary) =
                (Ground::turn(leg.departure - inbound.leg.ready), self.primary(&leg));
            let (before, landed) = self.landed.pair(inbound.row as usize, next.row as usize);
            let connection = Connection { inbound: before, ground, primary, before: primary };
            next.inherited = context.kernel.fly(&leg, connection, landed).cost;
            next.follow(&inbound);
            inbound = *next;
        }
        (self.routes[index].aircraft, self.routes[index].legs) = (aircraft, all);
        self.note_places(index, 0);
    }

    /// Returns the first of them.
    pub(super) fn add_rows(&mut self, count: usize) -> u32 {
        let first = self.places.len();
        self.places.resize(first + count, (NO_ROW, 0));
        self.remembered.resize(first + count, Remembered::Nothing);
        self.landed.reserve(first + count);
        first as u32
    }

    /// Of a route's legs, from position `from` on.
    #[inline]
    pub(super) fn note_places(&mut self, route: usize, from: usize) {
        let Route { legs, stays, openings, last_waiting, .. } = &mut self.routes[route];
        stays.truncate(from.saturating_sub(1));
        if *last_waiting > 0 && *last_waiting >= stays.len() {
            *last_waiting =
                legs[..stays.len()].iter().rposition(|leg| leg.leg.held != 0).unwrap_or(0);
        }
        openings.truncate(openings.partition_point(|&position| position < stays.len()));
        for (position, leg) in legs.iter().enumerate().skip(stays.len()) {
            self.places[leg.row as usize] = (route as u32, position as u32);
            *last_waiting = if leg.leg.held == 0 { *last_waiting } else { position };
            let leaves = legs.get(position + 1).map_or(Minute::NEVER, |next| next.leg.departure);
            stays.push(Stay { node: leg.to, ready: leg.leg.ready, leaves });
            if leg.checked_by <= leaves && leaves < Minute::NEVER {
                openings.push(position);
            }
        }
    }

    pub(crate) fn rows(&self) -> usize {
        self.places.len()
    }

    /// None for an open flight, and for a ferry that has been dropped.
    #[inline]
    pub(crate) fn place(&self, row: u32) -> Option<Place> {
        let &(route, position) = self.places.get(row as usize)?;
        let place = Place { route: route as usize, position: position as usize };
        (self.routes.get(place.route)?.legs.get(place.position)?.row == row).then_some(place)
    }

    /// None if it is open, or in another group.
    #[inline]
    pub(crate) fn place_of(&self, flight: FlightId) -> Option<Place> {
        self.place(self.rows_of_flights.of(flight))
    }

    #[inline]
    pub(crate) fn leg(&self, place: Place) -> &RouteLeg {
        &self.routes[place.route].legs[place.position]
    }

    #[inline]
    pub(crate) fn fleet(&self, route: usize) -> FleetId {
        self.context.problem.aircraft[self.routes[route].aircraft].fleet
    }

    /// Lists the legs by departure.
    pub(crate) fn list_departures(&self, list: &mut Vec<Event>) {
        let places = (self.routes.len()..self.rows()).filter_map(|row| self.place(row as u32));
        let legs = places.map(|place| self.leg(place));
        list.clear();
        list.extend(legs.map(|leg| (leg.leg.departure, leg.row, leg.from)));
        // The order of the rows is nearly right, which makes the sort quick.
        list.sort_by_key(|&(time, ..)| time);
    }

    /// Lists the legs and the starts by readiness.
    pub(crate) fn list_landings(&self, list: &mut Vec<Event>) {
        let flights = self.rows_of_flights.among(&self.context.flights_by_readiness);
        let ferries = self.routes.len() + self.rows_of_flights.count()..self.rows();
        let rows =
            (0..self.routes.len() as u32).chain(flights).chain(ferries.map(|row| row as u32));
        let legs = rows.filter_map(|row| self.place(row)).map(|place| self.leg(place));
        list.clear();
        list.extend(legs.map(|leg| (leg.leg.ready, leg.row, leg.to)));
        list.sort_by_key(|&(time, ..)| time);
    }

    /// `leg` with an aircraft of `fleet`, on no route yet.
    #[inline]
    pub(super) fn route_leg(&self, leg: Leg, fleet: FleetId) -> RouteLeg {
        let (minutes, lever) =
            (self.context.problem.shift(&leg).abs(), self.context.lever_charge(&leg, fleet));
        RouteLeg {
            row: leg.flight.map_or(NO_ROW, |flight| self.rows_of_flights.of(flight)),
            pulls_lever: lever > Money::ZERO,
            charge: lever
                + self.minute_price * minutes.into()
                + Money::new(LEAST_TIE_BREAK) * leg.held.into(),
            ..self.context.route_leg(leg, fleet)
        }
    }

    #[inline]
    pub(super) fn primary(&self, leg: &Leg) -> &'a [Block] {
        let problem = self.context.problem;
        problem.delays.row(problem.primary_row(leg.flight))
    }

    /// The passing charge on any visit.
    #[inline]
    pub(super) fn visit_nudge(&self) -> Money {
        Money::new(self.nudges[0])
    }

    /// The same on a job that is so hard on the provider.
    #[inline]
    pub(super) fn burden_nudge(&self, burden: f64) -> Money {
        Money::new(self.nudges[1] * burden)
    }

    pub(super) fn cost_if_open(&self, leg: &Leg) -> Money {
        self.context.cost_if_open(leg, self.open_flight) + self.premium(leg)
    }

    fn premium(&self, leg: &Leg) -> Money {
        (self.minute_price - self.context.minute_cost)
            * self.context.problem.shift(leg).abs().into()
    }

    /// At the epoch's prices.
    pub(crate) fn cost(&self) -> Money {
        let open = self.open.iter().map(|leg| self.cost_if_open(leg));
        self.routes.iter().map(Route::cost).chain(open).sum::<Money>()
            + self.crowding.total()
            + self.context.balance_cost(&self.ending)
    }

    /// Adds its open flights to those of `draft`.
    pub(crate) fn store(&self, draft: &mut Draft) {
        let problem = self.context.problem;
        for route in &self.routes {
            let (aircraft, rotation) =
                (route.aircraft, &mut draft.solution.rotations[route.aircraft]);
            rotation.legs.clear();
            rotation.legs.extend(route.legs[1..].iter().map(|leg| leg.leg));
            let trip = Trip { problem, aircraft, legs: &rotation.legs, visits: &[] };
            rotation.visits.clear();
            rotation.visits.extend(route.placement.visits.iter().map(|visit| match visit.slot {
                Some(slot) => trip.slot_visit(slot),
                None => trip.visit(visit.position, visit.scope, visit.arrival),
            }));
            draft.held[aircraft].clone_from(&route.held);
            draft.bookings[aircraft].clone_from(&route.placement.bookings);
            draft.standings[aircraft] = self.standing(route);
        }
        draft.solution.open.extend(&self.open);
        draft.solution.open.sort_by_key(|leg| leg.flight);
    }

    fn standing(&self, route: &Route) -> Standing {
        let waypoints = &self.context.waypoints;
        let held = route.held.iter().map(|held| &waypoints.all[held.waypoint as usize]);
        // Another aircraft may be standing in for it.
        let stands = held
            .filter(|waypoint| waypoint.tail == route.aircraft && waypoint.kind.stand().is_some());
        let premiums = route
            .legs
            .iter()
            .filter(|leg| leg.charge > Money::ZERO)
            .map(|leg| self.premium(&leg.leg));
        Standing {
            in_breach: route.in_breach() || stands.count() < waypoints.stands[route.aircraft],
            given_up: route.rules.given_up + route.placement.given_up,
            cost: route.cost() - route.placement.nudges - premiums.sum(),
        }
    }
}

impl RouteLeg {
    /// Brings its running totals up to date.
    #[inline]
    pub(super) fn follow(&mut self, inbound: &Self) {
        self.flown = inbound.flown + (self.leg.arrival - self.leg.departure);
        self.spent = inbound.spent + self.inherited + self.charge;
    }
}
