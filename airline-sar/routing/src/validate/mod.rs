//! Turns a case into a [`Problem`], or says all that is wrong with it.

mod checks;
mod delays;
mod programme;
mod schedule;
mod settings;

use tailpact_shared_model::{
    FaultKind, Faults, MAX_HORIZON_MINUTES, Scenarios, airport_key, name_key,
};

use crate::{
    input,
    model::{Problem, Programme, Rules, TailRules, names::Names},
    rules::{self, Rulebook},
};

const MAX_FLIGHTS: usize = 500_000;
const MAX_AIRCRAFT: usize = 20_000;
/// Fleets times airports.
const MAX_NODES: usize = 1_000_000;

impl Problem {
    /// With `whole`, the case holds only what is left to plan of that one. Its rules may then name an airport or
    /// a fleet whose flights are all over.
    pub(crate) fn validated(
        case: &input::Case,
        whole: Option<&input::Case>,
    ) -> Result<Self, Faults> {
        let (mut faults, replan) = (Faults::default(), whole.and(case.replan.as_ref()));
        let both = || whole.into_iter().chain([case]);
        let airports = Names::of(both().flat_map(input::Case::airports), airport_key);
        let fleets = Names::of(both().flat_map(input::Case::fleets), name_key);
        check_size(case, airports.list.len() * fleets.list.len())?;

        let given = &case.settings;
        let tariff = settings::tariff(given, &mut faults);
        let margin = faults.number(
            "settings.margin_percent",
            given.margin_percent.or(Some(0.0)),
            0.0..=90.0,
        );
        checks::check(given, &fleets, &mut faults);

        let tolerance_percent = settings::tolerance(given, &mut faults);
        let counted = given.check.is_some() && given.check_types.is_empty();
        let aircraft = schedule::aircraft(case, &airports, &fleets, counted, &mut faults);
        let flights = schedule::flights(case, &airports, &fleets, &aircraft, &mut faults);
        let (count, delays) = delays::read(case, &flights, &mut faults);
        let weights = if case.delays.is_empty() { &[] } else { &given.scenario_weights[..] };
        let scenarios = Scenarios::new(count, weights, "settings.scenario_weights", &mut faults);
        let tails = vec![TailRules::default(); aircraft.len()];
        let mut problem = Self {
            flights,
            aircraft,
            airports: airports.list,
            fleets: fleets.list,
            nodes: 0,
            turns: Vec::new(),
            programme: Programme::default(),
            retiming: None,
            replan: None,
            rules: Rules { tails, ..Rules::default() },
            tariff,
            accumulate_delay: given.accumulate_delay,
            scenarios,
            delays,
            tolerance_percent,
        };
        let mut book = Rulebook::new(case, replan, &mut problem, &mut faults);
        let (first, last) = book.horizon;
        if book.faults.list().is_empty() && last - first > MAX_HORIZON_MINUTES {
            let message = format!("the case runs from {first} to {last}, which is over 400 days");
            book.faults.add(FaultKind::OutOfRange, "flights", message);
        }
        delays::read_starts(&mut book);
        programme::read(&mut book, margin);
        rules::apply(&mut book);
        programme::settle_what_is_useful(&mut problem);
        faults.or(problem)
    }
}

impl input::Case {
    /// Each as often as a flight or an aircraft names it.
    pub(crate) fn airports(&self) -> impl Iterator<Item = &str> {
        let ends = self.flights.iter().flat_map(|flight| [&*flight.origin, &flight.destination]);
        ends.chain(self.aircraft.iter().map(|aircraft| &*aircraft.airport))
    }

    fn fleets(&self) -> impl Iterator<Item = &str> {
        let flown = self.flights.iter().map(|flight| &*flight.fleet);
        flown.chain(self.aircraft.iter().map(|aircraft| &*aircraft.fleet))
    }
}

fn check_size(case: &input::Case, nodes: usize) -> Result<(), Faults> {
    let mut faults = Faults::default();
    for (field, what, count, most) in [
        ("flights", "flights", case.flights.len(), MAX_FLIGHTS),
        ("aircraft", "aircraft", case.aircraft.len(), MAX_AIRCRAFT),
        ("flights", "pairs of a fleet and an airport", nodes, MAX_NODES),
    ] {
        if count > most {
            let message = format!("there are {count} {what}; the limit is {most}");
            faults.add(FaultKind::OutOfRange, field, message);
        }
    }
    faults.or(())
}
