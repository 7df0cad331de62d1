//! When a leg may fly, and how long it must wait for that.

use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

use super::{Problem, WEEK, constraint::Stand, leg::Leg};

#[doc(hidden)]
impl Problem {
    /// Whether any flight may wait.
    #[inline]
    pub fn may_hold(&self) -> bool {
        self.rules.longest_hold > 0
    }

    /// A flight at its stated time is exempt from curfews.
    #[inline]
    fn first_wait_for_airports(&self, leg: &Leg) -> i32 {
        let (closures, curfews) = (&self.rules.closures, &self.rules.curfews);
        let is_exempt = || leg.flight.is_some() && leg.held == 0 && self.shift(leg) == 0;
        let wait = |airport, time| {
            let curfew =
                if curfews.0.is_empty() || is_exempt() { 0 } else { curfews.wait(airport, time) };
            closures.wait(airport, time).max(curfew)
        };
        wait(leg.origin, leg.departure).max(wait(leg.destination, leg.arrival))
    }

    /// By about how many minutes `leg` is off any time at which it may fly.
    #[inline]
    pub(crate) fn minutes_amiss(&self, leg: &Leg) -> i32 {
        let of_flight = leg.flight.map(|flight| &self.flights[flight]).map_or(0, |flight| {
            (flight.not_before - leg.departure).max(leg.held - flight.longest_hold).max(-leg.held)
        });
        of_flight.max(self.first_wait_for_airports(leg)).min(MINUTES_PER_DAY)
    }

    /// `leg` at the first time that it may fly, if its aircraft is `ready`. A flight waits from its scheduled time,
    /// and a ferry from the time that it has. None if that is longer than it may.
    #[inline]
    pub(crate) fn soonest(&self, leg: Leg, ready: Minute) -> Option<Leg> {
        let flight = leg.flight.map(|flight| &self.flights[flight]);
        let (mut leg, earliest) =
            (leg.released(), flight.map_or(ready, |flight| flight.not_before.max(ready)));
        let latest = leg.departure.max(ready) + WEEK;
        let latest = flight.map_or(latest, |flight| leg.departure + flight.longest_hold);
        leg = leg.waiting((earliest - leg.departure).max(0));
        while leg.departure <= latest {
            match self.first_wait_for_airports(&leg) {
                0 => return Some(leg),
                minutes => leg = leg.waiting(minutes),
            }
        }
        None
    }

    /// The same after `inbound`, where it also waits out those of `stands` that it can. They are in order.
    #[inline]
    pub(crate) fn soonest_after(
        &self,
        inbound: &Leg,
        leg: Leg,
        ready: Minute,
        stands: &[Stand],
    ) -> Option<Leg> {
        let mut leg = self.soonest(leg, ready.max(inbound.ready))?;
        for stand in stands {
            // An outage may have begun before its tail is available.
            let is_there = stand.allows(leg.origin)
                && (inbound.arrival <= stand.from || inbound.departure == inbound.arrival);
            if stand.from < leg.arrival && leg.departure < stand.until && is_there {
                leg = self.soonest(leg, stand.until).unwrap_or(leg);
            }
        }
        Some(leg)
    }

    /// `ferry` at its time or up to a day before, if its airports are open at any of those.
    pub(crate) fn latest_ferry(&self, ferry: Leg) -> Option<Leg> {
        const STEP: usize = 5;
        let earlier = (0..MINUTES_PER_DAY).step_by(STEP).map(|minutes| ferry.moved(-minutes));
        earlier.into_iter().find(|ferry| self.first_wait_for_airports(ferry) == 0)
    }
}
