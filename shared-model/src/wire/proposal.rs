use tailpact_proto::exchange::v1 as wire;

use crate::{FaultKind, Faults, Proposal, Scenarios, Visit, proposal::MAX_VISITS};

impl From<&Proposal> for wire::Proposal {
    fn from(proposal: &Proposal) -> Self {
        let visit = |visit: &Visit| wire::Visit {
            tail: visit.tail.clone(),
            station: visit.station.clone(),
            arrival: Some(visit.arrival.into()),
            due: Some(visit.due.into()),
            workload_hours: visit.workload_hours,
            landed_minutes: visit.landed.clone(),
            deadline: visit.deadline.map(Into::into),
            ..Default::default()
        };
        Self {
            visits: proposal.visits.iter().map(visit).collect(),
            scenarios: proposal.scenarios.count() as u32,
            scenario_weights: proposal.scenarios.stated_weights(),
            horizon_start: Some(proposal.horizon.0.into()),
            horizon_end: Some(proposal.horizon.1.into()),
            ..Default::default()
        }
    }
}

impl TryFrom<wire::Proposal> for Proposal {
    type Error = Faults;

    fn try_from(wire: wire::Proposal) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        let is_plain = |work: &wire::WorkPackage| {
            work.hangar && work.max_team.is_none() && work.licences.is_empty()
        };
        if let Some(index) =
            wire.visits.iter().position(|visit| !visit.work.as_ref().is_none_or(is_plain))
        {
            let message = "needs what a plain proposal cannot hold; read it as a work order";
            faults.add(FaultKind::Conflict, format_args!("visits[{index}].work"), message);
        }
        let count = wire.scenarios as usize;
        faults.number("scenarios", Some(count), 1..=Scenarios::MAX);
        let weights = &wire.scenario_weights;
        let scenarios = Scenarios::new(count, weights, "scenario_weights", &mut faults);
        // One too many is enough to refuse them.
        let visits = (wire.visits.into_iter().enumerate().take(MAX_VISITS + 1))
            .map(|(index, visit)| read_visit(visit, &format!("visits[{index}]"), &mut faults))
            .collect();
        let ends = [("horizon_start", wire.horizon_start), ("horizon_end", wire.horizon_end)];
        let stated = |(field, time)| faults.time_if_given(field, time);
        let ends: Vec<_> = ends.into_iter().filter_map(stated).collect();
        Self::checked(visits, (count, scenarios), &ends, faults)
    }
}

fn read_visit(wire: wire::Visit, at: &str, faults: &mut Faults) -> Visit {
    Visit {
        tail: wire.tail,
        station: wire.station,
        arrival: faults.time(format_args!("{at}.arrival"), wire.arrival).unwrap_or_default(),
        due: faults.time(format_args!("{at}.due"), wire.due).unwrap_or_default(),
        workload_hours: wire.workload_hours,
        landed: wire.landed_minutes,
        deadline: faults.time_if_given(format_args!("{at}.deadline"), wire.deadline),
    }
}
