//! Rules on visits: each is at a station, in a long enough ground time, and due within it.

use tailpact_input_files::{PlanFile, PlanVisit};
use tailpact_proto::airline::v1::LateReady;
use tailpact_shared_model::{Faults, Minute, Scenarios, airport_key, same_airport};

use super::{
    Answers, Findings,
    case::{Airline, Provider},
    minute,
    programme::package::Package,
    routes::{Route, Staffing, Visit, Work},
    rules,
};

pub(super) fn read<'a>(
    (airline, providers): (&Airline<'a>, &[Provider]),
    (plan, answers): (&PlanFile, &Answers<'a>),
    routes: &mut [Route<'a>],
    findings: &mut Findings,
) {
    let staffed = plan.visits.iter().any(|visit| visit.team.is_some() || visit.start.is_some());
    let scenarios =
        Scenarios::new(airline.weights.len(), &airline.weights, "", &mut Faults::default());
    for given in &plan.visits {
        let name = match &given.after {
            Some(flight) => format!("the visit of {:?} after {flight:?}", given.tail),
            None if airline.given.replan.as_ref().is_some_and(|replan| replan.now.is_some()) => {
                format!("the visit of {:?} before its next flight", given.tail)
            }
            None => format!("the visit of {:?} before its first flight", given.tail),
        };
        let Some((route, flown)) = locate(routes, given) else {
            findings.unpriceable("visit_route", format!("{name} is not on that tail's route"));
            continue;
        };
        if staffed && (given.team.is_none() || given.start.is_none()) {
            findings.unpriceable(
                "unstaffed",
                format!("{name} needs both a team and a start in a staffed plan"),
            );
        }
        // A plan of a case's only provider need not name it.
        let provider = match providers {
            [] | [Provider { name: "", .. }] => Some(0),
            [_] if given.provider.is_empty() => Some(0),
            _ => providers.iter().position(|provider| provider.name == given.provider),
        };
        let provider = provider.unwrap_or_else(|| {
            let message = match &*given.provider {
                "" => format!("{name} names no provider"),
                stated => format!("{name} is with {stated:?}, which is no provider of this case"),
            };
            findings.unpriceable("provider", message);
            usize::MAX
        });
        let (station, landing) = route.after(flown);
        let slots =
            rules::slots_at(airline, route, flown, given.arrival.filter(|_| airline.has_programme));
        let slot = slots.iter().map(|slot| (minute(slot.start), minute(slot.end))).max();
        let arrival = slot
            .map(|slot| slot.0)
            .or(given.arrival.filter(|_| airline.has_programme))
            .unwrap_or(landing);
        if arrival < landing {
            findings.unpriceable(
                "arrival",
                format!("{name} arrives at {arrival}, before the aircraft does at {landing}"),
            );
        }
        let package =
            Package::of(airline, route.aircraft, (given, &name, arrival), &slots, findings);
        let standard_minutes =
            package.standard_minutes.min(slot.map_or(i32::MAX, |(start, end)| end - start));
        let workload_hours = package.workload_hours;
        let work = given.team.zip(given.start).map(|(team, start)| {
            Work::new(
                Staffing { team, handover_team: given.handover_team, extra: given.extra, start },
                workload_hours,
                0,
            )
        });
        let tail = route.aircraft.tail.as_str();
        let next = route.flights.get(flown).map(|next| next.departure);
        let departure = next.or(airline.end_time().filter(|_| slot.is_none()));
        let release = slot.map_or_else(
            || (arrival + standard_minutes).min(departure.unwrap_or(Minute::NEVER)),
            |(_, end)| end,
        );
        for booked in slots.iter().filter(|slot| {
            !slot.provider.is_empty()
                && !given.provider.is_empty()
                && slot.provider != given.provider
        }) {
            findings.breach(
                "provider",
                format!(
                    "{name} is with {:?}, but its slot is with {:?}",
                    given.provider, booked.provider
                ),
            );
        }
        let mut visit = Visit {
            tail,
            release,
            ready: answers.get(&(tail, arrival)).copied(),
            flown,
            fee: package.fee,
            needs: package.needs.clone(),
            satisfies: package.satisfies.clone(),
            jobs: package.jobs.clone(),
            provider,
            name,
            station: airline.airports[&airport_key(station)],
            arrival,
            due: given.due,
            is_slot: slot.is_some(),
            standard_minutes,
            workload_hours,
            work,
            ..Visit::default()
        };
        if let Some(provider) = providers.get(provider) {
            visit.entrust(provider, (&given.checks, &given.tasks), &scenarios);
        }
        check_place(&package, &visit, given, findings);
        check_times(airline, &package, &visit, departure, findings);
        if route
            .visits_after(flown)
            .iter()
            .any(|twin| twin.arrival == arrival || !airline.has_programme)
        {
            findings.unpriceable("repeated_visit", format!("{} is listed twice", visit.name));
        } else {
            let at = route
                .visits
                .partition_point(|other| (other.flown, other.arrival) < (flown, arrival));
            route.visits.insert(at, visit);
        }
    }
}

fn locate<'r, 'a>(
    routes: &'r mut [Route<'a>],
    visit: &PlanVisit,
) -> Option<(&'r mut Route<'a>, usize)> {
    let route = routes.iter_mut().find(|route| route.aircraft.tail == visit.tail)?;
    let flown = match &visit.after {
        Some(name) => route.flights.iter().position(|flight| flight.given.flight == *name)? + 1,
        None => 0,
    };
    Some((route, flown))
}

fn check_place(package: &Package, visit: &Visit, given: &PlanVisit, findings: &mut Findings) {
    let (name, airport) = (&visit.name, visit.station);
    if !same_airport(&given.station, airport) {
        findings.breach(
            "station",
            format!("{name} is at {:?}, but the aircraft is at {airport:?}", given.station),
        );
        return;
    }
    for (_, whom) in package
        .stations
        .iter()
        .filter(|(stations, _)| !stations.iter().any(|station| same_airport(station, airport)))
    {
        findings.breach(
            "station",
            format!("{name} is at {airport:?}, which is not a station for {whom}"),
        );
    }
}

fn check_times(
    airline: &Airline,
    package: &Package,
    visit: &Visit,
    departure: Option<Minute>,
    findings: &mut Findings,
) {
    let (name, standard) = (&visit.name, visit.standard_minutes);
    let departure = departure.unwrap_or(Minute::NEVER);
    let window = departure - visit.arrival;
    let is_answered = visit.work.is_some() || visit.ready.is_some();
    let needed = package.shortest_minutes.filter(|_| is_answered).unwrap_or(standard);
    if window < needed {
        findings.breach(
            "ground_time",
            format!("{name} has {window} minutes on the ground, and needs {needed}"),
        );
    }
    let end = visit.work.map(|work| work.start + work.minutes);
    if let Some(end) =
        end.filter(|&end| airline.check.late_ready() == LateReady::Forbidden && end > departure)
    {
        findings.breach(
            "late_ready",
            format!("{name} is planned to end at {end}, after the departure at {departure}"),
        );
    }
    let soonest = departure.min(visit.arrival + standard);
    if visit.due < soonest {
        findings.breach(
            "due",
            format!("{name} is due at {}, but may not be before {soonest}", visit.due),
        );
    } else if visit.due > departure {
        findings.breach(
            "due",
            format!("{name} is due at {}, after the departure at {departure}", visit.due),
        );
    }
}
