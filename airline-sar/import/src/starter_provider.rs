//! `starter-provider`.

use std::{collections::BTreeMap, path::PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use tailpact_airline_case::read_schedule;
use tailpact_input_files::ExpectedWork;
use tailpact_proto::airline::v1::Case;
use tailpact_routing::Problem;
use tailpact_service_runtime::print;
use tailpact_shared_model::{Enquiry, MINUTES_PER_DAY, airport_key, filled, same_airport};

use super::folder::text::write_new;
use crate::summary::some_of;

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
        let schedule = read_schedule(&self.airline_dir)?;
        let problem = &schedule.problem;
        let settings = || schedule.case.settings.iter();
        let general = settings().flat_map(|s| &s.check).flat_map(|check| &check.stations);
        let by_fleet = settings().flat_map(|s| &s.fleets).flat_map(|fleet| &fleet.stations);
        let of_types = settings().flat_map(|s| &s.check_types).flat_map(|check| &check.stations);
        let of_tasks = schedule.case.tasks.iter().flat_map(|task| &task.stations);
        let booked = schedule
            .case
            .slots
            .iter()
            .map(|slot| &slot.station)
            .filter(|_| problem.programme.names_work);
        let by_key: BTreeMap<_, _> = general
            .chain(by_fleet)
            .chain(of_types)
            .chain(of_tasks)
            .chain(booked)
            .map(|name| (airport_key(name), name))
            .collect();
        let stations = Vec::from_iter(by_key.into_values());
        ensure!(
            !stations.is_empty(),
            "airline.toml lists no check.stations, so there is nothing to staff"
        );

        let landings = |station: &str| {
            let airport = problem.airport(station);
            problem.flights.iter().filter(|f| Some(f.destination) == airport).count() as f64
        };
        let all_landings: f64 = stations.iter().map(|station| landings(station)).sum();
        let zone = |station: &str| schedule.zones.of(station).and_then(|zone| zone.iana_name());
        let unknown: Vec<_> = stations.iter().filter(|station| zone(station).is_none()).collect();
        let jobs = jobs(problem);
        let mut work = filled!(ExpectedWork {
            standard_minutes: jobs.iter().map(|job| job.minutes).min().unwrap_or(0)
        });
        work.checks.extend(jobs.iter().map(|job| (job.kind.workload_hours, job.minutes)));
        if problem.programme.names_work {
            work.teams.extend(
                stations.iter().map(|station| largest_team(&jobs, problem.airport(station))),
            );
        }
        for station in &stations {
            let checks = checks_a_day(problem) * landings(station) / all_landings.max(1.0);
            // The smallest shift has teams for three quarters of a day's checks.
            let for_slots = most_slots_at_once(&schedule.case, station) as f64 / 0.75;
            work.stations.push((station, zone(station).unwrap_or("UTC"), checks.max(for_slots)));
        }
        let path = self.out.join("provider.toml");
        write_new(&[(path.clone(), work.starter_provider().into_bytes())], self.force)?;
        let mut said = format!(
            "Wrote {} for {}. Its rosters and costs are invented.",
            path.display(),
            some_of(&stations)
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

/// A check type, a task or a slot.
struct Job<'a> {
    kind: &'a Enquiry,
    minutes: i32,
    airports: Vec<usize>,
}

fn jobs(problem: &Problem) -> Vec<Job<'_>> {
    let (programme, mut jobs) = (&problem.programme, Vec::new());
    for rules in &problem.rules.tails {
        for item in &rules.programme.items {
            let airports =
                (0..problem.airports.len()).filter(|&airport| item.stations[airport]).collect();
            jobs.push(Job {
                kind: &programme.kinds[item.kind],
                minutes: item.standard_minutes,
                airports,
            });
        }
        for slot in rules.programme.slots.iter().filter(|_| programme.names_work) {
            jobs.push(Job {
                kind: &programme.kinds[slot.kind],
                minutes: slot.end - slot.start,
                airports: vec![slot.station],
            });
        }
    }
    jobs
}

/// The most workers that a job at an airport can use, and the most that one needs of each licence.
fn largest_team(jobs: &[Job], airport: Option<usize>) -> (Option<i32>, BTreeMap<String, i32>) {
    let (mut size, mut licences) = (Some(1), BTreeMap::new());
    for job in
        jobs.iter().filter(|job| airport.is_some_and(|airport| job.airports.contains(&airport)))
    {
        size = size.zip(job.kind.work.max_team).map(|(most, team)| team.max(most));
        for (licence, &heads) in &job.kind.work.licences {
            licences
                .entry(licence.clone())
                .and_modify(|most| *most = heads.max(*most))
                .or_insert(heads);
        }
    }
    (size, licences)
}

fn most_slots_at_once(case: &Case, station: &str) -> usize {
    let here = case.slots.iter().filter(|slot| same_airport(&slot.station, station));
    let spans = Vec::from_iter(
        here.map(|slot| [slot.start, slot.end].map(|time| time.map(|time| time.seconds))),
    );
    spans
        .iter()
        .map(|[moment, _]| {
            spans.iter().filter(|[start, end]| start <= moment && moment < end).count()
        })
        .max()
        .unwrap_or(0)
}

/// By the limit that is reached first.
fn checks_a_day(problem: &Problem) -> f64 {
    let (first, last) = problem.horizon();
    let days = (f64::from(last - first) / f64::from(MINUTES_PER_DAY)).max(1.0);
    // For each fleet: minutes of flying, take-offs and minutes of age.
    let mut tightest = vec![[i32::MAX; 3]; problem.fleets.len()];
    for (aircraft, rules) in problem.aircraft.iter().zip(&problem.rules.tails) {
        let limits = rules.programme.tightest_limits();
        let stated = [limits.flying, limits.takeoffs, limits.age];
        tightest[aircraft.fleet] = [0, 1, 2].map(|at| tightest[aircraft.fleet][at].min(stated[at]));
    }
    let (mut by_flying, mut by_takeoffs, mut by_age) = (0.0_f64, 0.0_f64, 0.0_f64);
    let share = |used: i32, limit: i32| f64::from(used) / f64::from(limit.max(1));
    for flight in &problem.flights {
        let [flying, takeoffs, _] = tightest[flight.fleet];
        by_flying += share(flight.arrival - flight.departure, flying);
        by_takeoffs += share(1, takeoffs);
    }
    for [.., age] in problem.aircraft.iter().map(|aircraft| tightest[aircraft.fleet]) {
        by_age += share(MINUTES_PER_DAY, age);
    }
    by_age.max(by_takeoffs.max(by_flying) / days)
}
