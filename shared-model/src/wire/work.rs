use tailpact_proto::exchange::v1 as wire;

use crate::{Enquiry, Faults, Proposal, WorkOrder, WorkPackage};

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

impl From<&WorkOrder> for wire::Proposal {
    fn from(order: &WorkOrder) -> Self {
        let mut proposal = Self::from(&order.proposal);
        for (visit, work) in proposal.visits.iter_mut().zip(&order.packages) {
            visit.work = work.as_ref().map(Into::into);
        }
        let enquiry = |own: &Enquiry| wire::Enquiry {
            workload_hours: own.workload_hours,
            work: Some((&own.work).into()),
        };
        proposal.enquiries = order.enquiries.iter().map(enquiry).collect();
        proposal
    }
}

impl TryFrom<wire::Proposal> for WorkOrder {
    type Error = Faults;

    fn try_from(mut wire: wire::Proposal) -> Result<Self, Faults> {
        let packages = wire.visits.iter_mut().map(|visit| visit.work.take().map(package)).collect();
        let enquiry = |own: wire::Enquiry| Enquiry {
            workload_hours: own.workload_hours,
            work: own.work.map_or(WorkPackage { hangar: true, ..WorkPackage::default() }, package),
        };
        let enquiries = std::mem::take(&mut wire.enquiries).into_iter().map(enquiry).collect();
        Self::new(Proposal::try_from(wire)?, packages, enquiries)
    }
}
