//! Which provider each visit is offered to: the one at which its price, its delay and the crowding come to least.

use std::collections::BTreeMap;

use tailpact_routing::{
    Problem,
    internal::{AirportId, Booking, Crowding, Period, PlannedVisit, WHOLE_CHECK},
};
use tailpact_shared_model::{CostKind, Money, Pool};

use super::Market;
use crate::{
    candidate::{Ask, Candidate, quotable_kinds},
    negotiation::{
        parameters::{BOLDNESS, LOYALTY, SURPRISE_RECURS, SWEEPS, USUAL_PRICE},
        station::{Expected, Station},
    },
};

/// One visit at one provider.
struct Bid {
    supplier: usize,
    /// It is the last resort: the provider is not expected to meet the visit's deadline.
    too_slow: bool,
    /// Crowding aside.
    cost: Money,
    turnaround: i32,
    bookings: Vec<Booking>,
}

/// Every provider's room, and what the visits have taken so far.
#[derive(Default)]
struct Shares {
    crowding: Crowding,
    /// The first period of a supplier's workers at an airport, or of a pool there.
    firsts: BTreeMap<(usize, AirportId, Option<String>), usize>,
    hours: BTreeMap<usize, f64>,
    visits: BTreeMap<(usize, AirportId), i32>,
}

impl Shares {
    fn first(
        &mut self,
        key: (usize, AirportId, Option<String>),
        station: &Station,
        minute: f64,
    ) -> usize {
        let Self { crowding: Crowding(periods), firsts, .. } = self;
        *firsts.entry(key).or_insert_with_key(|(_, _, pool)| {
            let (first, half_hours) = (periods.len(), &station.room.half_hours);
            match pool {
                Some(name) => periods.extend(station.pools[name].iter().map(|&held| Period {
                    room: held.clamp(0, 1_000_000) * WHOLE_CHECK as i32,
                    price: Money::new(USUAL_PRICE * minute / WHOLE_CHECK),
                    steepness: 0,
                })),
                // Room that is never tried is never found.
                None => periods.extend(station.prices(minute).zip(half_hours).map(
                    |(period, half_hour)| Period {
                        price: if half_hour.at_ceiling {
                            Money::new(period.price.amount() / BOLDNESS)
                        } else {
                            period.price
                        },
                        ..period
                    },
                )),
            }
            periods.resize(
                first + half_hours.len(),
                Period { room: 0, price: Money::ZERO, steepness: 0 },
            );
            first
        })
    }

    /// `times` is 1 to take a bid, and -1 to give it back.
    fn take(&mut self, bid: &Bid, (airport, hours): (AirportId, f64), times: i32) {
        for &booking in &bid.bookings {
            self.crowding.book(Booking { share: booking.share * times, ..booking });
        }
        *self.hours.entry(bid.supplier).or_default() += hours * f64::from(times);
        *self.visits.entry((bid.supplier, airport)).or_default() += times;
    }
}

impl Market {
    pub(in crate::negotiation) fn assign(
        &self,
        problem: &Problem,
        mut candidate: Candidate,
    ) -> Candidate {
        let mut chosen = vec![0; candidate.asks.len()];
        if self.suppliers.len() > 1 {
            let bids = self.choose(problem, &candidate);
            let asks = candidate
                .asks
                .iter()
                .zip(&bids)
                .map(|(&ask, bid)| Ask { turnaround: bid.1, ..ask })
                .collect();
            let Candidate { alone, convergence, solution, .. } = candidate;
            candidate = Candidate { alone, convergence, ..Candidate::new(problem, solution, asks) };
            chosen = bids.iter().map(|bid| bid.0).collect();
            // One that is offered no such check must still quote it.
            let kinds = quotable_kinds(problem).iter().filter(|_| problem.programme.is_one_check);
            candidate.proposal.quoted_workloads = kinds.map(|kind| kind.workload_hours).collect();
        }
        let suppliers = || chosen.iter().filter_map(|&at| self.suppliers.get(at));
        candidate.proposal.providers = suppliers()
            .map(|supplier| supplier.name.clone())
            .filter(|name| !name.is_empty())
            .collect();
        let prices = suppliers()
            .enumerate()
            .map(|(at, supplier)| supplier.prices.of_visit(&candidate.proposal, at));
        *candidate.totals.of_mut(CostKind::Price) = prices.sum();
        candidate
    }

    /// For each visit, its supplier and the turnaround to expect.
    fn choose(&self, problem: &Problem, candidate: &Candidate) -> Vec<(usize, i32)> {
        let (checks, mut shares) = (Vec::from_iter(candidate.solution.visits()), Shares::default());
        let bids = Vec::from_iter(checks.iter().enumerate().map(|(at, &check)| {
            let all = 0..self.suppliers.len();
            let mut able = Vec::from_iter(
                all.clone().filter(|&supplier| self.suppliers[supplier].may_take(problem, check)),
            );
            // Somebody must refuse it, so that the airline learns of that.
            if able.is_empty() {
                let booked = check.slot.map(|slot| {
                    &problem.rules.tails[check.aircraft].programme.slots[slot].provider
                });
                let named =
                    all.clone().find(|&supplier| Some(&self.suppliers[supplier].name) == booked);
                let there = all
                    .clone()
                    .find(|&supplier| self.suppliers[supplier].works_at(problem, check.station));
                able.push(named.or(there).unwrap_or(0));
            }
            Vec::from_iter(
                able.into_iter().map(|supplier| {
                    self.bid(problem, candidate, (at, check), supplier, &mut shares)
                }),
            )
        }));
        // Those that have most to lose choose first.
        let mut order = Vec::from_iter(0..checks.len());
        order.sort_by_cached_key(|&at| {
            let mut costs = Vec::from_iter(bids[at].iter().map(|bid| bid.cost));
            costs.sort_unstable();
            (costs.get(1).map(|&second| costs[0] - second), checks[at].arrival)
        });
        let mut chosen: Vec<Option<&Bid>> = vec![None; checks.len()];
        for &at in order.iter().cycle().take(order.len() * (1 + SWEEPS)) {
            let (airport, hours) =
                (checks[at].station, candidate.proposal.visits[at].workload_hours);
            chosen[at].inspect(|bid| shares.take(bid, (airport, hours), -1));
            chosen[at] = bids[at].iter().min_by_key(|bid| {
                let worked = shares.hours.get(&bid.supplier).unwrap_or(&0.0) + hours;
                let too_much = self.suppliers[bid.supplier]
                    .most_hours
                    .is_some_and(|most| worked > most + 1e-6);
                let crowding: Money =
                    bid.bookings.iter().map(|&booking| shares.crowding.cost_of(booking)).sum();
                // Providers that are alike, as far as is known, share a station's visits evenly.
                (
                    bid.too_slow,
                    too_much,
                    bid.cost + crowding,
                    shares.visits.get(&(bid.supplier, airport)).copied().unwrap_or(0),
                )
            });
            chosen[at].inspect(|bid| shares.take(bid, (airport, hours), 1));
        }
        chosen.into_iter().flatten().map(|bid| (bid.supplier, bid.turnaround)).collect()
    }

    fn bid(
        &self,
        problem: &Problem,
        candidate: &Candidate,
        (at, check): (usize, PlannedVisit),
        supplier: usize,
        shares: &mut Shares,
    ) -> Bid {
        let (bidder, order, minute) =
            (&self.suppliers[supplier], &candidate.proposal, problem.tariff.top_rate());
        let visit = &order.visits[at];
        let station = bidder.knowledge.station(check.station);
        let expected = station.and_then(|station| station.expected(problem, check, visit));
        let Expected { wait, turnaround, share } = expected.unwrap_or(Expected {
            wait: 0,
            turnaround: candidate.asks[at].turnaround,
            share: 0.0,
        });
        let mut bookings = Vec::new();
        if let Some(station) = station {
            let pools = station.pools.keys().map(|name| {
                (
                    Some(name.clone()),
                    order.package(at).map_or(0, |work| Pool::taken_by(name, work))
                        * WHOLE_CHECK as i32,
                )
            });
            let periods = station.room.periods(check.arrival + wait, turnaround);
            for (pool, share) in pools
                .chain([(None, (share * WHOLE_CHECK).round() as i32)])
                .filter(|&(_, share)| share > 0)
            {
                let first = shares.first((supplier, check.station, pool), station, minute);
                bookings.push(Booking {
                    first: (first + periods.start) as u32,
                    end: (first + periods.end) as u32,
                    share,
                });
            }
        }
        let delay = candidate.solution.onward_cost(
            problem,
            check,
            visit.landed.iter().map(|&late| late.max(wait) + turnaround).collect(),
        );
        let surprise =
            bidder.knowledge.surprises.get(&(check.landing, check.window)).unwrap_or(&0.0);
        let has_outlook = bidder.knowledge.stations.is_some();
        let inbound = check
            .flown
            .checked_sub(1)
            .map(|last| problem.name(&candidate.solution.rotations[check.aircraft].legs[last]));
        let earlier = self.earlier.get(&(visit.tail.clone(), visit.arrival));
        let disloyalty = match earlier
            .or_else(|| self.earlier_after.get(&(visit.tail.clone(), inbound.unwrap_or_default())))
        {
            Some(name) if *name != bidder.name => {
                let moving = problem.replan.as_ref().map_or(0.0, |replan| replan.visit_cost);
                Money::new(LOYALTY * minute + moving).max(Money::new(0.01))
            }
            _ => Money::ZERO,
        };
        // Until the first outlooks, nothing says that a cheaper provider has the room.
        let price = if has_outlook { bidder.prices.of_visit(order, at) } else { Money::ZERO };
        Bid {
            supplier,
            too_slow: visit
                .deadline
                .zip(expected)
                .is_some_and(|(end, _)| visit.arrival + wait + turnaround > end),
            cost: price + disloyalty + Money::new(delay + surprise * minute * SURPRISE_RECURS),
            turnaround,
            bookings,
        }
    }
}
