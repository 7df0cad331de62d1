//! Brings every job within its deadline or gives it up, and then lowers the cost of keeping them there.

use std::time::Instant;

use tailpact_shared_model::{Minute, Money};
use tailpact_solver_options::Budget;

use super::Search;
use crate::{
    deadlines::{self, Verdict},
    parameters::{LEAST_GAIN, MOST_JOBS, OVERTIME, REORDER_RUNS},
    pricing::{Entry, Pricer},
};

impl Search<'_> {
    pub(crate) fn overrun(&self, &(job, assigned): &Entry) -> i32 {
        assigned.end() - self.subproblem.jobs[job].deadline
    }

    /// Mends the worst overrun, or gives up a job. Returns whether there was anything to do.
    pub(crate) fn settle_an_overrun(&mut self, budget: &Budget) -> bool {
        let worst = (0..self.plan.len()).max_by_key(|&at| self.overrun(&self.plan[at]));
        if let Some(at) = worst.filter(|&at| self.overrun(&self.plan[at]) > 0) {
            let is_too_late = budget.spent()
                && self.overtime_since.get_or_insert_with(Instant::now).elapsed() > OVERTIME;
            if is_too_late { self.refuse_all_overruns() } else { self.mend_or_refuse(at, budget) }
        } else if let Some(at) = self.stranded() {
            self.plan.remove(at);
        } else {
            return false;
        }
        self.cost =
            Pricer::new(self.subproblem).price(&self.plan, Money::MAX).unwrap_or(Money::MAX);
        self.unsettled.fill(true);
        true
    }

    fn refuse_all_overruns(&mut self) {
        let (late, in_time): (Vec<Entry>, _) =
            self.plan.iter().partition(|entry| self.overrun(entry) > 0);
        self.plan = in_time;
        self.refused.extend(late.iter().map(|&(job, _)| (job, false)));
    }

    fn mend_or_refuse(&mut self, at: usize, budget: &Budget) {
        let (subproblem, late) = (self.subproblem, self.plan[at].0);
        let rivals = deadlines::rivals(subproblem, &self.plan, late);
        let (late_job, jobs) = (&subproblem.jobs[late], &subproblem.jobs);
        let meets = |&(other, _): &(usize, bool)| {
            jobs[other].earliest < late_job.deadline && late_job.earliest < jobs[other].deadline
        };
        let after_a_refusal = self.refused.iter().any(meets);
        let verdict =
            deadlines::decide(subproblem, (late, &rivals), after_a_refusal, &mut self.rng, budget);
        let proved = matches!(verdict, Verdict::Impossible);
        if let Verdict::Met(met) = verdict {
            let mended = deadlines::around(subproblem, &self.plan, met);
            let overruns =
                |plan: &[Entry]| plan.iter().filter(|entry| self.overrun(entry) > 0).count();
            // Fewer each time, so that this ends.
            let booked = mended.iter().filter(|entry| jobs[entry.0].is_booked());
            if overruns(&mended) < overruns(&self.plan)
                && booked.count() == subproblem.booked.len()
                && Pricer::new(subproblem).price(&mended, Money::MAX).is_some()
            {
                self.plan = mended;
                return;
            }
        }
        self.plan.remove(at);
        self.refused.push((late, proved));
    }

    /// Where deadlines leave little room, the usual moves all overrun, and the usual search is stuck. This
    /// looks again at the jobs that are `touched` and dearer than they would be alone, with their rivals.
    pub(crate) fn cheapen_within_deadlines(
        &mut self,
        touched: &[bool],
        moves: usize,
        budget: &Budget,
    ) {
        let (subproblem, mut seen) = (self.subproblem, vec![false; touched.len()]);
        for (job, assigned) in self.plan.clone() {
            if seen[job]
                || !touched[job]
                || subproblem.jobs[job].is_booked()
                || subproblem.jobs[job].deadline == Minute::NEVER
                || subproblem.cost_alone(job, assigned)
                    <= subproblem.cost_alone(job, subproblem.ideal(job))
            {
                continue;
            }
            let rivals = deadlines::rivals(subproblem, &self.plan, job);
            rivals.iter().for_each(|entry| seen[entry.0] = true);
            for few in
                (0..REORDER_RUNS).flat_map(|_| rivals.chunks(MOST_JOBS)).filter(|few| few.len() > 1)
            {
                if budget.spent() {
                    return;
                }
                let Some(found) = deadlines::cheapen(subproblem, few, moves, &mut self.rng, budget)
                else {
                    continue;
                };
                let plan = deadlines::around(subproblem, &self.plan, found);
                let whole = plan.len() == self.plan.len()
                    && plan.iter().all(|entry| self.overrun(entry) <= 0);
                if whole
                    && let Some(cost) =
                        Pricer::new(subproblem).price(&plan, self.cost - Money::new(LEAST_GAIN))
                {
                    (self.plan, self.cost) = (plan, cost);
                    few.iter().for_each(|entry| self.unsettled[entry.0] = true);
                    self.descend(budget);
                }
            }
        }
    }

    /// A job that would never get its team after some late landing.
    fn stranded(&self) -> Option<usize> {
        let subproblem = Some(self.subproblem).filter(|subproblem| subproblem.irregular)?;
        let ready = Pricer::new(subproblem).play_all(&self.plan).ready;
        let never = |&(job, _): &Entry| {
            !subproblem.jobs[job].is_booked()
                && ready[job].iter().any(|&at| at > subproblem.roster.end())
        };
        self.plan.iter().position(never)
    }
}
