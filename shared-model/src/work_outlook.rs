//! The outlook for a programme: quotes for each enquiry, and room in workers, licences and bays.

use std::collections::BTreeMap;

use crate::{Outlook, Quote, StationOutlook, Steering, WorkOrder, WorkPackage, same_airport};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct WorkOutlook {
    pub outlook: Outlook,
    /// One for each of its stations, or none at all if no enquiry was answered.
    pub work: Vec<StationWork>,
    /// By the position of the station.
    pub steering: BTreeMap<usize, Steering>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct StationWork {
    /// For each enquiry, by window.
    pub quotes: Vec<Vec<Quote>>,
    pub pools: Vec<Pool>,
}

/// A station's bays, or its engineers with one licence.
#[derive(Clone, Debug, PartialEq)]
pub struct Pool {
    /// Empty for the bays.
    pub licence: String,
    /// For each half hour.
    pub free: Vec<i32>,
    pub ceiling: i32,
}

impl Pool {
    /// How many of the pool named `licence` the work takes.
    pub fn taken_by(licence: &str, work: &WorkPackage) -> i32 {
        match licence {
            "" => work.hangar.into(),
            _ => work.licences.get(licence).copied().unwrap_or(0),
        }
    }
}

impl StationWork {
    /// How much of the workers' room each quote takes up, as a function.
    pub fn shares(&self) -> impl Fn(&Quote) -> f64 + use<> {
        let pace = |quote: &Quote| quote.workload_hours / f64::from(quote.turnaround);
        let fastest = self.quotes.iter().flatten().map(pace).fold(0.0, f64::max);
        move |quote| pace(quote) / fastest.max(pace(quote))
    }

    /// What the visits that match an enquiry take in each half hour. Both sides count it this way.
    pub fn load(
        &self,
        station: &StationOutlook,
        order: &WorkOrder,
        taken: impl Fn(&WorkPackage, &Quote) -> f64,
    ) -> Vec<f64> {
        let mut load = vec![0.0; station.room.len()];
        let visits = order.visits.iter().zip(&order.packages);
        for (visit, work) in
            visits.filter(|(visit, _)| same_airport(&visit.station, &station.station))
        {
            let Some(work) = work else { continue };
            let mut asked = order.enquiries.iter().zip(&self.quotes);
            let matching = asked.find(|(enquiry, _)| {
                enquiry.workload_hours == visit.workload_hours && enquiry.work.same_needs(work)
            });
            let mut quotes = matching.into_iter().flat_map(|(_, quotes)| quotes);
            if let Some(quote) = quotes.rfind(|quote| quote.window <= visit.due - visit.arrival) {
                let periods = StationOutlook::slots(station.start, visit.arrival, quote.turnaround);
                let amount = taken(work, quote);
                load.iter_mut()
                    .take(periods.end)
                    .skip(periods.start)
                    .for_each(|load| *load += amount);
            }
        }
        load
    }
}

impl From<Outlook> for WorkOutlook {
    fn from(outlook: Outlook) -> Self {
        Self { outlook, ..Self::default() }
    }
}
