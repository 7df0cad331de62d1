//! `starter-provider`.

use std::{collections::BTreeSet, path::PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use tailpact_service_runtime::print;
use tailpact_shared_model::MINUTES_PER_DAY;

use super::{
    folder::text::{quoted, write_new},
    some_of,
};
use crate::{
    files,
    problem::{FleetChecks, Limits, Problem},
};

/// The workload that the teams below are sized and priced for.
const USUAL_WORKLOAD_HOURS: f64 = 50.0;
const TEAM_COSTS: [(f64, i32); 6] =
    [(5.0, 670), (6.0, 730), (7.0, 800), (8.0, 870), (9.0, 950), (10.0, 1020)];
/// The largest team does the usual workload in five of these eight hours.
const USUAL_STANDARD_MINUTES: f64 = 480.0;
/// Checks come earlier than the limits ask, and not evenly.
const HEADROOM: f64 = 1.5;
/// The most that a provider file may have in a shift.
const MAX_WORKERS: f64 = 10_000.0;

#[derive(Args)]
pub struct StarterProvider {
    /// The folder with airline.toml, flights.csv and aircraft.csv
    airline_dir: PathBuf,
    /// The provider folder to write
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Replace the provider.toml that the folder already has
    #[arg(long)]
    force: bool,
}

impl StarterProvider {
    pub(super) fn run(self) -> Result<()> {
        let schedule = files::read_schedule(&self.airline_dir)?;
        let (problem, check) = (&schedule.problem, &schedule.problem.check.general);
        let settings = || schedule.case.settings.iter();
        let general = settings().flat_map(|s| &s.check).flat_map(|check| &check.stations);
        let by_fleet = settings().flat_map(|s| &s.fleets).flat_map(|fleet| &fleet.stations);
        let stations: BTreeSet<&String> = general.chain(by_fleet).collect();
        ensure!(
            !stations.is_empty(),
            "airline.toml lists no check.stations, so there is nothing to staff"
        );

        // Teams grow with the work, and with the hurry.
        let pace = |checks: &FleetChecks| {
            problem.check.workloads[checks.workload] / USUAL_WORKLOAD_HOURS * USUAL_STANDARD_MINUTES
                / f64::from(checks.standard_minutes)
        };
        let pace = problem.check.fleets.iter().map(pace).fold(0.0, f64::max);
        let scale = pace.ceil().clamp(1.0, MAX_WORKERS / 10.0);
        let teams = TEAM_COSTS.map(|(size, cost)| format!("{} = {cost}", size * scale));
        let mut text = format!(
            "# ASSUMED throughout: an invented provider, sized for the airline's schedule.\n\
             # Put in the real rosters and costs before relying on a figure.\n\
             handover_minutes = {}\n\
             late_cost_per_minute = 100\n\
             team_cost = {{ {} }}\n",
            (check.standard_minutes / 10).min(45),
            teams.join(", ")
        );
        let landings = |station: &str| {
            problem.flights.iter().filter(|f| problem.airports[f.destination] == station).count()
                as f64
        };
        let all_landings: f64 = stations.iter().map(|station| landings(station)).sum();
        let mut unknown: Vec<&String> = Vec::new();
        for station in &stations {
            let visits =
                checks_a_day(problem) * HEADROOM * landings(station) / all_landings.max(1.0);
            let workers = |teams: f64| ((teams.ceil() + 1.0) * 10.0 * scale).min(MAX_WORKERS);
            let (day, night) = (workers(visits / 2.0), workers(visits));
            let zone = schedule.zones.of(station).and_then(|zone| zone.iana_name());
            unknown.extend(zone.is_none().then_some(*station));
            text += &format!(
                "\n[[station]]\nairport = {}\ntime_zone = {}\nshifts = [\n  \
                 {{ start = \"08:00\", workers = {day} }},\n  \
                 {{ start = \"14:00\", workers = {day} }},\n  \
                 {{ start = \"20:00\", workers = {night} }},\n]\n",
                quoted(station),
                quoted(zone.unwrap_or("UTC"))
            );
        }
        let path = self.out.join("provider.toml");
        write_new(&[(path.clone(), text.into_bytes())], self.force)?;
        let mut said = format!(
            "Wrote {} for {}. Its rosters and costs are invented.",
            path.display(),
            some_of(stations)
        );
        if !unknown.is_empty() {
            said += &format!(
                "\nThe time zone of {} is not known, so shifts there are in UTC.",
                some_of(unknown)
            );
        }
        Ok(print(&said)?)
    }
}

/// By the limit that is reached first.
fn checks_a_day(problem: &Problem) -> f64 {
    let (first, last) = problem.horizon();
    let days = (f64::from(last - first) / f64::from(MINUTES_PER_DAY)).max(1.0);
    let share = |fleet: usize, used: i32, limit: fn(Limits) -> i32| {
        f64::from(used) / f64::from(limit(problem.check.fleets[fleet].limits))
    };
    let flights = || problem.flights.iter();
    let by_flying: f64 =
        flights().map(|f| share(f.fleet, f.arrival - f.departure, |l| l.flying)).sum();
    let by_takeoffs: f64 = flights().map(|f| share(f.fleet, 1, |l| l.takeoffs)).sum();
    let by_age: f64 =
        problem.aircraft.iter().map(|a| share(a.fleet, MINUTES_PER_DAY, |l| l.age)).sum();
    by_age.max(by_takeoffs.max(by_flying) / days)
}
