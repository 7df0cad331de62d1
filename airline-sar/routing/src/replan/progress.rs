//! What has become of the earlier plan's visits.

use tailpact_shared_model::{
    FaultKind, Faults, MAX_HORIZON_MINUTES, MAX_WORKLOAD_HOURS, Minute, note_names,
};

use crate::input::{Case, CheckActual, EarlierVisit};

#[derive(Clone, Copy, Default, PartialEq)]
enum Status {
    #[default]
    Unstated,
    Begun,
    Done,
    NotDone,
}

/// A visit of the earlier plan, or one that it did not have, with what is reported of it.
#[derive(Clone, Default)]
pub(super) struct Visit {
    /// It has an `arrival` and a `due` time.
    pub(super) planned: EarlierVisit,
    status: Status,
    start: Option<Minute>,
    end: Option<Minute>,
    workload_hours: Option<f64>,
}

impl Visit {
    pub(super) fn new(planned: EarlierVisit) -> Self {
        Self { planned, ..Self::default() }
    }

    pub(super) fn arrival(&self) -> Minute {
        self.planned.arrival.unwrap_or_default()
    }

    pub(super) fn planned_start(&self) -> Minute {
        self.planned.start.unwrap_or(self.arrival())
    }

    pub(super) fn planned_minutes(&self) -> i32 {
        (self.planned.end.or(self.planned.due).unwrap_or_default() - self.planned_start()).max(0)
    }

    pub(super) fn was_not_done(&self) -> bool {
        self.status == Status::NotDone
    }

    /// Whether it is known to have begun by `now`, wherever the earlier plan had its tail.
    pub(super) fn is_reported(&self, now: Minute) -> bool {
        matches!(self.status, Status::Begun | Status::Done)
            || self.start.or(self.end).is_some_and(|time| time < now)
    }

    /// As history, if it has begun by `now`. With no word of it, it begins at `assumed`.
    pub(super) fn as_begun(
        &self,
        case: &Case,
        assumed: Minute,
        now: Minute,
    ) -> Option<EarlierVisit> {
        let latest = self.end.unwrap_or(now).min(now) - 1;
        let start =
            self.start.unwrap_or(if self.is_reported(now) { assumed.min(latest) } else { assumed });
        let names = [&self.planned.checks[..], &self.planned.tasks].concat();
        let planned_hours = self
            .planned
            .workload_hours
            .or(self.workload_hours.map(|_| case.usual_work(&self.planned.tail, &names).0));
        let growth = self.workload_hours.zip(planned_hours).filter(|&(_, planned)| planned > 0.0);
        let minutes = f64::from(self.planned_minutes())
            * growth.map_or(1.0, |(hours, planned)| hours / planned);
        let end = self
            .end
            .unwrap_or(start + (minutes - 1e-6).ceil().min(MAX_HORIZON_MINUTES.into()) as i32);
        let end = match self.status {
            Status::Done => end.min(now),
            Status::Begun if self.end.is_none() => end.max(now),
            _ => end,
        };
        let workload_hours = self.workload_hours.or(self.planned.workload_hours);
        (start < now && !self.was_not_done()).then(|| EarlierVisit {
            start: Some(start),
            end: Some(end),
            workload_hours,
            ..self.planned.clone()
        })
    }

    /// Whether `row` may be about it.
    fn fits(&self, row: &CheckActual) -> bool {
        let EarlierVisit { tail, checks, tasks, arrival, due, .. } = &self.planned;
        let does = |name| {
            checks.contains(name) || tasks.contains(name) || (checks.is_empty() && tasks.is_empty())
        };
        *tail == row.tail
            && row.checks.iter().all(does)
            && match (row.arrival, row.start) {
                (Some(_), _) => row.arrival == *arrival,
                (_, Some(_)) => {
                    *arrival <= row.start && (row.start <= *due || row.start == self.planned.start)
                }
                _ => *arrival <= row.end,
            }
    }
}

/// `visits` are by arrival, and stay so.
pub(super) fn apply(
    case: &Case,
    now: Minute,
    visits: &mut Vec<Visit>,
    notes: &mut Vec<String>,
    faults: &mut Faults,
) {
    // A slot that now states more work than its visit was planned for has grown.
    for slot in case.slots.iter().filter(|slot| slot.workload_hours.is_some()) {
        let is_it = |visit: &&mut Visit| {
            (&visit.planned.tail, visit.planned.arrival) == (&slot.tail, slot.start)
        };
        for visit in visits.iter_mut().filter(is_it) {
            let planned = visit.planned.workload_hours;
            visit.workload_hours =
                slot.workload_hours.filter(|&hours| planned.is_some_and(|planned| hours > planned));
        }
    }
    let (mut unknown, mut too_soon) = (Vec::new(), Vec::new());
    for (index, row) in case.check_actuals.iter().enumerate() {
        let Some(status) = status(case, now, (index, row), faults) else { continue };
        let name = format!(
            "{} at {}",
            row.tail,
            row.arrival.or(row.start).or(row.end).unwrap_or_default()
        );
        let found = visits.iter().rposition(|visit| visit.fits(row));
        let Some(at) = found.or_else(|| add_unplanned(case, now, row, visits)) else {
            unknown.push(name);
            continue;
        };
        if status == Status::NotDone {
            visits[at].status = status;
            continue;
        }
        let visit = &mut visits[at];
        (visit.status, visit.start, visit.end) = (status, row.start, row.end);
        visit.workload_hours = row.workload_hours.or(visit.workload_hours);
        if visit.as_begun(case, visit.planned_start(), now).is_none()
            && (row.end.is_some() || row.workload_hours.is_some())
        {
            too_soon.push(name);
        }
    }
    note_names(
        notes,
        &unknown,
        "rows of check_actuals that are about no visit of the earlier plan, and are passed over (correct them, or remove those that the earlier plan has already made up for)",
    );
    note_names(
        notes,
        &too_soon,
        "checks that have not begun, so that their end and workload are passed over (book a slot for those)",
    );
}

/// None if the row has a fault.
fn status(
    case: &Case,
    now: Minute,
    (index, row): (usize, &CheckActual),
    faults: &mut Faults,
) -> Option<Status> {
    let (field, before) =
        (|key: &str| format!("check_actuals[{index}].{key}"), faults.list().len());
    if faults.name(field("tail"), &row.tail)
        && case.aircraft.iter().all(|aircraft| aircraft.tail != row.tail)
    {
        faults.add(
            FaultKind::Unknown,
            field("tail"),
            format!("{:?} is not among the aircraft", row.tail),
        );
    }
    for (key, time) in [("arrival", row.arrival), ("start", row.start), ("end", row.end)] {
        time.and_then(|_| faults.moment(field(key), time));
    }
    row.workload_hours.map(|_| {
        faults.number(field("workload_hours"), row.workload_hours, 0.01..=MAX_WORKLOAD_HOURS)
    });
    let types = &case.settings.check_types;
    for name in &row.checks {
        let is_task = case.tasks.iter().any(|task| task.tail == row.tail && task.task == *name);
        if !is_task
            && types.iter().all(|check| check.name != *name)
            && (!types.is_empty() || name != "check")
        {
            faults.add(
                FaultKind::Unknown,
                field("checks"),
                format!("{name:?} is no check type or task of tail {:?}", row.tail),
            );
        }
    }
    let status = match &*row.status.to_lowercase().replace([' ', '-'], "_") {
        "" => Status::Unstated,
        "begun" => Status::Begun,
        "done" => Status::Done,
        "not_done" => Status::NotDone,
        _ => {
            let message = format!("is {:?}, but must be begun, done or not_done", row.status);
            faults.add(FaultKind::OutOfRange, field("status"), message);
            return None;
        }
    };
    let has_times = row.start.or(row.end).is_some();
    let conflict = match status {
        _ if row.arrival.is_none() && !has_times => {
            Some(("arrival", "is required, unless a start or an end tells which visit it is"))
        }
        _ if row.start.is_some() && row.end.is_some() && row.end <= row.start => {
            Some(("end", "must be after the start"))
        }
        Status::NotDone if has_times => {
            Some(("status", "a check that was not done has no start or end; give its arrival"))
        }
        Status::Begun | Status::Done if row.start >= Some(now) => {
            Some(("start", "is not before now, so the work has not begun"))
        }
        Status::Done if row.end > Some(now) => {
            Some(("end", "is after now, so the work is not done"))
        }
        _ => None,
    };
    conflict.inspect(|(key, message)| faults.add(FaultKind::Conflict, field(key), *message));
    (faults.list().len() == before && !faults.is_cut_short()).then_some(status)
}

/// Work that the earlier plan did not have, if `row` says enough of it. A timeline finds where it was done.
fn add_unplanned(
    case: &Case,
    now: Minute,
    row: &CheckActual,
    visits: &mut Vec<Visit>,
) -> Option<usize> {
    let start = row.start.filter(|&start| start < now)?;
    (!row.checks.is_empty() || case.settings.check_types.is_empty()).then_some(())?;
    let is_task =
        |name: &String| case.tasks.iter().any(|task| task.tail == row.tail && task.task == *name);
    let (tasks, checks) = row.checks.iter().cloned().partition(is_task);
    let due = row.end.unwrap_or(start + case.usual_work(&row.tail, &row.checks).1);
    let (tail, arrival, due) = (row.tail.clone(), Some(start), Some(due));
    let at = visits.partition_point(|visit| visit.arrival() <= start);
    visits.insert(
        at,
        Visit::new(EarlierVisit { tail, arrival, due, checks, tasks, ..EarlierVisit::default() }),
    );
    Some(at)
}
