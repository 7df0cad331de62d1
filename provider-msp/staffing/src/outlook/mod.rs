//! What the provider tells the airline of windows that it has not proposed.

mod enquiries;

use std::collections::BTreeSet;

use tailpact_shared_model::{
    MINUTES_PER_DAY, Outlook, Proposal, Quote, SLOT_MINUTES, StationOutlook, WorkOrder, WorkOutlook,
};

use crate::{
    findings::Distribution,
    problem::{Problem, Station, Workload},
    roster::{Duty, Roster},
    subproblem::LONGEST_WAIT,
    team::TeamOption,
};

/// Room is shown up to this many checks, in steps of this size.
const ROOM_CEILING: f64 = 3.0;
const ROOM_STEP: f64 = 0.25;
const MOST_WORKLOADS: usize = 15;

pub fn outlook(problem: &Problem, order: &WorkOrder) -> WorkOutlook {
    let lateness = Lateness::pooled(order);
    match order.enquiries.is_empty() {
        true => by_workload(problem, order, &lateness).into(),
        false => enquiries::outlook(problem, order, &lateness),
    }
}

fn by_workload(problem: &Problem, proposal: &WorkOrder, lateness: &Lateness) -> Outlook {
    let workloads: BTreeSet<u64> =
        proposal.visits.iter().map(|v| v.workload_hours.to_bits()).collect();
    let asked = proposal.quoted_workloads.iter().map(|hours| hours.to_bits());
    let workloads = Vec::from_iter(
        workloads.iter().copied().chain(asked.filter(|hours| !workloads.contains(hours))),
    );
    let stations = problem.stations.iter().map(|station| {
        let (first, last) = proposal.horizon;
        let roster = Roster::new(station, first.floor(SLOT_MINUTES), last + 2 * LONGEST_WAIT);
        let possible = |team| roster.can_keep(team, first, last + LONGEST_WAIT);
        let offers: Vec<(Quote, TeamOption)> = (workloads.iter().take(MOST_WORKLOADS))
            .map(|&bits| f64::from_bits(bits))
            .flat_map(|hours| {
                quotes(
                    problem,
                    &quoted_teams(problem, station, Workload::plain(hours), possible),
                    hours,
                    lateness,
                )
            })
            .collect();
        station_outlook(problem, station, &roster, proposal, &offers)
    });
    Outlook(stations.collect())
}

/// For each number of minutes, by how much the proposal's average visit lands later than that.
struct Lateness(Vec<f64>);

impl Lateness {
    fn pooled(proposal: &Proposal) -> Self {
        let mut beyond = vec![0.0; MINUTES_PER_DAY as usize + 1];
        for visit in &proposal.visits {
            for (&late, probability) in visit.landed.iter().zip(proposal.scenarios.probabilities())
            {
                beyond[late.min(MINUTES_PER_DAY) as usize] +=
                    probability / proposal.visits.len() as f64;
            }
        }
        let (mut later, mut excess) = (0.0, 0.0);
        for entry in beyond.iter_mut().rev() {
            excess += later;
            later += std::mem::replace(entry, excess);
        }
        Self(beyond)
    }

    /// Expected minutes late with `slack` to spare.
    fn beyond(&self, slack: i32) -> f64 {
        match usize::try_from(slack) {
            Ok(slack) => self.0.get(slack).copied().unwrap_or(0.0),
            Err(_) => self.0[0] - f64::from(slack),
        }
    }
}

/// One of each size, which takes as long as it does with the findings to expect. Extras count only where it takes them.
fn quoted_teams(
    problem: &Problem,
    station: &Station,
    work: Workload,
    possible: impl Fn(TeamOption) -> bool,
) -> Vec<TeamOption> {
    let mut teams =
        problem.team_options(station, work, |team| !team.is_resized() && possible(team));
    if teams.iter().any(|team| !team.extra) {
        teams.retain(|team| !team.extra);
    }
    let findings = problem.findings.of(work.package).map_or(0.0, Distribution::mean);
    teams
        .iter_mut()
        .for_each(|team| team.minutes += (f64::from(team.minutes) * findings).round() as i32);
    teams
}

/// The team that the provider would choose for each length of window.
fn quotes(
    problem: &Problem,
    teams: &[TeamOption],
    workload_hours: f64,
    lateness: &Lateness,
) -> Vec<(Quote, TeamOption)> {
    let slowest = teams.first().map_or(0, |team| team.minutes);
    let mut quotes: Vec<(Quote, TeamOption)> = Vec::new();
    for window in 0..=problem.handover + slowest + MINUTES_PER_DAY {
        let turnaround = |team: &TeamOption| problem.handover + team.minutes;
        let cost = |team: &TeamOption| {
            team.labour + problem.late_cost_per_minute * lateness.beyond(window - turnaround(team))
        };
        let Some(&team) = teams.iter().min_by(|a, b| cost(a).total_cmp(&cost(b))) else {
            break;
        };
        // Only a slower team can take over as the window grows; anything else is rounding.
        if quotes.last().is_none_or(|last| team.minutes > last.1.minutes) {
            quotes.push((Quote { workload_hours, window, turnaround: turnaround(&team) }, team));
        }
    }
    quotes
}

/// With no quotes and no room yet.
fn blank(station: &Station, proposal: &Proposal) -> StationOutlook {
    let (first, last) = proposal.horizon;
    let start = first.floor(SLOT_MINUTES);
    let room = vec![0.0; ((last + MINUTES_PER_DAY - start) / SLOT_MINUTES) as usize];
    StationOutlook {
        station: station.airport.clone(),
        quotes: Vec::new(),
        start,
        room,
        room_ceiling: ROOM_CEILING,
    }
}

/// For each half hour of `outlook`, the most that `amount` is then. A check counts from its arrival, but
/// needs its team only after the handover.
fn by_half_hour(
    problem: &Problem,
    roster: &Roster,
    outlook: &StationOutlook,
    amount: impl Fn(&Duty) -> f64,
) -> Vec<f64> {
    let middles = (0..outlook.room.len() as i32)
        .map(|slot| outlook.start + slot * SLOT_MINUTES + SLOT_MINUTES / 2);
    middles
        .map(|middle| amount(roster.at(middle)).max(amount(roster.at(middle + problem.handover))))
        .collect()
}

fn in_steps(room: f64) -> f64 {
    ((room / ROOM_STEP).round() * ROOM_STEP).min(ROOM_CEILING)
}

fn station_outlook(
    problem: &Problem,
    station: &Station,
    roster: &Roster,
    proposal: &Proposal,
    offers: &[(Quote, TeamOption)],
) -> StationOutlook {
    let mut outlook = StationOutlook {
        quotes: offers.iter().map(|offer| offer.0).collect(),
        ..blank(station, proposal)
    };
    let Some((quote, team)) = offers.get(offers.len() / 2) else {
        return outlook;
    };
    let checks = |duty: &Duty| {
        (f64::from(duty.workers.max(0)) / f64::from(team.size)).min(duty.places().max(0).into())
    };
    let (share, load) = (outlook.share(quote), outlook.load(&proposal.visits));
    let checks = by_half_hour(problem, roster, &outlook, checks);
    outlook.room =
        checks.iter().zip(load).map(|(checks, load)| in_steps(checks * share - load)).collect();
    outlook
}
