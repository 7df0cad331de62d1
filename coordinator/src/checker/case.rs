//! The two cases, looked up by name. They are valid, so no required field is absent.

use std::collections::{BTreeMap, HashMap};

use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::Minute;

use super::stations::Station;

pub(super) fn minute(time: Option<impl TryInto<Minute>>) -> Minute {
    time.and_then(|time| time.try_into().ok()).unwrap_or_default()
}

pub(super) struct Flight<'a> {
    pub(super) given: &'a airline::Flight,
    pub(super) departure: Minute,
    pub(super) arrival: Minute,
    pub(super) primary: &'a [i32],
}

pub(super) struct Airline<'a> {
    pub(super) settings: airline::Settings,
    pub(super) check: airline::CheckSettings,
    pub(super) flights: BTreeMap<&'a str, Flight<'a>>,
    pub(super) aircraft: BTreeMap<&'a str, &'a airline::Aircraft>,
    /// One for each scenario.
    pub(super) weights: Vec<f64>,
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
            primary: delays[&given.flight],
        };
        let mut weights = settings.scenario_weights.clone();
        weights.resize(case.delays[0].minutes.len(), 1.0);
        Self {
            check: settings.check.clone().unwrap_or_default(),
            settings,
            flights: case
                .flights
                .iter()
                .map(|given| (given.flight.as_str(), flight(given)))
                .collect(),
            aircraft: case
                .aircraft
                .iter()
                .map(|aircraft| (aircraft.tail.as_str(), aircraft))
                .collect(),
            weights,
        }
    }

    pub(super) fn delay_cost(&self, minutes: i32) -> f64 {
        let mut tiers = self.settings.delay_cost.iter();
        let tier = tiers.find(|tier| tier.up_to_minutes.is_none_or(|most| minutes <= most));
        tier.map_or(0.0, |tier| tier.per_minute() * f64::from(minutes))
    }
}

pub(super) struct Provider<'a> {
    pub(super) given: &'a provider::Case,
    pub(super) stations: HashMap<&'a str, Station>,
}

impl<'a> Provider<'a> {
    pub(super) fn new(given: &'a provider::Case) -> Self {
        let stations = given.stations.iter().map(|station| {
            (
                station.airport.as_str(),
                Station::new(station, given.capacity() == provider::Capacity::Shift),
            )
        });
        Self { given, stations: stations.collect() }
    }
}
