//! What there is to plan in a case: in a re-plan only what is still to come, and with a time for every ferry.

use tailpact_proto::airline::v1 as wire;
use tailpact_routing::Problem;
use tailpact_shared_model::{FaultKind, Faults};

use crate::{
    ferry_times, message,
    replan::{self, History},
};

pub struct Planned {
    pub problem: Problem,
    /// The case that states it, if that is not the one given.
    pub case: Option<wire::Case>,
    pub history: Option<History>,
    /// What was passed over or assumed.
    pub notes: Vec<String>,
}

/// The problem that a message states, or all that is wrong with it.
pub fn problem(given: &wire::Case) -> Result<Problem, Faults> {
    Planned::of(given).map(|planned| planned.problem)
}

impl Planned {
    pub fn of(given: &wire::Case) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        if given.replan.is_none() && !given.actuals.is_empty() {
            faults.add(
                FaultKind::Conflict,
                "actuals",
                "count only in a re-plan, so `replan` is required",
            );
        }
        let (whole, mut notes) = (faults.and(message::problem(given, None))?, Vec::new());
        let may_ferry = given.settings.as_ref().is_some_and(|settings| settings.ferry.is_some());
        let (mut case, history) = match &given.replan {
            Some(replan) => replan::remainder(given, replan, &mut notes)
                .map(|(case, history)| (case, Some(history)))?,
            None if may_ferry => (given.clone(), None),
            None => return Ok(Self { problem: whole, case: None, history: None, notes }),
        };
        if may_ferry {
            case.ferry_times = ferry_times::between_all(&case, given, &mut notes);
        }
        // Its rows are not those of any file.
        let ferries = history.as_ref().map(|history| &history.ferries[..]);
        let problem =
            message::problem(&case, case.replan.as_ref().zip(ferries)).map_err(|found| {
                let mut faults = Faults::default();
                let causes = Vec::from_iter(found.list().iter().map(|fault| {
                    format!(
                        "{}: {}",
                        fault.field.split('[').next().unwrap_or_default(),
                        fault.message
                    )
                }));
                faults.add(
                    FaultKind::Conflict,
                    "replan",
                    format!("in what is left to plan, {}", causes.join("; ")),
                );
                faults
            })?;
        Ok(Self { problem, case: Some(case), history, notes })
    }
}
