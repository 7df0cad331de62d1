//! The airline's side of one negotiation.

mod asks;
mod fingerprint;
mod knowledge;
mod lean;
mod market;
mod pacing;
mod parameters;

mod quotes;
mod refusals;
mod room;
mod settlement;
mod squeeze;
mod station;
mod stored;
mod strategy;
mod terms;
#[cfg(test)]
mod tests;

mod told_once;
mod verdict;

use std::sync::Arc;

use tailpact_routing::{
    Figures, NoPlan, Problem, Reason,
    internal::{Attempt, Effort},
};

use tailpact_shared_model::{Answer, Money, PaymentTerms};

use crate::candidate::{Ask, Candidate};
use knowledge::Knowledge;
pub(crate) use market::{Market, Opinion, Supplier};
pub(crate) use pacing::Covers;
use parameters::SEARCH_TIME;
pub(crate) use stored::StoredSide;
use strategy::{Fate, Ration, Strategy};
use terms::Tactic;

#[derive(Default)]
pub(crate) struct Side {
    pub(crate) rounds: Vec<Completed>,
    /// The first proposal that was answered in full.
    pub(crate) non_joint: Option<Arc<Candidate>>,
    told_once: Option<Current>,
    pub(crate) standing: Option<Arc<Candidate>>,
    standing_round: u32,
    /// What stood before the last round, in case the coordinator drops that round.
    stood_before: (u32, Option<Arc<Candidate>>),
    last: Option<Arc<Candidate>>,
    /// The plan to search from, where that is not the one that stands.
    lead: Option<Arc<Candidate>>,
    current: Option<Current>,
    /// With a market, that of all its providers as if they were one.
    knowledge: Knowledge,
    pub(crate) market: Market,
    strategy: Strategy,
    /// A provider pays for its roster, so nobody may end worse off than in the told-once plan.
    against_told_once: bool,
    /// What to propose in round 1, in place of a search. It is not stored.
    opening: Option<Arc<Candidate>>,
}

/// What is kept of every round.
pub(crate) struct Completed {
    /// None if a visit was refused.
    pub(crate) totals: Option<Figures>,
    pub(crate) convergence: Vec<f64>,
    pub(crate) visits: usize,
    pub(crate) rotations_changed: usize,
    pub(crate) stands: bool,
    pub(crate) declined: bool,
}

/// A proposal whose times are being exchanged.
#[derive(Clone)]
pub(crate) struct Current {
    pub(crate) candidate: Candidate,
    exchanges: u32,
    settled: bool,
}

impl Current {
    pub(crate) fn retime(&mut self, problem: &Problem, answer: Answer) {
        self.settled = self.candidate.retime(problem, answer);
        self.exchanges += 1;
    }

    /// Once its times are final, if no visit was refused.
    fn answered(&self) -> Option<&Candidate> {
        (self.settled && self.candidate.ready_times().is_some()).then_some(&self.candidate)
    }
}

pub(crate) struct Review {
    pub(crate) candidate: Arc<Candidate>,
    pub(crate) stands: bool,
    /// What it would have saved, if a provider declined it.
    pub(crate) forgone: Option<Money>,
    pub(crate) plan_changed: bool,
    pub(crate) open_flights: usize,
    /// How many flights are shifted, and how many wait.
    pub(crate) retimed: usize,
    pub(crate) held: usize,
    /// Against the round before.
    pub(crate) rotations_changed: usize,
}

pub(crate) enum Failure {
    /// A call that the protocol does not allow at this point.
    OutOfOrder(String),
    NoPlan(NoPlan),
}

impl Side {
    /// `earlier` must be of the same case.
    pub(crate) fn start_from(&mut self, earlier: Option<Self>) {
        if let Some(Self { standing: Some(standing), .. }) = earlier {
            self.market.keep_to(&standing.proposal);
            self.opening = Some(standing);
        }
    }

    /// `stations` are the provider's, or none if it has not said.
    pub(crate) fn propose(
        &mut self,
        problem: &Problem,
        round: u32,
        stations: &[String],
        (attempt, covers): (Attempt, Covers),
    ) -> Result<&Candidate, Failure> {
        if round != self.round() || self.current.is_some() {
            return Err(self.out_of_order());
        }
        let seed = attempt.seed.wrapping_add(u64::from(round - 1) << 32);
        let attempt = Attempt { seed, ..attempt };
        let candidate = match self.standing.as_ref().zip(self.non_joint.as_ref()) {
            Some((standing, non_joint)) => {
                let told = self.told_once.as_ref().and_then(Current::answered);
                let tell = |strategy: &mut Strategy, told: &Candidate| {
                    let told = Candidate { alone: false, answer: None, ..told.clone() };
                    strategy.is_new(problem, &told).then_some(told)
                };
                // If it is the plan to beat, the told-once plan comes first. Otherwise it is the last try, if it is the cheaper.
                let next = told
                    .filter(|told| {
                        self.against_told_once
                            && self.strategy.searches == 0
                            && !told.same_plan(standing)
                    })
                    .and_then(|told| tell(&mut self.strategy, told));
                let baseline = told.filter(|_| self.against_told_once).unwrap_or(non_joint);
                let next = next
                    .or_else(|| {
                        self.strategy.next(
                            problem,
                            (&self.knowledge, &self.market),
                            [baseline, standing, self.lead.as_deref().unwrap_or(standing)],
                            (attempt, covers),
                        )
                    })
                    .or_else(|| {
                        tell(
                            &mut self.strategy,
                            told.filter(|told| told.is_better_than(standing, problem))?,
                        )
                    });
                next.unwrap_or_else(|| Candidate {
                    convergence: Vec::new(),
                    ..Candidate::clone(standing)
                })
            }
            None if let Some(opening) = self.opening.take() => {
                let opening = Candidate {
                    answer: None,
                    convergence: Vec::new(),
                    ..Arc::unwrap_or_clone(opening)
                };
                self.market.assign(problem, opening)
            }
            None => {
                let explained =
                    |no_plan| Failure::NoPlan(self.knowledge.explain(problem, stations, no_plan));
                self.market.assign(
                    problem,
                    self.alone(problem, stations, (attempt, covers)).map_err(explained)?,
                )
            }
        };
        Ok(&self.current.insert(Current { candidate, exchanges: 0, settled: false }).candidate)
    }

    /// Without a first plan there is nothing to save time for, so a search that finds none gets more.
    fn alone(
        &self,
        problem: &Problem,
        stations: &[String],
        (attempt, covers): (Attempt, Covers),
    ) -> Result<Candidate, NoPlan> {
        let terms = self.market.priced(problem, self.knowledge.standard_terms(problem, stations)?);
        let search = |budget| {
            let attempt = Attempt { budget: &budget, ..attempt };
            if !problem.replan.as_ref().is_some_and(|replan| replan.was_negotiated()) {
                return Candidate::alone(problem, &terms, attempt);
            }
            Candidate::search(problem, &terms, attempt, None, Effort::FULL, Ask::resumed)
        };
        if covers == Covers::Call {
            return search(attempt.budget.clone());
        }
        match search(covers.share(
            attempt.budget,
            Effort::FULL.length,
            self.strategy.work_ahead(Ration::of(problem, &self.knowledge, &self.market)),
        )) {
            Err(no_plan) if no_plan.reason == Reason::NotFound => {
                search(attempt.budget.share(SEARCH_TIME))
                    .or_else(|_| search(attempt.budget.clone()))
            }
            found => found,
        }
    }

    /// The candidate that `exchange` answers.
    pub(crate) fn awaiting(&self, round: u32, exchange: u32) -> Result<&Candidate, Failure> {
        let current = self
            .current
            .as_ref()
            .filter(|current| (round, exchange) == (self.round(), current.exchanges + 1));
        current.map(|current| &current.candidate).ok_or_else(|| self.out_of_order())
    }

    pub(crate) fn retime(&mut self, problem: &Problem, answer: Answer) -> Option<&Candidate> {
        let current = self.current.as_mut()?;
        current.retime(problem, answer);
        Some(&current.candidate)
    }

    /// The candidate that is to be reviewed next, if all its visits are answered.
    pub(crate) fn under_review(&self) -> Option<&Candidate> {
        self.current.as_ref()?.answered()
    }

    /// `opinions` are those of the market's providers, or of the one where there is no market. A candidate that is not
    /// `sound` never stands.
    pub(crate) fn review(
        &mut self,
        (problem, payments): (&Problem, Option<PaymentTerms>),
        round: u32,
        sound: bool,
        opinions: &[Opinion],
    ) -> Result<Review, Failure> {
        let in_order = round == self.round();
        let Some(Current { mut candidate, .. }) =
            self.current.take_if(|current| in_order && current.settled)
        else {
            return Err(self.out_of_order());
        };
        self.against_told_once |= opinions.iter().any(|opinion| opinion.stake.against_told_once);
        let answered = candidate.ready_times().is_some();
        let repeated =
            self.standing.as_ref().is_some_and(|standing| standing.same_plan(&candidate));
        let deal = self.deal(&candidate, payments, opinions).filter(|_| answered && sound);
        let declined = answered && sound && deal.is_none();
        candidate.deal.gain = opinions.iter().filter_map(|opinion| opinion.stake.gain).sum();
        let accepted = deal.map(|deal| candidate.deal = deal).is_some();
        let (stands, candidate) =
            (accepted && self.prefers(problem, &candidate, repeated), Arc::new(candidate));
        let saved =
            self.standing.as_ref().map(|standing| standing.totals.cost() - candidate.totals.cost());
        if !repeated {
            let leads = answered && sound && self.follow(problem, &candidate, stands);
            // The non-joint plan's due times say nothing of how the provider treats true ones.
            let will_stand = self.standing.as_ref().map(|standing| {
                &**if leads { &candidate } else { self.lead.as_ref().unwrap_or(standing) }
            });
            let overworked = self.market.note_verdicts(&candidate, opinions);
            self.market.learn(&mut self.knowledge, problem, (&candidate, will_stand), opinions);
            if let Some((standing, saved)) = self.standing.as_ref().zip(saved) {
                self.strategy.note(match (stands, answered && !accepted && !overworked) {
                    (true, _) => {
                        Fate::Stands { saved: saved + candidate.deal.gain - standing.deal.gain }
                    }
                    (false, true) => Fate::Declined,
                    (false, false) => Fate::Withdrawn,
                });
            }
        }
        self.stood_before = (self.standing_round, self.standing.clone());
        if stands {
            self.non_joint.get_or_insert_with(|| candidate.clone());
            (self.standing, self.standing_round) = (Some(candidate.clone()), round);
        }
        let before = self.last.replace(candidate.clone());
        let is_changed = |&aircraft: &usize| {
            before.as_ref().is_none_or(|before| {
                before.solution.rotations[aircraft] != candidate.solution.rotations[aircraft]
            })
        };
        let rotations_changed = (0..problem.aircraft.len()).filter(is_changed).count();
        self.rounds.push(Completed {
            totals: answered.then_some(candidate.totals),
            convergence: candidate.convergence.clone(),
            visits: candidate.asks.len(),
            rotations_changed,
            stands,
            declined,
        });
        Ok(Review {
            stands,
            forgone: saved.filter(|&saved| declined && saved > Money::ZERO),
            plan_changed: before.as_ref().is_none_or(|before| !before.same_plan(&candidate)),
            rotations_changed,
            retimed: candidate.solution.shifts(problem).count(),
            held: candidate.solution.holds().count(),
            open_flights: candidate.solution.open.len(),
            candidate,
        })
    }

    /// Ends after `rounds`, with the plans of `agreed`. Unless it is to `keep_reviewed`, the last round may
    /// be dropped, as long as the provider cannot have heard that it stands.
    pub(crate) fn close(
        &mut self,
        rounds: u32,
        agreed: u32,
        keep_reviewed: bool,
    ) -> Result<(), Failure> {
        let reviewed = self.round() - 1;
        if reviewed.checked_sub(1) == Some(rounds) && !keep_reviewed && self.current.is_none() {
            (self.standing_round, self.standing) = self.stood_before.clone();
            self.rounds.pop();
            self.non_joint.take_if(|_| self.standing.is_none());
        } else if rounds < reviewed {
            return Err(Failure::OutOfOrder(format!(
                "round {reviewed} has been reviewed, so it cannot end after round {rounds}"
            )));
        }
        if agreed != self.standing_round {
            if agreed != self.stood_before.0 || self.current.is_some() {
                return Err(Failure::OutOfOrder(format!(
                    "round {agreed} cannot be the one that stands"
                )));
            }
            (self.standing_round, self.standing) = self.stood_before.clone();
        }
        self.current = None;
        Ok(())
    }

    /// The cost of the plan that stands, and the best that a fresh, longer search finds against it.
    pub(crate) fn challenge(
        &self,
        problem: &Problem,
        attempt: Attempt,
    ) -> Result<(Money, Candidate), Failure> {
        let Some(standing) = &self.standing else {
            return Err(Failure::OutOfOrder("no proposal has been answered yet".to_owned()));
        };
        let terms =
            self.market.priced(problem, self.knowledge.terms(problem, standing, Tactic::SELFISH));
        let effort = Effort { length: 2.0, ..Effort::FULL };
        let challenger = Candidate::search(problem, &terms, attempt, None, effort, Ask::on)
            .map_err(Failure::NoPlan)?;
        Ok((standing.totals.cost(), self.market.assign(problem, challenger)))
    }

    fn round(&self) -> u32 {
        self.rounds.len() as u32 + 1
    }

    fn out_of_order(&self) -> Failure {
        let expected = match &self.current {
            None => "Propose".to_owned(),
            Some(current) if current.settled => "Review".to_owned(),
            Some(current) => format!("Retime, exchange {}", current.exchanges + 1),
        };
        Failure::OutOfOrder(format!("round {} expects {expected}", self.round()))
    }
}
