//! What every part of a search reads and none changes, and the plain price of a routing.

use tailpact_shared_model::{Minute, Money};

use super::{route::Leg, waypoints::Waypoints};
use crate::{
    activity::{Activity, Effect, Usage},
    check::Check,
    kernel::{Connection, Instructions, Kernel},
    parameters::{
        effort::LARGE_FLEET,
        nudge::{ITEM_TIE_BREAK, VISIT_TIE_BREAK},
        partial::OPEN_FLIGHT,
    },
    problem::{Item, Problem},
    rotation::{Rotation, Routing},
    rows::Rows,
    terms::{Booking, Crowding, Terms},
    trip::Trip,
};

pub(crate) struct Context<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) terms: &'a Terms,
    pub(crate) kernel: Kernel,
    pub(super) fee: Money,
    pub(super) change_cost: Money,
    /// For a visit that the earlier plan did not have.
    visit_change_cost: Money,
    /// Whether a trip has a price beside its delay and its checks.
    pub(super) priced: bool,
    /// Of an open flight that has no price of its own. It outweighs anything that leaving one open could save.
    pub(crate) open_cost: Money,
    /// Whether it matters which tail flies what, beyond its counters.
    pub(super) ruled: bool,
    pub(super) stand_ins: bool,
    /// Whether the routings under search leave flights open.
    pub(super) open: bool,
    /// Whether a search ends at the first routing with no breach, whatever it costs.
    pub(super) any_plan: bool,
    /// One for each stop, not yet on any route.
    pub(super) legs: Vec<Leg>,
    pub(super) by_readiness: Vec<usize>,
    pub(super) waypoints: Waypoints,
    /// Whether any tail has one.
    pub(super) slots: bool,
}

impl<'a> Context<'a> {
    pub(crate) fn new(problem: &'a Problem, terms: &'a Terms, instructions: Instructions) -> Self {
        let instructions =
            if problem.accumulate_delay { Instructions::Accumulating } else { instructions };
        let checks_may_pay = checks_may_pay(problem);
        let items = || problem.rules.tails.iter().flat_map(|tail| &tail.programme.items);
        let quickest = |airport| {
            items().filter_map(|item| terms.work.shortest_window(problem, airport, item)).min()
        };
        let quickest_work = Vec::from_iter((0..problem.airports.len()).map(quickest));
        let leg = |stop: usize| {
            let ground = problem.stop(stop);
            let flight = problem.flights.get(stop);
            let window = match problem.programme {
                Some(_) => {
                    quickest_work[ground.airport].filter(|_| !terms.work.refused.contains(&stop))
                }
                None => terms.shortest_window(stop).filter(|_| checks_may_pay),
            };
            Leg {
                stop: stop as u32,
                departure: flight.map_or(ground.arrival, |flight| flight.departure),
                arrival: ground.arrival,
                ready: ground.ready,
                checked_by: window.map_or(Minute::NEVER, |window| ground.arrival + window),
                airport: ground.airport as u32,
                from: flight.map_or(0, |flight| flight.from) as u32,
                to: ground.node as u32,
                route: 0,
                position: 0,
                flown: 0,
                inherited: Money::ZERO,
            }
        };
        let rules = &problem.rules;
        let fee = Activity::Check.charge(problem, 0) + terms.least_price.amount();
        let dearest_item =
            items().map(|item| item.fee + item.early_cost + item.end_cost).fold(fee, f64::max);
        let dearest = problem.tariff.top_rate() * OPEN_FLIGHT
            + dearest_item
            + rules.change_price()
            + problem.dearest_lever();
        let priced = rules.change_price() > 0.0 || problem.levers.is_some();
        Self {
            change_cost: Money::new(rules.change_price()),
            visit_change_cost: Money::new(
                problem.replan.as_ref().map_or(0.0, |own| own.visit_cost + rules.reluctance),
            ),
            priced,
            open_cost: Money::new(OPEN_FLIGHT * dearest + 1.0),
            ruled: priced || rules.tails.iter().any(|tail| !tail.constraints.is_empty()),
            stand_ins: rules.tails.iter().any(|tail| tail.stand_in),
            open: false,
            any_plan: false,
            problem,
            terms,
            kernel: Kernel::new(&problem.tariff, &problem.scenarios, instructions),
            fee: Money::new(fee + VISIT_TIE_BREAK),
            legs: (0..problem.stops()).map(leg).collect(),
            by_readiness: problem.stops_by_readiness(),
            waypoints: Waypoints::new(problem),
            slots: rules.tails.iter().any(|tail| !tail.slots.is_empty()),
        }
    }

    /// For routings that leave flights open.
    pub(crate) fn leaving_open(self) -> Self {
        Self { open: true, ruled: true, ..self }
    }

    /// Whether the search holds waypoints. If not, each aircraft answers for its own constraints.
    pub(super) fn uses_waypoints(&self) -> bool {
        // They need a start that may change much, and a re-plan keeps its own.
        self.waypoints.constraints() > 0 && !self.open && !self.problem.is_large_replan()
    }

    /// Whether tails are led to their waypoints by detours, in place of melting.
    pub(super) fn takes_detours(&self) -> bool {
        self.uses_waypoints() && self.problem.aircraft.len() >= LARGE_FLEET
    }

    pub(super) fn for_any_plan(self) -> Self {
        Self { any_plan: true, ..self }
    }

    #[inline]
    pub(super) fn each_booking(&self, check: Check, mut with: impl FnMut(Booking)) {
        if self.problem.programme.is_none() {
            return with(self.terms.offer_for(check).booking);
        }
        let work = &self.terms.work;
        work.jobs(self.problem, check)
            .flat_map(|job| work.bookings(check.station, check.arrival, job))
            .for_each(with);
    }

    /// For the flights that it takes from other tails, and from the levers.
    #[inline]
    pub(super) fn charges(&self, trip: &Trip) -> Money {
        self.change_cost * trip.changes() as i64 + trip.lever_costs().total()
    }

    /// What a re-plan adds for a visit of `aircraft` after `stop` that is no slot.
    #[inline]
    pub(super) fn visit_change_cost(&self, aircraft: usize, stop: usize) -> Money {
        if self.problem.is_new_visit(aircraft, stop) { self.visit_change_cost } else { Money::ZERO }
    }

    #[inline]
    pub(crate) fn cost_if_open(&self, flight: usize) -> Money {
        self.problem.cancel_cost(flight).map_or(self.open_cost, Money::new)
    }

    /// The stations' room with the checks of `routing` booked.
    pub(super) fn crowding(&self, routing: &Routing) -> Crowding {
        let mut crowding = self.terms.crowding.clone();
        if !crowding.0.is_empty() {
            for check in routing.checks(self.problem) {
                self.each_booking(check, |booking| {
                    crowding.book(booking);
                });
            }
        }
        crowding
    }

    /// What a routing costs on these terms, priced from end to end with none of the search's
    /// shortcuts.
    pub(crate) fn price(&self, routing: &Routing) -> Money {
        let problem = self.problem;
        let mut cost = self.crowding(routing).total();
        for check in routing.checks(problem) {
            cost += if check.is_new(problem) { self.visit_change_cost } else { Money::ZERO };
            cost += match problem.programme {
                Some(_) => {
                    let fees: Money = problem.rules.tails[check.aircraft]
                        .programme
                        .of(check.scope)
                        .map(|item| match check.slot {
                            Some(_) => charge(item),
                            None => charge(item) + self.terms.work.price(check.station, item),
                        })
                        .sum();
                    let surcharge = check
                        .slot
                        .map_or(self.terms.work.surcharge(check.stop, check.window), |_| {
                            Money::ZERO
                        });
                    fees + surcharge + Money::new(VISIT_TIE_BREAK)
                }
                None => self.fee + self.terms.offer_for(check).surcharge,
            };
        }
        for (trip, rotation) in routing.trips(problem).zip(&routing.0) {
            cost += match trip.rules().stand_in {
                true => trip.flights.iter().map(|&flight| self.cost_if_open(flight)).sum(),
                false => {
                    self.charges(&trip)
                        + self.delay(trip.aircraft, rotation)
                        + rotation.intervals(problem, trip.aircraft).cost
                }
            };
        }
        cost
    }

    pub(super) fn delay(&self, aircraft: usize, rotation: &Rotation) -> Money {
        let problem = self.problem;
        let (mut cost, mut rows) = (Money::ZERO, Rows::new(self.kernel.lanes(), 2));
        let trip = rotation.trip(problem, aircraft);
        rows.start_with(0, problem.delays.row(problem.first_stop(aircraft)));
        let grounds = Rotation::grounds(&trip, rotation.checks(problem, aircraft), |check| {
            self.terms.turnaround(problem, check)
        });
        for ((flown, &flight), ground) in trip.flights.iter().enumerate().zip(grounds) {
            let primary = problem.delays.row(flight);
            let (inbound, landed) = rows.pair(flown % 2, 1 - flown % 2);
            let connection = Connection { inbound, ground, primary, before: primary };
            cost += self.kernel.carry(connection, landed).cost;
        }
        cost
    }
}

/// An item's fee. Of two placements that cost the same, the one with less work is the better.
#[inline]
pub(super) fn charge(item: &Item) -> Money {
    Money::new(item.fee + ITEM_TIE_BREAK * f64::from(item.covers.count_ones()))
}

/// Whether a check outside a slot could be of any use. If not, the search need not look for places.
fn checks_may_pay(problem: &Problem) -> bool {
    let (first, last) = problem.horizon();
    let quickest = problem.flights.iter().map(|leg| leg.ready() - leg.departure).min().unwrap_or(1);
    let most = Effect::Fly(Usage { flying: last - first, takeoffs: (last - first) / quickest + 1 });
    let longest_turn = problem.flights.iter().map(|leg| leg.turn).max().unwrap_or(0);
    let may_pay = |aircraft: usize| {
        let (checks, counters) = (problem.checks_of(aircraft), problem.aircraft[aircraft].counters);
        checks.limits.exceeded(counters.after(most), last).is_some()
            || checks.shortest_minutes < longest_turn
    };
    let ruled = problem.accumulate_delay || problem.check.min_visits > 0 || problem.rules.continues;
    ruled || (0..problem.aircraft.len()).any(may_pay)
}
