//! The ready times and the costs of each station's plan, as one staffing.

use tailpact_shared_model::{Answer, Minute, Money, Reply, WorkOrder, same_airport};

use super::{Costs, Staffing};
use crate::{
    payroll::{ChosenShift, OpenShift},
    pricing::{Entry, Played, Pricer},
    problem::Problem,
    subproblem::Subproblem,
};

impl Staffing {
    /// `plans` has one for each station.
    pub(crate) fn of_plans(
        problem: &Problem,
        proposal: WorkOrder,
        subproblems: &[Subproblem],
        plans: &[Vec<Entry>],
    ) -> Self {
        let visits = &proposal.visits;
        let (mut assignments, mut restaffed) = (vec![None; visits.len()], Vec::new());
        let mut replies = refusals(problem, &proposal, subproblems);
        let (mut labour, mut late, mut changes, mut extra, mut book) = (0.0, 0.0, 0, 0.0, 0.0);
        for (subproblem, plan) in subproblems.iter().zip(plans) {
            let played = Pricer::new(subproblem).play_all(plan);
            for &(index, assigned) in plan {
                let job = &subproblem.jobs[index];
                if let Some(booked) = job.visit.checked_sub(visits.len()) {
                    restaffed.extend(job.is_changed_by(assigned).then_some((booked, assigned)));
                    continue;
                }
                let ready =
                    subproblem.scenarios.gather(&played.ready[index], job.due, &proposal.scenarios);
                labour += subproblem.labour(assigned);
                changes += i64::from(job.is_changed_by(assigned));
                late += proposal.scenarios.mean(ready.iter().map(|&at| (at - job.due).max(0)));
                assignments[job.visit] = Some(assigned);
                replies[job.visit] =
                    Reply::Ready(ready.iter().map(|&at| at - job.arrival).collect());
            }
            let without = Pricer::new(subproblem).play_all(&subproblem.booked);
            extra += (played.extra_cost - without.extra_cost).max(0.0);
            book += (booked_cost(subproblem, plan, &played)
                - booked_cost(subproblem, &subproblem.booked, &without))
            .max(0.0);
        }
        let costs = Costs {
            labour: Money::new(labour),
            late: Money::new(late * problem.late_cost_per_minute),
            change: Money::new(problem.change_cost) * changes,
            extra: Money::new(extra),
            book: Money::new(book),
            payroll: Money::ZERO,
        };
        Self {
            proposal,
            assignments,
            restaffed,
            shifts: None,
            answer: Answer(replies),
            costs,
            convergence: Vec::new(),
        }
    }

    /// With the wages of `problem`, which has `shifts` already.
    pub(crate) fn paying(mut self, problem: &Problem, shifts: Vec<ChosenShift>) -> Self {
        let days = self.proposal.days();
        self.costs.payroll =
            problem.stations.iter().map(|station| problem.wages(station, days)).sum();
        Self { shifts: problem.payroll.as_ref().map(|_| shifts), ..self }
    }

    /// A proof holds for one roster. It is none where a shift could have had more heads or other times.
    pub(super) fn withdraw_proofs(&mut self, stated: &Problem) {
        for station in stated.stations.iter().filter(|_| self.assignments.contains(&None)) {
            let is_fullest = |open: &OpenShift| {
                open.times.len() == 1
                    && self.shifts.iter().flatten().any(|shift| *shift == open.most)
            };
            if station.open_shifts(stated, self.proposal.days()).iter().all(is_fullest) {
                continue;
            }
            for (index, (visit, reply)) in
                self.proposal.visits.iter().zip(&mut self.answer.0).enumerate()
            {
                if reply.is_proved_refusal() && same_airport(&visit.station, &station.airport) {
                    let lack =
                        self.proposal.package(index).and_then(|work| stated.lack(station, work));
                    *reply = lack.map_or_else(
                        || Reply::Refused("no room was found, though there may be some".to_owned()),
                        |lack| Reply::proved_refusal(&lack),
                    );
                }
            }
        }
    }
}

fn booked_cost(subproblem: &Subproblem, plan: &[Entry], played: &Played) -> f64 {
    let cost = |&(index, assigned): &Entry| {
        let late = played.readiness(subproblem, index).late_minutes;
        subproblem.labour(assigned) + late * subproblem.jobs[index].late_cost_per_minute
    };
    plan.iter().filter(|entry| subproblem.jobs[entry.0].is_booked()).map(cost).sum()
}

/// What each visit is told if it is not staffed.
fn refusals(problem: &Problem, proposal: &WorkOrder, subproblems: &[Subproblem]) -> Vec<Reply> {
    let mut replies =
        vec![Reply::proved_refusal("the provider has no station there"); proposal.visits.len()];
    for (station, subproblem) in problem.stations.iter().zip(subproblems) {
        for (index, (visit, reply)) in proposal.visits.iter().zip(&mut replies).enumerate() {
            if same_airport(&visit.station, &station.airport) {
                let lack = proposal.package(index).and_then(|work| problem.lack(station, work));
                *reply = Reply::proved_refusal(
                    lack.as_deref()
                        .unwrap_or("the station cannot do a check of this workload then"),
                );
            }
        }
        for job in subproblem.jobs.iter().filter(|job| !job.is_booked()) {
            let by =
                if job.deadline == Minute::NEVER { "within 14 days" } else { "by the deadline" };
            replies[job.visit] =
                Reply::Refused(format!("no room was found {by}, though there may be some"));
        }
    }
    replies
}
