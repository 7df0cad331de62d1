//! What one aircraft does.

use tailpact_shared_model::Minute;

use crate::model::{AirportId, Kind, Landing, Leg, Problem, Scope, TailRules};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rotation {
    /// Its flights and ferries, in order.
    pub legs: Vec<Leg>,
    /// In order. A slot that has no visit here is waived.
    pub visits: Vec<PlannedVisit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlannedVisit {
    pub aircraft: usize,
    /// How many legs come before it.
    pub flown: usize,
    pub landing: Landing,
    /// Which of the tail's slots it is, if it is booked.
    pub slot: Option<usize>,
    /// The check types and tasks that it is for.
    pub scope: Scope,
    pub station: AirportId,
    /// The landing or any later time, or the start of its slot.
    pub arrival: Minute,
    /// Minutes until the next departure, or the end of its slot.
    pub window: i32,
    /// After the last leg, when the next plan takes over, if that is known.
    pub departure: Option<Minute>,
}

/// A rotation together with the aircraft that flies it.
#[derive(Clone, Copy)]
pub struct Trip<'a> {
    pub problem: &'a Problem,
    pub aircraft: usize,
    pub legs: &'a [Leg],
    pub visits: &'a [PlannedVisit],
}

impl Rotation {
    pub fn on<'a>(&'a self, problem: &'a Problem, aircraft: usize) -> Trip<'a> {
        Trip { problem, aircraft, legs: &self.legs, visits: &self.visits }
    }
}

impl<'a> Trip<'a> {
    /// The leg that it has landed with after `flown` legs. Before the first, that is its start.
    #[inline]
    pub fn inbound(&self, flown: usize) -> Leg {
        flown
            .checked_sub(1)
            .map_or_else(|| self.problem.start(self.aircraft), |last| self.legs[last])
    }

    pub(crate) fn rules(&self) -> &'a TailRules {
        &self.problem.rules.tails[self.aircraft]
    }

    /// How many legs have landed by `time`.
    pub(crate) fn flown_by(&self, time: Minute) -> usize {
        self.legs.partition_point(|leg| leg.arrival <= time)
    }

    /// The first leg that the aircraft is not at hand for.
    pub(crate) fn missed_connection(&self) -> Option<&'a Leg> {
        let (problem, fleet) = (self.problem, self.problem.aircraft[self.aircraft].fleet);
        let misses = |&(flown, leg): &(usize, &Leg)| {
            let inbound = self.inbound(flown);
            problem.nodes_of(&inbound, fleet)[1] != problem.nodes_of(leg, fleet)[0]
                || inbound.ready > leg.departure
                || leg
                    .flight
                    .is_some_and(|flight| problem.flights[flight].fleet_cost(fleet).is_none())
        };
        self.legs.iter().enumerate().find(misses).map(|(_, leg)| leg)
    }

    /// The flights that it takes from another tail.
    pub(crate) fn changes(&self) -> usize {
        let flights = self.legs.iter().filter_map(|leg| leg.flight);
        flights.filter(|&flight| self.problem.flights[flight].is_moved_to(self.aircraft)).count()
    }

    pub(crate) fn stands_for(&self, kind: Kind) -> bool {
        kind.shortfall(self.problem.aircraft[self.aircraft].airport, self.legs) == 0
    }

    /// A slot is met only if it has its visit.
    pub(crate) fn meets(&self, kind: Kind) -> bool {
        let has_visit = |slot: usize| self.visits.iter().any(|visit| visit.slot == Some(slot));
        self.stands_for(kind) && !matches!(kind, Kind::Visit { slot, .. } if !has_visit(slot))
    }
}
