//! One aircraft from its start until now. What the actuals do not say went to plan, as far as it can have.

use std::collections::HashMap;

use tailpact_shared_model::{FaultKind, Faults, Minute, airport_key, name_key, same_airport};

use super::{
    earlier::{Earlier, Fate, LONGEST_OVERDUE, Leg},
    history::FlownLeg,
};
use crate::{input, model::PRIMARY_DELAY};

pub(super) struct Timeline<'a> {
    pub(super) aircraft: &'a input::Aircraft,
    pub(super) flown: Vec<FlownLeg>,
    /// Those that have begun, each with how many flights come before it.
    pub(super) visits: Vec<(usize, input::EarlierVisit)>,
    pub(super) airport: &'a str,
    /// Its last landing as planned and in fact, and the turn after that.
    landing: Minute,
    landed: Minute,
    turn: i32,
    /// The primary delays of that flight, if it is in the air and nothing is known of it.
    unknown_delays: &'a [i32],
    /// When it can leave.
    ready: Minute,
    /// The first time from which the earlier plan still needs it where it is.
    needed: Minute,
    /// The rows of the outages that its next flight waits for.
    pub(super) waited_out: Vec<usize>,
}

impl<'a> Timeline<'a> {
    /// Settles the fate of the aircraft's flights and visits.
    pub(super) fn follow(
        aircraft: &'a input::Aircraft,
        earlier: &mut Earlier<'a>,
        faults: &mut Faults,
    ) -> Self {
        let (landing, now) = (aircraft.available.unwrap_or_default(), earlier.now);
        let landed = landing + aircraft.late_minutes.iter().copied().min().unwrap_or(0);
        let mut timeline = Self {
            aircraft,
            flown: Vec::new(),
            visits: Vec::new(),
            airport: &aircraft.airport,
            landing,
            landed,
            turn: aircraft.turn_minutes,
            unknown_delays: &[],
            ready: landed + aircraft.turn_minutes,
            needed: Minute::NEVER,
            waited_out: Vec::new(),
        };
        let mut assigned = Vec::from_iter((0..earlier.legs.len()).filter(|&at| {
            earlier.legs[at].tail() == aircraft.tail && earlier.legs[at].fate != Fate::Cancelled
        }));
        assigned.sort_by_key(|&at| {
            earlier.legs[at]
                .expected_departure(now)
                .filter(|&time| time < now)
                .unwrap_or(earlier.legs[at].departure)
        });
        timeline.stand(earlier);
        let mut waits = false;
        for &at in &assigned {
            let leg = &earlier.legs[at];
            let (is_there, departure) =
                (same_airport(timeline.airport, &leg.flight.origin), leg.expected_departure(now));
            if is_there && !waits {
                timeline.wait_out(leg, earlier);
            }
            let fate = match (departure, leg.actual) {
                (Some(time), Some((row, _))) if time < now && !is_there => {
                    let (name, origin) = (&leg.flight.flight, &leg.flight.origin);
                    let message = format!(
                        "{name:?} left {origin:?}, but {:?} was at {:?}; say who flew it, or how that tail got there",
                        aircraft.tail, timeline.airport
                    );
                    faults.add(FaultKind::Conflict, format_args!("actuals[{row}].tail"), message);
                    Fate::Left
                }
                (Some(time), _) if time < now => Fate::Left,
                (Some(_), _) => Fate::Coming,
                _ if waits || leg.departure >= now => Fate::Coming,
                _ if !is_there || timeline.outage_for(leg, earlier.case).is_some() => {
                    Fate::Stranded
                }
                _ if timeline.ready < now && timeline.needed == Minute::NEVER => Fate::Left,
                _ => Fate::Coming,
            };
            if fate == Fate::Left {
                timeline.fly(leg, earlier);
                timeline.stand(earlier);
                waits = false;
            } else if fate == Fate::Coming && !waits && is_there {
                (timeline.needed, waits) = (timeline.needed.min(leg.departure), true);
            }
            earlier.legs[at].fate = fate;
        }
        timeline.expect(&assigned, earlier);
        timeline
    }

    /// The row and the end of one that keeps `leg` from leaving.
    fn outage_for(&self, leg: &Leg, case: &input::Case) -> Option<(usize, Minute)> {
        let time = Some(leg.departure.max(self.ready));
        let mut binding =
            case.outages.iter().enumerate().filter(|(_, outage)| {
                outage.tail == self.aircraft.tail && outage.break_cost.is_none()
            });
        binding
            .find(|(_, outage)| outage.start <= time && time < outage.end)
            .and_then(|(row, outage)| Some((row, outage.end?)))
    }

    /// An outage only delays its next flight if that is expected to leave after it, or if it is over and was short.
    fn wait_out(&mut self, leg: &Leg, earlier: &Earlier) {
        while let Some((row, end)) = self.outage_for(leg, earlier.case) {
            match leg.expected_departure(earlier.now) {
                Some(departure) if departure >= end => {}
                None if end <= earlier.now && end - leg.departure <= LONGEST_OVERDUE => {}
                _ => return,
            }
            self.ready = end;
            self.waited_out.push(row);
        }
    }

    fn fly(&mut self, leg: &Leg<'a>, earlier: &Earlier) {
        let (flight, block) = (leg.flight, leg.arrival - leg.departure);
        let departure =
            leg.expected_departure(earlier.now).unwrap_or(leg.departure.max(self.ready));
        let diversion = leg
            .actual
            .map(|(_, actual)| actual.diverted_to.as_str())
            .filter(|airport| !airport.is_empty());
        (self.airport, self.landing, self.needed) =
            (diversion.unwrap_or(&flight.destination), leg.arrival, Minute::NEVER);
        self.landed = leg.expected_arrival().unwrap_or(departure + block);
        self.unknown_delays = if leg.expected_arrival().is_none() && self.landed > earlier.now {
            leg.delays
        } else {
            &[]
        };
        self.turn = turn(earlier.case, &self.aircraft.fleet, self.airport);
        self.ready = self.landed + self.turn;
        self.flown.push(FlownLeg {
            flight: flight.flight.clone(),
            origin: flight.origin.clone(),
            destination: self.airport.to_owned(),
            departure,
            arrival: self.landed,
            is_ferry: leg.is_ferry,
            counted_minutes: diversion.map_or(block, |_| self.landed - departure),
        });
    }

    /// Takes the visits of its present ground time that have begun by now.
    fn stand(&mut self, earlier: &mut Earlier) {
        let after = self.flown.last().map_or("", |leg| &leg.flight);
        let (tail, airport) = (&self.aircraft.tail, self.airport);
        earlier.visits.retain(|given| {
            if given.tail != *tail || given.after != after || !same_airport(&given.station, airport)
            {
                return true;
            }
            let [arrival, due] = [given.arrival, given.due].map(Option::unwrap_or_default);
            let planned = given.start.unwrap_or(arrival);
            let start = planned.max(self.landed + given.start.map_or(0, |_| earlier.handover));
            if start >= earlier.now {
                self.needed = self.needed.min(arrival);
                return true;
            }
            let end = start + (given.end.unwrap_or(due) - planned).max(0);
            self.ready = self.ready.max(end);
            let past = input::EarlierVisit { start: Some(start), end: Some(end), ..given.clone() };
            self.visits.push((self.flown.len(), past));
            false
        });
    }

    /// An expected time holds what the flight would inherit from this tail. Only the rest is its own.
    fn expect(&self, assigned: &[usize], earlier: &mut Earlier) {
        let mut ready = self.ready.max(earlier.now);
        for &at in assigned {
            let leg = &mut earlier.legs[at];
            if leg.fate != Fate::Left {
                let inherited = (ready - leg.departure).max(0);
                let late = leg.expected_arrival().map(|time| time - leg.arrival);
                leg.known_delay = late.map(|late| {
                    (late - inherited)
                        .max(late.min(0))
                        .clamp(*PRIMARY_DELAY.start(), *PRIMARY_DELAY.end())
                });
                ready = leg.arrival
                    + late.unwrap_or(inherited)
                    + turn(earlier.case, &self.aircraft.fleet, &leg.flight.destination);
            }
        }
    }

    /// Where and when the next plan finds it. Its time is as planned wherever it is needed by then, and it is late
    /// by the rest. `overdue` has, by airport, the first departure that is still to be made.
    pub(super) fn place(
        &self,
        aircraft: &mut input::Aircraft,
        earlier: &Earlier,
        overdue: &HashMap<String, Minute>,
        counted_from: Minute,
    ) {
        let (now, is_in_work) =
            (earlier.now, self.visits.last().is_some_and(|&(flown, _)| flown == self.flown.len()));
        let lateness = |minutes: i32| minutes.clamp(0, *PRIMARY_DELAY.end());
        self.airport.clone_into(&mut aircraft.airport);
        if self.ready <= now || is_in_work || self.ready > self.landed + self.turn {
            let ready = self.ready.max(now);
            let waited_for = overdue.get(&*airport_key(self.airport)).filter(|_| ready == now);
            let slots = earlier
                .case
                .slots
                .iter()
                .filter(|slot| slot.tail == aircraft.tail)
                .filter_map(|slot| slot.start)
                .filter(|&start| start >= now);
            let available = slots
                .chain(waited_for.copied())
                .fold(ready.min(self.needed), Minute::min)
                .max(counted_from);
            (aircraft.available, aircraft.turn_minutes) = (Some(available), 0);
            aircraft.late_minutes =
                Vec::from_iter((ready > available).then(|| lateness(ready - available)));
        } else if !self.flown.is_empty() {
            let (landing, late) =
                (self.landing.max(counted_from), self.landed - self.landing.max(counted_from));
            (aircraft.available, aircraft.turn_minutes) = (Some(landing), self.turn);
            aircraft.late_minutes = match self.unknown_delays {
                [] => vec![lateness(late)],
                delays => delays.iter().map(|delay| lateness(late + delay)).collect(),
            };
        }
    }
}

fn turn(case: &input::Case, fleet: &str, airport: &str) -> i32 {
    let settings = &case.settings;
    let stated = |airport: &str, fleet: &str| {
        settings
            .turns
            .iter()
            .find(|turn| {
                same_airport(&turn.airport, airport) && name_key(&turn.fleet) == name_key(fleet)
            })?
            .minutes
    };
    stated(airport, fleet)
        .or(stated(airport, "").max(stated("", fleet)))
        .or(settings.turn_minutes)
        .unwrap_or(0)
}
