//! The providers that the airline chooses among, and what it has learnt of each. The search sees them as
//! one provider, and each visit is given to one of them afterwards.

mod choice;
mod combined;
mod prices;

use std::collections::{BTreeSet, HashMap};

use tailpact_routing::{
    Problem,
    internal::{Landing, PlannedVisit},
};
use tailpact_shared_model::{
    Minute, Money, Outlook, Prices, Reply, Stake, WorkOrder, WorkOutlook, same_airport,
};

use super::{
    knowledge::Knowledge,
    parameters::{AVERSION, AVERSION_GROWTH},
};
use crate::candidate::Candidate;

/// It has no suppliers where the one provider has neither a name nor prices.
#[derive(Clone, Default)]
pub(crate) struct Market {
    pub(crate) suppliers: Vec<Supplier>,
    /// By tail and arrival, the providers that an earlier plan had. It is not stored.
    pub(crate) earlier: HashMap<(String, Minute), String>,
    /// The same by tail and the leg before, for a visit whose aircraft comes late.
    pub(crate) earlier_after: HashMap<(String, String), String>,
}

#[derive(Clone, Default)]
pub(crate) struct Supplier {
    pub(crate) name: String,
    /// As it said at the start; empty if it did not.
    pub(super) stations: Vec<String>,
    pub(super) prices: Prices,
    /// Refusals are not in here.
    pub(super) knowledge: Knowledge,
    /// The visits that it has refused.
    pub(super) turned_down: BTreeSet<Occasion>,
    /// The most work that it has accepted, and since a decline the most that it is offered if another can do it.
    pub(super) accepted_hours: f64,
    pub(super) most_hours: Option<f64>,
    /// Added to its price where no other works, since it has declined more work.
    pub(super) aversion: Money,
}

/// What one provider made of its part of a proposal.
pub(crate) struct Opinion {
    pub(crate) accepts: bool,
    pub(crate) outlook: WorkOutlook,
    pub(crate) stake: Stake,
}

/// What makes a visit the same one in another plan.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Occasion {
    Slot { aircraft: usize, slot: usize },
    After(Landing),
}

impl Occasion {
    fn of(visit: PlannedVisit) -> Self {
        visit.slot.map_or(Self::After(visit.landing), |slot| Self::Slot {
            aircraft: visit.aircraft,
            slot,
        })
    }
}

impl Supplier {
    pub(crate) fn new(name: String, stations: Vec<String>, prices: Prices) -> Self {
        Self { name, stations, prices, ..Self::default() }
    }

    fn does(&self, problem: &Problem, airport: usize, kind: usize) -> bool {
        self.knowledge.can_do(problem, &self.stations, airport, kind)
    }

    fn works_at(&self, problem: &Problem, airport: usize) -> bool {
        self.stations.iter().any(|station| same_airport(station, &problem.airports[airport]))
    }

    fn may_take(&self, problem: &Problem, visit: PlannedVisit) -> bool {
        let booked = visit
            .slot
            .map_or("", |slot| &problem.rules.tails[visit.aircraft].programme.slots[slot].provider);
        ["", &self.name].contains(&booked)
            && !self.turned_down.contains(&Occasion::of(visit))
            && visit.jobs(problem).all(|(kind, _)| self.does(problem, visit.station, kind))
    }
}

impl Market {
    /// Visits stay with the providers that `order` gave them, unless another is better.
    pub(super) fn keep_to(&mut self, order: &WorkOrder) {
        let visits = order.visits.iter().zip(&order.providers);
        self.earlier.extend(
            visits.map(|(visit, name)| ((visit.tail.clone(), visit.arrival), name.clone())),
        );
    }

    /// Returns whether some declined, and each of those had more work than it ever accepted.
    pub(super) fn note_verdicts(&mut self, candidate: &Candidate, opinions: &[Opinion]) -> bool {
        if self.suppliers.len() < 2 || candidate.ready_times().is_none() {
            return false;
        }
        let (order, mut declines) = (&candidate.proposal, Vec::new());
        let for_a_visit = candidate.totals.cost().amount() / order.visits.len().max(1) as f64;
        for (supplier, opinion) in self.suppliers.iter_mut().zip(opinions) {
            let hours: f64 =
                order.visits_of(&supplier.name).map(|at| order.visits[at].workload_hours).sum();
            if opinion.accepts {
                supplier.accepted_hours = supplier.accepted_hours.max(hours);
                continue;
            }
            declines.push(hours > supplier.accepted_hours);
            if hours > supplier.accepted_hours {
                // With neither prices nor work to save on, it can accept none at all.
                let is_hopeless = supplier.prices.0.is_empty() && supplier.accepted_hours == 0.0;
                supplier.most_hours = Some(match supplier.most_hours {
                    None if !is_hopeless => supplier.accepted_hours.midpoint(hours),
                    _ => supplier.accepted_hours,
                });
                let least = if is_hopeless {
                    candidate.totals.cost()
                } else {
                    Money::new(AVERSION * for_a_visit)
                };
                supplier.aversion = (supplier.aversion * AVERSION_GROWTH).max(least);
            }
        }
        !declines.is_empty() && declines.iter().all(|&overworked| overworked)
    }

    /// Brings `known` up to date. `standing` is what stands after `candidate`, unless nothing stood before.
    pub(super) fn learn(
        &mut self,
        known: &mut Knowledge,
        problem: &Problem,
        (candidate, standing): (&Candidate, Option<&Candidate>),
        opinions: &[Opinion],
    ) {
        let (order, stands) = (
            &candidate.proposal,
            standing.is_none_or(|standing| std::ptr::eq(standing, candidate)),
        );
        if let ([], [Opinion { outlook, .. }]) = (&self.suppliers[..], opinions) {
            known.read(problem, order, outlook, stands);
            known.learn_from_refusals(problem, candidate, &outlook.outlook);
            standing
                .inspect(|standing| known.learn_from_releases(problem, [candidate, standing], ""));
            return;
        }
        for (Supplier { name, knowledge, .. }, opinion) in self.suppliers.iter_mut().zip(opinions) {
            knowledge.read(problem, &order.share_of(name), &opinion.outlook, stands);
            standing.inspect(|standing| {
                knowledge.learn_from_releases(problem, [candidate, standing], name)
            });
        }
        self.combine(known, problem, candidate, standing.unwrap_or(candidate));
        let served = opinions.iter().flat_map(|opinion| &opinion.outlook.outlook.0);
        known.learn_from_refusals(
            problem,
            &self.finally_refused(problem, candidate),
            &Outlook(served.cloned().collect()),
        );
    }

    /// The candidate, with only the refusals that leave no provider to ask.
    fn finally_refused(&mut self, problem: &Problem, candidate: &Candidate) -> Candidate {
        let mut left = candidate.clone();
        let replies = left.answer.iter_mut().flat_map(|answer| &mut answer.0);
        for (at, (visit, reply)) in candidate.solution.visits().zip(replies).enumerate() {
            let Reply::Refused(reason) = reply else { continue };
            let asked = self
                .suppliers
                .iter_mut()
                .filter(|supplier| supplier.name == candidate.proposal.provider(at));
            asked.for_each(|supplier| supplier.turned_down.extend([Occasion::of(visit)]));
            if self.suppliers.iter().any(|supplier| supplier.may_take(problem, visit)) {
                *reply = Reply::Ready(Vec::new());
            } else if self.at(visit.station).count() > 1 {
                // A proof holds for one provider's share, and the work could be shared out otherwise.
                reason.push_str(", and no other provider took it");
            }
        }
        left
    }
}
