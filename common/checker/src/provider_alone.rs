//! A provider's side by itself: its staffing of the visits that it was told of, its ready times and its costs.

use tailpact_proto::provider::v1 as provider;
use tailpact_shared_model::{
    self as model, Answer, Minute, Reply, Scenarios, WorkOrder, WorkPackage, same_airport,
};

use super::{
    Findings, Unsound, assignments,
    case::Provider,
    dispatch::Dispatch,
    payroll::{Choices, wages},
    providers::Books,
    routes::{Staffing, Visit, Work},
    staffing,
    stations::{Needs, by_key},
    verdict::DRIFT,
};

/// What a provider has made of an order.
pub struct Staffed<'a> {
    /// It must be valid.
    pub case: &'a provider::Case,
    /// Work for other airlines that cannot be moved, and a time before which none starts, beside what the case has.
    pub confirmed: &'a [provider::EarlierWork],
    pub now: Option<Minute>,
    pub book: Vec<Booked<'a>>,
    pub order: &'a WorkOrder,
    /// For each visit, unless it is refused.
    pub work: Vec<Option<Staffing>>,
    /// None if it pays for no roster.
    pub shifts: Option<Vec<provider::ChosenShift>>,
    /// Those of the book.
    pub booked_shifts: Vec<provider::ChosenShift>,
    pub assignments: &'a [provider::Assignment],
    pub answer: &'a Answer,
    pub costs: provider::Costs,
}

/// Another airline's visit, which is played along.
pub struct Booked<'a> {
    pub visit: &'a model::Visit,
    pub package: Option<&'a WorkPackage>,
    pub scenarios: &'a Scenarios,
    /// Worker-minutes that are behind it.
    pub done: i32,
    /// Without the order, and beside it.
    pub before: Staffing,
    pub after: Staffing,
    /// The most that it may be made, as means: its minutes from arrival to ready, and its minutes late.
    pub limits: [f64; 2],
}

/// A visit, with what is known of it in each of its own airline's scenarios.
struct Told<'a> {
    visit: Visit<'a>,
    landed: &'a [i32],
    findings: Vec<i32>,
    scenarios: &'a Scenarios,
}

/// Each is a stretch of the line from 0 to 1, on which every airline's scenarios lie end to end.
struct Joint {
    middle: f64,
    probability: f64,
}

impl Joint {
    fn all<'a>(sets: impl Iterator<Item = &'a Scenarios>) -> Vec<Self> {
        let (mut cuts, mut seen) = (vec![0.0], Vec::new());
        for scenarios in sets {
            if !seen.contains(&scenarios) {
                cuts.extend(ends(scenarios));
                seen.push(scenarios);
            }
        }
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|later, earlier| seen.len() > 1 && *later - *earlier < 1e-9);
        cuts.windows(2)
            .map(|pair| Self { middle: pair[0].midpoint(pair[1]), probability: pair[1] - pair[0] })
            .collect()
    }

    /// For each of `all`, the one of `scenarios` that it is a part of.
    fn within(all: &[Self], scenarios: &Scenarios) -> Vec<usize> {
        let ends = Vec::from_iter(ends(scenarios));
        all.iter()
            .map(|joint| ends.partition_point(|&end| end < joint.middle).min(ends.len() - 1))
            .collect()
    }
}

fn ends(scenarios: &Scenarios) -> impl Iterator<Item = f64> {
    let mut end = 0.0;
    scenarios.probabilities().map(move |probability| {
        end += probability;
        end
    })
}

impl Staffed<'_> {
    pub fn vouch(&self) -> Result<(), Unsound> {
        let (days, replan) = (self.order.days(), self.case.replan.as_ref());
        let kept = [replan.map_or(&[][..], |replan| &replan.shifts), &self.booked_shifts].concat();
        let choices = Choices {
            days: (days.start, days.count),
            chosen: self.shifts.as_deref(),
            kept: &kept,
            has_now: self.now.is_some() || replan.is_some_and(|replan| replan.now.is_some()),
        };
        let mut findings = Findings::default();
        let case = choices.applied_to(self.case, &mut findings);
        let mut providers = [Provider::around(("", &case), self.confirmed, self.now)];
        providers[0].wages =
            choices.chosen.and_then(|_| wages(&providers[0], choices.days, &mut findings));
        let provider = &providers[0];
        let joint = Joint::all(
            [&self.order.scenarios]
                .into_iter()
                .chain(self.book.iter().map(|booked| booked.scenarios)),
        );
        let book = |staffing: fn(&Booked) -> Staffing| {
            Vec::from_iter(self.book.iter().enumerate().map(|(rank, booked)| {
                let work = Work::new(staffing(booked), booked.visit.workload_hours, booked.done);
                self.told(provider, (booked.visit, booked.package, booked.scenarios), (work, rank))
            }))
        };
        let mut all = book(|booked| booked.after);
        all.extend(
            (0..self.order.visits.len()).filter_map(|at| self.own(provider, at, &mut findings)),
        );
        staffing::check((0, provider), all.iter().map(|told| &told.visit), &mut findings);
        if !findings.breaches.is_empty() {
            return findings.verdict();
        }
        let ((ready, extra), (without, extra_without)) = (
            play(&providers, &mut all, &joint)?,
            play(&providers, &mut book(|booked| booked.before), &joint)?,
        );
        for ((booked, ready), without) in self.book.iter().zip(&ready).zip(without) {
            let means = |ready: &[Minute]| {
                let mean = |since: Minute| {
                    ready
                        .iter()
                        .zip(&joint)
                        .map(|(&end, joint)| joint.probability * f64::from((end - since).max(0)))
                        .sum::<f64>()
                };
                [mean(booked.visit.arrival), mean(booked.visit.due)]
            };
            if (0..2).any(|at| means(ready)[at] > booked.limits[at].max(means(&without)[at]) + 1e-5)
            {
                findings.breach(
                    "promise",
                    format!(
                        "the booked visit of {:?} is made later than it may be",
                        booked.visit.tail
                    ),
                );
            }
        }
        let (own, mut minutes_late) = (&all[self.book.len()..], 0.0);
        for (Told { visit, .. }, ready) in own.iter().zip(&ready[self.book.len()..]) {
            let answered = visit.ready.unwrap_or_default();
            minutes_late += self
                .order
                .scenarios
                .mean(answered.iter().map(|&minutes| (visit.arrival + minutes - visit.due).max(0)));
            self.check_answer(visit, ready, &joint, &mut findings);
        }
        let visits = || own.iter().map(|told| &told.visit);
        assignments::check(provider, visits(), &Vec::from_iter(self.assignments), &mut findings);
        // Beside a book, each station's saving on extras is left out, so the stated cost may be more.
        let extra = if self.book.is_empty() {
            extra
        } else {
            self.costs.extra_cost.max(extra - extra_without)
        };
        let (books, stated) =
            (Books::of((0, provider), visits(), [minutes_late, extra]), self.costs);
        let rounding = if self.book.is_empty() { 0.0 } else { 0.02 / books.total().max(0.02) };
        for (name, figures) in [
            ("labour_cost", [stated.labour_cost, books.labour]),
            ("late_cost", [stated.late_cost, books.late]),
            ("change_cost", [stated.change_cost, books.change.unwrap_or(0.0)]),
            ("extra_cost", [stated.extra_cost, extra]),
            ("payroll_cost", [stated.payroll_cost, books.payroll.unwrap_or(0.0)]),
            ("provider_cost", [stated.provider_cost, books.total() + stated.book_cost]),
            ("income", [stated.income, books.income.unwrap_or(0.0)]),
        ] {
            findings.compare(name, figures, DRIFT + rounding);
        }
        findings.verdict()
    }

    /// Where a scenario is played in several parts, its answer is their mean, or if any is late their mean lateness.
    fn check_answer(
        &self,
        visit: &Visit,
        ready: &[Minute],
        joint: &[Joint],
        findings: &mut Findings,
    ) {
        let parts = Vec::from_iter(
            Joint::within(joint, &self.order.scenarios).into_iter().zip(ready.iter().zip(joint)),
        );
        for parts in parts.chunk_by(|one, other| one.0 == other.0) {
            let sum = |figure: fn(i32) -> i32| -> f64 {
                parts
                    .iter()
                    .map(|(_, (end, joint))| {
                        joint.probability * f64::from(figure(**end - visit.due))
                    })
                    .sum()
            };
            let (late, scenario) = (sum(|minutes| minutes.max(0)), parts[0].0);
            let after_due = if late > 0.0 { late } else { sum(|minutes| minutes) } / sum(|_| 1);
            let answered = visit
                .ready
                .and_then(|ready| ready.get(scenario))
                .map(|&minutes| visit.arrival + minutes - visit.due);
            if answered.is_none_or(|minutes| (f64::from(minutes) - after_due).abs() > 0.501) {
                let (name, end, number) =
                    (&visit.name, visit.due + after_due.round() as i32, scenario + 1);
                findings.breach(
                    "ready",
                    format!("{name} is ready at {end} in scenario {number}, and not as answered"),
                );
            }
        }
    }

    /// None if it is refused.
    fn own(&self, provider: &Provider, at: usize, findings: &mut Findings) -> Option<Told<'_>> {
        let given = &self.order.visits[at];
        let (work, ready) = match (self.work[at], &self.answer.0[at]) {
            (Some(staffing), Reply::Ready(ready)) => {
                (Work::new(staffing, given.workload_hours, 0), ready)
            }
            (None, Reply::Refused(_)) => return None,
            _ => {
                findings.breach(
                    "unstaffed",
                    format!("{} must have both a team and a ready time, or neither", name(given)),
                );
                return None;
            }
        };
        let mut told = self.told(
            provider,
            (given, self.order.package(at), &self.order.scenarios),
            (work, usize::MAX),
        );
        told.visit.ready = Some(ready);
        let end = told.visit.work.map(|work| work.start + work.minutes);
        if let Some(deadline) = given.deadline.filter(|&deadline| end > Some(deadline)) {
            findings
                .breach("deadline", format!("{} is planned to end after {deadline}", name(given)));
        }
        Some(told)
    }

    fn told<'a>(
        &'a self,
        provider: &Provider,
        (given, package, scenarios): (&'a model::Visit, Option<&WorkPackage>, &'a Scenarios),
        (work, rank): (Work, usize),
    ) -> Told<'a> {
        let plain = Needs { bays: 1, ..Needs::default() };
        let needs = package.map_or(plain, |work| Needs {
            bays: work.hangar.into(),
            licences: by_key(&work.licences),
            max_team: work.max_team,
        });
        let (checks, tasks) =
            package.map(|work| (&work.checks[..], &work.tasks[..])).unwrap_or_default();
        // Visits at one station share its workers, however they spell it.
        let mut airports = self.case.stations.iter().map(|station| &station.airport);
        let mut visit = Visit {
            tail: &given.tail,
            name: name(given),
            station: airports
                .find(|airport| same_airport(airport, &given.station))
                .unwrap_or(&given.station),
            arrival: given.arrival,
            due: given.due,
            workload_hours: given.workload_hours,
            needs,
            work: Some(work),
            jobs: [checks, tasks].concat(),
            rank,
            ..Visit::default()
        };
        visit.entrust(provider, (checks, tasks), scenarios);
        Told {
            findings: std::mem::take(&mut visit.findings),
            visit,
            landed: &given.landed,
            scenarios,
        }
    }
}

fn name(visit: &model::Visit) -> String {
    format!("the visit of {:?} at {}", visit.tail, visit.arrival)
}

/// For each visit its ready time in each joint scenario, and what the extras are expected to cost.
fn play(
    providers: &[Provider],
    all: &mut [Told],
    joint: &[Joint],
) -> Result<(Vec<Vec<Minute>>, f64), Unsound> {
    let mut landed = Vec::new();
    for told in all.iter_mut() {
        let own = Joint::within(joint, told.scenarios);
        told.visit.findings =
            own.iter().filter_map(|&scenario| told.findings.get(scenario).copied()).collect();
        landed.push(Vec::from_iter(
            own.iter().map(|&scenario| told.visit.arrival + told.landed[scenario]),
        ));
    }
    let (mut ready, mut extra, mut begun) = (vec![Vec::new(); all.len()], 0.0, Vec::new());
    for (scenario, joint) in joint.iter().enumerate() {
        let mut stations = Dispatch::new(providers, scenario);
        for (at, told) in all.iter().enumerate().rev() {
            stations.expect(at, &told.visit, landed[at][scenario]);
        }
        while stations
            .step(&mut begun)
            .map_err(|name| Unsound(vec![format!("{name} never gets its team")]))?
        {}
        begun.drain(..).for_each(|job| ready[job.owner].push(job.end));
        extra += joint.probability * stations.extra_cost(0);
    }
    Ok((ready, extra))
}
