//! Rules on visits: each is at a station, in a long enough ground time, and due within it.

use tailpact_input_files::{PlanFile, PlanVisit};
use tailpact_proto::airline::v1::LateReady;
use tailpact_shared_model::Minute;

use super::{Findings, case::Airline, routes::Route};

pub(super) struct Visit<'a> {
    /// For messages.
    pub(super) name: String,
    pub(super) station: &'a str,
    pub(super) arrival: Minute,
    pub(super) due: Minute,
    pub(super) workload_hours: f64,
    pub(super) work: Option<Work>,
}

#[derive(Clone, Copy)]
pub(super) struct Work {
    pub(super) team: i32,
    pub(super) start: Minute,
    pub(super) minutes: i32,
}

pub(super) fn read(
    airline: &Airline,
    plan: &PlanFile,
    routes: &mut [Route],
    findings: &mut Findings,
) {
    let staffed = plan.visits.iter().any(|visit| visit.team.is_some() || visit.start.is_some());
    for given in &plan.visits {
        let name = match &given.after {
            Some(flight) => format!("the visit of {:?} after {flight:?}", given.tail),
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
        let (station, arrival) = route.after(flown);
        let workload_hours = airline.check.workload_hours();
        let work = given.team.zip(given.start).map(|(team, start)| Work {
            team,
            start,
            minutes: (60.0 * workload_hours / f64::from(team.max(1))).ceil() as i32,
        });
        let visit = Visit { name, station, arrival, due: given.due, workload_hours, work };
        check_place(airline, &visit, given, findings);
        check_times(airline, &visit, route.flights.get(flown).map(|next| next.departure), findings);
        if let Some(twin) = route.visits.insert(flown, visit) {
            findings.unpriceable("repeated_visit", format!("{} is listed twice", twin.name));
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

fn check_place(airline: &Airline, visit: &Visit, given: &PlanVisit, findings: &mut Findings) {
    let (name, airport) = (&visit.name, visit.station);
    if given.station != airport {
        findings.breach(
            "station",
            format!("{name} is at {:?}, but the aircraft is at {airport:?}", given.station),
        );
    } else if !airline.check.stations.contains(&given.station) {
        findings.breach("station", format!("{name} is at {airport:?}, which is not a station"));
    }
}

fn check_times(
    airline: &Airline,
    visit: &Visit,
    departure: Option<Minute>,
    findings: &mut Findings,
) {
    let (name, standard) = (&visit.name, airline.check.standard_minutes());
    let departure = departure.unwrap_or(Minute::NEVER);
    let window = departure - visit.arrival;
    let needed = visit.work.and(airline.check.shortest_minutes).unwrap_or(standard);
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
