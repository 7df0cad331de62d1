//! All that the airline has learnt from a provider.

use std::collections::{BTreeMap, BTreeSet};

use tailpact_routing::{
    Problem,
    internal::{AirportId, Landing, PlannedVisit},
};
use tailpact_shared_model::{Visit, WorkOrder, WorkOutlook};

use super::{
    parameters::LEAN_SURPRISE,
    quotes::Lateness,
    room::Outcome,
    station::{Expected, Station},
};
use crate::candidate::{Candidate, quotable_kinds};

#[derive(Clone, Default)]
pub(super) struct Knowledge {
    /// Absent before the first outlook.
    pub(super) stations: Option<BTreeMap<AirportId, Station>>,
    /// By landing and window: the waiting that a visit there last met with.
    pub(super) surprises: BTreeMap<(Landing, i32), f64>,
    /// The landings after which a visit was refused, and the refusals in words.
    pub(super) refused: BTreeSet<Landing>,
    pub(super) reasons: BTreeSet<String>,
    /// The kinds of work that no outlook has covered yet.
    pub(super) unquoted: BTreeSet<usize>,
    /// Refused slots that have a price, by aircraft and number. A plan must do without them.
    pub(super) waived_slots: BTreeSet<(usize, usize)>,
    /// The other refused slots, in words. There is no plan around those.
    pub(super) refused_slots: BTreeSet<String>,
    /// Whether it is proved that those cannot all be staffed.
    pub(super) slots_impossible: bool,
}

impl Knowledge {
    /// `order` is what the provider was told, which `stands` or not.
    pub(super) fn read(
        &mut self,
        problem: &Problem,
        order: &WorkOrder,
        outlook: &WorkOutlook,
        stands: bool,
    ) {
        let (kinds, published) = (quotable_kinds(problem), &outlook.outlook.0);
        // With no enquiry answered, an outlook covers the workloads that were proposed or asked for.
        let is_quoted = |&(_, hours): &(usize, f64)| {
            let is_answered =
                || published.iter().any(|station| station.quotes_for(hours).next().is_some());
            !outlook.work.is_empty()
                || order.visits.iter().any(|visit| visit.workload_hours == hours)
                || order.quoted_workloads.contains(&hours) && is_answered()
        };
        let quoted = Vec::from_iter(
            kinds.iter().map(|kind| kind.workload_hours).enumerate().filter(is_quoted),
        );
        if self.stations.is_none() {
            self.unquoted = (0..kinds.len()).collect();
        }
        self.unquoted.retain(|&kind| quoted.iter().all(|&(other, _)| other != kind));
        let (mut known, pooled) =
            (self.stations.take().unwrap_or_default(), Lateness::pooled(order));
        let stations = published.iter().enumerate().filter_map(|(index, published)| {
            let airport = problem.airport(&published.station)?;
            let mut station = known.remove(&airport).unwrap_or_default();
            // Chosen heads follow the proposal, and those of the plan that stands are the ones to improve on.
            if stands
                || station.bands().is_empty()
                || station.room.half_hours.len() != published.room.len()
            {
                station.read(
                    order,
                    (published, outlook.work.get(index), outlook.steering.get(&index)),
                    &quoted,
                    &pooled,
                );
            }
            Some((airport, station))
        });
        self.stations = Some(stations.collect());
    }

    /// Learns from how late a candidate's aircraft came back. The plan that stands is known to work,
    /// so whatever the lesson, it must not come to look more crowded than it was.
    pub(super) fn learn_from_releases(
        &mut self,
        problem: &Problem,
        [candidate, standing]: [&Candidate; 2],
        provider: &str,
    ) {
        let tried = self.outcomes(problem, candidate, provider);
        let standing =
            if standing.alone { Vec::new() } else { self.outcomes(problem, standing, provider) };
        for Outcome { visit, waiting, .. } in
            tried.iter().chain(&standing).filter(|outcome| outcome.visit.slot.is_none())
        {
            let is_lean = self.station(visit.station).is_some_and(|station| station.lean.is_some());
            self.surprises.insert(
                (visit.landing, visit.window),
                if is_lean { waiting.min(LEAN_SURPRISE) } else { *waiting },
            );
        }
        for (&airport, station) in self.stations.iter_mut().flatten() {
            let here = |outcomes: &[Outcome]| {
                Vec::from_iter(
                    outcomes.iter().filter(|outcome| outcome.visit.station == airport).cloned(),
                )
            };
            // On a lean roster a queue runs on for days, so the half hours in which checks wait are not the ones to blame.
            if station.lean.is_none() {
                station.room.learn(&here(&tried));
            }
            // Room that comes with a price is that of the roster just chosen, and is not to grow by what fitted before.
            if station.bands().is_empty() {
                station.room.admit(&here(&standing), 1.0);
            }
        }
    }

    fn outcomes(&self, problem: &Problem, candidate: &Candidate, provider: &str) -> Vec<Outcome> {
        let outcome = |((planned, visit), ready): ((PlannedVisit, &Visit), &[i32])| {
            let station = self
                .station(planned.station)
                .filter(|_| !self.refused.contains(&planned.landing))?;
            let Expected { wait, turnaround, share } = station.expected(problem, planned, visit)?;
            let onward = |ready: Vec<i32>| candidate.solution.onward_cost(problem, planned, ready);
            let waiting = onward(ready.to_vec())
                - onward(visit.landed.iter().map(|&late| late.max(wait) + turnaround).collect());
            Some(Outcome {
                visit: planned,
                periods: station.room.periods(planned.arrival + wait, turnaround),
                share,
                waiting: waiting.max(0.0) / problem.tariff.top_rate().max(f64::MIN_POSITIVE),
            })
        };
        let visits = candidate.solution.visits().zip(&candidate.proposal.visits);
        let answered = visits.zip(candidate.ready_times().unwrap_or_default()).enumerate();
        answered
            .filter(|&(index, _)| candidate.proposal.provider(index) == provider)
            .filter_map(|(_, answered)| outcome(answered))
            .collect()
    }

    pub(super) fn has_lean_station(&self) -> bool {
        self.stations.iter().flatten().any(|(_, station)| station.lean.is_some())
    }

    pub(super) fn station(&self, airport: AirportId) -> Option<&Station> {
        self.stations.as_ref()?.get(&airport)
    }
}
