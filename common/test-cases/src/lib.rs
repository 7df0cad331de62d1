//! What the tests of tailpact's services share: small cases, and the checker's verdict on a plan.

mod cases;
mod programmes;

use tailpact_checker::{Checker, Findings};
use tailpact_input_files::PlanFile;
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};

pub use cases::*;
pub use programmes::*;

/// It breaks nothing, but for the flights that it lists as open.
pub fn assert_valid(
    airline: &airline::Case,
    provider: Option<&provider::Case>,
    plan: &PlanFile,
) -> Findings {
    let findings = Checker::new(airline, provider).check(plan).compared_with(plan);
    let broken: Vec<_> = findings.breaches.iter().map(|breach| breach.rule).collect();
    assert_eq!(broken, vec!["coverage"; plan.open_flights.len()], "{:#?}", findings.breaches);
    findings
}
