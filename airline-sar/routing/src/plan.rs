//! The library's face: solving a problem, and pricing a plan that was made elsewhere.

use std::{
    collections::{BTreeMap, HashMap},
    fmt,
};

use tailpact_shared_model::Money;
use tailpact_solver_options::{Budget, Options};

use crate::{
    activity::Activity,
    bound::lower_bound,
    no_plan::NoPlan,
    problem::Problem,
    rotation::{Rotation, Routing},
    simulation::{Figures, simulate_alone},
    solver::Attempt,
    terms::Terms,
};

/// What each tail does, in order. A tail that is left out does nothing.
pub type Rotations = BTreeMap<String, Vec<Activity<String>>>;

/// A routing that keeps every limit and rule, with every check taking the standard time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    pub rotations: Rotations,
    /// Empty unless the case allows a partial plan.
    pub open_flights: Vec<String>,
    /// The minutes that each moved flight is later than the case states it, negative for earlier.
    pub retimed: BTreeMap<String, i32>,
    pub figures: Figures,
}

/// What keeps rotations from being a plan, a sentence each.
#[derive(Debug)]
#[non_exhaustive]
pub struct Breaches(pub Vec<String>);

impl fmt::Display for Breaches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join("; "))
    }
}

impl std::error::Error for Breaches {}

impl Problem {
    /// The best plan that the search finds within `budget`. It runs on the current rayon pool.
    pub fn solve(&self, options: Options, budget: &Budget) -> Result<Plan, NoPlan> {
        let (amendments, timed) = Attempt::new(options, budget).plan(self, &Terms::standard)?;
        Ok(self.amended(&amendments).retimed(&timed.shifts).plan(&timed.found.routing))
    }

    /// As [`price`](Self::price), with some flights `retimed` by so many minutes, if the case allows that.
    pub fn price_retimed(
        &self,
        rotations: &Rotations,
        retimed: &BTreeMap<String, i32>,
    ) -> Result<Plan, Breaches> {
        self.retimed(&self.allowed_shifts(retimed).map_err(Breaches)?).price(rotations)
    }

    /// What `rotations` cost, if they keep every limit and rule.
    pub fn price(&self, rotations: &Rotations) -> Result<Plan, Breaches> {
        let routing = self.numbered(rotations).and_then(|routing| self.connected(routing))?;
        let (terms, open) = (Terms::standard(self), routing.open_flights(self));
        let mut breaches = routing.breaches(self, self.rules.partial);
        for check in routing.checks(self).filter(|check| check.slot.is_none()) {
            let mut items = self.rules.tails[check.aircraft].programme.of(check.scope);
            let offered = match self.programme {
                Some(_) => {
                    items.all(|item| terms.work.offers(self, check.station, item, check.window))
                }
                None => terms.offer(check.stop, check.window).is_some(),
            };
            if !offered {
                let (tail, at) =
                    (&self.aircraft[check.aircraft].tail, &self.airports[check.station]);
                breaches.push(format!(
                    "tail {tail:?} cannot be checked at {at:?} from {}",
                    check.arrival
                ));
            }
        }
        for (trip, rotation) in
            routing.trips(self).zip(&routing.0).filter(|_| self.programme.is_none())
        {
            let tail = &self.aircraft[trip.aircraft].tail;
            let unused =
                trip.slots().filter(|slot| !rotation.check_positions().any(|at| at == slot.0));
            breaches
                .extend(unused.map(|_| format!("tail {tail:?} has no check in one of its slots")));
        }
        for leg in open.iter().map(|&flight| &self.flights[flight]) {
            // A kept connection is flown whole or not at all.
            let led_into = || {
                (0..self.flights.len())
                    .any(|at| self.flights[at].to == leg.from && open.binary_search(&at).is_err())
            };
            if !self.rules.partial || (self.is_private(leg.from) && led_into()) {
                breaches.push(format!("nobody flies {:?}", leg.name));
            }
        }
        if breaches.is_empty() { Ok(self.plan(&routing)) } else { Err(Breaches(breaches)) }
    }

    /// A cost that no plan can be below, if it flies the same flights as `plan`. It is proved whatever
    /// the budget, but a short one leaves it lower. A case with retiming is refused.
    pub fn lower_bound(&self, plan: &Plan, budget: &Budget) -> Result<Money, Breaches> {
        if self.retiming.is_some() {
            return Err(Breaches(vec!["the lower bound does not cover retiming".to_owned()]));
        }
        self.price(&plan.rotations)?;
        Ok(lower_bound(self, &self.numbered(&plan.rotations)?, budget))
    }

    fn numbered(&self, rotations: &Rotations) -> Result<Routing, Breaches> {
        let mut unflown: HashMap<&str, usize> =
            self.flights.iter().map(|flight| flight.name.as_str()).zip(0..).collect();
        let (mut routing, mut breaches) =
            (vec![Rotation::default(); self.aircraft.len()], Vec::new());
        for (tail, activities) in rotations {
            let Ok(aircraft) = self.aircraft.binary_search_by(|known| known.tail.cmp(tail)) else {
                breaches.push(format!("{tail:?} is not among the aircraft"));
                continue;
            };
            let own = &mut routing[aircraft].0;
            for activity in activities {
                match activity {
                    Activity::Flight(name) => match unflown.remove(name.as_str()) {
                        Some(flight) => own.push(Activity::Flight(flight)),
                        None => {
                            breaches.push(format!("flight {name:?} is unknown, or flown twice"))
                        }
                    },
                    Activity::Work(name) => {
                        let items = &self.rules.tails[aircraft].programme.items;
                        match items.iter().position(|item| *item.name == **name) {
                            Some(at)
                                if !(items[at].is_task && own.contains(&Activity::Work(at))) =>
                            {
                                own.push(Activity::Work(at))
                            }
                            _ => breaches.push(format!(
                                "{name:?} is no check type or open task of tail {tail:?}"
                            )),
                        }
                    }
                    Activity::Check if self.programme.is_some() => breaches
                        .push(format!("tail {tail:?} has a check that does not name its work")),
                    Activity::Check if own.last() == Some(&Activity::Check) => {
                        breaches.push(format!("tail {tail:?} has two checks in one ground time"));
                    }
                    Activity::Check => own.push(Activity::Check),
                }
            }
        }
        if breaches.is_empty() { Ok(Routing(routing)) } else { Err(Breaches(breaches)) }
    }

    fn connected(&self, routing: Routing) -> Result<Routing, Breaches> {
        let missed = routing.trips(self).filter_map(|trip| {
            let (tail, flight) =
                (&self.aircraft[trip.aircraft], &self.flights[trip.missed_connection()?]);
            Some(format!("tail {:?} is not at hand for flight {:?}", tail.tail, flight.name))
        });
        let missed: Vec<_> = missed.collect();
        if missed.is_empty() { Ok(routing) } else { Err(Breaches(missed)) }
    }

    fn plan(&self, routing: &Routing) -> Plan {
        let name = |flight: usize| self.flights[flight].name.clone();
        let named = |aircraft: usize, activity: Activity| match activity {
            Activity::Work(item) => {
                Activity::Work(self.rules.tails[aircraft].programme.items[item].name.to_string())
            }
            Activity::Flight(flight) => Activity::Flight(name(flight)),
            Activity::Check => Activity::Check,
        };
        let tails = self.aircraft.iter().map(|aircraft| aircraft.tail.clone());
        Plan {
            rotations: tails
                .zip(routing.0.iter().enumerate().map(|(aircraft, own)| {
                    own.0.iter().map(|&activity| named(aircraft, activity)).collect()
                }))
                .collect(),
            open_flights: routing.open_flights(self).into_iter().map(name).collect(),
            retimed: self.named_shifts(),
            figures: simulate_alone(self, routing),
        }
    }
}
