//! Every routing of a small case. Which of them are allowed, and their cost, is left to the checker.

use tailpact_checker::Checker;
use tailpact_input_files::PlanFile;
use tailpact_proto::airline::v1 as airline;
use tailpact_shared_model::Minute;

use tailpact_test_cases::{at, plan, visit};

/// Open flights, cost in cents, and visits: the lower the better, in that order.
pub(super) type Rank = (usize, i64, usize);

pub(super) fn rank(plan: &PlanFile) -> Rank {
    let cost = plan.airline.unwrap().airline_cost.unwrap();
    (plan.open_flights.len(), cents(cost), plan.visits.len())
}

fn cents(cost: f64) -> i64 {
    (cost * 100.0).round() as i64
}

pub(super) fn best_routing(case: &airline::Case) -> Option<Rank> {
    let mut flights: Vec<_> = case.flights.iter().collect();
    flights.sort_by_key(|flight| flight.departure.unwrap().seconds);
    let routes: Vec<_> = case.aircraft.iter().map(|aircraft| (&*aircraft.tail, &[][..])).collect();
    let settings = case.settings.as_ref().unwrap();
    let mut search = BruteForce { case, settings, checker: Checker::new(case, None), best: None };
    for open in 0..=if settings.partial { flights.len() } else { 0 } {
        if search.best.is_none() {
            search.extend(&mut plan(&routes, Vec::new()), &flights, open);
        }
    }
    search.best
}

struct BruteForce<'a> {
    case: &'a airline::Case,
    settings: &'a airline::Settings,
    checker: Checker<'a>,
    best: Option<Rank>,
}

fn minute(time: Option<prost_types::Timestamp>) -> Minute {
    time.unwrap().try_into().unwrap()
}

impl<'a> BruteForce<'a> {
    /// Gives the first of `flights` to each aircraft that is at its origin, or leaves it as one of
    /// the `open` ones still to come.
    fn extend(&mut self, plan: &mut PlanFile, flights: &[&airline::Flight], open: usize) {
        let Some((flight, rest)) = flights.split_first() else {
            if open == 0 && self.may_be_mended(plan) {
                self.add_visits(plan, 0, 0);
            }
            return;
        };
        for (index, aircraft) in self.case.aircraft.iter().enumerate() {
            let (airport, since) = self.ground(plan, index, plan.routes[index].flights.len());
            if (airport, &aircraft.fleet) == (&flight.origin, &flight.fleet)
                && since <= minute(flight.departure)
            {
                plan.routes[index].flights.push(flight.flight.clone());
                self.extend(plan, rest, open);
                plan.routes[index].flights.pop();
            }
        }
        if open > 0 {
            plan.open_flights.push(flight.flight.clone());
            self.extend(plan, rest, open - 1);
            plan.open_flights.pop();
        }
    }

    /// Whether it breaks nothing that visits have no bearing on.
    fn may_be_mended(&self, plan: &PlanFile) -> bool {
        let lasting = ["turn", "fixed", "kept_connection", "ban", "outage", "end_airport"];
        !self.checker.check(plan).breaches.iter().any(|breach| lasting.contains(&breach.rule))
    }

    fn flight(&self, name: &str) -> &'a airline::Flight {
        self.case.flights.iter().find(|flight| flight.flight == name).unwrap()
    }

    fn ground(&self, plan: &PlanFile, index: usize, flown: usize) -> (&'a String, Minute) {
        let aircraft = &self.case.aircraft[index];
        match plan.routes[index].flights[..flown].last().map(|last| self.flight(last)) {
            Some(flight) => (&flight.destination, minute(flight.arrival)),
            None => (&aircraft.airport, minute(aircraft.available)),
        }
    }

    /// Tries each ground time from this one on with and without a visit.
    fn add_visits(&mut self, plan: &mut PlanFile, index: usize, flown: usize) {
        let Some(route) = plan.routes.get(index).cloned() else {
            let findings = self.checker.check(plan);
            let allowed = findings.breaches.len() == plan.open_flights.len();
            let found = (findings.figures.filter(|_| allowed)).map(|figures| {
                (plan.open_flights.len(), cents(figures.airline_cost), figures.visits)
            });
            self.best = self.best.into_iter().chain(found).min();
            return;
        };
        let next = if flown < route.flights.len() { (index, flown + 1) } else { (index + 1, 0) };
        self.add_visits(plan, next.0, next.1);
        let (airport, since) = self.ground(plan, index, flown);
        let departure = route.flights.get(flown).map(|next| minute(self.flight(next).departure));
        let end =
            self.settings.end.and_then(|end| end.time).map_or(at(9999), |end| minute(Some(end)));
        // After the last flight, a visit is of use only to a rule.
        let ruled = self.settings.check.as_ref().unwrap().min_visits > 0
            || self.settings.end.is_some()
            || !self.case.ends.is_empty();
        let slots = self.case.slots.iter().filter(|slot| {
            slot.tail == route.tail
                && since <= minute(slot.start)
                && departure.is_none_or(|departure| minute(slot.end) <= departure)
        });
        let dues = slots.map(|slot| minute(slot.end)).chain(departure.or(ruled.then_some(end)));
        for due in dues.filter(|&due| airport != "AWAY" && due - since >= 60) {
            let after = route.flights[..flown].last().map(String::as_str);
            plan.visits.push(visit(&route.tail, airport, after, due - at(0), None));
            self.add_visits(plan, next.0, next.1);
            plan.visits.pop();
        }
    }
}
