//! Prices assignments of some of a subproblem's jobs over the scenarios.

use tailpact_shared_model::{Minute, Money};

use crate::{
    dispatch::{Dispatcher, Task},
    problem::TeamOption,
    subproblem::{Assignment, Subproblem},
};

/// A job's index in its subproblem, and its assignment.
pub(crate) type Entry = (usize, Assignment);

pub(crate) struct Pricer<'a> {
    pub(crate) subproblem: &'a Subproblem<'a>,
    dispatcher: Dispatcher,
    /// The entries being priced, by priority, and their tasks.
    order: Vec<Entry>,
    tasks: Vec<Task>,
    /// Scenarios that ended a pricing early move to the front, as they are likely to again.
    scenarios: Vec<usize>,
}

impl<'a> Pricer<'a> {
    pub(crate) fn new(subproblem: &'a Subproblem<'a>) -> Self {
        Self {
            subproblem,
            dispatcher: Dispatcher::default(),
            order: Vec::new(),
            tasks: Vec::new(),
            scenarios: (0..subproblem.probabilities.len()).collect(),
        }
    }

    /// Puts off starts, taking `entries` in their order, until the plan fits the station.
    /// Returns whether any start moved.
    pub(crate) fn make_fit(&mut self, entries: &mut [Entry]) -> bool {
        self.tasks.clear();
        self.tasks.extend(entries.iter().map(|entry| task(entry.1)));
        let moved = self.dispatcher.run(&self.subproblem.roster, &mut self.tasks);
        for (entry, task) in entries.iter_mut().zip(&self.tasks) {
            entry.1.start = task.begin;
        }
        moved
    }

    /// The cost of a plan, unless it does not fit the station or costs more than `most`.
    pub(crate) fn price(&mut self, entries: &[Entry], most: Money) -> Option<Money> {
        let subproblem = self.subproblem;
        let mut cost: Money =
            entries.iter().map(|&(job, assigned)| subproblem.cost_alone(job, assigned)).sum();
        if cost > most {
            return None;
        }
        self.prioritise(entries);
        if self.dispatcher.run(&subproblem.roster, &mut self.tasks) {
            return None;
        }
        for at in 0..self.scenarios.len() {
            let scenario = self.scenarios[at];
            if !self.play(scenario) {
                continue;
            }
            let mut added = 0.0;
            for (&(job, assigned), task) in self.order.iter().zip(&self.tasks) {
                let job = &subproblem.jobs[job];
                let unhindered = assigned.start.max(job.handed_over + job.landed[scenario]);
                let counts_from = job.due.max(unhindered + task.minutes);
                added += f64::from((task.begin + task.minutes - counts_from).max(0));
            }
            cost += Money::new(
                added * subproblem.probabilities[scenario] * subproblem.late_cost_per_minute,
            );
            if cost > most {
                self.scenarios.swap(at, at / 2);
                return None;
            }
        }
        Some(cost)
    }

    /// When each of `entries` is ready in each scenario, by the index of its job.
    pub(crate) fn ready_times(&mut self, entries: &[Entry]) -> Vec<Vec<Minute>> {
        let mut ready = vec![Vec::new(); self.subproblem.jobs.len()];
        self.prioritise(entries);
        for scenario in 0..self.scenarios.len() {
            self.play(scenario);
            for (&(job, _), task) in self.order.iter().zip(&self.tasks) {
                ready[job].push(task.begin + task.minutes);
            }
        }
        ready
    }

    fn prioritise(&mut self, entries: &[Entry]) {
        self.order.clear();
        self.order.extend_from_slice(entries);
        self.order.sort_unstable_by_key(|&(job, assigned)| (assigned.start, job));
        self.tasks.clear();
        self.tasks.extend(self.order.iter().map(|entry| task(entry.1)));
    }

    /// Returns whether a job had to wait for its team.
    fn play(&mut self, scenario: usize) -> bool {
        for (&(job, assigned), task) in self.order.iter().zip(&mut self.tasks) {
            let job = &self.subproblem.jobs[job];
            task.begin = assigned.start.max(job.handed_over + job.landed[scenario]);
        }
        self.dispatcher.run(&self.subproblem.roster, &mut self.tasks)
    }
}

fn task(assignment: Assignment) -> Task {
    let TeamOption { size, minutes, needs, .. } = assignment.team;
    Task { begin: assignment.start, minutes, team: size, needs }
}
