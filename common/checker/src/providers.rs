//! What one provider's share of a plan costs it, and what the airline pays for that.

use tailpact_input_files::ProviderCosts;
use tailpact_shared_model::{filled, name_key, same_airport, two_decimals};

use super::{case::Provider, minute, routes::Visit};

pub(super) struct Books {
    pub(super) labour: f64,
    pub(super) late: f64,
    /// Absent unless it is a re-plan with a price on changes.
    pub(super) change: Option<f64>,
    /// Absent if it charges nothing.
    pub(super) income: Option<f64>,
}

impl Books {
    pub(super) fn of<'a>(
        (nth, provider): (usize, &Provider),
        all: impl Iterator<Item = &'a Visit<'a>> + Clone,
        minutes_late: f64,
    ) -> Self {
        let visits = || all.clone().filter(|visit| visit.provider == nth);
        let restaffed = || visits().filter(|visit| is_restaffed(provider, visit)).count();
        let income: f64 = visits().map(|visit| price(provider, visit)).sum();
        Self {
            labour: visits().map(|visit| labour(provider, visit)).sum(),
            late: provider.given.late_cost_per_minute() * minutes_late,
            change: provider
                .given
                .replan
                .as_ref()
                .and(provider.given.change_cost)
                .map(|each| each * restaffed() as f64),
            income: (income > 0.0).then_some(income),
        }
    }

    pub(super) fn total(&self) -> f64 {
        self.labour + self.late + self.change.unwrap_or(0.0)
    }

    pub(super) fn rounded(&self) -> ProviderCosts {
        filled!(ProviderCosts {
            labour_cost: Some(two_decimals(self.labour)),
            late_cost: Some(two_decimals(self.late)),
            change_cost: self.change.map(two_decimals),
            provider_cost: Some(two_decimals(self.total())),
            income: self.income.map(two_decimals),
        })
    }
}

/// Whether the earlier plan had it too, with another team or start.
fn is_restaffed(provider: &Provider, visit: &Visit) -> bool {
    let Some(replan) = &provider.given.replan else { return false };
    let mut coming = replan.visits.iter().filter(|work| minute(work.start) >= minute(replan.now));
    let earlier = coming.rfind(|work| {
        work.tail == visit.tail
            && minute(work.arrival) == visit.arrival
            && same_airport(&work.station, visit.station)
    });
    earlier.zip(visit.work).is_some_and(|(earlier, work)| {
        (earlier.team, minute(earlier.start)) != (work.team, work.start)
    })
}

fn labour(provider: &Provider, visit: &Visit) -> f64 {
    visit.work.map_or(0.0, |work| {
        let factor = provider
            .station(visit.station)
            .map_or(1.0, |station| station.shift_at(work.start).0.cost_factor);
        let hours = provider.given.team_cost_hours.unwrap_or(50.0);
        provider.given.team_cost[&work.team] * factor * visit.workload_hours / hours
    })
}

fn price(provider: &Provider, visit: &Visit) -> f64 {
    let mut stations = provider.given.stations.iter();
    stations.find(|station| same_airport(&station.airport, visit.station)).map_or(0.0, |station| {
        let job = |name: &String| {
            let mut named = station.prices.iter();
            named
                .find(|(priced, _)| name_key(priced) == name_key(name))
                .map_or(station.price(), |(_, price)| *price)
        };
        let jobs =
            if visit.jobs.is_empty() { station.price() } else { visit.jobs.iter().map(job).sum() };
        jobs + station.price_per_hour() * visit.workload_hours
    })
}
