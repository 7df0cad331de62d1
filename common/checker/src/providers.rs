//! What one provider's share of a plan costs it, and what the airline pays for that.

use tailpact_input_files::ProviderCosts;
use tailpact_shared_model::{filled, name_key, same_airport, two_decimals};

use super::{case::Provider, minute, routes::Visit};

pub(super) struct Books {
    pub(super) labour: f64,
    pub(super) late: f64,
    /// Absent if it needs no overtime and no contractor.
    pub(super) extra: Option<f64>,
    /// Absent unless it is a re-plan with a price on changes.
    pub(super) change: Option<f64>,
    /// Absent without a payroll.
    pub(super) payroll: Option<f64>,
    /// Absent if it charges nothing.
    pub(super) income: Option<f64>,
}

impl Books {
    pub(super) fn of<'a>(
        (nth, provider): (usize, &Provider),
        all: impl Iterator<Item = &'a Visit<'a>> + Clone,
        [minutes_late, extra_cost]: [f64; 2],
    ) -> Self {
        let visits = || all.clone().filter(|visit| visit.provider == nth);
        let restaffed = || visits().filter(|visit| is_restaffed(provider, visit)).count();
        let income: f64 = visits().map(|visit| price(provider, visit)).sum();
        Self {
            labour: visits().map(|visit| labour(provider, visit)).sum(),
            late: provider.given.late_cost_per_minute() * minutes_late,
            extra: (extra_cost > 0.0).then_some(extra_cost),
            change: provider
                .given
                .replan
                .as_ref()
                .and(provider.given.change_cost)
                .map(|each| each * restaffed() as f64),
            payroll: provider.wages,
            income: (income > 0.0).then_some(income),
        }
    }

    pub(super) fn total(&self) -> f64 {
        self.labour
            + self.late
            + self.change.unwrap_or(0.0)
            + self.extra.unwrap_or(0.0)
            + self.payroll.unwrap_or(0.0)
    }

    pub(super) fn rounded(&self) -> ProviderCosts {
        filled!(ProviderCosts {
            labour_cost: Some(two_decimals(self.labour)),
            late_cost: Some(two_decimals(self.late)),
            change_cost: self.change.map(two_decimals),
            extra_cost: self.extra.map(two_decimals),
            payroll_cost: self.payroll.map(two_decimals),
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
        let handover_team = earlier.handover_team.filter(|&team| team != earlier.team);
        (earlier.team, handover_team, earlier.extra, minute(earlier.start))
            != (work.team, work.handover_team, work.extra, work.start)
    })
}

fn labour(provider: &Provider, visit: &Visit) -> f64 {
    visit.work.map_or(0.0, |work| {
        let (station, costs) = (provider.station(visit.station), &provider.given.team_cost);
        let factor = station.map_or(1.0, |station| station.shift_at(work.start).0.cost_factor);
        let resized = station.filter(|_| work.handover_team.is_some());
        let stints = resized
            .and_then(|station| station.stints(&visit.as_planned(station)?, work.worker_minutes));
        let by_work = |value: &dyn Fn(i32) -> f64| -> f64 {
            let each = stints.iter().flatten();
            each.map(|&(start, end, team)| value(team) * f64::from(team) * f64::from(end - start))
                .sum()
        };
        let cost = if stints.is_some() {
            by_work(&|team| costs[&team]) / by_work(&|_| 1.0)
        } else {
            costs[&work.team]
        };
        let hours = provider.given.team_cost_hours.unwrap_or(50.0);
        cost * factor * visit.workload_hours / hours * (1.0 + visit.mean_findings)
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
