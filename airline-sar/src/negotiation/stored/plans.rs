//! Plans. Flights go by their position when sorted by stated departure and name, and aircraft by tail.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tailpact_routing::{
    CostKind, Figures as LiveFigures, Problem,
    internal::{self as live, Leg, Solution, Trip},
};
use tailpact_shared_model::{
    Answer, Enquiry, Money, Payment, PlannedDays, Proposal, Visit, WorkOrder, WorkPackage,
};

use super::numbering::{Ferry, Numbering};
use crate::candidate;

#[derive(Serialize, Deserialize)]
pub(super) struct Candidate {
    alone: bool,
    /// False from earlier releases, whose rotations give each leg by its position among the flights and the
    /// ferries at their shifted times.
    #[serde(default)]
    by_flight_id: bool,
    /// For each flight, or empty.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    shifts: Vec<i32>,
    /// By flight, the minutes that it waits.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    holds: Vec<(usize, i32)>,
    routing: Vec<Rotation>,
    asks: Vec<Ask>,
    proposal: Proposal,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    packages: Vec<Option<WorkPackage>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    enquiries: Vec<Enquiry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    providers: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    quoted_workloads: Vec<f64>,
    #[serde(default)]
    planned_days: Option<PlannedDays>,
    #[serde(default)]
    late_price: f64,
    answer: Option<Answer>,
    figures: Figures,
    convergence: Vec<f64>,
    #[serde(default)]
    providers_gain: Money,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    payments: Vec<Payment>,
}

/// Its visits are those of its tail in the proposal.
#[derive(Serialize, Deserialize)]
struct Rotation {
    flights: Vec<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    ferries: Vec<Ferry>,
    /// For each item of a visit that is no slot: how many legs come before it, and its position among its tail's.
    /// Check types come first: those that include the most, then by name. Tasks follow by name. Earlier releases
    /// leave out `[check]` where it is the only work.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    work: Vec<(usize, usize)>,
    /// Those that it uses. Earlier releases used all that they had not waived.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    slots: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
struct Ask {
    due: i32,
    turnaround: i32,
}

impl Candidate {
    pub(super) fn new(problem: &Problem, live: &candidate::Candidate) -> Self {
        let mut shifts = Vec::new();
        for (flight, minutes) in live.solution.shifts(problem) {
            shifts.resize(problem.flights.len(), 0);
            shifts[flight] = minutes;
        }
        Self {
            alone: live.alone,
            by_flight_id: true,
            shifts,
            holds: live.solution.holds().collect(),
            routing: live.solution.rotations.iter().map(Rotation::new).collect(),
            asks: live
                .asks
                .iter()
                .map(|ask| Ask { due: ask.due, turnaround: ask.turnaround })
                .collect(),
            proposal: live.proposal.proposal.clone(),
            packages: live.proposal.packages.clone(),
            enquiries: live.proposal.enquiries.clone(),
            providers: live.proposal.providers.clone(),
            quoted_workloads: live.proposal.quoted_workloads.clone(),
            planned_days: live.proposal.planned_days,
            late_price: live.proposal.late_price,
            answer: live.answer.clone(),
            figures: (&live.totals).into(),
            convergence: live.convergence.clone(),
            providers_gain: live.deal.gain,
            payments: live.deal.payments.clone(),
        }
    }

    pub(super) fn open(self, numbering: &Numbering) -> candidate::Candidate {
        let solution = self.solution(numbering);
        let mut proposal = WorkOrder::from(self.proposal);
        (proposal.packages, proposal.enquiries) = (self.packages, self.enquiries);
        (proposal.providers, proposal.quoted_workloads) = (self.providers, self.quoted_workloads);
        (proposal.planned_days, proposal.late_price) = (self.planned_days, self.late_price);
        candidate::Candidate {
            alone: self.alone,
            solution,
            asks: self
                .asks
                .iter()
                .map(|ask| candidate::Ask { due: ask.due, turnaround: ask.turnaround })
                .collect(),
            proposal,
            answer: self.answer,
            totals: self.figures.into(),
            convergence: self.convergence,
            deal: candidate::Deal { gain: self.providers_gain, payments: self.payments },
        }
    }

    fn solution(&self, numbering: &Numbering) -> Solution {
        let (problem, mut legs) = (numbering.problem, numbering.shifted(&self.shifts));
        if !self.by_flight_id && !self.shifts.is_empty() {
            legs.sort_by_cached_key(|leg| (leg.departure, problem.name(leg)));
        }
        self.holds
            .iter()
            .for_each(|&(flight, minutes)| legs[flight] = legs[flight].waiting(minutes));
        let (mut is_open, mut visits) = (vec![true; legs.len()], &self.proposal.visits[..]);
        let rotation = |(aircraft, stored): (usize, &Rotation)| {
            stored.flights.iter().for_each(|&number| is_open[number] = false);
            let flown = stored
                .flights
                .iter()
                .map(|&number| legs[number])
                .chain(stored.ferries.iter().map(|&ferry| ferry.into()));
            let mut legs = Vec::from_iter(
                flown.map(|leg| problem.with_fleet(leg, problem.aircraft[aircraft].fleet)),
            );
            legs.sort_by_key(|leg| leg.departure);
            let slots = if self.by_flight_id {
                stored.slots.clone()
            } else {
                numbering.slots(aircraft).collect()
            };
            let count = visits
                .iter()
                .take_while(|visit| visit.tail == problem.aircraft[aircraft].tail)
                .count();
            let trip = Trip { problem, aircraft, legs: &legs, visits: &[] };
            let visits = visits
                .split_off(..count)
                .unwrap_or_default()
                .iter()
                .map(|visit| stored.visit(trip, &slots, visit))
                .collect();
            live::Rotation { legs, visits }
        };
        let rotations = self.routing.iter().enumerate().map(rotation).collect();
        let open =
            legs.iter().zip(is_open).filter(|(leg, is_open)| *is_open && leg.flight.is_some());
        let mut open = Vec::<Leg>::from_iter(open.map(|(leg, _)| *leg));
        open.sort_by_key(|leg| leg.flight);
        Solution { rotations, open }
    }
}

impl Rotation {
    fn new(live: &live::Rotation) -> Self {
        let unbooked = live.visits.iter().filter(|visit| visit.slot.is_none());
        Self {
            flights: live.legs.iter().filter_map(|leg| leg.flight).collect(),
            ferries: live.legs.iter().filter(|leg| leg.flight.is_none()).map(Ferry::from).collect(),
            work: unbooked
                .flat_map(|visit| visit.items().map(|item| (visit.flown, item)))
                .collect(),
            slots: live.visits.iter().filter_map(|visit| visit.slot).collect(),
        }
    }

    fn visit(&self, trip: Trip, slots: &[usize], proposed: &Visit) -> live::PlannedVisit {
        let booked = slots
            .iter()
            .map(|&slot| trip.slot_visit(slot))
            .find(|slot| slot.arrival == proposed.arrival);
        booked.unwrap_or_else(|| {
            let flown = trip.legs.partition_point(|leg| leg.arrival <= proposed.arrival);
            let items = self.work.iter().filter(|&&(before, _)| before == flown);
            trip.visit(
                flown,
                items.fold(0, |all, (_, item)| all | 1 << item).max(1),
                proposed.arrival,
            )
        })
    }
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Figures {
    /// By key. Earlier releases wrote the fields below in its place.
    #[serde(default)]
    costs: BTreeMap<String, Money>,
    propagated_minutes: f64,
    visits: usize,
    #[serde(default, skip_serializing)]
    delay_cost: Money,
    #[serde(default, skip_serializing)]
    check_cost: Money,
    #[serde(default, skip_serializing)]
    change_cost: Money,
    #[serde(default, skip_serializing)]
    interval_cost: Money,
    #[serde(default, skip_serializing)]
    retiming_cost: Money,
    /// For flying, ferries, other fleets, cancellations and broken preferences.
    #[serde(default, skip_serializing)]
    lever_costs: [Money; 5],
    #[serde(default, skip_serializing)]
    price_cost: Money,
}

impl From<&LiveFigures> for Figures {
    fn from(live: &LiveFigures) -> Self {
        let costs =
            CostKind::ALL.iter().map(|&kind| (kind.key().to_owned(), live.of(kind))).collect();
        let LiveFigures { propagated_minutes, visits, .. } = *live;
        Self { costs, propagated_minutes, visits, ..Self::default() }
    }
}

impl From<Figures> for LiveFigures {
    fn from(stored: Figures) -> Self {
        use CostKind::*;
        let mut totals = Self::default();
        (totals.propagated_minutes, totals.visits) = (stored.propagated_minutes, stored.visits);
        let fields = [
            stored.delay_cost,
            stored.check_cost,
            stored.change_cost,
            stored.interval_cost,
            stored.retiming_cost,
            stored.price_cost,
        ];
        let kinds =
            [Delay, Check, Change, Interval, Retiming, Price, Flying, Ferry, Fleet, Cancel, Break];
        kinds
            .into_iter()
            .zip(fields.into_iter().chain(stored.lever_costs))
            .for_each(|(kind, cost)| *totals.of_mut(kind) = cost);
        for &kind in CostKind::ALL {
            *totals.of_mut(kind) += stored.costs.get(kind.key()).copied().unwrap_or_default();
        }
        totals
    }
}
