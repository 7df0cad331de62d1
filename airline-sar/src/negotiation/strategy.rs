//! What the airline tries in each round after the first, and when it stops trying.
//!
//! Its searches are rationed and it tries no plan twice, so it always comes to rest.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use serde::{Deserialize, Serialize};
use tailpact_shared_model::Money;

use super::knowledge::{Knowledge, Stance};
use crate::{
    problem::Problem,
    routing::{Check, Routing},
    search::Effort,
    solver::Attempt,
    trial::{Ask, Trial},
};

/// A wide search is free to change much, and a narrow one refines.
const WIDE: Effort = Effort { heat: 0.7, length: 0.9 };
const NARROW: Effort = Effort { heat: 0.15, length: 0.2 };
/// Up to so many moves, a search is quick enough for every one to be wide.
const QUICK_MOVES: f64 = 1e6;
/// How long before departure the non-joint visits might be due, in sixteenths of the standard time.
const HEDGES: [i32; 6] = [0, 1, 2, 4, 8, 16];
/// A saving below one part in this many counts as nothing.
const NEGLIGIBLE: i64 = 5000;

pub(super) enum Fate {
    Stands { saved: Money },
    Withdrawn,
    Declined,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Strategy {
    stance: Stance,
    searches: u64,
    setbacks: usize,
    declined: bool,
    /// The cost of the plan that stood when the last trial was made.
    standing_cost: Money,
    tried: Vec<u64>,
}

impl Default for Strategy {
    fn default() -> Self {
        Self {
            stance: Stance { worthwhile: 0.1, caution: 1.0 },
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
        knowledge: &Knowledge,
        [non_joint, standing]: [&Trial; 2],
        attempt: Attempt,
    ) -> Option<Trial> {
        self.standing_cost = standing.figures.cost();
        let quick = Effort::full_moves(problem) <= QUICK_MOVES;
        // The airline also rests after `patience` searches in a row that came to nothing.
        let (most_searches, patience) = if quick { (20, 6) } else { (9, 4) };
        while self.searches < most_searches && self.setbacks < patience {
            let behind = standing.alone || self.standing_cost > non_joint.figures.cost();
            if self.searches > 0 && behind && !self.declined {
                self.stance = Stance::SELFISH;
            }
            let effort = if self.searches == 0 || quick { WIDE } else { NARROW };
            let seed = attempt.seed.wrapping_add(self.searches);
            self.searches += 1;
            // Room that is never tried is never found, so every other attempt is a bold one.
            let boldness = if self.setbacks % 2 == 1 && !self.declined { 5.0 } else { 1.0 };
            let stance = Stance { caution: self.stance.caution / boldness, ..self.stance };
            let expectations = knowledge.expectations(problem, standing, stance);
            // Some time is kept for another search, in case this one finds nothing new.
            let attempt = Attempt { seed, budget: &attempt.budget.share(0.7), ..attempt };
            if let Ok(found) =
                attempt.route(problem, &expectations.terms, Some(&standing.routing), effort)
            {
                let asks = expectations.asks(problem, &found.routing);
                if self.is_new(&found.routing, &asks) {
                    return Some(Trial {
                        convergence: found.convergence,
                        ..Trial::new(problem, found.routing, asks)
                    });
                }
            }
            self.setbacks += 1;
        }
        self.hedge(problem, standing)
    }

    /// If nothing has replaced the non-joint plan, its routing may still do with later due times.
    fn hedge(&mut self, problem: &Problem, standing: &Trial) -> Option<Trial> {
        for margin in HEDGES.into_iter().filter(|_| standing.alone) {
            let ask = |check: Check| {
                let Ask { due, turnaround } = Ask::standard(problem, check);
                Ask { due: due.max(check.window - turnaround * margin / 16), turnaround }
            };
            let asks: Vec<Ask> = standing.routing.checks(problem).map(ask).collect();
            if asks != standing.asks && self.is_new(&standing.routing, &asks) {
                return Some(Trial::new(problem, standing.routing.clone(), asks));
            }
        }
        None
    }

    fn is_new(&mut self, routing: &Routing, asks: &[Ask]) -> bool {
        let dues: Vec<i32> = asks.iter().map(|ask| ask.due).collect();
        let fingerprint = BuildHasherDefault::<DefaultHasher>::default().hash_one((routing, dues));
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
                    worthwhile: (4.0 * self.stance.worthwhile).max(0.5),
                    caution: 2.0 * self.stance.caution,
                };
            }
        }
    }
}
