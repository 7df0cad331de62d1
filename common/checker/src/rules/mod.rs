//! The planners' rules on which tail flies what, one to a file.

mod balance;
mod bans;
mod connections;
mod ends;
mod fixed;
mod frozen;
mod outages;
mod slots;

use super::{Findings, case::Airline, routes::Route};
pub(super) use ends::{fall_short, price_reserves, reserve};
pub(super) use slots::slots_at;

const RULES: &[fn(&Airline, &Route, &mut Findings)] = &[
    fixed::check,
    frozen::check,
    connections::check,
    bans::check,
    slots::check,
    outages::check,
    ends::check,
];

pub(super) fn check(airline: &Airline, routes: &[Route], findings: &mut Findings) {
    for rule in RULES {
        routes.iter().for_each(|route| rule(airline, route, findings));
    }
    balance::check(airline, routes, findings);
}
