//! What the tests of tailpact's services share: small cases, and the checker's verdict on a plan.

mod cases;
mod programmes;

use tailpact_checker::{Checker, Findings};
use tailpact_input_files::PlanFile;
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};

pub use cases::*;
pub use programmes::*;

/// It breaks nothing, but for the flights that it lists as open and that have no price.
pub fn assert_valid(
    airline: &airline::Case,
    provider: Option<&provider::Case>,
    plan: &PlanFile,
) -> Findings {
    let findings = Checker::new(airline, provider).check(plan).compared_with(plan);
    let broken: Vec<_> = findings.breaches.iter().map(|breach| breach.rule).collect();
    let general = airline.settings.as_ref().and_then(|settings| settings.cancel_cost);
    let unpriced = airline.flights.iter().filter(|flight| {
        flight.cancel_cost.or(general).is_none() && plan.open_flights.contains(&flight.flight)
    });
    assert_eq!(broken, vec!["coverage"; unpriced.count()], "{:#?}", findings.breaches);
    findings
}
