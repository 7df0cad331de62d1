//! Rules on routes: every flight is flown once, by its fleet, and connects with the one before.

use std::collections::{HashMap, HashSet};

use tailpact_input_files::PlanFile;
use tailpact_proto::airline::v1::Aircraft;
use tailpact_shared_model::{Minute, Scenarios, name_key, same_airport};

use super::{
    Findings,
    case::{Airline, Flight, Provider},
    minute,
    overruns::Overruns,
    stations::{Job, Needs, Station},
};

#[derive(Default)]
pub(super) struct Visit<'a> {
    pub(super) tail: &'a str,
    /// For messages.
    pub(super) name: String,
    /// How many flights come before it.
    pub(super) flown: usize,
    pub(super) station: &'a str,
    /// The scheduled landing, or the start of its slot. Under a programme it may be later.
    pub(super) arrival: Minute,
    pub(super) due: Minute,
    pub(super) is_slot: bool,
    /// After its standard time, or at the end of its slot.
    pub(super) release: Minute,
    /// What it takes when the airline plans alone.
    pub(super) standard_minutes: i32,
    pub(super) workload_hours: f64,
    pub(super) fee: f64,
    pub(super) needs: Needs,
    /// Under a programme, the check types and tasks that it satisfies.
    pub(super) satisfies: Vec<String>,
    pub(super) work: Option<Work>,
    /// In its place at the airline: the provider's answer, in minutes after `arrival` for each scenario.
    pub(super) ready: Option<&'a [i32]>,
    /// Its position among the providers, in a staffed plan.
    pub(super) provider: usize,
    /// The checks and tasks that are charged for. Those that they include are not.
    pub(super) jobs: Vec<String>,
    /// Its findings in worker-minutes, for each scenario or none, and as a share of its workload on average.
    pub(super) findings: Vec<i32>,
    pub(super) mean_findings: f64,
    /// Of visits that are alike in start, arrival and tail, the lowest goes first.
    pub(super) rank: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Work {
    pub(super) team: i32,
    pub(super) handover_team: Option<i32>,
    pub(super) extra: bool,
    pub(super) start: Minute,
    pub(super) worker_minutes: i32,
    /// As planned, with any pauses.
    pub(super) minutes: i32,
}

pub(super) struct Route<'a> {
    pub(super) aircraft: &'a Aircraft,
    pub(super) flights: Vec<&'a Flight<'a>>,
    /// In the order of time.
    pub(super) visits: Vec<Visit<'a>>,
    /// Under a programme, once its intervals have been followed.
    pub(super) interval_cost: f64,
}

impl Work {
    /// With no pause so far. So many worker-minutes are `done` before its start.
    pub(super) fn new(
        Staffing { team, handover_team, extra, start }: Staffing,
        workload_hours: f64,
        done: i32,
    ) -> Self {
        // In binary, 8.3 hours come to a hair over their 498 minutes.
        let worker_minutes = ((60.0 * workload_hours - 1e-8).ceil() as i32 - done).max(1);
        let minutes = (f64::from(worker_minutes) / f64::from(team.max(1))).ceil() as i32;
        Self {
            team,
            handover_team: handover_team.filter(|&other| other != team),
            extra,
            start,
            worker_minutes,
            minutes,
        }
    }
}

/// What a plan says of a visit's work.
#[derive(Clone, Copy)]
pub struct Staffing {
    pub team: i32,
    pub handover_team: Option<i32>,
    pub extra: bool,
    pub start: Minute,
}

impl Visit<'_> {
    /// So many `worker_minutes` of it from `begin` on. None if it cannot begin then, or would pause for too long.
    pub(super) fn job(
        &self,
        station: &Station,
        work: Work,
        (begin, worker_minutes): (Minute, i32),
    ) -> Option<Job<'_>> {
        let mut job = Job {
            begin,
            end: begin + (f64::from(worker_minutes) / f64::from(work.team.max(1))).ceil() as i32,
            team: work.team,
            handover: work.handover_team.map(|team| (station.shift_at(work.start).0.clock, team)),
            extra: work.extra,
            is_fixed: false,
            bays: self.needs.bays,
            licences: &self.needs.licences,
        };
        if station.pauses {
            job.end = station.stints(&job, worker_minutes)?.last()?.1;
        }
        Some(job)
    }

    pub(super) fn as_planned(&self, station: &Station) -> Option<Job<'_>> {
        self.work.and_then(|work| self.job(station, work, (work.start, work.worker_minutes)))
    }

    /// Takes in what `provider` makes of it: its pauses and its findings.
    pub(super) fn entrust(
        &mut self,
        provider: &Provider,
        (checks, tasks): (&[String], &[String]),
        scenarios: &Scenarios,
    ) {
        let is_offered = |work: Work| {
            work.handover_team
                .iter()
                .chain([&work.team])
                .all(|team| provider.given.team_cost.contains_key(team))
        };
        let station = provider.station(self.station).filter(|_| self.work.is_some_and(is_offered));
        let end = station.and_then(|station| self.as_planned(station)).map(|job| job.end);
        self.work.iter_mut().zip(end).for_each(|(work, end)| work.minutes = end - work.start);
        let overruns = Overruns::of(provider.given, checks, tasks);
        self.mean_findings = overruns.mean();
        self.findings = overruns.in_scenarios((self.arrival, self.workload_hours), scenarios);
    }
}

impl<'a> Route<'a> {
    pub(super) fn new(aircraft: &'a Aircraft) -> Self {
        Self { aircraft, flights: Vec::new(), visits: Vec::new(), interval_cost: 0.0 }
    }

    /// Those in the ground time after `flown` flights.
    pub(super) fn visits_after(&self, flown: usize) -> &[Visit<'a>] {
        let [from, to] = [flown, flown + 1]
            .map(|bound| self.visits.partition_point(|visit| visit.flown < bound));
        &self.visits[from..to]
    }

    /// Where the aircraft is after `flown` flights, and since when by the schedule.
    pub(super) fn after(&self, flown: usize) -> (&'a str, Minute) {
        match flown.checked_sub(1).map(|last| self.flights[last]) {
            Some(flight) => (&flight.given.destination, flight.arrival),
            None => (&self.aircraft.airport, minute(self.aircraft.available)),
        }
    }

    pub(super) fn turn_after(&self, flown: usize) -> i32 {
        flown.checked_sub(1).map_or(self.aircraft.turn_minutes, |last| self.flights[last].turn)
    }

    /// The number of flights before the ground time that lasts from `start` to `end`, if one does.
    pub(super) fn ground_time(&self, start: Minute, end: Minute) -> Option<usize> {
        (0..=self.flights.len()).find(|&flown| {
            (flown == 0 || self.after(flown).1 <= start)
                && self.flights.get(flown).is_none_or(|next| end <= next.departure)
        })
    }
}

/// One for every aircraft, whether the plan lists it or not.
pub(super) fn read<'a>(
    airline: &'a Airline,
    plan: &PlanFile,
    findings: &mut Findings,
) -> Vec<Route<'a>> {
    let mut seen = HashSet::new();
    let mut routes = Vec::new();
    for given in &plan.routes {
        let tail = &given.tail;
        let Some(aircraft) = airline.aircraft.get(tail.as_str()) else {
            findings.unpriceable("unknown_tail", format!("tail {tail:?} is not in the case"));
            continue;
        };
        if !seen.insert(tail.as_str()) {
            findings.unpriceable("repeated_tail", format!("tail {tail:?} has two routes"));
            continue;
        }
        let mut route = Route::new(aircraft);
        for name in &given.flights {
            match airline.flights.get(name.as_str()) {
                Some(flight) => route.flights.push(flight),
                None => findings.unpriceable(
                    "unknown_flight",
                    format!("tail {tail:?} flies {name:?}, which is not in the case"),
                ),
            }
        }
        routes.push(route);
    }
    let unlisted = airline.aircraft.iter().filter(|(tail, _)| !seen.contains(*tail));
    routes.extend(unlisted.map(|(_, aircraft)| Route::new(aircraft)));
    routes
}

/// The flights that are `open` may be left to nobody.
pub(super) fn check(airline: &Airline, routes: &[Route], open: &[String], findings: &mut Findings) {
    let mut times_flown: HashMap<&str, usize> = HashMap::new();
    for route in routes {
        let (tail, fleet) = (&route.aircraft.tail, &route.aircraft.fleet);
        for (flown, flight) in route.flights.iter().enumerate() {
            let (name, given) = (&flight.given.flight, flight.given);
            *times_flown.entry(name).or_default() += 1;
            if name_key(&given.fleet) != name_key(fleet) {
                findings.breach(
                    "fleet",
                    format!(
                        "tail {tail:?} is of fleet {fleet:?}, but {name:?} needs {:?}",
                        given.fleet
                    ),
                );
            }
            let (airport, since) = route.after(flown);
            let ready = since + route.turn_after(flown);
            if !same_airport(airport, &given.origin) {
                findings.breach(
                    "connection",
                    format!(
                        "tail {tail:?} is at {airport:?}, but {name:?} leaves {:?}",
                        given.origin
                    ),
                );
            } else if ready > flight.departure {
                findings.breach(
                    "turn",
                    format!(
                        "tail {tail:?} is ready at {ready}, but {name:?} leaves at {}",
                        flight.departure
                    ),
                );
            }
        }
    }
    let open = HashSet::<&str>::from_iter(open.iter().map(String::as_str));
    for (name, flight) in &airline.flights {
        match times_flown.get(name) {
            Some(1) => {}
            Some(times) => {
                findings.breach("coverage", format!("flight {name:?} is flown {times} times"))
            }
            None if let Some(cost) = flight.given.cancel_cost.or(airline.settings.cancel_cost) => {
                *findings.levers.cancel.get_or_insert(0.0) += cost
            }
            None if open.contains(name) => {}
            None => findings.breach("coverage", format!("flight {name:?} is not flown")),
        }
    }
}
