//! What a rule can demand of one tail. The search, the proofs and the messages know only constraints,
//! not the rules that make them.

use tailpact_shared_model::Minute;

use super::schedule::{AirportId, Flight};

#[derive(Clone)]
pub struct Constraint {
    pub kind: Kind,
    /// The stable name that `tailpact check` also uses.
    pub rule: &'static str,
    /// Follows "must", as in `fly "XX104"`.
    pub words: String,
    /// Where the case makes it.
    pub field: String,
    /// Among a tail's constraints only a slot has one. It binds until it is waived.
    pub break_cost: Option<f64>,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Fly(usize),
    /// Never land there.
    Avoid(AirportId),
    Stand(Stand),
    /// Stand, and be checked meanwhile.
    Visit(Stand),
}

/// Be on the ground from one time to another. Both are `NEVER` for the end of the plan.
#[derive(Clone, Copy)]
pub struct Stand {
    /// None for anywhere.
    pub airport: Option<AirportId>,
    pub from: Minute,
    pub until: Minute,
}

impl Kind {
    /// Whether no trip that meets it can fly `leg`.
    pub fn forbids(&self, leg: &Flight) -> bool {
        match *self {
            Self::Fly(_) => false,
            Self::Avoid(airport) => leg.destination == airport,
            Self::Stand(stand) | Self::Visit(stand) => {
                leg.arrival > stand.from && leg.departure < stand.until
            }
        }
    }

    /// What flying a flight adds to the shortfall of any trip.
    pub fn toll(&self, flight: usize, leg: &Flight) -> i64 {
        let brings = match *self {
            Self::Fly(own) => i64::from(own == flight),
            Self::Stand(Stand { airport: Some(at), from, .. })
            | Self::Visit(Stand { airport: Some(at), from, .. })
                if leg.arrival <= from =>
            {
                i64::from(leg.destination == at) - i64::from(leg.origin == at)
            }
            _ => 0,
        };
        i64::from(self.forbids(leg)) - brings
    }

    /// Where and from when it keeps its tail on the ground, if it names both.
    pub fn place_and_time(&self) -> Option<(AirportId, Minute)> {
        let stand = self.stand().filter(|stand| stand.from < Minute::NEVER)?;
        Some((stand.airport?, stand.from))
    }

    pub fn stand(&self) -> Option<Stand> {
        match *self {
            Self::Stand(stand) | Self::Visit(stand) => Some(stand),
            Self::Fly(_) | Self::Avoid(_) => None,
        }
    }
}
