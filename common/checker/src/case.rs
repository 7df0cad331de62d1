//! The two cases, looked up by name. They are valid, so no required field is absent.

use std::{
    borrow::Cow,
    collections::{BTreeMap, HashMap},
};

use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::{Minute, airport_key, name_key, same_airport};

use super::{minute, stations::Station};

#[derive(Clone)]
pub(super) struct Flight<'a> {
    pub(super) given: &'a airline::Flight,
    /// After any move in time and any hold, as is the arrival.
    pub(super) departure: Minute,
    pub(super) arrival: Minute,
    pub(super) held: i32,
    /// The least ground time after it.
    pub(super) turn: i32,
    pub(super) primary: &'a [i32],
}

impl Flight<'_> {
    pub(super) fn shift(&self) -> i32 {
        self.departure - self.held - minute(self.given.departure)
    }

    pub(super) fn movements(&self) -> [(&'static str, &str, Minute); 2] {
        [
            ("leaves", &self.given.origin, self.departure),
            ("lands at", &self.given.destination, self.arrival),
        ]
    }
}

#[derive(Clone)]
pub(super) struct Airline<'a> {
    pub(super) given: &'a airline::Case,
    pub(super) settings: airline::Settings,
    pub(super) check: airline::CheckSettings,
    /// Of the fleets that have their own.
    by_fleet: HashMap<String, airline::CheckSettings>,
    pub(super) flights: BTreeMap<&'a str, Flight<'a>>,
    pub(super) aircraft: BTreeMap<&'a str, &'a airline::Aircraft>,
    /// One spelling of each, by its key.
    pub(super) airports: HashMap<Cow<'a, str>, &'a str>,
    /// The last stated landing, or the last aircraft to become available.
    pub(super) last_time: Minute,
    /// One for each scenario.
    pub(super) weights: Vec<f64>,
    /// It has check types, tasks, or slots that say what they are for.
    pub(super) has_programme: bool,
}

impl<'a> Airline<'a> {
    pub(super) fn new(case: &'a airline::Case) -> Self {
        let settings = case.settings.clone().unwrap_or_default();
        let delays: HashMap<&String, &[i32]> =
            case.delays.iter().map(|row| (&row.flight, row.minutes.as_slice())).collect();
        let flight = |given: &'a airline::Flight| Flight {
            given,
            departure: minute(given.departure),
            arrival: minute(given.arrival),
            held: 0,
            turn: turn_after(given, &settings),
            primary: delays[&given.flight],
        };
        let mut weights = settings.scenario_weights.clone();
        weights.resize(case.delays[0].minutes.len(), 1.0);
        let flights =
            case.flights.iter().map(|given| (given.flight.as_str(), flight(given))).collect();
        let check = settings.check.clone().unwrap_or_default();
        Self {
            given: case,
            has_programme: !settings.check_types.is_empty()
                || !case.tasks.is_empty()
                || case
                    .slots
                    .iter()
                    .any(|slot| !slot.checks.is_empty() || slot.workload_hours.is_some()),
            airports: (case.flights.iter().map(|flight| flight.destination.as_str()))
                .chain(case.aircraft.iter().map(|aircraft| aircraft.airport.as_str()))
                .map(|name| (airport_key(name), name))
                .collect(),
            last_time: (case.flights.iter().map(|flight| flight.arrival))
                .chain(case.aircraft.iter().map(|aircraft| aircraft.available))
                .map(minute)
                .max()
                .unwrap_or_default(),
            by_fleet: (settings.fleets.iter())
                .map(|fleet| (name_key(&fleet.name).into_owned(), overlaid(check.clone(), fleet)))
                .collect(),
            check,
            settings,
            flights,
            aircraft: case
                .aircraft
                .iter()
                .map(|aircraft| (aircraft.tail.as_str(), aircraft))
                .collect(),
            weights,
        }
    }

    /// A ferry does not put off the end of the plan, and a slot that is given up does not end a programme.
    pub(super) fn amended<'b>(&self, case: &'b airline::Case) -> Airline<'b> {
        Airline {
            last_time: self.last_time,
            has_programme: self.has_programme,
            ..Airline::new(case)
        }
    }

    pub(super) fn check_of(&self, aircraft: &airline::Aircraft) -> &airline::CheckSettings {
        self.by_fleet.get(&*name_key(&aircraft.fleet)).unwrap_or(&self.check)
    }

    /// A check's limit, less the margin that the case keeps.
    pub(super) fn less_margin(&self, limit: f64) -> f64 {
        (limit * (1.0 - self.settings.margin_percent() / 100.0) + 1e-6).floor()
    }

    /// Follows a limit in a message.
    pub(super) fn margin_words(&self) -> &'static str {
        if self.settings.margin_percent() > 0.0 { ", with the margin" } else { "" }
    }

    /// When the next plan takes over, if the case says.
    pub(super) fn end_time(&self) -> Option<Minute> {
        self.settings.end.and_then(|end| end.time).map(|time| minute(Some(time)))
    }

    /// Whether a slot or an outage of `aircraft` belongs to an earlier or a later plan.
    pub(super) fn is_beyond(
        &self,
        aircraft: &airline::Aircraft,
        start: Minute,
        end: Minute,
    ) -> bool {
        end <= minute(aircraft.available)
            || self.end_time().is_some_and(|time| start >= time.max(self.last_time))
    }

    pub(super) fn delay_cost(&self, minutes: i32) -> f64 {
        let mut tiers = self.settings.delay_cost.iter();
        let tier = tiers.find(|tier| tier.up_to_minutes.is_none_or(|most| minutes <= most));
        tier.map_or(0.0, |tier| tier.per_minute() * f64::from(minutes))
    }
}

fn turn_after(flight: &airline::Flight, settings: &airline::Settings) -> i32 {
    let stated = |airport: &str, fleet: &str| {
        settings
            .turns
            .iter()
            .find(|turn| {
                same_airport(&turn.airport, airport) && name_key(&turn.fleet) == name_key(fleet)
            })?
            .minutes
    };
    let (airport, fleet) = (&flight.destination, &flight.fleet);
    (stated(airport, fleet).or(stated(airport, "").max(stated("", fleet))))
        .unwrap_or(settings.turn_minutes())
}

fn overlaid(mut check: airline::CheckSettings, fleet: &airline::Fleet) -> airline::CheckSettings {
    if !fleet.stations.is_empty() {
        check.stations.clone_from(&fleet.stations);
    }
    if fleet.standard_minutes.is_some() {
        (check.standard_minutes, check.shortest_minutes) = (fleet.standard_minutes, None);
    }
    check.shortest_minutes = fleet.shortest_minutes.or(check.shortest_minutes);
    check.workload_hours = fleet.workload_hours.or(check.workload_hours);
    check.max_flying_hours = fleet.max_flying_hours.or(check.max_flying_hours);
    check.max_takeoffs = fleet.max_takeoffs.or(check.max_takeoffs);
    check.max_days = fleet.max_days.or(check.max_days);
    check
}

pub(super) struct Provider<'a> {
    /// Empty for a case's only one.
    pub(super) name: &'a str,
    pub(super) given: &'a provider::Case,
    /// No work starts before then.
    pub(super) now: Option<Minute>,
    /// None until they are worked out, and without a payroll.
    pub(super) wages: Option<f64>,
    stations: HashMap<Cow<'a, str>, Station>,
}

impl<'a> Provider<'a> {
    pub(super) fn new((name, given): (&'a str, &'a provider::Case)) -> Self {
        Self::around((name, given), &[], None)
    }

    /// With work that is `confirmed` for others, and a `now` from outside its case.
    pub(super) fn around(
        (name, given): (&'a str, &'a provider::Case),
        confirmed: &[provider::EarlierWork],
        now: Option<Minute>,
    ) -> Self {
        let stations = given.stations.iter().map(|station| {
            (airport_key(&station.airport), Station::new(station, given, confirmed))
        });
        let now = now.max(given.replan.as_ref().map(|replan| minute(replan.now)));
        Self { name, given, now, wages: None, stations: stations.collect() }
    }

    pub(super) fn station(&self, airport: &str) -> Option<&Station> {
        self.stations.get(&*airport_key(airport))
    }
}
