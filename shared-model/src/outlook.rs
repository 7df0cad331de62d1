//! What the provider says of windows that have not been proposed: how long a check would take,
//! and where there is room.

use std::ops::Range;

use crate::{Minute, Visit};

/// Room is published by the half hour.
pub const SLOT_MINUTES: i32 = 30;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quote {
    pub workload_hours: f64,
    /// The shortest window (due minus arrival) that the quote holds for.
    pub window: i32,
    /// From landing to ready.
    pub turnaround: i32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct StationOutlook {
    pub station: String,
    /// By workload, then by window.
    pub quotes: Vec<Quote>,
    /// A multiple of [`SLOT_MINUTES`].
    pub start: Minute,
    /// For each half hour, how many more checks at the fastest pace could be in work.
    pub room: Vec<f64>,
    pub room_ceiling: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outlook(pub Vec<StationOutlook>);

impl StationOutlook {
    pub fn quotes_for(&self, workload_hours: f64) -> impl Iterator<Item = &Quote> {
        (self.quotes.iter()).filter(move |quote| quote.workload_hours == workload_hours)
    }

    /// How much of the room a check takes up while it is in work.
    pub fn share(&self, quote: &Quote) -> f64 {
        let pace = |quote: &Quote| quote.workload_hours / f64::from(quote.turnaround);
        pace(quote) / self.quotes.iter().map(pace).fold(pace(quote), f64::max)
    }

    /// The half hours, counted from `start`, that a check is in work for.
    #[inline]
    pub fn slots(start: Minute, arrival: Minute, turnaround: i32) -> Range<usize> {
        let nearest = |time: Minute| ((time - start + SLOT_MINUTES / 2) / SLOT_MINUTES).max(0);
        nearest(arrival) as usize..nearest(arrival + turnaround) as usize
    }

    /// The room that `visits` take up in each half hour. Both sides count it this way.
    pub fn load(&self, visits: &[Visit]) -> Vec<f64> {
        let mut load = vec![0.0; self.room.len()];
        for visit in
            visits.iter().filter(|visit| crate::same_airport(&visit.station, &self.station))
        {
            let quotes = self.quotes_for(visit.workload_hours);
            let fitting = quotes.filter(|quote| quote.window <= visit.due - visit.arrival);
            if let Some(quote) = fitting.last() {
                let share = self.share(quote);
                let slots = Self::slots(self.start, visit.arrival, quote.turnaround);
                for taken in load.iter_mut().take(slots.end).skip(slots.start) {
                    *taken += share;
                }
            }
        }
        load
    }
}
