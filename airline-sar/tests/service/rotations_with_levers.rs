//! Every way for one aircraft to fly some flights, with ferries and visits. The checker judges and prices each.

use tailpact_checker::Checker;
use tailpact_input_files::{PlanFerry, PlanFile};
use tailpact_proto::airline::v1 as airline;
use tailpact_shared_model::Minute;
use tailpact_test_cases::{plan, visit};

/// Where, when it landed, and the flight that it landed with.
type Ground = (String, Minute, Option<String>);

pub(super) fn minute(time: Option<prost_types::Timestamp>) -> Minute {
    time.unwrap().try_into().unwrap()
}

/// In cents, for each set of the case's flights, by its bits.
pub(super) fn best_costs(whole: &airline::Case, aircraft: &airline::Aircraft) -> Vec<Option<i64>> {
    let mut case = airline::Case { aircraft: vec![aircraft.clone()], ..whole.clone() };
    case.flights.iter_mut().for_each(|flight| flight.cancel_cost = Some(0.0));
    case.slots.retain(|slot| slot.tail == aircraft.tail);
    let stands =
        case.slots.iter().map(|slot| (slot.station.clone(), minute(slot.start), minute(slot.end)));
    let outages = case
        .outages
        .iter()
        .filter(|outage| outage.tail == aircraft.tail)
        .map(|outage| (outage.airport.clone(), minute(outage.start), minute(outage.end)));
    let ends = case
        .ends
        .iter()
        .filter(|end| end.tail == aircraft.tail)
        .map(|end| (end.airport.clone(), Minute::NEVER, Minute::NEVER));
    let mut search = Search {
        case: &case,
        checker: Checker::new(&case, None),
        stands: stands.chain(outages).chain(ends).collect(),
        best: None,
    };
    let of_set = |set: usize| {
        let flights = case.flights.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1);
        let start = [(aircraft.airport.clone(), minute(aircraft.available), None)];
        for mut timetable in timetables(&case, flights.map(|(_, flight)| flight)) {
            timetable.sort_by_key(|(flight, _)| minute(flight.departure));
            let mut plan = plan(&[(&aircraft.tail, &[])], Vec::new());
            let moved = timetable.iter().filter(|(_, shift)| *shift != 0);
            plan.retimed.extend(moved.map(|(flight, shift)| (flight.flight.clone(), *shift)));
            let flights = Vec::from_iter(timetable.iter().map(|(flight, _)| flight));
            search.extend(&plan, &start, &flights, Minute::default());
        }
        search.best.take()
    };
    (0..1 << case.flights.len()).map(of_set).collect()
}

/// Every way to time `flights`, each with its shift. One with a window may move by one step either way.
fn timetables<'a>(
    case: &airline::Case,
    flights: impl Iterator<Item = &'a airline::Flight>,
) -> Vec<Vec<(airline::Flight, i32)>> {
    flights.fold(vec![Vec::new()], |earlier, flight| {
        let window = case.windows.iter().find(|window| window.flight == flight.flight);
        let steps =
            window.iter().flat_map(|window| [-window.earlier_minutes(), window.later_minutes()]);
        let timed = |shift: i32| {
            let [departure, arrival] =
                [flight.departure, flight.arrival].map(|time| Some((minute(time) + shift).into()));
            [(airline::Flight { departure, arrival, ..flight.clone() }, shift)]
        };
        let extended =
            |shift| earlier.iter().map(move |before| [before, &timed(shift)[..]].concat());
        steps.chain([0]).flat_map(extended).collect()
    })
}

struct Search<'a> {
    case: &'a airline::Case,
    checker: Checker<'a>,
    /// Where the tail is wanted on the ground, from when and until when.
    stands: Vec<(String, Minute, Minute)>,
    best: Option<i64>,
}

impl Search<'_> {
    /// It has been ferried for what was wanted up to `served`.
    fn extend(
        &mut self,
        plan: &PlanFile,
        grounds: &[Ground],
        flights: &[&airline::Flight],
        served: Minute,
    ) {
        let (settings, (airport, landed, last)) =
            (self.case.settings.as_ref().unwrap(), grounds.last().unwrap());
        let ready = *landed
            + last.as_ref().map_or(self.case.aircraft[0].turn_minutes, |_| settings.turn_minutes());
        let next = flights.first().map_or(Minute::NEVER, |flight| minute(flight.departure));
        match flights.split_first() {
            None => self.add_visits(plan, grounds),
            Some((flight, rest)) if flight.origin == *airport && ready <= next => {
                let (mut plan, ground) = (
                    plan.clone(),
                    (
                        flight.destination.clone(),
                        minute(flight.arrival),
                        Some(flight.flight.clone()),
                    ),
                );
                plan.routes[0].flights.push(flight.flight.clone());
                self.extend(&plan, &[grounds, &[ground]].concat(), rest, served);
            }
            Some(_) => {}
        }
        let stands = self
            .stands
            .iter()
            .map(|(airport, start, _)| (airport.clone(), *start))
            .filter(|&(_, start)| start <= next);
        let goals = Vec::from_iter(stands.chain(
            flights.first().map(|flight| (flight.origin.clone(), next - settings.turn_minutes())),
        ));
        for (destination, by) in
            goals.into_iter().filter(|goal| goal.1 > served && settings.ferry.is_some())
        {
            let Some(time) = self
                .case
                .ferry_times
                .iter()
                .find(|ferry| (&ferry.origin, &ferry.destination) == (airport, &destination))
            else {
                continue;
            };
            let around =
                self.stands.iter().flat_map(|&(_, start, end)| [start - time.minutes(), end]);
            let departures =
                Vec::from_iter(around.chain([ready, by - time.minutes()]).filter(|&departure| {
                    ready <= departure && departure + time.minutes() <= by.min(ready + 5000)
                }));
            for departure in departures {
                let (mut plan, name) = (plan.clone(), format!("ferry {}", grounds.len()));
                let ferry = plan.ferries.push_mut(PlanFerry::default());
                (ferry.flight, ferry.origin, ferry.destination) =
                    (name.clone(), airport.clone(), destination.clone());
                (ferry.departure, ferry.arrival) = (departure, departure + time.minutes());
                plan.routes[0].flights.push(name.clone());
                self.extend(
                    &plan,
                    &[grounds, &[(destination.clone(), departure + time.minutes(), Some(name))]]
                        .concat(),
                    flights,
                    by,
                );
            }
        }
    }

    fn add_visits(&mut self, plan: &PlanFile, grounds: &[Ground]) {
        let findings = self.checker.check(plan);
        let mendable = |rule: &str| {
            rule.starts_with("max_") || ["slot", "end_counters", "min_visits"].contains(&rule)
        };
        if findings.breaches.iter().all(|breach| mendable(breach.rule)) {
            self.each_visit(&mut plan.clone(), grounds);
        }
    }

    fn each_visit(&mut self, plan: &mut PlanFile, grounds: &[Ground]) {
        let Some(((airport, landed, after), rest)) = grounds.split_first() else {
            let findings = self.checker.check(plan);
            let cost = findings
                .figures
                .filter(|_| findings.breaches.is_empty())
                .map(|figures| (figures.airline_cost * 100.0).round() as i64);
            self.best = self.best.into_iter().chain(cost).min();
            return;
        };
        self.each_visit(plan, rest);
        let (case, left) = (self.case, rest.first().map_or(Minute::NEVER, |next| next.1));
        let check = case.settings.as_ref().unwrap().check.as_ref().unwrap();
        let slots =
            case.slots.iter().filter(|slot| slot.station == *airport).map(|slot| minute(slot.end));
        let dues = slots
            .chain(check.stations.contains(airport).then(|| *landed + check.standard_minutes()));
        for due in dues.filter(|due| (*landed..left).contains(due)) {
            plan.visits.push(visit(
                &case.aircraft[0].tail,
                airport,
                after.as_deref(),
                due - tailpact_test_cases::at(0),
                None,
            ));
            self.each_visit(plan, rest);
            plan.visits.pop();
        }
    }
}
