//! The earlier plan and the actuals, checked and laid beside the case's flights.

use std::{
    collections::{HashMap, HashSet},
    fmt::Display,
};

use tailpact_shared_model::{FaultKind, Faults, MINUTES_PER_DAY, Minute, note_names};

use super::progress::{self, Visit};
use crate::{
    input,
    model::{MAX_BLOCK_MINUTES, PRIMARY_DELAY, WEEK},
};

/// Where no flight may be held, one that its aircraft cannot have flown is still planned until it is so many minutes
/// overdue.
const LONGEST_OVERDUE: i32 = 360;
/// A time that is more minutes before the planned departure is taken for a slip.
const MOST_EARLY: i32 = 180;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    Unassigned,
    Coming,
    /// It was due to leave, but its aircraft was elsewhere or out of service.
    Stranded,
    Left,
    Cancelled,
}

/// One of the case's flights, or a ferry of the earlier plan.
pub(super) struct Leg<'a> {
    pub(super) flight: &'a input::Flight,
    pub(super) is_ferry: bool,
    /// It leads on from a diversion, and the case does not state it.
    pub(super) is_onward: bool,
    /// As the earlier plan schedules them, which is so many minutes later than stated.
    pub(super) departure: Minute,
    pub(super) arrival: Minute,
    pub(super) shift: i32,
    /// The minutes that it was to wait.
    pub(super) held: i32,
    /// Empty if it had none.
    pub(super) planned_tail: String,
    /// With its row.
    pub(super) actual: Option<(usize, &'a input::Actual)>,
    /// The row's departure and arrival, unless they have turned out to be old expectations.
    pub(super) times: [Option<Minute>; 2],
    pub(super) delays: &'a [i32],
    /// In place of those, where its times are expected.
    pub(super) known_delay: Option<i32>,
    /// Whichever tail flies it.
    pub(super) not_before: Option<Minute>,
    pub(super) fate: Fate,
}

pub(super) struct Earlier<'a> {
    pub(super) case: &'a input::Case,
    pub(super) now: Minute,
    pub(super) handover: i32,
    /// Otherwise flights connect by their scheduled times, and lateness is only a delay.
    pub(super) may_hold: bool,
    /// By departure.
    pub(super) legs: Vec<Leg<'a>>,
    /// By `arrival`, which each has. A timeline takes out those that have begun.
    pub(super) visits: Vec<Visit>,
    /// The flights whose times were passed over, and those that left from where their tail was not known to be.
    pub(super) outdated: Vec<String>,
    pub(super) unexplained: Vec<String>,
    /// Each leg's number, and each aircraft, by name.
    numbers: HashMap<&'a str, usize>,
    tails: HashMap<&'a str, &'a input::Aircraft>,
}

fn moment_if_given(
    faults: &mut Faults,
    field: impl Display,
    time: Option<Minute>,
) -> Option<Minute> {
    time.and_then(|_| faults.moment(field, time))
}

impl<'a> Earlier<'a> {
    /// The case states the first so many of its flights.
    pub(super) fn read(
        (case, stated): (&'a input::Case, usize),
        replan: &'a input::Replan,
        notes: &mut Vec<String>,
    ) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        let now = moment_if_given(&mut faults, "replan.now", replan.now).unwrap_or_default();
        let handover = faults.number(
            "replan.handover_minutes",
            replan.handover_minutes.or(Some(0)),
            0..=MINUTES_PER_DAY,
        );
        let delays = HashMap::<_, _>::from_iter(
            case.delays.iter().map(|row| (&row.flight, &row.minutes[..])),
        );
        for (row, ferry) in replan.ferries.iter().enumerate() {
            let field = format!("replan.ferries[{row}]");
            let (departure, arrival) = (
                faults.moment(format_args!("{field}.departure"), ferry.departure),
                faults.moment(format_args!("{field}.arrival"), ferry.arrival),
            );
            if departure
                .zip(arrival)
                .is_some_and(|(from, to)| !(1..=MAX_BLOCK_MINUTES).contains(&(to - from)))
            {
                faults.add(
                    FaultKind::Conflict,
                    field,
                    "must land after it leaves, by 48 hours at most",
                );
            }
        }
        // No time may be shifted until it has been found valid.
        if !faults.list().is_empty() {
            return Err(faults);
        }
        // One that has been copied into the schedule is a flight like any other.
        let ferries = replan.ferries.iter().filter(|ferry| !delays.contains_key(&ferry.flight));
        let leg = |(row, flight): (usize, &'a input::Flight)| {
            let held = replan
                .held
                .get(&flight.flight)
                .map_or(0, |&minutes| faults.number("replan.held", Some(minutes), 0..=2 * WEEK));
            let shift = replan.retimed.get(&flight.flight).map_or(0, |&minutes| {
                faults.number("replan.retimed", Some(minutes), -MINUTES_PER_DAY..=MINUTES_PER_DAY)
            });
            Leg {
                flight,
                is_ferry: !delays.contains_key(&flight.flight),
                departure: flight.departure.unwrap_or_default() + shift,
                arrival: flight.arrival.unwrap_or_default() + shift,
                shift,
                planned_tail: if replan.routes.is_empty() {
                    flight.tail.clone()
                } else {
                    String::new()
                },
                is_onward: (stated..case.flights.len()).contains(&row),
                held,
                actual: None,
                times: [None; 2],
                not_before: None,
                delays: delays.get(&flight.flight).copied().unwrap_or_default(),
                known_delay: None,
                fate: Fate::Unassigned,
            }
        };
        let mut legs = Vec::from_iter(case.flights.iter().chain(ferries).enumerate().map(leg));
        legs.sort_by_key(|leg| (leg.departure, &leg.flight.flight));
        let numbers = legs.iter().map(|leg| leg.flight.flight.as_str()).zip(0..).collect();
        let tails = case.aircraft.iter().map(|aircraft| (&*aircraft.tail, aircraft)).collect();
        let mut earlier = Self {
            case,
            now,
            handover,
            may_hold: case.longest_hold() > 0,
            legs,
            visits: Vec::new(),
            outdated: Vec::new(),
            unexplained: Vec::new(),
            numbers,
            tails,
        };
        earlier.read_routes(replan, notes, &mut faults);
        earlier.read_visits(replan, &mut faults);
        earlier.read_actuals(&mut faults);
        if faults.list().is_empty() {
            progress::apply(case, now, &mut earlier.visits, notes, &mut faults);
        }
        let has_no_tail = |leg: &&Leg| {
            leg.departure < now && leg.tail().is_empty() && leg.fate != Fate::Cancelled
        };
        if let Some(leg) =
            earlier.legs.iter().find(has_no_tail).filter(|_| replan.routes.is_empty())
        {
            let message = format!(
                "{:?} left before now, but has no tail; give the earlier plan with --previous, or the flights their tails",
                leg.flight.flight
            );
            faults.add(FaultKind::Missing, "replan", message);
        }
        faults.or(earlier)
    }

    /// How long after its scheduled time a flight that has not left is still planned.
    pub(super) fn longest_overdue(&self) -> i32 {
        if self.may_hold { self.case.longest_hold() } else { LONGEST_OVERDUE }
    }

    fn read_routes(
        &mut self,
        replan: &input::Replan,
        notes: &mut Vec<String>,
        faults: &mut Faults,
    ) {
        let (mut strange_flights, mut strange_tails) = (Vec::new(), Vec::new());
        for route in &replan.routes {
            if !self.tails.contains_key(route.tail.as_str()) {
                strange_tails.push(route.tail.clone());
                continue;
            }
            for name in &route.flights {
                match self
                    .numbers
                    .get(name.as_str())
                    .map(|&number| &mut self.legs[number].planned_tail)
                {
                    Some(tail) if tail.is_empty() => tail.clone_from(&route.tail),
                    Some(_) => faults.add(
                        FaultKind::Duplicate,
                        "replan.routes",
                        format!("the earlier plan flies {name:?} twice"),
                    ),
                    None => strange_flights.push(name.clone()),
                }
            }
        }
        // One that cancelled everything flies nothing, and is still of this case.
        let flies_any = replan.routes.iter().any(|route| !route.flights.is_empty());
        if flies_any && self.legs.iter().all(|leg| leg.planned_tail.is_empty()) {
            faults.add(FaultKind::Conflict, "replan.routes", "the earlier plan flies none of this case's flights with its aircraft; is it of another case?");
        }
        note_names(
            notes,
            &strange_flights,
            "flights of the earlier plan that are not in the case, and are passed over",
        );
        note_names(
            notes,
            &strange_tails,
            "tails of the earlier plan that are not in the case, and are passed over",
        );
    }

    fn read_visits(&mut self, replan: &input::Replan, faults: &mut Faults) {
        for (row, given) in replan.visits.iter().enumerate() {
            let field = |key: &str| format!("replan.visits[{row}].{key}");
            let due = faults.moment(field("due"), given.due);
            let [arrival, start, end] =
                [("arrival", given.arrival), ("start", given.start), ("end", given.end)]
                    .map(|(key, time)| moment_if_given(faults, field(key), time));
            let landing = match given.after.as_str() {
                "" => self.tails.get(given.tail.as_str()).and_then(|aircraft| aircraft.available),
                after => self
                    .numbers
                    .get(after)
                    .map(|&number| self.legs[number].arrival + self.legs[number].held),
            };
            let Some(arrival) = landing.map(|landing| arrival.unwrap_or(landing)) else { continue };
            if due.is_some_and(|due| due < arrival)
                || end.is_some_and(|end| end < start.unwrap_or(arrival))
            {
                faults.add(
                    FaultKind::Conflict,
                    field("due"),
                    format!(
                        "the earlier visit of {:?} at {arrival} ends before it begins",
                        given.tail
                    ),
                );
            }
            given
                .workload_hours
                .map(|hours| faults.number(field("workload_hours"), Some(hours), 0.0..=f64::MAX));
            self.visits
                .push(Visit::new(input::EarlierVisit { arrival: Some(arrival), ..given.clone() }));
        }
        self.visits.sort_by_key(Visit::arrival);
    }

    fn read_actuals(&mut self, faults: &mut Faults) {
        let mut seen = HashSet::new();
        for (row, given) in self.case.actuals.iter().enumerate() {
            let (field, name) = (|key: &str| format!("actuals[{row}].{key}"), &given.flight);
            let times = [("departure", given.departure), ("arrival", given.arrival)]
                .map(|(key, time)| (key, moment_if_given(faults, field(key), time)));
            if !given.tail.is_empty() && !self.tails.contains_key(given.tail.as_str()) {
                faults.add(
                    FaultKind::Unknown,
                    field("tail"),
                    format!("{:?} is not among the aircraft", given.tail),
                );
            }
            if !given.diverted_to.is_empty() {
                faults.name(field("diverted_to"), &given.diverted_to);
            }
            let Some(leg) = self.numbers.get(name.as_str()).map(|&number| &mut self.legs[number])
            else {
                if faults.name(field("flight"), name) {
                    faults.add(
                        FaultKind::Unknown,
                        field("flight"),
                        format!("{name:?} is not among the flights"),
                    );
                }
                continue;
            };
            if !seen.insert(name) {
                faults.add(
                    FaultKind::Duplicate,
                    field("flight"),
                    format!("{name:?} is listed twice"),
                );
            }
            for ((key, time), planned) in times.into_iter().zip([leg.departure, leg.arrival]) {
                if let Some(time) = time.filter(|&time| {
                    time < leg.departure - MOST_EARLY || time > planned + *PRIMARY_DELAY.end()
                }) {
                    faults.add(FaultKind::OutOfRange, field(key), format!("{time} is over three hours before the flight was to leave, or over a week after the planned {planned}"));
                }
            }
            if let Some((departure, arrival)) =
                times[0].1.zip(times[1].1).filter(|(from, to)| to <= from)
            {
                faults.add(
                    FaultKind::Conflict,
                    field("arrival"),
                    format!("{arrival} must be after the departure at {departure}"),
                );
            }
            (leg.actual, leg.times) = (Some((row, given)), times.map(|(_, time)| time));
            if leg.is_onward && leg.planned_tail.is_empty() && leg.times != [None; 2] {
                leg.planned_tail.clone_from(&leg.flight.tail);
            }
            if given.cancelled {
                leg.fate = Fate::Cancelled;
                if given.arrival.is_some() || !given.diverted_to.is_empty() {
                    faults.add(
                        FaultKind::Conflict,
                        field("cancelled"),
                        "a flight that is cancelled does not land",
                    );
                }
            } else if (leg.tail().is_empty() || given.estimated)
                && leg.expected_departure(self.now).is_some_and(|time| time < self.now)
            {
                let is_planned_for = !leg.tail().is_empty()
                    && leg.times[0].is_some_and(|time| time <= leg.planned_departure());
                leg.times = [None; 2];
                self.outdated.extend((!is_planned_for).then(|| name.clone()));
            }
        }
    }
}

impl<'a> Leg<'a> {
    /// Who flew it, or is to.
    pub(super) fn tail(&self) -> &str {
        self.stated_tail().unwrap_or(&self.planned_tail)
    }

    pub(super) fn stated_tail(&self) -> Option<&str> {
        self.actual.map(|(_, actual)| actual.tail.as_str()).filter(|tail| !tail.is_empty())
    }

    /// As the actuals have it. An arrival alone tells it only if even a flight of the usual length has left by `now`.
    /// One that lands early, or is diverted, is taken to have left on time.
    pub(super) fn expected_departure(&self, now: Minute) -> Option<Minute> {
        self.times[0].or_else(|| {
            let arrival = self.times[1]?;
            let usual = arrival - self.block();
            let time = if self.departure < arrival { usual.max(self.departure) } else { usual };
            let has_landed_or_diverted = arrival <= now || self.diversion().is_some();
            if time < now {
                Some(time)
            } else {
                (has_landed_or_diverted && usual < now).then_some(usual)
            }
        })
    }

    pub(super) fn expected_arrival(&self) -> Option<Minute> {
        self.times[1].or_else(|| Some(self.times[0]? + self.block()))
    }

    pub(super) fn block(&self) -> i32 {
        self.arrival - self.departure
    }

    /// With its hold.
    pub(super) fn planned_departure(&self) -> Minute {
        self.departure + self.held
    }

    pub(super) fn diversion(&self) -> Option<&'a str> {
        self.actual
            .map(|(_, actual)| actual.diverted_to.as_str())
            .filter(|airport| !airport.is_empty())
    }

    pub(super) fn primary_delays(&self) -> Vec<i32> {
        self.known_delay
            .map_or_else(|| self.delays.to_vec(), |minutes| vec![minutes; self.delays.len()])
    }

    pub(super) fn as_planned(&self) -> input::Flight {
        input::Flight {
            departure: Some(self.departure),
            arrival: Some(self.arrival),
            tail: self.planned_tail.clone(),
            ..self.flight.clone()
        }
    }

    /// As a flight of what is left to plan.
    pub(super) fn to_plan(&self, earlier: &Earlier) -> input::Flight {
        let mut flight = self.as_planned();
        let unassigned =
            self.times[0].filter(|_| earlier.may_hold && self.fate == Fate::Unassigned);
        flight.not_before = flight.not_before.max(self.not_before).max(unassigned);
        match self.stated_tail().and_then(|tail| earlier.tails.get(tail)) {
            Some(aircraft) => flight.fix_to(aircraft, None),
            None if flight.fixed || (self.is_onward && flight.tail.is_empty()) => {
                flight.tail.clone_from(&self.flight.tail)
            }
            None => {}
        }
        flight
    }
}
