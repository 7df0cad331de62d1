//! The staffing of the non-joint plan's visits, with their true due times.

use std::sync::Arc;

use tailpact_shared_model::{Visit, WorkOrder};
use tailpact_staffing::{
    Budget, Options, Problem,
    internal::{Effort, Staffing},
};

use super::{OutOfOrder, Side};

impl Side {
    /// Once its times are final.
    pub(crate) fn told_once(&self) -> Option<&Staffing> {
        let (staffing, settled) = self.told_once.as_ref()?;
        (*settled && self.non_joint.is_some()).then_some(staffing)
    }

    /// It gets the search that round 1 got.
    pub(crate) fn staff_once(
        &mut self,
        problem: &Problem,
        order: WorkOrder,
        hold_staffing: bool,
        mut options: Options,
        budget: &Budget,
    ) -> Result<Arc<Staffing>, OutOfOrder> {
        let is_same = |(told, first): (&Visit, &Visit)| {
            told.same_request(&Visit { due: told.due, ..first.clone() })
        };
        let non_joint = self.non_joint.as_ref().filter(|first| {
            let visits = &first.proposal.visits;
            visits.len() == order.visits.len() && order.visits.iter().zip(visits).all(is_same)
        });
        let non_joint = non_joint.ok_or_else(|| {
            OutOfOrder("these are not the visits of a first proposal that stood".to_owned())
        })?;
        options.seed = options.seed.wrapping_add(1 << 32);
        let problem = &self.surroundings.around(problem);
        let find = |earlier: Option<&Staffing>, effort| {
            Staffing::find(problem, order.clone(), earlier, effort, options, budget)
        };
        let staffing = match &self.told_once {
            Some((earlier, false)) if earlier.proposal.same_requests(&order) => {
                find(Some(earlier), if hold_staffing { Effort::Hold } else { Effort::Polish })
            }
            Some(_) => {
                return Err(OutOfOrder(
                    "only the landing times of an unsettled told-once plan may change".to_owned(),
                ));
            }
            None => match find(None, Effort::Search) {
                // The non-joint plan's teams and starts meet the same deadlines.
                refusing if refusing.refuses() => find(
                    Some(&Staffing {
                        assignments: non_joint.assignments.clone(),
                        restaffed: non_joint.restaffed.clone(),
                        shifts: non_joint.shifts.clone(),
                        ..refusing
                    }),
                    Effort::Polish,
                ),
                staffing => staffing,
            },
        };
        Ok(self.told_once.insert((Arc::new(staffing), false)).0.clone())
    }

    pub(crate) fn settle_told_once(&mut self) -> Result<Arc<Staffing>, OutOfOrder> {
        let told_once = self.told_once.as_mut().filter(|(staffing, _)| !staffing.refuses());
        let (staffing, settled) = told_once
            .ok_or_else(|| OutOfOrder("no told-once plan has been staffed in full".to_owned()))?;
        *settled = true;
        Ok(staffing.clone())
    }
}
