//! Which flights may be moved in time, and how far.

use std::sync::Arc;

use tailpact_shared_model::Minute;

use super::schedule::FlightId;

#[derive(Clone)]
pub struct Retiming {
    pub(crate) cost_per_minute: f64,
    /// For the minutes of all flights together.
    pub(crate) budget: Option<i64>,
    /// The most by which shifts can lengthen a ground time.
    pub(crate) widest: i32,
    pub(crate) step: i32,
    pub(crate) series: Vec<Series>,
    /// For each flight.
    pub(crate) series_of: Vec<usize>,
    /// For each flight, those that it is at either end of.
    pub(crate) transfers: Vec<Vec<Transfer>>,
    /// It holds all landings, however flights are shifted.
    pub horizon: (Minute, Minute),
}

/// Flights that move alike: one, or one on every day that it operates.
#[derive(Clone)]
pub(crate) struct Series {
    pub(crate) flights: Vec<FlightId>,
    /// The shifts that all of them allow, in rising order. Zero is among them.
    pub(crate) shifts: Arc<[i32]>,
}

#[derive(Clone, Copy)]
pub(crate) struct Transfer {
    pub(crate) inbound: FlightId,
    pub(crate) outbound: FlightId,
    /// The minutes that the stated times leave beyond what it needs.
    pub(crate) spare: i32,
}

impl Retiming {
    #[inline]
    pub(crate) fn series(&self, flight: FlightId) -> &Series {
        &self.series[self.series_of[flight]]
    }

    /// Whether shifting it can move a flight of another aircraft.
    #[inline]
    pub(crate) fn is_tied(&self, flight: FlightId) -> bool {
        self.series(flight).flights.len() > 1 || !self.transfers[flight].is_empty()
    }
}

/// What stands in the way when a flight is shifted, and how many minutes it leaves.
pub(crate) struct Neighbour {
    /// None for what cannot give way.
    pub(crate) flight: Option<FlightId>,
    pub(crate) spare: i32,
}

impl Retiming {
    /// Fills `moved` with the minutes by which series must move so that each of `flights` moves by at least
    /// `minutes`, and no turn or transfer gets too short. `locate` gives a flight's present shift, and its
    /// neighbour in that direction. None if some flight cannot go so far, or cannot be located.
    pub(crate) fn push(
        &self,
        flights: impl Iterator<Item = FlightId>,
        minutes: i32,
        locate: impl Fn(FlightId) -> Option<(i32, Option<Neighbour>)>,
        moved: &mut Vec<(usize, i32)>,
    ) -> Option<()> {
        let sign = minutes.signum();
        let mut demands = Vec::from_iter(flights.map(|flight| (flight, minutes.abs())));
        moved.clear();
        while let Some((first, least)) = demands.pop() {
            let (number, series) = (self.series_of[first], self.series(first));
            if moved.iter().any(|&(other, by)| other == number && by.abs() >= least) {
                continue;
            }
            let shift = locate(first)?.0;
            let distance = (series.beyond(shift, sign * least)? - shift).abs();
            moved.retain(|&(other, _)| other != number);
            moved.push((number, sign * distance));
            for &flight in &series.flights {
                let mut in_the_way =
                    Vec::from_iter(locate(flight)?.1.filter(|next| next.spare < distance));
                for transfer in &self.transfers[flight] {
                    let [behind, ahead] = if sign > 0 {
                        [transfer.inbound, transfer.outbound]
                    } else {
                        [transfer.outbound, transfer.inbound]
                    };
                    if behind == flight {
                        let spare = transfer.spare + sign * (locate(ahead)?.0 - shift);
                        in_the_way.extend(
                            (spare < distance).then_some(Neighbour { flight: Some(ahead), spare }),
                        );
                    }
                }
                for Neighbour { flight, spare } in in_the_way {
                    demands.push((flight?, distance - spare.max(0)));
                }
            }
        }
        Some(())
    }
}

impl Series {
    /// The nearest shift that is at least `minutes` away from `shift`, in their direction.
    #[inline]
    pub(crate) fn beyond(&self, shift: i32, minutes: i32) -> Option<i32> {
        let mut allowed = self.shifts.iter().copied();
        match minutes > 0 {
            true => allowed.find(|&other| other >= shift + minutes),
            false => allowed.rfind(|&other| other <= shift + minutes),
        }
    }
}
