//! The non-joint plan with every visit due at its next departure.

use super::{Current, Failure, Side};
use crate::candidate::Candidate;

impl Side {
    /// Once its times are final.
    pub(crate) fn told_once(&self) -> Option<&Candidate> {
        self.told_once.as_ref()?.answered().filter(|_| self.non_joint.is_some())
    }

    /// The plan that `exchange` is about. The first makes it, and each later one answers it.
    pub(crate) fn tell_once(&mut self, exchange: u32) -> Result<&mut Current, Failure> {
        let out_of_order =
            || Failure::OutOfOrder(format!("the told-once plan is not at exchange {exchange}"));
        if exchange > 1 {
            return self
                .told_once
                .as_mut()
                .filter(|told| told.exchanges + 2 == exchange)
                .ok_or_else(out_of_order);
        }
        let non_joint = self.non_joint.as_deref().ok_or_else(out_of_order)?;
        let mut candidate =
            Candidate { answer: None, convergence: Vec::new(), ..non_joint.clone() };

        let visits = candidate.proposal.proposal.visits.iter_mut().zip(&mut candidate.asks);
        for (planned, (visit, ask)) in non_joint.solution.visits().zip(visits) {
            (visit.due, ask.due) = (planned.arrival + planned.window, planned.window);
        }
        Ok(self.told_once.insert(Current { candidate, exchanges: 0, settled: false }))
    }
}
