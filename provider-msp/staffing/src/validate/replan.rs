//! The earlier staffing. Work that has begun goes on, and is planned around like another customer's.

use tailpact_shared_model::{Faults, Money, name_key, same_airport};

use super::MAX_WORKERS;
use crate::{
    case,
    parameters::RELUCTANCE_MINUTES,
    problem::{Booked, Licensed, Problem},
    team::Makeup,
};

/// Work that began late may hold more than its station has. That is a fact, and no fault.
pub(super) fn read(case: &case::Case, problem: &mut Problem, faults: &mut Faults) {
    problem.change_cost =
        faults.number("change_cost", case.change_cost.or(Some(0.0)), 0.0..=Money::MAX_RATE);
    let Some(replan) = &case.replan else { return };
    problem.now = replan.now;
    problem.reluctance =
        case.change_cost.map_or(RELUCTANCE_MINUTES * problem.late_cost_per_minute, |_| 0.0);
    for (row, given) in replan.visits.iter().enumerate() {
        let at = format!("replan.visits[{row}]");
        let (workers, period) = (
            faults.number(format_args!("{at}.team"), Some(given.team), 1..=MAX_WORKERS),
            faults.span(&at, given.start, given.end),
        );
        let handover_team = given.handover_team.map(|_| {
            faults.number(format_args!("{at}.handover_team"), given.handover_team, 1..=MAX_WORKERS)
        });
        let team = Makeup::new(workers, handover_team, given.extra);
        let arrival = faults.moment(format_args!("{at}.arrival"), given.arrival);
        let mut heads = |(licence, &heads): (&String, &i32)| {
            (
                name_key(licence).into_owned(),
                faults.number(format_args!("{at}.work.licences"), Some(heads), 0..=MAX_WORKERS),
            )
        };
        let licences = given.licences.iter().map(&mut heads).collect();
        let station = problem
            .stations
            .iter_mut()
            .find(|station| same_airport(&station.airport, given.station));
        let (Some(station), Some((start, end)), Some(arrival)) = (station, period, arrival) else {
            continue;
        };
        if Some(start) < replan.now {
            let work = Booked {
                start,
                end,
                workers: workers.max(team.handover_size),
                bays: given.hangar.into(),
            };
            // By the paper's rule, work that has ended still counts in its shift.
            if Some(end) > replan.now || station.capacity_by_shift {
                station.booked.push(work);
                station.licensed.push(Licensed { work, tail: given.tail.to_owned(), licences });
            }
        } else {
            station.earlier.insert((given.tail.to_owned(), arrival), (team, start));
        }
    }
    problem.stations.iter_mut().for_each(|station| station.booked.sort_by_key(|work| work.start));
}
