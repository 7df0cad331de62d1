//! The airline's side of a negotiation, as state schema 1 holds it.
//!
//! These types are the format. Values are stored by field name, so a field may be added with
//! `#[serde(default)]`; any other change needs a new schema version and a migration.

mod amendments;
mod knowledge;
mod plans;
mod supplier;

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use tailpact_shared_model::Money;

use amendments::Amendments;
use knowledge::Knowledge;
use plans::{Candidate, Figures};
use supplier::Supplier;

impl Serialize for super::Side {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Side::from(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for super::Side {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Side::deserialize(deserializer).map(Into::into)
    }
}

fn shared(stored: Candidate) -> Arc<crate::candidate::Candidate> {
    Arc::new(stored.into())
}

#[derive(Serialize, Deserialize)]
struct Side {
    rounds: Vec<Completed>,
    #[serde(default)]
    amendments: Amendments,
    non_joint: Option<Candidate>,
    #[serde(default)]
    told_once: Option<Current>,
    standing: Option<Candidate>,
    standing_round: u32,
    stood_before: (u32, Option<Candidate>),
    last: Option<Candidate>,
    current: Option<Current>,
    knowledge: Knowledge,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    suppliers: Vec<Supplier>,
    strategy: Strategy,
}

impl From<&super::Side> for Side {
    fn from(live: &super::Side) -> Self {
        Self {
            rounds: live.rounds.iter().map(Into::into).collect(),
            amendments: (&live.amendments).into(),
            non_joint: live.non_joint.as_deref().map(Into::into),
            told_once: live.told_once.as_ref().map(Into::into),
            standing: live.standing.as_deref().map(Into::into),
            standing_round: live.standing_round,
            stood_before: (live.stood_before.0, live.stood_before.1.as_deref().map(Into::into)),
            last: live.last.as_deref().map(Into::into),
            current: live.current.as_ref().map(Into::into),
            knowledge: (&live.knowledge).into(),
            suppliers: live.market.suppliers.iter().map(Into::into).collect(),
            strategy: (&live.strategy).into(),
        }
    }
}

impl From<Side> for super::Side {
    fn from(stored: Side) -> Self {
        Self {
            rounds: stored.rounds.into_iter().map(Into::into).collect(),
            amendments: stored.amendments.into(),
            non_joint: stored.non_joint.map(shared),
            told_once: stored.told_once.map(Into::into),
            standing: stored.standing.map(shared),
            standing_round: stored.standing_round,
            stood_before: (stored.stood_before.0, stored.stood_before.1.map(shared)),
            last: stored.last.map(shared),
            current: stored.current.map(Into::into),
            knowledge: stored.knowledge.into(),
            market: super::Market {
                suppliers: stored.suppliers.into_iter().map(Into::into).collect(),
                ..Default::default()
            },
            strategy: stored.strategy.into(),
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
}

impl From<&super::Completed> for Completed {
    fn from(live: &super::Completed) -> Self {
        Self {
            figures: live.figures.as_ref().map(Into::into),
            convergence: live.convergence.clone(),
            visits: live.visits,
            rotations_changed: live.rotations_changed,
            stands: live.stands,
        }
    }
}

impl From<Completed> for super::Completed {
    fn from(stored: Completed) -> Self {
        Self {
            figures: stored.figures.map(Into::into),
            convergence: stored.convergence,
            visits: stored.visits,
            rotations_changed: stored.rotations_changed,
            stands: stored.stands,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Current {
    trial: Candidate,
    exchanges: u32,
    settled: bool,
}

impl From<&super::Current> for Current {
    fn from(live: &super::Current) -> Self {
        Self { trial: (&live.candidate).into(), exchanges: live.exchanges, settled: live.settled }
    }
}

impl From<Current> for super::Current {
    fn from(stored: Current) -> Self {
        Self {
            candidate: stored.trial.into(),
            exchanges: stored.exchanges,
            settled: stored.settled,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Strategy {
    stance: Stance,
    searches: u64,
    setbacks: usize,
    declined: bool,
    standing_cost: Money,
    tried: Vec<u64>,
}

impl From<&super::Strategy> for Strategy {
    fn from(live: &super::Strategy) -> Self {
        Self {
            stance: (&live.stance).into(),
            searches: live.searches,
            setbacks: live.setbacks,
            declined: live.declined,
            standing_cost: live.standing_cost,
            tried: live.tried.clone(),
        }
    }
}

impl From<Strategy> for super::Strategy {
    fn from(stored: Strategy) -> Self {
        Self {
            stance: stored.stance.into(),
            searches: stored.searches,
            setbacks: stored.setbacks,
            declined: stored.declined,
            standing_cost: stored.standing_cost,
            tried: stored.tried,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Stance {
    worthwhile: f64,
    caution: f64,
}

impl From<&super::Stance> for Stance {
    fn from(live: &super::Stance) -> Self {
        Self { worthwhile: live.worthwhile, caution: live.caution }
    }
}

impl From<Stance> for super::Stance {
    fn from(stored: Stance) -> Self {
        Self { worthwhile: stored.worthwhile, caution: stored.caution }
    }
}
