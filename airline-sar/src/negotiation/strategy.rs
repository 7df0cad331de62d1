//! What the airline tries in each round after the first, and when it stops trying.
//!
//! Its searches are rationed and it tries no plan twice, so it always comes to rest.

use tailpact_routing::{
    Problem,
    internal::{Attempt, Effort, PlannedVisit},
};
use tailpact_shared_model::Money;

use super::{
    fingerprint::fingerprint,
    knowledge::Knowledge,
    market::Market,
    pacing::Covers,
    parameters::*,
    squeeze::{Aim, Squeeze, is_steered},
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
    /// How much the providers' wages count in a search.
    pub(super) weight: f64,
    /// The last search tried another shape of roster.
    pub(super) reshaped: bool,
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
            weight: 1.0,
            reshaped: false,
        }
    }
}

impl Strategy {
    /// The next plan to try, if any is worth it. The airline may not be worse off than in `baseline`, and searches from `lead`.
    pub(super) fn next(
        &mut self,
        problem: &Problem,
        (knowledge, market): (&Knowledge, &Market),
        [baseline, standing, lead]: [&Candidate; 3],
        (attempt, covers): (Attempt, Covers),
    ) -> Option<Candidate> {
        self.standing_cost = standing.totals.cost();
        let ration = Ration::of(problem, knowledge, market);
        while self.searches < ration.searches && self.setbacks < ration.patience {
            let behind = standing.alone || self.standing_cost > baseline.totals.cost();
            if self.searches > 0 && behind && !self.declined {
                self.tactic = Tactic::SELFISH;
            }
            let seed = attempt.seed.wrapping_add(self.searches);
            let squeeze = ration.is_steered.then(|| Squeeze {
                aim: Aim::of(self.searches as usize),
                seed,
                weight: self.weight,
            });
            let later = squeeze.map_or(ration.effort, |squeeze| squeeze.aim.effort());
            let effort = if self.searches == 0 { WIDE } else { later };
            let ahead = self.work_ahead(ration);
            (self.searches, self.reshaped) =
                (self.searches + 1, squeeze.is_some_and(|squeeze| squeeze.aim == Aim::Reshape));
            let is_bold = self.setbacks % 2 == 1 && !self.declined && !knowledge.has_lean_station();
            let caution = if ration.is_steered {
                1.0
            } else {
                self.tactic.caution / if is_bold { BOLDNESS } else { 1.0 }
            };
            let squeezed = squeeze
                .map(|squeeze| squeeze.apply(problem, (knowledge, market), lead, &mut self.tried));
            let (knowledge, market) = squeezed
                .as_ref()
                .map_or((knowledge, market), |(knowledge, market)| (knowledge, market));
            let terms = market
                .priced(problem, knowledge.terms(problem, lead, Tactic { caution, ..self.tactic }));
            let budget = &covers.share(attempt.budget, effort.length, ahead - effort.length);
            let attempt = Attempt { seed, budget, ..attempt };
            if let Ok(found) =
                Candidate::search(problem, &terms, attempt, Some(&lead.solution), effort, Ask::on)
            {
                let mut candidate = market.assign(problem, found);
                candidate.proposal.late_price =
                    squeeze.map_or(0.0, |squeeze| squeeze.late_price(problem, &candidate));
                if self.is_new(problem, &candidate) {
                    return Some(candidate);
                }
            }
            self.setbacks += 1;
        }
        self.hedge(problem, market, standing)
    }

    /// The length of the searches that are still to come, if none of them saves anything.
    pub(super) fn work_ahead(&self, ration: Ration) -> f64 {
        let left = ration
            .patience
            .saturating_sub(self.setbacks)
            .min(ration.searches.saturating_sub(self.searches) as usize);
        let first = if self.searches == 0 { WIDE.length } else { 0.0 };
        first + ration.effort.length * (left + SPARE_SEARCHES) as f64
    }

    /// Wages count for less while both the last plan and the one that is searched from cost the airline too much, and
    /// for more while they cost a provider too much.
    pub(super) fn reweigh(&mut self, [airline_loses, provider_loses]: [bool; 2]) {
        self.weight = match (airline_loses, provider_loses) {
            (true, false) => (self.weight * RETREAT).max(LEAST_WEIGHT),
            (false, true) => (self.weight / RETREAT).min(1.0 / LEAST_WEIGHT),
            _ => self.weight.sqrt(),
        };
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
            candidate
                .asks
                .iter()
                .map(|ask| ask.due)
                .chain(providers.map(i32::from))
                // The provider chooses other heads once it is told the price of lateness.
                .chain((candidate.proposal.late_price > 0.0).then_some(-1)),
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

/// How much the airline searches after round 1.
#[derive(Clone, Copy)]
pub(super) struct Ration {
    /// Of each search after the first.
    effort: Effort,
    searches: u64,
    /// How many in a row may come to nothing.
    patience: usize,
    is_steered: bool,
}

impl Ration {
    pub(super) fn of(problem: &Problem, knowledge: &Knowledge, market: &Market) -> Self {
        let (is_quick, is_steered) =
            (Effort::full_moves(problem) <= QUICK_MOVES, is_steered(knowledge, market));
        let (effort, (searches, patience)) = match is_quick {
            true if is_steered && problem.replan.is_none() => {
                (SETTLING, (QUICK_SQUEEZES, usize::MAX))
            }
            _ if is_steered => (SETTLING, (SQUEEZES, usize::MAX)),
            true if problem.replan.is_none() => (WIDE, QUICK_RATION),
            true => (WIDE, RATION),
            false if knowledge.has_lean_station() => (SETTLING, LEAN_RATION),
            false => (NARROW, RATION),
        };
        Self { effort, searches, patience, is_steered }
    }
}
