//! What the airline tries in each round after the first, and when it stops trying.
//!
//! Its searches are rationed and it tries no plan twice, so it always comes to rest.

use tailpact_routing::{
    Problem,
    internal::{Attempt, Check, Effort, Timed},
};
use tailpact_shared_model::Money;

use super::{
    fingerprint::fingerprint,
    knowledge::{Knowledge, Stance},
    market::Market,
    pacing::Covers,
    parameters::*,
};
use crate::candidate::{Ask, Candidate};

pub(super) enum Fate {
    Stands { saved: Money },
    Withdrawn,
    Declined,
}

#[derive(Clone)]
pub(super) struct Strategy {
    pub(super) stance: Stance,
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
            stance: Stance { worthwhile: WORTHWHILE, caution: 1.0 },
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
        self.standing_cost = standing.figures.cost();
        let stood = problem.retimed(&standing.shifts);
        let (later, (most_searches, patience)) = ration(problem);
        while self.searches < most_searches && self.setbacks < patience {
            let behind = standing.alone || self.standing_cost > non_joint.figures.cost();
            if self.searches > 0 && behind && !self.declined {
                self.stance = Stance::SELFISH;
            }
            let effort = if self.searches == 0 { WIDE } else { later };
            let seed = attempt.seed.wrapping_add(self.searches);
            let ahead = self.work_ahead(problem);
            self.searches += 1;

            let boldness = if self.setbacks % 2 == 1 && !self.declined { BOLDNESS } else { 1.0 };
            let stance = Stance { caution: self.stance.caution / boldness, ..self.stance };
            let expect = knowledge.expecting(&stood, standing, stance);

            let budget = &covers.share(attempt.budget, effort.length, ahead - effort.length);
            let attempt = Attempt { seed, budget, ..attempt };
            if let Ok(Timed { found, shifts }) = attempt.route_and_time(
                &stood,
                &|problem| market.priced(problem, expect(problem).terms),
                Some(&standing.routing),
                effort,
            ) {
                let problem = &*stood.retimed(&shifts);
                let asks = expect(problem).asks(problem, &found.routing);
                let candidate =
                    market.assign(problem, Candidate::new(problem, found.routing, asks));
                if self.is_new(&candidate, &shifts) {
                    return Some(Candidate { convergence: found.convergence, ..candidate });
                }
            }
            self.setbacks += 1;
        }
        self.hedge(&stood, market, standing)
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

    /// If nothing has replaced the non-joint plan, its routing may still do with later due times.
    fn hedge(
        &mut self,
        problem: &Problem,
        market: &Market,
        standing: &Candidate,
    ) -> Option<Candidate> {
        for margin in HEDGES.into_iter().filter(|_| standing.alone) {
            let ask = |check: Check| {
                let Ask { due, turnaround } = Ask::standard(problem, check);
                Ask { due: due.max(check.window - turnaround * margin / 16), turnaround }
            };
            let asks: Vec<Ask> = standing.routing.checks(problem).map(ask).collect();
            if asks != standing.asks {
                let candidate =
                    market.assign(problem, Candidate::new(problem, standing.routing.clone(), asks));
                if self.is_new(&candidate, &standing.shifts) {
                    return Some(candidate);
                }
            }
        }
        None
    }

    pub(super) fn is_new(&mut self, candidate: &Candidate, shifts: &[i32]) -> bool {
        let providers =
            candidate.proposal.providers.iter().flat_map(|name| name.bytes().chain([0]));
        let dues = Vec::from_iter(
            candidate.asks.iter().map(|ask| ask.due).chain(providers.map(i32::from)),
        );
        let fingerprint = fingerprint(&candidate.routing, shifts, dues.into_iter());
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
                self.stance = Stance {
                    worthwhile: (WORTHWHILE_GROWTH * self.stance.worthwhile)
                        .max(WORTHWHILE_AFTER_DECLINE),
                    caution: CAUTION_GROWTH * self.stance.caution,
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
