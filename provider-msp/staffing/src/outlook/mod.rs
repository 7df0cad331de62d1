//! What the provider tells the airline of windows that it has not proposed.

mod enquiries;
mod steering;

use std::collections::{BTreeSet, HashMap};

use tailpact_shared_model::{
    MINUTES_PER_DAY, Proposal, Quote, SLOT_MINUTES, StationOutlook, StationWork, WorkOrder,
    WorkOutlook,
};

use crate::{
    findings::Distribution,
    problem::{Problem, Station, Workload},
    roster::{Duty, Roster},
    staffing::Staffing,
    subproblem::LONGEST_WAIT,
    team::TeamOption,
};
use steering::{bands, steering};

/// Room is shown up to this many checks, in steps of this size.
const ROOM_CEILING: f64 = 3.0;
const ROOM_STEP: f64 = 0.25;
const MOST_WORKLOADS: usize = 15;

/// Quotes are for the fullest roster, so that a station with no heads can still be asked for work. Room is that of the
/// heads that `staffing` chose. It has prices if it is to `steer`.
pub fn outlook(problem: &Problem, staffing: &Staffing, steers: bool) -> WorkOutlook {
    let (order, mut whole) = (&staffing.proposal, WorkOutlook::default());
    let (fullest, rostered) = (problem.at_its_fullest(staffing), problem.as_rostered(staffing));
    let (lateness, (first, last)) = (Lateness::pooled(order), order.horizon);
    let laid_out =
        |station| Roster::new(station, first.floor(SLOT_MINUTES), last + 2 * LONGEST_WAIT);
    // Most stations have the same teams to choose from.
    let mut known = HashMap::new();
    for (at, stated) in problem.stations.iter().enumerate() {
        let site = Site {
            problem,
            station: &fullest.stations[at],
            order,
            lateness: &lateness,
            head_price: problem.price_of_a_head(stated, order.days()),
        };
        let (mut roster, on_duty) = (laid_out(site.station), laid_out(&rostered.stations[at]));
        let Some(mut seen) = (match order.enquiries.is_empty() {
            true => by_workload(site, &roster, &on_duty),
            false => Some(enquiries::by_enquiry(site, (&mut roster, &on_duty), &mut known)),
        }) else {
            whole.outlook.0.push(blank(stated, order));
            continue;
        };
        let bands = steers
            .then(|| bands(problem, [stated, &rostered.stations[at]], staffing, (&on_duty, &seen)));
        let steering = steering(site, &on_duty, &seen, bands.unwrap_or_default());
        whole.steering.extend(steering.map(|steering| (at, steering)));
        seen.outlook.room.iter_mut().for_each(|room| *room = in_steps(*room, ROOM_STEP));
        whole.outlook.0.push(seen.outlook);
        whole.work.extend(seen.work);
    }
    whole
}

/// A station at its fullest, and what its quotes rest on.
#[derive(Clone, Copy)]
struct Site<'a> {
    problem: &'a Problem,
    station: &'a Station,
    order: &'a WorkOrder,
    lateness: &'a Lateness,
    /// What a job's team adds to the wages with each worker, where heads are chosen.
    head_price: f64,
}

/// One station's outlook, with its room neither rounded nor capped.
struct Seen {
    outlook: StationOutlook,
    work: Option<StationWork>,
    /// In checks.
    room_of_a_head: f64,
    /// Each team that is quoted, with what its fastest job counts as.
    paces: Vec<(i32, f64)>,
}

/// None if it can do none of the workloads.
fn by_workload(site: Site, roster: &Roster, on_duty: &Roster) -> Option<Seen> {
    let Site { problem, station, order, .. } = site;
    let workloads: BTreeSet<u64> =
        order.visits.iter().map(|visit| visit.workload_hours.to_bits()).collect();
    let asked = order.quoted_workloads.iter().map(|hours| hours.to_bits());
    let workloads =
        workloads.iter().copied().chain(asked.filter(|hours| !workloads.contains(hours)));
    let possible = |team| roster.can_keep(team, order.horizon.0, order.horizon.1 + LONGEST_WAIT);
    let offers =
        Vec::from_iter(workloads.take(MOST_WORKLOADS).map(f64::from_bits).flat_map(|hours| {
            quotes(site, &quoted_teams(problem, station, Workload::plain(hours), possible), hours)
        }));
    let mut outlook = StationOutlook {
        quotes: offers.iter().map(|offer| offer.0).collect(),
        ..blank(station, order)
    };
    let (quote, team) = offers.get(offers.len() / 2)?;
    let checks = |duty: &Duty| {
        (f64::from(duty.workers.max(0)) / f64::from(team.size)).min(duty.places().max(0).into())
    };
    let (share, load) = (outlook.share(quote), outlook.load(&order.visits));
    let checks = by_half_hour(problem, on_duty, &outlook, checks);
    outlook.room = checks.iter().zip(load).map(|(checks, load)| checks * share - load).collect();
    let paces = offers.iter().map(|(quote, team)| (team.size, outlook.share(quote))).collect();
    Some(Seen { outlook, work: None, room_of_a_head: share / f64::from(team.size), paces })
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
    Site { problem, order, lateness, head_price, .. }: Site,
    teams: &[TeamOption],
    workload_hours: f64,
) -> Vec<(Quote, TeamOption)> {
    let slowest = teams.first().map_or(0, |team| team.minutes);
    let mut quotes: Vec<(Quote, TeamOption)> = Vec::new();
    for window in 0..=problem.handover + slowest + MINUTES_PER_DAY {
        let turnaround = |team: &TeamOption| problem.handover + team.minutes;
        let cost = |team: &TeamOption| {
            team.labour
                + head_price * f64::from(team.size)
                + (problem.late_cost_per_minute + order.late_price)
                    * lateness.beyond(window - turnaround(team))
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

fn in_steps(room: f64, step: f64) -> f64 {
    ((room / step).round() * step).min(ROOM_CEILING)
}
