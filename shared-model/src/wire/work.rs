use tailpact_proto::exchange::v1 as wire;

use crate::{
    Enquiry, FaultKind, Faults, MAX_ENQUIRIES, MAX_WORKLOAD_HOURS, Money, PlannedDays, Proposal,
    WorkOrder, WorkPackage,
};

impl From<&WorkPackage> for wire::WorkPackage {
    fn from(work: &WorkPackage) -> Self {
        let WorkPackage { checks, tasks, max_team, licences, hangar } = work.clone();
        Self { checks, tasks, max_team, licences, hangar }
    }
}

/// Unchecked, until it is part of an order.
fn package(wire: wire::WorkPackage) -> WorkPackage {
    let wire::WorkPackage { checks, tasks, max_team, licences, hangar } = wire;
    WorkPackage { checks, tasks, max_team, licences, hangar }
}

impl From<PlannedDays> for wire::PlannedDays {
    fn from(PlannedDays { start, count }: PlannedDays) -> Self {
        Self { start: Some(start.into()), count }
    }
}

impl From<&WorkOrder> for wire::Proposal {
    fn from(order: &WorkOrder) -> Self {
        let mut proposal = Self::from(&order.proposal);
        for (visit, work) in proposal.visits.iter_mut().zip(&order.packages) {
            visit.work = work.as_ref().map(Into::into);
        }
        for (visit, provider) in proposal.visits.iter_mut().zip(&order.providers) {
            visit.provider.clone_from(provider);
        }
        proposal.quoted_workloads.clone_from(&order.quoted_workloads);
        proposal.late_price = order.late_price;
        proposal.planned_days = order.planned_days.map(Into::into);
        let enquiry = |enquiry: &Enquiry| wire::Enquiry {
            workload_hours: enquiry.workload_hours,
            work: Some((&enquiry.work).into()),
        };
        proposal.enquiries = order.enquiries.iter().map(enquiry).collect();
        proposal
    }
}

impl TryFrom<wire::Proposal> for WorkOrder {
    type Error = Faults;

    fn try_from(mut wire: wire::Proposal) -> Result<Self, Faults> {
        let packages = wire.visits.iter_mut().map(|visit| visit.work.take().map(package)).collect();
        let enquiry = |enquiry: wire::Enquiry| Enquiry {
            workload_hours: enquiry.workload_hours,
            work: enquiry
                .work
                .map_or(WorkPackage { hangar: true, ..WorkPackage::default() }, package),
        };
        let enquiries = std::mem::take(&mut wire.enquiries).into_iter().map(enquiry).collect();
        let mut providers =
            Vec::from_iter(wire.visits.iter_mut().map(|visit| std::mem::take(&mut visit.provider)));
        let mut faults = Faults::default();
        for (index, name) in providers.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            faults.name(format_args!("visits[{index}].provider"), name);
        }
        if providers.iter().all(String::is_empty) {
            providers.clear();
        }
        let quoted_workloads = std::mem::take(&mut wire.quoted_workloads);
        if quoted_workloads.len() > MAX_ENQUIRIES {
            faults.add(
                FaultKind::OutOfRange,
                "quoted_workloads",
                format!("there are more than {MAX_ENQUIRIES}"),
            );
        }
        for &hours in quoted_workloads.iter().take(MAX_ENQUIRIES) {
            faults.number("quoted_workloads", Some(hours), 0.01..=MAX_WORKLOAD_HOURS);
        }
        let planned_days = wire.planned_days.map(|days| PlannedDays {
            start: faults.time("planned_days.start", days.start).unwrap_or_default(),
            count: faults.number("planned_days.count", Some(days.count), 1..=PlannedDays::MOST),
        });
        let late_price = faults.number("late_price", Some(wire.late_price), 0.0..=Money::MAX_RATE);
        let order =
            Proposal::try_from(wire).and_then(|proposal| Self::new(proposal, packages, enquiries));
        Ok(Self { providers, quoted_workloads, planned_days, late_price, ..faults.and(order)? })
    }
}
