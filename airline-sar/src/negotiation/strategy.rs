//! What the airline tries in each round after the first, and when it stops trying.
//!
//! Its searches are rationed and it tries no plan twice, so it always comes to rest.

use tailpact_routing::{
    Problem,
    internal::{Attempt, Effort, PlannedVisit},
};
use tailpact_shared_model::Money;

use super::{
    fingerprint::fingerprint, knowledge::Knowledge, market::Market, pacing::Covers, parameters::*,
    terms::Tactic,
};
use crate::candidate::{Ask, Candidate};

pub(super) enum Fate {
    Stands { saved: Money },
    Withdrawn,
    Declined,
}

#[derive(Clone)]
pub(super) struct Strategy {
    pub(super) tactic: Tactic,
    pub(super) searches: u64,
    pub(super) setbacks: usize,
    pub(super) declined: bool,
    /// The cost of the plan that stood when the last candidate was made.
    pub(super) standing_cost: Money,
    pub(super) tried: Vec<u64>,
}

impl Default for Strategy {
    fn default() -> Self {
        Self {
            tactic: Tactic { worthwhile: WORTHWHILE, caution: 1.0 },
            searches: 0,
            setbacks: 0,
            declined: false,
            standing_cost: Money::ZERO,
            tried: Vec::new(),
        }
    }
}

impl Strategy {
    /// The next plan to try, if any is worth it.
    pub(super) fn next(
        &mut self,
        problem: &Problem,
        (knowledge, market): (&Knowledge, &Market),
        [non_joint, standing]: [&Candidate; 2],
        (attempt, covers): (Attempt, Covers),
    ) -> Option<Candidate> {
        self.standing_cost = standing.totals.cost();

        let (later, (most_searches, patience)) = ration(problem);
        while self.searches < most_searches && self.setbacks < patience {
            let behind = standing.alone || self.standing_cost > non_joint.totals.cost();
            if self.searches > 0 && behind && !self.declined {
                self.tactic = Tactic::SELFISH;
            }
            let effort = if self.searches == 0 { WIDE } else { later };
            let seed = attempt.seed.wrapping_add(self.searches);
            let ahead = self.work_ahead(problem);
            self.searches += 1;

            let boldness = if self.setbacks % 2 == 1 && !self.declined { BOLDNESS } else { 1.0 };
            let tactic = Tactic { caution: self.tactic.caution / boldness, ..self.tactic };
            let terms = market.priced(problem, knowledge.terms(problem, standing, tactic));

            let budget = &covers.share(attempt.budget, effort.length, ahead - effort.length);
            let attempt = Attempt { seed, budget, ..attempt };
            let start = Some(&standing.solution);
            if let Ok(found) = Candidate::search(problem, &terms, attempt, start, effort, Ask::on) {
                let candidate = market.assign(problem, found);
                if self.is_new(problem, &candidate) {
                    return Some(candidate);
                }
            }
            self.setbacks += 1;
        }
        self.hedge(problem, market, standing)
    }

    /// The length of the searches that are still to come, if none of them saves anything.
    pub(super) fn work_ahead(&self, problem: &Problem) -> f64 {
        let (later, (most_searches, patience)) = ration(problem);
        let left = patience
            .saturating_sub(self.setbacks)
            .min(most_searches.saturating_sub(self.searches) as usize);
        let first = if self.searches == 0 { WIDE.length } else { 0.0 };
        first + later.length * (left + SPARE_SEARCHES) as f64
    }

    /// If nothing has replaced the non-joint plan, its solution may still do with later due times.
    fn hedge(
        &mut self,
        problem: &Problem,
        market: &Market,
        standing: &Candidate,
    ) -> Option<Candidate> {
        for margin in HEDGES.into_iter().filter(|_| standing.alone) {
            let ask = |visit: PlannedVisit| {
                let Ask { due, turnaround } = Ask::standard(problem, visit);
                Ask { due: due.max(visit.window - turnaround * margin / 16), turnaround }
            };
            let asks: Vec<Ask> = standing.solution.visits().map(ask).collect();
            if asks != standing.asks {
                let candidate = market
                    .assign(problem, Candidate::new(problem, standing.solution.clone(), asks));
                if self.is_new(problem, &candidate) {
                    return Some(candidate);
                }
            }
        }
        None
    }

    pub(super) fn is_new(&mut self, problem: &Problem, candidate: &Candidate) -> bool {
        let providers =
            candidate.proposal.providers.iter().flat_map(|name| name.bytes().chain([0]));
        let dues = Vec::from_iter(
            candidate.asks.iter().map(|ask| ask.due).chain(providers.map(i32::from)),
        );
        let fingerprint = fingerprint(problem, &candidate.solution, dues.into_iter());
        let new = !self.tried.contains(&fingerprint);
        self.tried.push(fingerprint);
        new
    }

    pub(super) fn note(&mut self, fate: Fate) {
        self.setbacks += 1;
        match fate {
            Fate::Stands { saved } if saved * NEGLIGIBLE > self.standing_cost => self.setbacks = 0,
            Fate::Stands { .. } | Fate::Withdrawn => {}
            Fate::Declined => {
                self.declined = true;
                self.tactic = Tactic {
                    worthwhile: (WORTHWHILE_GROWTH * self.tactic.worthwhile)
                        .max(WORTHWHILE_AFTER_DECLINE),
                    caution: CAUTION_GROWTH * self.tactic.caution,
                };
            }
        }
    }
}

/// The effort of each search after the first, the most searches, and how many in a row may come to nothing.
fn ration(problem: &Problem) -> (Effort, (u64, usize)) {
    match Effort::full_moves(problem) <= QUICK_MOVES {
        true if problem.replan.is_none() => (WIDE, QUICK_RATION),
        true => (WIDE, RATION),
        false => (NARROW, RATION),
    }
}
