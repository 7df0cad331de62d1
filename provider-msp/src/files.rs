//! A provider folder, read into the message that a planning tool would send.

use std::path::Path;

use tailpact_input_files::{InputError, Reading, Section};
use tailpact_proto::provider::v1 as wire;

use crate::{problem::Problem, validate::CAPACITY};

pub(crate) fn read(folder: &Path) -> Result<(wire::Case, Problem), InputError> {
    let mut reading = Reading::default();
    let case = reading.settings(&folder.join("provider.toml"), "", case).unwrap_or_default();
    let problem = reading.finish(Problem::try_from(&case))?;
    Ok((case, problem))
}

fn case(file: &mut Section) -> wire::Case {
    wire::Case {
        handover_minutes: file.integer("handover_minutes"),
        late_cost_per_minute: file.number("late_cost_per_minute"),
        team_cost: file.numbers_by_integer("team_cost").into_iter().collect(),
        team_cost_hours: file.number("team_cost_hours"),
        stations: file.sections("station", "stations", station),
        capacity: CAPACITY.number(file.text("capacity")),
        tolerance_percent: file.number("tolerance_percent"),
    }
}

fn station(table: &mut Section) -> wire::Station {
    wire::Station {
        airport: table.text("airport").unwrap_or_default(),
        time_zone: table.text("time_zone").unwrap_or_default(),
        bays: table.integer("bays"),
        shifts: table.sections("shifts", "shifts", |shift| wire::Shift {
            start: shift.text("start").unwrap_or_default(),
            workers: shift.integer("workers"),
            cost_factor: shift.number("cost_factor"),
        }),
    }
}
