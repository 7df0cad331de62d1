//! Prices assignments of some of a subproblem's jobs over the scenarios.

use tailpact_shared_model::{Minute, Money};

use crate::{
    book::Readiness,
    dispatch::{Dispatcher, StintDispatcher, StintTask, Task},
    parameters::{BROKEN_PROMISE_MINUTES, BROKEN_PROMISE_WEIGHTS},
    subproblem::{Assignment, Job, Subproblem},
    team::TeamOption,
};

/// A job's index in its subproblem, and its assignment.
pub(crate) type Entry = (usize, Assignment);

pub(crate) struct Pricer<'a> {
    pub(crate) subproblem: &'a Subproblem,
    dispatcher: Dispatcher,
    stint_dispatcher: StintDispatcher,
    /// The entries being priced, by priority, and their tasks. After a run, a task has the times of its stint task.
    order: Vec<Entry>,
    tasks: Vec<Task>,
    stint_tasks: Vec<StintTask>,
    /// For each booked job among them: its position, and its readiness so far.
    promised: Vec<(usize, Readiness)>,
    /// Scenarios that ended a pricing early move to the front, as they are likely to again.
    scenarios: Vec<usize>,
}

/// A plan in every scenario.
pub(crate) struct Played {
    /// By the index of the job.
    pub(crate) ready: Vec<Vec<Minute>>,
    /// For overtime and contractors, as expected: in all, and by the index of the job.
    pub(crate) extra_cost: f64,
    pub(crate) extra_costs: Vec<f64>,
}

impl Played {
    pub(crate) fn readiness(&self, subproblem: &Subproblem, index: usize) -> Readiness {
        let (job, mut readiness) = (&subproblem.jobs[index], Readiness::default());
        for (&ready, &probability) in
            self.ready[index].iter().zip(&subproblem.scenarios.probabilities)
        {
            readiness.add(ready, (job.arrival, job.due), probability);
        }
        readiness
    }
}

impl<'a> Pricer<'a> {
    pub(crate) fn new(subproblem: &'a Subproblem) -> Self {
        Self {
            subproblem,
            dispatcher: Dispatcher::default(),
            stint_dispatcher: StintDispatcher::default(),
            order: Vec::new(),
            tasks: Vec::new(),
            stint_tasks: Vec::new(),
            promised: Vec::new(),
            scenarios: (0..subproblem.scenarios.probabilities.len()).collect(),
        }
    }

    /// Puts off starts, taking `entries` in their order, until the plan fits the station.
    /// Returns whether any start moved.
    pub(crate) fn make_fit(&mut self, entries: &mut [Entry]) -> bool {
        self.order.clear();
        self.order.extend_from_slice(entries);
        self.make_tasks(false);
        let moved = self.dispatch();
        for ((_, assigned), task) in entries.iter_mut().zip(&self.tasks) {
            (assigned.start, assigned.team.minutes) = (task.begin, task.minutes);
        }
        moved
    }

    /// The cost of a plan, unless it does not fit the station, breaks a promise that binds, or costs more than `most`.
    pub(crate) fn price(&mut self, entries: &[Entry], most: Money) -> Option<Money> {
        let subproblem = self.subproblem;
        let mut cost: Money =
            entries.iter().map(|&(job, assigned)| subproblem.cost_alone(job, assigned)).sum();
        if cost > most {
            return None;
        }
        self.prioritise(entries);
        if self.dispatch() || !self.note_promises() {
            return None;
        }
        for at in 0..if subproblem.plays_scenarios { self.scenarios.len() } else { 0 } {
            let scenario = self.scenarios[at];
            let (hindered, probability) =
                (self.play(scenario), subproblem.scenarios.probabilities[scenario]);
            if hindered || subproblem.in_stints {
                let mut added = self.extra_cost(&mut []);
                for (&(job, assigned), task) in self.order.iter().zip(&self.tasks) {
                    let job = &subproblem.jobs[job];
                    let counts_from = job.due.max(job.ready_alone(assigned, scenario));
                    added += job.late_cost_per_minute
                        * f64::from((task.begin + task.minutes - counts_from).max(0));
                }
                cost += Money::new(added * probability);
            }
            if cost > most || !self.add_readiness(probability) {
                self.scenarios.swap(at, at / 2);
                return None;
            }
        }
        let broken = |&(at, readiness): &(usize, Readiness)| {
            price_of_breaking(&subproblem.jobs[self.order[at].0], readiness)
        };
        cost += self.promised.iter().map(broken).sum();
        (cost <= most).then_some(cost)
    }

    pub(crate) fn play_all(&mut self, entries: &[Entry]) -> Played {
        let jobs = self.subproblem.jobs.len();
        let mut played =
            Played { ready: vec![Vec::new(); jobs], extra_cost: 0.0, extra_costs: vec![0.0; jobs] };
        self.prioritise(entries);
        for (scenario, probability) in self.subproblem.scenarios.probabilities.iter().enumerate() {
            self.play(scenario);
            let mut charged = vec![0.0; entries.len()];
            played.extra_cost += probability * self.extra_cost(&mut charged);
            for ((&(job, _), task), charged) in self.order.iter().zip(&self.tasks).zip(charged) {
                played.extra_costs[job] += probability * charged;
                played.ready[job].push(task.begin + task.minutes);
            }
        }
        played
    }

    fn prioritise(&mut self, entries: &[Entry]) {
        self.order.clear();
        self.order.extend_from_slice(entries);
        self.order.sort_unstable_by_key(|&(job, assigned)| (assigned.start, job));
        self.make_tasks(true);
    }

    fn make_tasks(&mut self, is_planned: bool) {
        self.tasks.clear();
        self.tasks.extend(self.order.iter().map(|&(_, Assignment { team, start })| {
            let TeamOption { size, minutes, needs, .. } = team;
            Task { begin: start, minutes, team: size, needs }
        }));
        if self.subproblem.in_stints {
            self.stint_tasks.clear();
            self.stint_tasks.extend(self.order.iter().map(|&(_, Assignment { team, start })| {
                StintTask {
                    team,
                    planned: is_planned.then_some(start),
                    findings: 0,
                    begin: start,
                    end: start,
                }
            }));
        }
    }

    /// False if a promise that binds is broken even as planned.
    fn note_promises(&mut self) -> bool {
        self.promised.clear();
        if !self.subproblem.booked.is_empty() {
            for (at, &(job, assigned)) in self.order.iter().enumerate() {
                let job = &self.subproblem.jobs[job];
                if job.is_booked() && assigned.end() > job.deadline {
                    return false;
                }
                self.promised.extend(job.is_booked().then_some((at, Readiness::default())));
            }
        }
        true
    }

    /// Adds the scenario that was just played. False if that breaks a promise that binds.
    #[inline]
    fn add_readiness(&mut self, probability: f64) -> bool {
        self.promised.iter_mut().all(|(at, readiness)| {
            let (job, task) = (&self.subproblem.jobs[self.order[*at].0], &self.tasks[*at]);
            readiness.add(task.begin + task.minutes, (job.arrival, job.due), probability);
            !job.promise_binds || job.promise.is_none_or(|limit| readiness.is_within(limit))
        })
    }

    /// Returns whether a job had to wait for its team.
    #[inline]
    fn play(&mut self, scenario: usize) -> bool {
        for (&(job, assigned), task) in self.order.iter().zip(&mut self.tasks) {
            let job = &self.subproblem.jobs[job];
            task.begin = assigned.start.max(job.handed_over + job.landed[scenario]);
        }
        for (&(job, _), task) in self.order.iter().zip(&mut self.stint_tasks) {
            task.findings = self.subproblem.jobs[job].findings.get(scenario).copied().unwrap_or(0);
        }
        self.dispatch()
    }

    #[inline]
    fn dispatch(&mut self) -> bool {
        let roster = &self.subproblem.roster;
        if !self.subproblem.in_stints {
            return self.dispatcher.run(roster, &mut self.tasks);
        }
        self.stint_tasks
            .iter_mut()
            .zip(&self.tasks)
            .for_each(|(in_stints, task)| in_stints.begin = task.begin);
        let waited = self.stint_dispatcher.run(roster, &mut self.stint_tasks);
        for (task, played) in self.tasks.iter_mut().zip(&self.stint_tasks) {
            (task.begin, task.minutes) = (played.begin, played.end - played.begin);
        }
        waited
    }

    fn extra_cost(&mut self, charged: &mut [f64]) -> f64 {
        self.stint_dispatcher.extra_cost(&self.subproblem.roster, &self.stint_tasks, charged)
    }
}

fn price_of_breaking(job: &Job, readiness: Readiness) -> Money {
    let Some(limit) = job.promise.filter(|&limit| !readiness.is_within(limit)) else {
        return Money::ZERO;
    };
    let beyond = [
        readiness.late_minutes - limit.late_minutes,
        readiness.ready_minutes - limit.ready_minutes,
    ];
    let minutes: f64 = beyond
        .iter()
        .zip(BROKEN_PROMISE_WEIGHTS)
        .map(|(minutes, weight)| minutes.max(0.0) * weight)
        .sum();
    // A promise counts even where lateness costs nothing.
    Money::new(
        (BROKEN_PROMISE_MINUTES + minutes)
            * job.late_cost_per_minute.max(job.teams[0].labour / 60.0).max(0.01),
    )
}
