//! Prices one aircraft's flights with every lever, as a problem of its own that has only those.

use std::{collections::HashMap, rc::Rc};

use tailpact_shared_model::Money;

use super::itinerary::{Itinerary, Way};
use crate::{
    amendments::{Ferry, Waiver},
    kernel::{Connection, Ground, Instructions, Kernel},
    parameters::recovery::{REMEMBERED, TRIED_APART},
    problem::{Kind, Problem},
    rotation::Routing,
    rows::Rows,
    search::Context,
    terms::Terms,
    trip::Trip,
};

/// An aircraft's flights, flown in the best way.
pub(super) struct Line {
    pub(super) flights: Vec<usize>,
    pub(super) ferries: Vec<Ferry>,
    pub(super) waived: Vec<Waiver>,
    pub(super) breaches: usize,
    pub(super) cost: Money,
    /// As `Pricer::estimate` gives it.
    pub(super) estimate: Money,
}

pub(super) struct Pricer<'a> {
    problem: &'a Problem,
    terms_of: &'a dyn Fn(&Problem) -> Terms,
    itinerary: Itinerary<'a>,
    /// The aircraft and the itinerary that were laid out last.
    alone: Problem,
    kernel: Kernel,
    landed: Rows,
    known: HashMap<(usize, Vec<usize>), Option<Rc<Line>>>,
}

impl<'a> Pricer<'a> {
    pub(super) fn new(problem: &'a Problem, terms_of: &'a dyn Fn(&Problem) -> Terms) -> Self {
        let (mut alone, kernel) =
            (Problem { retiming: None, ..problem.clone() }, Kernel::of(problem));
        alone.aircraft.truncate(1);
        alone.rules.tails.truncate(1);
        Self {
            problem,
            terms_of,
            itinerary: Itinerary::new(problem),
            alone,
            landed: Rows::new(kernel.lanes(), 2),
            kernel,
            known: HashMap::new(),
        }
    }

    pub(super) fn can_fly(&mut self, aircraft: usize, flights: &[usize]) -> bool {
        self.itinerary.lay_out(aircraft, flights, Way::default()).is_some()
    }

    /// A quick price, with no checks and no rules. None if the flights cannot be flown.
    pub(super) fn estimate(&mut self, aircraft: usize, flights: &[usize]) -> Option<Money> {
        self.load(aircraft, flights, Way::default())?;
        let (problem, alone) = (self.problem, &self.alone);
        let trip =
            Trip { problem: alone, aircraft: 0, flights: (0..alone.flights.len()).collect() };
        let mut cost = trip.lever_costs().total()
            + Money::new(problem.rules.change_price()) * trip.changes() as i64;
        self.landed.start_with(0, alone.delays.row(alone.first_stop(0)));
        for (flown, leg) in alone.flights.iter().enumerate() {
            let (primary, (inbound, landed)) =
                (alone.delays.row(flown), self.landed.pair(flown % 2, 1 - flown % 2));
            let ground = Ground::turn(leg.departure - trip.ground(flown).ready);
            cost += self
                .kernel
                .carry(Connection { inbound, ground, primary, before: primary }, landed)
                .cost;
        }
        Some(cost)
    }

    pub(super) fn price(&mut self, aircraft: usize, flights: Vec<usize>) -> Option<Rc<Line>> {
        let key = (aircraft, flights);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        } else if self.known.len() >= REMEMBERED {
            self.known.clear();
        }
        let line = self.best_way(aircraft, &key.1).map(Rc::new);
        self.known.insert(key, line.clone());
        line
    }

    fn best_way(&mut self, aircraft: usize, flights: &[usize]) -> Option<Line> {
        let (estimate, mut best) = (self.estimate(aircraft, flights)?, None::<Line>);
        let may_ferry = self.problem.levers.as_ref()?.ferry.is_some();
        let mut tried = Vec::new();
        for honoured in subsets(if may_ferry { self.itinerary.soft_stands(aircraft) } else { 0 }) {
            let Some(()) = self.itinerary.lay_out(aircraft, flights, Way { early: 0, honoured })
            else {
                continue;
            };
            for early in subsets(self.itinerary.ferries.len()) {
                let Some(()) = self.load(aircraft, flights, Way { early, honoured }) else {
                    continue;
                };
                let ferries = self.itinerary.ferries.clone();
                let times =
                    Vec::from_iter(ferries.iter().map(|own| (own.destination, own.departure)));
                if !tried.contains(&times) {
                    tried.push(times);
                    let (rank, waived) = self.best_waivers(aircraft);
                    if best.as_ref().is_none_or(|best| rank < (best.breaches, best.cost)) {
                        best = Some(Line {
                            flights: flights.to_vec(),
                            ferries,
                            waived,
                            breaches: rank.0,
                            cost: rank.1,
                            estimate,
                        });
                    }
                }
            }
        }
        best
    }

    /// The breaches and the cost of what is loaded. A slot that it misses is waived, and others if that pays.
    fn best_waivers(&mut self, aircraft: usize) -> ((usize, Money), Vec<Waiver>) {
        self.load_rules(aircraft, &[]);
        let trip = Trip {
            problem: &self.alone,
            aircraft: 0,
            flights: (0..self.alone.flights.len()).collect(),
        };
        let missed = Vec::from_iter(
            trip.unmet(true)
                .filter(|own| own.0.break_cost.is_some())
                .filter_map(|own| Some(Waiver::Slot(own.0.kind.stand()?.from))),
        );
        let choices = Vec::from_iter(
            self.problem.waivers(aircraft).map(|own| own.0).filter(|own| !missed.contains(own)),
        );
        let mut best = ((usize::MAX, Money::MAX), Vec::new());
        for chosen in subsets(choices.len()) {
            let further = choices
                .iter()
                .zip(0..u32::BITS)
                .filter(|own| chosen >> own.1 & 1 == 1)
                .map(|own| *own.0);
            let waived = Vec::from_iter(missed.iter().copied().chain(further));
            self.load_rules(aircraft, &waived);
            let price: Money = self.alone.waived.iter().map(|own| Money::new(own.cost)).sum();
            if (0, price) < best.0 {
                let (breaches, cost) = self.with_checks();
                best = std::cmp::min_by_key(best, ((breaches, cost + price), waived), |own| own.0);
            }
        }
        best
    }

    fn with_checks(&self) -> (usize, Money) {
        let (alone, terms) = (&self.alone, (self.terms_of)(&self.alone));
        let context = Context::new(alone, &terms, Instructions::detect()).leaving_open();
        let found =
            context.with_best_checks(&Routing::flying(vec![(0..alone.flights.len()).collect()]));
        match found.breaches {
            0 => (0, found.cost),
            _ => (found.routing.breaches(alone, true).len().max(1), context.price(&found.routing)),
        }
    }

    fn load(&mut self, aircraft: usize, flights: &[usize], way: Way) -> Option<()> {
        self.itinerary.lay_out(aircraft, flights, way)?;
        let (problem, alone) = (self.problem, &mut self.alone);
        std::mem::swap(&mut alone.flights, &mut self.itinerary.legs);
        alone.aircraft[0].clone_from(&problem.aircraft[aircraft]);
        alone.delays.reserve(alone.stops());
        for (number, leg) in alone.flights.iter_mut().enumerate() {
            (leg.stated, leg.owner, leg.current) =
                (number, None, leg.current.map(|tail| usize::from(tail != aircraft)));
            alone.delays.start_with(
                number,
                if problem.is_ferry(leg) { &[] } else { problem.delays.row(leg.id) },
            );
        }
        alone
            .delays
            .start_with(alone.first_stop(0), problem.delays.row(problem.first_stop(aircraft)));
        Some(())
    }

    /// A fixed flight that it does not fly is open, and is priced as that.
    fn load_rules(&mut self, aircraft: usize, waived: &[Waiver]) {
        self.alone.rules.tails[0].clone_from(&self.problem.rules.tails[aircraft]);
        self.alone.rules.tails[0].constraints.retain(|own| !matches!(own.kind, Kind::Fly(_)));
        self.alone.waived.clear();
        waived.iter().for_each(|&waiver| self.alone.waive(0, waiver));
    }
}

/// As bits. Of many things, only none, each by itself, and all.
fn subsets(count: usize) -> Vec<u32> {
    match count {
        ..=TRIED_APART => (0..1 << count).collect(),
        _ => [0]
            .into_iter()
            .chain((0..count.min(u32::BITS as usize)).map(|bit| 1 << bit))
            .chain([u32::MAX])
            .collect(),
    }
}
