//! The same problem at other times. Flights are numbered by departure, so they change their numbers too.

use std::{
    borrow::Cow,
    collections::{BTreeMap, HashSet},
};

use crate::{
    activity::Activity,
    problem::{Flight, Kind, Limits, Problem},
    rotation::Routing,
};

#[doc(hidden)]
impl Problem {
    /// `shifts` are from the stated times, by stated number. Where there are none, no flight is moved.
    pub fn retimed(&self, shifts: &[i32]) -> Cow<'_, Self> {
        let wanted = |flight: &Flight| shifts.get(flight.stated).copied().unwrap_or(0);
        if self.retiming.is_none()
            || self.flights.iter().all(|flight| flight.shift == wanted(flight))
        {
            return Cow::Borrowed(self);
        }
        let mut moved = self.clone();
        moved.flights.iter_mut().for_each(|flight| flight.move_by(wanted(flight) - flight.shift));
        moved.flights.sort_by(|a, b| (a.departure, &a.name).cmp(&(b.departure, &b.name)));
        let numbers = moved.numbers();
        for (old, flight) in self.flights.iter().enumerate() {
            moved.delays.row_mut(numbers[flight.stated]).copy_from_slice(self.delays.row(old));
        }
        for constraint in moved.rules.tails.iter_mut().flat_map(|tail| &mut tail.constraints) {
            if let Kind::Fly(flight) = &mut constraint.kind {
                *flight = numbers[self.flights[*flight].stated];
            }
        }
        Cow::Owned(moved)
    }

    /// As `retimed` takes them.
    pub fn shifts(&self) -> Vec<i32> {
        match self.minutes_moved() {
            0 => Vec::new(),
            _ => self.numbers().into_iter().map(|flight| self.flights[flight].shift).collect(),
        }
    }

    /// Those of the flights that are moved, by name.
    pub fn named_shifts(&self) -> BTreeMap<String, i32> {
        self.flights
            .iter()
            .filter(|flight| flight.shift != 0)
            .map(|flight| (flight.name.clone(), flight.shift))
            .collect()
    }

    /// The shifts of the flights that are `named`, or the rules that those break. No flight here is moved yet.
    pub(crate) fn allowed_shifts(
        &self,
        named: &BTreeMap<String, i32>,
    ) -> Result<Vec<i32>, Vec<String>> {
        let shifts = Vec::from_iter(
            self.flights.iter().map(|flight| named.get(&flight.name).copied().unwrap_or(0)),
        );
        let known = HashSet::<&String>::from_iter(self.flights.iter().map(|flight| &flight.name));
        let mut breaches = Vec::from_iter(
            named
                .keys()
                .filter(|name| !known.contains(name))
                .map(|name| format!("flight {name:?} is unknown")),
        );
        for (number, flight) in self.flights.iter().enumerate() {
            let (shift, series) = (
                shifts[number],
                self.retiming.as_ref().map(|own| &own.series[own.series_of[number]]),
            );
            if !series.map_or(shift == 0, |series| series.shifts.contains(&shift)) {
                breaches.push(format!("flight {:?} may not move by {shift} minutes", flight.name));
            } else if series.is_some_and(|series| shifts[series.flights[0]] != shift) {
                breaches
                    .push(format!("flight {:?} does not move as on its first day", flight.name));
            }
        }
        if let Some(retiming) = self.retiming.as_ref().filter(|_| breaches.is_empty()) {
            for transfer in &retiming.transfers {
                let [first, second] =
                    [transfer.inbound, transfer.outbound].map(|flight| &self.flights[flight]);
                if second.departure + shifts[transfer.outbound]
                    < first.arrival + shifts[transfer.inbound] + transfer.minutes
                {
                    breaches.push(format!(
                        "the transfer from {:?} to {:?} is too short",
                        first.name, second.name
                    ));
                }
            }
            let minutes: i64 = shifts.iter().map(|shift| i64::from(shift.abs())).sum();
            breaches.extend(
                retiming
                    .budget
                    .filter(|&most| minutes > most)
                    .map(|most| format!("{minutes} minutes are moved, and the budget is {most}")),
            );
        }
        if breaches.is_empty() { Ok(shifts) } else { Err(breaches) }
    }

    /// For each stated number, the flight's number here.
    pub fn numbers(&self) -> Vec<usize> {
        let mut numbers = vec![0; self.flights.len()];
        self.flights
            .iter()
            .enumerate()
            .for_each(|(number, flight)| numbers[flight.stated] = number);
        numbers
    }

    /// As if every turn could do with so many `minutes` less. What is planned so may come true once flights move.
    pub(super) fn with_shorter_turns(mut self, minutes: i32) -> Self {
        // No flight may follow one that leaves after it.
        self.flights.iter_mut().for_each(|flight| {
            flight.turn = (flight.turn - minutes).max(flight.departure + 1 - flight.arrival)
        });
        self.aircraft
            .iter_mut()
            .for_each(|aircraft| aircraft.available = aircraft.available - minutes);
        self
    }

    /// The same for every check, whose days last so much longer too.
    pub(super) fn with_shorter_checks(mut self, minutes: i32) -> Self {
        let ease = |standard: &mut i32, shortest: &mut i32, limits: &mut Limits| {
            [*standard, *shortest] = [*standard, *shortest].map(|own| (own - minutes).max(1));
            limits.age = (limits.age + minutes).min(Limits::FAR);
        };
        for own in &mut self.check.fleets {
            ease(&mut own.standard_minutes, &mut own.shortest_minutes, &mut own.limits);
        }
        for own in self.rules.tails.iter_mut().flat_map(|tail| &mut tail.programme.items) {
            ease(&mut own.standard_minutes, &mut own.shortest_minutes, &mut own.limits);
        }
        self
    }
}

impl Flight {
    pub(super) fn move_by(&mut self, minutes: i32) {
        (self.departure, self.arrival) = (self.departure + minutes, self.arrival + minutes);
        self.shift += minutes;
    }
}

impl Routing {
    /// The same rotations of the problem `from`, as the problem `to` numbers their flights.
    pub fn renumbered(&self, from: &Problem, to: &Problem) -> Self {
        let (mut routing, numbers) = (self.clone(), to.numbers());
        for activity in routing.0.iter_mut().flat_map(|rotation| &mut rotation.0) {
            if let Activity::Flight(flight) = activity {
                *flight = numbers[from.flights[*flight].stated];
            }
        }
        routing
    }
}
