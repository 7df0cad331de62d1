//! What the airline believes of one station's room: the provider's outlook, corrected by how late
//! aircraft really came back.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use tailpact_shared_model::{Minute, Money, StationOutlook, Visit};

use crate::{
    routing::Check,
    search::{Slot, WHOLE_CHECK},
};

/// A check as it turned out.
#[derive(Clone)]
pub(super) struct Outcome {
    pub(super) check: Check,
    pub(super) slots: Range<usize>,
    /// In checks.
    pub(super) share: f64,
    /// What waiting for other checks cost, in minutes of delay at the top rate.
    pub(super) waiting: f64,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct HalfHour {
    /// In checks: what the outlook implies, and what experience adds to that.
    published: f64,
    correction: f64,
    /// Minutes of delay for each check too many, beyond the usual.
    surcharge: f64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Room {
    start: Minute,
    half_hours: Vec<HalfHour>,
}

/// Minutes of delay that one check too many is taken to cost in each half hour.
const USUAL_PRICE: f64 = 4.0;
/// How much of the gap between forecast and outcome one round closes.
const LEARNING_RATE: f64 = 0.7;
/// In checks: half hours this close to the fullest count as full too.
const AS_FULL: f64 = 0.3;
/// In checks: heavier waiting raises the price, and does not take away more room.
const MOST_TAKEN_AWAY: f64 = 0.7;
/// Minutes of waiting that are put down to chance.
const NOISE: f64 = 0.1;

impl Room {
    pub(super) fn read(&mut self, outlook: &StationOutlook, visits: &[Visit]) {
        if (self.start, self.half_hours.len()) != (outlook.start, outlook.room.len()) {
            self.start = outlook.start;
            self.half_hours = vec![HalfHour::default(); outlook.room.len()];
        }
        let published = outlook.room.iter().zip(outlook.load(visits));
        for (half_hour, (&room, load)) in self.half_hours.iter_mut().zip(published) {
            // At the ceiling, the outlook only says that there is at least that much.
            let known = if room >= outlook.room_ceiling { half_hour.published } else { 0.0 };
            half_hour.published = known.max(load + room);
        }
    }

    pub(super) fn slots(&self, arrival: Minute, turnaround: i32) -> Range<usize> {
        let slots = StationOutlook::slots(self.start, arrival, turnaround);
        let count = self.half_hours.len();
        slots.start.min(count)..slots.end.min(count)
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
            load[outcome.slots.clone()].iter_mut().for_each(|load| *load += outcome.share);
        }
        let capacities =
            self.half_hours.iter().map(|half_hour| half_hour.published + half_hour.correction);
        let spare: Vec<f64> =
            capacities.zip(&load).map(|(capacity, load)| capacity - load).collect();
        // Waiting is blamed on the fullest half hours of the check that waited.
        let mut waiting = vec![0.0; load.len()];
        for outcome in outcomes {
            let fullest =
                spare[outcome.slots.clone()].iter().copied().fold(f64::INFINITY, f64::min);
            let blamed = || {
                outcome.slots.clone().filter(|&slot| spare[slot] <= (fullest + AS_FULL).max(0.0))
            };
            let count = blamed().count() as f64;
            blamed().for_each(|slot| waiting[slot] += outcome.waiting / count);
        }
        spare.into_iter().zip(waiting).collect()
    }

    /// `minute` is the cost of a minute of delay.
    pub(super) fn prices(&self, minute: f64) -> impl Iterator<Item = Slot> {
        self.half_hours.iter().map(move |half_hour| Slot {
            room: ((half_hour.published + half_hour.correction).max(0.0) * WHOLE_CHECK).round()
                as i32,
            price: Money::new((USUAL_PRICE + half_hour.surcharge) * minute / WHOLE_CHECK),
        })
    }
}
