//! Where and when a re-plan finds an aircraft.

use std::collections::HashMap;

use tailpact_shared_model::{Minute, airport_key};

use super::{earlier::Earlier, ground::opens, timeline::Timeline};
use crate::{
    input::{Aircraft, Outage},
    model::PRIMARY_DELAY,
};

fn lateness(minutes: i32) -> i32 {
    minutes.clamp(0, *PRIMARY_DELAY.end())
}

impl Timeline<'_> {
    /// Whether it has turned, or waits for more than its turn.
    fn is_standing(&self, now: Minute) -> bool {
        let is_in_work = self.visits.last().is_some_and(|&(flown, _)| flown == self.flown.len());
        self.ready <= now || is_in_work || self.ready > self.landed + self.turn
    }

    /// How much later than `landing` it lands in each scenario.
    fn late_minutes(&self, earlier: &Earlier, landing: Minute) -> Vec<i32> {
        let landed = |delay: &i32| {
            opens(earlier.case, self.airport, self.flying_until + *delay, Minute::NEVER)
        };
        match self.unknown_delays {
            [] => vec![lateness(self.landed - landing)],
            delays => delays.iter().map(|delay| lateness(landed(delay) - landing)).collect(),
        }
    }

    /// At its expected time, and no sooner than `counted_from`. Work that it waits for keeps its arrival if it can
    /// still be done when due. Returns what then keeps the aircraft on the ground until it is ready.
    pub(super) fn place(
        &self,
        aircraft: &mut Aircraft,
        earlier: &Earlier,
        counted_from: Minute,
    ) -> Option<Outage> {
        let (now, ready) = (earlier.now, self.ready.max(earlier.now));
        self.airport.clone_into(&mut aircraft.airport);
        let in_time = self
            .waiting_work
            .iter()
            .filter(|visit| Some(ready + visit.planned_minutes()) <= visit.planned.due);
        if self.is_standing(now) {
            let available =
                in_time.map(|visit| visit.arrival()).fold(ready, Minute::min).max(counted_from);
            (aircraft.available, aircraft.turn_minutes) = (Some(available), 0);
            aircraft.late_minutes =
                Vec::from_iter((ready > available).then(|| lateness(ready - available)));
            let (tail, start, end) = (aircraft.tail.clone(), Some(available), Some(ready));
            return (ready > available.max(now)).then(|| Outage {
                tail,
                start,
                end,
                ..Outage::default()
            });
        } else if !self.flown.is_empty() {
            // An early landing does not bring its visit forward.
            let keeps_landing = !self.waiting_work.is_empty() && !self.is_diverted;
            let landing = if keeps_landing { self.landed.max(self.landing) } else { self.landed }
                .max(counted_from);
            (aircraft.available, aircraft.turn_minutes) = (Some(landing), self.turn);
            aircraft.late_minutes = self.late_minutes(earlier, landing);
        }
        None
    }

    /// The same where no flight may be held. Its time is as planned wherever it is needed by then, and it is late
    /// by the rest. `overdue` has, by airport, the first departure that is still to be made.
    pub(super) fn place_as_scheduled(
        &self,
        aircraft: &mut Aircraft,
        earlier: &Earlier,
        overdue: &HashMap<String, Minute>,
        counted_from: Minute,
    ) {
        let (now, ready) = (earlier.now, self.ready.max(earlier.now));
        self.airport.clone_into(&mut aircraft.airport);
        if self.is_standing(now) {
            let waited_for = overdue.get(&*airport_key(self.airport)).filter(|_| ready == now);
            let slots = earlier.case.slots.iter().filter(|slot| slot.tail == aircraft.tail);
            let starts = slots.filter_map(|slot| slot.start).filter(|&start| start >= now);
            let available = starts
                .chain(waited_for.copied())
                .fold(ready.min(self.needed), Minute::min)
                .max(counted_from);
            (aircraft.available, aircraft.turn_minutes) = (Some(available), 0);
            aircraft.late_minutes =
                Vec::from_iter((ready > available).then(|| lateness(ready - available)));
        } else if !self.flown.is_empty() {
            let landing = self.landing.max(counted_from);
            (aircraft.available, aircraft.turn_minutes) = (Some(landing), self.turn);
            aircraft.late_minutes = self.late_minutes(earlier, landing);
        }
    }
}
