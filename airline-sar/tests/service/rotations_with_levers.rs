//! Every way for one aircraft to fly some flights, with ferries, holds and visits. The checker judges and prices each.

use std::collections::{BTreeMap, BTreeSet};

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

/// In cents, for each set of the case's flights by its bits, and each airport that it may end at.
pub(super) fn best_costs(
    whole: &airline::Case,
    aircraft: &airline::Aircraft,
) -> Vec<BTreeMap<String, i64>> {
    let mut case = airline::Case { aircraft: vec![aircraft.clone()], ..whole.clone() };
    case.flights.iter_mut().for_each(|flight| flight.cancel_cost = Some(0.0));
    case.slots.retain(|slot| slot.tail == aircraft.tail);
    let balances = std::mem::take(&mut case.balance)
        .into_iter()
        .map(|balance| (balance.airport, Minute::NEVER, Minute::NEVER));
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
        stands: stands.chain(outages).chain(ends).chain(balances).collect(),
        best: BTreeMap::new(),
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
        std::mem::take(&mut search.best)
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
    best: BTreeMap<String, i64>,
}

impl Search<'_> {
    /// It has been ferried for what was wanted up to `served`. Where flights may be held, any of them can come next.
    fn extend(
        &mut self,
        plan: &PlanFile,
        grounds: &[Ground],
        flights: &[&airline::Flight],
        served: Minute,
    ) {
        for next in 0..if self.longest_hold() > 0 { flights.len().max(1) } else { 1 } {
            let mut flights = flights.to_vec();
            if next > 0 {
                flights[..=next].rotate_right(1);
            }
            self.go_on(plan, grounds, &flights, served);
        }
    }

    fn longest_hold(&self) -> i32 {
        self.case.settings.as_ref().unwrap().holding.map_or(0, |holding| holding.max_minutes())
    }

    /// The minutes that `flight` could be held for its aircraft, a check, a slot or an outage, and then the airports.
    fn holds(&self, flight: &airline::Flight, [landed, ready]: [Minute; 2]) -> BTreeSet<i32> {
        let check = self.case.settings.as_ref().unwrap().check.as_ref().unwrap();
        let checked =
            check.stations.contains(&flight.origin).then(|| landed + check.standard_minutes());
        let ends = self.stands.iter().map(|&(.., end)| end).filter(|&end| end < Minute::NEVER);
        let is_open = |&held: &i32| {
            [(&flight.origin, flight.departure), (&flight.destination, flight.arrival)].iter().all(
                |&(airport, time)| {
                    let mut here =
                        self.case.closures.iter().filter(|closure| closure.airport == *airport);
                    here.all(|closure| {
                        !(minute(closure.start)..minute(closure.end))
                            .contains(&(minute(time) + held))
                    })
                },
            )
        };
        let least = |time: Minute| {
            ((time.max(ready) - minute(flight.departure)).max(0)..=self.longest_hold())
                .find(is_open)
        };
        ends.chain(checked).chain([ready]).filter_map(least).collect()
    }

    /// With the first of `flights`, or with a ferry for that or for what is wanted before it.
    fn go_on(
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
        let scheduled = flights.first().map_or(Minute::NEVER, |flight| minute(flight.departure));
        let next = scheduled + if flights.is_empty() { 0 } else { self.longest_hold() };
        match flights.split_first() {
            None => self.add_visits(plan, grounds),
            Some(_) if next < ready => return,
            Some((flight, rest)) if flight.origin == *airport => {
                for held in self.holds(flight, [*landed, ready]) {
                    let (mut plan, name) = (plan.clone(), &flight.flight);
                    plan.routes[0].flights.push(name.clone());
                    plan.held
                        .get_or_insert_default()
                        .extend((held > 0).then(|| (name.clone(), held)));
                    let ground = (
                        flight.destination.clone(),
                        minute(flight.arrival) + held,
                        Some(name.clone()),
                    );
                    if rest
                        .iter()
                        .all(|later| ground.1 <= minute(later.departure) + self.longest_hold())
                    {
                        self.extend(&plan, &[grounds, &[ground]].concat(), rest, served);
                    }
                }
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
            let reopenings =
                self.case.closures.iter().flat_map(|closure| {
                    [minute(closure.end), minute(closure.end) - time.minutes()]
                });
            let on_time = by - (next - scheduled) - time.minutes();
            let checked = *landed + settings.check.as_ref().unwrap().standard_minutes();
            let after_a_check = (self.longest_hold() > 0).then_some(checked);
            let departures = BTreeSet::from_iter(
                around
                    .chain(reopenings)
                    .chain(after_a_check)
                    .chain([ready, on_time, by - time.minutes()])
                    .filter(|&departure| {
                        ready <= departure && departure + time.minutes() <= by.min(ready + 5000)
                    }),
            );
            for departure in departures {
                let (mut plan, name) = (plan.clone(), format!("ferry {}", grounds.len()));
                let ferry = plan.ferries.push_mut(PlanFerry::default());
                (ferry.flight, ferry.origin, ferry.destination) =
                    (name.clone(), airport.clone(), destination.clone());
                (ferry.departure, ferry.arrival) = (departure, departure + time.minutes());
                plan.routes[0].flights.push(name.clone());
                self.go_on(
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
            self.each_visit(&mut plan.clone(), grounds, &grounds[grounds.len() - 1].0);
        }
    }

    fn each_visit(&mut self, plan: &mut PlanFile, grounds: &[Ground], end: &str) {
        let Some(((airport, landed, after), rest)) = grounds.split_first() else {
            let findings = self.checker.check(plan);
            let cost = findings
                .figures
                .filter(|_| findings.breaches.is_empty())
                .map(|figures| (figures.airline_cost * 100.0).round() as i64);
            if let Some(cost) = cost {
                let best = self.best.entry(end.to_owned()).or_insert(cost);
                *best = cost.min(*best);
            }
            return;
        };
        self.each_visit(plan, rest, end);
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
            self.each_visit(plan, rest, end);
            plan.visits.pop();
        }
    }
}
