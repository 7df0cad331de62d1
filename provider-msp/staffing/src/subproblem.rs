//! One station with the visits that it is asked to do. Stations are staffed independently.

use tailpact_shared_model::{
    MINUTES_PER_DAY, Minute, Money, Scenarios, Visit, WorkOrder, WorkPackage, same_airport,
};

use crate::{
    book::{BookedVisit, Readiness},
    joint_scenarios::JointScenarios,
    parameters::*,
    problem::{Problem, Station, Workload},
    roster::{Crewing, Roster},
    team::{Makeup, TeamOption, minutes_for},
};

/// A visit that cannot be planned to start within this long of its due time is refused.
pub(crate) const LONGEST_WAIT: i32 = 14 * MINUTES_PER_DAY;

pub(crate) struct Job {
    /// Its index in the proposal. The book's visits count on from the proposal's last.
    pub(crate) visit: usize,
    pub(crate) arrival: Minute,
    /// The earliest planned start.
    pub(crate) earliest: Minute,
    /// When work can begin after a punctual landing. In a re-plan that may be past.
    pub(crate) handed_over: Minute,
    /// The team and the start that it had in the earlier plan, or has in the book.
    pub(crate) earlier: Option<(Makeup, Minute)>,
    /// What a search pays for any other.
    change_price: f64,
    pub(crate) due: Minute,
    /// The latest planned end.
    pub(crate) deadline: Minute,
    pub(crate) late_cost_per_minute: f64,
    pub(crate) landed: Vec<i32>,
    /// Minutes late and probability of each scenario in which it lands late, the latest first.
    late_landings: Vec<(i32, f64)>,
    /// Worker-minutes in each scenario. Empty if it never has any.
    pub(crate) findings: Vec<i32>,
    /// For a booked visit, the worst that it may be made.
    pub(crate) promise: Option<Readiness>,
    /// Otherwise breaking it has a price.
    pub(crate) promise_binds: bool,
    /// Never empty.
    pub(crate) teams: Vec<TeamOption>,
}

/// What the provider decides for a visit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Assignment {
    pub team: TeamOption,
    pub start: Minute,
}

impl Assignment {
    pub fn end(&self) -> Minute {
        self.start + self.team.minutes
    }
}

impl Job {
    #[inline]
    pub(crate) fn is_booked(&self) -> bool {
        self.promise.is_some()
    }

    #[inline]
    pub(crate) fn is_changed_by(&self, assignment: Assignment) -> bool {
        self.earlier.is_some_and(|earlier| earlier != (assignment.team.makeup(), assignment.start))
    }

    pub(crate) fn team(&self, makeup: Makeup) -> Option<TeamOption> {
        self.teams.iter().find(|team| team.makeup() == makeup).copied()
    }

    /// In a scenario it is ready no sooner than this, and with a fixed length and no wait it is ready then.
    #[inline]
    pub(crate) fn ready_alone(&self, assignment: Assignment, scenario: usize) -> Minute {
        let team = &assignment.team;
        let findings = self
            .findings
            .get(scenario)
            .map_or(0, |&work| minutes_for(work, team.size.max(team.handover_size)));
        assignment.end().max(self.handed_over + self.landed[scenario] + team.least_minutes)
            + findings
    }
}

pub(crate) struct Subproblem {
    pub(crate) roster: Roster,
    /// Its weeks differ, so a team that is free once may never be free again.
    pub(crate) irregular: bool,
    /// A job's length or team may differ from scenario to scenario.
    pub(crate) in_stints: bool,
    /// By scheduled arrival, then tail: the order that breaks ties between planned starts.
    pub(crate) jobs: Vec<Job>,
    pub(crate) scenarios: JointScenarios,
    /// Otherwise a plan is priced as if no late landing held up another job. That is much quicker, and never more.
    pub(crate) plays_scenarios: bool,
    /// A staffing of the booked jobs alone that keeps their promises.
    pub(crate) booked: Vec<(usize, Assignment)>,
}

/// A visit of the proposal or of the book.
struct Source<'a> {
    index: usize,
    visit: &'a Visit,
    package: Option<&'a WorkPackage>,
    scenarios: &'a Scenarios,
    booked: Option<&'a BookedVisit>,
    /// What a search pays for each minute after due.
    late_price: f64,
}

impl<'a> Source<'a> {
    fn all_at(station: &Station, problem: &'a Problem, order: &'a WorkOrder) -> Vec<Self> {
        let booked = problem.book.iter().zip(order.visits.len()..).map(|(booked, index)| Self {
            index,
            visit: &booked.visit,
            package: booked.package.as_ref(),
            scenarios: &booked.scenarios,
            booked: Some(booked),
            late_price: booked.late_cost_per_minute,
        });
        let own = order.visits.iter().enumerate().map(|(index, visit)| Self {
            index,
            visit,
            package: order.package(index),
            scenarios: &order.scenarios,
            booked: None,
            late_price: problem.late_cost_per_minute + order.late_price,
        });
        let mut all = Vec::from_iter(
            booked
                .chain(own)
                .filter(|source| same_airport(&source.visit.station, &station.airport)),
        );
        all.sort_by_key(|source| (source.visit.arrival, &source.visit.tail));
        all
    }

    fn job(
        &self,
        (problem, station): (&Problem, &Station),
        (roster, needs): (&Roster, u16),
        joint: &JointScenarios,
    ) -> Job {
        let Self { visit, booked, scenarios, .. } = *self;
        let landed = joint.spread(visit.landed.clone(), scenarios);
        let landings = landed.iter().copied().zip(joint.probabilities.iter().copied());
        let mut late_landings: Vec<_> = landings.filter(|landing| landing.0 > 0).collect();
        late_landings.sort_by_key(|landing| -landing.0);
        let handed_over = visit.arrival + problem.handover;
        // In a re-plan, a lateness that all scenarios share is a fact.
        let is_known = |now| {
            visit.landed.windows(2).all(|pair| pair[0] == pair[1])
                && (visit.landed.len() > 1 || visit.arrival <= now)
        };
        let known_late = |now| visit.landed.first().copied().filter(|_| is_known(now)).unwrap_or(0);
        let earliest = match booked {
            Some(booked) => handed_over.max(booked.not_before),
            None => problem.now.map_or(handed_over, |now| now.max(handed_over + known_late(now))),
        };
        let work = Workload {
            hours: visit.workload_hours,
            package: self.package,
            needs,
            booked_minutes: visit.deadline.map_or(0, |end| end.min(visit.due) - visit.arrival),
            done: booked.map_or(0, |booked| booked.done),
        };
        let drawn =
            problem.findings.of(self.package).map(|findings| findings.draw(visit, scenarios));
        let reluctance = booked.map_or(problem.reluctance, |_| {
            BOOKED_RELUCTANCE_MINUTES * problem.late_cost_per_minute
        });
        Job {
            visit: self.index,
            arrival: visit.arrival,
            earliest,
            handed_over,
            earlier: booked
                .map_or_else(|| problem.earlier(visit), |booked| Some((booked.team, booked.start))),
            change_price: problem.change_cost + reluctance,
            due: visit.due,
            deadline: visit.deadline.unwrap_or(Minute::NEVER),
            late_cost_per_minute: self.late_price,
            landed,
            late_landings,
            findings: joint.spread(
                drawn.filter(|drawn| drawn.iter().any(|&work| work > 0)).unwrap_or_default(),
                scenarios,
            ),
            promise: booked.map(|booked| booked.promise.plus(problem.promise_tolerance)),
            promise_binds: true,
            teams: problem.team_options(station, work, |team| {
                roster.can_keep(team, earliest, visit.due + LONGEST_WAIT)
            }),
        }
    }
}

impl Subproblem {
    /// Leaves out the visits that no team of this station could do. The book's are not placed yet.
    pub(crate) fn of_visits(problem: &Problem, station: &Station, proposal: &WorkOrder) -> Self {
        let sources = Source::all_at(station, problem, proposal);
        let scenarios =
            JointScenarios::new(&proposal.scenarios, sources.iter().map(|source| source.scenarios));
        let latest = sources.iter().flat_map(|source| &source.visit.landed).max();
        let (first, last) = sources.iter().fold(proposal.horizon, |(first, last), source| {
            (first.min(source.visit.arrival), last.max(source.visit.due))
        });
        let mut roster =
            Roster::new(station, first, last + *latest.unwrap_or(&0) + 5 * LONGEST_WAIT);
        let needs = roster.note_needs(sources.iter().map(|source| source.package));
        let job = |(source, needs): (&Source, u16)| {
            source.job((problem, station), (&roster, needs), &scenarios)
        };
        let jobs =
            Vec::from_iter(sources.iter().zip(needs).map(job).filter(|job| !job.teams.is_empty()));
        Self {
            irregular: !station.calendar.dates.is_empty()
                || !station.booked.is_empty()
                || roster.pauses,
            in_stints: roster.pauses || jobs.iter().any(|job| !job.findings.is_empty()),
            roster,
            jobs,
            scenarios,
            plays_scenarios: true,
            booked: Vec::new(),
        }
    }

    /// With the minutes that `team` takes from `start` on. One that cannot start then keeps those that it has, and does
    /// not fit.
    #[inline]
    pub(crate) fn place(&self, mut team: TeamOption, start: Minute) -> Assignment {
        if self.roster.pauses {
            let duty = self.roster.index_at(start);
            let end = self.roster.end_of(
                Crewing::new(&team, &self.roster.duties[duty]),
                (duty, start),
                team.work,
            );
            team.minutes = end.map_or(team.minutes, |end| end - start);
        }
        Assignment { team, start }
    }

    /// The same team and start for `job`, if it may have that team.
    pub(crate) fn again(
        &self,
        job: &Job,
        Assignment { team, start }: Assignment,
    ) -> Option<Assignment> {
        Some(self.place(job.team(team.makeup())?, start))
    }

    /// As near to the earlier plan's as it may be.
    pub(crate) fn as_before(&self, job: &Job) -> Option<Assignment> {
        let (team, start) = job.earlier?;
        Some(self.place(job.team(team)?, start.max(job.earliest)))
    }

    /// A team that changes size is paid for by the share of the work that each size does.
    #[inline]
    pub(crate) fn labour(&self, assignment: Assignment) -> f64 {
        let (team, mut labour) = (&assignment.team, assignment.team.labour);
        if team.is_resized() {
            let (mut all, mut handed_over) = (0.0, 0.0);
            for stint in self.roster.stints(team, assignment.start, assignment.end()) {
                let work = f64::from(stint.team) * f64::from(stint.end - stint.start);
                (all, handed_over) =
                    (all + work, handed_over + if stint.team == team.size { 0.0 } else { work });
            }
            labour += (team.handover_labour - labour) * handed_over / f64::max(all, 1.0);
        }
        labour * self.roster.at(assignment.start).cost_factor
    }

    /// What a job costs if it never has to wait for another. In company it costs no less.
    pub(crate) fn cost_alone(&self, job: usize, assignment: Assignment) -> Money {
        let alone = &self.jobs[job];
        // The search may overrun a deadline on its way, at a price that no saving makes up for.
        let overrun = f64::from((assignment.end() - alone.deadline).max(0));
        let dear = || {
            alone.teams[alone.teams.len() - 1].labour
                + OVERRUN_LATE_MINUTES * alone.late_cost_per_minute
                + 1.0
        };
        let penalty =
            if overrun > 0.0 { dear() * (OVERRUN_JOBS + overrun / OVERRUN_STEP) } else { 0.0 };
        let change = if alone.is_changed_by(assignment) { alone.change_price } else { 0.0 };
        let intricacy = i32::from(assignment.team.extra) + i32::from(assignment.team.is_resized());
        let change = change + INTRICACY_PRICE * f64::from(intricacy);
        Money::new(
            self.labour(assignment) + self.late_cost_alone(job, assignment) + penalty + change,
        )
    }

    pub(crate) fn late_cost_alone(&self, job: usize, assignment: Assignment) -> f64 {
        let job = &self.jobs[job];
        if !job.findings.is_empty() {
            let late = |(scenario, probability): (usize, &f64)| {
                probability * f64::from((job.ready_alone(assignment, scenario) - job.due).max(0))
            };
            return job.late_cost_per_minute
                * self.scenarios.probabilities.iter().enumerate().map(late).sum::<f64>();
        }
        let planned_late = (assignment.end() - job.due).max(0);
        let harmless =
            job.due.max(assignment.end()) - job.handed_over - assignment.team.least_minutes;
        let harmful = job.late_landings.iter().take_while(|landing| landing.0 > harmless);
        let further: f64 = harmful.map(|&(late, p)| f64::from(late - harmless) * p).sum();
        job.late_cost_per_minute * (f64::from(planned_late) + further)
    }

    /// The times worth starting at with nobody else about: at once, as it did, or as a shift begins.
    pub(crate) fn natural_starts(&self, job: usize) -> impl Iterator<Item = Minute> {
        let Job { earliest, due, earlier, .. } = self.jobs[job];
        // A day more than the window shows every usual shift, and waiting longer is seldom of use.
        let last = due.clamp(earliest, earliest + LONGEST_WAIT / 2) + MINUTES_PER_DAY;
        let later = self.roster.duties[self.roster.index_at(earliest) + 1..].iter();
        let later = later
            .filter(|duty| !self.roster.pauses || (!duty.is_break && duty.heads + duty.extras > 0));
        let starts = later.map(|duty| duty.start).take_while(move |&start| start <= last);
        [earliest]
            .into_iter()
            .chain(earlier.map(|(_, start)| start).filter(|&start| start > earliest))
            .chain(starts)
    }

    /// The cheapest way to do a job with the station to itself and workers enough.
    pub(crate) fn ideal(&self, job: usize) -> Assignment {
        let teams = &self.jobs[job].teams;
        let options = (self.natural_starts(job))
            .flat_map(|start| teams.iter().map(move |&team| self.place(team, start)));
        let first = self.place(teams[0], self.jobs[job].earliest);
        options.min_by_key(|&option| self.cost_alone(job, option)).unwrap_or(first)
    }
}
