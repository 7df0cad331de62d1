//! What the airline knows of a station on a lean roster: when each pace can be had, and what room costs.

use tailpact_routing::internal::{Offer, Pace, PacePrices, Paces};
use tailpact_shared_model::{Band, Minute, Steering};

use super::{
    parameters::*,
    quotes::{Lateness, TurnaroundQuote},
};

#[derive(Clone, Default)]
pub(super) struct Lean {
    /// For each half hour, the most that one check can count as.
    pub(super) pace: Vec<f64>,
    pub(super) pauses: bool,
    pub(super) bands: Vec<Band>,
    /// For each half hour, what the proposal that it was told for takes.
    pub(super) load: Vec<f64>,
}

/// One kind of work there.
pub(super) struct PacedWork {
    paces: Paces,
    prices: PacePrices,
    is_steered: bool,
}

impl Lean {
    pub(super) fn new(steering: &Steering, load: &[f64]) -> Self {
        Self {
            pace: steering.pace.clone(),
            pauses: steering.pauses,
            bands: steering.bands.clone(),
            load: load.to_vec(),
        }
    }

    /// As one station with `other`, which has the same half hours.
    pub(super) fn with(mut self, other: &Self) -> Self {
        self.pace.iter_mut().zip(&other.pace).for_each(|(pace, &other)| *pace = pace.max(other));
        self.pauses |= other.pauses;
        self
    }

    /// `minute` is the cost of a minute of delay.
    pub(super) fn paced(
        &self,
        start: Minute,
        quotes: &[TurnaroundQuote],
        minute: f64,
    ) -> PacedWork {
        let mut effort = 0.0;
        let paces = quotes.iter().map(|quote| {
            effort -= quote.tolerated;
            Pace { turnaround: quote.turnaround, share: quote.share, effort }
        });
        let growing = self.bands.iter().filter(|band| band.most_more > 0.0);
        let more_heads =
            growing.map(|band| band.price * MORE_HEADS / minute.max(0.01)).reduce(f64::max);
        let is_steered = !self.bands.is_empty();
        PacedWork {
            paces: Paces::new(paces, (start, &self.pace), self.pauses),
            prices: PacePrices {
                late: if is_steered { minute } else { 0.0 },
                missed: MISSED_SHIFT * minute,
                more_heads,
            },
            is_steered,
        }
    }
}

impl PacedWork {
    /// None where the roster makes no difference.
    pub(super) fn offers(&self, arrival: Minute, lateness: &Lateness) -> Option<Vec<Offer>> {
        let latest = lateness.0.first().map_or(0, |landing| landing.0);
        (self.is_steered || self.paces.bind(arrival, latest))
            .then(|| self.paces.offers(arrival, &lateness.0, self.prices))
    }
}
