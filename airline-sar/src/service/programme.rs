//! A programme's part of a plan: what each visit is for, what falls due next, and what the next plan starts from.

use tailpact_proto::airline::v1 as wire;
use tailpact_routing::{
    Problem,
    internal::{Item, Solution},
};

/// `plan` must be that of `solution`.
pub(super) fn add_programme(problem: &Problem, solution: &Solution, plan: &mut wire::Plan) {
    let (programme, mut visits) =
        (&problem.programme, plan.visits.iter_mut().zip(solution.visits()));
    for (trip, route) in solution.trips(problem).zip(&mut plan.routes) {
        let (tail, intervals) = (&problem.rules.tails[trip.aircraft].programme, trip.intervals());
        [route.flying_share, route.takeoffs_share, route.days_share] = intervals.peaks;
        if !programme.names_work {
            continue;
        }
        for (used, (visit, planned)) in intervals.used.iter().zip(&mut visits) {
            for (item, &share) in tail.of(planned.scope).zip(used) {
                if item.is_task {
                    visit.tasks.push(item.name.to_string());
                } else {
                    visit.checks.push(item.name.to_string());
                    visit.used_shares.push(share);
                }
            }
        }
        for (item, counters) in tail.items.iter().zip(intervals.last) {
            let Some(counters) = counters else { continue };
            let [flying, takeoffs, age] = item.full_limits.stated();
            let due = wire::Due {
                name: item.name.to_string(),
                task: item.is_task,
                time: age.map(|age| (counters.since + age).into()),
                flying_minutes_left: flying.map(|limit| limit - counters.flying),
                takeoffs_left: takeoffs.map(|limit| limit - counters.takeoffs),
                used_share: if item.is_task {
                    0.0
                } else {
                    item.share_used(counters, programme.end)
                },
            };
            if item.is_task {
                plan.next_tasks.push(open_task(problem, &route.tail, item, &due));
            } else if !programme.from_shorthand {
                plan.next_counters.push(wire::Counter {
                    tail: route.tail.clone(),
                    check: item.name.to_string(),
                    flying_minutes: Some(counters.flying),
                    takeoffs: Some(counters.takeoffs),
                    last_check: Some(counters.since.into()),
                });
            }
            route.due.push(due);
        }
    }
}

fn open_task(problem: &Problem, tail: &str, item: &Item, due: &wire::Due) -> wire::Task {
    let kind = &problem.programme.kinds[item.kind];
    wire::Task {
        tail: tail.to_owned(),
        task: due.name.clone(),
        stations: item.station_names.to_vec(),
        workload_hours: Some(kind.workload_hours),
        standard_minutes: Some(item.standard_minutes),
        shortest_minutes: Some(item.shortest_minutes),
        fee: Some(item.fee),
        max_team: kind.work.max_team,
        licences: kind.work.licences.clone(),
        hangar: kind.work.hangar,
        earliest: item.earliest.map(Into::into),
        due: due.time,
        // Rounded up, so that it is read as the same whole minutes.
        flying_hours_left: due
            .flying_minutes_left
            .map(|minutes| (f64::from(minutes) / 60.0 * 100.0).ceil() / 100.0),
        takeoffs_left: due.takeoffs_left,
        raised: None,
    }
}
