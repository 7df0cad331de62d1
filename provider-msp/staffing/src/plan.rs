//! The library's face: staffing visits, and pricing a staffing that was made elsewhere.

use tailpact_shared_model::{Answer, FaultKind, Faults, Minute, Proposal, WorkOrder};
use tailpact_solver_options::{Budget, Options};

use crate::{
    pricing::{Entry, Pricer},
    problem::Problem,
    staffing::{Costs, Effort, Staffing},
    subproblem::{Assignment, LONGEST_WAIT, Subproblem},
    team::Makeup,
};

/// What the provider decides for a visit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Work {
    /// The number of workers.
    pub team: i32,
    /// As planned. A late landing, or another job that overruns, puts it off.
    pub start: Minute,
    #[doc(hidden)]
    pub handover_team: Option<i32>,
    #[doc(hidden)]
    pub extra: bool,
}

impl Work {
    pub fn new(team: i32, start: Minute) -> Self {
        Self { team, start, handover_team: None, extra: false }
    }
}

/// A staffing that fits every station.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// For each visit; none for one that is refused.
    pub work: Vec<Option<Work>>,
    /// For each visit, its ready time in each scenario, or why it is refused.
    pub answer: Answer,
    pub costs: Costs,
}

impl Plan {
    fn new(Staffing { assignments, answer, costs, .. }: Staffing) -> Self {
        let work = |Assignment { team, start }| Work {
            handover_team: team.makeup().handover_team(),
            extra: team.extra,
            ..Work::new(team.size, start)
        };
        Self {
            work: assignments.into_iter().map(|assigned| assigned.map(work)).collect(),
            answer,
            costs,
        }
    }
}

/// A proposal's fields are open to anyone, so it is checked again.
fn checked(order: &WorkOrder) -> Result<WorkOrder, Faults> {
    let proposal = Proposal::new(order.visits.clone(), order.scenarios.clone())?;
    let mut checked = WorkOrder::new(proposal, order.packages.clone(), Vec::new())?;
    checked.planned_days = order.planned_days;
    Ok(checked)
}

impl Problem {
    /// The best staffing that the search finds within `budget`. It runs on the current rayon pool.
    pub fn solve(
        &self,
        proposal: &Proposal,
        options: Options,
        budget: &Budget,
    ) -> Result<Plan, Faults> {
        self.solve_order(&proposal.clone().into(), options, budget)
    }

    /// The same, for visits that say what licences, bays and teams they need.
    pub fn solve_order(
        &self,
        order: &WorkOrder,
        options: Options,
        budget: &Budget,
    ) -> Result<Plan, Faults> {
        let found = Staffing::find(self, checked(order)?, None, Effort::Exhaust, options, budget);
        Ok(Plan::new(found))
    }

    /// What `work`, one for each visit, costs if it fits the stations.
    pub fn price(&self, proposal: &Proposal, work: &[Work]) -> Result<Plan, Faults> {
        self.price_order(&proposal.clone().into(), work)
    }

    /// The same, for visits that say what licences, bays and teams they need.
    pub fn price_order(&self, order: &WorkOrder, work: &[Work]) -> Result<Plan, Faults> {
        let (proposal, mut faults) = (checked(order)?, Faults::default());
        if work.len() != proposal.visits.len() {
            let message = format!("has {} items for {} visits", work.len(), proposal.visits.len());
            faults.add(FaultKind::Conflict, "work", message);
            return Err(faults);
        }
        let subproblems: Vec<_> =
            self.stations.iter().map(|station| Subproblem::new(self, station, &proposal)).collect();
        let plans: Vec<_> =
            subproblems.iter().map(|subproblem| entries(subproblem, work, &mut faults)).collect();
        let plan = Plan::new(Staffing::of_plans(self, proposal, &subproblems, &plans));
        for index in (0..work.len()).filter(|&index| plan.work[index].is_none()) {
            let message = "no team of the provider's can do this visit";
            faults.add(FaultKind::Conflict, format_args!("work[{index}]"), message);
        }
        faults.or(plan)
    }
}

/// One station's part of `work`.
fn entries(subproblem: &Subproblem, work: &[Work], faults: &mut Faults) -> Vec<Entry> {
    let mut refuse = |job: usize, message: &str| {
        let field = format!("work[{}]", subproblem.jobs[job].visit);
        faults.add(FaultKind::Conflict, field, message);
    };
    let mut plan = Vec::new();
    for (index, job) in subproblem.jobs.iter().enumerate() {
        let Some(&Work { team, start, handover_team, extra }) = work.get(job.visit) else {
            continue;
        };
        let Some(team) = job.team(Makeup::new(team, handover_team, extra)) else {
            refuse(index, "a team of this size cannot do the visit");
            continue;
        };
        if !(job.earliest..=job.due + LONGEST_WAIT).contains(&start) {
            refuse(index, "starts before the handover is over, or over 14 days after it is due");
        } else if subproblem.place(team, start).end() > job.deadline {
            refuse(index, "ends after the deadline");
        } else {
            plan.push((index, subproblem.place(team, start)));
        }
    }
    plan.sort_by_key(|&(job, assigned)| (assigned.start, job));
    let mut fitted = plan.clone();
    Pricer::new(subproblem).make_fit(&mut fitted);
    for (wished, _) in plan.iter().zip(&fitted).filter(|(wished, fitted)| wished != fitted) {
        refuse(wished.0, "the station has no room for it then");
    }
    plan
}
