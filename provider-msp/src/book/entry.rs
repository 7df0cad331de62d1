//! One booked visit: how it stands at a time, and what a new staffing makes of it.

use std::sync::Arc;

use tailpact_proto::{exchange::v1::Promise, provider::v1 as wire};
use tailpact_shared_model::{
    Minute, Money, Scenarios, Visit, WorkOrder, WorkPackage, filled, two_decimals,
};
use tailpact_staffing::internal::{BookedVisit, Commitment, Makeup, Outcome, Readiness, Stint};

use super::stored::{Entry, Heading, Means};
use crate::{folder::Validated, message::minute};

fn time(time: Option<impl TryInto<Minute>>) -> Minute {
    minute(time).unwrap_or_default()
}

/// In worker-minutes.
fn work_in(stints: impl Iterator<Item = Stint>) -> i32 {
    stints.map(|stint| stint.team * (stint.end - stint.start)).sum()
}

impl From<Readiness> for Means {
    fn from(Readiness { ready_minutes, late_minutes }: Readiness) -> Self {
        Self { ready_minutes, late_minutes }
    }
}

impl From<Means> for Readiness {
    fn from(Means { ready_minutes, late_minutes }: Means) -> Self {
        Self { ready_minutes, late_minutes }
    }
}

/// `visit` with the team and the times of `outcome`, after the stints that are `past`.
pub(crate) fn planned(
    visit: wire::StaffedVisit,
    past: &[Stint],
    outcome: &Outcome,
) -> wire::StaffedVisit {
    let (team, mut stints) = (outcome.assignment.team.makeup(), past.to_vec());
    for &stint in &outcome.stints {
        match stints.last_mut().filter(|last| (last.end, last.team) == (stint.start, stint.team)) {
            Some(last) => last.end = stint.end,
            None => stints.push(stint),
        }
    }
    let on_wire = |stint: &Stint| wire::Stint {
        start: Some(stint.start.into()),
        end: Some(stint.end.into()),
        team: stint.team,
    };
    wire::StaffedVisit {
        team: past.first().map_or(team.size, |first| first.team),
        handover_team: if past.is_empty() { team.handover_team() } else { visit.handover_team },
        extra: team.extra,
        start: Some(past.first().map_or(outcome.assignment.start, |first| first.start).into()),
        end: Some(outcome.assignment.end().into()),
        stints: stints.iter().filter(|_| stints.len() > 1).map(on_wire).collect(),
        ..visit
    }
}

impl Entry {
    /// Of the visit `index` of an agreement, which promises it `readiness`.
    pub(crate) fn agreed(
        (order, index): (&WorkOrder, usize),
        visit: wire::StaffedVisit,
        readiness: Readiness,
        (price, late_cost_per_minute): (Money, f64),
    ) -> Self {
        let given = &order.visits[index];
        Self {
            visit,
            landed: given.landed.clone(),
            scenario_weights: order.scenarios.stated_weights(),
            deadline: given.deadline.map(|deadline| deadline - given.arrival),
            late_cost_per_minute: Some(late_cost_per_minute),
            price: price.amount(),
            promised: readiness.into(),
            expected: Some(readiness.into()),
            ..Self::default()
        }
    }

    pub(crate) fn arrival(&self) -> Minute {
        time(self.visit.arrival)
    }

    pub(crate) fn start(&self) -> Minute {
        time(self.visit.start)
    }

    pub(crate) fn end(&self) -> Minute {
        time(self.visit.end)
    }

    /// From its arrival until it is both due and done.
    pub(crate) fn span(&self) -> (Minute, Minute) {
        (self.arrival(), self.end().max(time(self.visit.due)))
    }

    pub(crate) fn has_begun(&self, now: Option<Minute>) -> bool {
        Some(self.start()) < now
    }

    /// One that could not be staffed is left until it is due.
    pub(crate) fn is_left_at(&self, now: Minute) -> bool {
        if self.expected.is_some() { self.end() > now } else { self.span().1 > now }
    }

    fn stints(&self) -> impl Iterator<Item = Stint> {
        self.visit.worked_stints().map(|stint| Stint {
            start: time(stint.start),
            end: time(stint.end),
            team: stint.team,
        })
    }

    fn stints_before(&self, now: Minute) -> impl Iterator<Item = Stint> {
        self.stints()
            .filter(move |stint| stint.start < now)
            .map(move |stint| Stint { end: stint.end.min(now), ..stint })
    }

    fn package(&self) -> Option<WorkPackage> {
        self.visit.work.clone().map(|work| {
            filled!(WorkPackage {
                checks: work.checks,
                tasks: work.tasks,
                max_team: work.max_team,
                licences: work.licences,
                hangar: work.hangar
            })
        })
    }

    /// Its work before `until`, as work that cannot be moved.
    pub(super) fn commitments(&self, until: Minute) -> Vec<Commitment> {
        Commitment::of_stints(
            &self.visit.station,
            self.package().as_ref(),
            self.stints_before(until),
        )
    }

    /// What is left of it at `now`, free to be staffed anew. None if it has ended by then.
    pub(super) fn left_at(
        &self,
        now: Minute,
        scenarios: Arc<Scenarios>,
        case: &Validated,
    ) -> Option<BookedVisit> {
        let next = self.stints().find(|stint| stint.end > now || self.expected.is_none())?;
        let (arrival, visit, is_under_way) = (self.arrival(), &self.visit, self.is_under_way(now));
        let other_size = self
            .stints()
            .find(|stint| stint.end > now && stint.team != next.team)
            .map(|stint| stint.team);
        // Work is never moved to before the aircraft can be there.
        let soonest =
            arrival + self.landed.iter().copied().min().unwrap_or(0) + case.case.handover_minutes();
        Some(BookedVisit {
            visit: Visit {
                tail: visit.tail.clone(),
                station: visit.station.clone(),
                arrival,
                due: time(visit.due),
                workload_hours: visit.workload_hours,
                landed: if is_under_way { vec![0; self.landed.len()] } else { self.landed.clone() },
                deadline: self.deadline.map(|minutes| arrival + minutes),
            },
            package: self.package(),
            scenarios,
            late_cost_per_minute: self.late_cost_per_minute.unwrap_or(case.late_cost_per_minute),
            team: match is_under_way {
                true => Makeup::new(next.team, other_size, visit.extra),
                false => Makeup::new(visit.team, visit.handover_team, visit.extra),
            },
            start: next.start.max(now),
            done: work_in(self.stints_before(now).filter(|_| is_under_way)),
            promise: self.promised.into(),
            not_before: now.max(soonest.min(self.start())),
            is_pinned: false,
        })
    }

    /// One that could not be staffed has not begun, whatever its times say.
    pub(super) fn is_under_way(&self, now: Minute) -> bool {
        self.start() < now && self.expected.is_some()
    }

    /// Takes the team and the times that it has been given from `now` on.
    pub(crate) fn restaff(&mut self, outcome: &Outcome, now: Minute) {
        let past = Vec::from_iter(self.stints_before(now).filter(|_| self.is_under_way(now)));
        self.settle_extras(work_in(past.iter().copied()));
        self.visit = planned(std::mem::take(&mut self.visit), &past, outcome);
    }

    /// What was expected for overtime and contractors is spread evenly over the work that was left.
    fn settle_extras(&mut self, done: i32) {
        let share = |part: i32, whole: i32| f64::from(part) / f64::from(whole.max(1));
        self.past_extra_cost = match done >= self.past_work {
            true => {
                self.past_extra_cost
                    + (self.extra_cost - self.past_extra_cost)
                        * share(done - self.past_work, work_in(self.stints()) - self.past_work)
            }
            false => self.past_extra_cost * share(done, self.past_work),
        };
        self.past_work = done;
    }

    /// Takes the `people` of its work from `now` on.
    pub(crate) fn take_people(&mut self, people: Vec<wire::Assignment>, now: Minute) {
        let is_under_way = self.is_under_way(now);
        self.people.retain(|row| is_under_way && time(row.start) < now);
        self.people.iter_mut().for_each(|row| row.end = Some(time(row.end).min(now).into()));
        for row in people {
            let goes_on = |past: &&mut wire::Assignment| {
                (&past.name, past.end, past.extra) == (&row.name, row.start, row.extra)
            };
            match self.people.iter_mut().find(goes_on) {
                Some(past) => past.end = row.end,
                None => self.people.push(row),
            }
        }
    }

    /// Takes note of how it came out when the book was played.
    pub(crate) fn expect(&mut self, outcome: Option<&Outcome>, tolerance: Readiness) {
        let limit = Readiness::from(self.promised).plus(tolerance);
        self.expected = outcome.map(|outcome| outcome.readiness.into());
        self.is_broken = outcome.is_none_or(|outcome| !outcome.readiness.is_within(limit));
        if let Some(outcome) = outcome {
            self.labour_cost = outcome.labour.amount();
            self.extra_cost = self.past_extra_cost + outcome.extra.amount();
            self.visit.ready =
                Some((self.arrival() + outcome.readiness.ready_minutes.round() as i32).into());
        }
    }

    /// It lands so many `minutes` late in every scenario, and its work waits for that.
    pub(crate) fn land(&mut self, minutes: i32, handover: i32) {
        self.landed.fill(minutes);
        let (delay, visit) =
            ((self.arrival() + minutes + handover - self.start()).max(0), &mut self.visit);
        let stints = visit.stints.iter_mut().flat_map(|stint| [&mut stint.start, &mut stint.end]);
        for moment in stints.chain([&mut visit.start, &mut visit.end]) {
            *moment = Some((time(*moment) + delay).into());
        }
    }

    pub(crate) fn promise(&self) -> Promise {
        let ready = |means: Means| (self.arrival() + means.ready_minutes.round() as i32).into();
        Promise {
            tail: self.visit.tail.clone(),
            station: self.visit.station.clone(),
            arrival: self.visit.arrival,
            due: self.visit.due,
            promised_ready: Some(ready(self.promised)),
            expected_ready: self.expected.map(ready),
            promised_late_minutes: two_decimals(self.promised.late_minutes),
            expected_late_minutes: two_decimals(self.expected.unwrap_or_default().late_minutes),
            holds: !self.is_broken,
        }
    }

    /// As the provider's own tools get it.
    pub(crate) fn shown(&self, heading: &Heading) -> wire::StaffedVisit {
        wire::StaffedVisit {
            customer: heading.booking.customer.clone(),
            negotiation_id: heading.booking.negotiation_id.clone(),
            promise: Some(self.promise()),
            ..self.visit.clone()
        }
    }
}
