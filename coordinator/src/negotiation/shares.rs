//! What the providers said when they were opened, and whose each visit is.

use tailpact_proto::{airline::v1 as airline, exchange::v1::Outlook};
use tailpact_shared_model::{Minute, WorkOrder, WorkOutlook, same_airport};

pub(super) struct Opened {
    /// In the order of the peers.
    pub(super) providers: Vec<airline::Provider>,
    /// All of them do.
    pub(super) read_work_packages: bool,
    /// For each, the time from which its own case is a re-plan.
    pub(super) nows: Vec<Option<Minute>>,
}

impl Opened {
    /// What the airline is told. One provider with neither a name nor prices needs no telling.
    pub(super) fn market(&self) -> &[airline::Provider] {
        match &self.providers[..] {
            [sole] if sole.name.is_empty() && sole.prices.is_empty() => &[],
            all => all,
        }
    }

    pub(super) fn stations(&self) -> Vec<String> {
        self.providers.iter().flat_map(|provider| provider.stations.clone()).collect()
    }

    /// The first that works there. Where none does, the first of all refuses the visit.
    fn first_at(&self, station: &str) -> usize {
        let works = |provider: &airline::Provider| {
            provider.stations.iter().any(|served| same_airport(served, station))
        };
        self.providers.iter().position(works).unwrap_or(0)
    }

    /// With a provider for each visit. If the airline `chose` them, fails with a name that is nobody's.
    pub(super) fn allotted(&self, mut order: WorkOrder, chose: bool) -> Result<WorkOrder, String> {
        if !chose {
            let names = order
                .visits
                .iter()
                .map(|visit| self.providers[self.first_at(&visit.station)].name.clone());
            order.providers = names.filter(|name| !name.is_empty()).collect();
        }
        let mut names = (0..order.visits.len()).map(|at| order.provider(at));
        match names.find(|&name| self.providers.iter().all(|provider| provider.name != name)) {
            Some(unknown) => {
                Err(format!("it offered a visit to {unknown:?}, which is no provider"))
            }
            None => Ok(order),
        }
    }

    /// As one provider's, for an airline that does not choose.
    pub(super) fn joined(&self, outlooks: &[WorkOutlook]) -> Outlook {
        let stations = outlooks.iter().enumerate().flat_map(|(at, outlook)| {
            Outlook::from(outlook)
                .stations
                .into_iter()
                .filter(move |station| self.first_at(&station.station) == at)
        });
        Outlook { stations: stations.collect() }
    }

    /// Whether an airline that does not choose is the worse for it.
    pub(super) fn leave_a_choice(&self) -> bool {
        let mut each = self.providers.iter().enumerate();
        each.any(|(at, provider)| {
            !provider.prices.is_empty()
                || provider.stations.iter().any(|station| self.first_at(station) != at)
        })
    }
}
