//! How many aircraft must end the plan at an airport, whichever tails they are.

use std::collections::HashSet;

use tailpact_shared_model::FaultKind;

use super::Rulebook;
use crate::model;

/// So many `aircraft` of a fleet end the plan at an airport.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Balance {
    pub airport: String,
    pub fleet: String,
    pub aircraft: Option<i32>,
    /// With one, it is a preference, and this is the price of each aircraft short.
    pub break_cost: Option<f64>,
}

pub(super) fn read(book: &mut Rulebook) {
    let mut seen = HashSet::new();
    for (row, given) in book.case.balance.iter().enumerate() {
        let at = format!("balance[{row}]");
        let airport = book.airport(&given.airport, &format!("{at}.airport"));
        let fleet = book.fleet(&given.fleet, &format!("{at}.fleet"));
        let aircraft =
            book.faults.number(format_args!("{at}.aircraft"), given.aircraft, 0..=20_000);
        let break_cost = book.price(&at, "break_cost", given.break_cost);
        let Some((airport, fleet)) = airport.zip(fleet) else { continue };
        if !seen.insert((airport, fleet)) {
            book.faults.add(
                FaultKind::Duplicate,
                at,
                "repeats the airport and fleet of another row",
            );
            continue;
        }
        // A first plan is proved not to exist, but a re-plan would cancel flights to come near it.
        let owned = book.problem.aircraft.iter().filter(|aircraft| aircraft.fleet == fleet).count();
        if book.problem.rules.may_break_commitments
            && break_cost.is_none()
            && aircraft as usize > owned
        {
            let message = format!("is {aircraft}, but fleet {:?} has only {owned}", given.fleet);
            book.faults.add(FaultKind::OutOfRange, format_args!("{at}.aircraft"), message);
        }
        let description = format!(
            "end with {aircraft} aircraft of fleet {:?} at {:?}",
            given.fleet, given.airport
        );
        let aircraft = aircraft as usize;
        let balance = model::Balance { fleet, airport, aircraft, break_cost, description };
        book.problem.rules.balances.extend((aircraft > 0).then_some(balance));
    }
}
