//! So many aircraft of a fleet end at an airport.

use tailpact_shared_model::{name_key, same_airport};

use super::{Airline, Findings, Route};

pub(super) fn check(airline: &Airline, routes: &[Route], findings: &mut Findings) {
    for balance in &airline.given.balance {
        let (airport, fleet, wanted) = (&balance.airport, &balance.fleet, balance.aircraft());
        let is_there = |route: &&Route| {
            name_key(&route.aircraft.fleet) == name_key(fleet)
                && same_airport(route.after(route.flights.len()).0, airport)
        };
        let present = routes.iter().filter(is_there).count() as i32;
        if present < wanted {
            let message = format!(
                "{present} aircraft of fleet {fleet:?} end at {airport:?}, and {wanted} are wanted"
            );
            let price = balance.break_cost.map(|each| each * f64::from(wanted - present));
            findings.commitment("", price, "balance", message);
        }
    }
}
