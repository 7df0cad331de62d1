//! The airline's side of one negotiation.

mod asks;
mod knowledge;
mod paces;
mod room;
mod station;
mod strategy;

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tailpact_proto::airline::v1::Case;
use tailpact_service_runtime::{Party, Setting};
use tailpact_shared_model::{Answer, Money, Outlook};

use crate::{
    flyability::NoPlan, playback::Figures, problem::Problem, routing::Rotation, search::Effort,
    solver::Attempt, trial::Trial,
};
use knowledge::{Knowledge, Stance};
use strategy::{Fate, Strategy};

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Side {
    pub(crate) rounds: Vec<Completed>,
    /// The first proposal that was answered in full.
    pub(crate) non_joint: Option<Arc<Trial>>,
    pub(crate) standing: Option<Arc<Trial>>,
    standing_round: u32,
    /// What stood before the last round, in case the coordinator drops that round.
    stood_before: (u32, Option<Arc<Trial>>),
    last: Option<Arc<Trial>>,
    current: Option<Current>,
    knowledge: Knowledge,
    strategy: Strategy,
}

impl Party for Side {
    type Case = Case;
    type Problem = Problem;
}

/// What is kept of every round.
#[derive(Serialize, Deserialize)]
pub(crate) struct Completed {
    /// None if a visit was refused.
    pub(crate) figures: Option<Figures>,
    pub(crate) convergence: Vec<f64>,
    pub(crate) visits: usize,
    pub(crate) rotations_changed: usize,
    pub(crate) stands: bool,
}

/// The round under way.
#[derive(Clone, Serialize, Deserialize)]
struct Current {
    trial: Trial,
    exchanges: u32,
    settled: bool,
}

pub(crate) struct Review {
    pub(crate) trial: Arc<Trial>,
    pub(crate) stands: bool,
    pub(crate) plan_changed: bool,
    pub(crate) open_flights: usize,
    /// Against the round before.
    pub(crate) rotations_changed: usize,
}

pub(crate) enum Failure {
    /// A call that the protocol does not allow at this point.
    OutOfOrder(String),
    NoPlan(NoPlan),
}

impl Side {
    pub(crate) fn propose(
        &mut self,
        round: u32,
        setting: &Setting<Self>,
    ) -> Result<&Trial, Failure> {
        if round != self.round() || self.current.is_some() {
            return Err(self.out_of_order());
        }
        let Setting { problem, solving, budget, .. } = *setting;
        let seed = solving.seed.wrapping_add(u64::from(round - 1) << 32);
        let attempt = Attempt { solver: solving.solver, seed, budget };
        let trial = match self.standing.as_ref().zip(self.non_joint.as_ref()) {
            Some((standing, non_joint)) => {
                let next =
                    self.strategy.next(problem, &self.knowledge, [non_joint, standing], attempt);
                next.unwrap_or_else(|| Trial { convergence: Vec::new(), ..Trial::clone(standing) })
            }
            None => (self.knowledge.standard_terms(problem))
                .and_then(|terms| Trial::alone(problem, &terms, attempt))
                .map_err(|no_plan| Failure::NoPlan(self.knowledge.explain(no_plan)))?,
        };
        Ok(&self.current.insert(Current { trial, exchanges: 0, settled: false }).trial)
    }

    /// The trial that `exchange` answers.
    pub(crate) fn awaiting(&self, round: u32, exchange: u32) -> Result<&Trial, Failure> {
        let current = self
            .current
            .as_ref()
            .filter(|current| (round, exchange) == (self.round(), current.exchanges + 1));
        current.map(|current| &current.trial).ok_or_else(|| self.out_of_order())
    }

    pub(crate) fn retime(&mut self, problem: &Problem, answer: Answer) -> Option<&Trial> {
        let current = self.current.as_mut()?;
        current.settled = current.trial.retime(problem, answer);
        current.exchanges += 1;
        Some(&current.trial)
    }

    pub(crate) fn review(
        &mut self,
        problem: &Problem,
        round: u32,
        accepted: bool,
        outlook: &Outlook,
    ) -> Result<Review, Failure> {
        let in_order = round == self.round();
        let Some(current) = self.current.take_if(|current| in_order && current.settled) else {
            return Err(self.out_of_order());
        };
        let trial = Arc::new(current.trial);
        let answered = trial.ready_times().is_some();
        let repeated = self.standing.as_ref().is_some_and(|standing| standing.same_plan(&trial));
        let stands = answered && accepted && self.prefers(problem, &trial, repeated);
        if !repeated {
            self.knowledge.learn(problem, &trial, outlook);
            // The non-joint plan's due times say nothing of how the provider treats true ones.
            if let Some(standing) = &self.standing {
                let will_stand = if stands { &trial } else { standing };
                self.knowledge.learn_from_releases(problem, &trial, will_stand);
                self.strategy.note(match (stands, answered && !accepted) {
                    (true, _) => {
                        Fate::Stands { saved: standing.figures.cost() - trial.figures.cost() }
                    }
                    (false, true) => Fate::Declined,
                    (false, false) => Fate::Withdrawn,
                });
            }
        }
        self.stood_before = (self.standing_round, self.standing.clone());
        if stands {
            self.non_joint.get_or_insert_with(|| trial.clone());
            (self.standing, self.standing_round) = (Some(trial.clone()), round);
        }
        let before = self.last.replace(trial.clone());
        let rotations = trial.routing.0.iter().enumerate();
        let moved = |(index, rotation): &(usize, &Rotation)| {
            before.as_ref().is_none_or(|b| b.routing.0[*index] != **rotation)
        };
        let rotations_changed = rotations.filter(moved).count();
        self.rounds.push(Completed {
            figures: answered.then_some(trial.figures),
            convergence: trial.convergence.clone(),
            visits: trial.asks.len(),
            rotations_changed,
            stands,
        });
        Ok(Review {
            stands,
            plan_changed: before.as_ref().is_none_or(|before| !before.same_plan(&trial)),
            rotations_changed,
            open_flights: trial.routing.open_flights(problem).len(),
            trial,
        })
    }

    /// The non-joint plan gives way to any that is within the tolerance, because its due times are
    /// earlier than the airline needs. Any other gives way only to a better one.
    fn prefers(&self, problem: &Problem, trial: &Trial, repeated: bool) -> bool {
        let (Some(non_joint), Some(standing)) = (&self.non_joint, &self.standing) else {
            return true;
        };
        let tolerable = trial.figures.cost()
            <= non_joint.figures.cost().plus_percent(problem.tolerance_percent);
        tolerable && (repeated || standing.alone || trial.figures.better_than(&standing.figures))
    }

    /// Ends with the plans of `round`, which stand or stood until the last round.
    pub(crate) fn agree(&mut self, round: u32) -> Result<(), Failure> {
        if round != self.standing_round {
            if round != self.stood_before.0 {
                return Err(Failure::OutOfOrder(format!(
                    "round {round} cannot be the one that stands"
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
    ) -> Result<(Money, Trial), Failure> {
        let Some(standing) = &self.standing else {
            return Err(Failure::OutOfOrder("no proposal has been answered yet".to_owned()));
        };
        let expectations = self.knowledge.expectations(problem, standing, Stance::SELFISH);
        let found = attempt.route(
            problem,
            &expectations.terms,
            None,
            Effort { length: 2.0, ..Effort::FULL },
        );
        let routing = found.map_err(Failure::NoPlan)?.routing;
        let asks = expectations.asks(problem, &routing);
        Ok((standing.figures.cost(), Trial::new(problem, routing, asks)))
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
