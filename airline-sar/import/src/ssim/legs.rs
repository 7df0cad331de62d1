//! Unfolds leg records into dated legs, and joins each to its onward flight.

use std::{
    collections::{BTreeSet, HashMap},
    ops::RangeInclusive,
};

use jiff::civil::Date;
use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

use super::record::LegRecord;
use crate::{
    folder::Leg,
    options::{day_number, days_after},
};

pub(super) struct Unfolded {
    /// By departure.
    pub(super) legs: Vec<Leg>,
    /// Records that are flown on none of the dates.
    pub(super) idle: usize,
    /// Legs that an earlier record also gives.
    pub(super) repeated: usize,
    /// The lines of such records, where they give another arrival or aircraft type.
    pub(super) conflicts: BTreeSet<(usize, usize)>,
}

struct Dated<'a> {
    record: &'a LegRecord,
    date: Date,
    departure: Minute,
    arrival: Minute,
}

impl Dated<'_> {
    fn identity(&self) -> (Minute, [&str; 3]) {
        (self.departure, [&self.record.designator, &self.record.origin, &self.record.destination])
    }
}

pub(super) fn unfold(records: &[LegRecord], dates: &RangeInclusive<Date>) -> Unfolded {
    let first_legs = records.iter().filter(|record| record.sequence == 1);
    let periods: BTreeSet<_> =
        first_legs.map(|r| (&r.designator, &r.itinerary, r.first, r.last)).collect();
    // In UTC mode a record's date can be a day off the local one.
    let span = day_number(*dates.end()) - day_number(*dates.start());
    let days: Vec<Date> = (-1..=span + 1).map(|days| days_after(*dates.start(), days)).collect();
    let (mut dated, mut idle) = (Vec::new(), 0);
    for record in records {
        // A later leg's period is moved to its own day of departure. Some systems repeat the first
        // leg's period instead, and leave the moving to the date variation.
        let period = (&record.designator, &record.itinerary, record.first, record.last);
        let unmoved = record.first.or(record.last).is_some() && periods.contains(&period);
        let shift = if unmoved { record.days_into_flight } else { 0 };
        let before = dated.len();
        for &day in days.iter().filter(|&&day| record.operates_on(days_after(day, -shift))) {
            let (date, departure, arrival) = record.leaving(day);
            dated.extend(dates.contains(&date).then_some(Dated {
                record,
                date,
                departure,
                arrival,
            }));
        }
        idle += usize::from(dated.len() == before);
    }
    dated.sort_by(|a, b| a.identity().cmp(&b.identity()));
    let (all, mut conflicts) = (dated.len(), BTreeSet::new());
    dated.dedup_by(|later, kept| {
        let same = later.identity() == kept.identity();
        if same
            && (later.arrival, &later.record.equipment) != (kept.arrival, &kept.record.equipment)
        {
            conflicts.insert((kept.record.line, later.record.line));
        }
        same
    });
    Unfolded { legs: joined(&dated), idle, repeated: all - dated.len(), conflicts }
}

fn joined(dated: &[Dated]) -> Vec<Leg> {
    let mut departures: HashMap<(&str, &str), Vec<usize>> = HashMap::new();
    for (index, Dated { record, .. }) in dated.iter().enumerate() {
        departures.entry((&record.designator, &record.origin)).or_default().push(index);
    }
    // Airlines do not lend each other aircraft.
    let several = dated.iter().any(|leg| leg.record.carrier != dated[0].record.carrier);
    let leg = |&Dated { record, date, departure, arrival }: &Dated| {
        // With no onward flight named, the aircraft stays with its flight's next leg.
        let (flight, layover) =
            record.onward.as_ref().map_or((&record.designator, 0), |(f, days)| (f, *days));
        let follows = |&next: &usize| {
            let next = &dated[next];
            (0..MINUTES_PER_DAY).contains(&(next.departure - arrival - layover * MINUTES_PER_DAY))
                && next.record.equipment == record.equipment
                && (record.onward.is_some() || next.record.sequence == record.sequence + 1)
        };
        let candidates = departures.get(&(flight.as_str(), record.destination.as_str()));
        let owner = if several { format!("{}-", record.carrier) } else { String::new() };
        Leg {
            designator: record.designator.clone(),
            date,
            origin: record.origin.clone(),
            destination: record.destination.clone(),
            departure,
            arrival,
            fleet: owner + &record.equipment,
            tail: String::new(),
            onward: candidates.and_then(|candidates| candidates.iter().copied().find(follows)),
        }
    };
    dated.iter().map(leg).collect()
}
