//! One aircraft from its start until now. What the actuals do not say went to plan, as far as it can have.

use tailpact_shared_model::{FaultKind, Faults, Minute, same_airport};

use super::{
    earlier::{Earlier, Fate, Leg},
    ground::{opens, turn},
    history::FlownLeg,
    progress::Visit,
};
use crate::{input, model::PRIMARY_DELAY};

/// Two times that are so many minutes apart or less may be the same one, rounded.
const TOLERANCE: i32 = 15;

pub(super) struct Timeline<'a> {
    pub(super) case: &'a input::Case,
    pub(super) aircraft: &'a input::Aircraft,
    pub(super) flown: Vec<FlownLeg>,
    /// Those that have begun, each with how many flights come before it.
    pub(super) visits: Vec<(usize, input::EarlierVisit)>,
    pub(super) airport: &'a str,
    /// Its last landing as planned and in fact, and the turn after that.
    pub(super) landing: Minute,
    pub(super) landed: Minute,
    pub(super) turn: i32,
    pub(super) is_diverted: bool,
    /// That landing waits for its airport to open.
    pub(super) meets_closure: bool,
    /// When that flight would land with no delay of its own and no closure.
    pub(super) flying_until: Minute,
    /// The primary delays of that flight, if it is in the air and nothing is known of it.
    pub(super) unknown_delays: &'a [i32],
    /// When it can leave.
    pub(super) ready: Minute,
    /// The first time from which the earlier plan still needs it where it is.
    pub(super) needed: Minute,
    /// The visits of its present ground time that have not begun.
    pub(super) waiting_work: Vec<Visit>,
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
            case: earlier.case,
            aircraft,
            flown: Vec::new(),
            visits: Vec::new(),
            airport: &aircraft.airport,
            landing,
            landed,
            turn: aircraft.turn_minutes,
            unknown_delays: &[],
            is_diverted: false,
            meets_closure: false,
            flying_until: landed,
            waiting_work: Vec::new(),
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
                .unwrap_or(earlier.legs[at].planned_departure())
        });
        timeline.stand(earlier);
        let mut waits = false;
        for &at in &assigned {
            let is_there = same_airport(timeline.airport, &earlier.legs[at].flight.origin);
            timeline.judge_times(at, &assigned, earlier, faults);
            let leg = &earlier.legs[at];
            if is_there && !waits {
                timeline.wait_out(leg, earlier);
            }
            let fate = match leg.expected_departure(now) {
                Some(time) if time < now => Fate::Left,
                Some(_) => Fate::Coming,
                _ if waits || leg.planned_departure() >= now => Fate::Coming,
                _ if !is_there || timeline.outage_for(leg, earlier.case).is_some() => {
                    Fate::Stranded
                }
                _ if timeline.first_chance(leg, earlier) < now
                    && timeline.needed == Minute::NEVER =>
                {
                    Fate::Left
                }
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
        timeline.add_reported_visits(earlier);
        timeline.expect(&assigned, earlier);
        timeline
    }

    /// A time that has passed is actual, unless the flight cannot have left then: it is an old expectation.
    fn judge_times(
        &self,
        at: usize,
        assigned: &[usize],
        earlier: &mut Earlier,
        faults: &mut Faults,
    ) {
        let (leg, now) = (&earlier.legs[at], earlier.now);
        let Some((time, (row, _))) =
            leg.expected_departure(now).filter(|&time| time < now).zip(leg.actual)
        else {
            return;
        };
        let (name, origin) = (&leg.flight.flight, &leg.flight.origin);
        let has_landed =
            leg.stated_tail().is_some() && leg.times[1].is_some_and(|time| time <= now);
        let is_certain = has_landed || leg.diversion().is_some();
        let is_outdated = if same_airport(self.airport, origin) {
            let comes_first = |&other: &usize| {
                let other = &earlier.legs[other];
                other.fate == Fate::Unassigned
                    && other.planned_departure() < leg.planned_departure()
            };
            let is_closed = [(origin, time), (&leg.flight.destination, time + leg.block())]
                .iter()
                .any(|&(airport, time)| opens(earlier.case, airport, time, time) > time);
            let is_held_up = time + TOLERANCE < self.ready
                || is_closed
                || self.needed < Minute::NEVER
                || assigned.iter().any(comes_first);
            leg.held > 0 && time + TOLERANCE < leg.planned_departure() && is_held_up && !is_certain
        } else if is_certain {
            return earlier.unexplained.push(name.clone());
        } else if leg.stated_tail().is_some_and(|tail| tail != leg.planned_tail)
            && !leg.planned_tail.is_empty()
        {
            let message = format!(
                "{name:?} left {origin:?}, but {:?} was at {:?}; say who flew it, or add the flight that took that tail there",
                self.aircraft.tail, self.airport
            );
            return faults.add(FaultKind::Conflict, format_args!("actuals[{row}].tail"), message);
        } else {
            true
        };
        if is_outdated {
            earlier.outdated.push(name.clone());
            earlier.legs[at].times = [None; 2];
        }
    }

    /// When `leg` leaves if nothing is known of it. A flight that can see a closure ahead waits on the ground.
    fn first_chance(&self, leg: &Leg, earlier: &Earlier) -> Minute {
        let (case, flight, mut time) =
            (earlier.case, leg.flight, leg.planned_departure().max(self.ready));
        loop {
            let leaves = opens(case, &flight.origin, time, Minute::NEVER);
            let later =
                opens(case, &flight.destination, leaves + leg.block(), leaves) - leg.block();
            if std::mem::replace(&mut time, later) == later {
                return time;
            }
        }
    }

    /// The row and the end of one that keeps `leg` from leaving.
    fn outage_for(&self, leg: &Leg, case: &input::Case) -> Option<(usize, Minute)> {
        let time = Some(leg.planned_departure().max(self.ready));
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
                None if end <= earlier.now && end - leg.departure <= earlier.longest_overdue() => {}
                _ => return,
            }
            self.ready = end;
            self.waited_out.push(row);
        }
    }

    fn fly(&mut self, leg: &Leg<'a>, earlier: &Earlier) {
        let (flight, block, diversion) = (leg.flight, leg.block(), leg.diversion());
        let mut departure =
            leg.expected_departure(earlier.now).unwrap_or_else(|| self.first_chance(leg, earlier));
        // An arrival alone does not say that it left before its aircraft was ready.
        if let [None, Some(arrival)] = leg.times
            && self.ready < arrival.min(earlier.now)
        {
            departure = departure.max(self.ready);
        }
        self.is_diverted = diversion.is_some();
        self.waiting_work.clear();
        (self.airport, self.landing, self.needed) =
            (diversion.unwrap_or(&flight.destination), leg.arrival + leg.held, Minute::NEVER);
        let expected = leg.expected_arrival().unwrap_or(departure + block);
        self.landed = expected;
        if leg.times[1].is_none_or(|time| time > earlier.now) {
            self.landed = opens(earlier.case, self.airport, self.landed, Minute::NEVER);
        }
        self.meets_closure = self.landed > expected;
        self.flying_until = departure + block;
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
        let after = self.flown.last().map_or(String::new(), |leg| leg.flight.clone());
        let (case, now, handover) = (earlier.case, earlier.now, earlier.handover);
        earlier.visits.retain(|visit| {
            let given = &visit.planned;
            if given.tail != self.aircraft.tail
                || given.after != after
                || !same_airport(&given.station, self.airport)
                || visit.was_not_done()
            {
                return true;
            }
            let assumed =
                visit.planned_start().max(self.landed + given.start.map_or(0, |_| handover));
            let Some(past) = visit.as_begun(case, assumed, now) else {
                self.needed = self.needed.min(visit.arrival());
                self.waiting_work.push(visit.clone());
                return true;
            };
            self.ready = self.ready.max(past.end.unwrap_or_default());
            self.visits.push((self.flown.len(), past));
            false
        });
    }

    /// Takes the work that is known to have begun, though the earlier plan had it elsewhere or not at all.
    fn add_reported_visits(&mut self, earlier: &mut Earlier) {
        let (case, now, aircraft) = (earlier.case, earlier.now, self.aircraft);
        let is_reported =
            |visit: &mut Visit| visit.planned.tail == aircraft.tail && visit.is_reported(now);
        for visit in earlier.visits.extract_if(.., is_reported) {
            let Some(mut past) = visit.as_begun(case, visit.planned_start(), now) else { continue };
            let flown = self.flown.partition_point(|leg| Some(leg.departure) < past.start);
            let last = self.flown[..flown].last();
            past.after = last.map_or(String::new(), |leg| leg.flight.clone());
            past.station.clone_from(last.map_or(&aircraft.airport, |leg| &leg.destination));
            if flown == self.flown.len() {
                self.ready = self.ready.max(past.end.unwrap_or_default());
            }
            self.visits.push((flown, past));
        }
        self.visits.sort_by_key(|(flown, visit)| (*flown, visit.arrival));
    }

    /// Settles what the expected times of its coming flights mean for any tail that flies them.
    fn expect(&self, assigned: &[usize], earlier: &mut Earlier) {
        let (mut landed, mut ready) = (self.landed, self.ready.max(earlier.now));
        for &at in assigned {
            let leg = &mut earlier.legs[at];
            if leg.fate == Fate::Left {
                continue;
            }
            let inherited = (ready - leg.departure).max(0);
            let late = leg.expected_arrival().map(|time| time - leg.arrival);
            // A time that only follows from this aircraft's lateness holds no other.
            let follows = |time: Minute| {
                inherited > 0 && ready > earlier.now && landed < time && time <= ready + TOLERANCE
            };
            let departure = leg.times[0].or(leg.times[1].map(|arrival| arrival - leg.block()));
            leg.not_before = departure
                .filter(|&time| earlier.may_hold && time > leg.departure && !follows(time));
            let explained = leg.not_before.map_or(inherited, |time| time - leg.departure);
            leg.known_delay = late.map(|late| {
                (late - explained)
                    .max(late.min(0))
                    .clamp(*PRIMARY_DELAY.start(), *PRIMARY_DELAY.end())
            });
            landed = leg.arrival + late.unwrap_or(inherited);
            ready = landed + turn(earlier.case, &self.aircraft.fleet, &leg.flight.destination);
        }
    }
}
