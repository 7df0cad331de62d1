//! What the airline believes of one station's room: the provider's outlook, corrected by how late
//! aircraft really came back.

use std::ops::Range;

use tailpact_routing::internal::{Period, PlannedVisit, WHOLE_CHECK};
use tailpact_shared_model::{Minute, Money, StationOutlook};

use super::parameters::{AS_FULL, LEARNING_RATE, MOST_TAKEN_AWAY, NOISE, USUAL_PRICE};

/// A visit as it turned out.
#[derive(Clone)]
pub(super) struct Outcome {
    pub(super) visit: PlannedVisit,
    pub(super) periods: Range<usize>,
    /// In checks.
    pub(super) share: f64,
    /// What waiting for other checks cost, in minutes of delay at the top rate.
    pub(super) waiting: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct HalfHour {
    /// In checks: what the outlook implies, and what experience adds to that.
    pub(super) published: f64,
    pub(super) correction: f64,
    /// Minutes of delay for each check too many, beyond the usual.
    pub(super) surcharge: f64,
    /// The last outlook only said that there is at least that much.
    pub(super) at_ceiling: bool,
}

impl HalfHour {
    /// In checks.
    pub(super) fn believed(&self) -> f64 {
        (self.published + self.correction).max(0.0)
    }
}

#[derive(Clone, Default)]
pub(super) struct Room {
    pub(super) start: Minute,
    pub(super) half_hours: Vec<HalfHour>,
}

impl Room {
    /// `load` is what the proposal's visits take in each half hour, and `room` what they leave.
    pub(super) fn read(&mut self, outlook: &StationOutlook, room: &[f64], load: Vec<f64>) {
        if (self.start, self.half_hours.len()) != (outlook.start, outlook.room.len()) {
            self.start = outlook.start;
            self.half_hours = vec![HalfHour::default(); outlook.room.len()];
        }
        let published = room.iter().zip(load);
        for (half_hour, (&room, load)) in self.half_hours.iter_mut().zip(published) {
            half_hour.at_ceiling = room >= outlook.room_ceiling;
            let known = if half_hour.at_ceiling { half_hour.published } else { 0.0 };
            half_hour.published = known.max(load + room);
        }
    }

    pub(super) fn periods(&self, arrival: Minute, turnaround: i32) -> Range<usize> {
        let periods = StationOutlook::slots(self.start, arrival, turnaround);
        let count = self.half_hours.len();
        periods.start.min(count)..periods.end.min(count)
    }

    /// Moves each busy half hour's room towards what would have foretold the waiting.
    pub(super) fn learn(&mut self, outcomes: &[Outcome]) {
        let forecast = self.compare(outcomes);
        for (half_hour, (spare, real)) in self.half_hours.iter_mut().zip(forecast) {
            let price = USUAL_PRICE + half_hour.surcharge;
            let foretold = (-spare).max(0.0) * price;
            if real > foretold + NOISE && spare < 1.0 {
                let too_many = (real / price).min(MOST_TAKEN_AWAY).max(-spare);
                half_hour.correction -= LEARNING_RATE * (spare + too_many);
                half_hour.surcharge += LEARNING_RATE * (real / too_many - price).max(0.0);
            }
        }
        self.admit(outcomes, LEARNING_RATE);
    }

    /// Adds room wherever more waiting is foretold than there was, by `rate` of the difference.
    pub(super) fn admit(&mut self, outcomes: &[Outcome], rate: f64) {
        let forecast = self.compare(outcomes);
        for (half_hour, (spare, real)) in self.half_hours.iter_mut().zip(forecast) {
            half_hour.correction +=
                rate * (-spare - real / (USUAL_PRICE + half_hour.surcharge)).max(0.0);
        }
    }

    /// For each half hour, the room that is believed to be left and the waiting that there was.
    fn compare(&self, outcomes: &[Outcome]) -> Vec<(f64, f64)> {
        let mut load = vec![0.0; self.half_hours.len()];
        for outcome in outcomes {
            load[outcome.periods.clone()].iter_mut().for_each(|load| *load += outcome.share);
        }
        let capacities =
            self.half_hours.iter().map(|half_hour| half_hour.published + half_hour.correction);
        let spare: Vec<f64> =
            capacities.zip(&load).map(|(capacity, load)| capacity - load).collect();
        // Waiting is blamed on the fullest half hours of the check that waited.
        let mut waiting = vec![0.0; load.len()];
        for outcome in outcomes {
            let fullest =
                spare[outcome.periods.clone()].iter().copied().fold(f64::INFINITY, f64::min);
            let blamed = || {
                outcome
                    .periods
                    .clone()
                    .filter(|&period| spare[period] <= (fullest + AS_FULL).max(0.0))
            };
            let count = blamed().count() as f64;
            blamed().for_each(|period| waiting[period] += outcome.waiting / count);
        }
        spare.into_iter().zip(waiting).collect()
    }

    /// `minute` is the cost of a minute of delay.
    pub(super) fn prices(&self, minute: f64, steepness: i32) -> impl Iterator<Item = Period> {
        self.half_hours.iter().map(move |half_hour| Period {
            room: (half_hour.believed() * WHOLE_CHECK).round() as i32,
            price: Money::new((USUAL_PRICE + half_hour.surcharge) * minute / WHOLE_CHECK),
            steepness,
        })
    }
}
