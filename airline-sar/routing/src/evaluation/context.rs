//! What every part of a search reads and none changes, and the plain price of a solution.

use tailpact_shared_model::{CostKind, Minute, Money};

use super::{
    prices::{MissPrice, Prices},
    route::{NO_ROW, RouteLeg},
    waypoints::Waypoints,
};
use crate::{
    kernel::Kernel,
    model::{Balance, FleetId, FlightId, Item, Landing, Leg, Problem},
    parameters::penalty::{COMMITMENT, FORBIDDING, OPEN_FLIGHT},
    solution::{Ending, Solution, Trip},
    terms::{Crowding, Terms},
};

/// Of two plans that cost the same, the one with fewer visits, ferries and other fleets is the better, and then
/// the one with less work and fewer minutes moved or held. These are the smallest amounts that say so.
pub(super) const TIE_BREAK: f64 = 0.001;
pub(super) const LEAST_TIE_BREAK: f64 = 0.0001;

pub(crate) struct Context<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) terms: &'a Terms,
    pub(crate) kernel: Kernel,
    pub(crate) waypoints: Waypoints,
    /// Of the commonest check, which is the cheapest that costs anything, with a provider's least price.
    pub(crate) fee: Money,
    /// The highest price of any one lever.
    pub(crate) dearest_lever: f64,
    pub(super) change_cost: Money,
    /// For a visit that the earlier plan did not have.
    visit_change_cost: Money,
    pub(super) minute_cost: Money,
    /// Of an open flight that has no price. It outweighs anything that leaving one open could save.
    pub(crate) open_cost: Money,
    /// Of a commitment that a re-plan breaks, and of an aircraft that a balance with no price is short of.
    pub(crate) commitment_cost: Money,
    /// Whether any leg has a price that depends on its tail, or on the leg before it.
    pub(super) has_tail_prices: bool,
    /// Whether a check that no limit calls for could be of use.
    pub(super) any_check_may_pay: bool,
    /// For each airport, the least ground time that any work there takes.
    quickest_work: Vec<Option<i32>>,
    /// Each flight with its own fleet at its stated time.
    pub(super) stated_legs: Vec<RouteLeg>,
    /// At the stated times.
    pub(super) flights_by_readiness: Vec<FlightId>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(problem: &'a Problem, terms: &'a Terms) -> Self {
        let (rules, programme) = (&problem.rules, &problem.programme);
        let items = || rules.tails.iter().flat_map(|tail| tail.programme.useful_items());
        let types = || items().filter(|item| !item.is_task);
        let quickest = |airport: usize| {
            items().filter(|item| item.stations[airport]).map(|item| item.shortest_minutes).min()
        };
        let least_fee = types().map(|item| item.fee).filter(|&fee| fee > 0.0).reduce(f64::min);
        let prices = types().flat_map(|item| {
            let stations = terms.services.iter().zip(&*item.stations).filter(|(_, does)| **does);
            stations.filter_map(|(services, _)| Some(services.get(item.kind)?.price))
        });
        let dearest_item =
            items().map(|item| item.fee + item.early_cost + item.end_cost).fold(0.0, f64::max);
        let dearest_lever = dearest_lever(problem);
        let dearest_flight = problem.tariff.top_rate() * OPEN_FLIGHT
            + dearest_item
            + rules.change_price()
            + dearest_lever;
        let longest_turn = problem.turns.iter().max().copied().unwrap_or(0);
        let shortens_turns =
            !programme.names_work && types().any(|item| item.shortest_minutes < longest_turn);
        let mut flights_by_readiness = Vec::from_iter(0..problem.flights.len());
        flights_by_readiness.sort_by_cached_key(|&flight| problem.stated_leg(flight).ready);
        let visit_cost =
            problem.replan.as_ref().map(|replan| replan.visit_cost + rules.least_saving);
        let minute_cost = problem.retiming.as_ref().map(|retiming| retiming.cost_per_minute);
        let open_cost = Money::new(OPEN_FLIGHT * dearest_flight + 1.0);
        let mut context = Self {
            problem,
            terms,
            kernel: Kernel::of(problem),
            waypoints: Waypoints::new(problem, open_cost * COMMITMENT),
            fee: Money::new(least_fee.unwrap_or(0.0)) + prices.min().unwrap_or_default(),
            dearest_lever,
            change_cost: Money::new(rules.change_price()),
            visit_change_cost: Money::new(visit_cost.unwrap_or(0.0)),
            minute_cost: Money::new(minute_cost.unwrap_or(0.0) + LEAST_TIE_BREAK),
            open_cost,
            commitment_cost: open_cost * COMMITMENT,
            has_tail_prices: rules.change_price() > 0.0
                || !rules.preferred_inbounds.is_empty()
                || rules.tails.iter().any(|tail| !tail.flying_rates.is_empty()),
            any_check_may_pay: problem.accumulate_delay
                || programme.min_visits > 0
                || shortens_turns,
            quickest_work: (0..problem.airports.len()).map(quickest).collect(),
            flights_by_readiness,
            stated_legs: Vec::new(),
        };
        let flights = problem.flights.iter().enumerate();
        context.stated_legs = flights
            .map(|(flight, stated)| context.route_leg(problem.stated_leg(flight), stated.fleet))
            .collect();
        context
    }

    /// Prices at which no saving is worth a breach, and no breach is less than an open flight.
    pub(crate) fn forbidding_prices(&self) -> Prices {
        let forbidding = self.open_cost * FORBIDDING;
        let miss = |cost: &Option<f64>| {
            cost.map_or(MissPrice::Forbidding(forbidding), |cost| MissPrice::Paid(Money::new(cost)))
        };
        Prices {
            temperature: 0.0,
            breaches: vec![forbidding; self.problem.aircraft.len()],
            misses: self.waypoints.break_costs.iter().map(miss).collect(),
            open_flight: self.open_cost,
            minute_premium: Money::ZERO,
        }
    }

    /// `leg` with an aircraft of `fleet`, on no route yet.
    #[inline]
    pub(super) fn route_leg(&self, leg: Leg, fleet: FleetId) -> RouteLeg {
        let [from, to] = self.problem.nodes_of(&leg, fleet).map(|node| node as u32);
        let window = self.quickest_work[leg.destination];
        let checked_by = window.map_or(Minute::NEVER, |window| leg.arrival + window);
        let amiss = self.problem.minutes_amiss(&leg) as i16;
        RouteLeg { leg, from, to, checked_by, amiss, row: NO_ROW, ..RouteLeg::default() }
    }

    /// For a ferry or for another fleet.
    #[inline]
    pub(super) fn lever_charge(&self, leg: &Leg, fleet: FleetId) -> Money {
        match leg.flight.map(|flight| &self.problem.flights[flight]) {
            Some(flight) if flight.fleet == fleet => Money::ZERO,
            Some(flight) => {
                Money::new(flight.fleet_cost(fleet).unwrap_or(0.0)) + Money::new(TIE_BREAK)
            }
            None => self.problem.rules.ferry_cost(leg) + Money::new(TIE_BREAK),
        }
    }

    /// What a re-plan adds for a visit of `aircraft` after `landing` that is no slot.
    #[inline]
    pub(super) fn visit_change_cost(&self, aircraft: usize, landing: Landing) -> Money {
        if self.problem.is_new_visit(aircraft, landing) {
            self.visit_change_cost
        } else {
            Money::ZERO
        }
    }

    /// For each aircraft that `balance` is short of.
    #[inline]
    pub(crate) fn shortage_cost(&self, balance: &Balance) -> Money {
        balance.break_cost.map_or(self.commitment_cost, Money::new)
    }

    pub(crate) fn balance_cost(&self, ending: &Ending) -> Money {
        ending.shortages(self.problem).map(|balance| self.shortage_cost(balance)).sum()
    }

    /// With `unpriced` for a flight that has no `cancel_cost`.
    pub(crate) fn cost_if_open(&self, leg: &Leg, unpriced: Money) -> Money {
        let flight = leg.flight.map(|flight| &self.problem.flights[flight]);
        let price = flight.and_then(|flight| flight.cancel_cost);
        price.map_or(unpriced, |price| Money::new(price) + Money::new(TIE_BREAK))
            + self.commitment_cost * flight.is_some_and(|flight| flight.is_frozen).into()
            + Money::new(self.problem.rules.least_saving) * self.problem.had_a_tail(leg).into()
            + self.minute_cost * i64::from(self.problem.shift(leg).abs())
    }

    /// The stations' room with the visits of `solution` booked.
    pub(crate) fn crowding(&self, solution: &Solution) -> Crowding {
        let bookings = solution.visits().flat_map(|visit| self.terms.bookings(self.problem, visit));
        self.terms.crowding.with(bookings)
    }

    /// What a solution costs on these terms, priced from end to end with none of the search's shortcuts.
    /// Open flights that have no price are left out, and so are broken commitments.
    pub(crate) fn price(&self, solution: &Solution) -> Money {
        let (problem, charges) = (self.problem, solution.charges(self.problem));
        let mut cost = self.crowding(solution).total()
            + charges.of(CostKind::Flying)
            + charges.of(CostKind::Break);
        for visit in solution.visits() {
            let site = self.terms.site(problem, visit.landing, visit.station);
            cost += Money::new(TIE_BREAK)
                + problem.programme_of(visit.aircraft).of(visit.scope).map(fee).sum();
            cost += self
                .terms
                .jobs(problem, visit)
                .map(|(kind, offer)| site.price(kind) + offer.surcharge)
                .sum();
            if visit.slot.is_none() {
                cost += site.surcharge(visit.window)
                    + self.visit_change_cost(visit.aircraft, visit.landing)
                    + visit.cost_of_moving(problem);
            }
        }
        for trip in solution.trips(problem) {
            let fleet = problem.aircraft[trip.aircraft].fleet;
            let charge = |leg: &Leg| {
                self.lever_charge(leg, fleet)
                    + self.minute_cost * i64::from(problem.shift(leg).abs())
                    + Money::new(LEAST_TIE_BREAK) * leg.held.into()
            };
            cost +=
                self.delay(trip) + trip.intervals().cost + self.change_cost * trip.changes() as i64;
            cost += trip.legs.iter().map(charge).sum();
        }
        cost + solution.open.iter().map(|leg| self.cost_if_open(leg, Money::ZERO)).sum()
            - self.commitment_cost * solution.frozen_open(problem) as i64
    }

    pub(crate) fn delay(&self, trip: Trip) -> Money {
        let grounds = trip.grounds(|visit| self.terms.turnaround(self.problem, visit));
        self.kernel.delay(self.problem, trip.aircraft, trip.legs.iter().zip(grounds))
    }
}

/// An item's fee.
#[inline]
pub(super) fn fee(item: &Item) -> Money {
    Money::new(item.fee + LEAST_TIE_BREAK * f64::from(item.covers.count_ones()))
}

/// The highest price of one ferry, other fleet, cancellation or broken preference, or of flying one leg.
fn dearest_lever(problem: &Problem) -> f64 {
    let rules = &problem.rules;
    let of_flights = problem.flights.iter().flat_map(|flight| {
        flight.substitutes.iter().map(|&(_, cost)| cost).chain(flight.cancel_cost)
    });
    let longest = problem.flights.iter().map(|flight| flight.arrival - flight.departure).max();
    let hours = f64::from(longest.unwrap_or(0)) / 60.0;
    let of_tails = rules.tails.iter().flat_map(|tail| {
        let preferences = tail.constraints.iter().filter_map(|constraint| constraint.break_cost);
        let flying = tail.flying_rates.values().map(|[hour, each]| hour * hours + each);
        preferences
            .chain(tail.reserve.as_ref().and_then(|reserve| reserve.break_cost))
            .chain(flying)
    });
    let connections = rules.preferred_inbounds.iter().flatten().map(|wish| wish.break_cost);
    let ferry = rules.ferry.iter().map(|ferry| ferry.cost + ferry.cost_per_hour * hours);
    let balances = rules.balances.iter().filter_map(|balance| balance.break_cost);
    of_flights.chain(of_tails).chain(connections).chain(balances).chain(ferry).fold(0.0, f64::max)
}
