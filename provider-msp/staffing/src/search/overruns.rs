//! Brings every job within its deadline, or gives it up.

use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::Search;
use crate::{
    deadlines::{self, Verdict},
    pricing::{Entry, Pricer},
};

impl Search<'_> {
    pub(super) fn overrun(&self, &(job, assigned): &Entry) -> i32 {
        assigned.end() - self.subproblem.jobs[job].deadline
    }

    /// Mends the worst overrun, or gives up a job. Returns whether there was anything to do.
    pub(crate) fn settle_an_overrun(&mut self, budget: &Budget) -> bool {
        let worst = (0..self.plan.len()).max_by_key(|&at| self.overrun(&self.plan[at]));
        if let Some(at) = worst.filter(|&at| self.overrun(&self.plan[at]) > 0) {
            self.mend_or_refuse(at, budget);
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

    fn mend_or_refuse(&mut self, at: usize, budget: &Budget) {
        let (subproblem, late) = (self.subproblem, self.plan[at].0);
        let rivals = deadlines::rivals(subproblem, &self.plan, late);
        let (own, jobs) = (&subproblem.jobs[late], &subproblem.jobs);
        let meets = |&(other, _): &(usize, bool)| {
            jobs[other].earliest < own.deadline && own.earliest < jobs[other].deadline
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
            if overruns(&mended) < overruns(&self.plan)
                && Pricer::new(subproblem).price(&mended, Money::MAX).is_some()
            {
                self.plan = mended;
                return;
            }
        }
        self.plan.remove(at);
        self.refused.push((late, proved));
    }

    /// A job that would never get its team after some late landing.
    fn stranded(&self) -> Option<usize> {
        let subproblem = Some(self.subproblem).filter(|subproblem| subproblem.irregular)?;
        let ready = Pricer::new(subproblem).ready_times(&self.plan);
        let never = |entry: &Entry| ready[entry.0].iter().any(|&at| at > subproblem.roster.end());
        self.plan.iter().position(never)
    }
}
