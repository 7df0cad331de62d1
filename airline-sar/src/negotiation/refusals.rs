//! What the airline makes of the visits that the provider will not do. Only a proof lets it say that no
//! plan exists.

use std::collections::BTreeSet;

use tailpact_routing::{
    NoPlan, Problem, Reason,
    internal::{Check, Terms, first_routing},
};
use tailpact_shared_model::{Outlook, Reply, same_airport};

use super::{knowledge::Knowledge, programme, station::kinds};
use crate::candidate::{Candidate, enquiries};

impl Knowledge {
    pub(super) fn learn_from_refusals(
        &mut self,
        problem: &Problem,
        candidate: &Candidate,
        outlook: &Outlook,
    ) {
        let checks = || candidate.routing.checks(problem);
        for (check, reply) in checks().zip(candidate.answer.iter().flat_map(|answer| &answer.0)) {
            let Reply::Refused(reason) = reply else { continue };
            let station = &problem.airports[check.station];
            let movable =
                || checks().filter(|other| (other.station, other.slot) == (check.station, None));
            // The provider's proof may rest on any visit with a deadline, and another routing has others.
            let certain = check.slot.is_some()
                && (outlook.0.iter().all(|served| !same_airport(&served.station, station))
                    || reply.is_proved_refusal()
                        && movable().all(|other| other.deadline(problem).is_none()));
            let in_the_way = |other: &Check| {
                other.arrival < check.arrival + check.window
                    && check.arrival < other.arrival + other.window
            };
            // A slot cannot give way, so a visit that may have taken its room does.
            let giving_way = match check.slot {
                Some(_) if certain => None,
                Some(_) => movable().filter(in_the_way).min_by_key(|other| other.window),
                None => Some(check),
            };
            if let Some(giving_way) = giving_way {
                // If the outlook rules out part of its work there, other work may still be had.
                let is_ruled_out =
                    |(kind, _): (usize, i32)| !self.can_do(problem, &[], giving_way.station, kind);
                if problem.programme.is_none()
                    || !kinds(problem, giving_way).into_iter().any(is_ruled_out)
                {
                    self.refused.insert(problem.stated(giving_way.stop));
                }
                self.reasons
                    .insert(format!("the provider refuses visits at {station:?}: {reason:?}"));
            } else {
                let (tail, start) = (&problem.aircraft[check.aircraft].tail, check.arrival);
                self.refused_slots.insert(format!(
                    "the provider refuses the slot of tail {tail:?} at {station:?} from {start}: \
                     {reason:?}"
                ));
                self.slots_impossible |= certain;
            }
        }
    }

    /// The airline alone, but for the visits that it expects to be refused.
    pub(super) fn standard_terms(
        &self,
        stations: &[String],
    ) -> Result<impl Fn(&Problem) -> Terms, NoPlan> {
        if !self.refused_slots.is_empty() {
            let reason = if self.slots_impossible { Reason::Impossible } else { Reason::NotFound };
            return Err(NoPlan::new(reason, self.refused_slots.iter().cloned().collect()));
        }
        Ok(move |problem: &Problem| self.served(problem, stations, &self.refused))
    }

    /// Standard terms, but for what the provider does not do, and at the `refused` stops.
    fn served(&self, problem: &Problem, stations: &[String], refused: &BTreeSet<usize>) -> Terms {
        if problem.programme.is_some() {
            let mut terms = programme::standard_terms(problem, |airport, kind| {
                self.can_do(problem, stations, airport, kind)
            });
            if problem.replan.as_ref().is_some_and(|replan| replan.was_negotiated()) {
                programme::allow_short_windows(problem, &mut terms);
            }
            let numbers = problem.numbers();
            terms.work.refused =
                refused.iter().map(|&stop| numbers.get(stop).copied().unwrap_or(stop)).collect();
            return terms;
        }
        Terms::agreed_where(problem, |stop| {
            self.can_do(
                problem,
                stations,
                problem.stop(stop).airport,
                problem.checks_at(stop).workload,
            ) && !refused.contains(&problem.stated(stop))
        })
    }

    /// False only on the provider's word that it has no such station, or cannot do the workload there.
    pub(super) fn can_do(
        &self,
        problem: &Problem,
        stations: &[String],
        airport: usize,
        workload: usize,
    ) -> bool {
        let is_asked = problem.programme.is_none() || workload < enquiries(problem).len();
        match &self.stations {
            Some(known) => known.get(&airport).is_some_and(|station| {
                !is_asked
                    || self.unquoted.contains(&workload)
                    || !station.quotes_for(workload).is_empty()
            }),
            None => may_have(stations, &problem.airports[airport]),
        }
    }

    /// Adds the provider's part to the reasons why there is no plan.
    pub(super) fn explain(
        &self,
        problem: &Problem,
        stations: &[String],
        mut no_plan: NoPlan,
    ) -> NoPlan {
        if no_plan.reason == Reason::Unsupported {
            return no_plan;
        }
        // A visit that was refused might be taken in other company, so a proof may not lean on that.
        if no_plan.reason == Reason::Impossible
            && !self.refused.is_empty()
            && !self.slots_impossible
        {
            let served = self.served(problem, stations, &BTreeSet::new());
            if first_routing(problem, &served).is_ok() {
                no_plan.reason = Reason::NotFound;
            }
        }
        let of_programme = programme::wanted(problem);
        let is_wanted = |airport: usize| {
            problem.check.fleets.iter().any(|fleet| fleet.stations[airport])
                || of_programme.iter().any(|own| own.0 == airport)
        };
        let lacking = problem
            .airports
            .iter()
            .enumerate()
            .filter(|&(airport, name)| is_wanted(airport) && !may_have(stations, name));
        let lacking = lacking.map(|(_, name)| format!("the provider has no station at {name:?}"));
        no_plan.causes.splice(..0, self.reasons.iter().cloned());
        // After the first causes, and within those that are shown.
        let at = no_plan.causes.len().min(8);
        no_plan.causes.splice(at..at, lacking);
        no_plan
    }
}

/// A provider that lists no stations has not said.
fn may_have(stations: &[String], airport: &str) -> bool {
    stations.is_empty() || stations.iter().any(|station| same_airport(station, airport))
}
