//! Turns a case, from files or from a message, into a [`Problem`], or says all that is wrong with it.

mod checks;
mod delays;
mod rules;
mod schedule;
mod settings;

use std::collections::BTreeSet;

use tailpact_proto::airline::v1 as wire;
use tailpact_shared_model::{Choice, FaultKind, Faults, MAX_HORIZON_MINUTES, Scenarios};

use crate::problem::{Problem, Rules};

pub(crate) const DELAY_MODEL: Choice = Choice(&["absorbing", "accumulating"]);
pub(crate) const LATE_READY: Choice = Choice(&["priced", "forbidden"]);

const MAX_FLIGHTS: usize = 500_000;
const MAX_AIRCRAFT: usize = 20_000;
/// Fleets times airports.
const MAX_APRONS: usize = 1_000_000;

/// Names in sorted order, so that a name's number does not depend on the order of rows.
struct Names(Vec<String>);

impl Names {
    fn of<'a>(names: impl Iterator<Item = &'a String>) -> Self {
        Self(names.collect::<BTreeSet<_>>().into_iter().cloned().collect())
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.0.binary_search_by(|known| known.as_str().cmp(name)).ok()
    }

    /// The number of a name that was among those given. It is a fault if it is empty.
    fn number(&self, name: &str, field: std::fmt::Arguments, faults: &mut Faults) -> usize {
        faults.name(field, name);
        self.find(name).unwrap_or_default()
    }
}

impl TryFrom<&wire::Case> for Problem {
    type Error = Faults;

    fn try_from(case: &wire::Case) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        let ends = case.flights.iter().flat_map(|f| [&f.origin, &f.destination]);
        let airports = Names::of(ends.chain(case.aircraft.iter().map(|a| &a.airport)));
        let fleets = case.flights.iter().map(|flight| &flight.fleet);
        let fleets = Names::of(fleets.chain(case.aircraft.iter().map(|a| &a.fleet)));
        check_size(case, airports.0.len() * fleets.0.len())?;

        let empty = wire::Settings::default();
        let given = case.settings.as_ref().unwrap_or_else(|| {
            faults.add(FaultKind::Missing, "settings", "is required");
            &empty
        });
        let tariff = settings::tariff(given, &mut faults);
        let check = checks::read(given, &airports, &fleets, &mut faults);
        DELAY_MODEL.check("settings.delay_model", given.delay_model, &mut faults);
        let tolerance_percent = settings::tolerance(given, &mut faults);
        let aircraft = schedule::aircraft(case, &airports, &fleets, &mut faults);
        let flights = schedule::flights(case, &airports, &fleets, &aircraft, &mut faults);
        let (count, delays) = delays::read(case, &flights, &mut faults);
        let weights = if case.delays.is_empty() { &[] } else { given.scenario_weights.as_slice() };
        let scenarios = Scenarios::new(count, weights, "settings.scenario_weights", &mut faults);
        let mut problem = Self {
            flights,
            aircraft,
            airports: airports.0,
            fleets: fleets.0,
            aprons: 0,
            rules: Rules::default(),
            tariff,
            accumulate_delay: given.delay_model() == wire::DelayModel::Accumulating,
            check,
            scenarios,
            delays,
            tolerance_percent,
        };
        let (first, last) = problem.horizon();
        if faults.list().is_empty() && last - first > MAX_HORIZON_MINUTES {
            let message = format!("the case runs from {first} to {last}, which is over 400 days");
            faults.add(FaultKind::OutOfRange, "flights", message);
        }
        rules::apply(case, given, &mut problem, &mut faults);
        faults.or(problem)
    }
}

impl TryFrom<wire::Case> for Problem {
    type Error = Faults;

    fn try_from(case: wire::Case) -> Result<Self, Faults> {
        Self::try_from(&case)
    }
}

fn check_size(case: &wire::Case, aprons: usize) -> Result<(), Faults> {
    let mut faults = Faults::default();
    for (field, what, count, most) in [
        ("flights", "flights", case.flights.len(), MAX_FLIGHTS),
        ("aircraft", "aircraft", case.aircraft.len(), MAX_AIRCRAFT),
        ("flights", "pairs of a fleet and an airport", aprons, MAX_APRONS),
    ] {
        if count > most {
            let message = format!("there are {count} {what}; the limit is {most}");
            faults.add(FaultKind::OutOfRange, field, message);
        }
    }
    faults.or(())
}
