//! The outlook for a programme: a quote for each enquiry that a station can do, and what is left of its
//! workers, licences and bays.

use std::collections::{BTreeMap, HashMap};

use tailpact_shared_model::{Pool, Quote, StationOutlook, StationWork, WorkOrder, name_key};

use super::{ROOM_CEILING, Seen, Site, blank, by_half_hour, quoted_teams, quotes};
use crate::{
    problem::{Problem, Workload},
    roster::{Duty, Roster},
    subproblem::LONGEST_WAIT,
    team::TeamOption,
};

/// By the workload, the price of a head, and each team's size and minutes.
pub(super) type KnownQuotes = HashMap<([u64; 2], Vec<(i32, i32)>), Vec<(Quote, TeamOption)>>;

pub(super) fn by_enquiry(
    site: Site,
    (roster, on_duty): (&mut Roster, &Roster),
    known: &mut KnownQuotes,
) -> Seen {
    let (Site { problem, station, order, .. }, (first, last)) = (site, site.order.horizon);
    let needs = roster.note_needs(order.enquiries.iter().map(|enquiry| Some(&enquiry.work)));
    let mut offers = Vec::new();
    for (enquiry, needs) in order.enquiries.iter().zip(needs) {
        let work = Workload {
            package: Some(&enquiry.work),
            needs,
            ..Workload::plain(enquiry.workload_hours)
        };
        let teams = quoted_teams(problem, station, work, |team| {
            roster.can_keep(team, first, last + LONGEST_WAIT)
        });
        let key = (
            [work.hours, site.head_price].map(f64::to_bits),
            Vec::from_iter(teams.iter().map(|team| (team.size, team.minutes))),
        );
        offers.push(known.entry(key).or_insert_with(|| quotes(site, &teams, work.hours)).clone());
    }
    let quotes =
        offers.iter().map(|of_enquiry| of_enquiry.iter().map(|offer| offer.0).collect()).collect();
    let (mut work, mut outlook) =
        (StationWork { quotes, pools: Vec::new() }, blank(station, order));
    let share = work.shares();
    let paces =
        Vec::from_iter(offers.iter().flatten().map(|(quote, team)| (team.size, share(quote))));
    // The work that keeps its team busiest says how much room a worker gives.
    let room_of_a_head =
        paces.iter().map(|&(size, share)| share / f64::from(size)).fold(0.0, f64::max);
    let room = |duty: &Duty| {
        (f64::from(duty.workers) * room_of_a_head).min(duty.teams.at_once.into()).max(0.0)
    };
    let (room, load) = (
        by_half_hour(problem, on_duty, &outlook, room),
        work.load(&outlook, order, |_, quote| share(quote)),
    );
    outlook.room = room.iter().zip(load).map(|(room, load)| room - load).collect();
    work.pools = pools(problem, roster, order, (&outlook, &work));
    Seen { outlook, work: Some(work), room_of_a_head, paces }
}

fn pools(
    problem: &Problem,
    roster: &Roster,
    order: &WorkOrder,
    (outlook, work): (&StationOutlook, &StationWork),
) -> Vec<Pool> {
    let mut most_needed = BTreeMap::new();
    for (enquiry, _) in
        order.enquiries.iter().zip(&work.quotes).filter(|(_, quotes)| !quotes.is_empty())
    {
        let licences =
            enquiry.work.licences.iter().map(|(licence, &heads)| (licence.as_str(), heads));
        for (licence, heads) in licences.chain(enquiry.work.hangar.then_some(("", 1))) {
            let most: &mut i32 = most_needed.entry(licence).or_default();
            *most = heads.max(*most);
        }
    }
    let pool = |(licence, most): (&str, i32)| {
        let held = |duty: &Duty| match licence {
            "" => duty.bays.max(0),
            _ => (roster.crews.get(duty.crew as usize))
                .and_then(|crew| crew.held.get(licence))
                .map_or(0, |held| held[1]),
        };
        let key = name_key(licence);
        let taken = |duty: &Duty| {
            (roster.fixed.iter())
                .filter(|fixed| (fixed.work.start..fixed.work.end).contains(&duty.start))
                .filter_map(|fixed| fixed.licences.get(&*key))
                .sum::<i32>()
        };
        let held =
            by_half_hour(problem, roster, outlook, |duty| (held(duty) - taken(duty)).max(0).into());
        let load = work.load(outlook, order, |work, _| Pool::taken_by(licence, work).into());
        let ceiling = most * ROOM_CEILING as i32;
        let free = held
            .iter()
            .zip(load)
            .map(|(held, load)| ((held - load) as i32).clamp(-1_000_000, ceiling));
        Pool { licence: licence.to_owned(), free: free.collect(), ceiling }
    };
    most_needed.into_iter().map(pool).collect()
}
