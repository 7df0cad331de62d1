//! What it takes for one aircraft to fly some flights: its fleet on each, and a ferry wherever it is not at hand.

use tailpact_shared_model::Minute;

use crate::{
    amendments::Ferry,
    problem::{AirportId, Constraint, Flight, Problem, Stand},
};

/// Which of the ways to do it.
#[derive(Clone, Copy, Default)]
pub(super) struct Way {
    /// A bit for each ferry, the first lowest: it leaves as early as it can, and not as late.
    pub(super) early: u32,
    /// A bit for each of the tail's soft stands: it is ferried there if need be.
    pub(super) honoured: u32,
}

/// Where an aircraft stands, and from when it can leave.
#[derive(Clone, Copy)]
struct Position {
    airport: AirportId,
    ready: Minute,
    /// The end of the last stand that it is there for.
    held: Minute,
    /// Of a kept connection that it is in.
    private: Option<usize>,
}

pub(super) struct Itinerary<'a> {
    problem: &'a Problem,
    /// For each aircraft, by time. A soft one has its number among those that name an airport.
    stands: Vec<Vec<(Stand, Option<u32>)>>,
    /// They have no names.
    pub(super) legs: Vec<Flight>,
    pub(super) ferries: Vec<Ferry>,
}

impl<'a> Itinerary<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let of = |aircraft: usize| {
            let wished =
                problem.levers.iter().flat_map(|levers| &levers.tails[aircraft].preferences);
            let mut soft = 0..u32::BITS;
            let stand = |own: &Constraint| match (own.kind.stand()?, own.break_cost) {
                (stand, None) => Some((stand, None)),
                (stand, Some(_)) => stand.airport.and_then(|_| Some((stand, Some(soft.next()?)))),
            };
            let mut all = Vec::from_iter(
                problem.rules.tails[aircraft].constraints.iter().chain(wished).filter_map(stand),
            );
            all.sort_by_key(|own| own.0.from);
            all
        };
        Self {
            problem,
            stands: (0..problem.aircraft.len()).map(of).collect(),
            legs: Vec::new(),
            ferries: Vec::new(),
        }
    }

    pub(super) fn soft_stands(&self, aircraft: usize) -> usize {
        self.stands[aircraft].iter().filter(|own| own.1.is_some()).count()
    }

    /// None if it cannot be flown. Rules on the tail are left for others to judge, but for its fixed flights.
    pub(super) fn lay_out(&mut self, aircraft: usize, flights: &[usize], way: Way) -> Option<()> {
        let (problem, start) = (self.problem, self.problem.stop(self.problem.first_stop(aircraft)));
        let mut at = Position {
            airport: start.airport,
            ready: start.ready,
            held: start.ready,
            private: None,
        };
        self.legs.clear();
        self.ferries.clear();
        let mut passed = 0;
        for flight in flights.iter().map(|&flight| Some(&problem.flights[flight])).chain([None]) {
            let next = flight.map_or(Minute::NEVER, |flight| flight.departure);
            while let Some(&(stand, soft)) =
                self.stands[aircraft].get(passed).filter(|own| own.0.from <= next)
            {
                passed += 1;
                let is_honoured = soft.is_none_or(|bit| way.honoured >> bit & 1 == 1);
                let Some(airport) = stand.airport.filter(|_| is_honoured) else { continue };
                if airport != at.airport {
                    at = self.ferry(aircraft, at, (airport, stand.from), way).unwrap_or(at);
                }
                if airport == at.airport {
                    at.held = at.held.max(stand.until);
                }
            }
            let Some(flight) = flight else { break };
            if at.private != problem.is_private(flight.from).then_some(flight.from)
                || flight.owner.is_some_and(|owner| owner != aircraft)
            {
                return None;
            }
            problem.levers.as_ref()?.fleet_cost(flight, start.fleet)?;
            if at.airport != flight.origin {
                at = self.ferry(
                    aircraft,
                    at,
                    (flight.origin, next - problem.turn_at(start.fleet, flight.origin)),
                    way,
                )?;
            }
            if at.ready > next {
                return None;
            }
            let leg = self.legs.push_mut(Flight { name: String::new(), ..*flight });
            problem.give_to_fleet(leg, start.fleet);
            at = Position {
                airport: leg.destination,
                ready: leg.ready(),
                held: leg.arrival,
                private: problem.is_private(leg.to).then_some(leg.to),
            };
        }
        at.private.is_none().then_some(())
    }

    /// Adds one that lands at `destination` by then, and keeps clear of the tail's stands.
    fn ferry(
        &mut self,
        aircraft: usize,
        at: Position,
        (destination, by): (AirportId, Minute),
        way: Way,
    ) -> Option<Position> {
        let problem = self.problem;
        let minutes =
            problem.ferry_minutes(at.airport, destination).filter(|_| at.private.is_none())?;
        let now = problem.replan.as_ref().and_then(|own| own.now).unwrap_or_default();
        let soonest = at.ready.max(at.held).max(now);
        let early = by == Minute::NEVER
            || way.early >> (self.ferries.len() as u32).min(u32::BITS - 1) & 1 == 1;
        let mut departure = if early { soonest } else { by - minutes };
        let binding = || {
            self.stands[aircraft]
                .iter()
                .filter(|own| own.1.is_none_or(|bit| way.honoured >> bit & 1 == 1))
                .map(|own| own.0)
        };
        while let Some(stand) =
            binding().find(|stand| departure < stand.until && stand.from < departure + minutes)
        {
            departure = if early { stand.until } else { stand.from - minutes };
        }
        if departure < soonest || departure + minutes > by {
            return None;
        }
        let ferry = Ferry {
            fleet: problem.aircraft[aircraft].fleet,
            origin: at.airport,
            destination,
            departure,
            arrival: departure + minutes,
        };
        self.ferries.push(ferry);
        Some(Position {
            airport: destination,
            held: ferry.arrival,
            ready: self.legs.push_mut(problem.ferry_flight(ferry)).ready(),
            private: None,
        })
    }
}
