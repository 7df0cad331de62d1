//! The same problem with some levers pulled. Everything else sees ferries and other fleets as ordinary flights.

use std::{borrow::Cow, collections::HashSet, sync::Arc};

use tailpact_shared_model::Minute;

use crate::{
    problem::{
        AirportId, Broken, FleetId, Flight, Kind, Landing, Problem, Retiming, Series, Transfer,
    },
    rows::Rows,
};

#[derive(Clone, Default)]
pub struct Amendments {
    pub ferries: Vec<Ferry>,
    /// Flights, by id, with the other fleet that flies them.
    pub fleets: Vec<(usize, FleetId)>,
    pub waived: Vec<(usize, Waiver)>,
}

#[derive(Clone, Copy)]
pub struct Ferry {
    pub fleet: FleetId,
    pub origin: AirportId,
    pub destination: AirportId,
    pub departure: Minute,
    pub arrival: Minute,
}

/// What an aircraft does without.
#[derive(Clone, Copy, PartialEq)]
pub enum Waiver {
    /// The one that starts then.
    Slot(Minute),
    Reserve,
}

#[doc(hidden)]
impl Problem {
    /// Its flights are numbered anew, and count as stated. No flight here may be moved or amended yet.
    pub fn amended(&self, amendments: &Amendments) -> Cow<'_, Self> {
        let Amendments { ferries, fleets, waived } = amendments;
        if ferries.is_empty() && fleets.is_empty() && waived.is_empty() {
            return Cow::Borrowed(self);
        }
        let (mut amended, count) = (self.clone(), self.flights.len());
        waived.iter().for_each(|&(aircraft, waiver)| amended.waive(aircraft, waiver));
        fleets.iter().for_each(|&(id, fleet)| self.give_to_fleet(&mut amended.flights[id], fleet));
        let mut names =
            HashSet::<String>::from_iter(self.flights.iter().map(|flight| flight.name.clone()));
        for (&ferry, id) in ferries.iter().zip(count..) {
            let [from, to] =
                [ferry.origin, ferry.destination].map(|airport| &self.airports[airport]);
            let mut name =
                format!("ferry-{from}-{to}-{}", ferry.departure.timestamp().strftime("%m%d-%H%M"));
            while !names.insert(name.clone()) {
                name.push('+');
            }
            if let Some(replan) = &mut amended.replan
                && let Some(&agreed) = replan.after_ferries.get(&name)
            {
                Arc::make_mut(replan).visits.insert(Landing::Of(id), agreed);
            }
            amended.flights.push(Flight { name, id, ..self.ferry_flight(ferry) });
        }
        amended.flights.sort_by(|a, b| (a.departure, &a.name).cmp(&(b.departure, &b.name)));
        amended.flights.iter_mut().enumerate().for_each(|(number, flight)| flight.stated = number);
        let numbers = amended.numbers_by_id();
        amended.delays = Rows::new(self.scenarios.count(), amended.stops());
        let starts = amended.flights.len()..amended.stops();
        for (stop, row) in numbers[..count].iter().copied().chain(starts).enumerate() {
            amended.delays.start_with(row, self.delays.row(stop));
        }
        for constraint in amended.rules.tails.iter_mut().flat_map(|tail| &mut tail.constraints) {
            if let Kind::Fly(flight) = &mut constraint.kind {
                *flight = numbers[*flight];
            }
        }
        amended.retiming = self
            .retiming
            .as_ref()
            .map(|own| Arc::new(renumbered(own, &numbers, amended.horizon())));
        Cow::Owned(amended)
    }

    pub(crate) fn numbers_by_id(&self) -> Vec<usize> {
        let mut numbers = vec![0; self.flights.len()];
        self.flights.iter().enumerate().for_each(|(number, flight)| numbers[flight.id] = number);
        numbers
    }

    /// The slots and reserves of `aircraft` that have a price, with that price.
    pub(crate) fn waivers(&self, aircraft: usize) -> impl Iterator<Item = (Waiver, f64)> {
        let rules = &self.rules.tails[aircraft];
        let slots = rules
            .constraints
            .iter()
            .filter_map(|own| Some((Waiver::Slot(own.kind.stand()?.from), own.break_cost?)));
        slots.chain(rules.reserve.iter().filter_map(|own| Some((Waiver::Reserve, own.break_cost?))))
    }

    pub(crate) fn waive(&mut self, aircraft: usize, waiver: Waiver) {
        let rules = &mut self.rules.tails[aircraft];
        let waived = match waiver {
            Waiver::Reserve => {
                rules.reserve.take().map(|own| ("end_counters", own.words, own.break_cost))
            }
            Waiver::Slot(start) => {
                let at = rules.constraints.iter().position(|own| {
                    own.break_cost.is_some()
                        && own.kind.stand().is_some_and(|slot| slot.from == start)
                });
                at.map(|at| rules.remove(at)).map(|own| (own.rule, own.words, own.break_cost))
            }
        };
        self.waived.extend(waived.map(|(rule, words, cost)| Broken {
            aircraft,
            rule,
            words,
            cost: cost.unwrap_or(0.0),
        }));
    }

    /// The least ground time, where the case has levers.
    pub(crate) fn turn_at(&self, fleet: FleetId, airport: AirportId) -> i32 {
        self.levers.as_ref().map_or(0, |levers| levers.turns[self.node(fleet, airport)])
    }

    pub(crate) fn ferry_minutes(&self, from: AirportId, to: AirportId) -> Option<i32> {
        self.levers.as_ref()?.ferry.as_ref()?.minutes[from][to]
    }

    pub(crate) fn give_to_fleet(&self, flight: &mut Flight, fleet: FleetId) {
        let node = |node: usize, airport: AirportId| {
            if self.is_private(node) { node } else { self.node(fleet, airport) }
        };
        (flight.from, flight.to) =
            (node(flight.from, flight.origin), node(flight.to, flight.destination));
        (flight.fleet, flight.turn) = (fleet, self.turn_at(fleet, flight.destination));
    }

    /// With no name and no number yet.
    pub(crate) fn ferry_flight(&self, ferry: Ferry) -> Flight {
        let Ferry { fleet, origin, destination, departure, arrival } = ferry;
        Flight {
            name: String::new(),
            origin,
            destination,
            departure,
            arrival,
            fleet,
            shift: 0,
            stated: 0,
            id: usize::MAX,
            current: None,
            fixed: false,
            owner: None,
            turn: self.turn_at(fleet, destination),
            from: self.node(fleet, origin),
            to: self.node(fleet, destination),
        }
    }
}

/// `numbers` are by id. A ferry keeps its time.
fn renumbered(old: &Retiming, numbers: &[usize], (first, last): (Minute, Minute)) -> Retiming {
    let of_flights = old.series.iter().map(|own| Series {
        flights: own.flights.iter().map(|&id| numbers[id]).collect(),
        shifts: own.shifts.clone(),
    });
    let of_ferries = numbers[old.series_of.len()..]
        .iter()
        .map(|&number| Series { flights: vec![number], shifts: [0].into() });
    let (series, mut series_of) =
        (Vec::from_iter(of_flights.chain(of_ferries)), vec![0; numbers.len()]);
    for (at, own) in series.iter().enumerate() {
        own.flights.iter().for_each(|&flight| series_of[flight] = at);
    }
    let transfer = |own: &Transfer| Transfer {
        inbound: numbers[own.inbound],
        outbound: numbers[own.outbound],
        ..*own
    };
    Retiming {
        series,
        series_of,
        transfers: old.transfers.iter().map(transfer).collect(),
        horizon: (first.min(old.horizon.0), last.max(old.horizon.1)),
        ..*old
    }
}
