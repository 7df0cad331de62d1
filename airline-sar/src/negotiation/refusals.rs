//! What the airline makes of the visits that the provider will not do. Only a proof lets it say that no
//! plan exists.

use tailpact_routing::{
    NoPlan, Problem, Reason,
    internal::{PlannedVisit, Terms},
};
use tailpact_shared_model::{Outlook, Reply, same_airport};

use super::knowledge::Knowledge;
use crate::candidate::{Candidate, quotable_kinds};

impl Knowledge {
    pub(super) fn learn_from_refusals(
        &mut self,
        problem: &Problem,
        candidate: &Candidate,
        outlook: &Outlook,
    ) {
        let visits = || candidate.solution.visits();
        for (visit, reply) in visits().zip(candidate.answer.iter().flat_map(|answer| &answer.0)) {
            let Reply::Refused(reason) = reply else { continue };
            let station = &problem.airports[visit.station];
            let movable =
                || visits().filter(|other| (other.station, other.slot) == (visit.station, None));
            // The provider's proof may rest on any visit with a deadline, and another plan has others.
            let certain = visit.slot.is_some()
                && (outlook.0.iter().all(|served| !same_airport(&served.station, station))
                    || reply.is_proved_refusal()
                        && movable().all(|other| other.deadline(problem).is_none()));
            let in_the_way = |other: &PlannedVisit| {
                other.arrival < visit.arrival + visit.window
                    && visit.arrival < other.arrival + other.window
            };
            // A slot cannot give way, so a visit that may have taken its room does.
            let giving_way = match visit.slot {
                Some(_) if certain => None,
                Some(_) => movable().filter(in_the_way).min_by_key(|other| other.window),
                None => Some(visit),
            };
            if let Some(giving_way) = giving_way {
                // If the outlook rules out part of its work there, other work may still be had.
                let is_ruled_out =
                    |(kind, _): (usize, i32)| !self.can_do(problem, &[], giving_way.station, kind);
                if !giving_way.jobs(problem).any(is_ruled_out) || problem.programme.is_one_check {
                    self.refused.insert(giving_way.landing);
                }
                self.reasons
                    .insert(format!("the provider refuses visits at {station:?}: {reason:?}"));
            } else if let Some(slot) = visit.slot.filter(|&slot| {
                problem.rules.tails[visit.aircraft].programme.slots[slot].break_cost.is_some()
                    || problem.rules.may_break_commitments
            }) {
                self.waived_slots.insert((visit.aircraft, slot));
            } else {
                let (tail, start) = (&problem.aircraft[visit.aircraft].tail, visit.arrival);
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
        problem: &Problem,
        stations: &[String],
    ) -> Result<Terms, NoPlan> {
        if !self.refused_slots.is_empty() {
            let reason = if self.slots_impossible { Reason::Impossible } else { Reason::NotFound };
            return Err(NoPlan::new(reason, self.refused_slots.iter().cloned().collect()));
        }
        Ok(self.refusing(self.served(problem, stations)))
    }

    /// False only on the provider's word that it has no such station, or cannot do that kind of work there.
    pub(super) fn can_do(
        &self,
        problem: &Problem,
        stations: &[String],
        airport: usize,
        kind: usize,
    ) -> bool {
        let is_asked = kind < quotable_kinds(problem).len();
        match &self.stations {
            Some(known) => known.get(&airport).is_some_and(|station| {
                !is_asked || self.unquoted.contains(&kind) || !station.quotes_for(kind).is_empty()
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
            && problem.seek_proof_of_no_plan(&self.served(problem, stations)).is_ok()
        {
            no_plan.reason = Reason::NotFound;
        }
        let wanted = problem.wanted_work();
        let is_wanted = |airport: usize| wanted.iter().any(|&(other, _)| other == airport);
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
