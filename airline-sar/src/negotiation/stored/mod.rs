//! The airline's side of a negotiation, as state schema 1 holds it.
//!
//! These types are the format. Values are stored by field name, so a field may be added with
//! `#[serde(default)]`; any other change needs a new schema version and a migration.

mod knowledge;
mod numbering;
mod plans;
mod supplier;

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tailpact_routing::Problem;
use tailpact_shared_model::Money;

use crate::{candidate, folder::Validated};
use knowledge::Knowledge;
use numbering::{Amendments, Numbering};
use plans::{Candidate, Figures};
use supplier::Supplier;

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredSide {
    /// False if a release that held no flights opened it.
    #[serde(default)]
    may_hold: bool,
    rounds: Vec<Completed>,
    /// Only from earlier releases.
    #[serde(default, skip_serializing)]
    amendments: Amendments,
    non_joint: Option<Candidate>,
    #[serde(default)]
    told_once: Option<Current>,
    standing: Option<Candidate>,
    standing_round: u32,
    stood_before: (u32, Option<Candidate>),
    last: Option<Candidate>,
    #[serde(default)]
    lead: Option<Candidate>,
    current: Option<Current>,
    knowledge: Knowledge,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    suppliers: Vec<Supplier>,
    strategy: Strategy,
    #[serde(default)]
    against_told_once: bool,
}

impl Default for StoredSide {
    fn default() -> Self {
        Self::with(&super::Side::default(), |_| None)
    }
}

impl StoredSide {
    /// The reading of its `case` that it was opened on.
    pub(crate) fn case<'a>(&self, case: &'a Validated) -> &'a Validated {
        if self.may_hold { case } else { case.as_scheduled() }
    }

    /// Runs one step of a negotiation on it.
    pub(crate) fn change<T>(
        &mut self,
        problem: &Problem,
        step: impl FnOnce(&mut super::Side) -> T,
    ) -> T {
        let (may_hold, mut side) = (self.may_hold, std::mem::take(self).open(problem));
        let result = step(&mut side);
        *self = Self { may_hold, ..Self::new(problem, &side) };
        result
    }

    pub(crate) fn new(problem: &Problem, live: &super::Side) -> Self {
        Self::with(live, |candidate| Some(Candidate::new(problem, candidate)))
    }

    fn with(
        live: &super::Side,
        store: impl Fn(&candidate::Candidate) -> Option<Candidate>,
    ) -> Self {
        let shared = |candidate: &Option<Arc<candidate::Candidate>>| store(candidate.as_ref()?);
        let current = |current: &Option<super::Current>| {
            let super::Current { candidate, exchanges, settled } = current.as_ref()?;
            Some(Current { trial: store(candidate)?, exchanges: *exchanges, settled: *settled })
        };
        Self {
            may_hold: true,
            rounds: live.rounds.iter().map(Into::into).collect(),
            amendments: Amendments::default(),
            non_joint: shared(&live.non_joint),
            told_once: current(&live.told_once),
            standing: shared(&live.standing),
            standing_round: live.standing_round,
            stood_before: (live.stood_before.0, shared(&live.stood_before.1)),
            last: shared(&live.last),
            lead: shared(&live.lead),
            current: current(&live.current),
            knowledge: (&live.knowledge).into(),
            suppliers: live.market.suppliers.iter().map(Into::into).collect(),
            strategy: (&live.strategy).into(),
            against_told_once: live.against_told_once,
        }
    }

    /// `problem` must be that of its negotiation.
    pub(crate) fn open(self, problem: &Problem) -> super::Side {
        let numbering = &Numbering::new(problem, &self.amendments);
        let shared = |stored: Option<Candidate>| Some(Arc::new(stored?.open(numbering)));
        let current = |Current { trial, exchanges, settled }| super::Current {
            candidate: trial.open(numbering),
            exchanges,
            settled,
        };
        let suppliers =
            self.suppliers.into_iter().map(|supplier| supplier.open(numbering)).collect();
        super::Side {
            rounds: self.rounds.into_iter().map(Into::into).collect(),
            non_joint: shared(self.non_joint),
            told_once: self.told_once.map(current),
            standing: shared(self.standing),
            standing_round: self.standing_round,
            stood_before: (self.stood_before.0, shared(self.stood_before.1)),
            last: shared(self.last),
            lead: shared(self.lead),
            current: self.current.map(current),
            knowledge: self.knowledge.open(numbering),
            market: super::Market { suppliers, ..Default::default() },
            strategy: self.strategy.into(),
            against_told_once: self.against_told_once,
            opening: None,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Completed {
    figures: Option<Figures>,
    convergence: Vec<f64>,
    visits: usize,
    rotations_changed: usize,
    stands: bool,
    #[serde(default)]
    declined: bool,
}

impl From<&super::Completed> for Completed {
    fn from(live: &super::Completed) -> Self {
        Self {
            figures: live.totals.as_ref().map(Into::into),
            convergence: live.convergence.clone(),
            visits: live.visits,
            rotations_changed: live.rotations_changed,
            stands: live.stands,
            declined: live.declined,
        }
    }
}

impl From<Completed> for super::Completed {
    fn from(stored: Completed) -> Self {
        Self {
            totals: stored.figures.map(Into::into),
            convergence: stored.convergence,
            visits: stored.visits,
            rotations_changed: stored.rotations_changed,
            stands: stored.stands,
            declined: stored.declined,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Current {
    trial: Candidate,
    exchanges: u32,
    settled: bool,
}

#[derive(Serialize, Deserialize)]
struct Strategy {
    stance: Tactic,
    searches: u64,
    setbacks: usize,
    declined: bool,
    standing_cost: Money,
    tried: Vec<u64>,
    #[serde(default)]
    weight: Option<f64>,
    #[serde(default)]
    reshaped: bool,
}

impl From<&super::Strategy> for Strategy {
    fn from(live: &super::Strategy) -> Self {
        Self {
            stance: (&live.tactic).into(),
            searches: live.searches,
            setbacks: live.setbacks,
            declined: live.declined,
            standing_cost: live.standing_cost,
            tried: live.tried.clone(),
            weight: Some(live.weight),
            reshaped: live.reshaped,
        }
    }
}

impl From<Strategy> for super::Strategy {
    fn from(stored: Strategy) -> Self {
        Self {
            tactic: stored.stance.into(),
            searches: stored.searches,
            setbacks: stored.setbacks,
            declined: stored.declined,
            standing_cost: stored.standing_cost,
            tried: stored.tried,
            weight: stored.weight.unwrap_or(1.0),
            reshaped: stored.reshaped,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Tactic {
    worthwhile: f64,
    caution: f64,
}

impl From<&super::Tactic> for Tactic {
    fn from(live: &super::Tactic) -> Self {
        Self { worthwhile: live.worthwhile, caution: live.caution }
    }
}

impl From<Tactic> for super::Tactic {
    fn from(stored: Tactic) -> Self {
        Self { worthwhile: stored.worthwhile, caution: stored.caution }
    }
}
