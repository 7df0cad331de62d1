//! delays.csv.

use std::collections::{HashMap, HashSet};

use tailpact_shared_model::{FaultKind, Faults, Scenarios};

use crate::{
    input,
    model::{Flight, PRIMARY_DELAY, Rows},
    rules::Rulebook,
};

/// Flights times scenarios.
const MAX_CELLS: usize = 100_000_000;

/// The number of scenarios, and a row of primary delays for each of `flights`. The aircraft's rows follow.
pub(super) fn read(case: &input::Case, flights: &[Flight], faults: &mut Faults) -> (usize, Rows) {
    let count = case.delays.first().map_or(0, |row| row.minutes.len());
    let most = Scenarios::MAX.min(MAX_CELLS / flights.len().max(1));
    if !(1..=most).contains(&count) {
        let message = format!("has {count} scenarios, but needs 1 to {most}");
        faults.add(FaultKind::OutOfRange, "delays", message);
        return (count, Rows::default());
    }
    let index: HashMap<&str, usize> =
        flights.iter().enumerate().map(|(id, flight)| (flight.name.as_str(), id)).collect();
    let mut rows = Rows::new(count, flights.len() + case.aircraft.len() + 1);
    let mut seen = HashSet::new();
    for (row, given) in case.delays.iter().enumerate() {
        let name = given.flight.as_str();
        let field = format_args!("delays[{row}].flight");
        if faults.name(field, name) && !seen.insert(name) {
            faults.add(FaultKind::Duplicate, field, format!("{name:?} is listed twice"));
        }
        if given.minutes.len() != count {
            let message =
                format!("has {} scenarios, but the first has {count}", given.minutes.len());
            faults.add(FaultKind::Conflict, format_args!("delays[{row}].minutes"), message);
        }
        for (scenario, &minutes) in given.minutes.iter().enumerate().take(count) {
            let field = format_args!("delays[{row}].minutes[{scenario}]");
            faults.number(field, Some(minutes), PRIMARY_DELAY);
        }
        match index.get(name) {
            Some(&flight) => rows.set(flight, given.minutes.iter().take(count).map(|&m| m as i16)),
            None if flights.is_empty() => {}
            None => {
                faults.add(FaultKind::Unknown, field, format!("{name:?} is not among the flights"))
            }
        }
    }
    for (row, flight) in case.flights.iter().enumerate() {
        if !seen.contains(&*flight.flight) {
            let message = format!("{:?} has no row of delays", flight.flight);
            faults.add(FaultKind::Missing, format_args!("flights[{row}].flight"), message);
        }
    }
    (count, rows)
}

/// How late each aircraft is at its start.
pub(super) fn read_starts(Rulebook { case, problem, faults, .. }: &mut Rulebook) {
    let count = problem.scenarios.count();
    for (row, given) in
        case.aircraft.iter().enumerate().filter(|(_, given)| !given.late_minutes.is_empty())
    {
        let (field, late) = (format!("aircraft[{row}].late_minutes"), &given.late_minutes);
        if ![1, count].contains(&late.len()) {
            faults.add(
                FaultKind::Conflict,
                &field,
                format!("needs one figure, or one for each of {count} scenarios"),
            );
        }
        for &minutes in late {
            faults.number(&field, Some(minutes), 0..=*PRIMARY_DELAY.end());
        }
        if faults.list().is_empty()
            && let Some(aircraft) = problem.tail(&given.tail)
        {
            problem.delays.set(
                problem.start_row(aircraft),
                late.iter().cycle().take(count).map(|&minutes| minutes as i16),
            );
        }
    }
}
