//! What the levers charge for a trip, and for a whole routing.

use tailpact_shared_model::Money;

use crate::{
    problem::{Broken, LeverCosts, Levers, Problem},
    rotation::Routing,
    trip::Trip,
};

impl Trip<'_> {
    pub(crate) fn lever_costs(&self) -> LeverCosts {
        let mut costs = LeverCosts::default();
        let Some(levers) = &self.problem.levers else { return costs };
        let tail = &levers.tails[self.problem.aircraft[self.aircraft].id];
        for flight in self.flights.iter().map(|&flight| &self.problem.flights[flight]) {
            costs.flying += Money::new(tail.flying_cost(flight));
            costs.fleet += Money::new(levers.fleet_cost(flight, flight.fleet).unwrap_or(0.0));
            if let Some(ferry) = levers.ferry.as_ref().filter(|_| flight.id >= levers.flights.len())
            {
                costs.ferry += Money::new(ferry.price(flight.arrival - flight.departure));
            }
        }
        self.each_broken(levers, |_, _, _, cost| costs.broken += Money::new(cost));
        costs
    }

    /// `with` is given the tail that the preference is on, its rule, its words and its price.
    #[inline]
    fn each_broken(&self, levers: &Levers, mut with: impl FnMut(usize, &'static str, &str, f64)) {
        let (tail, mut before) = (self.problem.aircraft[self.aircraft].id, None);
        for id in self.flights.iter().map(|&flight| self.problem.flights[flight].id) {
            if let Some(own) = levers.flights.get(id) {
                for wish in own.owner.iter().filter(|wish| wish.id != tail) {
                    with(wish.id, "fixed", &wish.words, wish.break_cost);
                }
                for wish in own.follows.iter().filter(|wish| Some(wish.id) != before) {
                    with(tail, "kept_connection", &wish.words, wish.break_cost);
                }
            }
            before = Some(id);
        }
        for own in levers.tails[tail].preferences.iter().filter(|own| self.shortfall(own.kind) > 0)
        {
            with(tail, own.rule, &own.words, own.break_cost.unwrap_or(0.0));
        }
    }
}

impl Routing {
    pub(crate) fn lever_costs(&self, problem: &Problem) -> LeverCosts {
        if problem.levers.is_none() {
            return LeverCosts::default();
        }
        let open = self.open_flights(problem).into_iter();
        let general = LeverCosts {
            cancel: open.filter_map(|flight| problem.cancel_cost(flight)).map(Money::new).sum(),
            broken: problem.waived.iter().map(|own| Money::new(own.cost)).sum(),
            ..LeverCosts::default()
        };
        self.trips(problem).fold(general, |all, trip| all + trip.lever_costs())
    }

    /// By aircraft.
    pub fn broken(&self, problem: &Problem) -> Vec<Broken> {
        let mut all = problem.waived.clone();
        if let Some(levers) = &problem.levers {
            for trip in self.trips(problem) {
                trip.each_broken(levers, |aircraft, rule, words, cost| {
                    all.push(Broken { aircraft, rule, words: words.to_owned(), cost })
                });
            }
        }
        all.sort_by_key(|own| own.aircraft);
        all
    }

    /// What a search holds against it for the flights and visits that it changes, beyond their price.
    pub fn reluctance(&self, problem: &Problem) -> Money {
        if problem.replan.is_none() {
            return Money::ZERO;
        }
        let visits = self.checks(problem).filter(|check| check.is_new(problem)).count();
        Money::new(problem.rules.reluctance)
            * (visits + self.trips(problem).map(|trip| trip.changes()).sum::<usize>()) as i64
    }
}

impl Problem {
    /// About the most that the levers charge for one flight.
    pub(crate) fn dearest_lever(&self) -> f64 {
        const LONG_FLIGHT_MINUTES: i32 = 720;
        let Some(levers) = &self.levers else { return 0.0 };
        let of_flights =
            self.flights.iter().filter_map(|flight| levers.flights.get(flight.id)).flat_map(
                |own| {
                    let wishes = own.owner.iter().chain(&own.follows).map(|wish| wish.break_cost);
                    wishes.chain(own.cancel_cost).chain(own.substitutes.iter().map(|other| other.1))
                },
            );
        let of_tails =
            self.aircraft.iter().filter_map(|aircraft| levers.tails.get(aircraft.id)).flat_map(
                |own| {
                    let rates = own
                        .rates
                        .values()
                        .map(|[hour, each]| hour * f64::from(LONG_FLIGHT_MINUTES / 60) + each);
                    rates.chain(own.preferences.iter().filter_map(|own| own.break_cost))
                },
            );
        let waivers = self
            .rules
            .tails
            .iter()
            .flat_map(|own| {
                own.constraints
                    .iter()
                    .map(|own| own.break_cost)
                    .chain(own.reserve.iter().map(|own| own.break_cost))
            })
            .flatten();
        of_flights
            .chain(of_tails)
            .chain(waivers)
            .chain(levers.ferry.iter().map(|ferry| ferry.price(LONG_FLIGHT_MINUTES)))
            .fold(0.0, f64::max)
    }

    /// How much the levers' charge for an average flight can differ from one tail to another.
    pub(crate) fn charge_spread(&self) -> f64 {
        const SAMPLE: usize = 50;
        let Some(levers) = &self.levers else { return 0.0 };
        let sample = self.flights.iter().step_by(self.flights.len().div_ceil(SAMPLE).max(1));
        let spreads = sample.map(|flight| {
            let able = self.aircraft.iter().filter(|own| own.fleet == flight.fleet);
            let costs = able.filter_map(|own| Some(levers.tails.get(own.id)?.flying_cost(flight)));
            let (least, most) = costs.fold((f64::INFINITY, 0.0_f64), |(least, most), own| {
                (least.min(own), most.max(own))
            });
            (most - least).max(0.0)
        });
        // One route that a tail should all but never fly says nothing of the rest.
        let mut spreads = Vec::from_iter(spreads);
        spreads.sort_by(f64::total_cmp);
        spreads.get(spreads.len() / 2).copied().unwrap_or(0.0)
    }
}
