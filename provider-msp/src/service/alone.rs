//! The provider by itself, for the `solve` command and the `Solve` call alike.

use std::collections::HashMap;

use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{Answer, Reply, Visit, airport_key};
use tailpact_staffing::{
    Budget, Options, WorkOrder,
    internal::{Effort, Staffing},
};
use tonic::Status;

use super::{audit::audit, log::warn_of_rosters, plan::plan};
use crate::{book::Surroundings, folder::Validated, message::minute};

/// With the shifts' values, the share of a time limit that goes to the staffing. They take many searches.
const SEARCH_TIME: f64 = 0.25;

pub(crate) struct Solved {
    /// Of the work that is still to begin.
    pub(crate) plan: wire::Plan,
    /// For each visit of the order, as is the next. None for one that is refused.
    pub(crate) visits: Vec<Option<wire::StaffedVisit>>,
    pub(crate) answer: Answer,
}

pub(crate) fn solve_alone(
    case: &Validated,
    order: &WorkOrder,
    options: Options,
    shift_values: bool,
    budget: &Budget,
) -> Result<Solved, Status> {
    let begun = begun_work(case, order);
    let to_begin = order.only((0..begun.len()).filter(|&at| begun[at].is_none()));
    warn_of_rosters(case, &to_begin);
    let for_search = budget.share(if shift_values { SEARCH_TIME } else { 1.0 });
    let staffing = Staffing::find(case, to_begin, None, Effort::Exhaust, options, &for_search);
    audit(case, &Surroundings::default(), &staffing)
        .map_err(|unsound| Status::internal(unsound.to_string()))?;
    let plan = plan(case, &Surroundings::default(), &staffing, shift_values.then_some(budget));

    let (mut replies, mut staffed) = (staffing.answer.0.into_iter(), plan.visits.iter().cloned());
    let outcome = |(visit, work): (&Visit, Option<&wire::EarlierWork>)| match work {
        Some(work) => Some(carried_on(visit, work)),
        None => replies.next().map(|reply| match reply {
            Reply::Ready(_) => (staffed.next(), reply),
            Reply::Refused(_) => (None, reply),
        }),
    };
    let (visits, replies) = order.visits.iter().zip(begun).filter_map(outcome).unzip();
    Ok(Solved { plan, visits, answer: Answer(replies) })
}

/// For each visit, the earlier plan's work on it if that had begun by now. It cannot have begun on an aircraft
/// that is not handed over by then in any scenario.
fn begun_work<'a>(case: &'a Validated, order: &WorkOrder) -> Vec<Option<&'a wire::EarlierWork>> {
    let earlier = HashMap::<_, _>::from_iter(
        case.begun()
            .map(|work| ((&work.tail, airport_key(&work.station), minute(work.arrival)), work)),
    );
    let work_on = |visit: &Visit| {
        let handed_over =
            visit.arrival + visit.landed.iter().copied().min()? + case.case.handover_minutes();
        earlier
            .get(&(&visit.tail, airport_key(&visit.station), Some(visit.arrival)))
            .copied()
            .filter(|_| Some(handed_over) < case.now)
    };
    order.visits.iter().map(work_on).collect()
}

fn carried_on(visit: &Visit, work: &wire::EarlierWork) -> (Option<wire::StaffedVisit>, Reply) {
    let minutes = minute(work.end).map_or(0, |end| end - visit.arrival);
    let staffed = wire::StaffedVisit {
        tail: visit.tail.clone(),
        station: visit.station.clone(),
        arrival: work.arrival,
        due: Some(visit.due.into()),
        team: work.team,
        handover_team: work.handover_team,
        extra: work.extra,
        workload_hours: visit.workload_hours,
        start: work.start,
        end: work.end,
        ready: work.end,
        work: work.work.clone(),
        past: true,
        ..Default::default()
    };
    (Some(staffed), Reply::Ready(visit.landed.iter().map(|&late| minutes.max(late)).collect()))
}
