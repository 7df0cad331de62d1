//! What a station on a lean roster adds to its outlook: when each pace can be had, and what room costs.

use tailpact_shared_model::{
    Band, PlannedDays, SLOT_MINUTES, Steering, same_airport, two_decimals, two_digits,
};

use super::{ROOM_CEILING, Seen, Site, by_half_hour, in_steps};
use crate::{
    parameters::{HOURS_FOR_A_JOB, LEAN_LOAD},
    payroll::{OpenShift, PaidDates},
    problem::{Problem, Station},
    roster::{DatedShift, Duty, Roster, dated_shifts},
    staffing::Staffing,
};

/// In checks. It is about half a head of a large team.
const FINE_STEP: f64 = 0.05;

impl Problem {
    /// What one more worker in a job's team is taken to add to the wages.
    pub(super) fn price_of_a_head(&self, station: &Station, days: PlannedDays) -> f64 {
        let payroll = self.payroll.as_ref().filter(|_| station.chooses_heads(days));
        payroll.map_or(0.0, |payroll| payroll.per_hour * HOURS_FOR_A_JOB)
    }
}

/// None if it has nothing to add.
pub(super) fn steering(
    Site { problem, station, order, .. }: Site,
    on_duty: &Roster,
    seen: &Seen,
    bands: Vec<Band>,
) -> Option<Steering> {
    let pace = |duty: &Duty| {
        let heads = duty.workers.saturating_add(duty.extras).min(duty.teams.largest);
        let possible =
            seen.paces.iter().filter(|&&(size, _)| size <= heads && duty.teams.at_once > 0);
        two_decimals(possible.map(|&(_, share)| share).fold(0.0, f64::max))
    };
    let pace = by_half_hour(problem, on_duty, &seen.outlook, pace);
    let heads = by_half_hour(problem, on_duty, &seen.outlook, |duty| {
        duty.workers.saturating_add(duty.extras).max(0).into()
    });
    let here = order.visits.iter().filter(|visit| same_airport(&visit.station, &station.airport));
    let is_busy = here.map(|visit| visit.workload_hours).sum::<f64>()
        > LEAN_LOAD * heads.iter().sum::<f64>() * f64::from(SLOT_MINUTES) / 60.0;
    let is_lean = !seen.paces.is_empty()
        && !on_duty.capacity_by_shift
        && (is_busy || pace.iter().any(|&pace| pace < 1.0));
    (is_lean || !bands.is_empty()).then(|| Steering {
        room: seen.outlook.room.iter().map(|&room| in_steps(room, FINE_STEP)).collect(),
        pace,
        pauses: on_duty.pauses,
        bands,
    })
}

/// One for each shift whose heads are chosen. `rostered` is `stated` with those of `staffing`.
pub(super) fn bands(
    problem: &Problem,
    [stated, rostered]: [&Station; 2],
    staffing: &Staffing,
    (on_duty, seen): (&Roster, &Seen),
) -> Vec<Band> {
    let (days, (first, last)) = (staffing.proposal.days(), staffing.proposal.horizon);
    let (paid, all) = (PaidDates::at(stated, days), dated_shifts(rostered, first, last));
    // A check counts from its arrival, so a half hour's room may be that of the shift after the handover.
    let moments = Vec::from_iter((0..seen.outlook.room.len() as i32).map(|slot| {
        let middle = seen.outlook.start + slot * SLOT_MINUTES + SLOT_MINUTES / 2;
        let later = middle + problem.handover;
        if on_duty.at(later).workers > on_duty.at(middle).workers { later } else { middle }
    }));
    let band = |open: &OpenShift| {
        let chosen = staffing.shifts.iter().flatten().find(|chosen| open.is(chosen))?;
        let is_it = |dated: &&DatedShift| {
            (dated.shift.start, dated.shift.end) == chosen.times
                && stated.calendar.roster_on(dated.date) == chosen.roster
                && chosen.date.is_none_or(|date| paid.standing_for(dated.date) == date)
        };
        let worked = Vec::from_iter(all.iter().filter(is_it));
        let hours: f64 = worked
            .iter()
            .filter(|dated| paid.contains(dated.date))
            .map(|dated| dated.paid_hours())
            .sum();
        let half_hours = Vec::from_iter((0..moments.len()).filter(|&at| {
            worked.iter().any(|dated| (dated.start..dated.end).contains(&moments[at]))
        }));
        let unbooked = half_hours.iter().map(|&at| on_duty.at(moments[at]).workers.max(0)).min()?;
        let room =
            |heads: i32| (f64::from(heads) * seen.room_of_a_head / FINE_STEP).ceil() * FINE_STEP;
        Some(Band {
            half_hours,
            price: two_digits(problem.payroll.as_ref()?.per_hour * hours / seen.room_of_a_head)
                .min(Band::MAX_PRICE),
            most_less: room(unbooked.min(chosen.workers - open.least.workers).max(0)),
            most_more: room((open.most.workers - chosen.workers).max(0)).min(ROOM_CEILING),
        })
    };
    let open = stated.open_shifts(problem, days);
    open.iter().filter(|_| seen.room_of_a_head > 0.0).filter_map(band).collect()
}
