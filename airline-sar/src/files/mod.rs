//! An airline folder, read into the message that a planning tool would send.

mod settings;

use std::path::Path;

use tailpact_input_files::{Column, InputError, Reading, Row, Table};
use tailpact_proto::airline::v1 as wire;

use crate::problem::Problem;

const FLIGHTS: &[Column] = &[
    Column::required("flight"),
    Column::required("origin"),
    Column::required("destination"),
    Column::required("departure"),
    Column::required("arrival"),
    Column::required("fleet"),
    Column::optional("tail"),
];

const AIRCRAFT: &[Column] = &[
    Column::required("tail"),
    Column::required("fleet"),
    Column::required("airport"),
    Column::required("available"),
    Column::required("flying_minutes"),
    Column::required("takeoffs"),
    Column::required("last_check"),
];

/// Every other column is a scenario.
const DELAYS: &[Column] = &[Column::required("flight")];

/// Reads and validates `folder`. `delays` takes the place of its scenarios, and of their weights.
pub(crate) fn read(
    folder: &Path,
    delays: Option<&Path>,
) -> Result<(wire::Case, Problem), InputError> {
    let mut reading = Reading::default();
    let mut settings = reading.settings(&folder.join("airline.toml"), "settings", settings::read);
    if let (Some(settings), Some(_)) = (&mut settings, delays) {
        settings.scenario_weights.clear();
    }
    let (flights_csv, aircraft_csv) = (folder.join("flights.csv"), folder.join("aircraft.csv"));
    let delays_csv = delays.map_or_else(|| folder.join("delays.csv"), Path::to_owned);
    let table = |path, field, columns| Table { path, field, columns };
    let case = wire::Case {
        settings,
        flights: table(&flights_csv, "flights", FLIGHTS).read(&mut reading, flight),
        aircraft: table(&aircraft_csv, "aircraft", AIRCRAFT).read(&mut reading, aircraft),
        delays: table(&delays_csv, "delays", DELAYS).read(&mut reading, flight_delays),
    };
    let problem = reading.finish(Problem::try_from(&case))?;
    Ok((case, problem))
}

fn flight(row: &mut Row) -> wire::Flight {
    wire::Flight {
        flight: row.text("flight").to_owned(),
        origin: row.text("origin").to_owned(),
        destination: row.text("destination").to_owned(),
        departure: row.time("departure").map(Into::into),
        arrival: row.time("arrival").map(Into::into),
        fleet: row.text("fleet").to_owned(),
        tail: row.text("tail").to_owned(),
    }
}

fn aircraft(row: &mut Row) -> wire::Aircraft {
    wire::Aircraft {
        tail: row.text("tail").to_owned(),
        fleet: row.text("fleet").to_owned(),
        airport: row.text("airport").to_owned(),
        available: row.time("available").map(Into::into),
        flying_minutes: row.integer("flying_minutes").unwrap_or_default(),
        takeoffs: row.integer("takeoffs").unwrap_or_default(),
        last_check: row.time("last_check").map(Into::into),
    }
}

fn flight_delays(row: &mut Row) -> wire::FlightDelays {
    wire::FlightDelays {
        flight: row.text("flight").to_owned(),
        minutes: row.other_integers("minutes"),
    }
}
