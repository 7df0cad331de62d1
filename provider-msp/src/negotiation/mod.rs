//! The provider's side of one negotiation.

mod decline;
mod stake;
mod stored;
#[cfg(test)]
mod tests;
mod told_once;

use std::{collections::HashSet, sync::Arc};

use tailpact_staffing::{
    Budget, Costs, Options, Problem,
    internal::{Effort, Staffing, outlook},
};

use tailpact_shared_model::{Money, Stake, WorkOrder, WorkOutlook};

use crate::{book::Surroundings, folder::Validated};
pub(crate) use decline::{DearerVisit, Decline};
pub(crate) use stake::Airline;

#[derive(Default)]
pub(crate) struct Side {
    pub(crate) rounds: Vec<Completed>,
    pub(crate) surroundings: Surroundings,
    /// Of the first search of the round under way.
    convergence: Vec<f64>,
    /// The first proposal that stood, or that may yet.
    pub(crate) non_joint: Option<Arc<Staffing>>,
    /// And whether its times are final.
    told_once: Option<(Arc<Staffing>, bool)>,
    pub(crate) standing: Option<Arc<Staffing>>,
    standing_round: u32,
    /// What the airline pays with that; negative if the provider pays.
    pub(crate) payment: Money,
    /// The last completed round, and whether it was acceptable.
    last: Option<(Arc<Staffing>, bool)>,
    /// What the airline was told of that one.
    last_stake: Stake,
    /// The round under way, after so many exchanges.
    current: Option<(Arc<Staffing>, u32)>,
}

/// What is kept of every round.
pub(crate) struct Completed {
    /// None if a visit was refused.
    pub(crate) costs: Option<Costs>,
    pub(crate) income: Money,
    pub(crate) convergence: Vec<f64>,
    pub(crate) visits: usize,
    pub(crate) visits_changed: usize,
    pub(crate) accepted: bool,
}

pub(crate) struct Request {
    pub(crate) round: u32,
    pub(crate) exchange: u32,
    pub(crate) proposal: WorkOrder,
    pub(crate) standing_round: u32,
    pub(crate) payment: Money,
    pub(crate) hold_staffing: bool,
}

pub(crate) struct Review {
    pub(crate) staffing: Arc<Staffing>,
    pub(crate) accepts: bool,
    pub(crate) decline: Option<Decline>,
    pub(crate) income: Money,
    pub(crate) plan_changed: bool,
    pub(crate) outlook: WorkOutlook,
    pub(crate) stake: Stake,
}

/// A call that the protocol does not allow at this point.
pub(crate) struct OutOfOrder(pub(crate) String);

impl Side {
    pub(crate) fn answer(
        &mut self,
        problem: &Problem,
        request: Request,
        mut options: Options,
        budget: &Budget,
    ) -> Result<Arc<Staffing>, OutOfOrder> {
        let Request { round, exchange, proposal, .. } = request;
        let expected = (self.round(), self.current.as_ref().map_or(1, |current| current.1 + 1));
        if (round, exchange) != expected {
            return Err(OutOfOrder(format!(
                "round {} expects exchange {}",
                expected.0, expected.1
            )));
        }
        self.note_standing(request.standing_round, request.payment)?;
        let (earlier, effort) = match &self.current {
            None => {
                // Under a payroll the told-once plan is the one to beat, so it must come to the same cost again.
                let told_once = self.told_once.as_ref().map(|(staffing, _)| staffing);
                let told_once =
                    told_once.filter(|told| told.shifts.is_some() && told.proposal == proposal);
                let standing = self.standing.as_ref();
                // Heads are found sooner from those of a like proposal.
                let last = self.last.as_ref().map(|(staffing, _)| staffing);
                let last = last.filter(|last| {
                    last.shifts.is_some()
                        && standing.is_none_or(|standing| {
                            likeness(last, &proposal) > likeness(standing, &proposal)
                        })
                });
                (
                    standing
                        .filter(|standing| standing.proposal == proposal)
                        .or(told_once)
                        .or(last)
                        .or(standing),
                    Effort::Search,
                )
            }
            Some((current, _)) if !current.proposal.same_requests(&proposal) => {
                return Err(OutOfOrder("within a round, only landing times may change".to_owned()));
            }
            Some((current, _)) if request.hold_staffing => (Some(current), Effort::Hold),
            Some((current, _)) => (Some(current), Effort::Polish),
        };
        let earlier = earlier.filter(|earlier| earlier.proposal.scenarios == proposal.scenarios);
        let staffing = match earlier {
            Some(same) if same.proposal == proposal => same.clone(),
            _ => {
                options.seed = options.seed.wrapping_add(u64::from(round) << 32);
                Arc::new(Staffing::find(
                    &self.surroundings.around(problem),
                    proposal,
                    earlier.map(|e| &**e),
                    effort,
                    options,
                    budget,
                ))
            }
        };
        if exchange == 1 && earlier.is_none_or(|earlier| !Arc::ptr_eq(earlier, &staffing)) {
            self.convergence.clone_from(&staffing.convergence);
        }
        self.current = Some((staffing.clone(), exchange));
        Ok(staffing)
    }

    /// The staffing that is to be reviewed next, if it leaves out no visit.
    pub(crate) fn under_review(&self) -> Option<&Staffing> {
        self.current.as_ref().map(|current| &*current.0).filter(|staffing| !staffing.refuses())
    }

    /// A staffing that is not `sound` is never accepted.
    pub(crate) fn review(
        &mut self,
        problem: &Validated,
        (round, airline): (u32, Airline),
        sound: bool,
    ) -> Result<Review, OutOfOrder> {
        let Some((staffing, _)) = self.current.take().filter(|_| round == self.round()) else {
            return Err(OutOfOrder(format!("round {round} has no answer to review")));
        };
        let answered = !staffing.refuses();
        let income = problem.income(&staffing);
        // An earlier proposal may have been refused by another provider.
        self.non_joint.take_if(|_| self.standing_round == 0);
        let (around, mut decline, mut stake) =
            (self.surroundings.around(problem), None, airline.stake(problem));
        if answered && sound {
            self.non_joint.get_or_insert_with(|| staffing.clone());
        }
        if let Some(weighed) =
            self.weigh(problem, &staffing, stake.against_told_once).filter(|_| answered && sound)
        {
            // What stands for nothing is not given up for a plan that may never stand.
            let stands = self.payment == Money::ZERO
                && self.standing.as_ref().is_some_and(|standing| {
                    standing.proposal == staffing.proposal && standing.same_plan(&staffing)
                });
            decline = (staffing.costs.total() > weighed.limit && !stands)
                .then(|| Decline::of(&around, [weighed.baseline, &staffing], weighed.limit));
            stake.gain = Some(weighed.gain)
                .filter(|_| stake.payments.is_some() || airline.is_steered_by(problem));
        }
        self.last_stake = stake;
        let accepts = answered && sound && decline.is_none();
        self.rounds.push(Completed {
            costs: answered.then_some(staffing.costs),
            income,
            convergence: std::mem::take(&mut self.convergence),
            visits: staffing.assignments.len(),
            visits_changed: staffing.changes_since(self.last.as_ref().map(|last| &*last.0)),
            accepted: accepts,
        });
        let before = self.last.replace((staffing.clone(), accepts));
        Ok(Review {
            income,
            accepts,
            decline,
            plan_changed: before.is_none_or(|before| !before.0.same_plan(&staffing)),
            outlook: outlook(
                &around.with_book_fixed(&staffing),
                &staffing,
                airline.is_steered_by(problem),
            ),
            stake,
            staffing,
        })
    }

    /// Ends after `rounds`, with the staffing of `agreed`. A round that the airline never reviewed is dropped.
    pub(crate) fn close(
        &mut self,
        rounds: u32,
        agreed: u32,
        payment: Money,
    ) -> Result<(), OutOfOrder> {
        self.note_standing(agreed, payment)?;
        self.rounds.truncate(rounds as usize);
        self.non_joint.take_if(|_| agreed == 0);
        Ok(())
    }

    /// Takes note of which round stands. Only one can that the provider accepted, or is paid enough for.
    fn note_standing(&mut self, round: u32, payment: Money) -> Result<(), OutOfOrder> {
        match &self.last {
            _ if round == self.standing_round => {}
            Some((last, accepted))
                if round == self.round() - 1 && self.last_stake.allows(*accepted, payment) =>
            {
                (self.standing, self.standing_round, self.payment) =
                    (Some(last.clone()), round, payment);
            }
            _ => return Err(OutOfOrder(format!("round {round} cannot be the one that stands"))),
        }
        Ok(())
    }

    fn round(&self) -> u32 {
        self.rounds.len() as u32 + 1
    }
}

/// How many of the ground times of `order` it has too.
fn likeness(staffing: &Staffing, order: &WorkOrder) -> usize {
    let known = HashSet::<_>::from_iter(
        staffing.proposal.visits.iter().map(|visit| (visit.arrival, visit.due)),
    );
    order.visits.iter().filter(|visit| known.contains(&(visit.arrival, visit.due))).count()
}
