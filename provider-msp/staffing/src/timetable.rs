//! A staffing and the book as they would be worked: each visit's stints and readiness, and who works on it.

use std::{borrow::Cow, sync::Arc};

use tailpact_shared_model::Money;

use crate::{
    book::Readiness,
    commitments::Commitment,
    postings::{Posting, post},
    pricing::{Entry, Pricer},
    problem::Problem,
    roster::Stint,
    staffing::Staffing,
    subproblem::{Assignment, Subproblem},
};

pub struct Timetable {
    /// For each of the proposal's visits, and then each of the book's. None for one that is not staffed.
    pub visits: Vec<Option<Outcome>>,
    /// Whether everything fits as planned, and no promise is broken for it.
    pub is_sound: bool,
    subproblems: Vec<(Subproblem, Vec<Entry>)>,
}

pub struct Outcome {
    pub assignment: Assignment,
    pub stints: Vec<Stint>,
    pub readiness: Readiness,
    pub labour: Money,
    /// Its share of the overtime and contractors that are needed while it is at work.
    pub extra: Money,
}

impl Timetable {
    pub fn new(problem: &Problem, staffing: &Staffing) -> Self {
        let visits = (0..staffing.assignments.len() + problem.book.len()).map(|_| None).collect();
        let mut timetable = Self { visits, is_sound: true, subproblems: Vec::new() };
        let problem = &*problem.as_rostered(staffing);
        for station in &problem.stations {
            let subproblem = Subproblem::new(problem, station, &staffing.proposal);
            let mut as_booked = subproblem.booked.iter();
            let plan =
                Vec::from_iter(subproblem.jobs.iter().enumerate().filter_map(|(index, job)| {
                    let as_booked =
                        job.is_booked().then(|| as_booked.next()).flatten().map(|entry| entry.1);
                    Some((index, staffing.assignment(&subproblem, job).or(as_booked)?))
                }));
            timetable.add(subproblem, plan);
        }
        let mut own = staffing.assignments.iter().zip(&timetable.visits);
        timetable.is_sound &=
            own.all(|(assigned, outcome)| assigned.is_some() == outcome.is_some());
        timetable
    }

    fn add(&mut self, subproblem: Subproblem, plan: Vec<Entry>) {
        let mut pricer = Pricer::new(&subproblem);
        let is_in_time = |&(job, assigned): &Entry| {
            subproblem.jobs[job].earliest <= assigned.start
                && assigned.end() <= subproblem.jobs[job].deadline
        };
        self.is_sound &= plan.iter().all(is_in_time) && pricer.price(&plan, Money::MAX).is_some();
        let played = pricer.play_all(&plan);
        for &(index, assignment) in &plan {
            self.visits[subproblem.jobs[index].visit] = Some(Outcome {
                assignment,
                stints: subproblem.roster.stints(
                    &assignment.team,
                    assignment.start,
                    assignment.end(),
                ),
                readiness: played.readiness(&subproblem, index),
                labour: Money::new(subproblem.labour(assignment)),
                extra: Money::new(played.extra_costs[index]),
            });
        }
        self.subproblems.push((subproblem, plan));
    }

    /// For each of the book's visits, how it is staffed without the proposal.
    pub fn as_booked(&self, own_visits: usize) -> Vec<Option<Assignment>> {
        let mut all = vec![None; self.visits.len() - own_visits];
        for (subproblem, _) in &self.subproblems {
            subproblem.booked.iter().for_each(|&(job, assigned)| {
                all[subproblem.jobs[job].visit - own_visits] = Some(assigned)
            });
        }
        all
    }

    /// For each of the problem's stations, who works on what, by start. People keep their `earlier` postings where they can.
    pub fn postings(&self, earlier: &[Vec<Posting>]) -> Vec<Vec<Posting>> {
        let earlier = earlier.iter().map(Vec::as_slice).chain(std::iter::repeat(&[][..]));
        self.subproblems
            .iter()
            .zip(earlier)
            .map(|((subproblem, plan), earlier)| post(subproblem, plan, earlier))
            .collect()
    }
}

#[doc(hidden)]
impl Problem {
    /// With the book as work that cannot be moved, at the times that `staffing` gives it.
    pub fn with_book_fixed(&self, staffing: &Staffing) -> Cow<'_, Self> {
        match self.book.is_empty() {
            true => Cow::Borrowed(self),
            false => self.with_book_as_in(&Timetable::new(self, staffing)),
        }
    }

    /// The same, for a staffing whose `timetable` is at hand.
    pub fn with_book_as_in(&self, timetable: &Timetable) -> Cow<'_, Self> {
        let (own, mut commitments) = (timetable.visits.len() - self.book.len(), Vec::new());
        for (booked, outcome) in self.book.iter().zip(&timetable.visits[own..]) {
            let stints = outcome.iter().flat_map(|outcome| &outcome.stints).copied();
            commitments.extend(Commitment::of_stints(
                &booked.visit.station,
                booked.package.as_ref(),
                stints,
            ));
        }
        self.around(&Arc::default(), &commitments, None)
    }
}
