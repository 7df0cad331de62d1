//! Flights fixed to a tail, and with them the flights that are kept together with those.

use tailpact_shared_model::FaultKind;

use super::Rulebook;
use crate::model::{Constraint, Kind};

pub(super) fn read(book: &mut Rulebook) {
    let mut rows = vec![None; book.kept.len()];
    for (row, given) in book.case.flights.iter().enumerate().filter(|(_, given)| given.fixed) {
        let (field, index) = (format!("flights[{row}].fixed"), book.flights[&given.flight]);
        if given.tail.is_empty() {
            book.faults.add(FaultKind::Missing, field, "the flight has no tail to be fixed to");
            continue;
        } else if !book.is_timed(index) {
            continue;
        }
        if let Some(break_cost) =
            book.price(&format!("flights[{row}]"), "break_cost", given.break_cost)
        {
            if let Some(tail) = book.problem.flights[index].current {
                book.constraint(
                    tail,
                    must_fly(index, format!("{:?}", given.flight), field, Some(break_cost)),
                );
            }
            continue;
        }
        let problem = &mut *book.problem;
        let flight = &mut problem.flights[index];
        let Some(aircraft) = flight.current.map(|aircraft| &problem.aircraft[aircraft]) else {
            continue;
        };
        let but = if aircraft.fleet != flight.fleet {
            format!(
                "it is of fleet {:?}, not {:?} (fleet)",
                problem.fleets[aircraft.fleet], given.fleet
            )
        } else if flight.departure + flight.longest_hold < aircraft.available
            && !problem.rules.may_break_commitments
        {
            format!("it is not available until {}", aircraft.available)
        } else {
            (flight.fixed, rows[index]) = (true, Some(field));
            continue;
        };
        book.conflict(
            &field,
            format!("tail {:?} must fly {:?} (fixed), but {but}", given.tail, given.flight),
        );
    }
    for (row, _) in book
        .case
        .flights
        .iter()
        .enumerate()
        .filter(|(_, given)| !given.fixed && given.break_cost.is_some())
    {
        book.conflict(
            &format!("flights[{row}].break_cost"),
            "is the price of moving a fixed flight, and this one is not fixed".to_owned(),
        );
    }
    let mut chain = Vec::new();
    for first in 0..rows.len() {
        if !book.problem.is_private(book.problem.flights[first].from) {
            chain.clear();
            chain.extend(std::iter::successors(Some(first), |&at| book.kept[at]));
            bind(book, &chain, &rows);
        }
    }
}

/// Gives flights that are kept together to the tail that one of them is fixed to.
fn bind(book: &mut Rulebook, chain: &[usize], rows: &[Option<String>]) {
    let Some((anchor, anchor_field)) = chain.iter().find_map(|&at| Some((at, rows[at].as_ref()?)))
    else {
        return;
    };
    let anchor = book.problem.flights[anchor].clone();
    let Some(owner) = anchor.current else {
        return;
    };
    for &index in chain {
        let problem = &mut *book.problem;
        let flight = &mut problem.flights[index];
        let (name, field) = (&flight.name, rows[index].as_ref().unwrap_or(anchor_field));
        if let Some(other) = flight.current.filter(|&other| flight.fixed && other != owner) {
            let [tail, other] = [owner, other].map(|aircraft| &problem.aircraft[aircraft].tail);
            let message = format!(
                "tail {other:?} must fly {name:?} (fixed), but the same aircraft must fly {:?} \
                 (kept_connection), which is fixed to {tail:?}",
                anchor.name
            );
            book.conflict(field, message);
            continue;
        }
        flight.owner = Some(owner);
        let what = match flight.fixed {
            true => format!("{name:?}"),
            false => format!("{name:?}, which is kept together with {:?}", anchor.name),
        };
        book.constraint(owner, must_fly(index, what, field.clone(), None));
    }
}

fn must_fly(flight: usize, what: String, field: String, break_cost: Option<f64>) -> Constraint {
    let (kind, description) = (Kind::Fly(flight), format!("fly {what}"));
    Constraint::new(kind, "fixed", description, field, break_cost)
}
