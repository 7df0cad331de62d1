//! What a rule can demand of one tail. The search, the proofs and the messages know only constraints,
//! not the rules that make them.

use tailpact_shared_model::Minute;

use super::{
    leg::Leg,
    schedule::{AirportId, FlightId},
};

#[derive(Clone)]
pub struct Constraint {
    pub kind: Kind,
    /// The stable name that `tailpact check` also uses.
    pub rule: &'static str,
    /// Follows "must", as in `fly "XX104"`.
    pub description: String,
    /// Where the case makes it.
    pub(crate) field: String,
    /// With one, it is a preference.
    pub break_cost: Option<f64>,
    /// The case gives it no price, but a re-plan may have to break it. One that cannot be kept costs nothing.
    pub(crate) is_commitment: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// No other tail flies it.
    Fly(FlightId),
    /// Never land there.
    Avoid(AirportId),
    Stand(Stand),
    /// Stand, and have the work of one of the tail's slots done meanwhile.
    Visit {
        stand: Stand,
        slot: usize,
    },
}

/// Be on the ground from one time to another. Both are `NEVER` for the end of the plan.
#[derive(Clone, Copy, PartialEq)]
pub struct Stand {
    /// None for anywhere.
    pub airport: Option<AirportId>,
    pub from: Minute,
    pub until: Minute,
}

impl Constraint {
    pub(crate) fn new(
        kind: Kind,
        rule: &'static str,
        description: String,
        field: String,
        break_cost: Option<f64>,
    ) -> Self {
        Self { kind, rule, description, field, break_cost, is_commitment: false }
    }

    /// Whether no plan may break it.
    pub(crate) fn is_strict(&self) -> bool {
        self.break_cost.is_none() && !self.is_commitment
    }
}

impl Stand {
    #[inline]
    pub(crate) fn allows(&self, airport: AirportId) -> bool {
        self.airport.is_none_or(|wanted| wanted == airport)
    }
}

impl Kind {
    /// Whether no rotation that meets it can fly `leg`.
    #[inline]
    pub(crate) fn forbids(&self, leg: &Leg) -> bool {
        match *self {
            Self::Fly(_) => false,
            Self::Avoid(airport) => leg.destination == airport,
            Self::Stand(stand) | Self::Visit { stand, .. } => {
                leg.arrival > stand.from && leg.departure < stand.until
            }
        }
    }

    #[inline]
    pub fn stand(&self) -> Option<Stand> {
        match *self {
            Self::Stand(stand) | Self::Visit { stand, .. } => Some(stand),
            Self::Fly(_) | Self::Avoid(_) => None,
        }
    }

    /// How far an aircraft that starts at `airport` and flies `legs` is from meeting it, in steps that a search
    /// can take one by one. A fixed flight is judged on the aircraft that flies it.
    #[inline]
    pub(crate) fn shortfall(&self, airport: AirportId, legs: &[impl AsRef<Leg>]) -> usize {
        let Some(stand) = self.stand() else {
            return legs.iter().filter(|leg| self.forbids(leg.as_ref())).count();
        };
        let flown = legs.partition_point(|leg| leg.as_ref().arrival <= stand.from);
        let in_the_way =
            legs[flown..].iter().take_while(|leg| leg.as_ref().departure < stand.until);
        let stands_at = legs[..flown].last().map_or(airport, |leg| leg.as_ref().destination);
        in_the_way.count() + usize::from(!stand.allows(stands_at))
    }
}
